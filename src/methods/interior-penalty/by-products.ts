// What follows from a solution's jumps and fluxes: norms, reactions, and derivatives that take the jumps into account.

import { addUp, range } from '../../core/arrays';
import type { Face } from '../../geometry/mapped/faces';
import { Frames, type Tables } from '../../geometry/mapped/frames';
import { jetsOf } from '../../numerics/polynomials/jets';
import { along, axes, type Vector } from '../../numerics/polynomials/vector';
import type { Workspace } from '../../wasm/workspace';
import { type ExactJet, forEachWith, ModalField, secondAxes } from '../galerkin/modal-field';
import { addMoments } from '../galerkin/model';
import { projectMoments } from '../galerkin/projection';
import { integrate } from './assemble';
import type { Coupling } from './coupling';
import { faceCoupling, type PenalizedTrace, penalizedTrace } from './face-terms';
import { findRidges, ridgeCoupling } from './ridges';
import type { Solved } from './solve';

/** At a point of a face. On the boundary a jump is the misfit of a given datum, and else zero. */
interface Jumps {
  value: number;
  slope: number;
  /** The means of Δu and ∂ₙΔu. */
  laplacian: number;
  shear: number;
}

function jumpsOn(
  { scheme, field }: Solved,
  tables: Tables,
  scratch: Workspace,
  face: Face,
): PenalizedTrace & { jumps: Jumps[] } {
  const trace = penalizedTrace(scheme, tables, scratch, face);
  const { cells, frames, normals } = trace;
  const { jets } = frames[0];
  const distinct = normals[0] === normals.at(-1) ? [normals[0]] : normals;
  const operators = distinct.flatMap((normal) =>
    [jets.derivative([]), jets.derivative([normal]), jets.laplacian(), jets.laplacian([normal])].flat(),
  );
  const [a, b] = cells.map((cell, side) => field.evaluate(frames[side], cell, operators, 4));
  const given = b ? undefined : scheme.model.restraintOf(field.mesh, face.part);
  const jumps = normals.map((normal, q): Jumps => {
    const [value, slope] = [given?.value, given?.normalDerivative].map(
      (datum, k) => a[4 * q + k] - (b ? b[4 * q + k] : (datum?.(frames[0].position(q), normal) ?? a[4 * q + k])),
    );
    const [laplacian, shear] = [2, 3].map((k) => (a[4 * q + k] + (b ?? a)[4 * q + k]) / 2);
    return { value, slope, laplacian, shear };
  });
  return { ...trace, jumps };
}

/** The penalties' part of the square of the energy norm. The true solution has no jumps, so it is the error's too. */
export function jumpEnergy(solved: Solved, divisors: readonly [number, number] = [1, 1]): number {
  let sum = 0;
  forEachWith(solved.field.mesh.faces, (face, tables, scratch) => {
    const { jumps, weights, penalties } = jumpsOn(solved, tables, scratch, face);
    for (const [q, { value, slope }] of jumps.entries())
      sum += weights[q] * ((penalties[q][0] / divisors[0]) * value ** 2 + (penalties[q][1] / divisors[1]) * slope ** 2);
  });
  return sum;
}

/**
 * The error in the energy norm, whose jumps are weighted by the penalties, over `divisors`. With `isExtended`, also in
 * Moore's norm (4.14), which adds the means of Δe and ∂ₙΔe over the penalties.
 */
export function energyErrors(
  solved: Solved,
  exact: ExactJet,
  divisors: readonly [number, number],
  isExtended: boolean,
): Record<string, number> {
  const { field, scheme } = solved;
  const { dimension, faces } = field.mesh;
  const [{ nu }, second] = [scheme.form, secondAxes(dimension)];
  const jet = new Float64Array(1 + dimension + second.length);
  let [sum, extension] = [jumpEnergy(solved, divisors), 0];
  for (const { points, weights, jets } of field.quadrature()) {
    weights.forEach((weight, q) => {
      exact(points.subarray(dimension * q, dimension * (q + 1)), 2e-3 * weight ** (1 / dimension), jet);
      const errors = second.map((_, k) => jets[jet.length * q + 1 + dimension + k] - jet[1 + dimension + k]);
      const squares = errors.reduce((total, error, k) => total + (k < dimension ? 1 : 2) * error ** 2, 0);
      sum += weight * ((1 - nu) * squares + nu * addUp(errors.slice(0, dimension)) ** 2);
    });
  }
  const laplacianAt = (position: Vector, step: number): number => {
    exact(position, step, jet);
    return addUp(jet.subarray(1 + dimension, 1 + 2 * dimension));
  };
  forEachWith(isExtended ? faces : [], (face, tables, scratch) => {
    const { jumps, weights, penalties, widths, frames, normals } = jumpsOn(solved, tables, scratch, face);
    jumps.forEach(({ laplacian, shear }, q) => {
      const [alpha, beta] = penalties[q];

      const step = widths[q][0] / 100;
      const [on, near, far] = range(3).map((k) =>
        laplacianAt(along(frames[0].position(q), normals[q], -k * step), step / 4),
      );
      extension +=
        weights[q] * ((laplacian - on) ** 2 / beta + (shear - (3 * on - 4 * near + far) / (2 * step)) ** 2 / alpha);
    });
  });
  return { energy: Math.sqrt(sum), ...(isExtended && { extendedEnergy: Math.sqrt(sum + extension) }) };
}

/** For each part of the boundary, the integral of the flux q̂·n, which is positive against the load. */
export function reactionsOf({ scheme, field }: Solved): Map<number, number> {
  const { mesh } = field;
  const reactions = new Map<number, number>();
  const add = (part: number, coupling: Coupling): void => {
    const { matrix, load } = integrate(scheme, coupling);
    const [own, basis] = [field.of(coupling.cells[0]), field.bases[coupling.cells[0]]];
    // The first row tests with a constant.
    const entries = coupling.frames[0].scratch.floatView(matrix, own.length ** 2);
    const force = own.reduce((sum, coefficient, j) => sum + entries[j * own.length] * coefficient, -(load?.[0] ?? 0));
    reactions.set(part, (reactions.get(part) ?? 0) + force / basis.steps[2]);
  };
  const held = mesh.faces.filter(({ other, part }) => other < 0 && scheme.model.restraintOf(mesh, part).value);
  forEachWith(held, (face, tables, scratch) => add(face.part, faceCoupling(scheme, tables, scratch, face)));
  forEachWith(
    findRidges(scheme).filter(({ part }) => part >= 0),
    (ridge, tables, scratch) => add(ridge.part, ridgeCoupling(scheme, tables, scratch, ridge)),
  );
  return reactions;
}

/** The integrals of operators on a field against each cell's basis, as the components of a new field. */
function momentsOf(field: ModalField, operators: number[][]): ModalField {
  const { mesh, bases } = field;
  const moments = new ModalField(mesh, bases, operators.length);
  forEachWith(range(bases.length), (cell, tables, scratch) => {
    const rule = mesh.cells[cell].reference.rule(bases[cell].degree + 2);
    const frames = new Frames(tables, scratch, mesh.cells[cell], rule, 2);
    const weigh = (value: number, q: number): number => value * rule.weights[q] * Math.abs(frames.determinant(q));
    addMoments(
      tables,
      scratch,
      moments,
      cell,
      rule,
      operators.flatMap((operator) => [...field.evaluate(frames, cell, operator, 1).map(weigh)]),
    );
  });
  return moments;
}

/** Georgoulis and Houston's t, s and q, which approximate ∇u, Δu and ∇Δu: their (3.7), (3.9) and (3.5). */
export function recover(solved: Solved): ModalField[] {
  const { field, scheme } = solved;
  const { mesh, bases } = field;
  const jets = jetsOf(mesh.dimension, 2);
  const directions = range(mesh.dimension);
  const gradient = directions.map((axis) => jets.derivative([axes[axis]]));
  const [t, s] = [momentsOf(field, gradient), momentsOf(field, [jets.laplacian()])];
  forEachWith(mesh.faces, (face, tables, scratch) => {
    const { cells, frames, jumps, normals, weights } = jumpsOn(solved, tables, scratch, face);
    const shares = weights.map((weight) => weight / cells.length);
    cells.forEach((cell, side) => {
      const { sites, jets: own, count } = frames[side];
      addMoments(
        tables,
        scratch,
        t,
        cell,
        sites,
        directions.flatMap((axis) => jumps.map(({ value }, q) => -shares[q] * value * normals[q][axis])),
      );
      const tests = jumps.flatMap(({ value, slope }, q) =>
        own.derivative([normals[q]], shares[q] * value, own.derivative([], -shares[q] * slope)),
      );
      const terms = scratch.floatView(frames[side].ofBasis(tests, 1, bases[cell]), count * bases[cell].size);
      for (let k = 0; k < terms.length; k++) s.coefficients[s.starts[cell] + Math.floor(k / count)] += terms[k];
    });
  });
  const q = momentsOf(projectMoments(s), gradient);
  forEachWith(mesh.faces, (face, tables, scratch) => {
    const { cells, frames, jumps, normals, weights, penalties } = jumpsOn(solved, tables, scratch, face);
    const given = face.other < 0 ? scheme.model.restraintOf(mesh, face.part).laplacian : undefined;
    const fluxes = jumps.map(
      ({ laplacian, slope }, k) => given?.(frames[0].position(k), normals[k]) ?? laplacian - penalties[k][1] * slope,
    );
    cells.forEach((cell, side) => {
      const own = s.evaluate(frames[side], cell, frames[side].jets.derivative([]), 1);
      addMoments(
        tables,
        scratch,
        q,
        cell,
        frames[side].sites,
        directions.flatMap((axis) =>
          fluxes.map((flux, k) => (1 - 2 * side) * weights[k] * (flux - own[k]) * normals[k][axis]),
        ),
      );
    });
  });
  return [projectMoments(t), s, projectMoments(q)];
}
