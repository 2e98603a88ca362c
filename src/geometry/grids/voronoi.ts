import * as v from 'valibot';
import { range } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { checkLimit } from '../../core/limits';
import { remember } from '../../core/memo';
import { integerFrom, object, parse } from '../../core/schema';
import {
  along,
  armsOf,
  determinant,
  distance,
  mean,
  minus,
  padded,
  type Vector,
  zero,
} from '../../numerics/polynomials/vector';
import { type Box, boxSideNames } from '../box';
import { anyDomainSchema } from '../domain';
import { boundsAround, boxTree } from '../mapped/box-tree';
import { sideKey } from '../mapped/faces';
import { referenceOf } from '../mapped/reference';
import { measure } from '../measure';
import type { Mesh } from '../mesh';
import { layOut } from '../meshing/layout';
import { shapeDomain } from '../plane/shape-domain';
import type { Shape } from '../shape';
import { buildMesh, type Element } from './mesh-builder';
import { type Convex, centroidOf, spreadSeeds, voronoiPieces } from './voronoi-cells';

export interface VoronoiOptions {
  /** A cell that the boundary cuts in two becomes two, so there may be a few more. */
  cells: number;
  /** Steps of Lloyd's smoothing. Default 20. */
  iterations?: number;
  /** Chooses the first points. Default 0. */
  seed?: number;
}

const mostVoronoiCells = 100_000;

/** The smoothed cells, as pieces whose faces list points. Points that coincide are one. */
function smoothCells(
  blocks: Convex[],
  dimension: number,
  spacing: number,
  { cells, iterations = 20, seed = 0 }: VoronoiOptions,
): { points: Vector[]; cells: number[][][] } {
  let seeds = spreadSeeds(blocks, dimension, cells, seed);
  for (let step = 0; step < iterations; step++) {
    seeds = voronoiPieces(seeds, blocks, dimension, spacing)
      .filter((pieces) => pieces.length > 0)
      .map((pieces) => centroidOf(pieces, dimension).center);
  }
  const faces = voronoiPieces(seeds, blocks, dimension, spacing).map((pieces) => pieces.flat());
  const points = faces.flat(2);
  const find = boxTree(points.map((point) => ({ low: point, high: point })));
  const firsts = points.map((point) =>
    Math.min(...find({ low: along(point, [1, 1, 1], -1e-9 * spacing), high: along(point, [1, 1, 1], 1e-9 * spacing) })),
  );
  let next = 0;
  const weld = (face: Vector[]): number[] => [...new Set(face.map(() => firsts[next++]))];
  return {
    points,
    cells: faces.map((cell) => cell.map(weld).filter((face) => face.length > 2)).filter((cell) => cell.length > 0),
  };
}

const edgesOf = (loop: number[]): number[][] => loop.map((from, i) => [from, loop[(i + 1) % loop.length]]);

/** The outlines of a cell's pieces. If it surrounds a hole or touches itself, the pieces stay apart. */
function mergePieces(pieces: number[][], points: Vector[]): number[][] {
  const edges = pieces.flatMap(edgesOf);
  const outer = edges.filter(([from, to]) => !edges.some((edge) => edge[0] === to && edge[1] === from));
  const successors = new Map(outer as [number, number][]);
  if (successors.size < outer.length) return pieces;
  const loops: number[][] = [];
  for (const start of successors.keys()) {
    const loop: number[] = [];
    for (let at = start; successors.has(at); ) {
      loop.push(at);
      const next = successors.get(at) as number;
      successors.delete(at);
      at = next;
    }
    loops.push(loop);
  }
  const areaOf = (loop: number[]): number =>
    edgesOf(loop).reduce((sum, [a, b]) => sum + determinant(armsOf([points[loop[0]], points[a], points[b]])), 0);
  return loops.every((loop) => areaOf(loop) > 0) ? loops : pieces;
}

/** Curved edges are followed by chords about as long as a cell. */
function planeVoronoi(shape: Shape, options: VoronoiOptions): Mesh {
  const domain = shapeDomain(shape, 'domain', {});
  const { frame, edges } = domain;
  const spacing = Math.sqrt(measure(shape) / options.cells) / frame.extent;
  const layout = layOut(
    domain,
    { points: [], lines: [], regions: [] },
    { size: edges.every(({ curve }) => curve.isStraight) ? 8 * spacing : spacing },
  );
  const corners = layout.points.map((point) => padded(point));
  const { points, cells } = smoothCells(
    layout.triangles.map(({ vertices }) => [vertices.map((vertex) => corners[vertex])]),
    2,
    spacing,
    options,
  );
  const chords = layout.triangles.flatMap(({ sides }) =>
    sides.flatMap((side) =>
      side ? [{ ends: [corners[side.from], corners[side.to]], edge: layout.edgeAlong(side) }] : [],
    ),
  );
  const findChords = boxTree(chords.map(({ ends }) => boundsAround(ends, 1e-6)));
  const isBetween = (point: Vector, [a, b]: Vector[]): boolean =>
    Math.abs(determinant([minus(a, point), minus(b, point)])) < 1e-10 * spacing * distance(a, b) &&
    distance(a, point) + distance(point, b) < 1.001 * distance(a, b);
  const edgeAlong = (ends: number[]): (typeof chords)[number]['edge'] => {
    const middle = mean(ends.map((end) => points[end]));
    return chords[
      findChords({ low: middle, high: middle }).find((chord) => isBetween(middle, chords[chord].ends)) ?? -1
    ]?.edge;
  };
  const loops = cells.flatMap((pieces) => mergePieces(pieces, points));
  const neighbours = new Map<number, Set<number>>();
  for (const [a, b] of loops.flatMap(edgesOf)) {
    remember(neighbours, a, () => new Set()).add(b);
    remember(neighbours, b, () => new Set()).add(a);
  }
  // The blocks leave vertices along straight sides.
  const isNeeded = (vertex: number): boolean => {
    const [a, b, third] = neighbours.get(vertex) ?? [];
    return (
      third !== undefined ||
      !isBetween(points[vertex], [points[a], points[b]]) ||
      edgeAlong([a, vertex]) !== edgeAlong([vertex, b])
    );
  };
  const polygons = loops.map((loop) => loop.filter(isNeeded)).filter((loop) => loop.length > 2);
  const uses = new Map<number | string, number[][]>();
  for (const ends of polygons.flatMap(edgesOf)) remember(uses, sideKey(ends), () => []).push(ends);
  const lines = [...uses.values()].flatMap(([nodes, twin]): Element[] =>
    twin ? [] : [{ kind: 'line', nodes, names: edgeAlong(nodes)?.names }],
  );
  return buildMesh(2, (node) => padded(frame.toUser([points[node][0], points[node][1]])), [
    ...polygons.map((nodes): Element => ({ kind: 'polygon', nodes })),
    ...lines,
  ]);
}

function boxVoronoi({ size, origin = zero }: Box, options: VoronoiOptions): Mesh {
  const cube = referenceOf('cube', 3);
  const corners = cube.corners.map((corner) => padded(corner.map((end, axis) => end * size[axis])));
  const block = cube.sides.map(([a, b, c, d], side) =>
    ([0, 3, 4].includes(side) ? [a, c, d, b] : [a, b, d, c]).map((corner) => corners[corner]),
  );
  const spacing = Math.cbrt((size[0] * size[1] * size[2]) / options.cells);
  const { points, cells } = smoothCells([block], 3, spacing, options);
  const elements = cells.flatMap((faces): Element[] => {
    const nodes = [...new Set(faces.flat())];
    const outer = faces.flatMap((face): Element[] => {
      const side = range(6).find((each) =>
        face.every((node) => Math.abs(points[node][each >> 1] - (each % 2) * size[each >> 1]) < 1e-8 * spacing),
      );
      return side === undefined ? [] : [{ kind: 'polygon', nodes: face, names: [boxSideNames[side]] }];
    });
    return [
      { kind: 'polyhedron', nodes, faces: faces.map((face) => face.map((node) => nodes.indexOf(node))) },
      ...outer,
    ];
  });
  return buildMesh(3, (node) => along(points[node], padded(origin)), elements);
}

/** A mesh of Lloyd-smoothed Voronoi polygons in any shape, or of polyhedra in a box. Its groups are the sides' names. */
export function voronoiMesh(domain: Shape | Box, options: VoronoiOptions): Mesh {
  const checked = parse(anyDomainSchema, domain, 'domain');
  const settings = parse(
    object({ cells: integerFrom(1), iterations: v.optional(integerFrom(0, 1000)), seed: v.optional(integerFrom(0)) }),
    options,
    'options',
  );
  checkLimit(settings.cells, mostVoronoiCells, 'Voronoi cells');
  if (checked.type === 'mesh' || checked.type === 'patches' || (checked.type === 'box' && checked.size.length < 3)) {
    throw new InputError('Voronoi cells need a plane shape, or a box with three lengths.');
  }
  return checked.type === 'box' ? boxVoronoi(checked, settings) : planeVoronoi(checked, settings);
}
