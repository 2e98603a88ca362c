// Operations on contiguous vectors.
import { at, getInt, setInt } from '../access';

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

/** max |xᵢ|, or 0 if n = 0. */
export function largestMagnitude(n: i32, x: usize): f64 {
  let most = f64x2.splat(0);
  for (const end = at(x, n & ~1); x < end; x += 16) most = f64x2.pmax(most, f64x2.abs(v128.load(x)));
  if (n & 1) most = f64x2.pmax(most, f64x2.abs(v128.load64_zero(x)));
  return max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
}

/** The Euclidean norm, safe from overflow and underflow. */
export function euclideanNorm(n: i32, x: usize): f64 {
  let sum = dot(n, x, x);
  if (!(sum < 1e-280 || sum > 1e280)) return sqrt(sum);
  const unit = largestMagnitude(n, x);
  if (unit === 0) return 0;
  sum = 0;
  for (const end = at(x, n); x < end; x += 8) sum += (load<f64>(x) / unit) * (load<f64>(x) / unit);
  return unit * sqrt(sum);
}

/** x /= d, which unlike a product with 1/d is exact where it can be, and safe for a tiny d. */
export function divide(n: i32, d: f64, x: usize): void {
  const divisor = f64x2.splat(d);
  for (const end = at(x, n & ~1); x < end; x += 16) v128.store(x, f64x2.div(v128.load(x), divisor));
  if (n & 1) store<f64>(x, load<f64>(x) / d);
}

/** Exchanges n entries of x and y, which are `xStride` and `yStride` apart. */
export function swap(n: i32, x: usize, xStride: i32, y: usize, yStride: i32): void {
  for (; n > 0; n--, x = at(x, xStride), y = at(y, yStride)) {
    const kept = load<f64>(x);
    store<f64>(x, load<f64>(y));
    store<f64>(y, kept);
  }
}

export function swapInts(array: usize, i: i32, j: i32): void {
  const kept = getInt(array, i);
  setInt(array, i, getInt(array, j));
  setInt(array, j, kept);
}

/** The first index of the largest |xᵢ|; 0 if there is none. */
export function indexOfLargest(n: i32, x: usize): i32 {
  const most = largestMagnitude(n, x);
  for (let i = 0; i < n; i++) if (abs(load<f64>(at(x, i))) === most) return i;
  return 0;
}

/** (x, y) ← (cx − sy, sx + cy). */
export function rotate(n: i32, c: f64, s: f64, x: usize, y: usize): void {
  const cosine = f64x2.splat(c);
  const sine = f64x2.splat(s);
  for (const end = at(x, n & ~1); x < end; x += 16, y += 16) {
    const a = v128.load(x);
    const b = v128.load(y);
    v128.store(x, f64x2.sub(f64x2.mul(cosine, a), f64x2.mul(sine, b)));
    v128.store(y, f64x2.add(f64x2.mul(sine, a), f64x2.mul(cosine, b)));
  }
  if (n & 1) {
    const a = load<f64>(x);
    store<f64>(x, c * a - s * load<f64>(y));
    store<f64>(y, s * a + c * load<f64>(y));
  }
}

/** Fills x with numbers in [−1, 1) that look random. Equal seeds give equal numbers. */
export function fillRandom(n: i32, seed: i32, x: usize): void {
  let state = <u64>(seed + 1) * 2654435761 * 2654435761;
  for (const end = at(x, n); x < end; x += 8) {
    state = (state ^ (state >> 29)) * 2685821657 * 2246822519 + 1;
    store<f64>(x, <f64>(<i32>(state >> 32)) / 2147483648.0);
  }
}

/** xᵢ *= dᵢ. */
export function scaleEach(n: i32, d: usize, x: usize): void {
  for (const end = at(x, n); x < end; x += 8, d += 8) store<f64>(x, load<f64>(x) * load<f64>(d));
}
