// The public sparse matrix.
import { InputError } from '../../core/errors';
import { integerFrom, object, parse } from '../../core/schema';
import { Resident } from '../../wasm/resident';
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';
import { arraySchema, checkArray, getChecked, putChecked } from '../checks';
import { createFactorization, type Factorization, factorCholesky, factorLu, type Matrix } from '../matrix';
import { sparseCholesky } from './cholesky';
import { sparseLu } from './lu';
import { checkSymmetric, compress, copyRows, multiplyRows, rowsAt, rowsBytes, type SparseRows } from './rows';

/** Entry k is values[k], at rows[k] and columns[k]. Indices start at 0, and entries may come in any order. */
export interface SparseMatrixEntries {
  size: number;
  rows: ArrayLike<number>;
  columns: ArrayLike<number>;
  values: ArrayLike<number>;
}

const pinRows: unique symbol = /* @__PURE__ */ Symbol('rows');

export interface SparseMatrix extends Matrix {
  readonly size: number;
  /** The product Ax, in `out` if that is given. */
  multiply(x: ArrayLike<number>, out?: Float64Array): Float64Array;
  [pinRows](workspace: Workspace): SparseRows;
}

function putIndices(
  workspace: Workspace,
  name: string,
  indices: ArrayLike<number>,
  count: number,
  size: number,
): Pointer {
  checkArray(name, indices, count);
  const pointer = workspace.putInts(indices);
  const stored = workspace.intView(pointer, count);
  let wrong = workspace.kernels.firstOutOfRange(count, pointer, size);
  // Storing truncates fractions and wraps large numbers.
  if (!(indices instanceof Int32Array)) {
    for (let k = 0; k < count && wrong < 0; k++) if (stored[k] !== indices[k]) wrong = k;
  }
  if (wrong < 0) return pointer;
  throw new InputError(`${name}[${wrong}] must be a whole number from 0 to ${size - 1}, but is ${indices[wrong]}.`);
}

/** The compressed rows of a user's matrix, valid while `workspace` is open. */
export function rowsOf(workspace: Workspace, name: string, matrix: SparseMatrix): SparseRows {
  if (typeof matrix?.[pinRows] !== 'function') throw new InputError(`${name} must come from sparseMatrix.`);
  return matrix[pinRows](workspace);
}

/** A square sparse matrix from the triplets of the whole matrix, both triangles if it is symmetric. Duplicates add. */
export function sparseMatrix(entries: SparseMatrixEntries): SparseMatrix {
  const { size } = parse(
    object({ size: integerFrom(0), rows: arraySchema, columns: arraySchema, values: arraySchema }),
    entries,
    'sparseMatrix',
  );
  checkArray('values', entries.values);
  const { resident, count } = withWorkspace((workspace) => {
    const { length } = entries.values;
    const rows = putIndices(workspace, 'rows', entries.rows, length, size);
    const columns = putIndices(workspace, 'columns', entries.columns, length, size);
    const values = putChecked(workspace, 'values', entries.values, length);
    const compressed = compress(workspace, { size, count: length, rows, columns, values });
    if (workspace.kernels.firstNonFinite(compressed.count, compressed.values) >= 0) {
      throw new InputError('values has duplicates whose sum overflows.');
    }
    for (const pointer of [rows, columns, values]) workspace.release(pointer);
    const resident = new Resident(rowsBytes(size, compressed.count));
    copyRows(workspace, compressed, rowsAt(workspace.pin(resident), size, compressed.count));
    return { resident, count: compressed.count };
  });
  const pin = (workspace: Workspace): SparseRows => rowsAt(workspace.pin(resident), size, count);
  const cholesky = (): Factorization =>
    withWorkspace((workspace) =>
      createFactorization(sparseCholesky(workspace, checkSymmetric(workspace, pin(workspace)))),
    );
  return {
    size,
    multiply: (x, out) =>
      withWorkspace((workspace) => {
        const product = workspace.floats(size);
        multiplyRows(workspace, pin(workspace), putChecked(workspace, 'x', x, size), product);
        return getChecked(workspace, product, size, out);
      }),
    [pinRows]: pin,
    [factorCholesky]: cholesky,
    [factorLu]: () => withWorkspace((workspace) => sparseLu(pin(workspace), createFactorization)),
  };
}
