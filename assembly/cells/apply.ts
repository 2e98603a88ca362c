// Products with the plate's matrices, cell by cell. Each adds to its output.
import { at, get, getInt, set } from '../access';
import { gemv } from '../dense';
import { enterAffine, fromReferenceForces, referenceRigidity, toReferenceSlopes } from './affine';
import { add, Cells, termAt } from './records';
import { transform } from './tensors';

/**
 * A cell's strain from its unknowns, which it changes: the reference Hessian of a straight cell, which becomes the
 * current one, or L⁻¹Bu. Taking out the rigid translation first keeps the digits of a tiny cell that moves far.
 */
export function cellStrain(cells: Cells, cell: i32, local: usize, strain: usize): void {
  const vertices = at(local, cells.vertexStart);
  for (let i = 2; i >= 0; i--) add(vertices, i, -get(vertices, 0));
  const block = cells.block(cell);
  const rows = 3 * cells.momentSize;
  if (!block) {
    enterAffine(cells, cell);
    toReferenceSlopes(cells, local);
  }
  gemv(0, rows, cells.size, 1, block ? cells.strainMatrix(block) : cells.hessian, rows, local, 0, strain);
}

/** forces += sign · Ku for bending, through the Hessian. Its rounding errors are in equilibrium; those of K are not. */
export function applyBending(cells: Cells, sign: f64, u: usize, forces: usize): void {
  const local = cells.scratch;
  const strain = at(local, cells.size);
  const rows = 3 * cells.momentSize;
  for (let cell = 0; cell < cells.count; cell++) {
    const block = cells.block(cell);
    cells.gather(cell, u, local);
    cellStrain(cells, cell, local, strain);
    if (!block) for (let k = 0; k < rows; k += 3) transform(referenceRigidity, at(strain, k), 1);
    gemv(1, rows, cells.size, sign, block ? cells.strainMatrix(block) : cells.hessian, rows, strain, 0, local);
    if (!block) fromReferenceForces(cells, local, 1);
    const vertices = at(local, cells.vertexStart);
    set(vertices, 0, -get(vertices, 1) - get(vertices, 2));
    cells.scatterAdd(cell, local, forces);
  }
}

/** forces += sign · (the sum of the terms' matrices) · u. */
export function applyTerms(cells: Cells, termCount: i32, terms: usize, sign: f64, u: usize, forces: usize): void {
  const points = cells.areaPoints;
  const local = cells.scratch;
  const sum = at(local, cells.size);
  const values = at(sum, cells.size);
  for (let cell = 0; cell < cells.count; cell++) {
    cells.gather(cell, u, local);
    memory.fill(sum, 0, 8 * cells.size);
    for (let i = 0; i < termCount; i++) {
      const term = termAt(terms, i);
      const rows = points * term.components;
      const weights = term.weightsOf(cells, cell);
      gemv(0, rows, term.count, 1, term.table, rows, at(local, term.first), 0, values);
      for (let q = 0; q < points; q++) {
        const a = get(values, q);
        if (term.components === 1) {
          set(values, q, get(weights, q) * a);
        } else {
          const b = get(values, points + q);
          set(values, q, get(weights, 3 * q) * a + get(weights, 3 * q + 2) * b);
          set(values, points + q, get(weights, 3 * q + 2) * a + get(weights, 3 * q + 1) * b);
        }
      }
      gemv(1, rows, term.count, sign, term.table, rows, values, 1, at(sum, term.first));
    }
    cells.scatterAdd(cell, sum, forces);
  }
}

/** forces += ∫ qv, where q is the weight of a term of one component. */
export function integrateLoad(cells: Cells, load: usize, forces: usize): void {
  const term = termAt(load, 0);
  const points = cells.areaPoints;
  memory.fill(cells.scratch, 0, 8 * cells.size);
  for (let cell = 0; cell < cells.count; cell++) {
    gemv(1, points, term.count, 1, term.table, points, term.weightsOf(cells, cell), 0, at(cells.scratch, term.first));
    cells.scatterAdd(cell, cells.scratch, forces);
  }
}

/** forces += sign · Ku for `count` symmetric matrices, each a lower triangle packed by columns on its own unknowns. */
export function applyPacked(
  count: i32,
  starts: usize,
  unknowns: usize,
  packed: usize,
  sign: f64,
  u: usize,
  forces: usize,
): void {
  for (let matrix = 0; matrix < count; matrix++) {
    const end = getInt(starts, matrix + 1);
    for (let column = getInt(starts, matrix); column < end; column++) {
      const j = getInt(unknowns, column);
      const value = sign * get(u, j);
      let sum = load<f64>(packed) * get(u, j);
      packed += 8;
      for (let row = column + 1; row < end; row++, packed += 8) {
        const i = getInt(unknowns, row);
        sum += load<f64>(packed) * get(u, i);
        add(forces, i, load<f64>(packed) * value);
      }
      add(forces, j, sign * sum);
    }
  }
}
