// A smooth nose through tabulated ordinates. Smooth detachment depends on the curvature, in which a spline shows every
// rounded digit. So the height is fitted by a series in the root of the distance from the tip, in which a round nose is
// smooth, and the high terms are damped as strongly as best predicts points that are left out.

import { range } from '../../core/arrays';
import type { Point } from '../../core/schema';
import type { Curve } from '../../geometry/plane/curve';
import { cross, dot, minus, norm, unit } from '../../geometry/plane/vector';
import { leastSquares } from '../../linalg/dense/decompositions';
import { denseMatrix } from '../../linalg/dense/matrix';
import { differentiateChebyshev, evaluateChebyshev } from '../../numerics/chebyshev';

const [terms, folds, mostPoints] = [20, 5, 200];
const orders = range(terms);
const dampings = Array.from({ length: 15 }, (_, k) => 10 ** (-10 + k / 2));

interface Row {
  basis: number[];
  value: number;
}

/** Term k is held toward zero with the weight damping · k⁴. */
function fit(rows: Row[], damping: number): number[] {
  const penalties = orders.map((k) => orders.map((j) => (j === k ? damping * k ** 4 : 0)));
  const matrix = denseMatrix([...rows.map(({ basis }) => basis), ...penalties]);
  return [...leastSquares(matrix, [...rows.map(({ value }) => value), ...orders.map(() => 0)])];
}

/** Misses count by their roots, so that one gap in the table does not decide. */
function bestDamping(rows: Row[]): number {
  const misses = dampings.map((damping) => {
    let sum = 0;
    for (let fold = 0; fold < folds; fold++) {
      const series = fit(
        rows.filter((_, i) => i % folds !== fold || i === rows.length - 1),
        damping,
      );
      for (let i = fold; i < rows.length - 1; i += folds)
        sum += Math.sqrt(Math.abs(rows[i].basis.reduce((rest, term, k) => rest - term * series[k], rows[i].value)));
    }
    return sum;
  });
  return dampings[misses.indexOf(Math.min(...misses))];
}

/**
 * `points` run from the tip at the origin with growing x, in units of the half-width. `length` is that of the whole
 * body. The curve ends at the last point's x. Undefined if the points have detail that is no scatter.
 */
export function fairNose(
  points: Point[],
  length: number,
  isRound: boolean,
): { curve: Curve; deviation: number } | undefined {
  const reach = points[points.length - 1][0];
  const sweep = Math.asin(Math.sqrt(Math.min(1, reach / length)));
  const xAt = (t: number): number => (isRound ? length * Math.sin(sweep * t) ** 2 : reach * t);
  const rateAt = (t: number): number => (isRound ? length * sweep * Math.sin(2 * sweep * t) : reach);
  const curveOf = (series: number[]): Curve => {
    const slopes = differentiateChebyshev(series);
    return {
      at: (t) => [xAt(t), t * evaluateChebyshev(series, t)],
      derivative: (t) => [rateAt(t), evaluateChebyshev(series, t) + t * evaluateChebyshev(slopes, t)],
    };
  };
  const stride = Math.ceil(points.length / mostPoints);
  const used = points.filter((_, i) => i > 0 && (points.length - 1 - i) % stride === 0);
  let feet = used.map(([x]) => (isRound ? Math.asin(Math.sqrt(Math.min(1, x / length))) / sweep : x / reach));
  const rowsOf = (curve?: Curve): Row[] =>
    used.map(([x, y], i) => {
      // The distance along the normal, so that a rounded x beside the tip counts no more than a rounded y.
      const t = feet[i];
      const [along, up] = curve ? unit(curve.derivative(t)) : [1, 0];
      const angle = Math.acos(2 * t - 1);
      return { basis: orders.map((k) => along * t * Math.cos(k * angle)), value: along * y - up * (x - xAt(t)) };
    });
  let [curve, damping] = [curveOf(fit(rowsOf(), 1e-4)), 1e-4];
  for (let round = 0; round < 4; round++) {
    feet = feet.map((t, i) => {
      const tangent = curve.derivative(t);
      return Math.max(1e-6, Math.min(1, t + dot(minus(used[i], curve.at(t)), tangent) / norm(tangent) ** 2));
    });
    const rows = rowsOf(curve);
    if (round === 2) damping = bestDamping(rows);
    curve = curveOf(fit(rows, damping));
  }
  const gaps = feet.map((t, i) => cross(unit(curve.derivative(t)), minus(used[i], curve.at(t))));
  const deviation = Math.max(...gaps.map(Math.abs));
  const crossings = gaps.filter((gap, i) => gap * gaps[i - 1] < 0).length;
  return deviation < 1e-4 || (deviation < 0.02 && crossings > gaps.length / 5) ? { curve, deviation } : undefined;
}
