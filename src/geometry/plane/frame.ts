import type { Point } from '../../core/schema';
import type { Box } from './vector';

/** In a frame's coordinates, features closer together than this are one feature. It forgives six-digit data. */
export const snapDistance = 4e-6;

/** Coordinates in which a domain is centered and has extent 1, so that no tolerance depends on units or position. */
export class Frame {
  readonly center: Point;
  /** The longer side of the domain's bounding box, in the user's units. */
  readonly extent: number;

  constructor([minX, minY, maxX, maxY]: Box) {
    this.center = [(minX + maxX) / 2, (minY + maxY) / 2];
    this.extent = Math.max(maxX - minX, maxY - minY);
  }

  toLocal([x, y]: readonly number[]): Point {
    return [(x - this.center[0]) / this.extent, (y - this.center[1]) / this.extent];
  }

  toUser([x, y]: Point): Point {
    return [this.center[0] + x * this.extent, this.center[1] + y * this.extent];
  }

  /** A point for a message, in the user's coordinates and to a millionth of the extent. */
  describe(point: Point): string {
    const decimals = 6 - Math.floor(Math.log10(this.extent));
    const round = (value: number): number =>
      Number((Math.round(value * 10 ** decimals) / 10 ** decimals).toPrecision(14));
    return `(${this.toUser(point).map(round).join(', ')})`;
  }
}
