// What every kind of matrix shares. A matrix carries its own factor methods, so a bundle holds only the kinds it uses.
import { InputError, SingularMatrixError } from '../core/errors';
import { Resident } from '../wasm/resident';
import { type Pointer, type Workspace, withWorkspace } from '../wasm/workspace';
import { getChecked, putChecked } from './checks';

export const factorCholesky: unique symbol = /* @__PURE__ */ Symbol('cholesky');
export const factorLu: unique symbol = /* @__PURE__ */ Symbol('lu');

/** A matrix of any kind. It holds a copy of its entries and never changes. */
export interface Matrix {
  [factorCholesky](): Factorization;
  [factorLu](): Factorization;
}

/** The factors of a square matrix A, for any number of solves. */
export interface Factorization {
  readonly size: number;
  /** The solution of Ax = rhs, in `out` if that is given. `out` may be `rhs`. */
  solve(rhs: ArrayLike<number>, out?: Float64Array): Float64Array;
  /** Frees the factors now. This is optional: otherwise the garbage collector frees them. */
  dispose(): void;
}

/** How one kind of matrix is factored. The block may move between calls, so it must hold no pointers. */
export interface FactorMethod {
  size: number;
  /** The size of the block that holds the factors. */
  bytes: number;
  /** Fills the block, or throws. */
  factor(workspace: Workspace, block: Pointer): void;
  /** x ← A⁻¹x. */
  solve(workspace: Workspace, block: Pointer, x: Pointer): void;
}

/** Factors into a new resident block, which is freed if that fails. */
export function factorResident(bytes: number, factor: FactorMethod['factor']): Resident {
  const resident = new Resident(bytes);
  try {
    withWorkspace((workspace) => factor(workspace, workspace.pin(resident)));
  } catch (error) {
    resident.dispose();
    throw error;
  }
  return resident;
}

/** Factors at once, into a resident block, and wraps the solve in the checks on `rhs` and `out`. */
export function createFactorization({ size, bytes, factor, solve }: FactorMethod): Factorization {
  const resident = factorResident(bytes, factor);
  return {
    size,
    solve: (rhs, out) =>
      withWorkspace((workspace) => {
        const block = workspace.pin(resident);
        const x = putChecked(workspace, 'rhs', rhs, size);
        solve(workspace, block, x);
        return getChecked(workspace, x, size, out);
      }),
    dispose: () => resident.dispose(),
  };
}

/** Factors at once, into a new block of `workspace`. */
export function factorBlock(workspace: Workspace, { bytes, factor }: FactorMethod): Pointer {
  const block = workspace.bytes(bytes);
  try {
    withWorkspace((scratch) => factor(scratch, block));
  } catch (error) {
    workspace.release(block);
    throw error;
  }
  return block;
}

/** Like `factorBlock`, but returns the solve x ← A⁻¹x, for solvers that work on pointers. */
export function factorIn(workspace: Workspace, method: FactorMethod): (x: Pointer) => void {
  const block = factorBlock(workspace, method);
  return (x) => withWorkspace((scratch) => method.solve(scratch, block, x));
}

/**
 * A pivot that is zero but for rounding, or −1. `ratios` holds each pivot as a fraction of the terms that formed it.
 * In a singular matrix a ratio drops to rounding level at a stroke. In an ill-conditioned one, such as Hilbert's, the
 * ratios fall by degrees; its solves are backward stable, and it passes.
 */
export function findCollapsedPivot(ratios: Float64Array): number {
  const noise = Number.EPSILON * Math.min(ratios.length, 8 * Math.sqrt(ratios.length));
  let collapsed = -1;
  for (let i = ratios.length - 1; i >= 0; i--) {
    if (ratios[i] <= noise) collapsed = i;
    else if (ratios[i] <= 1e4 * noise) return -1;
  }
  return collapsed;
}

export function zeroPivot(index: number): SingularMatrixError {
  return new SingularMatrixError(`The matrix is singular: pivot ${index} is zero.`, index);
}

export function nonPositivePivot(index: number): SingularMatrixError {
  return new SingularMatrixError(`The matrix is not positive definite: pivot ${index} is not positive.`, index);
}

/** Entries aᵢⱼ and aⱼᵢ count as equal if they differ by at most this times the larger of |aᵢⱼ| and √|aᵢᵢaⱼⱼ|. */
export const symmetryTolerance = 1e-12;

/** For a method that needs a symmetric matrix, and found that these two entries differ. */
export function notSymmetric(row: number, column: number): InputError {
  return new InputError(
    `The matrix must be symmetric, but entries (${row}, ${column}) and (${column}, ${row}) differ. Give both triangles.`,
  );
}

function checkMatrix(matrix: Matrix): Matrix {
  if (typeof matrix?.[factorLu] === 'function') return matrix;
  throw new InputError('matrix must come from denseMatrix, sparseMatrix, bandedMatrix or blockTridiagonalMatrix.');
}

/**
 * Factors a symmetric positive definite matrix as LLᵀ. Raises `InputError` if it is not symmetric, and
 * `SingularMatrixError` if a pivot is not positive.
 */
export function cholesky(matrix: Matrix): Factorization {
  return checkMatrix(matrix)[factorCholesky]();
}

/** Factors a square matrix as LU, with pivoting. Raises `SingularMatrixError` if a pivot is zero. */
export function lu(matrix: Matrix): Factorization {
  return checkMatrix(matrix)[factorLu]();
}
