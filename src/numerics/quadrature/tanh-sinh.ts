// The tanh-sinh rule: the trapezoidal rule in t, after x = tanh(π/2·sinh t). It converges almost as fast for an
// integrand that is singular at an end as for a smooth one.
import { checkRule, type QuadratureRule } from './gauss';

export interface TanhSinhRule extends QuadratureRule {
  /**
   * Each point minus the nearer end: positive beside the start and negative beside the end. The outer points are closer
   * to an end than its rounding error, so compute a factor that is singular there from these.
   */
  offsets: Float64Array;
}

/** Here the points come within 1e-61 of the interval's length from its ends. */
const farthestReach = 4.5;

/** The tanh-sinh rule with `count` points, which ascend and never lie on an end. The default interval is [−1, 1]. */
export function tanhSinh(count: number, interval: [number, number] = [-1, 1]): TanhSinhRule {
  checkRule(count, 3, interval);
  const [a, b] = interval;
  // This reach balances the error of the step against that of the tails, for a singularity like 1/√x.
  const reach = Math.min(farthestReach, Math.log(2 * count) - 0.4);
  const step = (2 * reach) / (count - 1);
  const [points, weights, offsets] = [0, 1, 2].map(() => new Float64Array(count));
  for (let i = 0; i < count; i++) {
    const t = step * (i - (count - 1) / 2);
    const fraction = 1 / (1 + Math.exp(Math.PI * Math.sinh(Math.abs(t))));
    const [end, inward] = t <= 0 ? [a, 1] : [b, -1];
    offsets[i] = inward * fraction * (b - a);
    points[i] = end + inward * Math.max(fraction * (b - a), Number.EPSILON * Math.abs(end));
    weights[i] = (b - a) * step * Math.PI * Math.cosh(t) * fraction * (1 - fraction);
  }
  return { points, weights, offsets };
}
