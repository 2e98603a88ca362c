// A function that is a polynomial on each cell's reference shape. Every Galerkin method gives its answer as one.

import { range } from '../../core/arrays';
import { Frames, Tables } from '../../geometry/mapped/frames';
import type { MappedMesh } from '../../geometry/mapped/mapped-mesh';
import { type Sites, sitesOf } from '../../geometry/mapped/reference';
import type { Basis } from '../../numerics/polynomials/basis';
import { type Jets, jetsOf } from '../../numerics/polynomials/jets';
import { axes, padded, type Vector } from '../../numerics/polynomials/vector';
import { withWorkspace } from '../../wasm/workspace';

/** The axes of each second derivative: xx, yy, zz, then xy, xz, yz. */
export function secondAxes(dimension: number): [number, number][] {
  const mixed = range(dimension).flatMap((row) =>
    range(dimension)
      .slice(row + 1)
      .map((column): [number, number] => [row, column]),
  );
  return [...range(dimension).map((axis): [number, number] => [axis, axis]), ...mixed];
}

/** The operators for the value, the gradient and the second derivatives, up to an order. */
export function partials(jets: Jets, order: number): number[][] {
  const lists = [[[]], range(jets.dimension).map((axis) => [axis]), secondAxes(jets.dimension)];
  return lists
    .slice(0, order + 1)
    .flat()
    .map((list) => jets.derivative(list.map((axis) => axes[axis])));
}

/** Runs `work` for each item with tables that they share, and memory of its own. */
export function forEachWith<Item>(
  items: Iterable<Item>,
  work: (item: Item, tables: Tables, scratch: Tables['workspace']) => void,
): void {
  withWorkspace((workspace) => {
    const tables = new Tables(workspace);
    for (const item of items) withWorkspace((scratch) => work(item, tables, scratch));
  });
}

/** Writes the exact value, gradient and second derivatives. `step` is for differences. */
export type ExactJet = (point: ArrayLike<number>, step: number, out: Float64Array) => void;

export interface Samples {
  /** The used coordinates of each point in turn. */
  points: Float64Array;
  /** The measure that each point stands for, if the sites are rules. */
  weights: Float64Array;
  /** The value, gradient and second derivatives at each point. */
  jets: Float64Array;
}

export class ModalField {
  /** Where each cell's coefficients start, and one more for the end. */
  readonly starts: Int32Array;
  readonly coefficients: Float64Array;

  /** Zero. With several components, each cell has a column for each. */
  constructor(
    readonly mesh: MappedMesh,
    readonly bases: readonly Basis[],
    readonly components = 1,
  ) {
    this.starts = new Int32Array(bases.length + 1);
    for (let cell = 0; cell < bases.length; cell++)
      this.starts[cell + 1] = this.starts[cell] + components * bases[cell].size;
    this.coefficients = new Float64Array(this.starts[bases.length]);
  }

  of(cell: number): Float64Array {
    return this.coefficients.subarray(this.starts[cell], this.starts[cell + 1]);
  }

  /** Operators, as `Frames.apply` takes them, on the cell's polynomial. */
  evaluate(frames: Frames, cell: number, operators: ArrayLike<number>, rows: number): Float64Array {
    return frames.evaluate(operators, rows, this.bases[cell], this.of(cell));
  }

  /** For each point, the `partials` of each component in turn. Outside the mesh they are NaN. */
  sample(points: ArrayLike<number>, order: number): Float64Array {
    const { mesh } = this;
    const { dimension } = mesh;
    const operators = partials(jetsOf(dimension, order || 1), order);
    const [flat, size] = [operators.flat(), operators.length * this.components];
    const out = new Float64Array((points.length / dimension) * size).fill(NaN);
    forEachWith(range(points.length / dimension), (i, tables, scratch) => {
      const [place] = mesh.locate(padded(points, dimension * i, dimension));
      if (!place) return;
      out.set(
        this.evaluate(
          new Frames(tables, scratch, mesh.cells[place.cell], sitesOf([place.point]), order || 1),
          place.cell,
          flat,
          operators.length,
        ),
        i * size,
      );
    });
    return out;
  }

  /** Of a field with one component, at some sites of each cell. */
  sampleCells(
    cells: readonly number[],
    sitesIn: (cell: number) => Sites & { weights?: Float64Array },
    order = 2,
  ): Samples {
    const { dimension } = this.mesh;
    const operators = partials(jetsOf(dimension, order || 1), order);
    const [flat, rows, all] = [operators.flat(), operators.length, cells.map(sitesIn)];
    const count = all.reduce((sum, { points }) => sum + points.length / 3, 0);
    const samples = {
      points: new Float64Array(dimension * count),
      weights: new Float64Array(count),
      jets: new Float64Array(rows * count),
    };
    let next = 0;
    forEachWith(all.entries(), ([i, sites], tables, scratch) => {
      const frames = new Frames(tables, scratch, this.mesh.cells[cells[i]], sites, order || 1);
      samples.jets.set(this.evaluate(frames, cells[i], flat, rows), rows * next);
      for (let q = 0; q < frames.count; q++, next++) {
        const position: Vector = frames.position(q);
        for (let axis = 0; axis < dimension; axis++) samples.points[dimension * next + axis] = position[axis];
        samples.weights[next] = (sites.weights?.[q] ?? 0) * Math.abs(frames.determinant(q));
      }
    });
    return samples;
  }

  /** A rule over the mesh, in batches, with `extra` more points each way than the degree. */
  *quadrature(extra = 2, order = 2): Generator<Samples> {
    const { cells } = this.mesh;
    for (let first = 0; first < cells.length; first += 256) {
      const batch = range(Math.min(256, cells.length - first)).map((i) => first + i);
      yield this.sampleCells(batch, (cell) => cells[cell].reference.rule(this.bases[cell].degree + extra), order);
    }
  }
}
