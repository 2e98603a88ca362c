// Operations on contiguous vectors.
import { at } from '../access';

/** Σ xᵢyᵢ. */
export function dot(n: i32, x: usize, y: usize): f64 {
  let even = f64x2.splat(0);
  let odd = f64x2.splat(0);
  for (const end = at(x, n & ~3); x < end; x += 32, y += 32) {
    even = f64x2.add(even, f64x2.mul(v128.load(x), v128.load(y)));
    odd = f64x2.add(odd, f64x2.mul(v128.load(x, 16), v128.load(y, 16)));
  }
  even = f64x2.add(even, odd);
  let sum = f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
  for (let i = n & 3; i > 0; i--, x += 8, y += 8) sum += load<f64>(x) * load<f64>(y);
  return sum;
}

/** y += αx. */
export function axpy(n: i32, alpha: f64, x: usize, y: usize): void {
  const factor = f64x2.splat(alpha);
  for (const end = at(x, n & ~1); x < end; x += 16, y += 16) {
    v128.store(y, f64x2.add(v128.load(y), f64x2.mul(factor, v128.load(x))));
  }
  if (n & 1) store<f64>(y, load<f64>(y) + alpha * load<f64>(x));
}

/** x *= α. */
export function scale(n: i32, alpha: f64, x: usize): void {
  const factor = f64x2.splat(alpha);
  for (const end = at(x, n & ~1); x < end; x += 16) v128.store(x, f64x2.mul(factor, v128.load(x)));
  if (n & 1) store<f64>(x, alpha * load<f64>(x));
}

/** The index of the first NaN or infinity, or −1. */
export function firstNonFinite(n: i32, x: usize): i32 {
  // x − x is zero exactly when x is finite, and a NaN survives the bitwise or.
  let seen = f64x2.splat(0);
  for (let p = x, end = at(x, n & ~1); p < end; p += 16) {
    const pair = v128.load(p);
    seen = v128.or(seen, f64x2.sub(pair, pair));
  }
  for (let i = v128.any_true(seen) ? 0 : n & ~1; i < n; i++) if (!F64.isFinite(load<f64>(at(x, i)))) return i;
  return -1;
}
