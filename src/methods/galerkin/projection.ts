// Polynomials that are closest to a function, cell by cell.

import { range } from '../../core/arrays';
import { Frames, type Tables } from '../../geometry/mapped/frames';
import type { MappedMesh } from '../../geometry/mapped/mapped-mesh';
import { solveSquare } from '../../linalg/dense/square';
import type { Basis } from '../../numerics/polynomials/basis';
import type { Pointer, Workspace } from '../../wasm/workspace';
import { forEachWith, ModalField } from './modal-field';
import { addLoads, type Source } from './model';

/** An operator at each site of a rule, times the measure that the site stands for, to a power. */
export function weighted(
  frames: Frames,
  weights: ArrayLike<number>,
  operators: ArrayLike<number>,
  power = 1,
): number[] {
  const out: number[] = [];
  for (let q = 0; q < frames.count; q++) {
    const measure = weights[q] * Math.abs(frames.determinant(q));
    const factor = power === 1 ? measure : power === 0.5 ? Math.sqrt(measure) : measure ** power;
    for (let j = 0; j < operators.length; j++) out.push(factor * operators[j]);
  }
  return out;
}

/** Turns `count` columns of integrals against a cell's basis into the coefficients of the projections. */
export function solveMass(
  tables: Tables,
  scratch: Workspace,
  mesh: MappedMesh,
  cell: number,
  basis: Basis,
  count: number,
  columns: Pointer,
): void {
  const { reference, bend, linear } = mesh.cells[cell];
  if (!bend && reference.family !== 'polytope') {
    scratch.kernels.scale(count * basis.size, 1 / Math.abs(linear.determinant), columns);
    return;
  }
  const rule = reference.rule(basis.degree + 2);
  const frames = new Frames(tables, scratch, mesh.cells[cell], rule, 1);
  const values = frames.ofBasis(weighted(frames, rule.weights, frames.jets.derivative([]), 0.5), 1, basis);
  const mass = scratch.floats(basis.size ** 2);
  scratch.kernels.gemm(
    1,
    0,
    basis.size,
    basis.size,
    frames.count,
    1,
    values,
    frames.count,
    values,
    frames.count,
    0,
    mass,
    basis.size,
  );
  solveSquare(basis.size, mass, count, columns);
}

/** The same for a whole field, in place. */
export function projectMoments(moments: ModalField): ModalField {
  forEachWith(range(moments.bases.length), (cell, tables, scratch) => {
    const own = moments.of(cell);
    const columns = scratch.putFloats(own);
    solveMass(tables, scratch, moments.mesh, cell, moments.bases[cell], moments.components, columns);
    scratch.getFloats(columns, own.length, own);
  });
  return moments;
}

/** In L². */
export function project(mesh: MappedMesh, bases: readonly Basis[], load: Source, extra = 2): ModalField {
  const moments = new ModalField(mesh, bases);
  addLoads(moments, { load, pointLoads: [] }, extra);
  return projectMoments(moments);
}
