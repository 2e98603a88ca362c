// Square matrices in compressed rows: row i has the entries from starts[i] up to starts[i + 1].
import { get, getInt, set, setInt } from '../access';
import { isAsymmetric } from '../dense/copy';
import { accumulate, bump, fillInts } from './tree';

/** The first of `count` indices that is outside 0 to size − 1, or −1. */
export function firstOutOfRange(count: i32, indices: usize, size: i32): i32 {
  for (let p = 0; p < count; p++) if (<u32>getInt(indices, p) >= <u32>size) return p;
  return -1;
}

export function areIntsEqual(count: i32, a: usize, b: usize): i32 {
  for (let p = 0; p < count; p++) if (getInt(a, p) !== getInt(b, p)) return 0;
  return 1;
}

function countIndices(size: i32, count: i32, indices: usize, ends: usize): void {
  fillInts(ends, size, 0);
  for (let p = 0; p < count; p++) bump(ends, getInt(indices, p), 1);
  accumulate(ends, size);
}

/** Groups triplets by row. They keep their order within a row. */
export function groupTriplets(
  size: i32,
  count: i32,
  columns: usize,
  rows: usize,
  values: usize,
  toStarts: usize,
  toColumns: usize,
  toValues: usize,
): void {
  countIndices(size, count, rows, toStarts);
  for (let p = count - 1; p >= 0; p--) {
    const q = bump(toStarts, getInt(rows, p), -1) - 1;
    setInt(toColumns, q, getInt(columns, p));
    set(toValues, q, get(values, p));
  }
}

/** Writes the transpose, whose columns ascend in each row. */
export function transposeRows(
  size: i32,
  starts: usize,
  columns: usize,
  values: usize,
  toStarts: usize,
  toColumns: usize,
  toValues: usize,
): void {
  countIndices(size, getInt(starts, size), columns, toStarts);
  for (let i = size - 1; i >= 0; i--) {
    for (let p = getInt(starts, i + 1) - 1, first = getInt(starts, i); p >= first; p--) {
      const q = bump(toStarts, getInt(columns, p), -1) - 1;
      setInt(toColumns, q, i);
      set(toValues, q, get(values, p));
    }
  }
}

/** Adds up repeated entries in sorted rows and drops zeros, in place. Returns the number of entries left. */
export function sumDuplicates(size: i32, starts: usize, columns: usize, values: usize): i32 {
  let kept = 0;
  for (let i = 0, p = 0; i < size; i++) {
    for (const end = getInt(starts, i + 1); p < end; ) {
      const column = getInt(columns, p);
      let sum = get(values, p++);
      while (p < end && getInt(columns, p) === column) sum += get(values, p++);
      setInt(columns, kept, column);
      set(values, kept, sum);
      if (sum !== 0) kept++;
    }
    setInt(starts, i + 1, kept);
  }
  return kept;
}

/** Writes the union of the patterns of A and B, with A's values and B's on it. Rows are sorted in all three. */
export function unitePatterns(
  size: i32,
  aStarts: usize,
  aColumns: usize,
  aValues: usize,
  bStarts: usize,
  bColumns: usize,
  bValues: usize,
  starts: usize,
  columns: usize,
  ofA: usize,
  ofB: usize,
): i32 {
  let count = 0;
  setInt(starts, 0, 0);
  for (let i = 0, p = 0, q = 0; i < size; i++) {
    for (const aEnd = getInt(aStarts, i + 1), bEnd = getInt(bStarts, i + 1); p < aEnd || q < bEnd; count++) {
      const aColumn = p < aEnd ? getInt(aColumns, p) : size;
      const bColumn = q < bEnd ? getInt(bColumns, q) : size;
      setInt(columns, count, min(aColumn, bColumn));
      set(ofA, count, aColumn <= bColumn ? get(aValues, p++) : 0);
      set(ofB, count, bColumn <= aColumn ? get(bValues, q++) : 0);
    }
    setInt(starts, i + 1, count);
  }
  return count;
}

/** The first entry for which `isAsymmetric` holds, or −1. `mirror` has Aᵀ's values. `roots` holds `size` entries. */
export function firstAsymmetry(
  size: i32,
  starts: usize,
  columns: usize,
  values: usize,
  mirror: usize,
  tolerance: f64,
  roots: usize,
): i32 {
  for (let i = 0; i < size; i++) {
    set(roots, i, 0);
    // From the right, so that the diagonal comes before the entries that need its root.
    for (let p = getInt(starts, i + 1) - 1, first = getInt(starts, i); p >= first; p--) {
      const j = getInt(columns, p);
      const value = get(values, p);
      if (j === i) set(roots, i, sqrt(abs(value)));
      if (j >= i || value === get(mirror, p)) continue;
      if (isAsymmetric(value, get(mirror, p), get(roots, i) * get(roots, j), tolerance)) return p;
    }
  }
  return -1;
}

/** y = Ax. */
export function multiplySparse(size: i32, starts: usize, columns: usize, values: usize, x: usize, y: usize): void {
  for (let i = 0; i < size; i++) set(y, i, sparseDot(getInt(starts, i), getInt(starts, i + 1), columns, values, x));
}

/** Σ values[p]·x[columns[p]] for p from `from` up to `to`. */
export function sparseDot(from: i32, to: i32, columns: usize, values: usize, x: usize): f64 {
  let sum = 0.0;
  for (; from < to; from++) sum += get(values, from) * get(x, getInt(columns, from));
  return sum;
}

/** r = b − Ax. Returns the componentwise backward error, the largest |rᵢ|/(|A||x| + |b|)ᵢ. */
export function sparseResidual(
  size: i32,
  starts: usize,
  columns: usize,
  values: usize,
  x: usize,
  b: usize,
  r: usize,
): f64 {
  let error = 0.0;
  for (let i = 0, p = 0; i < size; i++) {
    let sum = get(b, i);
    let bound = abs(sum);
    for (const end = getInt(starts, i + 1); p < end; p++) {
      const term = get(values, p) * get(x, getInt(columns, p));
      sum -= term;
      bound += abs(term);
    }
    set(r, i, sum);
    if (abs(sum) > error * bound) error = abs(sum) / bound;
  }
  return error;
}
