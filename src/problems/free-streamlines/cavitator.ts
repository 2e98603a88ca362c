// The body that a cavity starts from, and the place at which the flow leaves it.
import * as v from 'valibot';
import { InputError, LimitError } from '../../core/errors';
import { type Fn1, toSampler } from '../../core/functions';
import { finite, fn1, isRecord, object, type Point, point } from '../../core/schema';
import { formatNumber, formatPoint } from '../../core/text';
import type { Curve } from '../../geometry/plane/curve';
import { distance, radians, times, turn } from '../../geometry/plane/vector';
import { directionAt, type Nose } from '../../methods/vortex-sheet/cavity';
import { fairNose } from '../../methods/vortex-sheet/fairing';
import { placeOfAngle } from '../../methods/vortex-sheet/find-cavity';
import { bisect } from '../../numerics/bisection';
import { peakOf } from '../../numerics/peak';
import { type Body, type BodyOutline, bodyOutline, bodySchema } from '../body';
import type { Scale } from './stream';

export type Cavitator =
  | Body
  /** The distance from the origin, at the angle theta from the nose, in radians. */
  | { type: 'polar'; radius: Fn1 }
  /** It starts on the axis. If it does not end there, it is only a nose. */
  | { type: 'profile'; x: [number, number]; halfWidth: Fn1 };

/**
 * 'smooth' is where the curvature stays finite, 'edge' the first corner or the end of a nose, and 'none' an attached
 * flow. A fixed place is an angle from the nose about the body's middle, the first place with an x, or the nearest to
 * a point.
 */
export type Detachment = 'smooth' | 'edge' | 'none' | { angleDeg: number } | { x: number } | Point;

export const cavitatorSchema: v.GenericSchema<Cavitator> = v.lazy((input): v.GenericSchema<Cavitator> => {
  const type = isRecord(input) ? input.type : undefined;
  if (type === 'polar') return object({ type: v.literal(type), radius: fn1 });
  return type === 'profile' ? object({ type: v.literal(type), x: point, halfWidth: fn1 }) : bodySchema;
});

export const detachmentSchema: v.GenericSchema<Detachment> = v.lazy((input): v.GenericSchema<Detachment> => {
  if (Array.isArray(input)) return point;
  if (!isRecord(input))
    return v.picklist(['smooth', 'edge', 'none'], "'smooth', 'edge', 'none', { angleDeg }, { x } or a point");
  return 'x' in input ? object({ x: finite }) : object({ angleDeg: finite });
});

const samples = 600;
const mostCorners = 6;

export function outlineOf(body: Cavitator, field: string): BodyOutline {
  if (body.type !== 'polar' && body.type !== 'profile') {
    try {
      return bodyOutline(body, field);
    } catch (error) {
      if (error instanceof InputError && /must be symmetric/.test(error.message)) {
        error.message +=
          ' For a cambered airfoil, readAirfoil with { thicknessOnly: true } gives the symmetric section of its thickness.';
      }
      throw error;
    }
  }
  const angles = Array.from({ length: samples + 1 }, (_, i) => (Math.PI * i) / samples);
  const [name, datum, variable] =
    body.type === 'polar' ? ['radius', body.radius, 'theta'] : ['halfWidth', body.halfWidth, 'x'];
  const sample = toSampler(datum, [variable], `${field}.${name}`);
  const points = angles.map((angle, i): Point => {
    const x =
      body.type === 'polar'
        ? angle
        : i === samples
          ? body.x[1]
          : body.x[0] + (body.x[1] - body.x[0]) * Math.sin(angle / 2) ** 2;
    const size = sample(x);
    if (size < -1e-9 * Math.abs(x)) throw new InputError(`${field}.${name} is negative at ${formatNumber(x)}.`);
    return body.type === 'polar' ? [-size * Math.cos(angle), size * Math.sin(angle)] : [x, Math.max(0, size)];
  });
  return bodyOutline({ type: 'points', points }, field);
}

/** In the scale's lengths. A rear wedge may be of any size. */
export function toNose({ curve, corners, joints }: BodyOutline, { origin, unit }: Scale, last = 1): Nose {
  const scaled: Curve = {
    at(t) {
      const [x, y] = curve.at(t);
      return [(x - origin) / unit, y / unit];
    },
    derivative: (t) => times(curve.derivative(t), 1 / unit),
  };
  return { curve: scaled, corners, joints, last };
}

/** The first parameter at which a quantity that starts below zero reaches it. */
export function firstZero(f: (t: number) => number): number | undefined {
  const step = Array.from({ length: 500 }, (_, i) => i + 1).find((i) => f(i / 500) >= 0);
  return step && bisect((t) => t > (step - 1) / 500 && f(t) >= 0, (step - 1) / 500, step / 500, 45);
}

/** The x about which angles are measured. */
export const middleOf = (body: Cavitator, { curve }: BodyOutline): number =>
  body.type === 'polar' ? 0 : (curve.at(0)[0] + curve.at(1)[0]) / 2;

export function placeAtAngle({ curve }: BodyOutline, middle: number, angle: number): number | undefined {
  return firstZero((t) => Math.atan2(Math.abs(curve.at(t)[1]), middle - curve.at(t)[0]) - angle);
}

function fixedPlace(detachment: Exclude<Detachment, string>, body: Cavitator, outline: BodyOutline): number {
  const { curve, corners, halfWidth, isClosed } = outline;
  let place: number | undefined;
  if (Array.isArray(detachment)) {
    const target: Point = [detachment[0], Math.abs(detachment[1])];
    const gapAt = (t: number): number => distance(curve.at(t), target);
    place = peakOf((t) => -gapAt(t), 250).at;
    if (gapAt(place) > 0.02 * halfWidth)
      throw new InputError(`detachment, ${formatPoint(detachment)}, is not on the body.`);
  } else if ('x' in detachment) place = firstZero((t) => curve.at(t)[0] - detachment.x + 1e-12 * halfWidth);
  else place = placeAtAngle(outline, middleOf(body, outline), radians(detachment.angleDeg));
  if (place === undefined || place < 1e-6 || (isClosed && place > 1 - 1e-6)) {
    throw new InputError(
      `detachment must lie on the body, between its nose at ${formatPoint(curve.at(0))} and its end at ${formatPoint(curve.at(1))}.`,
    );
  }
  const found = place;
  return [...corners, 1].find((corner) => Math.abs(corner - found) < 1e-6) ?? place;
}

export interface Departure {
  /** Its `last` is the edge that the flow cannot pass. */
  nose: Nose;
  /** Fixed, or else a first guess. */
  place: number;
  isSmooth: boolean;
  /** If no smooth detachment is found, the flow leaves at the edge. */
  hasEdge: boolean;
  /** If the nose was faired: the farthest that it passes from a point, in half-widths. */
  deviation?: number;
}

/** A little ahead of where most noses are left smoothly. */
const firstGuess = (nose: Nose): number =>
  placeOfAngle(nose, Math.min(radians(33), 0.5 * directionAt(nose, 1e-3 * nose.last)));

/** The departure from a smooth curve that is fitted to the points, from the tip to past the widest part. */
export function faired(departure: Departure, { points = [] }: BodyOutline, { origin, unit }: Scale): Departure {
  const { nose } = departure;
  const scaled = points.map(([x, y]): Point => [(x - origin) / unit, y / unit]);
  const [edge, length] = [nose.last, 1].map((t) => nose.curve.at(t)[0]);
  const ahead = scaled.filter(([x]) => x <= edge + 1e-9);
  const highest = Math.max(...ahead.map(([, y]) => y));
  const top = ahead.findIndex(([, y]) => y >= highest - 1e-9);
  // A few points more steady the fit, unless a straight side begins there, where the curvature jumps.
  const end = ahead.findIndex(([x, y], i) => i > top && (x > 1.3 * ahead[top][0] || y >= highest - 1e-9));
  const front = end < 0 ? ahead : ahead.slice(0, end);
  const isGraph = front.every(([x], i) => i === 0 || (x >= 0 && x > front[i - 1][0] - 0.01));
  if (front.length < 5 || !isGraph || nose.corners.some((corner) => corner < nose.last)) return departure;
  const found = fairNose(front, Math.max(length, 2 * ahead[top][0]), directionAt(nose, 2e-12) > radians(85));
  if (!found) return departure;
  const fair = { curve: found.curve, corners: [], last: 1 };
  return { ...departure, nose: fair, place: Math.min(firstGuess(fair), 0.98), deviation: found.deviation };
}

export function departureOf(body: Cavitator, outline: BodyOutline, scale: Scale, detachment?: Detachment): Departure {
  const whole = toNose(outline, scale);
  const corner = outline.corners.find(
    (t) => turn(outline.curve.derivative(t - 1e-12), outline.curve.derivative(t + 1e-12)) < 0,
  );
  const edge = corner ?? (outline.isClosed ? undefined : 1);
  const nose = { ...whole, last: edge ?? 1 };
  let departure: Departure;
  if (typeof detachment === 'object' || detachment === 'none') {
    departure = {
      nose: whole,
      place: detachment === 'none' ? 1 : fixedPlace(detachment, body, outline),
      isSmooth: false,
      hasEdge: false,
    };
  } else {
    const guess = firstGuess(nose);
    const isSmooth =
      detachment === 'smooth' ||
      (detachment === undefined && (edge === undefined || (outline.isClosed && guess < edge)));
    if (!isSmooth && edge === undefined) throw new InputError("detachment is 'edge', but the body has no corner.");
    if (isSmooth && Math.abs(directionAt(nose, nose.last) - directionAt(nose, 1e-3 * nose.last)) < 1e-6) {
      throw new InputError("detachment is 'smooth', but the nose is straight. The flow leaves it at its edge.");
    }
    departure = {
      nose,
      place: isSmooth ? Math.min(guess, 0.98 * nose.last) : nose.last,
      isSmooth,
      hasEdge: edge !== undefined,
    };
  }
  const wetted = outline.corners.filter((t) => t < (departure.isSmooth ? nose.last : departure.place) - 1e-9).length;
  if (wetted > mostCorners)
    throw new LimitError(
      `The flow would pass ${wetted} corners of the body, which are more than the limit of ${mostCorners}.`,
    );
  return departure;
}
