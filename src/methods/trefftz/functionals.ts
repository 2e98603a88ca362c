// Derivatives of u = Re(z̄f + g) as weights of its parts. Along a unit vector d, ∂ = d·∂/∂z + d̄·∂/∂z̄.
import type { Point } from '../../core/schema';
import { partsLength } from './basis';
import { type Complex, conjugate, product } from './complex';

/** Seven complex weights. */
export type Functional = number[];

function single(part: number, weight: Complex): Functional {
  const weights = new Array<number>(partsLength).fill(0);
  [weights[2 * part], weights[2 * part + 1]] = weight;
  return weights;
}

/** The derivative along each of up to three unit vectors in turn. */
export function derivative(...directions: Point[]): Functional {
  let [whole, mixed]: Complex[] = [
    [1, 0],
    [0, 0],
  ];
  for (const direction of directions) {
    const [carried, fresh] = [product(mixed, direction), product(whole, conjugate(direction))];
    mixed = [carried[0] + fresh[0], carried[1] + fresh[1]];
    whole = product(whole, direction);
  }
  const order = directions.length;
  const weights = single(order, whole);
  if (order > 0) [weights[6 + 2 * order], weights[7 + 2 * order]] = mixed;
  return weights;
}

/** a + factor · b. */
export const combined = (a: Functional, b: Functional, factor = 1): Functional =>
  a.map((weight, k) => weight + factor * b[k]);
export const scaled = (a: Functional, factor: number): Functional => a.map((weight) => factor * weight);

export const laplacian = (): Functional => single(5, [4, 0]);
/** The harmonic conjugate of Δu, whose derivative along the boundary is ∂Δu/∂n. */
export const conjugateLaplacian = (): Functional => single(5, [0, -4]);
export const laplacianDerivative = ([x, y]: Point): Functional => single(6, [4 * x, 4 * y]);

/** The tangent that has the domain on its left. */
export const tangentOf = ([x, y]: Point): Point => [-y, x];
export const twist = (normal: Point): Functional => derivative(normal, tangentOf(normal));

/** uₙₙ + ν·uₜₜ. */
export const bending = (normal: Point, nu: number): Functional =>
  combined(derivative(normal, normal), derivative(tangentOf(normal), tangentOf(normal)), nu);

/** ∂Δu/∂n + (1 − ν)·∂uₙₜ/∂s, on an edge whose curvature is positive if it is convex. */
export function effectiveShear(normal: Point, curvature: number, nu: number): Functional {
  const tangent = tangentOf(normal);
  const rate = combined(derivative(normal, tangent, tangent), bending(normal, -1), -curvature);
  return combined(laplacianDerivative(normal), rate, 1 - nu);
}

/** A functional's value at one point of an array of parts. `weights` may hold several, one after the other. */
export function apply(weights: ArrayLike<number>, parts: ArrayLike<number>, point = 0, which = 0): number {
  let sum = 0;
  for (let k = 0, w = partsLength * which, p = partsLength * point; k < partsLength; k += 2) {
    sum += weights[w + k] * parts[p + k] - weights[w + k + 1] * parts[p + k + 1];
  }
  return sum;
}

/** The derivatives of an order along x and y, from all x to all y. */
export const cartesian = (order: number): Functional[] =>
  Array.from({ length: order + 1 }, (_, ys) =>
    derivative(...Array.from({ length: order }, (_, k): Point => (k < ys ? [0, 1] : [1, 0]))),
  );
