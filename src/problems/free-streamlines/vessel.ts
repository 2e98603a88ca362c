// The wall of the vessel that a jet leaves.
import * as v from 'valibot';
import { InputError } from '../../core/errors';
import { type Fn1, toSampler } from '../../core/functions';
import { checkLimit } from '../../core/limits';
import { finite, fn1, object, type Point, point, positive } from '../../core/schema';
import { formatPoint } from '../../core/text';
import { type Curve, line, slice } from '../../geometry/plane/curve';
import { radians, unit } from '../../geometry/plane/vector';
import type { Vessel } from '../../methods/vortex-sheet/jet';
import { bodyOutline } from '../body';
import type { Scale } from './stream';

/** The jet runs along +z from a lip at z = 0 and radius 1, unless points or a profile put the lip elsewhere. */
export type JetWall =
  | { type: 'flat' }
  /** A thin tube that reaches into the vessel. The jet runs inside it. */
  | { type: 'borda' }
  | { type: 'funnel'; halfAngleDeg: number }
  /** A pipe that a flat plate closes. */
  | { type: 'pipe'; radius: number }
  /** [z, r], from the lip or toward it. A spline joins them, and past the far end the wall runs straight on. */
  | { type: 'points'; points: Point[] }
  /** The radius from a first z to the lip's. */
  | { type: 'profile'; z: [number, number]; radius: Fn1 };

export const jetWallSchema: v.GenericSchema<JetWall> = v.variant('type', [
  object({ type: v.literal('flat') }),
  object({ type: v.literal('borda') }),
  object({
    type: v.literal('funnel'),
    halfAngleDeg: v.pipe(finite, v.minValue(1, 'at least 1'), v.maxValue(180, 'at most 180')),
  }),
  object({ type: v.literal('pipe'), radius: v.pipe(positive, v.gtValue(1, "more than the lip's radius of 1")) }),
  object({ type: v.literal('points'), points: v.pipe(v.array(point), v.minLength(2, 'at least two points')) }),
  object({ type: v.literal('profile'), z: point, radius: fn1 }),
]);

const mostCorners = 6;

/** A body's outline finds corners and fits splines. The wall is traced as one, behind a stalk from the axis to the lip. */
function curveThrough(points: Point[]): { curve: Curve; corners: number[] } {
  const outline = bodyOutline({ type: 'points', points: [[0, 0], points[0], ...points] }, 'wall');
  const [start, ...corners] = outline.corners;
  const curve = slice({ curve: outline.curve, start, end: 1 });
  // The stalk has the lip's parameter too.
  return {
    curve: { ...curve, derivative: (t) => curve.derivative(Math.max(t, 1e-13)) },
    corners: corners.map((t) => (t - start) / (1 - start)),
  };
}

function throughPoints(given: Point[]): { vessel: Vessel; scale: Scale } {
  const [first, last] = [given[0], given[given.length - 1]];
  // The lip is the end that is nearer to the axis, or else the one downstream.
  const points = first[1] < last[1] || (first[1] === last[1] && first[0] > last[0]) ? given : given.toReversed();
  const low = points.find(([, r]) => !(r > 0));
  if (low) throw new InputError(`wall must stay off the axis, but has the point ${formatPoint(low)}.`);
  const [origin, size] = points[0];
  const { curve, corners } = curveThrough(points.map(([z, r]) => [(z - origin) / size, r / size]));
  checkLimit(corners.length, mostCorners, 'corners of the wall');
  let outward = unit(curve.derivative(1));
  if (Math.abs(outward[1]) < 2e-3) outward = [Math.sign(outward[0]), 0];
  if (outward[1] < 0)
    throw new InputError('wall must end parallel to the axis or widening, since it runs straight on from its far end.');
  return { vessel: { curve, corners, outward }, scale: { origin, unit: size } };
}

export function vesselOf(wall: JetWall): { vessel: Vessel; scale: Scale } {
  if (wall.type === 'points') return throughPoints(wall.points);
  if (wall.type === 'profile') {
    const radius = toSampler(wall.radius, ['z'], 'wall.radius');
    const zs = Array.from(
      { length: 401 },
      (_, i) => wall.z[1] + (wall.z[0] - wall.z[1]) * Math.sin((Math.PI * i) / 800) ** 2,
    );
    return throughPoints(zs.map((z) => [z, radius(z)]));
  }
  const scale = { origin: 0, unit: 1 };
  // Each stretch of a wide plate is an arc of its own.
  if (wall.type === 'pipe') {
    const corners = [5, 50].filter((r) => 2 * r < wall.radius).map((r) => (r - 1) / (wall.radius - 1));
    return { vessel: { curve: line([0, 1], [0, wall.radius]), corners, outward: [-1, 0] }, scale };
  }
  const degrees = wall.type === 'funnel' ? wall.halfAngleDeg : { flat: 90, borda: 180 }[wall.type];
  const outward: Point = [Math.sin(radians(degrees - 90)), Math.sin(radians(Math.min(degrees, 180 - degrees)))];
  return { vessel: { corners: [], outward }, scale };
}
