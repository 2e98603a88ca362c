// The form's terms on one face.

import { range } from '../../core/arrays';
import type { Face } from '../../geometry/mapped/faces';
import { positionsAt, type Tables } from '../../geometry/mapped/frames';
import { siteAt } from '../../geometry/mapped/reference';
import { type Trace, traceOf } from '../../geometry/mapped/trace';
import { solveLeastSquares } from '../../linalg/dense/qr';
import type { Basis } from '../../numerics/polynomials/basis';
import { diameter, dot, type Vector } from '../../numerics/polynomials/vector';
import type { Workspace } from '../../wasm/workspace';
import type { Datum, Model, Restraint } from '../galerkin/model';
import type { Space } from '../galerkin/space';
import type { Coupling, Term } from './coupling';
import { type Form, type Pair, pairsAt, penaltiesAt } from './form';

export interface Scheme {
  space: Space;
  form: Form;
  model: Model;
}

export interface PenalizedTrace extends Trace {
  /** At each point, σ for the value and for the slopes. */
  penalties: [number, number][];
}

export function penalizedTrace(
  { space, form }: Scheme,
  tables: Tables,
  scratch: Workspace,
  face: Face,
): PenalizedTrace {
  const { cells } = space.mesh;
  const own = face.other < 0 ? [face.cell] : [face.cell, face.other];
  const degrees = own.map((cell) => space.bases[cell].degree);
  const trace = traceOf(tables, scratch, cells, face, Math.max(...degrees) + 2, 3);
  const byDiameter =
    form.length === 'diameter' &&
    own.every((cell) => cells[cell].reference.family === 'simplex') &&
    space.mesh.dimension > 1;
  const h = byDiameter ? diameter(positionsAt(cells[face.cell], face.facet.corners)) : undefined;
  const penalties: [number, number][] = [];
  for (const [q, widths] of trace.widths.entries())
    penalties.push(widths === trace.widths[q - 1] ? penalties[q - 1] : penaltiesAt(form, degrees, widths, h));
  return { ...trace, penalties };
}

/** The coefficients of a polynomial on the first cell that has these values on the face. */
function fitOnFace({ frames: [frames] }: Trace, basis: Basis, values: number[]): Float64Array {
  const { scratch, count } = frames;
  const x = scratch.floats(basis.size);
  solveLeastSquares(
    { rows: count, columns: basis.size, values: frames.ofBasis(frames.jets.derivative([]), 1, basis) },
    scratch.putFloats(values),
    x,
    1e-9,
  );
  return scratch.getFloats(x, basis.size);
}

/**
 * What the Hessian version needs of a given value g, at each point: its tangential slopes, and the part of Δu − ∂ₙₙu
 * that it fixes. That is Δₛg + κ∂ₙu, and the curvature κ follows in the same way from a function that is constant on the face.
 */
function surfaceDerivatives(
  trace: Trace,
  face: Face,
  basis: Basis,
  pairs: Pair[][],
  value: Datum,
): { slopes: number[]; bending: number; curvature: number }[] {
  const {
    frames: [frames],
    normals,
  } = trace;
  const { jets, count } = frames;
  const rows = pairs[0].length;
  const operators = normals.flatMap((normal, q) =>
    [jets.derivative([normal, normal], -1, jets.laplacian()), ...pairs[q].slice(1).map(({ jump }) => jump)].flat(),
  );
  const fitted =
    value.constant === undefined
      ? frames.evaluate(
          operators,
          rows,
          basis,
          fitOnFace(
            trace,
            basis,
            normals.map((normal, q) => value(frames.position(q), normal)),
          ),
        )
      : new Float64Array(rows * count);
  const level = new Float64Array(count * jets.size);
  for (let q = 0; q < count; q++)
    level.set(
      [dot(face.facet.normal, siteAt(frames.sites, q)), ...face.facet.normal.slice(0, jets.dimension)],
      q * jets.size,
    );
  const ofLevel = frames.scratch.getFloats(
    frames.apply(operators, rows, frames.scratch.putFloats(level), 1),
    rows * count,
  );
  return range(count).map((q) => {
    const curvature = ofLevel[rows * q] / ofLevel[rows * q + 1];
    return {
      curvature,
      bending: fitted[rows * q] - curvature * fitted[rows * q + 1],
      slopes: [...fitted.subarray(rows * q + 2, rows * (q + 1))],
    };
  });
}

const [single, none, opposite, halves] = [[1], [0], [1, -1], [0.5, 0.5]];

function boundaryTerms(
  { space, form }: Scheme,
  trace: PenalizedTrace,
  face: Face,
  pairs: Pair[][],
  restraint: Restraint,
): Term[][] {
  const { value, normalDerivative, laplacian, moment, shear } = restraint;
  const surface =
    value && form.nu !== 1 ? surfaceDerivatives(trace, face, space.bases[face.cell], pairs, value) : undefined;
  return pairs.map((list, q) => {
    const at: [Vector, Vector] = [trace.frames[0].position(q), trace.normals[q]];
    const held = (i: number, datum: number): Term => {
      const kind = Math.min(i, 1);
      return {
        pairs: [list[i]],
        jumps: single,
        fluxes: single,
        sign: form.signs[kind],
        penalty: trace.penalties[q][kind],
        datum,
        force: 0,
      };
    };
    const loaded = (i: number, force: number, penalty = 0): Term => ({
      pairs: [list[i]],
      jumps: single,
      fluxes: none,
      sign: 0,
      penalty,
      datum: 0,
      force,
    });
    const { slopes = [], bending = 0, curvature = 0 } = surface?.[q] ?? {};
    const natural = (): Term =>
      laplacian
        ? loaded(1, laplacian(...at) - (1 - form.nu) * bending, (1 - form.nu) * curvature)
        : loaded(1, -(moment as Datum)(...at));
    return [
      value ? held(0, value(...at)) : loaded(0, (shear as Datum)(...at)),
      normalDerivative ? held(1, normalDerivative(...at)) : natural(),
      ...slopes.map((slope, i) => held(2 + i, slope)),
    ];
  });
}

export function faceCoupling(scheme: Scheme, tables: Tables, scratch: Workspace, face: Face): Coupling {
  const { space, form, model } = scheme;
  const trace = penalizedTrace(scheme, tables, scratch, face);
  const { normals, penalties } = trace;
  const pairs: Pair[][] = [];
  for (const [q, normal] of normals.entries())
    pairs.push(normal === normals[q - 1] ? pairs[q - 1] : pairsAt(trace.frames[0].jets, form, normal));
  if (face.other < 0)
    return {
      ...trace,
      facet: face.facet,
      terms: boundaryTerms(scheme, trace, face, pairs, model.restraintOf(space.mesh, face.part)),
    };
  const terms: Term[][] = [];
  for (const [q, list] of pairs.entries()) {
    const inner = (pair: Pair, i: number): Term => ({
      pairs: [pair, pair],
      jumps: opposite,
      fluxes: halves,
      sign: form.signs[i && 1],
      penalty: penalties[q][i && 1],
      datum: 0,
      force: 0,
    });
    terms.push(list === pairs[q - 1] ? terms[q - 1] : list.map(inner));
  }
  return { ...trace, terms };
}
