// Cell matrices, and the elimination of each cell's interior unknowns.
import { at, get, set } from '../access';
import { gemm, partialCholesky, solveLower, syrk } from '../dense';
import { affineStiffness, enterAffine } from './affine';
import { generalStiffness } from './general';
import { add, Cells, Term, termAt } from './records';

/** Adds a term, whose weights must be positive semidefinite, as SᵀS with S = √W·T. */
function addTerm(cells: Cells, term: Term, cell: i32, stiffness: usize): void {
  const points = cells.areaPoints;
  const rows = points * term.components;
  const weights = term.weightsOf(cells, cell);
  const roots = cells.scratch;
  const scaled = at(roots, 3 * points);
  for (let q = 0; q < points; q++) {
    if (term.components === 1) {
      set(roots, q, sqrt<f64>(get(weights, q)));
    } else {
      const root = sqrt<f64>(get(weights, 3 * q));
      const coupling = get(weights, 3 * q + 2) / root;
      set(roots, q, root);
      set(roots, points + q, sqrt<f64>(max<f64>(0, get(weights, 3 * q + 1) - coupling * coupling)));
      set(roots, 2 * points + q, coupling);
    }
  }
  for (let j = 0; j < term.count; j++) {
    const from = at(term.table, j * rows);
    const to = at(scaled, j * rows);
    for (let row = 0; row < rows; row++) set(to, row, get(roots, row) * get(from, row));
    if (term.components === 1) continue;
    for (let q = 0; q < points; q++) add(to, q, get(roots, 2 * points + q) * get(from, points + q));
  }
  syrk(1, term.count, rows, 1, scaled, rows, 1, at(stiffness, term.first * (cells.size + 1)), cells.size);
}

/**
 * For each cell, forms its matrix in `stiffness` and factors the interior columns, which go to `factors`. What is
 * left on the skeleton goes to `packed`, as a lower triangle by columns. Returns −1, or the cell that is singular.
 */
export function condenseCells(
  cells: Cells,
  termCount: i32,
  terms: usize,
  stiffness: usize,
  factors: usize,
  packed: usize,
): i32 {
  const n = cells.size;
  const interior = cells.interior;
  for (let cell = 0; cell < cells.count; cell++, factors = at(factors, n * interior)) {
    if (cells.block(cell)) {
      if (!generalStiffness(cells, cell, stiffness)) return cell;
    } else {
      enterAffine(cells, cell);
      affineStiffness(cells, stiffness);
    }
    for (let i = 0; i < termCount; i++) addTerm(cells, termAt(terms, i), cell, stiffness);
    if (partialCholesky(n, interior, stiffness, n) >= 0) return cell;
    memory.copy(factors, stiffness, 8 * n * interior);
    for (let column = interior; column < n; column++) {
      // An odd run spills one entry into the next, or into the spare bytes after the block.
      const from = at(stiffness, column * (n + 1));
      for (let row = 0; row < n - column; row += 2) v128.store(at(packed, row), v128.load(at(from, row)));
      packed = at(packed, n - column);
    }
  }
  return -1;
}

/** Moves the forces on interior unknowns onto the skeleton, in `count` vectors, at most a batch, `length` apart. */
export function eliminateInterior(cells: Cells, factors: usize, count: i32, length: i32, vectors: usize): void {
  const n = cells.size;
  const interior = cells.interior;
  const skeleton = n - interior;
  for (let cell = 0; cell < cells.count && interior > 0; cell++, factors = at(factors, n * interior)) {
    const inside = at(vectors, cells.interiorStart + cell * interior);
    solveLower(0, interior, count, factors, n, inside, length);
    gemm(0, 0, skeleton, count, interior, -1, at(factors, interior), n, inside, length, 0, cells.scratch, skeleton);
    for (let k = 0; k < count; k++)
      cells.scatterSkeleton(cell, at(cells.scratch, k * skeleton), at(vectors, k * length));
  }
}

/** Completes `eliminateInterior`, once the skeleton's entries hold its solution. */
export function restoreInterior(cells: Cells, factors: usize, count: i32, length: i32, vectors: usize): void {
  const n = cells.size;
  const interior = cells.interior;
  const skeleton = n - interior;
  for (let cell = 0; cell < cells.count && interior > 0; cell++, factors = at(factors, n * interior)) {
    const inside = at(vectors, cells.interiorStart + cell * interior);
    for (let k = 0; k < count; k++)
      cells.gatherSkeleton(cell, at(vectors, k * length), at(cells.scratch, k * skeleton));
    gemm(1, 0, interior, count, skeleton, -1, at(factors, interior), n, cells.scratch, skeleton, 1, inside, length);
    solveLower(1, interior, count, factors, n, inside, length);
  }
}
