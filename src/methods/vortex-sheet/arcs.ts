// The arcs of a vortex sheet whose strength is the speed beside it. x is along the axis and y the height or radius. Each
// arc runs with the flow as t goes from 0 to 1, and its length grows as t² from a singular end, which makes the square
// roots there smooth.
import type { Point } from '../../core/schema';
import type { Curve } from '../../geometry/plane/curve';
import { along, distance, norm, times, turn } from '../../geometry/plane/vector';
import { differentiateChebyshev, evaluateChebyshev } from '../../numerics/chebyshev';

export interface Arc {
  /**
   * A 'free' arc has a known strength. That of a 'wall' or of a 'channel' wall is the known factor times a series. A
   * 'tail' is a known continuation to infinity, on which nothing is asked.
   */
  role: 'free' | 'wall' | 'channel' | 'tail';
  /** x, y, and the speed times the length per t. `rest` is 1 − t, free of rounding. */
  at(t: number, rest: number): [x: number, y: number, density: number];
  tangent(t: number): Point;
  speed(t: number): number;
  /** How much the condition counts at t. Far out on an endless arc it matters little, and is hard to integrate. */
  weight?(t: number): number;
  /** The Chebyshev series of `at`'s three numbers, if it is made of them. */
  series?: number[][];
}

/** The Chebyshev roots in t, ascending. */
export const chebyshevRoots = (count: number): number[] =>
  Array.from({ length: count }, (_, j) => Math.sin((Math.PI * (j + 0.5)) / (2 * count)) ** 2);

const transforms = new Map<number, Float64Array>();

/** The series through values at the roots. */
export function toSeries(values: number[]): number[] {
  const count = values.length;
  const cosines =
    transforms.get(count) ??
    new Float64Array(count * count).map((_, i) =>
      Math.cos(Math.floor(i / count) * Math.PI * (1 - ((i % count) + 0.5) / count)),
    );
  transforms.set(count, cosines);
  return values.map((_, k) => {
    let sum = 0;
    for (let j = 0; j < count; j++) sum += cosines[k * count + j] * values[j];
    return ((k === 0 ? 1 : 2) * sum) / count;
  });
}

/** The integral by t from 0, plus `start`, of as many terms. */
function integrate(series: number[], start: number): number[] {
  const integral = series.map((_, k) =>
    k === 0 ? 0 : ((k === 1 ? 2 : 1) * series[k - 1] - (series[k + 1] ?? 0)) / (4 * k),
  );
  integral[0] = start - evaluateChebyshev(integral, 0);
  return integral;
}

/** The terms that describe an arc whose unknown series have `terms`. */
export const geometryTerms = (terms: number): number => 2 * terms + 16;

export function seriesArc(role: Arc['role'], series: number[][]): Arc {
  let slopes: number[][] | undefined;
  const tangent = (t: number): Point => {
    slopes ??= series.slice(0, 2).map(differentiateChebyshev);
    return [evaluateChebyshev(slopes[0], t), evaluateChebyshev(slopes[1], t)];
  };
  return {
    role,
    series,
    at: (t) => [evaluateChebyshev(series[0], t), evaluateChebyshev(series[1], t), evaluateChebyshev(series[2], t)],
    tangent,
    speed: (t) => evaluateChebyshev(series[2], t) / norm(tangent(t)),
  };
}

/** The length per t of a free arc. */
export type Stretch = (t: number) => number;

/** s = sinh²βt: graded at the start, and even in ln s along a long arc. */
export function fromStart(length: number): Stretch {
  const beta = Math.asinh(Math.sqrt(length));
  return (t) => beta * Math.sinh(2 * beta * t);
}

/** The same at both ends. */
export function fromBothEnds(length: number): Stretch {
  const beta = Math.asinh(Math.sqrt(length / 4));
  return (t) => {
    const [a, b] = [Math.sinh(beta * t), Math.sinh(beta * (1 - t))];
    return (2 * beta * length * a * b * Math.sinh(beta)) / (a * a + b * b) ** 2;
  };
}

/** The direction of a free arc: a straight blend of its ends' angles, plus t(1 − t) times a series. */
export const angleAlong =
  (first: number, last: number, series: number[]) =>
  (t: number): number =>
    first * (1 - t) + last * t + t * (1 - t) * evaluateChebyshev(series, t);

export interface FreeShape {
  end: Point;
  /** The arc, given the speed at each parameter and point. */
  withSpeed(speed: (t: number, x: number, y: number) => number): Arc;
}

export function freeShape(start: Point, angle: (t: number) => number, stretch: Stretch, terms: number): FreeShape {
  const roots = chebyshevRoots(geometryTerms(terms));
  const [angles, rates] = [roots.map((t) => angle(t)), roots.map((t) => stretch(t))];
  const [x, y] = [Math.cos, Math.sin].map((wave, axis) =>
    integrate(toSeries(rates.map((rate, j) => rate * wave(angles[j]))), start[axis]),
  );
  return {
    end: [evaluateChebyshev(x, 1), evaluateChebyshev(y, 1)],
    withSpeed(speedAt) {
      const speed = (t: number): number => speedAt(t, evaluateChebyshev(x, t), evaluateChebyshev(y, t));
      const arc = seriesArc('free', [x, y, toSeries(roots.map((t, j) => rates[j] * speed(t)))]);
      return { ...arc, speed, tangent: (t) => times([Math.cos(angle(t)), Math.sin(angle(t))], stretch(t)) };
    },
  };
}

/** The power of the distance as which the speed goes near a corner that opens by this angle toward the fluid. */
export const cornerPower = (opening: number): number => Math.min(8, Math.PI / opening - 1);

/** The part of a curve between two parameters, with the speed's powers at its two ends. */
function wallArc(curve: Curve, from: number, to: number, [first, last]: Point): Arc {
  const shares = (t: number, rest: number): Point => [Math.sin((Math.PI * t) / 2), Math.sin((Math.PI * rest) / 2)];
  // The parameter stays off the ends, where a chain of curves may belong to its next piece.
  const parameter = (sin: number): number => from + (to - from) * Math.min(1 - 1e-15, Math.max(1e-15, sin * sin));
  return {
    role: 'wall',
    at(t, rest) {
      const [sin, cos] = shares(t, rest);
      const [x, y] = curve.at(parameter(sin));
      const rate = Math.PI * Math.abs(to - from) * norm(curve.derivative(parameter(sin)));
      return [x, y, rate * sin ** (2 * first + 1) * cos ** (2 * last + 1)];
    },
    tangent(t) {
      const [sin, cos] = shares(t, 1 - t);
      return times(curve.derivative(parameter(sin)), Math.PI * (to - from) * sin * cos);
    },
    speed(t) {
      const [sin, cos] = shares(t, 1 - t);
      return sin ** (2 * first) * cos ** (2 * last);
    },
  };
}

/** The arcs of a curve between parameters at which it may turn, for a fluid on the left of the flow if `side` is 1. */
export function wallArcs(curve: Curve, stops: number[], side: number, [first, last]: Point): Arc[] {
  const forward = Math.sign(stops[1] - stops[0]) * 1e-12;
  const powers = stops.map((stop, i) => {
    if (i === 0 || i === stops.length - 1) return i === 0 ? first : last;
    return cornerPower(Math.PI - side * turn(curve.derivative(stop - forward), curve.derivative(stop + forward)));
  });
  return stops.slice(1).map((stop, i) => wallArc(curve, stops[i], stop, [powers[i], powers[i + 1]]));
}

/**
 * A straight arc that arrives at `end` from infinitely far along `outward`. The speed falls as the distance to the power
 * `decay`, past `reach`, and goes as the power `near` at the end.
 */
export function endlessArc(role: Arc['role'], end: Point, outward: Point, reach: number, decay: number, near = 0): Arc {
  // With w = t(2 − t), the distance is reach · (1 − t)²/w.
  const speed = (t: number, rest = 1 - t): number => (t * (1 + rest)) ** decay * rest ** (2 * near);
  const rate = (t: number, rest: number): number => (2 * reach * rest) / (t * (1 + rest)) ** 2;
  return {
    role,
    at: (t, rest) => [...along(end, outward, (reach * rest * rest) / (t * (1 + rest))), speed(t, rest) * rate(t, rest)],
    tangent: (t) => times(outward, -rate(t, 1 - t)),
    weight: (t) => Math.min(1, (8 * t) ** 3),
    speed,
  };
}

/** The wall y = height of a channel, from far upstream to `to`, or without `isHalf` on to far downstream. */
export function channelArcs(height: number, from: number, to: number, isHalf: boolean): Arc[] {
  const [start, end]: Point[] = [
    [from, height],
    [to, height],
  ];
  const length = distance(start, end);
  // The wall feels the ends of a long cavity over a few heights.
  const beta = Math.asinh(length / height / (isHalf ? 1 : 2));
  const [offset, span] = isHalf ? [0, 1] : [1, 2];
  const share = (t: number): number =>
    isHalf ? Math.sinh(beta * t) / Math.sinh(beta) : (Math.tanh(beta * (span * t - offset)) / Math.tanh(beta) + 1) / 2;
  const rate = (t: number): number =>
    length *
    beta *
    (isHalf ? Math.cosh(beta * t) / Math.sinh(beta) : 1 / Math.cosh(beta * (span * t - offset)) ** 2 / Math.tanh(beta));
  const beside: Arc = {
    role: 'channel',
    at: (t) => [from + length * share(t), height, rate(t)],
    tangent: (t) => [rate(t), 0],
    speed: () => 1,
  };
  const ends = [endlessArc('channel', start, [-1, 0], height, 2), endlessArc('channel', end, [1, 0], height, 2)];
  return [ends[0], beside, ...(isHalf ? [] : [ends[1]])];
}
