// A function of one variable that may also be given by measured points.
import * as v from 'valibot';
import { InputError } from '../core/errors';
import { type Fn1, toSampler } from '../core/functions';
import { fn1, type Point, point } from '../core/schema';
import { formatNumber } from '../core/text';
import { differenceWeights, intervalOf } from '../numerics/differences';
import { interpolateSpline } from '../numerics/splines/interpolation';

/**
 * A number, an expression, a function, or points [[x, y], ...] that a cubic spline joins. The points run in either
 * direction. A repeated point is a corner, and two points with the same x are a jump.
 */
export type Profile = Fn1 | Point[];

export const profileSchema: v.GenericSchema<Profile> = /* @__PURE__ */ v.lazy(
  (input): v.GenericSchema<Profile> =>
    Array.isArray(input) ? v.pipe(v.array(point), v.minLength(2, 'at least two points')) : fn1,
);

export interface ProfileFunction {
  /** At a jump, the value from the right. */
  value(x: number): number;
  /** Of order 1, the default, to 3. */
  derivative(x: number, order?: number): number;
  /** The corners and jumps that points declare. */
  breaks: number[];
}

/** Seven-point differences that stay within the interval, on the step at which two successive ones agree best. */
function differentiate(f: (x: number) => number, [a, b]: Point, x: number, order: number): number {
  let [best, least, previous] = [0, Infinity, NaN];
  for (let step = (b - a) / 64, level = 0; level < 9; step /= 4, level++) {
    const center = Math.max(a + 3 * step, Math.min(b - 3 * step, x));
    const nodes = [-3, -2, -1, 0, 1, 2, 3].map((k) => Math.max(a, Math.min(b, center + k * step)));
    const values = nodes.map((node) => f(node));
    const weights = differenceWeights(nodes, x, order);
    const estimate = weights.reduce((sum, weight, k) => sum + weight * (values[k] - values[3]), 0);
    const noise = weights.reduce((sum, weight, k) => sum + Math.abs(weight * values[k]), 0) * Number.EPSILON;
    const change = Math.abs(estimate - previous);
    if (change + noise < least) [best, least] = [change < 10 * noise ? previous : estimate, change + noise];
    if (change <= 10 * noise || noise > least) break;
    previous = estimate;
  }
  return best;
}

/** A spline would bulge along a level step that is far longer than the next, as on the floor before a measured bump. */
function splitAtLevelSteps(run: Point[]): Point[][] {
  const stepAt = (i: number): number => (run[i] && run[i + 1] ? run[i + 1][0] - run[i][0] : Infinity);
  const isLevel = (i: number): boolean =>
    run[i][1] === run[i + 1][1] && stepAt(i) > 6 * Math.min(stepAt(i - 1), stepAt(i + 1));
  const pieces = [[run[0], run[1]]];
  for (let i = 1; i < run.length - 1; i++) {
    if (isLevel(i - 1) || isLevel(i)) pieces.push([run[i]]);
    pieces[pieces.length - 1].push(run[i + 1]);
  }
  return pieces;
}

function throughPoints(given: Point[], field: string, interval?: Point): ProfileFunction {
  const points = given[0][0] > given[given.length - 1][0] ? given.toReversed() : given;
  const runs: Point[][] = [[points[0]]];
  points.slice(1).forEach((next, i) => {
    if (next[0] < points[i][0]) {
      throw new InputError(`${field} turns back at ${formatNumber(points[i][0])}; its points must be in order.`);
    }
    if (next[0] === points[i][0]) runs.push([next]);
    else runs[runs.length - 1].push(next);
  });
  const pieces = runs.filter((run) => run.length > 1).flatMap(splitAtLevelSteps);
  const [from, to] = [points[0][0], points[points.length - 1][0]];
  const [a, b] = interval ?? [from, to];
  if (pieces.length === 0 || a < from - 1e-6 * (b - a) || b > to + 1e-6 * (b - a)) {
    const [has, needs] = [[from, to], interval ?? []].map((ends) => ends.map((end) => formatNumber(end)).join(' to '));
    throw new InputError(
      `${field} has points from ${has}, but is needed ${needs ? `from ${needs}` : 'on an interval'}.`,
    );
  }
  // Each interval's cubic, as its derivatives at the middle.
  const [starts, middles, series]: [number[], number[], number[][]] = [[], [], []];
  for (const run of pieces) {
    const spline = interpolateSpline({ x: run.map(([x]) => x), values: run.map(([, y]) => y) });
    const centers = run.slice(1).map(([x], i) => (x + run[i][0]) / 2);
    const orders = [0, 1, 2, 3].map((order) => (order <= spline.degree ? spline.evaluate(centers, order) : undefined));
    centers.forEach((center, i) => {
      starts.push(run[i][0]);
      middles.push(center);
      series.push(orders.map((values) => values?.[i] ?? 0));
    });
  }
  starts.push(to);
  const derivative = (x: number, order = 1): number => {
    const i = intervalOf(starts, x);
    let sum = 0;
    for (let k = 3; k >= order; k--) sum = series[i][k] + (sum * (x - middles[i])) / (k - order + 1);
    return sum;
  };
  return { value: (x) => derivative(x, 0), derivative, breaks: pieces.slice(1).map((run) => run[0][0]) };
}

/**
 * `variable` is the name that an expression uses. Points must cover `interval`, and differences of a function stay
 * within it. Without one, a function must be defined everywhere and vary on a scale near 1.
 */
export function toProfile(datum: Profile, variable: string, field: string, interval?: Point): ProfileFunction {
  if (Array.isArray(datum)) return throughPoints(datum, field, interval);
  const value = toSampler(datum, [variable], field);
  return {
    value,
    derivative: (x, order = 1) =>
      typeof datum === 'number' ? 0 : differentiate(value, interval ?? [x - 1, x + 1], x, order),
    breaks: [],
  };
}
