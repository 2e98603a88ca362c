// Points and vectors in the plane.
import type { Point } from '../../core/schema';

export const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1]];
export const times = (a: Point, factor: number): Point => [a[0] * factor, a[1] * factor];
/** a + factor · b. */
export const along = (a: Point, b: Point, factor = 1): Point => [a[0] + factor * b[0], a[1] + factor * b[1]];
export const between = (a: Point, b: Point, t: number): Point => [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
export const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1];
export const cross = (a: Point, b: Point): number => a[0] * b[1] - a[1] * b[0];
export const norm = (a: Point): number => Math.sqrt(a[0] * a[0] + a[1] * a[1]);
export const distance = (a: Point, b: Point): number => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
export const unit = (a: Point): Point => times(a, 1 / norm(a));
/** The vector turned clockwise by a right angle. */
export const rightOf = (a: Point): Point => [a[1], -a[0]];
/** The anticlockwise angle from a to b, from −π to π. */
export const turn = (a: Point, b: Point): number => Math.atan2(cross(a, b), dot(a, b));
export const radians = (degrees: number): number => (degrees * Math.PI) / 180;

/** How far a point lies to the left of the line from a to b. */
export function offset(point: Point, a: Point, b: Point): number {
  return cross(minus(b, a), minus(point, a)) / distance(a, b);
}

export type Box = [minX: number, minY: number, maxX: number, maxY: number];

export function boxAround(points: readonly Point[], margin = 0): Box {
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    minX = Math.min(minX, x);
    minY = Math.min(minY, y);
    maxX = Math.max(maxX, x);
    maxY = Math.max(maxY, y);
  }
  return [minX - margin, minY - margin, maxX + margin, maxY + margin];
}
