// Products with the plate's matrices, cell by cell. Each adds to its output.
import { at, get, getInt, set } from '../access';
import { gemm, gemv } from '../dense';
import { enterAffine, fromReferenceForces, referenceRigidity, toReferenceSlopes } from './affine';
import { add, BATCH, Cells, termAt } from './records';
import { transform } from './tensors';

/** Gathers the unknowns of `count` cells from `first` on, a column for each. */
export function gatherCells(cells: Cells, first: i32, count: i32, u: usize, locals: usize): void {
  for (let k = 0; k < count; k++) cells.gather(first + k, u, at(locals, k * cells.size));
}

function scatterCells(cells: Cells, first: i32, count: i32, locals: usize, forces: usize): void {
  for (let k = 0; k < count; k++) cells.scatter(first + k, at(locals, k * cells.size), forces);
}

/** Multiplies each cell's column by its strain matrix, or by the transpose. Straight cells share one product. */
function multiplyStrain(cells: Cells, first: i32, count: i32, trans: i32, alpha: f64, x: usize, y: usize): void {
  const rows = 3 * cells.momentSize;
  const from = trans ? rows : cells.size;
  const to = trans ? cells.size : rows;
  let straight = count;
  for (let k = 0; k < count; k++) if (cells.block(first + k)) straight--;
  if (straight) gemm(trans, 0, to, count, from, alpha, cells.hessian, rows, x, from, 0, y, to);
  for (let k = 0; k < count; k++) {
    const block = cells.block(first + k);
    if (block) gemv(trans, rows, cells.size, alpha, cells.strainMatrix(block), rows, at(x, k * from), 0, at(y, k * to));
  }
}

/**
 * Cells' strains from their unknowns, which it changes: the reference Hessian of a straight cell, or L⁻¹Bu. Taking out
 * the rigid translation first keeps the digits of a tiny cell that moves far.
 */
export function cellStrains(cells: Cells, first: i32, count: i32, locals: usize, strains: usize): void {
  for (let k = 0; k < count; k++) {
    const local = at(locals, k * cells.size);
    const vertices = at(local, cells.vertexStart);
    for (let i = 2; i >= 0; i--) add(vertices, i, -get(vertices, 0));
    if (cells.block(first + k)) continue;
    enterAffine(cells, first + k);
    toReferenceSlopes(cells, local);
  }
  multiplyStrain(cells, first, count, 0, 1, locals, strains);
}

/** forces += sign · Ku for bending, through the Hessian. Its rounding errors are in equilibrium; those of K are not. */
export function applyBending(cells: Cells, sign: f64, u: usize, forces: usize): void {
  const rows = 3 * cells.momentSize;
  const locals = cells.scratch;
  const strains = at(locals, BATCH * cells.size);
  for (let first = 0; first < cells.count; first += BATCH) {
    const count = min(BATCH, cells.count - first);
    gatherCells(cells, first, count, u, locals);
    cellStrains(cells, first, count, locals, strains);
    for (let k = 0; k < count; k++) {
      if (cells.block(first + k)) continue;
      enterAffine(cells, first + k);
      transform(referenceRigidity, cells.momentSize, at(strains, k * rows), 1, 3);
    }
    multiplyStrain(cells, first, count, 1, sign, strains, locals);
    for (let k = 0; k < count; k++) {
      const local = at(locals, k * cells.size);
      if (!cells.block(first + k)) {
        enterAffine(cells, first + k);
        fromReferenceForces(cells, 1, local, 1, 1);
      }
      const vertices = at(local, cells.vertexStart);
      set(vertices, 0, -get(vertices, 1) - get(vertices, 2));
    }
    scatterCells(cells, first, count, locals, forces);
  }
}

/** Multiplies a term's values in `count` cells by its weights. */
function weighValues(components: i32, points: i32, count: i32, weights: usize, values: usize): void {
  if (components === 1) {
    for (let q = 0; q < count * points; q++) set(values, q, get(weights, q) * get(values, q));
    return;
  }
  for (let k = 0; k < count; k++, values = at(values, 2 * points)) {
    for (let q = 0; q < points; q++, weights += 24) {
      const a = get(values, q);
      const b = get(values, points + q);
      set(values, q, get(weights, 0) * a + get(weights, 2) * b);
      set(values, points + q, get(weights, 2) * a + get(weights, 1) * b);
    }
  }
}

/** forces += sign · (the sum of the terms' matrices) · u. */
export function applyTerms(cells: Cells, termCount: i32, terms: usize, sign: f64, u: usize, forces: usize): void {
  const n = cells.size;
  const locals = cells.scratch;
  const sums = at(locals, BATCH * n);
  const values = at(sums, BATCH * n);
  for (let first = 0; first < cells.count; first += BATCH) {
    const count = min(BATCH, cells.count - first);
    gatherCells(cells, first, count, u, locals);
    memory.fill(sums, 0, 8 * count * n);
    for (let i = 0; i < termCount; i++) {
      const term = termAt(terms, i);
      const rows = cells.areaPoints * term.components;
      gemm(0, 0, rows, count, term.count, 1, term.table, rows, at(locals, term.first), n, 0, values, rows);
      weighValues(term.components, cells.areaPoints, count, term.weightsOf(cells, first), values);
      gemm(1, 0, term.count, count, rows, sign, term.table, rows, values, rows, 1, at(sums, term.first), n);
    }
    scatterCells(cells, first, count, sums, forces);
  }
}

/** forces += ∫ qv, where q is the weight of a term of one component. */
export function integrateLoad(cells: Cells, load: usize, forces: usize): void {
  const term = termAt(load, 0);
  const points = cells.areaPoints;
  const sums = cells.scratch;
  memory.fill(sums, 0, 8 * BATCH * cells.size);
  for (let first = 0; first < cells.count; first += BATCH) {
    const count = min(BATCH, cells.count - first);
    const weights = term.weightsOf(cells, first);
    gemm(1, 0, term.count, count, points, 1, term.table, points, weights, points, 0, at(sums, term.first), cells.size);
    scatterCells(cells, first, count, sums, forces);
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
