// A cavity behind a nose, in a unit stream. Lengths are in units of the body's half-width.
import type { Point } from '../../core/schema';
import type { Curve } from '../../geometry/plane/curve';
import { norm } from '../../geometry/plane/vector';
import { evaluateChebyshev } from '../../numerics/chebyshev';
import { peakOf } from '../../numerics/peak';
import { gaussLegendre } from '../../numerics/quadrature/gauss';
import {
  type Arc,
  angleAlong,
  channelArcs,
  chebyshevRoots,
  cornerPower,
  type FreeShape,
  freeShape,
  fromBothEnds,
  fromStart,
  geometryTerms,
  seriesArc,
  toSeries,
  wallArcs,
} from './arcs';
import type { Sheet, Strengths } from './collocation';
import type { Model, Solved, State, Trial } from './shape-solver';
import type { Summit } from './summit';

/** A body's outline from its tip on the axis, and the parameters of its corners. */
export interface Nose {
  curve: Curve;
  corners: number[];
  /** Where only its curvature jumps. */
  joints?: number[];
  /** The largest parameter at which the flow may leave or meet it. */
  last: number;
}

export interface Stream {
  isAxisymmetric: boolean;
  /** G and T in q² = 1 + σ − Gy + T(κ₁ + κ₂). */
  gravity: number;
  tension: number;
  /** The height of a channel's wall. */
  wall?: number;
}

export interface Cavity extends Stream {
  nose: Nose;
  /** 'rear' closes on a body of its own, which faces downstream. */
  closure: 'mirror' | 'cusp' | 'tail' | 'rear';
  rear?: Nose;
  tailLength: number;
  /** The detachment moves to where the curvature is finite. */
  isSmooth: boolean;
  /** The nose is a spline, whose fine detail the series do not follow. */
  isRough: boolean;
}

export interface CavityTrial extends Trial {
  /** The wetted arcs of the nose. */
  wetted: Arc[];
  start: Point;
  /** The end of the constant pressure, or its middle in a mirror flow. */
  end: Point;
  halfLength: number;
}

export const directionAt = ({ curve }: Nose, place: number): number => {
  const [x, y] = curve.derivative(place - 1e-12);
  return Math.atan2(y, x);
};

/** A series converges slowly across a joint, so a body that is wetted to its end is cut there too. */
const stopsOf = ({ corners, joints = [] }: Nose, place: number): number[] => [
  0,
  ...[...corners, ...(place === 1 && joints.length <= 4 ? joints : [])]
    .filter((stop) => stop < place - 1e-9)
    .sort((a, b) => a - b),
  place,
];

/** The power of the distance as which the speed goes at a nose's tip. */
function tipPower(nose: Nose, isAxisymmetric: boolean): number {
  const opening = Math.PI - directionAt(nose, 2e-12);
  const plane = cornerPower(opening);
  // At a round tip the speed is smooth as it is.
  if (Math.abs(plane - 1) < 0.02) return 0;
  if (!isAxisymmetric || plane === 8) return plane;
  // At a cone it is the first zero of the Legendre function F(−α, α + 3; 2; sin²(opening/2)).
  const z = Math.min(0.999, Math.sin(opening / 2) ** 2);
  let [low, high] = plane < 1 ? [0, plane] : [plane, 1.3 * plane];
  for (let i = 0; i < 36; i++) {
    const power = (low + high) / 2;
    let sum = 1;
    for (let k = 0, term = 1; Math.abs(term) > 1e-13; k++, sum += term)
      term *= ((k - power) * (k + power + 3) * z) / ((k + 2) * (k + 1));
    if (sum > 0) low = power;
    else high = power;
  }
  return low;
}

/**
 * κ₁ + κ₂ on a mirror flow's free arc. The first is infinite at the detachment, and would ring with capillary waves of
 * length πT, so it is taken as the turn over a stretch of length 2T.
 */
function curvatureOf(angle: (t: number) => number, length: number, tension: number): (t: number, y: number) => number {
  const beta = Math.asinh(Math.sqrt(length));
  const reach = Math.min(tension, length / 4);
  const angleAt = (s: number): number =>
    s > length ? -angleAt(2 * length - s) : angle(Math.asinh(Math.sqrt(s)) / beta);
  return (t, y) => {
    const s = Math.sinh(beta * t) ** 2;
    const from = (s * s) / (s + reach);
    return (angleAt(from) - angleAt(from + 2 * reach)) / (2 * reach) + Math.cos(angle(t)) / y;
  };
}

/** The shape whose length brings it down to the axis. */
function closing(start: Point, angle: (t: number) => number, terms: number): FreeShape | undefined {
  const stretch = (length: number) => (t: number) => (length * Math.PI * Math.sin(Math.PI * t)) / 2;
  const length = -start[1] / freeShape([0, 0], angle, stretch(1), terms).end[1];
  return length > 0 && length < 1e4 ? freeShape(start, angle, stretch(length), terms) : undefined;
}

/** Whether the body has detail that shows in the residual, and so blurs its smooth detachment. */
export const isUneven = ({ isRough }: Cavity, { terms, residual }: Solved<CavityTrial>): boolean =>
  isRough && terms > 20 && residual > 3e-6;

const tailWeight = 3e-3;

/** A tail over a given length, at x = sin²(πt/2) of it. Its height falls as 1 − t⁴, plus t²(1 − t) times a series. */
function tailArc([x, y]: Point, length: number, series: number[], terms: number): Arc {
  const roots = chebyshevRoots(geometryTerms(terms));
  const parts = [
    (t: number) => x + length * Math.sin((Math.PI * t) / 2) ** 2,
    (t: number) => y * (1 - t ** 4) + t * t * (1 - t) * evaluateChebyshev(series, t),
    (t: number) => t * (1 - t),
  ];
  return seriesArc(
    'wall',
    parts.map((part) => toSeries(roots.map(part))),
  );
}

const tailAngle = (series: number[], length: number): number =>
  Math.atan2(evaluateChebyshev(series, 0), (length * Math.PI ** 2) / 4);

/**
 * The scalars are sigma, the detachment's parameter `place`, `logLength` of the free arc, and the
 * `rearPlace` at which the flow meets a rear body. With `halfLength` given, sigma is unknown.
 */
export function cavityModel(cavity: Cavity, given: { halfLength?: number; isPlaceFree?: boolean }): Model<CavityTrial> {
  const { nose, closure, gravity, tension, isAxisymmetric, wall } = cavity;
  const { isPlaceFree } = given;
  const powers = [nose, cavity.rear ?? []].flat().map((each) => tipPower(each, isAxisymmetric));
  let wetted: { place: number; arcs: Arc[] } | undefined;

  function build({ series, scalars }: State, terms: number): CavityTrial | undefined {
    const { sigma, place, logLength, rearPlace } = scalars;
    if (!(place > 0 && place <= nose.last && logLength < 16)) return undefined;
    if (wetted?.place !== place)
      wetted = { place, arcs: wallArcs(nose.curve, stopsOf(nose, place), 1, [powers[0], 0]) };
    const [start, first, length] = [nose.curve.at(place), directionAt(nose, place), Math.exp(logLength)];
    const rear = cavity.rear as Nose;
    if (closure === 'rear' && !(rearPlace > 0 && rearPlace <= rear.last)) return undefined;
    const last =
      closure === 'tail'
        ? tailAngle(series[1], cavity.tailLength)
        : closure === 'rear'
          ? -directionAt(rear, rearPlace)
          : (scalars.tipAngle ?? 0);
    const angle = angleAlong(first, last, series[0]);
    const stretch = (closure === 'mirror' ? fromStart : fromBothEnds)(length);
    const shape = closure === 'cusp' ? closing(start, angle, terms) : freeShape(start, angle, stretch, terms);
    if (!shape) return undefined;
    const { end } = shape;
    const curvature = tension > 0 ? curvatureOf(angle, length, tension) : () => 0;
    const free = shape.withSpeed((t, _, y) => Math.sqrt(1 + sigma - gravity * y + tension * curvature(t, y)));
    // While the detachment is probed, the cavity's end stays where it is.
    const halfLength = (end[0] - nose.curve.at(scalars.anchor ?? place)[0]) / (closure === 'mirror' ? 1 : 2);
    const sheet: Sheet = {
      arcs: [...wetted.arcs, free],
      isAxisymmetric,
      joins: [{ arc: wetted.arcs.at(-1) as Arc, end: 1, speed: free.speed(0) }],
    };
    const constraints = given.halfLength === undefined ? [] : [Math.log(halfLength / given.halfLength)];
    let tip = end[0];
    // A cusp that lay down on the axis would leave no residual, unless that is relative to its own height.
    if (closure === 'cusp') sheet.floor = isAxisymmetric ? 1e-10 : terms <= 16 ? 1e-6 : 1e-3 * start[1] ** 3;
    if (closure === 'mirror') sheet.mirror = end[0];
    // The image of a cup must clear the cup.
    if (end[0] < nose.curve.at(0)[0]) return undefined;
    if (closure === 'tail') {
      tip += cavity.tailLength;
      sheet.arcs.push(tailArc(end, cavity.tailLength, series[1], terms));
    }
    if (closure === 'rear') {
      const [depth, height] = rear.curve.at(rearPlace);
      const flip = ([x, y]: Point, offset = 0): Point => [offset - x, y];
      const curve: Curve = {
        at: (t) => flip(rear.curve.at(t), end[0] + depth),
        derivative: (t) => flip(rear.curve.derivative(t)),
      };
      const arcs = wallArcs(curve, stopsOf(rear, rearPlace).reverse(), 1, [0, powers[1]]);
      tip = Math.max(tip, curve.at(0)[0]);
      sheet.arcs.push(...arcs);
      sheet.joins.push({ arc: arcs[0], end: 0, speed: free.speed(1) });
      constraints.push(end[1] - height);
    }
    if (wall !== undefined)
      sheet.arcs.push(...channelArcs(wall, Math.min(nose.curve.at(0)[0], start[0]), tip, closure === 'mirror'));
    // No tail meets its law exactly. Its misfit counts little, lest the cavity bend to help it.
    const tailMisfits = ({ factors }: Strengths, ts: number[]): number[] =>
      ts.map((t) => {
        const index = sheet.arcs.indexOf(free) + 1;
        const speed = sheet.arcs[index].speed(t) * evaluateChebyshev(factors[index], t);
        const wanted = (1 + sigma - gravity * sheet.arcs[index].at(t, 1 - t)[1]) * Math.cos((Math.PI * t) / 2) ** 2;
        return tailWeight * Math.sin(Math.PI * t) * (speed ** 2 - wanted);
      });
    return {
      sheet,
      constraints: (strengths, ts) =>
        closure === 'tail' ? [...constraints, ...tailMisfits(strengths, ts)] : constraints,
      wetted: wetted.arcs,
      start,
      end,
      halfLength,
    };
  }

  const findsSigma = given.halfLength !== undefined || (closure === 'cusp' && !isPlaceFree);
  const unknowns = [
    closure !== 'cusp' && 'logLength',
    findsSigma && 'sigma',
    closure === 'rear' && 'rearPlace',
    isPlaceFree && 'place',
    // Round an axis a cusp's angle falls only as 1/√(ln 1/s), so a cone of unknown angle follows it better.
    closure === 'cusp' && isAxisymmetric && 'tipAngle',
  ];
  // Moving the detachment moves the cavity in proportion to the factor of √s in its angle. So the drag is largest where
  // that is zero and the curvature finite, and the drag is known far better than the factor.
  const summit: Summit<CavityTrial> = {
    name: 'place',
    most: nose.last,
    step: ({ scalars: { place, logLength } }) =>
      Math.min(
        cavity.isRough || closure === 'rear' ? 0.05 : 0.015,
        (0.1 * Math.exp(logLength)) / (place * norm(nose.curve.derivative(place))),
      ),
    height: (solved) => dragOf(solved, cavity),
    isShifting: given.halfLength !== undefined && given.halfLength < 30,
    // The reattachment on a rear body is too loosely fixed for probes with many terms.
    isHeld: (solved) => isUneven(cavity, solved) || (closure === 'rear' && solved.terms > 14),
  };
  return {
    summit: cavity.isSmooth ? summit : undefined,
    unknowns: unknowns.filter((name) => typeof name === 'string'),
    build,
    density: wall === undefined && !(closure === 'cusp' && isAxisymmetric) ? 1 : 2,
  };
}

/** The flow round a closed body, which has no unknown shape. */
export function attachedModel({ nose, isAxisymmetric, wall }: Cavity): Model<CavityTrial> {
  const { curve } = nose;
  const backward = {
    ...nose,
    curve: {
      at: curve.at,
      derivative: (t: number): Point => [curve.derivative(1 - t)[0], -curve.derivative(1 - t)[1]],
    },
  };
  const wetted = wallArcs(curve, stopsOf(nose, 1), 1, [
    tipPower(nose, isAxisymmetric),
    tipPower(backward, isAxisymmetric),
  ]);
  const end = curve.at(1);
  const arcs = [...wetted, ...(wall === undefined ? [] : channelArcs(wall, curve.at(0)[0], end[0], false))];
  const build = (): CavityTrial => ({
    sheet: { arcs, isAxisymmetric, joins: [] },
    wetted,
    start: [end[0], 0],
    end,
    halfLength: 0,
  });
  return { unknowns: [], build, density: 2 };
}

/** ∫(1 + σ − q² − Gy) d(yⁿ) over the wetted nose. */
export function dragOf(
  { built, strengths, state, terms }: Solved<CavityTrial>,
  { gravity, isAxisymmetric }: Stream,
): number {
  const { points, weights } = gaussLegendre(4 * terms, [0, 1]);
  let drag = 0;
  built.wetted.forEach((arc, i) => {
    points.forEach((t, q) => {
      const [y, speed] = [arc.at(t, 1 - t)[1], arc.speed(t) * evaluateChebyshev(strengths.factors[i], t)];
      drag +=
        weights[q] *
        (1 + state.scalars.sigma - speed ** 2 - gravity * y) *
        (isAxisymmetric ? 2 * y : 1) *
        arc.tangent(t)[1];
    });
  });
  return drag;
}

export const heightOf = ({ arcs }: Sheet): number =>
  Math.max(...arcs.filter(({ role }) => role !== 'channel').map((arc) => peakOf((t) => arc.at(t, 1 - t)[1]).value));
