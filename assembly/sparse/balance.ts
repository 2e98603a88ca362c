// Scaling and row exchanges that give a sparse matrix entries near 1 and a strong diagonal, so that few pivots fail.
import { get, getInt, set, setInt } from '../access';
import { fillInts, intAt } from './tree';

/** Multiplies scales[i] by a power of two near 1/√largest. Returns whether that changed it. */
function adjustScale(scales: usize, i: i32, largest: f64): bool {
  const exponent = (<i64>(reinterpret<u64>(largest) >> 52) - 1023) / 2;
  if (largest === 0 || exponent === 0) return false;
  set(scales, i, get(scales, i) * reinterpret<f64>((1023 - exponent) << 52));
  return true;
}

/**
 * Ruiz's iteration, in powers of two so that it adds no rounding: finds R and C such that the largest entry of each row
 * and column of RAC is near 1. `work` holds `size` entries.
 */
export function equilibrate(
  size: i32,
  starts: usize,
  columns: usize,
  values: usize,
  rowScales: usize,
  columnScales: usize,
  work: usize,
): void {
  for (let i = 0; i < size; i++) {
    set(rowScales, i, 1);
    set(columnScales, i, 1);
  }
  for (let pass = 0, changes = 1; pass < 12 && changes > 0; pass++) {
    changes = 0;
    fillInts(work, 2 * size, 0);
    for (let i = 0, p = 0; i < size; i++) {
      let largest = 0.0;
      for (const end = getInt(starts, i + 1); p < end; p++) {
        const j = getInt(columns, p);
        const entry = abs(get(values, p)) * get(rowScales, i) * get(columnScales, j);
        if (entry > largest) largest = entry;
        if (entry > get(work, j)) set(work, j, entry);
      }
      changes += <i32>adjustScale(rowScales, i, largest);
    }
    for (let j = 0; j < size; j++) changes += <i32>adjustScale(columnScales, j, get(work, j));
  }
}

/** Writes the matrix whose row i is row order[i] of RAC. */
export function scaleRows(
  size: i32,
  order: usize,
  rowScales: usize,
  columnScales: usize,
  starts: usize,
  columns: usize,
  values: usize,
  toStarts: usize,
  toColumns: usize,
  toValues: usize,
): void {
  setInt(toStarts, 0, 0);
  for (let i = 0, q = 0; i < size; i++) {
    const row = getInt(order, i);
    for (let p = getInt(starts, row), end = getInt(starts, row + 1); p < end; p++, q++) {
      setInt(toColumns, q, getInt(columns, p));
      set(toValues, q, get(values, p) * get(rowScales, row) * get(columnScales, getInt(columns, p)));
    }
    setInt(toStarts, i + 1, q);
  }
}

/**
 * Seeks a path from an unmatched row to a free column, through entries of at least `least` and columns that this
 * `round` has not visited, and rematches along it. `path` holds a row and its next entry for each step.
 */
function augment(
  root: i32,
  least: f64,
  round: i32,
  starts: usize,
  columns: usize,
  values: usize,
  rowOf: usize,
  visited: usize,
  path: usize,
): bool {
  for (let depth = 0, row = root; row >= 0 || depth > 0; ) {
    if (row >= 0) {
      for (let p = getInt(starts, row); p < getInt(starts, row + 1); p++) {
        if (getInt(rowOf, getInt(columns, p)) >= 0 || abs(get(values, p)) < least) continue;
        setInt(rowOf, getInt(columns, p), row);
        while (depth-- > 0) setInt(rowOf, getInt(columns, getInt(path, 2 * depth + 1) - 1), getInt(path, 2 * depth));
        return true;
      }
      setInt(path, 2 * depth, row);
      setInt(path, 2 * depth++ + 1, getInt(starts, row));
    }
    row = -1;
    const p = getInt(path, 2 * depth - 1);
    if (p === getInt(starts, getInt(path, 2 * depth - 2) + 1)) {
      depth--;
      continue;
    }
    setInt(path, 2 * depth - 1, p + 1);
    const column = getInt(columns, p);
    if (getInt(visited, column) === round || abs(get(values, p)) < least) continue;
    setInt(visited, column, round);
    row = getInt(rowOf, column);
  }
  return false;
}

/**
 * Matches a row to each column of an equilibrated matrix: its own if the diagonal entry will do, and else through the
 * largest entries that allow it. A column is left at −1 only if the matrix is singular. `work` holds 4·size integers.
 */
export function matchRows(size: i32, starts: usize, columns: usize, values: usize, rowOf: usize, work: usize): void {
  const visited = intAt(work, size);
  let unmatched = 0;
  fillInts(rowOf, size, -1);
  fillInts(visited, size, -1);
  for (let i = 0; i < size; i++) {
    for (let p = getInt(starts, i); p < getInt(starts, i + 1); p++) {
      if (getInt(columns, p) === i && abs(get(values, p)) > 0.02) setInt(rowOf, i, i);
    }
    if (getInt(rowOf, i) < 0) setInt(work, unmatched++, i);
  }
  for (let least = 0.25, round = 0; unmatched > 0; round++) {
    const before = unmatched;
    unmatched = 0;
    for (let k = 0; k < before; k++) {
      const row = getInt(work, k);
      if (!augment(row, least, round, starts, columns, values, rowOf, visited, intAt(visited, size)))
        setInt(work, unmatched++, row);
    }
    if (unmatched < before) continue;
    if (least === 0) return;
    least *= least;
  }
}
