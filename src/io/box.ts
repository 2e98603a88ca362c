import type { Point } from '../core/schema';
import type { Box } from '../geometry/plane/vector';

/** The box round points given as x and y in turn. */
export function boundsOf(coordinates: ArrayLike<number>): Box {
  const box: Box = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < coordinates.length; i++) {
    box[i & 1] = Math.min(box[i & 1], coordinates[i]);
    box[2 + (i & 1)] = Math.max(box[2 + (i & 1)], coordinates[i]);
  }
  return box;
}

export const sidesOf = ([minX, minY, maxX, maxY]: Box): Point => [maxX - minX, maxY - minY];
