// Gauss rules on an interval. The points are the zeros of an orthogonal polynomial, found on its three-term recurrence.
import { InputError } from '../../core/errors';
import { checkLimit } from '../../core/limits';

/** Σ weights[i]·f(point i) approximates an integral. In the plane or in space, each point's coordinates come in turn. */
export interface QuadratureRule {
  points: Float64Array;
  weights: Float64Array;
}

/** The work grows with the square of the count. */
const mostPoints = 10_000;
const largestExponent = 100;

/** The orthonormal Jacobi polynomials obey x·pₖ = couplings[k]·pₖ₋₁ + centers[k]·pₖ + couplings[k+1]·pₖ₊₁. */
function jacobiRecurrence(count: number, alpha: number, beta: number): Record<'centers' | 'couplings', Float64Array> {
  const centers = new Float64Array(count);
  const couplings = new Float64Array(count + 1);
  for (let k = 1; k <= count; k++) {
    const s = 2 * k + alpha + beta;
    // At k = 1 a factor of the numerator cancels one of the denominator, and both may be zero.
    centers[k - 1] = ((beta - alpha) / s) * (k === 1 ? 1 : (alpha + beta) / (s - 2));
    const ratio = k === 1 ? 1 : (k + alpha + beta) / (s - 1);
    couplings[k] = (2 / s) * Math.sqrt((k * (k + alpha) * (k + beta) * ratio) / (s + 1));
  }
  return { centers, couplings };
}

/** The Gauss rule for the weight (1 − x)^α (1 + x)^β on [−1, 1], with weights scaled to sum to 1. */
export function unitJacobiRule(count: number, alpha: number, beta: number): QuadratureRule {
  const { centers, couplings } = jacobiRecurrence(count, alpha, beta);
  const points = new Float64Array(count);
  const weights = new Float64Array(count);
  const computed = alpha === beta ? Math.ceil(count / 2) : count;
  for (let i = 0; i < computed; i++) {
    // Newton's method from the asymptotic zero. Sturm's count of the zeros below x keeps it in a bracket of zero i.
    let [low, high] = [-1, 1];
    let x = -Math.cos((Math.PI * (i + beta / 2 + 0.75)) / (count + (alpha + beta + 1) / 2));
    for (let isLast = false; ; ) {
      let [p, pBefore, slope, slopeBefore, squares, zerosBelow] = [1, 0, 0, 0, 0, 0];
      for (let k = 0; k < count; k++) {
        const next = ((x - centers[k]) * p - couplings[k] * pBefore) / couplings[k + 1];
        const nextSlope = ((x - centers[k]) * slope + p - couplings[k] * slopeBefore) / couplings[k + 1];
        if (next < 0 === p < 0) zerosBelow++;
        squares += p * p;
        pBefore = p;
        p = next;
        slopeBefore = slope;
        slope = nextSlope;
      }
      weights[i] = 1 / squares;
      if (isLast) break;
      if (zerosBelow > i) high = x;
      else low = x;
      const target = x - p / slope;
      // Beside zero i the slope has a known sign, and beside its neighbors the other one.
      const isNear = (zerosBelow === i || zerosBelow === i + 1) && slope > 0 === ((count - i) % 2 === 1);
      isLast = (isNear && Math.abs(target - x) < 1e-14) || high - low < 4e-16;
      x = isNear && (isLast || (target > low && target < high)) ? target : (low + high) / 2;
    }
    points[i] = x;
  }
  for (let i = computed; i < count; i++) [points[i], weights[i]] = [-points[count - 1 - i], weights[count - 1 - i]];
  if (alpha === beta && count % 2 === 1) points[computed - 1] = 0;
  return { points, weights };
}

/** Euler's beta function, by Stirling's series once both arguments have been raised past 15. */
function eulerBeta(a: number, b: number): number {
  if (a < 15) return (eulerBeta(a + 1, b) * (a + b)) / a;
  if (b < 15) return eulerBeta(b, a);
  const series = (z: number): number =>
    [1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12].reduce((sum, term) => sum / (z * z) + term) / z;
  const c = a + b;
  const correction = Math.exp(series(a) + series(b) - series(c));
  return Math.sqrt((2 * Math.PI) / c) * (a / c) ** (a - 0.5) * (b / c) ** (b - 0.5) * correction;
}

export function checkRule(count: number, least: number, interval: [number, number]): void {
  if (!Number.isInteger(count) || count < least) {
    throw new InputError(`count must be a whole number of at least ${least}, but is ${count}.`);
  }
  checkLimit(count, mostPoints, 'quadrature points', 'Split the interval.');
  if (interval?.length !== 2 || !interval.every(Number.isFinite) || !(interval[0] < interval[1])) {
    throw new InputError(`interval must be two finite numbers in ascending order, but is [${interval}].`);
  }
}

/** Moves a rule from [−1, 1] to [a, b] and multiplies its weights by `total`. */
function place({ points, weights }: QuadratureRule, [a, b]: [number, number], total: number): QuadratureRule {
  return { points: points.map((x) => (a + b) / 2 + (x * (b - a)) / 2), weights: weights.map((w) => w * total) };
}

/** The Gauss-Legendre rule, exact to degree 2·count − 1. Points ascend. The default interval is [−1, 1]. */
export function gaussLegendre(count: number, interval: [number, number] = [-1, 1]): QuadratureRule {
  checkRule(count, 1, interval);
  return place(unitJacobiRule(count, 0, 0), interval, interval[1] - interval[0]);
}

/** The Gauss-Lobatto rule, which includes both ends and is exact to degree 2·count − 3. Points ascend. */
export function gaussLobatto(count: number, interval: [number, number] = [-1, 1]): QuadratureRule {
  checkRule(count, 2, interval);
  // The inner points are those of the Gauss rule for the weight 1 − x², whose mean is 2/3.
  const inner = unitJacobiRule(count - 2, 1, 1);
  const end = 1 / (count * (count - 1));
  const weights = Float64Array.of(end, ...inner.points.map((x, i) => (2 * inner.weights[i]) / (3 - 3 * x * x)), end);
  const rule = place({ points: Float64Array.of(-1, ...inner.points, 1), weights }, interval, interval[1] - interval[0]);
  [rule.points[0], rule.points[count - 1]] = interval;
  return rule;
}

/**
 * The Gauss-Jacobi rule for ∫ (b − x)^alpha (x − a)^beta f(x) dx over the interval [a, b], by default [−1, 1].
 * It is exact for f of degree 2·count − 1. Points ascend. Both exponents lie above −1 and are at most 100.
 */
export function gaussJacobi(
  count: number,
  alpha: number,
  beta: number,
  interval: [number, number] = [-1, 1],
): QuadratureRule {
  checkRule(count, 1, interval);
  for (const [name, exponent] of Object.entries({ alpha, beta })) {
    if (!(Number.isFinite(exponent) && exponent > -1 && exponent <= largestExponent)) {
      throw new InputError(`${name} must lie above −1 and be at most ${largestExponent}, but is ${exponent}.`);
    }
  }
  const total = eulerBeta(alpha + 1, beta + 1) * (interval[1] - interval[0]) ** (alpha + beta + 1);
  return place(unitJacobiRule(count, alpha, beta), interval, total);
}
