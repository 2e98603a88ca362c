// How well each cell resolves a field, in each of its two directions.

import { addUp } from '../../core/arrays';
import { scaledLegendre } from '../../numerics/triangle-basis';
import type { Metrics } from './space';

/** For each strip: the size of the field's two highest Legendre modes along it, as a root mean square across it. */
export function tailsOf({ rule }: Metrics, values: Float64Array): Float64Array {
  const { n, points, weights } = rule;
  const legendre = Array.from(points, (t) => scaledLegendre(n - 1, 2 * t - 1));
  const filters = [n - 1, n - 2].map((degree) => {
    const norm = weights.reduce((sum, weight, k) => sum + weight * legendre[k][degree] ** 2, 0);
    // The lower mode is mostly resolved, and only guards against a field that has one parity.
    return weights.map((weight, k) => ((degree < n - 1 ? 0.3 : 1) * weight * legendre[k][degree]) / norm);
  });
  const tails = new Float64Array((2 * values.length) / (n * n));
  for (let strip = 0; strip < tails.length; strip++) {
    const [step, across] = strip % 2 === 0 ? [1, n] : [n, 1];
    for (let line = 0; line < n; line++) {
      for (const filter of filters) {
        let mode = 0;
        for (let k = 0; k < n; k++) mode += filter[k] * values[(strip >> 1) * n * n + line * across + k * step];
        tails[strip] += weights[line] * mode * mode;
      }
    }
  }
  return tails.map(Math.sqrt);
}

/** A cell's middle, its area, and its lengths along ξ and η. The degree is even. */
export function measureCell(
  { rule: { n }, x, y, area }: Metrics,
  cell: number,
): { x: number; y: number; area: number; lengths: number[] } {
  const middle = cell * n * n + ((n * n) >> 1);
  const half = n >> 1;
  return {
    x: x[middle],
    y: y[middle],
    area: addUp(area.subarray(cell * n * n, (cell + 1) * n * n)),
    lengths: [half, half * n].map((step) =>
      Math.hypot(x[middle + step] - x[middle - step], y[middle + step] - y[middle - step]),
    ),
  };
}
