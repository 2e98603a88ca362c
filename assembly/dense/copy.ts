// Copies of dense matrices.
import { at, get, getInt, set, setInt } from '../access';

/** B ← Aᵀ for an m × n matrix A. With `isUpper`, the entries below A's diagonal count as zero. */
export function transposeMatrix(isUpper: i32, m: i32, n: i32, a: usize, lda: i32, b: usize, ldb: i32): void {
  // Eight rows at a time use whole cache lines of A.
  for (let top = 0; top < m; top += 8) {
    const bottom = min(m, top + 8);
    for (let j = 0; j < n; j++) {
      for (let i = top; i < bottom; i++) set(b, j + i * ldb, isUpper && i > j ? 0 : get(a, i + j * lda));
    }
  }
}

/** The first n columns of the m × m identity. */
export function setIdentity(m: i32, n: i32, a: usize): void {
  memory.fill(a, 0, at(0, m * n));
  for (let j = 0; j < n; j++) set(a, j + j * m, 1);
}

/** Row i of Y ← row order[i] of X, or with `isInverse` row order[i] of Y ← row i of X. Both are n × count. */
export function permuteRows(isInverse: i32, n: i32, count: i32, order: usize, x: usize, y: usize): void {
  for (; count > 0; count--, x = at(x, n), y = at(y, n)) {
    for (let i = 0; i < n; i++) set(y, isInverse ? getInt(order, i) : i, get(x, isInverse ? i : getInt(order, i)));
  }
}

/** Whether aᵢⱼ and aⱼᵢ differ by more than `tolerance` times the larger of |aᵢⱼ| and √|aᵢᵢaⱼⱼ|, which is `mean`. */
export function isAsymmetric(entry: f64, mirror: f64, mean: f64, tolerance: f64): bool {
  const difference = abs(entry - mirror);
  return difference > tolerance * abs(entry) && difference > tolerance * mean;
}

/** The offset of the first entry of an n × n matrix for which `isAsymmetric` holds, or −1. */
export function firstDenseAsymmetry(n: i32, a: usize, tolerance: f64): i32 {
  for (let j = 0; j < n; j++) {
    for (let i = j + 1; i < n; i++) {
      const entry = get(a, i + j * n);
      const mirror = get(a, j + i * n);
      if (entry === mirror) continue;
      const mean = sqrt(abs(get(a, i + i * n))) * sqrt(abs(get(a, j + j * n)));
      if (isAsymmetric(entry, mirror, mean, tolerance)) return i + j * n;
    }
  }
  return -1;
}

/** The integers 0 to n − 1: the identity permutation. */
export function fillSequence(n: i32, order: usize): void {
  for (let i = 0; i < n; i++) setInt(order, i, i);
}
