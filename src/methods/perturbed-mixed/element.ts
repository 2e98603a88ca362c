// Linear and multilinear cells for a deflection w and a slope φ, which a penalty 1/ε ties to ∇w.

import { range } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { remember } from '../../core/memo';
import type { Cell } from '../../geometry/mapped/cell';
import { Frames, type Tables } from '../../geometry/mapped/frames';
import { latticeOf } from '../../geometry/mapped/lattice';
import type { MappedMesh } from '../../geometry/mapped/mapped-mesh';
import { type Rule, siteAt, sitesOf } from '../../geometry/mapped/reference';
import { axes, dot, norm, unit, type Vector } from '../../numerics/polynomials/vector';
import type { Pointer, Workspace } from '../../wasm/workspace';
import { forEachWith } from '../galerkin/modal-field';
import { weighted } from '../galerkin/projection';
import type { Space } from '../galerkin/space';

/**
 * How the mismatch φ − ∇w is projected: each component along its own direction, which on triangles is to its mean; to
 * its value at the center, as by Malkus and Hughes; or not at all, which locks.
 */
export type Projection = 'projected' | 'reduced' | 'unprojected';

export function checkCells({ cells, faces, dimension }: MappedMesh): void {
  const isBox = ({ reference, bend, linear: { arms } }: Cell): boolean =>
    reference.family === 'cube' &&
    !bend &&
    arms.every((a, i) => arms.slice(0, i).every((b) => Math.abs(dot(a, b)) < 1e-6 * norm(a) * norm(b)));
  const isTriangle = ({ reference, bend }: Cell): boolean => reference.family === 'simplex' && dimension === 2 && !bend;
  if ((cells.every(isBox) || cells.every(isTriangle)) && faces.every(({ other, isMatched }) => other < 0 || isMatched))
    return;
  throw new InputError(
    "The perturbed mixed schemes need rectangular cells, or straight triangles, that meet side to side. The method 'dg' takes curved sides, other cells and hanging nodes.",
  );
}

/** A function for each vertex. */
export function vertexSpace(mesh: MappedMesh): Omit<Space, 'approximate'> {
  const { basis, inverse } = latticeOf(mesh.cells[0].reference, 1);
  const extraction = { values: inverse };
  return {
    mesh,
    size: mesh.vertexCount,
    bases: mesh.cells.map(() => basis),
    unknowns: mesh.cells.map(({ vertices }) => vertices),
    extractions: mesh.cells.map(() => extraction),
  };
}

/** One component of the mismatch at one site. Its row takes the cell's w, then each component of its φ. */
export interface Tie {
  direction: Vector;
  site: Vector;
  weight: number;
  row: number[];
}

export interface CellForms {
  /** (∇φ, ∇ψ) for one component. */
  stiffness: Float64Array;
  ties: Tie[];
}

function tieRule({ reference }: Cell, projection: Projection, axis: number): Rule {
  const rule = reference.rule(
    projection === 'unprojected' || (projection === 'projected' && reference.family === 'cube') ? 2 : 1,
  );
  if (projection !== 'projected' || reference.family !== 'cube') return rule;
  const kept = range(rule.weights.length).filter((q) => siteAt(rule, q)[axis] < 0.5);
  return {
    ...sitesOf(kept.map((q) => siteAt(rule, q).with(axis, 0.5) as Vector)),
    weights: Float64Array.from(kept, (q) => 2 * rule.weights[q]),
  };
}

function cellForms(tables: Tables, scratch: Workspace, cell: Cell, projection: Projection): CellForms {
  const { reference, linear } = cell;
  const { dimension } = reference;
  const { basis, inverse } = latticeOf(reference, 1);
  const { size } = basis;
  const full = reference.rule(reference.family === 'cube' ? 2 : 1);
  const frames = new Frames(tables, scratch, cell, full, 1);
  const gradient = axes.slice(0, dimension).flatMap((axis) => frames.jets.derivative([axis]));
  const table: Pointer = frames.apply(
    weighted(frames, full.weights, gradient, 0.5),
    dimension,
    tables.combined(scratch, basis, full, frames.jets, inverse),
    size,
  );
  const [rows, stiffness] = [dimension * frames.count, scratch.floats(size * size)];
  scratch.kernels.gemm(1, 0, size, size, rows, 1, table, rows, table, rows, 0, stiffness, size);
  const ties = range(dimension).flatMap((axis) => {
    const [direction, rule] = [
      reference.family === 'cube' ? unit(linear.arms[axis]) : axes[axis],
      tieRule(cell, projection, axis),
    ];
    const at = new Frames(tables, scratch, cell, rule, 1);
    const values = at.evaluate([...at.jets.derivative([]), ...at.jets.derivative([direction])], 2, basis, inverse);
    return range(at.count).map((q): Tie => {
      const of = (row: number, factor: number): number[] =>
        range(size).map((node) => factor * values[2 * (node * at.count + q) + row]);
      return {
        direction,
        site: siteAt(rule, q),
        weight: rule.weights[q] * Math.abs(linear.determinant),
        row: [of(1, -1), ...range(dimension).map((c) => of(0, direction[c]))].flat(),
      };
    });
  });
  return { stiffness: scratch.getFloats(stiffness, size * size), ties };
}

/** The forms of every cell. Congruent cells share theirs. */
export function formsOf({ cells }: MappedMesh, projection: Projection): CellForms[] {
  const known = new Map<number, CellForms>();
  const forms: CellForms[] = [];
  forEachWith(cells, (cell, tables, scratch) =>
    forms.push(remember(known, cell.linear.id, () => cellForms(tables, scratch, cell, projection))),
  );
  return forms;
}
