// A cell's map at some sites, and derivatives in space of functions on its reference shape.

import { range } from '../../core/arrays';
import { remember } from '../../core/memo';
import { type Basis, tabulate, valuesOnly } from '../../numerics/polynomials/basis';
import { type Jets, jetsOf } from '../../numerics/polynomials/jets';
import { along, combine, minus, norm, padded, times, transform, type Vector } from '../../numerics/polynomials/vector';
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';
import { affinePoint, type Node, type Placement } from './cell';
import { type Sites, siteAt, sitesOf } from './reference';

/** Keeps the tables at shared sites for as long as its workspace is open. */
export class Tables {
  private readonly kept = new Map<Sites, Map<number, Pointer>>();

  private readonly lists = new Map<readonly number[], Pointer>();

  constructor(readonly workspace: Workspace) {}

  keep(list: readonly number[]): Pointer {
    return remember(this.lists, list, () => this.workspace.putInts(list));
  }

  /** Of jets, or without them of values. A table at sites that are not shared lives in `scratch`. */
  of(scratch: Workspace, basis: Basis, sites: Sites, jets?: Jets): Pointer {
    if (!sites.isShared) return tabulate(scratch, basis, jets ?? valuesOnly, sites.points);
    const tables = remember(this.kept, sites, () => new Map<number, Pointer>());
    return remember(tables, 8 * basis.id + (jets?.order ?? 0), () =>
      tabulate(this.workspace, basis, jets ?? valuesOnly, sites.points),
    );
  }

  /** The table of `count` functions, given by columns of coefficients. */
  combined(
    scratch: Workspace,
    basis: Basis,
    sites: Sites,
    jets: Jets | undefined,
    coefficients: ArrayLike<number>,
  ): Pointer {
    const [rows, count] = [(sites.points.length / 3) * (jets?.size ?? 1), coefficients.length / basis.size];
    const out = scratch.floats(rows * count);
    scratch.kernels.gemm(
      0,
      0,
      rows,
      count,
      basis.size,
      1,
      this.of(scratch, basis, sites, jets),
      rows,
      scratch.putFloats(coefficients),
      basis.size,
      0,
      out,
      rows,
    );
    return out;
  }
}

/** As assembly/galerkin/jets.ts writes a frame. */
const frameLength = 22;

/** Lives as long as `scratch`. */
export class Frames {
  readonly count: number;
  readonly jets: Jets;
  private readonly records: Float64Array | undefined;
  private chains: Pointer = 0;

  constructor(
    readonly tables: Tables,
    readonly scratch: Workspace,
    readonly cell: Placement,
    readonly sites: Sites,
    order: number,
  ) {
    this.count = sites.points.length / 3;
    this.jets = jetsOf(cell.reference.dimension, order);
    if (!cell.bend) return;
    const maps = tables.combined(scratch, cell.bend.basis, sites, this.jets, cell.bend.coefficients);
    this.records = scratch.getFloats(this.invert(maps, this.count, order), frameLength * this.count);
  }

  private invert(maps: Pointer, count: number, passes: number): Pointer {
    const { scratch, tables } = this;
    const { dimension, size, lower, products } = this.jets;
    const records = scratch.floats(frameLength * count);
    this.chains = scratch.floats(count * size * size);
    scratch.kernels.invertMaps(
      dimension,
      size,
      tables.keep(lower),
      products.length / 3,
      tables.keep(products),
      passes,
      count,
      maps,
      records,
      this.chains,
      scratch.floats(3 * size),
    );
    return records;
  }

  private rowsAt(start: number): Vector[] {
    return [0, 3, 6].map((row) => padded(this.records as Float64Array, start + row, 3));
  }

  position(q: number): Vector {
    const { cell, records } = this;
    return records ? along(cell.origin, padded(records, frameLength * q, 3)) : affinePoint(cell, siteAt(this.sites, q));
  }

  determinant(q: number): number {
    return this.records ? this.records[frameLength * q + 3] : this.cell.linear.determinant;
  }

  /** The rows of the Jacobian's inverse, which are the gradients of the reference coordinates. */
  inverse(q: number): Vector[] {
    return this.records ? this.rowsAt(frameLength * q + 13) : this.cell.linear.inverse;
  }

  /** The image of a reference vector. */
  push(q: number, vector: Vector): Vector {
    return this.records ? transform(this.rowsAt(frameLength * q + 4), vector) : combine(this.cell.linear.arms, vector);
  }

  /**
   * Applies `rows` operators at each site to each of a table's columns, and gives a matrix whose rows run through the
   * operators of each site in turn. The operators are given once for all sites, or for each.
   */
  apply(operators: ArrayLike<number>, rows: number, table: Pointer, columns: number): Pointer {
    const { scratch, count, cell } = this;
    const { size, dimension } = this.jets;
    if (this.chains === 0) {
      const map = new Array<number>((dimension + 1) * size).fill(0);
      for (let i = 0; i < dimension; i++)
        for (let a = 0; a < dimension; a++) map[i * size + 1 + a] = cell.linear.arms[a][i];
      map[dimension * size] = 1;
      this.invert(scratch.putFloats(map), 1, 1);
    }
    const out = scratch.floats(count * rows * columns);
    const step = operators.length > rows * size ? rows * size : 0;
    scratch.kernels.applyOperators(
      size,
      rows,
      count,
      scratch.putFloats(operators),
      step,
      this.chains,
      cell.bend ? size * size : 0,
      columns,
      table,
      out,
      scratch.floats(rows * size),
    );
    return out;
  }

  /** The same for each function of a basis. */
  ofBasis(operators: ArrayLike<number>, rows: number, basis: Basis): Pointer {
    return this.apply(operators, rows, this.tables.of(this.scratch, basis, this.sites, this.jets), basis.size);
  }

  /** The same for functions that are given by columns of coefficients. */
  evaluate(operators: ArrayLike<number>, rows: number, basis: Basis, coefficients: ArrayLike<number>): Float64Array {
    const columns = coefficients.length / basis.size;
    const table = this.tables.combined(this.scratch, basis, this.sites, this.jets, coefficients);
    return this.scratch.getFloats(this.apply(operators, rows, table, columns), this.count * rows * columns);
  }
}

/** Runs `work` on frames that need no tables kept. */
export function withFrames<Result>(
  cell: Placement,
  sites: Sites,
  order: number,
  work: (frames: Frames) => Result,
): Result {
  return withWorkspace((workspace) => work(new Frames(new Tables(workspace), workspace, cell, sites, order)));
}

/** The positions of reference points, each followed by the map's weight. */
export function nodesAt(cell: Placement, points: readonly Vector[]): Node[] {
  const { bend, origin, reference } = cell;
  if (!bend) return points.map((point) => affinePoint(cell, point));
  const { length } = points;
  return withWorkspace((workspace) => {
    const table = new Tables(workspace).combined(workspace, bend.basis, sitesOf(points), undefined, bend.coefficients);
    const values = workspace.floatView(table, length * (reference.dimension + 1));
    return range(length).map((q) => {
      const weight = values[reference.dimension * length + q];
      return [
        ...along(origin, padded(range(reference.dimension).map((axis) => values[axis * length + q])), 1 / weight),
        weight,
      ];
    });
  });
}

export const positionsAt = (cell: Placement, points: readonly Vector[]): Vector[] =>
  nodesAt(cell, points).map((node) => padded(node));

/** The reference points of positions in or near a cell, by Newton's method. One that is not found is NaN. */
export function invertMap(cell: Placement, positions: readonly Vector[]): Vector[] {
  if (!cell.bend) return positions.map((position) => transform(cell.linear.inverse, minus(position, cell.origin)));
  const slack = 1e-14 * Math.max(...cell.linear.arms.map(norm)) + 1e-15 * norm(cell.origin);
  let points = positions.map(() => cell.reference.center);
  let misses = positions.map(() => Infinity);
  for (let iteration = 0; iteration < 40 && Math.max(...misses) > slack; iteration++) {
    withFrames(cell, sitesOf(points), 1, (frames) => {
      const gaps = positions.map((position, q) => minus(position, frames.position(q)));
      misses = gaps.map((gap, q) => (cell.reference.excess(points[q]) < 3 ? norm(gap) : 0));
      points = points.map((point, q) => {
        if (misses[q] <= slack) return point;
        const step = transform(frames.inverse(q), gaps[q]);
        return along(point, step, Math.min(1, 0.5 / norm(step)));
      });
    });
  }
  return points.map((point, q) =>
    misses[q] < 1e4 * slack && cell.reference.excess(point) < 3 ? point : times(point, NaN),
  );
}
