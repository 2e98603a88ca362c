// The region where a piecewise linear field reaches a level, as a few closed loops.
import type { Point } from '../core/schema';
import type { Tessellation } from '../problems/view';
import { closeSeams } from './seams';

/** Follows the links from each stop in `starts` until none is left. A stop is as in `regionsAbove`. */
function followLinks(
  successors: Map<number, number[]>,
  starts: Iterable<number>,
  place: (stop: number) => Point,
): Point[][] {
  const lines: Point[][] = [];
  for (const start of starts) {
    if (!successors.get(start)?.length) continue;
    const line: Point[] = [];
    for (let at: number | undefined = start; at !== undefined; at = successors.get(at)?.pop()) line.push(place(at));
    lines.push(line);
  }
  return lines;
}

/**
 * A function from a level to the loops round all that is at or above it, which lies on their left. Painting these
 * regions from the lowest level up gives filled contours with no seams between bands. Unless `isClosed`,
 * the parts along the domain's boundary are left out, which leaves the isolines.
 */
export function regionsAbove(
  surface: Tessellation,
  values: Float64Array,
  isClosed = true,
): (level: number) => Point[][] {
  const pointCount = values.length;
  const { points } = surface;
  const { triangles, boundary } = closeSeams(surface);
  // A stop on a loop is the crossing on the edge from a point above the level to one below, or a point paired with itself.
  const stop = (above: number, below: number): number => above * pointCount + below;

  return (level) => {
    const successors = new Map<number, number[]>();
    const link = (from: number, to: number): void => {
      if (!successors.get(from)?.push(to)) successors.set(from, [to]);
    };
    for (let i = 0; i < triangles.length; i += 3) {
      let leaves = -1;
      let enters = -1;
      for (let k = 0; k < 3; k++) {
        const from = triangles[i + k];
        const to = triangles[i + ((k + 1) % 3)];
        if (values[from] >= level === values[to] >= level) continue;
        if (values[from] >= level) leaves = stop(from, to);
        else enters = stop(to, from);
      }
      if (leaves >= 0) link(leaves, enters);
    }
    for (const [from, to] of isClosed ? boundary : []) {
      const [startsAbove, endsAbove] = [values[from] >= level, values[to] >= level];
      if (startsAbove) link(stop(from, from), endsAbove ? stop(to, to) : stop(from, to));
      else if (endsAbove) link(stop(to, from), stop(to, to));
    }

    const positionOf = (key: number): Point => {
      const [above, below] = [Math.floor(key / pointCount), key % pointCount];
      const share = (values[above] - level) / (values[above] - values[below]);
      const t = Number.isFinite(share) ? share : 0;
      const along = (axis: number): number => (1 - t) * points[2 * above + axis] + t * points[2 * below + axis];
      return [along(0), along(1)];
    };
    const ends = new Set([...successors.values()].flat());
    const stops = [...successors.keys()];
    return followLinks(successors, [...stops.filter((key) => !ends.has(key)), ...stops], positionOf);
  };
}
