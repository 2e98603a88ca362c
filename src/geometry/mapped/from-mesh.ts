// A user's mesh as mapped cells, taken as it is.

import { range } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { checkLimit, limits } from '../../core/limits';
import { remember } from '../../core/memo';
import { formatPoint } from '../../core/text';
import { combine, mean, padded, type Vector } from '../../numerics/polynomials/vector';
import { cornerCount, type ElementBlock, elementCount, elementKinds, type Mesh } from '../mesh';
import { listEdgeNames, loopNames } from '../plane/domain';
import { boundsAround } from './box-tree';
import { type Cell, cellOf, type Placement, Placer } from './cell';
import { joinSides, matchSides, type Side } from './faces';
import { latticeOf } from './lattice';
import { checkCells, MappedMesh, type Naming, type Part } from './mapped-mesh';
import { placePolytope } from './polytope';
import { referenceOf } from './reference';

/** In Gmsh's order, the corners between which each further node of a second-order cell lies, as digits. */
const middles: Record<string, string> = {
  triangle: '01 12 02',
  quadrilateral: '01 12 23 03 0123',
  tetrahedron: '01 12 02 03 23 13',
  hexahedron: '01 03 04 12 15 23 26 37 45 47 56 67 0123 0145 0347 1256 2367 4567 01234567',
};

/** Gmsh's corner for each of a cube's. */
export const gmshCorners = [0, 1, 3, 2, 4, 5, 7, 6];

/** The node between some corners. A serendipity cell has none at centers, where its shape functions give the position. */
function middleOf(sets: string[], count: number, points: Vector[], corners: number[]): Vector {
  if (corners.length === 1) return points[corners[0]];

  const given = points[count + sets.indexOf([...corners].sort().join(''))];
  if (given) return given;
  const onEdges = sets.flatMap((set, i) =>
    set.length === 2 && [...set].every((digit) => corners.includes(Number(digit))) ? [points[count + i]] : [],
  );
  const share = corners.length / 4;
  return combine([mean(onEdges), mean(corners.map((corner) => points[corner]))], [1 + share, -share]);
}

const byPosition = (a: Vector, b: Vector): number => a[0] - b[0] || a[1] - b[1] || a[2] - b[2];

/** The cell, and the element's node that is each of its corners. */
function placeElement(
  placer: Placer,
  block: ElementBlock,
  nodes: number[],
  points: Vector[],
): [Placement | undefined, number[]] {
  const { kind } = block;
  const all = range(cornerCount(block));
  // A quadrilateral or polygon may repeat a node.
  const distinct =
    elementKinds[kind].dimension === 2 ? all.filter((i) => nodes[i] !== nodes[(i + 1) % all.length]) : all;
  const { dimension } = elementKinds[kind];
  const isSimplex = distinct.length === dimension + 1;
  if (!isSimplex && (kind === 'polygon' || kind === 'polyhedron' || distinct.length < all.length)) {
    const [corners, vertices] = [distinct.map((i) => points[i]), distinct.map((i) => nodes[i])];
    return [distinct.length > dimension ? placePolytope(placer, corners, vertices, block.faces) : undefined, distinct];
  }
  const reference = referenceOf(isSimplex ? 'simplex' : 'cube', dimension);
  // Sorted, so that nothing depends on the numbering, and congruent cells are seen to be so.
  const order = isSimplex
    ? distinct.sort((a, b) => byPosition(points[a], points[b]))
    : gmshCorners.slice(0, all.length);
  if (nodes.length === all.length || order.length < all.length)
    return [
      placer.between(
        reference,
        order.map((i) => points[i]),
      ),
      order,
    ];
  const sets = middles[kind].split(' ');
  const values = latticeOf(reference, 2).cornerWeights.map((weights) =>
    middleOf(
      sets,
      all.length,
      points,
      order.filter((_, corner) => weights[corner] > 0),
    ),
  );
  return [placer.through(reference, 2, values), order];
}

function cellsOf({ dimension, coordinates, blocks }: Mesh, field: string): Cell[] {
  const placer = new Placer();
  const filling = blocks.filter(({ kind }) => elementKinds[kind].dimension === dimension);
  const count = filling.reduce((sum, block) => sum + elementCount(block), 0);
  if (count === 0) throw new InputError(`${field} has no cells of dimension ${dimension}.`);
  checkLimit(count, limits.cells, 'cells');
  return filling.flatMap((block) =>
    range(elementCount(block)).map((element) => {
      const nodes = range(block.nodesPerElement).map((i) => block.nodes[element * block.nodesPerElement + i]);
      const points = nodes.map((node) => padded(coordinates, dimension * node, dimension));
      const [placement, order] = placeElement(placer, block, nodes, points);
      if (placement)
        return cellOf(
          placement,
          order.map((i) => nodes[i]),
          placement.reference.sides.map(() => -1),
        );
      const fault = dimension === 2 ? 'is flat or crosses itself' : 'is open, or has a face that its center cannot see';
      throw new InputError(`${field} has a cell at ${formatPoint(mean(points).slice(0, dimension))} that ${fault}.`);
    }),
  );
}

/** A function from the vertices of a side to the groups that hold it, the smallest first. */
function groupFinder({ dimension, blocks, groups }: Mesh, names: string[]): (vertices: number[]) => string[] {
  const ends: number[] = [];
  for (const block of blocks) ends.push((ends.at(-1) ?? 0) + elementCount(block));
  const atNode = new Map<number, { name: string; nodes: number[] }[]>();
  for (const name of names) {
    for (const element of Array.from(groups[name].elements)) {
      const index = ends.findIndex((end) => element < end);
      const block = blocks[index];
      const start = (element - (ends[index - 1] ?? 0)) * block.nodesPerElement;
      const nodes = range(cornerCount(block)).map((i) => block.nodes[start + i]);
      if (elementKinds[block.kind].dimension === dimension - 1)
        for (const node of nodes) remember(atNode, node, () => []).push({ name, nodes });
    }
  }
  return (vertices) =>
    (atNode.get(vertices[0]) ?? [])
      .filter(({ nodes }) => vertices.every((vertex) => nodes.includes(vertex)))
      .map(({ name }) => name);
}

/** 'outer' or 'hole<i>' for each side, by the connected piece of the boundary that it is in. */
function loopsOf(mesh: Mesh, sides: number[][]): string[] {
  const leaders = new Map<number, number>();
  const leaderOf = (vertex: number): number => {
    let top = vertex;
    while (leaders.has(top)) top = leaders.get(top) as number;
    if (top !== vertex) leaders.set(vertex, top);
    return top;
  };
  for (const [first, ...rest] of sides)
    for (const vertex of rest) if (leaderOf(vertex) !== leaderOf(first)) leaders.set(leaderOf(vertex), leaderOf(first));
  const members = new Map<number, Vector[]>();
  for (const vertex of sides.flat())
    remember(members, leaderOf(vertex), () => []).push(
      padded(mesh.coordinates, mesh.dimension * vertex, mesh.dimension),
    );
  const loops = [...members]
    .map(([leader, points]) => ({ leader, ...boundsAround(points) }))
    .sort((a, b) => byPosition(a.low, b.low));
  const holes = loops.filter((inner) =>
    loops.some((outer) =>
      range(mesh.dimension).every((a) => outer.low[a] < inner.low[a] && inner.high[a] < outer.high[a]),
    ),
  );
  const names = new Map(holes.map(({ leader }, i) => [leader, `hole${i}`]));
  return sides.map(([first]) => names.get(leaderOf(first)) ?? 'outer');
}

function nameBoundary(mesh: Mesh, cells: Cell[], boundary: Side[]): Naming {
  const { groups, dimension } = mesh;
  const own = Object.keys(groups)
    .filter((name) => groups[name].dimension === dimension - 1)
    .sort((a, b) => groups[a].elements.length - groups[b].elements.length);
  const groupsOf = groupFinder(mesh, own);
  const sides = boundary.map(({ cell, side }) =>
    cells[cell].reference.sides[side].map((corner) => cells[cell].vertices[corner]),
  );
  const loops = loopsOf(mesh, sides);
  const parts: Part[] = [];
  const indices = new Map<string, number>();
  const userNames = new Set(own);
  boundary.forEach(({ cell, side }, i) => {
    const names = [...groupsOf(sides[i]), ...loopNames(loops[i], userNames)];
    (cells[cell].parts as number[])[side] = remember(
      indices,
      JSON.stringify(names),
      () => parts.push({ names, label: names[0] }) - 1,
    );
  });
  return { parts, known: listEdgeNames([...own, ...parts.flatMap(({ names }) => names)]) };
}

export function mapMesh(mesh: Mesh, field: string): MappedMesh {
  const cells = cellsOf(mesh, field);
  const { faces, loose } = matchSides(cells);
  checkCells(cells, faces, field);
  const { faces: hanging, bare } = joinSides(cells, loose, true);
  const naming = nameBoundary(mesh, cells, bare);
  const boundary = bare.map(({ cell, side, facet }) => ({ cell, facet, other: -1, part: cells[cell].parts[side] }));
  return new MappedMesh(cells, mesh.coordinates.length / mesh.dimension, naming, [...faces, ...hanging, ...boundary]);
}
