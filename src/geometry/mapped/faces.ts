// Where cells meet: side to side by their vertices, or in part, as at hanging nodes and between spline patches.

import { range } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { formatPoint } from '../../core/text';
import { combine, diameter, dot, padded, unit, type Vector, zero } from '../../numerics/polynomials/vector';
import { type Bounds, boundsAround, boxTree } from './box-tree';
import type { Cell, Placement } from './cell';
import { invertMap, positionsAt, withFrames } from './frames';
import { type Facet, sitesOf } from './reference';

export interface Side {
  cell: number;
  side: number;
}

/** A part of a cell's side, and what lies beyond it. */
export interface Face {
  cell: number;
  facet: Facet;
  /** The cell beyond, or −1 on the boundary. */
  other: number;
  /** Its side. Unless `isMatched`, points on it must be found by inverting its map. */
  otherFacet?: Facet;
  isMatched?: boolean;
  /** On the boundary, its part. */
  part: number;
}

export const facetOf = ({ reference }: Placement, side: number): Facet => reference.facet(reference.sides[side]);

export function describePlace(cell: Placement, point: Vector = cell.reference.center): string {
  return formatPoint(positionsAt(cell, [point])[0].slice(0, cell.reference.dimension));
}

export function outwardNormal(cell: Placement, facet: Facet, point = facet.at(facet.shape.center)): Vector {
  if (!cell.bend) return unit(combine(cell.linear.inverse, facet.normal));
  return withFrames(cell, sitesOf([point]), 1, (frames) => unit(combine(frames.inverse(0), facet.normal)));
}

/** Equal for the same vertices in any order. No two sides in a valid mesh share three. */
export function sideKey(vertices: readonly number[]): number | string {
  if (vertices.length > 2)
    return [...vertices]
      .sort((a, b) => a - b)
      .slice(0, 3)
      .join();
  const [a, b = a] = vertices;
  return Math.min(a, b) * 2 ** 26 + Math.max(a, b);
}

/** Joins the sides that have the same vertices, and lists the others. */
export function matchSides(cells: readonly Cell[]): { faces: Face[]; loose: Side[] } {
  const faces: Face[] = [];
  const waiting = new Map<number | string, Side | null>();
  cells.forEach(({ reference, vertices }, cell) => {
    reference.sides.forEach((corners, side) => {
      const ends = corners.map((corner) => vertices[corner]);
      const key = sideKey(ends);
      const first = waiting.get(key);
      if (first === null)
        throw new InputError(`More than two cells share a side of the cell at ${describePlace(cells[cell])}.`);
      if (first && cells[first.cell].reference.sides[first.side].length !== corners.length)
        waiting.set(`${cell} ${side}`, { cell, side });
      else waiting.set(key, first ? null : { cell, side });
      if (!first || waiting.get(key)) return;
      const other = cells[first.cell];
      const otherFacet = other.reference.facet(ends.map((vertex) => other.vertices.indexOf(vertex)));
      faces.push({ cell, facet: reference.facet(corners), other: first.cell, otherFacet, isMatched: true, part: -1 });
    });
  });
  return { faces, loose: [...waiting.values()].filter((side) => side !== null) };
}

interface Loose extends Side {
  facet: Facet;
  corners: Vector[];
  bounds: Bounds;
  size: number;
  /** At its center, and the largest angle between that and the normal at a corner. */
  normal: Vector;
  turn: number;
  /** The share of it that other cells cover. */
  covered: number;
  /** In the plane: the covered intervals of its own coordinate. */
  intervals: number[][];
}

/** Sides that are apart by less than this share of a cell's width touch. It forgives six-digit coordinates. */
const touching = 1e-4;

function toLoose(cells: readonly Cell[], { cell, side }: Side): Loose {
  const facet = facetOf(cells[cell], side);
  const points = [facet.shape.center, ...facet.shape.corners].map((place) => facet.at(place));
  const [center, ...corners] = positionsAt(cells[cell], points);
  const bounds = boundsAround([center, ...corners], cells[cell].bend ? 0.1 : touching);
  const [normal, ...others] = cells[cell].bend
    ? withFrames(cells[cell], sitesOf(points), 1, (frames) =>
        points.map((_, q) => unit(combine(frames.inverse(q), facet.normal))),
      )
    : [outwardNormal(cells[cell], facet)];
  const turn = Math.acos(Math.min(1, ...others.map((other) => dot(other, normal))));
  return { cell, side, facet, corners, bounds, size: diameter(corners), normal, turn, covered: 0, intervals: [] };
}

/** The face that two sides share, if any. In space it is all of the smaller one, or a rectangle of both. */
function overlap(cells: readonly Cell[], small: Loose, large: Loose): Face | undefined {
  // Most neighbors face another way, and inverting their maps is slow.
  if (Math.acos(-dot(small.normal, large.normal)) > 1.5 * (small.turn + large.turn) + 0.7) return undefined;
  const { shape } = large.facet;
  const placesOn = ({ cell, facet }: Loose, positions: Vector[]): Vector[] =>
    invertMap(cells[cell], positions).map((point) => facet.placeOf(point));
  const heightOf = ({ facet }: Loose, place: Vector): number =>
    (Math.abs(place[shape.dimension]) * dot(facet.normal, facet.normal)) / facet.width;
  const places = placesOn(large, small.corners);
  const isNested = places.every((place) => shape.excess(place) < touching);
  const { low, high } = boundsAround(places);
  const [from, to] = [low, high].map((end) =>
    padded(end.slice(0, shape.dimension).map((place) => Math.min(1, Math.max(0, place)))),
  );
  const isCut =
    shape.family === 'cube' &&
    small.facet.shape.family === 'cube' &&
    range(shape.dimension).every((a) => to[a] - from[a] > 1e-9);
  if (!isNested && !isCut) return undefined;
  const [own, other, facet] =
    isNested && places.every((place) => shape.excess(place) < 1e-9)
      ? [small, large, small.facet]
      : isCut
        ? [large, small, large.facet.part(from, to)]
        : [small, large, small.facet];
  const middle = facet.at(facet.shape.center);
  const beyond = placesOn(
    other,
    positionsAt(cells[own.cell], [middle, ...facet.shape.corners.map((place) => facet.at(place))]),
  );
  const isOn = beyond.every((place) => heightOf(other, place) < touching && other.facet.shape.excess(place) < touching);
  const point = other.facet.at(beyond[0]);
  if (!isOn || dot(outwardNormal(cells[own.cell], facet), outwardNormal(cells[other.cell], other.facet, point)) > -0.9)
    return undefined;
  const cover = (side: Loose, corners: Vector[]): void => {
    const [u, v = [0, 1]] = corners
      .slice(1, 1 + shape.dimension)
      .map((corner) => [corner[0] - corners[0][0], shape.dimension > 1 ? corner[1] - corners[0][1] : 0]);
    const measureOf = ({ family }: typeof shape): number => (family === 'cube' ? 1 : 0.5);
    side.covered += (Math.abs(u[0] * v[1] - u[1] * v[0]) * measureOf(facet.shape)) / measureOf(side.facet.shape);
    side.intervals.push([corners[0][0], corners[1][0]].sort((a, b) => a - b));
  };
  cover(
    own,
    facet.corners.map((corner) => own.facet.placeOf(corner)),
  );
  cover(other, beyond.slice(1));
  return { cell: own.cell, facet, other: other.cell, otherFacet: other.facet, part: -1 };
}

/** The parts of a side that no other cell covers. */
function bareFacets(cells: readonly Cell[], { cell, facet, covered, intervals }: Loose): Facet[] {
  if (covered === 0) return [facet];
  if (Math.abs(covered - 1) < 0.02) return [];
  if (facet.shape.dimension > 1 || covered > 1) {
    const place = describePlace(cells[cell], facet.at(facet.shape.center));
    throw new InputError(
      `The cells at ${place} overlap, or meet along only part of a face. Each face must be all inside or all on the boundary.`,
    );
  }
  const ends = [0, ...intervals.sort((a, b) => a[0] - b[0]).flat(), 1];
  return range(ends.length / 2)
    .filter((i) => ends[2 * i + 1] - ends[2 * i] > touching)
    .map((i) => facet.part(combine([[1, 0, 0]], [ends[2 * i]], zero), [ends[2 * i + 1], 0, 0]));
}

/**
 * Joins sides by their position, and lists what is left of them. With `keepsSlits`, two sides that coincide stay apart,
 * since their vertices differ.
 */
export function joinSides(
  cells: readonly Cell[],
  sides: readonly Side[],
  keepsSlits: boolean,
): { faces: Face[]; bare: (Side & { facet: Facet })[] } {
  const loose = sides.map((side) => toLoose(cells, side));
  const find = boxTree(loose.map(({ bounds }) => bounds));
  const faces: Face[] = [];
  loose.forEach((small, i) => {
    for (const j of small.facet.shape.dimension > 0 ? find(small.bounds) : []) {
      const large = loose[j];
      if (large.size < small.size || (large.size === small.size && j <= i) || large.cell === small.cell) continue;
      if (
        keepsSlits &&
        large.size < (1 + touching) * small.size &&
        small.corners.every((corner) => large.corners.some((twin) => diameter([corner, twin]) < touching * small.size))
      )
        continue;
      const face = overlap(cells, small, large);
      if (face) faces.push(face);
    }
  });
  return {
    faces,
    bare: loose.flatMap((side) =>
      bareFacets(cells, side).map((facet) => ({ cell: side.cell, side: side.side, facet })),
    ),
  };
}
