// A layout's triangles, cut into smaller cells. Cells are held in their triangle's barycentric coordinates, so they
// follow its curved sides and keep all their digits however small they are.
import { checkLimit, limits } from '../../core/limits';
import type { Point } from '../../core/schema';
import type { Segment } from '../meshing/arrangement';
import type { Layout } from '../meshing/layout';
import { norm } from '../plane/vector';

export type Barycentric = [number, number, number];
export type Triple<Item> = [Item, Item, Item];

export interface Cell {
  /** Ascending, so that two cells run along their shared edge in the same direction. */
  vertices: Triple<number>;
  corners: Triple<Barycentric>;
  /** The layout's triangle that holds it. */
  triangle: number;
  /** The cell that it was cut from, in the last mesh that was given a fresh start. */
  origin: number;
}

/** The corners that a cell's sides join. */
export const sideCorners = [
  [0, 1],
  [0, 2],
  [1, 2],
] as const;

export interface Edges {
  /** The three edges of each cell. */
  ofCells: Int32Array;
  /** For each edge, 3 · cell + side in the first cell that has it. */
  firstSides: number[];
}

export function numberEdges(cells: readonly { vertices: Triple<number> }[], vertexCount: number): Edges {
  const ofCells = new Int32Array(3 * cells.length);
  const firstSides: number[] = [];
  // A list for each vertex of its edges to higher vertices.
  const first = new Int32Array(vertexCount).fill(-1);
  const next: number[] = [];
  const highs: number[] = [];
  for (let k = 0; k < ofCells.length; k++) {
    const { vertices } = cells[Math.floor(k / 3)];
    const low = vertices[sideCorners[k % 3][0]];
    const high = vertices[sideCorners[k % 3][1]];
    let edge = first[low];
    while (edge >= 0 && highs[edge] !== high) edge = next[edge];
    if (edge < 0) {
      edge = firstSides.push(k) - 1;
      highs.push(high);
      next.push(first[low]);
      first[low] = edge;
    }
    ofCells[k] = edge;
  }
  return { ofCells, firstSides };
}

export const largestOf = (at: Barycentric): number => (at[0] > at[1] ? (at[0] > at[2] ? 0 : 2) : at[1] > at[2] ? 1 : 2);

/** to − from. Near a vertex the two small coordinates hold the digits, so the large one follows from them. */
export function difference(from: Barycentric, to: Barycentric): Barycentric {
  const step: Barycentric = [to[0] - from[0], to[1] - from[1], to[2] - from[2]];
  const large = largestOf(from);
  step[large] = -step[(large + 1) % 3] - step[(large + 2) % 3];
  return step;
}

/** The point of a cell with reference coordinates ξ and η. */
export function barycentricAt({ corners: [a, b, c] }: Cell, xi: number, eta: number): Barycentric {
  // Summed first, so that it is exactly zero on the third side: `segmentAlong` relies on that.
  const rest = 1 - (xi + eta);
  return [
    rest * a[0] + xi * b[0] + eta * c[0],
    rest * a[1] + xi * b[1] + eta * c[1],
    rest * a[2] + xi * b[2] + eta * c[2],
  ];
}

/** The reference coordinates of the point at a fraction of a cell's side. */
export function onSide(side: number, fraction: number): Point {
  return side === 0 ? [fraction, 0] : side === 1 ? [0, fraction] : [1 - fraction, fraction];
}

interface Node {
  vertex: number;
  at: Barycentric;
}

function makeCell(p: Node, q: Node, r: Node, triangle: number, origin: number): Cell {
  if (p.vertex > q.vertex) return makeCell(q, p, r, triangle, origin);
  if (q.vertex > r.vertex) return makeCell(p, r, q, triangle, origin);
  return { vertices: [p.vertex, q.vertex, r.vertex], corners: [p.at, q.at, r.at], triangle, origin };
}

export class CellMesh {
  private numbered: Edges | undefined;

  private constructor(
    readonly layout: Layout,
    readonly cells: Cell[],
    /** The layout's vertices keep their numbers, and new ones follow. */
    readonly vertexCount: number,
  ) {}

  static of(layout: Layout): CellMesh {
    const corners: Triple<Barycentric> = [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ];
    const cells = layout.triangles.map(({ vertices }, triangle) => {
      const [p, q, r] = vertices.map((vertex, k) => ({ vertex, at: corners[k] }));
      return makeCell(p, q, r, triangle, triangle);
    });
    return new CellMesh(layout, cells, layout.points.length);
  }

  /** The same cells, each as its own origin. */
  restart(): CellMesh {
    const cells = this.cells.map(({ vertices, corners, triangle }, origin) => ({
      vertices,
      corners,
      triangle,
      origin,
    }));
    return new CellMesh(this.layout, cells, this.vertexCount);
  }

  get edges(): Edges {
    this.numbered ??= numberEdges(this.cells, this.vertexCount);
    return this.numbered;
  }

  /** The vector between two points of a triangle, as if its sides were straight. */
  chord(triangle: number, from: Barycentric, to: Barycentric): Point {
    const { points, triangles } = this.layout;
    const { vertices } = triangles[triangle];
    const [p, q, r] = [points[vertices[0]], points[vertices[1]], points[vertices[2]]];
    const step = difference(from, to);
    return [step[1] * (q[0] - p[0]) + step[2] * (r[0] - p[0]), step[1] * (q[1] - p[1]) + step[2] * (r[1] - p[1])];
  }

  sideLength({ triangle, corners }: Cell, side: number): number {
    return norm(this.chord(triangle, corners[sideCorners[side][0]], corners[sideCorners[side][1]]));
  }

  /** The layout's segment, if any, that a cell's side lies on. */
  segmentAlong({ triangle, corners }: Cell, side: number): Segment | undefined {
    const from = corners[sideCorners[side][0]];
    const to = corners[sideCorners[side][1]];
    for (let k = 0; k < 3; k++) if (from[k] === 0 && to[k] === 0) return this.layout.triangles[triangle].sides[k];
    return undefined;
  }

  /** Cuts each edge at its fraction, from its lower vertex. An edge whose fraction is 0 stays whole. */
  split(fractions: ArrayLike<number>): CellMesh {
    const { ofCells, firstSides } = this.edges;
    let { vertexCount } = this;
    const cutVertices = firstSides.map((_, edge) => (fractions[edge] > 0 ? vertexCount++ : -1));
    if (vertexCount === this.vertexCount) return this;
    const cells: Cell[] = [];
    this.cells.forEach((cell, i) => {
      const cuts = [cutVertices[ofCells[3 * i + 2]], cutVertices[ofCells[3 * i + 1]], cutVertices[ofCells[3 * i]]];
      if (cuts[0] + cuts[1] + cuts[2] === -3) {
        cells.push(cell);
        return;
      }
      const opposite = cuts.map((vertex, k) =>
        vertex < 0
          ? undefined
          : { vertex, at: barycentricAt(cell, ...onSide(2 - k, fractions[ofCells[3 * i + 2 - k]])) },
      );
      this.divide(cell, opposite, cells);
    });
    checkLimit(cells.length, limits.cells, 'cells', 'Simplify the geometry, or loosen the tolerance.');
    return new CellMesh(this.layout, cells, vertexCount);
  }

  /** Adds the parts of a cell, given the cut, if any, on the side opposite each corner. */
  private divide(cell: Cell, opposite: (Node | undefined)[], parts: Cell[]): void {
    const add = (p: Node, q: Node, r: Node): number => parts.push(makeCell(p, q, r, cell.triangle, cell.origin));
    const isSingle = opposite.filter(Boolean).length === 1;
    // The apex faces the one side that is cut, or the one that is not.
    const k = Math.max(
      0,
      opposite.findIndex((cut) => Boolean(cut) === isSingle),
    );
    const [apex, left, right] = [k, (k + 1) % 3, (k + 2) % 3].map((i) => ({
      vertex: cell.vertices[i],
      at: cell.corners[i],
    }));
    const [base, onRight, onLeft] = [opposite[k], opposite[(k + 1) % 3], opposite[(k + 2) % 3]] as Node[];
    if (isSingle) {
      add(apex, left, base);
      add(apex, base, right);
      return;
    }
    add(apex, onLeft, onRight);
    if (base) {
      add(left, base, onLeft);
      add(right, base, onRight);
      add(base, onLeft, onRight);
      return;
    }
    const length = (p: Node, q: Node): number => norm(this.chord(cell.triangle, p.at, q.at));
    const isLeftShorter = length(onLeft, right) < length(onRight, left) * (1 + 1e-9);
    add(left, right, isLeftShorter ? onLeft : onRight);
    add(onLeft, onRight, isLeftShorter ? right : left);
  }
}
