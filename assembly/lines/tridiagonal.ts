// Tridiagonal systems that are solved once, so that no factors are kept.
import { get, set } from '../access';

function loadPair(a: usize, b: usize): v128 {
  return v128.load64_lane(b, v128.load64_zero(a), 1);
}

function storePair(a: usize, b: usize, pair: v128): void {
  store<f64>(a, f64x2.extract_lane(pair, 0));
  store<f64>(b, f64x2.extract_lane(pair, 1));
}

/**
 * Gaussian elimination with partial pivoting. Row i is lower[i−1], diagonal[i], upper[i]; `upper` has room for n
 * entries. All four arrays are overwritten, x with the solution. Returns false if an entry is not finite or a pivot is
 * suspiciously small, which the band solver can then look into.
 */
export function solveTridiagonal(n: i32, lower: usize, diagonal: usize, upper: usize, x: usize): bool {
  set(upper, n - 1, 0);
  // The row that waits for elimination is (pivot, beside | rest). Finished rows are scaled to a unit diagonal, and
  // keep their two other entries in `diagonal` and `lower`.
  let pivot = get(diagonal, 0);
  let beside = get(upper, 0);
  let rest = get(x, 0);
  let noise = 0.0;
  for (let i = 0; i < n - 1; i++) {
    const a = get(lower, i);
    const b = get(diagonal, i + 1);
    const c = get(upper, i + 1);
    const f = get(x, i + 1);
    if (abs(pivot) >= abs(a)) {
      if (!(abs(pivot) > noise && abs(pivot) < Infinity)) return false;
      const ratio = beside / pivot;
      const value = rest / pivot;
      set(diagonal, i, ratio);
      set(lower, i, 0);
      set(x, i, value);
      pivot = b - a * ratio;
      beside = c;
      rest = f - a * value;
      noise = 1e-10 * abs(b);
    } else {
      if (!(abs(a) < Infinity)) return false;
      const multiplier = pivot / a;
      const reciprocal = 1 / a;
      set(diagonal, i, b * reciprocal);
      set(lower, i, c * reciprocal);
      set(x, i, f * reciprocal);
      noise = 1e-10 * abs(beside);
      pivot = beside - multiplier * b;
      beside = -multiplier * c;
      rest -= multiplier * f;
    }
  }
  if (!(abs(pivot) > noise && abs(pivot) < Infinity)) return false;
  let next = rest / pivot;
  let afterNext = 0.0;
  set(x, n - 1, next);
  for (let i = n - 2; i >= 0; i--) {
    const value = get(x, i) - get(lower, i) * afterNext - get(diagonal, i) * next;
    set(x, i, value);
    afterNext = next;
    next = value;
  }
  // A NaN or an infinity anywhere has spread to the first entry.
  return next - next === 0;
}

/**
 * Eliminates one node of a pair of lines, and returns upper/pivot. A row of `scratch` holds that ratio and the reduced
 * right side for each pair. In place of ratios, its first row gathers the bits of all numbers that must stay below 2.
 */
function eliminate(
  pair: usize,
  ratioBefore: v128,
  node: usize,
  across: usize,
  lower: usize,
  diagonal: usize,
  upper: usize,
  rhs: usize,
  row: usize,
  scratch: usize,
): v128 {
  const p = node + across * (pair << 1);
  const q = p + across;
  const slot = pair << 5;
  const a = loadPair(lower + p, lower + q);
  const b = loadPair(diagonal + p, diagonal + q);
  const reciprocal = f64x2.div(f64x2.splat(1), f64x2.sub(b, f64x2.mul(a, ratioBefore)));
  const ratio = f64x2.mul(loadPair(upper + p, upper + q), reciprocal);
  const rest = f64x2.sub(loadPair(rhs + p, rhs + q), f64x2.mul(a, v128.load(row + slot, 16)));
  v128.store(row + slot, ratio, 128);
  v128.store(row + slot, f64x2.mul(rest, reciprocal), 144);
  const growth = f64x2.mul(ratio, f64x2.splat(0.25));
  const cancellation = f64x2.mul(f64x2.mul(b, f64x2.splat(1e-10)), reciprocal);
  v128.store(scratch + slot, v128.or(v128.load(scratch + slot), v128.or(growth, cancellation)));
  return ratio;
}

/**
 * The Thomas algorithm on `count` lines, at least 8, eight at a time. Node i of line l is entry l·lineStep + i·nodeStep
 * of each array. `scratch` holds 16·(n + 1) numbers. Returns false if a line needs pivoting or an entry is not finite.
 */
export function solveTridiagonalLines(
  n: i32,
  nodeStep: i32,
  count: i32,
  lineStep: i32,
  lower: usize,
  diagonal: usize,
  upper: usize,
  rhs: usize,
  x: usize,
  scratch: usize,
): bool {
  const along = (<usize>nodeStep) << 3;
  const across = (<usize>lineStep) << 3;
  memory.fill(scratch, 0, 128);
  for (let line = 0; line < count; line += 8) {
    let node = <usize>min(line, count - 8) * across;
    let row = scratch;
    let r0 = f64x2.splat(0);
    let r1 = r0;
    let r2 = r0;
    let r3 = r0;
    for (let i = 0; i < n; i++, node += along, row += 128) {
      r0 = inline.always(eliminate(0, r0, node, across, lower, diagonal, upper, rhs, row, scratch));
      r1 = inline.always(eliminate(1, r1, node, across, lower, diagonal, upper, rhs, row, scratch));
      r2 = inline.always(eliminate(2, r2, node, across, lower, diagonal, upper, rhs, row, scratch));
      r3 = inline.always(eliminate(3, r3, node, across, lower, diagonal, upper, rhs, row, scratch));
    }
    let x0 = f64x2.splat(0);
    let x1 = x0;
    let x2 = x0;
    let x3 = x0;
    for (; row > scratch; row -= 128) {
      x0 = f64x2.sub(v128.load(row, 16), f64x2.mul(v128.load(row), x0));
      x1 = f64x2.sub(v128.load(row, 48), f64x2.mul(v128.load(row, 32), x1));
      x2 = f64x2.sub(v128.load(row, 80), f64x2.mul(v128.load(row, 64), x2));
      x3 = f64x2.sub(v128.load(row, 112), f64x2.mul(v128.load(row, 96), x3));
      node -= along;
      const p = x + node;
      storePair(p, p + across, x0);
      storePair(p + 2 * across, p + 3 * across, x1);
      storePair(p + 4 * across, p + 5 * across, x2);
      storePair(p + 6 * across, p + 7 * across, x3);
    }
    const sum = f64x2.add(f64x2.add(x0, x1), f64x2.add(x2, x3));
    // A NaN or an infinity has spread to the first node. Bit 62 of a number is clear exactly when its size is below 2.
    let seen = f64x2.sub(sum, sum);
    for (let pair = 0; pair < 4; pair++) seen = v128.or(seen, v128.load(scratch + 32 * pair));
    if (i64x2.bitmask(i64x2.shl(seen, 1))) return false;
  }
  return true;
}
