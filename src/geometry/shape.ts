// Plane shapes as plain data.
import * as v from 'valibot';
import { finite, object, type Point, point, positive } from '../core/schema';
import { type Mesh, meshSchema } from './mesh';

/** Its edges are named left, right, bottom and top. */
export interface Rectangle {
  type: 'rectangle';
  width: number;
  height: number;
  /** The lower-left corner. Default [0, 0]. */
  origin?: Point;
}

export interface Circle {
  type: 'circle';
  radius: number;
  /** Default [0, 0]. */
  center?: Point;
  /** A name for its edge. */
  name?: string;
}

export interface Ellipse {
  type: 'ellipse';
  /** The semi-axes along x and y, before any rotation. */
  radii: [number, number];
  /** Default [0, 0]. */
  center?: Point;
  /** Anticlockwise. Default 0. */
  rotationDeg?: number;
  /** A name for its edge. */
  name?: string;
}

/** A Bézier control point, with a weight if the curve is rational. */
export type ControlPoint = [x: number, y: number] | [x: number, y: number, weight: number];

/** Runs either way round. Edge i starts at point i and is named edge<i>. A repeated point is ignored. */
export interface Polygon {
  type: 'polygon';
  points: Point[];
  /** Per edge, as in DXF: the tangent of a quarter of the arc's angle, positive anticlockwise. 0 is straight. */
  bulges?: number[];
  /** Per edge, the inner control points of a Bézier curve whose ends have weight 1. Empty for a line or an arc. */
  controls?: ControlPoint[][];
  /** Per edge, a further name. Edges may share one. */
  names?: string[];
}

export type Outline = Rectangle | Circle | Ellipse | Polygon;
export type Shape = Outline & { holes?: Outline[] };
export type Domain = Shape | Mesh;

const name = v.optional(v.string());
const controlPoint = v.lazy(
  (input): v.GenericSchema<ControlPoint> =>
    Array.isArray(input) && input.length === 3 ? v.strictTuple([finite, finite, positive]) : point,
);

const rectangle = { type: v.literal('rectangle'), width: positive, height: positive, origin: v.optional(point) };
const circle = { type: v.literal('circle'), radius: positive, center: v.optional(point), name };
const ellipse = {
  type: v.literal('ellipse'),
  radii: v.strictTuple([positive, positive], 'two radii'),
  center: v.optional(point),
  rotationDeg: v.optional(finite),
  name,
};
const polygon = {
  type: v.literal('polygon'),
  points: v.array(point),
  bulges: v.optional(v.array(finite)),
  controls: v.optional(v.array(v.pipe(v.array(controlPoint), v.maxLength(24, 'at most 24 control points')))),
  names: v.optional(v.array(v.string())),
};

export const outlineSchema: v.GenericSchema<Outline> = v.variant('type', [
  object(rectangle),
  object(circle),
  object(ellipse),
  object(polygon),
]);

const holes = v.optional(v.array(outlineSchema));

export const domainOptions = [
  object({ ...rectangle, holes }),
  object({ ...circle, holes }),
  object({ ...ellipse, holes }),
  object({ ...polygon, holes }),
  meshSchema,
] as const;

export const domainSchema: v.GenericSchema<Domain> = v.variant('type', domainOptions);
