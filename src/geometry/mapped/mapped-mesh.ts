// Cells of any shape in one to three dimensions, with their faces and the names of their boundary.
import { InputError } from '../../core/errors';
import { along, dot, type Vector } from '../../numerics/polynomials/vector';
import { type Bounds, boundsAround, boxTree, extentOf } from './box-tree';
import type { Cell, Placement } from './cell';
import { describePlace, type Face, facetOf, joinSides, matchSides, outwardNormal } from './faces';
import { invertMap, positionsAt, withFrames } from './frames';
import { latticeOf } from './lattice';
import { sitesOf } from './reference';

/** A part of the boundary. */
export interface Part {
  /** Every name that selects it, the most specific first. */
  names: string[];
  /** The name under which to report it if the user chose none. */
  label: string;
}

export interface Naming {
  parts: Part[];
  /** The names that users may give. */
  known: string[];
}

function boundsOf(cell: Placement): Bounds {
  const { reference, bend } = cell;
  const isCurved = bend && bend.basis.degree > 1;
  return boundsAround(
    positionsAt(cell, isCurved ? latticeOf(reference, 4).nodes : reference.corners),
    isCurved ? 0.05 : 1e-5,
  );
}

/** A point that is outside by no more than this share of the mesh's extent is on the boundary. */
const boundaryRounding = 1e-6;

export class MappedMesh {
  readonly dimension: number;
  private listed: Face[] | undefined;
  private index: { boxes: Bounds[]; find: (query: Bounds) => number[]; reach: number } | undefined;

  /** Without `faces`, they are found from the cells' vertices and parts. */
  constructor(
    readonly cells: Cell[],
    readonly vertexCount: number,
    readonly naming: Naming,
    faces?: Face[],
  ) {
    this.dimension = cells[0].reference.dimension;
    this.listed = faces;
  }

  get faces(): Face[] {
    if (this.listed) return this.listed;
    const { cells } = this;
    const { faces, loose } = matchSides(cells);
    const outer = loose.filter(({ cell, side }) => cells[cell].parts[side] >= 0);
    const joined = joinSides(
      cells,
      loose.filter(({ cell, side }) => cells[cell].parts[side] < 0),
      false,
    );
    if (joined.bare.length > 0) {
      const [{ cell, facet }] = joined.bare;
      throw new InputError(
        `The cells at ${describePlace(cells[cell], facet.at(facet.shape.center))} do not fit together.`,
      );
    }
    const boundary = outer.map(({ cell, side }) => ({
      cell,
      facet: facetOf(cells[cell], side),
      other: -1,
      part: cells[cell].parts[side],
    }));
    this.listed = [...faces, ...joined.faces, ...boundary];
    return this.listed;
  }

  /** For each cell, those that share a face with it. */
  neighbours(): number[][] {
    const lists = this.cells.map((): number[] => []);
    for (const { cell, other } of this.faces) {
      if (other < 0 || lists[cell].includes(other)) continue;
      lists[cell].push(other);
      lists[other].push(cell);
    }
    return lists;
  }

  /** The cells that hold a position, the one that it is deepest in first, and the reference point in each. */
  locate(position: Vector): { cell: number; point: Vector }[] {
    if (!this.index) {
      const boxes = this.cells.map(boundsOf);
      const reach = boundaryRounding * extentOf(boundsAround(boxes.flatMap(({ low, high }) => [low, high])));
      this.index = { boxes, find: boxTree(boxes), reach };
    }
    const { boxes, find, reach } = this.index;
    const places = find({ low: along(position, [1, 1, 1], -reach), high: along(position, [1, 1, 1], reach) }).flatMap(
      (cell) => {
        const [point] = invertMap(this.cells[cell], [position]);
        const excess = this.cells[cell].reference.excess(point);
        return excess * extentOf(boxes[cell]) < 2 * reach ? [{ cell, point, excess }] : [];
      },
    );
    places.sort((a, b) => a.excess - b.excess);
    return places.filter(({ excess }) => excess <= Math.max(1e-9, places[0].excess));
  }
}

/** Where a cell's map is flat or changes its orientation, if anywhere. It may be flat at a corner. */
export function findFold(cell: Placement, orientation?: number): { at?: string; sign: number } {
  const { reference, linear, bend } = cell;
  const flat = 1e-13 * linear.arms.reduce((product, arm) => product * Math.sqrt(dot(arm, arm)), 1);
  if (!bend) {
    const sign = Math.sign(linear.determinant);
    return {
      sign,
      at: Math.abs(linear.determinant) > flat && sign === (orientation ?? sign) ? undefined : describePlace(cell),
    };
  }
  const { center } = reference;
  const nodes = latticeOf(reference, Math.min(2 * bend.basis.degree, 6)).nodes;
  const points = [center, ...nodes.map((node) => node.map((x, a) => x + 1e-3 * (center[a] - x)) as Vector)];
  return withFrames(cell, sitesOf(points), 1, (frames) => {
    const sign = Math.sign(frames.determinant(0));
    const folded = points.find((_, q) => !((orientation ?? sign) * frames.determinant(q) > flat));
    return { sign, at: folded && describePlace(cell, folded) };
  });
}

/** Cells may run either way round, so an inverted one shows by lying on the same side of a face as its neighbour. */
export function checkCells(cells: readonly Cell[], faces: readonly Face[], field: string): void {
  for (const cell of cells) {
    const { at } = findFold(cell);
    if (at) throw new InputError(`${field} has a cell that is flat, folded or inverted at ${at}.`);
  }
  for (const { cell, facet, other, otherFacet } of faces) {
    if (!otherFacet || dot(outwardNormal(cells[cell], facet), outwardNormal(cells[other], otherFacet)) < 0) continue;
    throw new InputError(
      `${field} has an inverted cell: those at ${describePlace(cells[cell])} and ${describePlace(cells[other])} overlap.`,
    );
  }
}
