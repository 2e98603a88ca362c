// Products of a matrix and a vector, four columns in each pass.
import { at } from '../access';
import { axpy, dot, scale } from './vector';

/** sum + ab. */
function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

// The compiler takes an `export` on the declaration for an export to JavaScript, which cannot pass v128.
export { addProduct };

/** y ← βy, without reading y if β = 0. */
export function rescale(n: i32, beta: f64, y: usize): void {
  if (beta === 0) memory.fill(y, 0, (<usize>n) << 3);
  else if (beta !== 1) scale(n, beta, y);
}

/** y += αAx, where the entries of x are `stride` apart. */
export function addColumns(m: i32, n: i32, alpha: f64, a: usize, lda: i32, x: usize, stride: i32, y: usize): void {
  const column = (<usize>lda) << 3;
  const step = (<usize>stride) << 3;
  const end = at(y, m & ~1);
  for (; n >= 4; n -= 4, a += 4 * column, x += 4 * step) {
    const x0 = f64x2.splat(alpha * load<f64>(x));
    const x1 = f64x2.splat(alpha * load<f64>(x + step));
    const x2 = f64x2.splat(alpha * load<f64>(x + 2 * step));
    const x3 = f64x2.splat(alpha * load<f64>(x + 3 * step));
    for (let p = a, q = y; q < end + (<usize>m & 1); p += 16, q += 16) {
      const left = addProduct(f64x2.mul(x0, v128.load(p)), x1, v128.load(p + column));
      const right = addProduct(f64x2.mul(x2, v128.load(p + 2 * column)), x3, v128.load(p + 3 * column));
      const sum = f64x2.add(v128.load(q), f64x2.add(left, right));
      if (q < end) v128.store(q, sum);
      else v128.store64_lane(q, sum, 0);
    }
  }
  for (; n > 0; n--, a += column, x += step) axpy(m, alpha * load<f64>(x), a, y);
}

/** The sums of the lanes of a and of b. */
function sumLanes(a: v128, b: v128): v128 {
  return f64x2.add(f64x2.shuffle(a, b, 0, 2), f64x2.shuffle(a, b, 1, 3));
}

/** y += αAᵀx. */
export function addDots(m: i32, n: i32, alpha: f64, a: usize, lda: i32, x: usize, y: usize): void {
  const column = (<usize>lda) << 3;
  const end = at(x, m & ~1);
  for (; n >= 4; n -= 4, a += 4 * column, y += 32) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let p = a;
    for (let q = x; q < end; p += 16, q += 16) {
      const pair = v128.load(q);
      s0 = addProduct(s0, pair, v128.load(p));
      s1 = addProduct(s1, pair, v128.load(p + column));
      s2 = addProduct(s2, pair, v128.load(p + 2 * column));
      s3 = addProduct(s3, pair, v128.load(p + 3 * column));
    }
    s0 = sumLanes(s0, s1);
    s2 = sumLanes(s2, s3);
    if (m & 1) {
      const last = v128.load64_splat(end);
      s0 = addProduct(s0, last, f64x2(load<f64>(p), load<f64>(p + column)));
      s2 = addProduct(s2, last, f64x2(load<f64>(p + 2 * column), load<f64>(p + 3 * column)));
    }
    v128.store(y, addProduct(v128.load(y), f64x2.splat(alpha), s0));
    v128.store(y, addProduct(v128.load(y, 16), f64x2.splat(alpha), s2), 16);
  }
  for (; n > 0; n--, a += column, y += 8) store<f64>(y, load<f64>(y) + alpha * dot(m, a, x));
}

/** y ← αAx + βy, or with `trans` αAᵀx + βy. A is m × n in both cases. β = 0 does not read y. */
export function gemv(trans: i32, m: i32, n: i32, alpha: f64, a: usize, lda: i32, x: usize, beta: f64, y: usize): void {
  rescale(trans ? n : m, beta, y);
  if (trans) addDots(m, n, alpha, a, lda, x, y);
  else addColumns(m, n, alpha, a, lda, x, 1, y);
}
