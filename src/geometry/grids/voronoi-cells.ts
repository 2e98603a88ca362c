// Voronoi cells, by clipping convex polygons and polyhedra, and Lloyd's smoothing.

import { addUp, range } from '../../core/arrays';
import {
  along,
  armsOf,
  combine,
  determinant,
  distance,
  dot,
  mean,
  minus,
  tangentsOf,
  times,
  unit,
  type Vector,
  zero,
} from '../../numerics/polynomials/vector';
import { boundsAround, boxTree } from '../mapped/box-tree';

/** One polygon in the plane, or the faces of a polyhedron. */
export type Convex = Vector[][];

/** The part of a polygon where the height is not positive. The points that it gains are added to `cuts`. */
function clipPolygon(polygon: Vector[], heightOf: (point: Vector) => number, cuts: Vector[]): Vector[] {
  const heights = polygon.map(heightOf);
  const kept: Vector[] = [];
  polygon.forEach((point, i) => {
    const next = (i + 1) % polygon.length;
    if (heights[i] <= 0) kept.push(point);
    if (heights[i] <= 0 === heights[next] <= 0) return;
    const cut = along(point, minus(polygon[next], point), heights[i] / (heights[i] - heights[next]));
    kept.push(cut);
    if (heights[i] <= 0) cuts.push(cut);
  });
  return kept;
}

/** The part that is nearer to one seed than to another. Faces run anticlockwise, seen from outside. */
function clip(convex: Convex, own: Vector, other: Vector, dimension: number): Convex {
  const [normal, middle] = [unit(minus(other, own)), mean([own, other])];
  const level = dot(middle, normal);
  const cuts: Vector[] = [];
  const faces = convex
    .map((face) => clipPolygon(face, (point) => dot(point, normal) - level, cuts))
    .filter((face) => face.length > 2);
  if (dimension === 2 || cuts.length < 3) return faces;
  const [[u, v], center] = [tangentsOf(normal, 3), mean(cuts)];
  const angleOf = (point: Vector): number => Math.atan2(dot(minus(point, center), v), dot(minus(point, center), u));
  return [...faces, cuts.sort((a, b) => angleOf(a) - angleOf(b))];
}

/** The measure, up to a constant factor, and the centroid. */
export function centroidOf(pieces: Convex[], dimension: number): { measure: number; center: Vector } {
  let [measure, moment] = [0, zero];
  for (const convex of pieces) {
    for (const face of convex) {
      for (let i = 2; i < face.length; i++) {
        const simplex = [...(dimension === 3 ? [convex[0][0]] : []), face[0], face[i - 1], face[i]];
        const weight = Math.abs(determinant(armsOf(simplex)));
        [measure, moment] = [measure + weight, along(moment, mean(simplex), weight)];
      }
    }
  }
  return { measure, center: times(moment, 1 / measure) };
}

/** For each seed, the parts of the blocks that are nearest to it. `spacing` is the seeds' usual distance. */
export function voronoiPieces(seeds: Vector[], blocks: Convex[], dimension: number, spacing: number): Convex[][] {
  const findSeeds = boxTree(seeds.map((seed) => ({ low: seed, high: seed })));
  const findBlocks = boxTree(blocks.map((block) => boundsAround(block.flat())));
  return seeds.map((seed, i) => {
    for (let reach = 2 * spacing; ; reach *= 2) {
      const around = { low: along(seed, [1, 1, 1], -reach), high: along(seed, [1, 1, 1], reach) };
      const others = findSeeds(around)
        .filter((j) => j !== i)
        .map((j) => ({ at: seeds[j], gap: distance(seed, seeds[j]) }))
        .sort((a, b) => a.gap - b.gap);
      const radiusOf = (piece: Convex): number =>
        piece.reduce((most, face) => face.reduce((far, point) => Math.max(far, distance(point, seed)), most), 0);
      const pieces = findBlocks(around)
        .map((block) => {
          let piece = blocks[block];
          for (let k = 0; k < others.length && others[k].gap < 2 * radiusOf(piece); k++)
            piece = clip(piece, seed, others[k].at, dimension);
          return piece;
        })
        .filter((piece) => piece.length > 0);
      if (
        others.length === seeds.length - 1
          ? findBlocks(around).length === blocks.length
          : pieces.length > 0 && pieces.every((piece) => 2 * radiusOf(piece) <= reach)
      )
        return pieces;
    }
  });
}

/** Points that fill the blocks evenly, from Roberts's additive sequence, which `seed` shifts. */
export function spreadSeeds(blocks: Convex[], dimension: number, count: number, seed: number): Vector[] {
  const measures = blocks.map((block) => centroidOf([block], dimension).measure);
  const total = addUp(measures);
  const base = dimension === 2 ? 1.324717957244746 : 1.2207440846057596;
  const shareOf = (n: number, axis: number): number => ((n + 1) / base ** (axis + 1) + Math.sin(seed + axis) ** 2) % 1;
  let [sum, placed] = [0, 0];
  return blocks.flatMap((block, b) => {
    sum += measures[b];
    const { low, high } = boundsAround(block.flat());
    return range(Math.round((count * sum) / total) - placed).map((): Vector => {
      const shares = range(3).map((axis) => shareOf(placed, axis));
      placed++;
      if (dimension === 3) return low.map((start, axis) => start + shares[axis] * (high[axis] - start)) as Vector;
      return combine(
        armsOf(block[0]),
        shares[0] + shares[1] > 1 ? shares.map((share) => 1 - share) : shares,
        block[0][0],
      );
    });
  });
}
