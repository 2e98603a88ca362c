// Bodies that are symmetric about the x axis, as plane sections or as meridians of revolution.
import * as v from 'valibot';
import { InputError } from '../core/errors';
import { checkLimit, checkRange } from '../core/limits';
import { object, type Point, point, positive } from '../core/schema';
import { formatPoint } from '../core/text';
import { type Curve, chain, halfEllipse, line, slice } from '../geometry/plane/curve';
import { fitSpline } from '../geometry/plane/fit-spline';
import { between, boxAround, cross, distance, dot, minus, radians, turn } from '../geometry/plane/vector';
import { peakOf } from '../numerics/peak';

export type Symmetry = 'plane' | 'axisymmetric';

export type Body =
  /** Centered on the origin. */
  | { type: 'circle'; radius: number }
  /** Centered on the origin. */
  | { type: 'ellipse'; radii: [along: number, across: number] }
  /** With its tip at the origin. It is a cone if axisymmetric, and at 90° a plate or a disc. */
  | { type: 'wedge'; halfAngleDeg: number; halfWidth: number }
  /** One half of the outline, or all of it, in either direction. A spline joins them; a repeated point is a corner. */
  | { type: 'points'; points: Point[] };

export const isSpheroid = ({ type }: Body): boolean => type === 'circle' || type === 'ellipse';

export const symmetrySchema: v.GenericSchema<Symmetry> = /* @__PURE__ */ v.picklist(['plane', 'axisymmetric']);

export const bodySchema: v.GenericSchema<Body> = /* @__PURE__ */ v.lazy(() =>
  v.variant('type', [
    object({ type: v.literal('circle'), radius: positive }),
    object({ type: v.literal('ellipse'), radii: v.strictTuple([positive, positive], 'two radii') }),
    object({
      type: v.literal('wedge'),
      halfAngleDeg: v.pipe(positive, v.ltValue(180, 'an angle below 180')),
      halfWidth: positive,
    }),
    object({ type: v.literal('points'), points: v.pipe(v.array(point), v.minLength(2, 'at least two points')) }),
  ]),
);

/** The half of a body with y ≥ 0, in the user's units. */
export interface BodyOutline {
  /** From the nose, which is on the axis. For points, the parameter is nearly in proportion to length. */
  curve: Curve;
  /** The parameters of the corners between the ends. */
  corners: number[];
  /** Those at which a straight side meets a curve with no corner. */
  joints?: number[];
  /** The largest y. */
  halfWidth: number;
  /** Whether it ends on the axis. A wedge does not. */
  isClosed: boolean;
  /** The points that it was drawn through, from the nose on. */
  points?: Point[];
}

const mostPoints = 20_000;

function distanceToPath(at: Point, path: Point[]): number {
  return path.slice(1).reduce((least, to, i) => {
    const step = minus(to, path[i]);
    const t = Math.max(0, Math.min(1, dot(minus(at, path[i]), step) / dot(step, step) || 0));
    return Math.min(least, distance(at, between(path[i], to, t)));
  }, Infinity);
}

/** The part of a whole outline above the axis, which the part below must mirror. */
function upperPart(loop: Point[], size: number, field: string): Point[] {
  const start = loop.findIndex(([, y], i) => y <= 0 && loop[(i + 1) % loop.length][1] > 0);
  const turned = [...loop.slice(start), ...loop.slice(0, start + 1)];
  const end = turned.findIndex(([, y], i) => i > 0 && y <= 0);
  const onAxis = (below: Point, above: Point): Point => [between(below, above, below[1] / (below[1] - above[1]))[0], 0];
  const upper = [onAxis(turned[0], turned[1]), ...turned.slice(1, end), onAxis(turned[end], turned[end - 1])];
  const lower = turned.slice(end);
  const stride = Math.ceil(lower.length / 200);
  const stray = lower.find(([x, y], i) => i % stride === 0 && distanceToPath([x, -y], upper) > 0.005 * size);
  if (stray)
    throw new InputError(`${field} must be symmetric about y = 0, but ${formatPoint(stray)} has no mirror image.`);
  return upper;
}

function checkSimple(points: Point[], field: string): void {
  if (points.every(([x], i) => i === 0 || x >= points[i - 1][0])) return;
  const side = (a: Point, b: Point, c: Point): number => cross(minus(b, a), minus(c, a));
  const stride = Math.ceil(points.length / 1000);
  const path = points.filter((_, i) => i % stride === 0);
  for (let i = 1; i < path.length; i++) {
    for (let j = i + 2; j < path.length; j++) {
      const [a, b, c, d] = [path[i - 1], path[i], path[j - 1], path[j]];
      if (side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0) {
        throw new InputError(`${field} crosses itself near ${formatPoint(b)}; its points must be in order.`);
      }
    }
  }
}

/** The upper half from the nose on, and the points that were repeated. */
function halfOf(given: Point[], field: string): { points: Point[]; repeated: Set<Point> } {
  checkLimit(given.length, mostPoints, `points of ${field}`);
  const [minX, minY, maxX, maxY] = boxAround(given);
  const size = Math.max(maxX - minX, maxY - minY);
  const snapped = given.map(([x, y]): Point => [x, Math.abs(y) <= 1e-6 * size ? 0 : y]);
  const [hasUpper, hasLower] = [1, -1].map((sign) => snapped.some(([, y]) => sign * y > 0));
  if (!hasUpper && !hasLower) throw new InputError(`${field} has no width: all its points are on the axis y = 0.`);
  const half =
    hasUpper && hasLower ? upperPart(snapped, size, field) : snapped.map(([x, y]): Point => [x, Math.abs(y)]);
  const [first, last] = [half[0], half[half.length - 1]];
  if (first[1] > 0 && last[1] > 0) throw new InputError(`${field} must start at its nose, on the axis y = 0.`);
  if (first[1] > 0 || (last[1] === 0 && last[0] < first[0])) half.reverse();
  const [points, repeated] = [[half[0]], new Set<Point>()];
  for (const next of half.slice(1)) {
    if (distance(next, points[points.length - 1]) <= 1e-12 * size) repeated.add(points[points.length - 1]);
    else points.push(next);
  }
  // An outline may be closed along the axis, or start on it well ahead of the body.
  while (points[1][1] === 0) points.shift();
  while (points[points.length - 1][1] === 0 && points[points.length - 2][1] === 0) points.pop();
  const pinch = points.slice(1, -1).find(([, y]) => y === 0);
  if (pinch) throw new InputError(`${field} touches the axis between its ends, at ${formatPoint(pinch)}.`);
  checkSimple(points, field);
  return { points, repeated };
}

function throughPoints(given: Point[], field: string): Omit<BodyOutline, 'halfWidth'> {
  const { points, repeated } = halfOf(given, field);
  const last = points.length - 1;
  const isClosed = points[last][1] === 0;
  const mirror = ([x, y]: Point): Point => [x, -y];
  /** Past an end on the axis, the outline goes on as its mirror image. */
  const at = (i: number): Point => (i < 0 ? mirror(points[-i]) : i > last ? mirror(points[2 * last - i]) : points[i]);
  const turns = points.map((_, i) =>
    i === last && !isClosed ? 0 : Math.abs(turn(minus(at(i), at(i - 1)), minus(at(i + 1), at(i)))),
  );
  const isCorner = (i: number): boolean => {
    const [before, after] = [turns[Math.abs(i - 1)], turns[i < last ? i + 1 : i - 1]];
    // A coarse list of a round nose turns sharply too, but then so do its neighbors.
    const isEnd = i === 0 || i === last;
    const stands = turns[i] > radians(15) && turns[i] > (isEnd ? 12 : 5) * Math.min(before, after);
    return stands || turns[i] > radians(isEnd ? 130 : 80) || (!isEnd && repeated.has(points[i]));
  };
  const lengths = [0];
  for (let i = 0; i < last; i++) lengths.push(lengths[i] + distance(points[i], points[i + 1]));
  const stepAt = (i: number): number => lengths[i + 1] - lengths[i] || 0;
  const isInLine = (i: number): boolean => i > 0 && i < last && turns[i] < 1e-9;
  // A spline would bulge along a straight side, which shows as four points in line, or as one step far longer than the next.
  const isStraight = points.slice(1).map((_, i) => {
    const beside = Math.max(isCorner(i) ? 0 : stepAt(i - 1), isCorner(i + 1) ? 0 : stepAt(i + 1));
    return (beside > 0 && stepAt(i) > 6 * beside) || [i - 1, i, i + 1].some((k) => isInLine(k) && isInLine(k + 1));
  });
  const breaks = points.flatMap((_, i) =>
    i === 0 || i === last || isCorner(i) || isStraight[i - 1] !== isStraight[i] ? [i] : [],
  );
  const tangent = (i: number, edge: number): Point | undefined =>
    isStraight[edge] && !isCorner(i) ? minus(points[edge + 1], points[edge]) : undefined;
  const curves = breaks.slice(1).map((to, k) => {
    const from = breaks[k];
    if (to === from + 1 || isStraight[from]) return line(points[from], points[to]);
    const before = from === 0 && !isCorner(0) ? 2 : 0;
    const after = to === last && isClosed && !isCorner(last) ? 2 : 0;
    const run = Array.from({ length: to - from + 1 + before + after }, (_, i) => at(from - before + i));
    const curve = fitSpline(run, [tangent(from, from - 1), tangent(to, to)]);
    return slice({ curve, start: curve.knots[before], end: curve.knots[run.length - 1 - after] });
  });
  const knots = breaks.map((i) => lengths[i] / lengths[last]);
  const inner = (areCorners: boolean): number[] =>
    knots.filter((_, k) => breaks[k] % last > 0 && isCorner(breaks[k]) === areCorners);
  return { curve: chain(curves, knots), corners: inner(true), joints: inner(false), isClosed, points };
}

/** The geometry of a body that has passed `bodySchema`. `field` names it in messages. */
export function bodyOutline(body: Body, field = 'body'): BodyOutline {
  if (body.type === 'points') {
    const outline = throughPoints(body.points, `${field}.points`);
    return { ...outline, halfWidth: peakOf((t) => outline.curve.at(t)[1], 200).value };
  }
  if (body.type === 'wedge') {
    const { halfAngleDeg, halfWidth } = body;
    const length = halfWidth * Math.tan(radians(90 - halfAngleDeg));
    return { curve: line([0, 0], [length, halfWidth]), corners: [], halfWidth, isClosed: false };
  }
  const [along, across] = body.type === 'circle' ? [body.radius, body.radius] : body.radii;
  checkRange(`${field} has an area`, along * along + across * across);
  return { curve: halfEllipse([0, 0], [-along, 0], [0, across]), corners: [], halfWidth: across, isClosed: true };
}
