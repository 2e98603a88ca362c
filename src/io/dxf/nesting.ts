// Sorts loops into shapes and their holes by the even-odd rule.
import type { Point } from '../../core/schema';
import { type BoxIndex, indexBoxes } from '../../geometry/plane/box-index';
import { boxAround } from '../../geometry/plane/vector';
import type { Shape } from '../../geometry/shape';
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

/** Counts the sides that a ray to the right crosses. The sides are indexed on first use, as most loops hold nothing. */
function insideTest(ring: Point[]): (point: Point) => boolean {
  const sideOf = (i: number): Point[] => [ring[i], ring[(i + 1) % ring.length]];
  let sides: BoxIndex | undefined;
  return ([x, y]) => {
    sides ??= indexBoxes(ring.map((_, i) => boxAround(sideOf(i))));
    const isCrossed = ([a, b]: Point[]): boolean =>
      a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) / (b[1] - a[1])) * (b[0] - a[0]);
    return sides([x, y, Infinity, y]).map(sideOf).filter(isCrossed).length % 2 === 1;
  };
}

/** Loops may touch, so no single point decides: a majority of points spread along the inner loop does. */
function isWithin(inner: Loop, encloses: (point: Point) => boolean): boolean {
  const votes = 9;
  let inside = 0;
  for (let vote = 0; vote < votes; vote++) {
    const along = ((vote + 0.37) / votes) * inner.edges.length;
    if (encloses(pointOn(inner.edges[Math.floor(along)], along % 1))) inside++;
  }
  return 2 * inside > votes;
}

/** The shapes, largest first. Holes keep the order of the loops. An island in a hole is a shape of its own. */
export function nestLoops(loops: Loop[]): Shape[] {
  const rings = loops.map(flatten);
  const areas = rings.map(areaOf);
  const boxes = rings.map((ring) => boxAround(ring));
  const index = indexBoxes(boxes);
  const tests = rings.map(insideTest);

  const shapes = new Map<number, Shape>();
  const parents: (number | undefined)[] = [];
  for (const loop of [...loops.keys()].sort((a, b) => areas[b] - areas[a])) {
    parents[loop] = index(boxes[loop])
      .filter((other) => areas[other] > areas[loop])
      .sort((a, b) => areas[a] - areas[b])
      .find((other) => isWithin(loops[loop], tests[other]));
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
