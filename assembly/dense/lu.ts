// LU factorisation with threshold pivoting, for a whole matrix or for the front of a sparse one.
import { at, get, set } from '../access';
import { multiply } from './gemm';
import { solveTriangle, unitDiagonal } from './triangular';
import { divide, indexOfLargest, largestMagnitude, swap, swapInts } from './vector';

/** Pivots whose updates are applied together. */
export const pivotBlock = 32;

/** Applies the pivots from `first` up to `end` to `count` columns of length m, the first of which is at b. */
function applyPivots(m: i32, first: i32, end: i32, a: usize, count: i32, b: usize): void {
  solveTriangle(unitDiagonal, end - first, count, at(a, first + first * m), m, at(b, first), m);
  multiply(0, m - end, count, end - first, -1, at(a, end + first * m), m, at(b, first), m, 1, at(b, end), m);
}

/**
 * Eliminates as many pivots as it can from the first `candidates` rows and columns of an m × m matrix, and returns
 * their number. A pivot must be at least `threshold` times every entry below it. L has a unit diagonal, and the Schur
 * complement follows the pivots. The labels in `rows` and `columns` move with them. `work` holds m entries.
 */
export function eliminateLu(
  m: i32,
  candidates: i32,
  threshold: f64,
  a: usize,
  rows: usize,
  columns: usize,
  work: usize,
): i32 {
  let done = 0;
  // Candidates take turns until all that remain have failed in a row.
  for (let next = 0, failures = 0; failures < candidates - done; ) {
    const first = done;
    for (; done < first + pivotBlock && failures < candidates - done; next++) {
      if (next === candidates) next = done;
      // The block's pivots go to a copy, so that a column that fails is left as it was.
      memory.copy(work, at(a, next * m), at(0, m));
      applyPivots(m, first, done, a, 1, work);
      const row = done + indexOfLargest(candidates - done, at(work, done));
      const pivot = get(work, row);
      failures++;
      if (!(abs(pivot) > threshold * largestMagnitude(m - candidates, at(work, candidates)))) continue;
      failures = 0;
      if (next !== done) memory.copy(at(a, next * m), at(a, done * m), at(0, m));
      memory.copy(at(a, done * m), work, at(0, m));
      swapInts(columns, done, next);
      if (row !== done) swap(m, at(a, done), m, at(a, row), m);
      swapInts(rows, done, row);
      divide(m - done - 1, pivot, at(a, done + 1 + done * m));
      done++;
    }
    applyPivots(m, first, done, a, candidates - done, at(a, done * m));
  }
  applyPivots(m, 0, done, a, m - candidates, at(a, candidates * m));
  return done;
}

/** Writes each pivot of an n × n factorisation as a fraction of the terms that cancelled to form it. */
export function luPivotRatios(n: i32, a: usize, ratios: usize): void {
  for (let j = 0; j < n; j++) {
    const pivot = abs(get(a, j + j * n));
    let terms = pivot;
    for (let k = 0; k < j; k++) terms += abs(get(a, j + k * n) * get(a, k + j * n));
    set(ratios, j, pivot / terms);
  }
}
