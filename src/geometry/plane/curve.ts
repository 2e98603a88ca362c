// Smooth plane curves, each traced as its parameter goes from 0 to 1.
import type { Point } from '../../core/schema';
import type { ControlPoint } from '../shape';
import { along, between, distance, dot, minus, norm, rightOf, times, turn, unit } from './vector';

export interface Curve {
  at(t: number): Point;
  derivative(t: number): Point;
  readonly isStraight?: boolean;
  /** The parameters, ascending, at which one polynomial of a spline gives way to the next. */
  readonly knots?: readonly number[];
}

/** The part of a curve between two parameters. */
export interface Span {
  curve: Curve;
  start: number;
  end: number;
}

export function line(from: Point, to: Point): Curve {
  const direction = minus(to, from);
  return { at: (t) => between(from, to, t), derivative: () => direction, isStraight: true };
}

/** The circular arc that turns through `angle`, anticlockwise if that is positive. */
export function arc(from: Point, to: Point, angle: number): Curve {
  if (Math.abs(angle) < 1e-9) return line(from, to);
  // Measured from the start and not the center, which is far away when the arc is shallow.
  const chord = times(minus(to, from), 1 / Math.sin(angle / 2));
  const rotated = (by: number): Point => along(times(chord, Math.cos(by)), rightOf(chord), -Math.sin(by));
  return {
    at: (t) => along(from, rotated((angle * (t - 1)) / 2), Math.sin((angle * t) / 2)),
    derivative: (t) => times(rotated(angle * (t - 0.5)), angle / 2),
  };
}

/** center + major · cos πt + minor · sin πt. */
export function halfEllipse(center: Point, major: Point, minor: Point): Curve {
  return {
    at: (t) => along(along(center, major, Math.cos(Math.PI * t)), minor, Math.sin(Math.PI * t)),
    derivative: (t) => times(along(times(minor, Math.cos(Math.PI * t)), major, -Math.sin(Math.PI * t)), Math.PI),
  };
}

/** A rational Bézier curve, by de Casteljau's algorithm on homogeneous coordinates. */
export function bezier(controls: readonly ControlPoint[]): Curve {
  const weighted = controls.flatMap(([x, y, weight = 1]) => [x * weight, y * weight, weight]);
  const degree = controls.length - 1;
  /** The two points of the algorithm's last step but one. */
  const lastPair = (t: number): number[] => {
    const work = weighted.slice();
    for (let count = 3 * degree; count > 3; count -= 3) {
      for (let i = 0; i < count; i++) work[i] += t * (work[i + 3] - work[i]);
    }
    return work;
  };
  return {
    at(t) {
      const [ax, ay, aw, bx, by, bw] = lastPair(t);
      return times(between([ax, ay], [bx, by], t), 1 / (aw + t * (bw - aw)));
    },
    derivative(t) {
      // A control point may repeat an end point. The derivative vanishes there, but its direction is wanted.
      const [ax, ay, aw, bx, by, bw] = lastPair(t === 0 ? 1e-9 : t === 1 ? 1 - 1e-9 : t);
      return times([bx * aw - ax * bw, by * aw - ay * bw], degree / (aw + t * (bw - aw)) ** 2);
    },
  };
}

/** Joins curves end to end. Curve i takes the parameters from knots[i] to knots[i + 1]. */
export function chain(curves: readonly Curve[], knots: readonly number[]): Curve {
  const find = (t: number): [curve: Curve, local: number, width: number] => {
    let low = 0;
    for (let high = curves.length; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (knots[middle] <= t) low = middle;
      else high = middle;
    }
    const width = knots[low + 1] - knots[low];
    return [curves[low], (t - knots[low]) / width, width];
  };
  return {
    at(t) {
      const [curve, local] = find(t);
      return curve.at(local);
    },
    derivative(t) {
      const [curve, local, width] = find(t);
      return times(curve.derivative(local), 1 / width);
    },
    knots,
  };
}

export const parameterAt = ({ start, end }: Span, fraction: number): number => start + fraction * (end - start);
export const pointAt = (span: Span, fraction: number): Point => span.curve.at(parameterAt(span, fraction));
export const whole = (curve: Curve): Span => ({ curve, start: 0, end: 1 });

/** A span as a curve of its own. */
export function slice(span: Span): Curve {
  const { curve, start, end } = span;
  if (curve.isStraight) return line(curve.at(start), curve.at(end));
  return {
    at: (t) => pointAt(span, t),
    derivative: (t) => times(curve.derivative(parameterAt(span, t)), end - start),
    knots: curve.knots?.map((knot) => (knot - start) / (end - start)),
  };
}

/** The unit tangent, in the direction of travel. */
export const tangentAt = (span: Span, fraction: number): Point =>
  unit(span.curve.derivative(parameterAt(span, fraction)));

/** The signed curvature, positive where the curve turns left. */
export function curvatureAt(span: Span, fraction: number): number {
  if (span.curve.isStraight) return 0;
  const [before, after] = [Math.max(0, fraction - 1e-4), Math.min(1, fraction + 1e-4)];
  return turn(tangentAt(span, before), tangentAt(span, after)) / distance(pointAt(span, before), pointAt(span, after));
}

/** The angle through which the tangent turns, left and right both counted. */
export function totalTurn(span: Span): number {
  if (span.curve.isStraight) return 0;
  const steps = 8;
  let total = 0;
  for (let i = 1, previous = tangentAt(span, 0); i <= steps; i++) {
    const next = tangentAt(span, i / steps);
    total += Math.abs(turn(previous, next));
    previous = next;
  }
  return total;
}

/** Points at equal steps of the parameter, ends included. */
export function samplePoints(span: Span, steps: number): Point[] {
  return Array.from({ length: steps + 1 }, (_, i) => pointAt(span, i / steps));
}

/** Halves a span until no part turns through more than `angle`. */
export function flatten(span: Span, angle: number, depth = 12): Span[] {
  if (depth === 0 || totalTurn(span) <= angle) return [span];
  const middle = parameterAt(span, 0.5);
  return [
    ...flatten({ ...span, end: middle }, angle, depth - 1),
    ...flatten({ ...span, start: middle }, angle, depth - 1),
  ];
}

/** A polyline that looks like the curve when it is drawn. */
export function polyline(span: Span): Point[] {
  return [pointAt(span, 0), ...flatten(span, 0.05).map((part) => pointAt(part, 1))];
}

/** The parameter of the span's point nearest to a point close by. The span should be nearly straight. */
export function nearestParameter(span: Span, point: Point): number {
  const { curve, start, end } = span;
  let t = (start + end) / 2;
  for (let iteration = 0; iteration < 12; iteration++) {
    const derivative = curve.derivative(t);
    const step = dot(minus(point, curve.at(t)), derivative) / norm(derivative) ** 2;
    const next = Math.min(end, Math.max(start, t + (step || 0)));
    if (curve.isStraight || Math.abs(next - t) < 1e-14) return next;
    t = next;
  }
  return t;
}
