// Reads and draws a flow outside a body, of which only the upper half may have been computed.

import { evenly } from '../../core/arrays';
import type { Point } from '../../core/schema';
import { bisect } from '../../numerics/bisection';
import type { EdgeStyle } from '../view';
import type { FlowUnits, Patch, Probe } from '../viscous/fields';

/** A probe of the whole plane from one of its upper half. */
export function mirrored(probe: Probe, isAxisymmetric: boolean): Probe {
  return ([x, y]) => {
    const read = probe([x, Math.abs(y)]);
    if (!read || y >= 0) return read;
    return (field) =>
      (field === 'v' || field === 'vorticity' || (field === 'streamFunction' && !isAxisymmetric) ? -1 : 1) *
      read(field);
  };
}

/** Beyond the mesh, which reaches past `radius`, lies the undisturbed stream. */
export function unbounded(probe: Probe, radius: number, isAxisymmetric: boolean): Probe {
  return ([x, y]) => {
    const read = probe([x, y]);
    if (read || Math.hypot(x, y) < radius) return read;
    return (field) => (field === 'u' ? 1 : field === 'streamFunction' ? (isAxisymmetric ? (y * y) / 2 : y) : 0);
  };
}

/** The part of a picture that the rays of `map` reach, from the body at u = 0 to a rectangle, above and below the axis. */
export function windowPatches(
  map: (u: number, v: number) => Point,
  [left, right, top]: number[],
  style: EdgeStyle,
  probe: Probe,
  units: FlowUnits,
): Patch[] {
  const isInside = ([x, y]: Point): boolean => x > left && x < right && y < top;
  const exitOf = (v: number): number => bisect((u) => isInside(map(u, v)), 0, 12, 40);
  const cornerAt = (test: (x: number) => boolean): number => bisect((v) => test(map(exitOf(v), v)[0]), 0, Math.PI, 30);
  const [rear, front] = [cornerAt((x) => x > right - 1e-6), cornerAt((x) => x > left + 1e-6)];
  const angles = [...evenly(0, rear, 24), ...evenly(rear, front, 48).slice(1), ...evenly(front, Math.PI, 16).slice(1)];
  const [exits, rings] = [angles.map(exitOf), 48];
  return [1, -1].map((sign) => {
    const pointAt = (i: number, j: number): Point => {
      const [x, y] = map((exits[j] * i * (i + rings)) / (2 * rings ** 2), angles[j]);
      return units.toUser([x, sign * y]);
    };
    return {
      counts: [rings + 1, angles.length],
      pointAt,
      readAt: (i, j) => probe(pointAt(i, j)),
      sides: [null, 'plain', null, style],
    };
  });
}

/** The left, the right and the top of a picture of a body and its eddy. */
export function windowAround(halfLength: number, halfWidth: number, eddyEnd = 0): number[] {
  const size = Math.max(halfWidth, halfLength / 2);
  const right = Math.max(halfLength + 3 * size, 1.25 * eddyEnd);
  return [-halfLength - 1.5 * size, right, Math.max(2.2 * size, 0.2 * right)];
}
