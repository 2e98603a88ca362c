// A sparse matrix as a sum of small dense ones.
import { checkLimit, limits } from '../../core/limits';
import { affinePoint } from '../../geometry/mapped/cell';
import type { MappedMesh } from '../../geometry/mapped/mapped-mesh';
import { factorIn } from '../../linalg/matrix';
import type { Ordering } from '../../linalg/sparse/analysis';
import { factorElements } from '../../linalg/sparse/elements';
import { sparseLu } from '../../linalg/sparse/lu';
import { planeCuts } from '../../linalg/sparse/plane-cuts';
import { compress } from '../../linalg/sparse/rows';
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';

/** The elements may take a quarter of WebAssembly's memory. */
const mostEntries = 2 ** 27;

/** For each unknown, the mean of the centers of the cells that list it. List i is of cell i, unless `owners` says otherwise. */
export function positionsOf(
  { cells }: MappedMesh,
  size: number,
  lists: readonly ArrayLike<number>[],
  owners?: number[],
): Float64Array {
  const [sums, counts] = [new Float64Array(3 * size), new Int32Array(size)];
  lists.forEach((list, i) => {
    const cell = cells[owners?.[i] ?? i];
    const center = affinePoint(cell, cell.reference.center);
    for (let j = 0; j < list.length; j++) {
      if (list[j] < 0) continue;
      counts[list[j]]++;
      for (let a = 0; a < 3; a++) sums[3 * list[j] + a] += center[a];
    }
  });
  return sums.map((sum, i) => sum / counts[Math.floor(i / 3)]);
}

export class ElementSum {
  private readonly starts: Int32Array;
  private readonly unknowns: Int32Array;
  private readonly offsets: Float64Array;
  private readonly matrices: Pointer;

  /** `lists` has each element's unknowns, with −1 for one that is fixed at zero. A definite sum keeps one triangle. */
  constructor(
    private readonly workspace: Workspace,
    readonly size: number,
    readonly lists: readonly ArrayLike<number>[],
    readonly isDefinite: boolean,
  ) {
    const remedy = 'Choose a lower degree or a coarser mesh.';
    checkLimit(size, limits.unknowns, 'unknowns', remedy);
    this.starts = new Int32Array(lists.length + 1);
    this.offsets = new Float64Array(lists.length + 1);
    lists.forEach(({ length }, i) => {
      this.starts[i + 1] = this.starts[i] + length;
      this.offsets[i + 1] = this.offsets[i] + (isDefinite ? (length * (length + 1)) / 2 : length ** 2);
    });
    checkLimit(
      this.offsets[lists.length],
      isDefinite ? mostEntries : mostEntries / 4,
      'entries of cell matrices',
      remedy,
    );
    this.unknowns = new Int32Array(this.starts[lists.length]);
    for (let i = 0; i < lists.length; i++) this.unknowns.set(lists[i], this.starts[i]);
    this.matrices = workspace.floats(this.offsets[lists.length]);
  }

  /** Of a definite sum, only the matrix's lower triangle is read. */
  set(element: number, matrix: Pointer): void {
    const [{ length }, to] = [this.lists[element], this.matrices + 8 * this.offsets[element]];
    if (this.isDefinite) this.workspace.kernels.packLower(length, matrix, to);
    else this.workspace.kernels.copyColumns(1, length ** 2, matrix, 0, to, 0, 0);
  }

  /** Gives an element the matrix of an earlier one. */
  repeat(element: number, earlier: number): void {
    const { offsets, matrices } = this;
    this.workspace.kernels.copyColumns(
      1,
      offsets[element + 1] - offsets[element],
      matrices + 8 * offsets[earlier],
      0,
      matrices + 8 * offsets[element],
      0,
      0,
    );
  }

  private factorGeneral(ordering?: Ordering): (x: Pointer) => void {
    const { workspace, size, lists } = this;
    const count = this.offsets[lists.length];
    return withWorkspace((scratch) => {
      const [rows, columns] = [scratch.ints(count), scratch.ints(count)];
      const [rowView, columnView, values] = [
        scratch.intView(rows, count),
        scratch.intView(columns, count),
        scratch.floatView(this.matrices, count),
      ];
      let [from, to] = [0, 0];
      for (const list of lists) {
        for (let j = 0; j < list.length; j++) {
          for (let i = 0; i < list.length; i++, from++) {
            if (list[i] < 0 || list[j] < 0) continue;
            rowView[to] = list[i];
            columnView[to] = list[j];
            values[to++] = values[from];
          }
        }
      }
      const matrix = compress(scratch, { size, count: to, rows, columns, values: this.matrices });
      scratch.release(rows);
      scratch.release(columns);
      return sparseLu(matrix, (method) => factorIn(workspace, method), ordering);
    });
  }

  /**
   * Factors the sum, which is then gone, by nested dissection if the unknowns have positions.
   * The solver that it returns works while the workspace is open.
   */
  factor(positions?: Float64Array): (rhs: ArrayLike<number>) => Float64Array {
    const { workspace, size, starts, unknowns, matrices } = this;
    const ordering = positions && planeCuts(positions);
    const solve = this.isDefinite
      ? factorElements(workspace, { size, starts, unknowns, matrices }, ordering).solve
      : this.factorGeneral(ordering);
    workspace.release(matrices);
    return (rhs) =>
      withWorkspace((scratch) => {
        const x = scratch.putFloats(rhs);
        solve(x);
        return scratch.getFloats(x, size);
      });
  }
}
