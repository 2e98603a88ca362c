// A curve with continuous curvature through given points.
import type { Point } from '../../core/schema';
import { bezier, type Curve, chain } from './curve';
import { along, distance, minus, norm, times, turn, unit } from './vector';

/** The first and second derivatives at 0 of the polynomial through `values` at `nodes`, by Newton's form. */
function derivativesAtZero(nodes: number[], values: Point[]): [Point, Point] {
  const differences = values.slice();
  for (let order = 1; order < nodes.length; order++) {
    for (let i = nodes.length - 1; i >= order; i--) {
      differences[i] = times(minus(differences[i], differences[i - 1]), 1 / (nodes[i] - nodes[i - order]));
    }
  }
  let [value, first, second]: Point[] = [
    [0, 0],
    [0, 0],
    [0, 0],
  ];
  for (let i = nodes.length - 1; i >= 0; i--) {
    second = along(times(first, 2), second, -nodes[i]);
    first = along(value, first, -nodes[i]);
    value = along(differences[i], value, -nodes[i]);
  }
  return [first, second];
}

/**
 * Quintic Hermite pieces over chord length, with derivatives from the five nearest points. Knot i is point i.
 * A periodic curve repeats its first point at the end. An open one takes the direction given for an end, where the
 * points come close to it anyway.
 */
export function fitSpline(
  points: Point[],
  ends: 'periodic' | [Point | undefined, Point | undefined],
): Curve & { knots: readonly number[] } {
  const last = points.length - 1;
  const lengths = [0];
  for (let i = 0; i < last; i++) lengths.push(lengths[i] + distance(points[i], points[i + 1]));
  const width = Math.min(5, points.length);
  const derivatives = points.map((_, i) => {
    const from = ends === 'periodic' ? i - 2 : Math.max(0, Math.min(i - 2, points.length - width));
    const stencil = Array.from({ length: width }, (_, k) => from + k);
    const laps = stencil.map((k) => (k < 0 ? -1 : k > last ? 1 : 0));
    return derivativesAtZero(
      stencil.map((k, j) => lengths[k - laps[j] * last] + laps[j] * lengths[last] - lengths[i]),
      stencil.map((k, j) => points[k - laps[j] * last]),
    );
  });
  if (ends !== 'periodic') {
    [0, last].forEach((i, side) => {
      const [wanted, found] = [ends[side], derivatives[i][0]];
      const chord = minus(points[i + 1 - side], points[i - side]);
      if (wanted && Math.abs(turn(wanted, found)) < Math.abs(turn(wanted, chord)) / 2) {
        derivatives[i][0] = times(unit(wanted), norm(found));
      }
    });
  }
  const controls = (i: number, step: number): Point[] => {
    const [first, second] = derivatives[i];
    const third = along(along(points[i], first, 0.4 * step), second, step ** 2 / 20);
    return [points[i], along(points[i], first, 0.2 * step), third];
  };
  const pieces = points.slice(1).map((_, i) => {
    const step = lengths[i + 1] - lengths[i];
    return bezier([...controls(i, step), ...controls(i + 1, -step).reverse()]);
  });
  const knots = lengths.map((length) => length / lengths[last]);
  return { ...chain(pieces, knots), knots };
}
