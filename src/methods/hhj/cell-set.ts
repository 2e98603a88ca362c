// A batch of cells in Wasm memory, in the records that assembly/cells/records.ts describes.
import { SingularMatrixError } from '../../core/errors';
import { basisSize } from '../../numerics/triangle-basis';
import type { Pointer, Workspace } from '../../wasm/workspace';
import type { Element } from './element';
import { Table } from './table';

/** Per point of a general cell: the Jacobian, the second derivatives of x and y, and the factor on the rigidity. */
export const pointSize = 11;

export interface Term {
  kind: keyof Element['termTables'];
  /** Per cell and area point, as the kernels' Term has them. */
  weights: Pointer;
}

export interface CellData {
  rigidity: readonly number[];
  /** Per cell: the Jacobian by rows, and the factor on the rigidity. */
  frames: ArrayLike<number>;
  /** Per cell: 0, or a block of `blockSize` values that starts with its points' data. */
  blocks: ArrayLike<Pointer>;
  unknowns: ArrayLike<number>;
  interiorStart: number;
}

export function blockSize({ degree, size, weights }: Element): number {
  const moments = 3 * basisSize(degree - 1);
  return pointSize * weights.length + moments * (size + moments);
}

const referenceMatrices = new WeakMap<Element, { hessian: Table; products: Table }>();

/** An element's tables in one workspace. Each is copied there when it is first needed. */
export class ElementTables {
  private readonly pointers = new Map<Float64Array, Pointer>();
  private readonly scratch: Pointer;

  constructor(
    private readonly workspace: Workspace,
    readonly element: Element,
  ) {
    const { size, weights, degree } = element;
    // Enough for one general cell's integrands, and for the vectors of one batch of cells.
    this.scratch = workspace.floats((weights.length + 48) * (24 + 4 * size + 7 * basisSize(degree)));
  }

  put(values: Float64Array): Pointer {
    if (!this.pointers.has(values)) this.pointers.set(values, this.workspace.putFloats(values));
    return this.pointers.get(values) as Pointer;
  }

  /** The kernels' Cells record. Without `matrices` it serves only to compute them. */
  record(workspace: Workspace, data: CellData, matrices?: { hessian: Table; products: Table }): Pointer {
    const { element } = this;
    const isGeneral = !matrices || Array.from(data.blocks).some(Boolean);
    const putIf = (isNeeded: boolean, table: Table | undefined): Pointer =>
      isNeeded && table ? this.put(table.values) : 0;
    return workspace.putInts([
      data.blocks.length,
      element.degree,
      element.size,
      element.interior,
      element.interior,
      element.vertexStart,
      element.edgeStart,
      element.slopeStart,
      element.areaRule.weights.length,
      element.edgeRule.weights.length,
      workspace.putFloats(data.rigidity),
      workspace.putFloats(data.frames),
      workspace.putInts(data.blocks),
      workspace.putInts(data.unknowns),
      data.interiorStart,
      this.scratch,
      putIf(true, matrices?.hessian),
      putIf(true, matrices?.products),
      this.put(element.deflection.values),
      this.put(element.weights),
      putIf(isGeneral, element.dubiner),
      putIf(isGeneral || element.isThick, element.projection),
      putIf(isGeneral, element.shapes),
      putIf(element.isThick, element.termTables.shear.table),
    ]);
  }

  /** The reference cell's discrete Hessian, and the products from which every straight cell's stiffness is combined. */
  matrices(): { hessian: Table; products: Table } {
    const { workspace, element } = this;
    const known = referenceMatrices.get(element);
    if (known) return known;
    const { size } = element;
    const count = basisSize(element.degree - 1);
    const identity = Array.from(element.weights).flatMap(() => [1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1]);
    const [block, out] = [workspace.putFloats(identity), workspace.floats(3 * count * size)];
    const cells = this.record(workspace, { rigidity: [], frames: [], blocks: [], unknowns: [], interiorStart: 0 });
    workspace.kernels.hessianMatrix(cells, block, block, out);
    const hessian = new Table(3 * count, size, workspace.getFloats(out, 3 * count * size));
    const parts = [0, 1, 2].map((c) => Table.of(count, size, (k, column) => hessian.get(3 * k + c, column)));
    const transposes = parts.map((part) => part.transposed());
    const products = new Table(size * size, 6);
    [
      [0, 0],
      [1, 1],
      [2, 2],
      [0, 1],
      [0, 2],
      [1, 2],
    ].forEach(([a, b], i) => {
      const product = transposes[a].times(parts[b]);
      products.column(i).set((a === b ? product : product.plus(transposes[b].times(parts[a]))).values);
    });
    referenceMatrices.set(element, { hessian, products });
    return { hessian, products };
  }

  /** The kernels' Term records. */
  terms(workspace: Workspace, terms: readonly Term[]): Pointer {
    const records = terms.flatMap(({ kind, weights }) => {
      const { first, table } = this.element.termTables[kind];
      return [first, table.columns, kind === 'value' ? 1 : 2, this.put(table.values), weights];
    });
    return workspace.putInts(records);
  }
}

export const packedLength = (size: number): number => (size * (size + 1)) / 2;

export class CellSet {
  readonly record: Pointer;
  readonly count: number;

  constructor(
    private readonly workspace: Workspace,
    readonly tables: ElementTables,
    data: CellData,
  ) {
    this.record = tables.record(workspace, data, tables.matrices());
    this.count = data.blocks.length;
  }

  /** Writes each cell's matrix on its skeleton to `packed`. Returns the factors of the interior unknowns. */
  condense(terms: readonly Term[], packed: Pointer): Pointer {
    const { workspace } = this;
    const { element } = this.tables;
    const factors = workspace.floats(this.count * element.size * element.interior);
    const [records, stiffness] = [this.tables.terms(workspace, terms), workspace.zeros(element.size ** 2)];
    const failed = workspace.kernels.condenseCells(this.record, terms.length, records, stiffness, factors, packed);
    if (failed >= 0) throw new SingularMatrixError(`The matrix of cell ${failed} is singular to rounding.`, failed);
    return factors;
  }
}
