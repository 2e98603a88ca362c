// Legendre series on cells. A cell holds p + 1 coefficients for each of its series, one series after another.
import { at, get, set } from '../access';
import { gemv } from '../dense/gemv';

/**
 * Expands `count` series in each of n cells, whose coefficients lie `stride` apart. `transform` is p × p and takes
 * values at the Gauss points to coefficients. Pₚ vanishes there, so it comes from `ends`, or is zero if that is null.
 */
export function expandCells(
  n: i32,
  count: i32,
  p: i32,
  transform: usize,
  values: usize,
  ends: usize,
  coefficients: usize,
  stride: i32,
  work: usize,
): void {
  for (let i = 0; i < n * count; i++) {
    const cell = i / count;
    const series = at(coefficients, cell * stride + (i % count) * (p + 1));
    // Without its constant part, a series that hardly changes has no rounding errors in its higher terms.
    const level = get(values, (cell * p + (p >> 1)) * count + (i % count));
    for (let j = 0; j < p; j++) set(work, j, get(values, (cell * p + j) * count + (i % count)) - level);
    gemv(0, p, p, 1, transform, p, work, 0, series);
    let sum = 0.0;
    for (let j = 0; j < p; j++) sum += get(series, j);
    set(series, p, ends ? get(ends, i) - level - sum : 0);
    set(series, 0, get(series, 0) + level);
  }
}

/** The `count` series at ascending points. A point on a node belongs to the cell after it, unless `isBefore`. */
export function sampleSeries(
  n: i32,
  count: i32,
  p: i32,
  nodes: usize,
  coefficients: usize,
  pointCount: i32,
  points: usize,
  isBefore: bool,
  values: usize,
  work: usize,
): void {
  for (let i = 0, cell = 0; i < pointCount; i++) {
    const x = get(points, i);
    while (cell < n - 1 && (isBefore ? x > get(nodes, cell + 1) : x >= get(nodes, cell + 1))) cell++;
    const t = (2 * (x - get(nodes, cell))) / (get(nodes, cell + 1) - get(nodes, cell)) - 1;
    let previous = 0.0;
    let current = 1.0;
    for (let k = 0; k <= p; k++) {
      set(work, k, current);
      const next = t * current + (t * current - previous) * (<f64>k / <f64>(k + 1));
      previous = current;
      current = next;
    }
    gemv(1, p + 1, count, 1, at(coefficients, cell * count * (p + 1)), p + 1, work, 0, at(values, i * count));
  }
}
