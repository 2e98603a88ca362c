// Spreads a meridian's nodes anew, closer where it bends, and tells when it is about to break.
import type { Point } from '../../core/schema';
import { cross, minus } from '../../geometry/plane/vector';
import { cubicAt } from '../../numerics/differences';
import { Meridian } from './meridian';

export interface Spacing {
  /** Divides every length below. */
  resolution: number;
  /** A length to resolve at a contact line. */
  atWall?: number;
}

/** For a drop of radius 1. Spacings grow by at most `growth` of the distance. */
const [longest, perTurn, growth] = [0.25, 0.3, 0.18];

/** For each node, how many new intervals should come before it. */
function demandOf(meridian: Meridian, { resolution, atWall }: Spacing): number[] {
  const { last, isAttached } = meridian;
  const shapes = Array.from(meridian.r, (_, node) => meridian.shapeAt(node));
  const lengths = [0];
  for (let node = 0; node < last; node++) {
    lengths.push(
      lengths[node] +
        (shapes[node].speed + 4 * meridian.pointAt(meridian.blendAt(node, 0.5)).speed + shapes[node + 1].speed) / 6,
    );
  }
  // A thin thread changes over a few of its radii.
  const spacings = shapes.map(
    ({ bend, curvature }) =>
      Math.min(longest, lengths[last] / 12, perTurn / Math.abs(bend), 2 / Math.abs(curvature - bend)) / resolution,
  );
  if (isAttached) {
    // The curvature at a contact line is not bounded, so it must not set the spacing there.
    const floor = Math.min(atWall ?? Infinity, longest / 2, lengths[last] / 24) / resolution;
    for (let node = 0; node <= last; node++)
      if (lengths[last] - lengths[node] < 4 * floor) spacings[node] = Math.max(floor, spacings[node]);
    spacings[last] = floor;
  }
  const slope = growth / Math.sqrt(resolution);
  for (let node = 1; node <= last; node++)
    spacings[node] = Math.min(spacings[node], spacings[node - 1] + slope * (lengths[node] - lengths[node - 1]));
  for (let node = last - 1; node >= 0; node--)
    spacings[node] = Math.min(spacings[node], spacings[node + 1] + slope * (lengths[node + 1] - lengths[node]));
  // The curve is a polynomial in the nodes' index, so their spacing must change smoothly.
  let logs = spacings.map(Math.log);
  for (let pass = 0; pass < 8 * resolution; pass++) {
    const old = logs;
    logs = old.map((log, node) =>
      node === last && isAttached
        ? log
        : (old[meridian.nodeOf(node - 1)] + 2 * log + old[meridian.nodeOf(node + 1)]) / 4,
    );
  }
  const counts = [0];
  for (let node = 0; node < last; node++)
    counts.push(counts[node] + (lengths[node + 1] - lengths[node]) / Math.exp((logs[node] + logs[node + 1]) / 2));
  return counts;
}

export function remesh(meridian: Meridian, spacing: Spacing): Meridian {
  const { last, isAttached } = meridian;
  const counts = demandOf(meridian, spacing);
  const total = counts[last];
  // The count stays as it is while it nearly fits, and the nodes then hardly move.
  const intervals = Math.abs(total - last) < 0.06 * last ? last : Math.ceil(total);
  const points = Array.from({ length: intervals + 1 }, (_, k): Point => {
    if (k % intervals === 0) return [meridian.r[k && last], meridian.z[k && last]];
    const index = Math.max(
      0,
      cubicAt(counts, (k * total) / intervals)((node) => node),
    );
    const node = Math.min(last - 1, Math.floor(index));
    const { r, z } = meridian.pointAt(meridian.blendAt(node, index - node, false));
    return [r, z];
  });
  return Meridian.through(points, isAttached);
}

/** The narrowest waist, or Infinity if there is none. */
export function neckOf({ r }: Meridian): number {
  return r.reduce(
    (least, radius, k) => (radius < r[k - 1] && radius <= r[k + 1] ? Math.min(least, radius) : least),
    Infinity,
  );
}

/** Whether two pieces cross, or a drop's two poles are nearer than `thickness`. */
export function touchesItself(meridian: Meridian, thickness: number): boolean {
  const { points, last, z, isAttached } = meridian;
  const side = (a: Point, b: Point, c: Point): number => cross(minus(b, a), minus(c, a));
  for (let i = 1; i <= last; i++) {
    for (let j = i + 2; j <= last; j++) {
      const [a, b, c, d] = [points[i - 1], points[i], points[j - 1], points[j]];
      if (side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0) return true;
    }
  }
  return !isAttached && z[0] - z[last] < thickness;
}
