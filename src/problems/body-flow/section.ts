// A map from rings and rays onto the outside of a body. Joukowski's z = w + c/w takes a near circle to the body, and
// what the near circle lacks of a circle fades with distance.

import { evenly } from '../../core/arrays';
import { InputError } from '../../core/errors';
import type { Point } from '../../core/schema';
import { preimage } from '../../geometry/plane/joukowski';
import { times } from '../../geometry/plane/vector';
import { shift } from '../../methods/trefftz/complex';
import { type Body, type BodyOutline, bodyOutline } from '../body';
import { toProfile } from '../profile';
import { FlowUnits } from '../viscous/fields';
import { sine } from './exterior';
import { type Unfolded, unfoldCorner } from './unfold';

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

interface NearCircle {
  center: number;
  c: number;
  table: Point[];
}

/** From the tail to the nose, in half-widths. Each smooth piece has `each` points, crowded toward its ends. */
function samplesOf({ curve, corners, halfWidth }: BodyOutline): { points: Point[]; each: number } {
  const breaks = [0, ...corners, 1];
  const steps = evenly(0, Math.PI, Math.ceil(600 / breaks.length) + 20);
  const points = breaks
    .slice(1)
    .flatMap((end, k) => steps.map((angle) => curve.at(breaks[k] + (end - breaks[k]) * Math.sin(angle / 2) ** 2)))
    .map(([x, y]): Point => [x / halfWidth, Math.abs(y) / halfWidth])
    .reverse();
  return { points, each: steps.length };
}

/** The outline has the half-width 1. Undefined if it is too hollow. */
function nearCircle(points: Point[], each: number): NearCircle | undefined {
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
      if (i > 0 && i % each === 0) table[i] = table[i - 1];
      else if (i === 0 || i === table.length - 1) entry[0] = Math.round(entry[0] / Math.PI) * Math.PI;
    });
    const rises = table.every(([angle], i) => i % each === 0 || angle > table[i - 1][0]);
    if (rises && table[0][0] === 0) return { center, c: share * full, table };
  }
  return undefined;
}

/** An ellipse's table is one number. */
function mapOnto({
  c,
  table,
}: Omit<NearCircle, 'table'> & { table: Point[] | number }): Pick<Section, 'radius' | 'corners' | 'at'> {
  const profile = toProfile(table, 'v', 'body');
  const logs = evenly(0, Math.PI, 64).map((v) => profile.value(v));
  const [least, most] = [Math.min(...logs), Math.max(...logs)];
  const [mean, fading] = [(least + most) / 2, Math.max(1, most - least)];
  return {
    radius: Math.exp(mean),
    corners: profile.breaks,
    at(u, v, angle) {
      const size = Math.exp(u + mean + (least === most ? 0 : (profile.value(v) - mean) * Math.exp(-u / fading)));
      return [(size + c / size) * Math.cos(angle), (size - c / size) * sine(angle)];
    },
  };
}

function closedOutline(body: Body): BodyOutline {
  const outline = bodyOutline(body);
  if (!outline.isClosed) {
    throw new InputError(
      body.type === 'wedge'
        ? 'body is a wedge, which has no rear. Give a circle, an ellipse, or the points of a closed outline.'
        : 'body.points must end on the axis y = 0, so that the body is closed.',
    );
  }
  return outline;
}

export function sectionOf(body: Body, isAxisymmetric: boolean): Section {
  const outline = closedOutline(body);
  const { halfWidth, curve } = outline;
  const halfLength = (curve.at(1)[0] - curve.at(0)[0]) / 2 / halfWidth;
  const ellipse = { center: 0, c: (halfLength ** 2 - 1) / 4, table: Math.log((halfLength + 1) / 2) };
  const samples = body.type === 'points' ? samplesOf(outline) : undefined;
  const fitted = samples ? nearCircle(samples.points, samples.each) : ellipse;
  if (!fitted) {
    throw new InputError(
      'body.points is too hollow: each part of the outline must be in sight of the middle of the body.',
    );
  }
  const units = new FlowUnits([fitted.center * halfWidth, 0], halfWidth, 1, isAxisymmetric);
  return { units, halfLength, ...mapOnto(fitted) };
}

/** The same section, by a map that is conformal at its projecting corners. Undefined if there is none. */
export function unfoldedSection(body: Body, plain: Section): Section | undefined {
  const { points, each } = samplesOf(bodyOutline(body));
  let outline: Unfolded = { points, back: (at) => at };
  for (let index = each; index < points.length; index += each) outline = unfoldCorner(outline, index);
  if (outline.points === points) return undefined;
  const height = Math.max(...outline.points.map(([, y]) => y));
  const fitted = nearCircle(
    outline.points.map((at) => times(at, 1 / height)),
    each,
  );
  if (!fitted) return undefined;
  const { radius, corners, at } = mapOnto(fitted);
  const origin = plain.units.origin[0] / plain.units.length;
  return {
    ...plain,
    radius: radius * height,
    corners,
    at: (u, v, angle) => shift(outline.back(times(shift(at(u, v, angle), fitted.center), height)), -origin),
  };
}

/** The rays, with one more through each corner. */
export function withCorners(rays: number[], corners: number[]): number[] {
  return [...rays, ...corners.filter((v) => rays.every((ray) => Math.abs(ray - v) > 1e-6))].sort((a, b) => a - b);
}
