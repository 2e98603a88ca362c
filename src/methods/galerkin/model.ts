// Δ²u = f with its conditions, as Galerkin methods take it.

import { range } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { formatPoint } from '../../core/text';
import { boundsAround, extentOf } from '../../geometry/mapped/box-tree';
import { outwardNormal } from '../../geometry/mapped/faces';
import { Frames, positionsAt, type Tables } from '../../geometry/mapped/frames';
import type { MappedMesh } from '../../geometry/mapped/mapped-mesh';
import { type Rule, sitesOf } from '../../geometry/mapped/reference';
import { symmetricEigen } from '../../linalg/dense/decompositions';
import { denseMatrix } from '../../linalg/dense/matrix';
import { minus, padded, times, type Vector } from '../../numerics/polynomials/vector';
import type { Workspace } from '../../wasm/workspace';
import { forEachWith, type ModalField } from './modal-field';

/** `constant` is its value if that is the same everywhere. */
export type Source = ((point: ArrayLike<number>) => number) & { constant?: number };
export type Datum = ((point: ArrayLike<number>, normal: ArrayLike<number>) => number) & { constant?: number };

/** A value or a shear, and a slope, a Laplacian or a moment. Moments and shears have a plate's signs. */
export interface Restraint {
  value?: Datum;
  normalDerivative?: Datum;
  laplacian?: Datum;
  moment?: Datum;
  shear?: Datum;
}

export interface Model {
  load: Source;
  pointLoads: readonly { at: number[]; force: number }[];
  nu: number;
  restraintOf(mesh: MappedMesh, part: number): Restraint;
}

export const isHomogeneous = ({ value, normalDerivative, laplacian, moment, shear }: Restraint): boolean =>
  [value, normalDerivative, laplacian, moment, shear].every((datum) => !datum || datum.constant === 0);

/** Adds to a cell's moments the integrals of its basis against values at a rule's points, which are weighted already. */
export function addMoments(
  tables: Tables,
  scratch: Workspace,
  moments: ModalField,
  cell: number,
  rule: Pick<Rule, 'points'>,
  values: ArrayLike<number>,
): void {
  const [basis, own] = [moments.bases[cell], moments.of(cell)];
  const [count, sums] = [rule.points.length / 3, scratch.putFloats(own)];
  scratch.kernels.gemm(
    1,
    0,
    basis.size,
    moments.components,
    count,
    1,
    tables.of(scratch, basis, rule),
    count,
    scratch.putFloats(values),
    count,
    1,
    sums,
    basis.size,
  );
  scratch.getFloats(sums, own.length, own);
}

/** Adds the integrals of the loads against each cell's basis, by `extra` more points each way than its degree. */
export function addLoads(
  moments: ModalField,
  { load, pointLoads }: Pick<Model, 'load' | 'pointLoads'>,
  extra = 2,
): void {
  const { mesh, bases } = moments;
  const varying = range(bases.length).filter((i) => {
    const { reference, bend, linear } = mesh.cells[i];
    if (load.constant === undefined || bend || reference.family === 'polytope') return load.constant !== 0;
    // The first function is the constant whose square integrates to 1, and the others are orthogonal to it.
    moments.coefficients[moments.starts[i]] += (load.constant * Math.abs(linear.determinant)) / bases[i].steps[2];
    return false;
  });
  forEachWith(varying, (cell, tables, scratch) => {
    const rule = mesh.cells[cell].reference.rule(bases[cell].degree + extra);
    const frames = new Frames(tables, scratch, mesh.cells[cell], rule, 1);
    addMoments(
      tables,
      scratch,
      moments,
      cell,
      rule,
      rule.weights.map((weight, q) => weight * Math.abs(frames.determinant(q)) * load(frames.position(q))),
    );
  });
  forEachWith(pointLoads.entries(), ([i, { at, force }], tables, scratch) => {
    const places = mesh.locate(padded(at));
    if (places.length === 0) throw new InputError(`pointLoads[${i}] at ${formatPoint(at)} is outside the domain.`);
    for (const { cell, point } of places)
      addMoments(tables, scratch, moments, cell, sitesOf([point]), [force / places.length]);
  });
}

/** Raises InputError if some affine function meets all the conditions with zero data. */
export function refuseMechanism(mesh: MappedMesh, model: Model): void {
  const boundary = mesh.faces.filter(({ other }) => other < 0);
  if (boundary.every(({ part }) => model.restraintOf(mesh, part).value)) return;
  const corners = boundary.map(({ cell, facet }) =>
    positionsAt(mesh.cells[cell], [...facet.corners, facet.at(facet.shape.center)]),
  );
  const bounds = boundsAround(corners.flat());
  const rows = boundary.flatMap(({ cell, facet, part }, i): number[][] => {
    const { value, normalDerivative } = model.restraintOf(mesh, part);
    const held = (position: Vector): number[] => [1, ...times(minus(position, bounds.low), 1 / extentOf(bounds))];
    return [
      ...(value ? corners[i].map(held) : []),
      ...(normalDerivative ? [[0, ...outwardNormal(mesh.cells[cell], facet)]] : []),
    ];
  });
  const gram = range(mesh.dimension + 1).map((i) =>
    range(mesh.dimension + 1).map((j) => rows.reduce((sum, row) => sum + row[i] * row[j], 0)),
  );
  const { values } = symmetricEigen(denseMatrix(gram));
  if (values[0] > 1e-11 * values[mesh.dimension]) return;
  const motion = gram[0][0] === 0 ? 'a constant can be added to u' : 'u can tilt about the parts that hold it';
  throw new InputError(
    `The conditions do not determine the solution: ${motion}. Give a value or a slope on more of the boundary.`,
  );
}
