// Cholesky factorisation, A = LLᵀ, in the lower triangle.
import { at, get, set } from '../access';
import { lowerOnly, multiply, syrk, transposeB } from './gemm';
import { addProduct } from './gemv';
import { scale } from './vector';

/** X ← XL⁻ᵀ for the 4 × 4 triangle L at the top of an m × 4 panel and the rows X below it. */
function divideRows(m: i32, l: usize, ldl: i32): void {
  const column = (<usize>ldl) << 3;
  const d0 = f64x2.splat(1 / get(l, 0));
  const d1 = f64x2.splat(1 / get(l + column, 1));
  const d2 = f64x2.splat(1 / get(l + 2 * column, 2));
  const d3 = f64x2.splat(1 / get(l + 3 * column, 3));
  const l10 = f64x2.splat(-get(l, 1));
  const l20 = f64x2.splat(-get(l, 2));
  const l30 = f64x2.splat(-get(l, 3));
  const l21 = f64x2.splat(-get(l + column, 2));
  const l31 = f64x2.splat(-get(l + column, 3));
  const l32 = f64x2.splat(-get(l + 2 * column, 3));
  for (let p = l + 32, last = at(l, m - 1); p <= last; p += 16) {
    const x0 = f64x2.mul(d0, v128.load(p));
    const x1 = f64x2.mul(d1, addProduct(v128.load(p + column), l10, x0));
    const x2 = f64x2.mul(d2, addProduct(addProduct(v128.load(p + 2 * column), l20, x0), l21, x1));
    const x3 = f64x2.mul(d3, addProduct(addProduct(addProduct(v128.load(p + 3 * column), l30, x0), l31, x1), l32, x2));
    if (p < last) {
      v128.store(p, x0);
      v128.store(p + column, x1);
      v128.store(p + 2 * column, x2);
      v128.store(p + 3 * column, x3);
    } else {
      v128.store64_lane(p, x0, 0);
      v128.store64_lane(p + column, x1, 0);
      v128.store64_lane(p + 2 * column, x2, 0);
      v128.store64_lane(p + 3 * column, x3, 0);
    }
  }
}

/** Factors an m × k panel, k ≤ 4, column by column. */
function factorColumns(m: i32, k: i32, a: usize, lda: i32): i32 {
  for (let j = 0; j < k; j++) {
    const column = at(a, j * lda);
    for (let p = 0; p < j; p++) {
      const earlier = at(a, p * lda);
      const factor = get(earlier, j);
      for (let i = j; i < m; i++) set(column, i, get(column, i) - factor * get(earlier, i));
    }
    const pivot = get(column, j);
    if (!(pivot > 0)) return j;
    const root = sqrt(pivot);
    set(column, j, root);
    scale(m - j - 1, 1 / root, at(column, j + 1));
  }
  return -1;
}

/** Overwrites the first k columns of an m × m matrix by those of L. Returns −1, or the first pivot that is not positive. */
export function choleskyPanel(m: i32, k: i32, a: usize, lda: i32): i32 {
  if (k > 48) {
    const half = (k >> 1) & ~3;
    const failed = choleskyPanel(m, half, a, lda);
    if (failed >= 0) return failed;
    const rest = at(a, half + half * lda);
    multiply(lowerOnly | transposeB, m - half, k - half, half, -1, at(a, half), lda, at(a, half), lda, 1, rest, lda);
    const later = choleskyPanel(m - half, k - half, rest, lda);
    return later < 0 ? -1 : half + later;
  }
  for (let j = 0; j < k; j += 4) {
    const width = min(4, k - j);
    const corner = at(a, j + j * lda);
    if (j > 0) multiply(lowerOnly | transposeB, m - j, width, j, -1, at(a, j), lda, at(a, j), lda, 1, corner, lda);
    const failed = factorColumns(width === 4 ? 4 : m - j, width, corner, lda);
    if (failed >= 0) return j + failed;
    if (width === 4) divideRows(m - j, corner, lda);
  }
  return -1;
}

/**
 * Factors the first k columns of the lower triangle, and leaves the Schur complement in the trailing lower triangle.
 * Returns −1, or the index of the first pivot that is not positive.
 */
export function partialCholesky(n: i32, k: i32, a: usize, lda: i32): i32 {
  const failed = choleskyPanel(n, k, a, lda);
  if (failed < 0) syrk(0, n - k, k, -1, at(a, k), lda, 1, at(a, k + k * lda), lda);
  return failed;
}
