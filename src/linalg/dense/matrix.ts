// The public dense matrix.
import { InputError } from '../../core/errors';
import { integerFrom, object, parse } from '../../core/schema';
import { Resident } from '../../wasm/resident';
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';
import { arraySchema, checkArray, getChecked, putChecked } from '../checks';
import { createFactorization, factorCholesky, factorLu, type Matrix } from '../matrix';
import { checkDenseSymmetric, denseCholesky, denseLu } from './factor';
import type { DenseBlock } from './qr';

/** A list of rows, or the sizes and all values row by row: entry (i, j) is values[i * columns + j]. */
export type DenseMatrixEntries =
  readonly ArrayLike<number>[] | { rows: number; columns: number; values: ArrayLike<number> };

const pinRows: unique symbol = /* @__PURE__ */ Symbol('rows');

export interface DenseMatrix extends Matrix {
  readonly rows: number;
  readonly columns: number;
  /** The product Ax, in `out` if that is given. */
  multiply(x: ArrayLike<number>, out?: Float64Array): Float64Array;
  [pinRows](workspace: Workspace): Pointer;
}

/** Aᵀ by columns, which is how a user's matrix is stored. It must not be changed. */
export function transposeOf(workspace: Workspace, name: string, matrix: DenseMatrix): DenseBlock {
  if (typeof matrix?.[pinRows] !== 'function') throw new InputError(`${name} must come from denseMatrix.`);
  return { rows: matrix.columns, columns: matrix.rows, values: matrix[pinRows](workspace) };
}

/** A copy of a user's matrix, by columns. */
export function copyOf(workspace: Workspace, matrix: DenseMatrix): DenseBlock {
  const stored = transposeOf(workspace, 'matrix', matrix).values;
  const { rows, columns } = matrix;
  const values = workspace.floats(rows * columns);
  workspace.kernels.transposeMatrix(0, columns, rows, stored, columns, values, rows);
  return { rows, columns, values };
}

function checkSquare({ rows, columns }: DenseMatrix): void {
  if (rows !== columns) throw new InputError(`The matrix must be square, but is ${rows} × ${columns}.`);
}

/** The entries of a user's matrix, which must be symmetric. They must not be changed. */
export function symmetricEntries(workspace: Workspace, matrix: DenseMatrix): Pointer {
  const { rows, values } = transposeOf(workspace, 'matrix', matrix);
  checkSquare(matrix);
  checkDenseSymmetric(workspace, rows, values);
  return values;
}

/** The sizes, and the arrays that follow each other in the stored matrix, with their names. */
function readEntries(entries: DenseMatrixEntries): {
  rows: number;
  columns: number;
  parts: [string, ArrayLike<number>][];
} {
  if (Array.isArray(entries)) {
    if (entries.length > 0) checkArray('matrix[0]', entries[0]);
    const parts = Array.from(entries, (row, i): [string, ArrayLike<number>] => [`matrix[${i}]`, row]);
    return { rows: entries.length, columns: entries[0]?.length ?? 0, parts };
  }
  const schema = object({ rows: integerFrom(0), columns: integerFrom(0), values: arraySchema });
  const { rows, columns, values } = parse(schema, entries, 'denseMatrix');
  checkArray('values', values, rows * columns);
  return { rows, columns, parts: [['values', values]] };
}

/** A dense matrix of any shape. */
export function denseMatrix(entries: DenseMatrixEntries): DenseMatrix {
  const { rows, columns, parts } = readEntries(entries);
  const resident = new Resident(8 * rows * columns);
  const length = (rows * columns) / parts.length;
  try {
    withWorkspace((workspace) => {
      const block = workspace.pin(resident);
      for (const [i, [name, part]] of parts.entries())
        putChecked(workspace, name, part, length, block + 8 * i * length);
    });
  } catch (error) {
    resident.dispose();
    throw error;
  }
  const matrix: DenseMatrix = {
    rows,
    columns,
    multiply: (x, out) =>
      withWorkspace((workspace) => {
        const [a, product] = [workspace.pin(resident), workspace.floats(rows)];
        workspace.kernels.gemv(1, columns, rows, 1, a, columns, putChecked(workspace, 'x', x, columns), 0, product);
        return getChecked(workspace, product, rows, out);
      }),
    [pinRows]: (workspace) => workspace.pin(resident),
    [factorCholesky]: () =>
      withWorkspace((workspace) => createFactorization(denseCholesky(rows, symmetricEntries(workspace, matrix)))),
    [factorLu]() {
      checkSquare(matrix);
      return withWorkspace((workspace) => createFactorization(denseLu(rows, copyOf(workspace, matrix).values)));
    },
  };
  return matrix;
}

/** The product AB, row by row, in `out` if that is given. */
export function multiplyMatrices(a: DenseMatrix, b: DenseMatrix, out?: Float64Array): Float64Array {
  return withWorkspace((workspace) => {
    const [left, right] = [transposeOf(workspace, 'a', a).values, transposeOf(workspace, 'b', b).values];
    const [m, k, n] = [a.rows, a.columns, b.columns];
    if (k !== b.rows) throw new InputError(`b must have ${k} rows, as many as a has columns, but has ${b.rows}.`);
    const product = workspace.floats(m * n);
    workspace.kernels.gemm(0, 0, n, m, k, 1, right, n, left, k, 0, product, n);
    return getChecked(workspace, product, m * n, out);
  });
}
