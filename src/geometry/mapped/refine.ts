// Cuts cells into smaller ones on the same map. Cells that stay whole get hanging nodes.

import { range } from '../../core/arrays';
import { checkLimit, limits } from '../../core/limits';
import { remember } from '../../core/memo';
import { armsOf, combine, distance, mean, type Vector } from '../../numerics/polynomials/vector';
import { affinePoint, type Cell, cellOf, type Placement, Placer } from './cell';
import { nodesAt } from './frames';
import { latticeOf } from './lattice';
import { MappedMesh } from './mapped-mesh';
import { type Reference, referenceOf } from './reference';

/** For each corner of a child, the parent's corners whose mean it is. */
type Child = number[][];

/** The inner octahedron of a tetrahedron is cut round its shortest diagonal. */
function innerTetrahedra(cell: Cell): Child[] {
  const middle = (pair: number[]): Vector => affinePoint(cell, mean(cell.reference.pointsOf(pair)));
  const lengthOf = ([a, b, c, d]: number[]): number => distance(middle([a, c]), middle([b, d]));
  const orders = [
    [0, 1, 2, 3],
    [0, 1, 3, 2],
    [0, 2, 1, 3],
  ];
  const [a, b, c, d] = orders.reduce((best, order) => (lengthOf(order) < (1 - 1e-9) * lengthOf(best) ? order : best));
  const [ab, ac, ad, bc, bd, cd] = [
    [a, b],
    [a, c],
    [a, d],
    [b, c],
    [b, d],
    [c, d],
  ];
  return [
    [ab, ac, ad, bd],
    [ab, ac, bc, bd],
    [ac, ad, bd, cd],
    [ac, bc, bd, cd],
  ];
}

function childrenOf(cell: Cell): Child[] {
  const { family, dimension, corners, pieces } = cell.reference;
  const all = range(corners.length);
  if (family === 'polytope')
    return pieces.map((piece) => piece.map((corner) => (corner < all.length ? [corner] : all)));
  if (family === 'cube')
    return all.map((own) => all.map((corner) => all.filter((other) => ((other ^ own) & ~(corner ^ own)) === 0)));
  const outer = all.map((own) => all.map((corner) => (corner === own ? [own] : [own, corner])));
  return [
    ...outer,
    ...(dimension === 3
      ? innerTetrahedra(cell)
      : [
          [
            [1, 2],
            [0, 2],
            [0, 1],
          ],
        ]),
  ];
}

/** The part of a cell that an affine map from `reference` into the cell's own reference covers. */
export function placeInside(
  placer: Placer,
  cell: Placement,
  reference: Reference,
  origin: Vector,
  arms: Vector[],
): Placement {
  if (!cell.bend)
    return {
      reference,
      origin: affinePoint(cell, origin),
      linear: placer.linear(arms.map((arm) => combine(cell.linear.arms, arm))),
    };
  const { degree } = cell.bend.basis;
  return placer.through(
    reference,
    degree,
    nodesAt(
      cell,
      latticeOf(reference, degree).nodes.map((node) => combine(arms, node, origin)),
    ),
  );
}

export interface Refinement {
  mesh: MappedMesh;
  /** The cell that each new one came from. */
  parents: number[];
}

/** Names the vertices that refinement adds, so that neighbours which are cut at different times still agree. */
export class Refiner {
  private readonly middles = new Map<string, number>();
  private readonly placer = new Placer();
  private vertexCount: number;

  constructor(first: MappedMesh) {
    this.vertexCount = first.vertexCount;
  }

  private cut(cell: Cell, child: Child): Cell {
    const parent = cell.reference;
    const reference: Reference = referenceOf(parent.family === 'cube' ? 'cube' : 'simplex', parent.dimension);
    const corners = child.map((set) => mean(parent.pointsOf(set)));
    const arms = armsOf(
      parent.family === 'cube' ? [0, 1, 2, 4].slice(0, parent.dimension + 1).map((i) => corners[i]) : corners,
    );

    const placement = placeInside(this.placer, cell, reference, corners[0], arms);
    const vertices = child.map((set) => {
      const ends = set.map((corner) => cell.vertices[corner]);
      return ends.length === 1
        ? ends[0]
        : remember(this.middles, ends.sort((a, b) => a - b).join(), () => this.vertexCount++);
    });
    const parts = reference.sides.map((side) => {
      const holder = parent.sides.findIndex((whole) =>
        side.every((corner) => child[corner].every((index) => whole.includes(index))),
      );
      return cell.parts[holder] ?? -1;
    });
    return cellOf(placement, vertices, parts);
  }

  /** Cuts the marked cells, or all. */
  refine(mesh: MappedMesh, isMarked = (_: number): boolean => true): Refinement {
    const expected = mesh.cells.reduce((sum, _, i) => sum + (isMarked(i) ? 2 ** mesh.dimension : 1), 0);
    checkLimit(expected, limits.cells, 'cells', 'Choose fewer refinements, or a looser tolerance.');
    const groups = mesh.cells.map((cell, i) =>
      isMarked(i) ? childrenOf(cell).map((child) => this.cut(cell, child)) : [cell],
    );
    return {
      mesh: new MappedMesh(groups.flat(), this.vertexCount, mesh.naming),
      parents: groups.flatMap((group, i) => group.map(() => i)),
    };
  }

  refineAll(mesh: MappedMesh, times: number): Refinement {
    checkLimit(mesh.cells.length * 2 ** (mesh.dimension * times), limits.cells, 'cells', 'Choose fewer refinements.');
    const halve = (coarse: Refinement): Refinement => {
      const fine = this.refine(coarse.mesh);
      return { mesh: fine.mesh, parents: fine.parents.map((parent) => coarse.parents[parent]) };
    };
    return range(times).reduce(halve, { mesh, parents: range(mesh.cells.length) });
  }
}
