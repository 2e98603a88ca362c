// Work on the sine modes (k, l) of a grid of nx × ny intervals, which has nx − 1 by ny − 1 of them.
//
// Each axis has a table whose columns are as long as it has intervals, and end in a zero. Column 0 holds λ, the
// eigenvalues of −δ². What belongs to the two walls along an axis takes two columns: the part that meets the other
// axis's first, third, … mode, which is the walls' sum, and the part that meets the rest, which is their difference.
import { at, get, set } from '../access';
import { addProduct } from '../dense/gemv';

/** The value of c₀ + c₁δx² + c₂δy² + c₃δx²δy² on a mode is `offset` + `slope`·λx. */
function offsetOf(operator: usize, lambdaY: f64): v128 {
  return f64x2.splat(get(operator, 0) - get(operator, 2) * lambdaY);
}

function slopeOf(operator: usize, lambdaY: f64): v128 {
  return f64x2.splat(get(operator, 3) * lambdaY - get(operator, 1));
}

/**
 * Solves A·target = B·source + the sources beside the walls. `operators` holds the four coefficients of A, then of B.
 * Column 1 of a table is each mode's value at the first inner node, and columns 2 and 3 are the walls' sources.
 */
export function solveModes(nx: i32, ny: i32, x: usize, y: usize, operators: usize, source: usize, target: usize): void {
  const column = at(0, nx);
  const end = x + column - 8;
  for (let l = 0; l < ny - 1; l++, source += column - 8, target += column - 8) {
    const lambdaY = get(y, l);
    const leftOffset = offsetOf(operators, lambdaY);
    const leftSlope = slopeOf(operators, lambdaY);
    const rightOffset = offsetOf(operators + 32, lambdaY);
    const rightSlope = slopeOf(operators + 32, lambdaY);
    const sineY = f64x2.splat(get(y, ny + l));
    const sides = f64x2(get(y, 2 * ny + l), get(y, 3 * ny + l));
    const ends = column * (2 + (l & 1));
    for (let p = x, from = source, to = target; p < end; p += 16, from += 16, to += 16) {
      const lambdaX = v128.load(p);
      const walls = addProduct(f64x2.mul(sides, v128.load(p + column)), sineY, v128.load(p + ends));
      const right = addProduct(walls, addProduct(rightOffset, rightSlope, lambdaX), v128.load(from));
      const value = f64x2.div(right, addProduct(leftOffset, leftSlope, lambdaX));
      if (p + 8 < end) v128.store(to, value);
      else v128.store64_lane(to, value, 0);
    }
  }
}

/**
 * Sums columns 1 and 2 of each table over its modes, weighted by 1/(λx + λy)², into columns 3 and 4 of the other table.
 * Those must start as zero. The weights are never stored, so the tables stay in the cache.
 */
export function coupleWalls(nx: i32, ny: i32, x: usize, y: usize): void {
  const column = at(0, nx);
  const end = x + column - 8;
  const one = f64x2.splat(1);
  for (let l = 0; l < ny - 1; l++) {
    const lambdaY = f64x2.splat(get(y, l));
    const sides = f64x2(get(y, ny + l), get(y, 2 * ny + l));
    const given = column * (1 + (l & 1));
    const summed = given + 2 * column;
    let sums = f64x2.splat(0);
    for (let p = x; p < end; p += 16) {
      const lambda = f64x2.add(v128.load(p), lambdaY);
      const weight = f64x2.div(one, f64x2.mul(lambda, lambda));
      sums = addProduct(sums, weight, v128.load(p + given));
      v128.store(p + summed, addProduct(v128.load(p + summed), weight, sides));
    }
    set(y, 3 * ny + l, f64x2.extract_lane(sums, 0));
    set(y, 4 * ny + l, f64x2.extract_lane(sums, 1));
  }
}
