// Where two nearly straight spans cross or touch.
import type { Point } from '../../core/schema';
import { nearestParameter, pointAt, type Span } from '../plane/curve';
import { snapDistance } from '../plane/frame';
import { between, cross, distance, minus, offset, unit } from '../plane/vector';

const samples = 8;

function root(f: (u: number) => number, from: number, to: number): number {
  const isRising = f(from) < 0;
  let [low, high] = [from, to];
  for (let i = 0; i < 48; i++) {
    const middle = (low + high) / 2;
    if (f(middle) < 0 === isRising) low = middle;
    else high = middle;
  }
  return low;
}

/** The vertex of the parabola through f at three close points, kept within 0 to 1 and repeated until it settles. */
function extremum(f: (u: number) => number, start: number): number {
  let u = start;
  for (const step of [0.1, 0.01, 1e-3, 1e-3]) {
    const [before, here, after] = [f(u - step), f(u), f(u + step)];
    u = Math.min(1, Math.max(0, u - ((step * (after - before)) / (2 * (after - 2 * here + before)) || 0)));
  }
  return u;
}

/**
 * The points at which the spans cross or touch. Spans that run along each other give none, and nor does a line that
 * ends on another: the curves' end points already split those.
 */
export function findContacts(a: Span, b: Span): Point[] {
  if (a.curve.isStraight && b.curve.isStraight) {
    const [p, q, r, s] = [pointAt(a, 0), pointAt(a, 1), pointAt(b, 0), pointAt(b, 1)];
    const straddles = (u: number, v: number): boolean => u * v < 0 && Math.min(Math.abs(u), Math.abs(v)) > snapDistance;
    const [fromP, fromQ] = [offset(p, r, s), offset(q, r, s)];
    const crosses = straddles(fromP, fromQ) && straddles(offset(r, p, q), offset(s, p, q));
    return crosses ? [between(p, q, fromP / (fromP - fromQ))] : [];
  }
  // Follow the shorter span, and measure its signed distance from the other, which is continued past its ends.
  const length = (span: Span): number => distance(pointAt(span, 0), pointAt(span, 1));
  const [short, long] = length(a) < length(b) ? [a, b] : [b, a];
  const width = long.end - long.start;
  const continued = { curve: long.curve, start: long.start - width, end: long.end + width };
  const gap = (u: number): number => {
    const point = pointAt(short, u);
    const t = nearestParameter(continued, point);
    return cross(unit(long.curve.derivative(t)), minus(point, long.curve.at(t)));
  };
  const gaps = Array.from({ length: samples + 1 }, (_, i) => gap(i / samples));
  if (gaps.every((value) => Math.abs(value) <= snapDistance)) return [];

  const closest = gaps.reduce((best, value, i) => (Math.abs(value) < Math.abs(gaps[best]) ? i : best), 0);
  const turning = extremum(gap, closest / samples);
  const stops = [...gaps.keys(), turning * samples].sort((u, v) => u - v).map((i) => i / samples);
  const values = stops.map(gap);
  const candidates =
    Math.abs(gap(turning)) <= snapDistance
      ? [turning]
      : stops.flatMap((u, i) => (i > 0 && values[i - 1] * values[i] <= 0 ? [root(gap, stops[i - 1], u)] : []));
  return candidates
    .map((u) => pointAt(short, u))
    .filter((point) => distance(point, long.curve.at(nearestParameter(long, point))) <= snapDistance);
}
