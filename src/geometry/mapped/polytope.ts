// Polygons and polyhedra as cells. The reference of each is itself, in its bounding box along its own long axis.

import { addUp, range } from '../../core/arrays';
import {
  across,
  armsOf,
  axes,
  combine,
  cross,
  determinant,
  distance,
  dot,
  mean,
  minus,
  norm,
  times,
  unit,
  type Vector,
} from '../../numerics/polynomials/vector';
import { boundsAround } from './box-tree';
import type { Placement, Placer } from './cell';
import { Reference } from './reference';

const signedArea = (corners: Vector[]): number => determinant(armsOf(corners));

/** Cuts off the fattest ear until a triangle is left. A polygon that crosses itself runs out of ears. */
function clipEars(points: Vector[], orientation: number): number[][] | undefined {
  const ring = range(points.length);
  const pieces: number[][] = [];
  const area = (...corners: number[]): number => orientation * signedArea(corners.map((corner) => points[corner]));
  while (ring.length > 2) {
    const ears = ring.map((tip, i) => [ring.at(i - 1) as number, tip, ring[(i + 1) % ring.length]]);
    const fatness = ears.map(([a, b, c]) => {
      const scale =
        distance(points[a], points[b]) ** 2 + distance(points[b], points[c]) ** 2 + distance(points[c], points[a]) ** 2;
      const isBlocked = ring.some(
        (p) => p !== a && p !== b && p !== c && Math.min(area(a, b, p), area(b, c, p), area(c, a, p)) > -1e-12 * scale,
      );
      return isBlocked ? 0 : area(a, b, c) / scale;
    });
    const best = fatness.indexOf(Math.max(...fatness));
    if (!(fatness[best] > 1e-12)) return undefined;
    pieces.push(ears[best]);
    ring.splice(best, 1);
  }
  return pieces;
}

/** A cone from the center over each side if the polygon allows that, and else its ears. */
function polygonPieces(points: Vector[], sides: number[][]): number[][] | undefined {
  const center = mean(points);
  const areas = sides.map(([a, b]) => signedArea([center, points[a], points[b]]));
  const total = addUp(areas);
  const turn = sides.reduce(
    (sum, [a, b], i) => sum + Math.atan2(areas[i], dot(minus(points[a], center), minus(points[b], center))),
    0,
  );
  const isStar =
    Math.abs(turn) < 7 &&
    areas.every(
      (area, i) =>
        area / total > (0.01 * distance(points[sides[i][0]], points[sides[i][1]])) / Math.sqrt(Math.abs(total)),
    );
  return isStar ? sides.map((side) => [...side, points.length]) : clipEars(points, Math.sign(total));
}

/** Cones from the center. Their solid angles add up to the whole sphere only if the center sees every face. */
function polyhedronPieces(points: Vector[], sides: number[][]): number[][] | undefined {
  const center = mean(points);
  const solidAngle = sides.reduce((sum, side) => {
    const [a, b, c] = side.map((corner) => unit(minus(points[corner], center)));
    return sum + 2 * Math.atan2(Math.abs(determinant([a, b, c])), 1 + dot(a, b) + dot(b, c) + dot(c, a));
  }, 0);
  return Math.abs(solidAngle - 4 * Math.PI) < 1e-5 ? sides.map((side) => [...side, points.length]) : undefined;
}

/** A fan from the corner with the least vertex number, so that both cells of a face cut it alike. */
function fanOf(face: number[], points: Vector[], vertices: readonly number[]): number[][] {
  const start = face.reduce((best, corner, i) => (vertices[corner] < vertices[face[best]] ? i : best), 0);
  const at = (i: number): number => face[(start + i) % face.length];
  return range(face.length - 2)
    .map((i) => [at(0), at(i + 1), at(i + 2)])
    .filter((triangle) => {
      const [u, v] = armsOf(triangle.map((corner) => points[corner]));
      return norm(cross(u, v)) > 1e-13 * norm(u) * norm(v);
    });
}

/** Orthogonal unit vectors, each along the longest chord that is left. */
function ownAxes(points: Vector[], dimension: number): Vector[] {
  let chords = points.flatMap((point, i) => points.slice(0, i).map((other) => minus(point, other)));
  return range(dimension).map((axis) => {
    const longest = chords.reduce((best, chord) => (dot(chord, chord) > dot(best, best) ? chord : best));
    const direction = norm(longest) > 0 ? unit(longest) : axes[axis];
    chords = chords.map((chord) => across(chord, direction));
    return direction;
  });
}

/** A polygon, or with `faces` a polyhedron. Undefined if it crosses itself, or if its center cannot see all its faces. */
export function placePolytope(
  placer: Placer,
  points: Vector[],
  vertices: readonly number[],
  faces?: number[][],
): Placement | undefined {
  const dimension = faces ? 3 : 2;
  const sides =
    faces?.flatMap((face) => fanOf(face, points, vertices)) ?? points.map((_, i) => [i, (i + 1) % points.length]);
  const pieces = (faces ? polyhedronPieces : polygonPieces)(points, sides);
  const directions = ownAxes(points, dimension);
  const turned = points.map(
    (point) => range(3).map((a) => (a < dimension ? dot(minus(point, points[0]), directions[a]) : 0)) as Vector,
  );
  const { low, high } = boundsAround(turned);
  const lengths = minus(high, low);
  const corners = turned.map((point) => point.map((x, a) => (a < dimension ? (x - low[a]) / lengths[a] : 0)) as Vector);
  return (
    pieces && {
      reference: new Reference('polytope', dimension, corners, sides, pieces),
      origin: combine(directions, low, points[0]),
      linear: placer.linear(directions.map((direction, a) => times(direction, lengths[a]))),
    }
  );
}
