// The public decompositions of dense matrices.
import { ConvergenceError } from '../../core/errors';
import { withWorkspace } from '../../wasm/workspace';
import { getChecked, getColumns, putChecked } from '../checks';
import { copyOf, type DenseMatrix, symmetricEntries, transposeOf } from './matrix';
import { factorQr, formQ, rankOf, solveLeastSquares, transposeR } from './qr';
import { factorSvd } from './svd';

/** AP = QR for an m × n matrix, with k = min(m, n). */
export interface QrDecomposition {
  /** The k orthonormal columns of Q. */
  q: Float64Array[];
  /** The k rows of R, which is upper triangular. Its diagonal descends in magnitude. */
  r: Float64Array[];
  /** Column j of AP is column order[j] of A. */
  order: Int32Array;
  /** The number of R's diagonal entries above ε·max(m, n) times the first. */
  rank: number;
}

/** A = Σ values[k]·left[k]·right[k]ᵀ, with min(m, n) terms. */
export interface SingularValueDecomposition {
  /** Descending, and not negative. */
  values: Float64Array;
  left: Float64Array[];
  right: Float64Array[];
}

export interface Eigensystem {
  /** Ascending, each as often as it is repeated. */
  values: Float64Array;
  /** One for each value. They are orthonormal, in the inner product of the mass matrix if there is one. */
  vectors: Float64Array[];
}

/** Householder QR factorisation with column pivoting. */
export function qr(matrix: DenseMatrix): QrDecomposition {
  return withWorkspace((workspace) => {
    const factors = factorQr(workspace, copyOf(workspace, matrix));
    const { rows, columns } = matrix;
    const count = Math.min(rows, columns);
    return {
      q: getColumns(workspace, formQ(workspace, factors), rows, count),
      r: getColumns(workspace, transposeR(workspace, factors, count).values, columns, count),
      order: workspace.intView(factors.order, columns).slice(),
      rank: rankOf(workspace, factors),
    };
  });
}

/** The x that minimises ‖Ax − rhs‖₂; the shortest one if A has dependent columns. A may have any shape. */
export function leastSquares(matrix: DenseMatrix, rhs: ArrayLike<number>, out?: Float64Array): Float64Array {
  return withWorkspace((workspace) => {
    const a = copyOf(workspace, matrix);
    const x = workspace.floats(a.columns);
    solveLeastSquares(a, putChecked(workspace, 'rhs', rhs, a.rows), x);
    return getChecked(workspace, x, a.columns, out);
  });
}

/** The thin singular value decomposition. The vectors are orthonormal even where the values are zero. */
export function svd(matrix: DenseMatrix): SingularValueDecomposition {
  return withWorkspace((workspace) => {
    const stored = transposeOf(workspace, 'matrix', matrix);
    const isWide = matrix.rows < matrix.columns;
    const length = matrix.rows * matrix.columns;
    const tall = isWide ? { ...stored, values: workspace.floats(length) } : copyOf(workspace, matrix);
    if (isWide) workspace.copyFloats(stored.values, tall.values, length);
    const { values, u, v } = factorSvd(workspace, tall);
    const [long, short] = [
      getColumns(workspace, u, tall.rows, tall.columns),
      getColumns(workspace, v, tall.columns, tall.columns),
    ];
    return { values, left: isWide ? short : long, right: isWide ? long : short };
  });
}

/** All eigenvalues and eigenvectors of a symmetric matrix. */
export function symmetricEigen(matrix: DenseMatrix): Eigensystem {
  return withWorkspace((workspace) => {
    const entries = symmetricEntries(workspace, matrix);
    const n = matrix.rows;
    const [a, values, vectors] = [workspace.floats(n * n), workspace.floats(n), workspace.floats(n * n)];
    workspace.copyFloats(entries, a, n * n);
    if (!workspace.kernels.eigenSymmetric(0, n, a, values, vectors, workspace.floats(5 * n))) {
      throw new ConvergenceError('The eigenvalues did not converge.');
    }
    return {
      values: getChecked(workspace, values, n).reverse(),
      vectors: getColumns(workspace, vectors, n, n).reverse(),
    };
  });
}
