// Quadrilaterals between two walls. Steps divide the channel into reaches. Within a reach, each line along the channel
// keeps its share of the width; at a step it goes on into the next reach, or ends on the step's face.

import { evenly } from '../../core/arrays';
import type { Point } from '../../core/schema';
import { type Quad, QuadMesh, tensorQuads } from '../../methods/quads/quad-mesh';
import { lineRule } from '../../methods/quads/space';
import type { Channel } from './setup';

/** 'face' is that of a step in the lower or the upper wall. */
export type Part = 'lower' | 'upper' | 'inlet' | 'outlet' | 'lowerFace' | 'upperFace';

interface Reach {
  from: number;
  to: number;
  levels: number[];
  map(x: number, share: number): Point;
}

/** The x between cells: short cells near the ends and the breaks, and wherever a wall is not yet like a polynomial. */
function stationsOf({ walls, length }: Channel, { map }: Reach, from: number, to: number): number[] {
  const { points, basis } = lineRule(6);
  const marks = [0, length, ...walls.flatMap(({ breaks }) => breaks.map(({ at }) => at))];
  const divide = (a: number, b: number): number[] => {
    const width = map((a + b) / 2, 1)[1] - map((a + b) / 2, 0)[1];
    const clearance = Math.min(...marks.map((mark) => Math.max(a - mark, mark - b, 0)));
    const tests = evenly(0, 1, Math.max(12, Math.ceil((1000 * (b - a)) / length)));
    const isRough = (share: number): boolean => {
      const heights = points.map((t) => map(a + t * (b - a), share)[1]);
      const miss = (t: number): number =>
        basis(t).reduce((sum, weight, k) => sum + weight * heights[k], -map(a + t * (b - a), share)[1]);
      return (
        Math.max(...heights) - Math.min(...heights) > 0.5 * width || tests.some((t) => Math.abs(miss(t)) > 2e-4 * width)
      );
    };
    const isLong = b - a > Math.max(width, 2 * clearance);
    const splits = isLong || (b - a > Math.max(0.03 * width, length / 1000) && (isRough(0) || isRough(1)));
    return splits ? [...divide(a, (a + b) / 2), ...divide((a + b) / 2, b)] : [b];
  };
  return divide(from, to);
}

const shareAt = ({ map }: Reach, x: number, y: number): number => (y - map(x, 0)[1]) / (map(x, 1)[1] - map(x, 0)[1]);

function reachesOf(channel: Channel): Reach[] {
  const { walls, length, margin, inlet, outlet } = channel;
  const steps = walls
    .flatMap(({ breaks }) => breaks.flatMap(({ at, order }) => (order === 0 ? at : [])))
    .sort((a, b) => a - b);
  const groups = steps.flatMap((at, i) =>
    at - steps[i - 1] < 1e-6 ? [] : [[at, steps.findLast((other) => other - at < 1e-6) as number]],
  );
  const ends = [[0, 0], ...groups, [length, length]];
  const reaches = ends.slice(1).map(([to], k): Reach => {
    const map = (x: number, share: number): Point => {
      const inside = Math.max(
        ends[k][1] + (k > 0 ? 2 * margin : 0),
        Math.min(to - (k < groups.length ? 2 * margin : 0), x),
      );
      return [x, (1 - share) * walls[0].y(inside) + share * walls[1].y(inside)];
    };
    return { from: ends[k][0], to, levels: [], map };
  });
  const addLine = (k: number, share: number): void => {
    const reach = reaches[k];
    if (share < -1e-9 || share > 1 + 1e-9 || reach.levels.some((level) => Math.abs(level - share) < 1e-9)) return;
    reach.levels.push(Math.abs(share - Math.round(share)) < 1e-9 ? Math.abs(Math.round(share)) : share);
    reach.levels.sort((a, b) => a - b);
    for (const [next, x] of [
      [k - 1, reach.from],
      [k + 1, reach.to],
    ]) {
      if (reaches[next]) addLine(next, shareAt(reaches[next], x, reach.map(x, share)[1]));
    }
  };
  for (const k of reaches.keys()) for (const share of [0, 1]) addLine(k, share);
  for (const { at } of inlet.breaks) addLine(0, at);
  for (const { at } of outlet?.breaks ?? [])
    addLine(reaches.length - 1, shareAt(reaches[reaches.length - 1], length, at));
  reaches.forEach(({ levels }, k) => {
    for (let i = 0; i < levels.length - 1; i++) {
      const [low, high] = [levels[i], levels[i + 1]];
      if (low === 0 && high > 0.25) addLine(k, 0.16);
      else if (high === 1 && low < 0.75) addLine(k, 0.84);
      else if (high - low > 0.36) addLine(k, (low + high) / 2);
      else continue;
      i--;
    }
  });
  return reaches;
}

/** The corners at which the vorticity is infinite, and those at which it merely jumps. */
function cornersOf({ walls, length, margin, inlet, outlet }: Channel): { strong: Point[]; weak: Point[] } {
  const [strong, weak]: Point[][] = [[], []];
  walls.forEach(({ y, breaks, condition }, k) => {
    for (const { at, order } of breaks) {
      const heights = [y(at - 2 * margin), y(at + 2 * margin)];
      if (order === 0) strong.push([at, k === 0 ? Math.max(...heights) : Math.min(...heights)]);
      if (order === 1) weak.push([at, heights[0]]);
    }
    for (const [x, end] of [
      [0, inlet],
      [length, outlet],
    ] as const) {
      const slope = (y(x === 0 ? 1e-5 : x - 1e-5) - y(x)) / 1e-5;
      if (condition === 'no-slip' && Math.abs(end?.u(y(x)) ?? 0) > 1e-3) strong.push([x, y(x)]);
      else if (Math.abs(slope) > 1e-3) weak.push([x, y(x)]);
    }
  });
  for (const { at, order } of inlet.breaks) if (order < 2) (order === 0 ? strong : weak).push([0, at]);
  return { strong, weak };
}

/** A wall's parameter is x. */
export function meshOf<Tag>(channel: Channel, tags: Record<Part, Tag>): QuadMesh<Tag> {
  const reaches = reachesOf(channel);
  const places: Point[] = [];
  const byStation = new Map<number, number[]>();
  const vertexAt = ([x, y]: Point): number => {
    const known = byStation.get(x) ?? [];
    const found = known.find((vertex) => Math.abs(places[vertex][1] - y) < 1e-8 * (1 + Math.abs(y)));
    if (found === undefined) byStation.set(x, [...known, places.push([x, y]) - 1]);
    return found ?? places.length - 1;
  };
  const quads = reaches.flatMap((reach, k): Quad<Tag>[] => {
    const { from, to, levels, map } = reach;
    const inner = channel.walls.flatMap(({ breaks }) => breaks.map(({ at }) => at)).sort((a, b) => a - b);
    const cuts = [
      from,
      ...inner.filter((at, i) => at > from + 1e-3 && at < to - 1e-3 && !(at - inner[i - 1] < 1e-3)),
      to,
    ];
    const stations = [from, ...cuts.slice(1).flatMap((end, i) => stationsOf(channel, reach, cuts[i], end))];
    const tagOf = (side: number, _: number, j: number): Tag | undefined => {
      if (side > 1) return tags[side === 2 ? 'lower' : 'upper'];
      const [next, x] = [reaches[k + 2 * side - 1], side === 0 ? from : to];
      if (!next) return tags[side === 0 ? 'inlet' : 'outlet'];
      const share = shareAt(next, x, map(x, (levels[j] + levels[j + 1]) / 2)[1]);
      return share < 0 ? tags.lowerFace : share > 1 ? tags.upperFace : undefined;
    };
    const vertices = levels.flatMap((share) => stations.map((x) => vertexAt(map(x, share))));
    return tensorQuads(map, [stations, levels], tagOf).map((quad) => ({
      ...quad,
      vertices: quad.vertices.map((own) => vertices[own]),
    }));
  });
  const { strong, weak } = cornersOf(channel);
  const verticesAt = (corners: Point[]): Set<number> =>
    new Set(corners.map(([x, y]) => places.findIndex((place) => Math.hypot(place[0] - x, place[1] - y) < 1e-3)));
  const mesh = new QuadMesh(quads, verticesAt([...strong, ...weak]));
  return mesh.addLayer(verticesAt(strong)).addLayer(verticesAt(strong));
}
