// A map from rings and rays onto the outside of a body. Joukowski's z = w + c/w takes a near circle to the body, and
// what the near circle lacks of a circle fades with distance.

import { evenly } from '../../core/arrays';
import { InputError } from '../../core/errors';
import type { Point } from '../../core/schema';
import { preimage } from '../../geometry/plane/joukowski';
import { type Body, type BodyOutline, bodyOutline } from '../body';
import { toProfile } from '../profile';
import { FlowUnits } from '../viscous/fields';
import { sine } from './exterior';

/** Lengths are in half-widths, from a point on the axis inside the body. */
export interface Section {
  units: FlowUnits;
  /** The mean radius of the near circle. */
  radius: number;
  /** Half the body's length. */
  halfLength: number;
  /** The angles of its corners. */
  corners: number[];
  /** The point at an angle on the ring u, of the ray that leaves the body at the angle v. */
  at(u: number, v: number, angle: number): Point;
}

/** The center and the c that put the map's foci where an ellipse with the body's ends would have them. */
function fociOf(points: Point[]): [center: number, c: number] {
  const [tail, nose] = [points[0][0], points[points.length - 1][0]];
  const a = (tail - nose) / 2;
  const depths = [points, points.toReversed()].map((path) => {
    const [x, y] = path.find((point) => point[1] > 0.1) as Point;
    const radius = (y * y) / (2 * Math.abs(x - path[0][0]));
    return Math.max(0.004 * a, a - Math.sqrt(Math.max(0, a * (a - radius))));
  });
  if (a > 1) return [(tail - depths[0] + nose + depths[1]) / 2, (Math.max(0, 2 * a - depths[0] - depths[1]) / 4) ** 2];
  const rim = points.reduce((best, point) => (point[1] > best[1] ? point : best));
  return [Math.max(nose + 0.3 * a, Math.min(tail - 0.3 * a, rim[0])), (a * a - 1) / 4];
}

function nearCircle({ curve, corners, halfWidth }: BodyOutline): { center: number; c: number; table: Point[] } {
  const breaks = [0, ...corners, 1];
  const steps = evenly(0, Math.PI, Math.ceil(600 / breaks.length) + 20);
  const points = breaks
    .slice(1)
    .flatMap((end, k) => steps.map((angle) => curve.at(breaks[k] + (end - breaks[k]) * Math.sin(angle / 2) ** 2)))
    .map(([x, y]): Point => [x / halfWidth, Math.abs(y) / halfWidth])
    .reverse();
  const [focus, full] = fociOf(points);
  const middle = (points[0][0] + points[points.length - 1][0]) / 2;
  for (const [center, share] of [
    [focus, 1],
    [focus, 0.8],
    [focus, 0.5],
    [middle, 0],
  ]) {
    const table = points.map(([x, y]) => preimage([x - center, y], share * full));
    table.forEach((entry, i) => {
      if (i > 0 && i % steps.length === 0) table[i] = table[i - 1];
      else if (i === 0 || i === table.length - 1) entry[0] = Math.round(entry[0] / Math.PI) * Math.PI;
    });
    const rises = table.every(([angle], i) => i % steps.length === 0 || angle > table[i - 1][0]);
    if (rises && table[0][0] === 0) return { center, c: share * full, table };
  }
  throw new InputError(
    'body.points is too hollow: each part of the outline must be in sight of the middle of the body.',
  );
}

export function sectionOf(body: Body, isAxisymmetric: boolean): Section {
  const outline = bodyOutline(body);
  const { halfWidth, curve, isClosed } = outline;
  if (!isClosed) {
    throw new InputError(
      body.type === 'wedge'
        ? 'body is a wedge, which has no rear. Give a circle, an ellipse, or the points of a closed outline.'
        : 'body.points must end on the axis y = 0, so that the body is closed.',
    );
  }
  const halfLength = (curve.at(1)[0] - curve.at(0)[0]) / 2 / halfWidth;
  const fitted = body.type === 'points' ? nearCircle(outline) : undefined;
  const { center, c } = fitted ?? { center: 0, c: (halfLength ** 2 - 1) / 4 };
  const profile = toProfile(fitted?.table ?? Math.log((halfLength + 1) / 2), 'v', 'body');
  const logs = evenly(0, Math.PI, 64).map((v) => profile.value(v));
  const [least, most] = [Math.min(...logs), Math.max(...logs)];
  const [mean, fading] = [(least + most) / 2, Math.max(1, most - least)];
  return {
    units: new FlowUnits([center * halfWidth, 0], halfWidth, 1, isAxisymmetric),
    radius: Math.exp(mean),
    halfLength,
    corners: profile.breaks,
    at(u, v, angle) {
      const size = Math.exp(u + mean + (fitted ? (profile.value(v) - mean) * Math.exp(-u / fading) : 0));
      return [(size + c / size) * Math.cos(angle), (size - c / size) * sine(angle)];
    },
  };
}

/** The rays, with one more through each corner. */
export function withCorners(rays: number[], corners: number[]): number[] {
  return [...rays, ...corners.filter((v) => rays.every((ray) => Math.abs(ray - v) > 1e-6))].sort((a, b) => a - b);
}
