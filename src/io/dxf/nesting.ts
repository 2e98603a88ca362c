// Sorts loops into shapes and their holes by the even-odd rule.
import Flatbush from 'flatbush';
import type { Point } from '../../core/schema';
import type { Shape } from '../../geometry/shape';
import { boundsOf } from '../box';
import { pointOn } from './curves';
import type { Loop } from './loops';

/** Points along a loop, close enough to tell its inside from its outside. */
function flatten({ edges }: Loop): Point[] {
  return edges.flatMap((edge) => {
    const count = edge.bulge === 0 && edge.controls.length === 0 ? 1 : 24;
    return Array.from({ length: count }, (_, i) => pointOn(edge, i / count));
  });
}

function areaOf(ring: Point[]): number {
  const [x, y] = ring[0];
  let twice = 0;
  for (let i = 2; i < ring.length; i++) {
    twice += (ring[i - 1][0] - x) * (ring[i][1] - y) - (ring[i - 1][1] - y) * (ring[i][0] - x);
  }
  return Math.abs(twice) / 2;
}

function encloses(ring: Point[], [x, y]: Point): boolean {
  let isInside = false;
  for (let i = 0, j = ring.length - 1; i < ring.length; j = i++) {
    const [a, b] = [ring[j], ring[i]];
    if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) / (b[1] - a[1])) * (b[0] - a[0])) isInside = !isInside;
  }
  return isInside;
}

/** Loops may touch, so no single point decides: a majority of points spread along the inner loop does. */
function isWithin(inner: Loop, ring: Point[]): boolean {
  const votes = 9;
  let inside = 0;
  for (let vote = 0; vote < votes; vote++) {
    const along = ((vote + 0.37) / votes) * inner.edges.length;
    if (encloses(ring, pointOn(inner.edges[Math.floor(along)], along % 1))) inside++;
  }
  return 2 * inside > votes;
}

/** The shapes, largest first. Holes keep the order of the loops. An island in a hole is a shape of its own. */
export function nestLoops(loops: Loop[]): Shape[] {
  const rings = loops.map(flatten);
  const areas = rings.map(areaOf);
  const boxes = rings.map((ring) => boundsOf(ring.flat()));
  const index = new Flatbush(loops.length);
  for (const box of boxes) index.add(...box);
  index.finish();

  const shapes = new Map<number, Shape>();
  const parents: (number | undefined)[] = [];
  for (const loop of [...loops.keys()].sort((a, b) => areas[b] - areas[a])) {
    parents[loop] = index
      .search(...boxes[loop], (other) => areas[other] > areas[loop])
      .sort((a, b) => areas[a] - areas[b])
      .find((other) => isWithin(loops[loop], rings[other]));
    if (!shapes.has(parents[loop] ?? -1)) shapes.set(loop, loops[loop].outline);
  }
  loops.forEach(({ outline }, loop) => {
    const holder = shapes.get(parents[loop] ?? -1);
    if (!holder) return;
    holder.holes ??= [];
    holder.holes.push(outline);
  });
  return [...shapes.values()];
}
