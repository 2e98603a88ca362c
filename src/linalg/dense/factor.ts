// Cholesky and LU factorisation of dense matrices in the Wasm memory, which are stored by columns.
import type { Pointer, Workspace } from '../../wasm/workspace';
import {
  type FactorMethod,
  findCollapsedPivot,
  nonPositivePivot,
  notSymmetric,
  symmetryTolerance,
  zeroPivot,
} from '../matrix';

/** Flags of the kernel `solveTriangle`. */
export const triangle = { transposed: 1, upper: 2, unitDiagonal: 4 };

export function checkDenseSymmetric(workspace: Workspace, size: number, a: Pointer): void {
  const offset = workspace.kernels.firstDenseAsymmetry(size, a, symmetryTolerance);
  if (offset >= 0) throw notSymmetric(offset % size, Math.floor(offset / size));
}

/** The method for a positive definite matrix. It reads only the lower triangle, and leaves it unchanged. */
export function denseCholesky(size: number, a: Pointer): FactorMethod {
  return {
    size,
    bytes: 8 * size * size,
    factor(workspace, l) {
      workspace.copyFloats(a, l, size * size);
      const failed = workspace.kernels.partialCholesky(size, size, l, size);
      if (failed >= 0) throw nonPositivePivot(failed);
      const [entries, roots] = [workspace.floatView(a, size * size), workspace.floatView(l, size * size)];
      const collapsed = findCollapsedPivot(
        new Float64Array(size).map((_, j) => roots[j + j * size] ** 2 / entries[j + j * size]),
      );
      if (collapsed >= 0) throw zeroPivot(collapsed);
    },
    solve({ kernels }, l, x) {
      kernels.solveLower(0, size, 1, l, size, x, size);
      kernels.solveLower(1, size, 1, l, size, x, size);
    },
  };
}

/** The method for any square matrix, with partial pivoting. It leaves the matrix unchanged. */
export function denseLu(size: number, a: Pointer): FactorMethod {
  const rowsOffset = 8 * size * size;
  return {
    size,
    bytes: rowsOffset + 4 * size,
    factor(workspace, block) {
      const { kernels } = workspace;
      const [rows, columns, work] = [block + rowsOffset, workspace.ints(size), workspace.floats(size)];
      kernels.fillSequence(size, rows);
      kernels.fillSequence(size, columns);
      workspace.copyFloats(a, block, size * size);
      const done = kernels.eliminateLu(size, size, 1, block, rows, columns, work);
      // The kernel passes over a column only if it is zero from the diagonal down.
      const skipped = workspace.intView(columns, size).findIndex((column, j) => column !== j || j === done);
      if (skipped >= 0) throw zeroPivot(skipped);
      kernels.luPivotRatios(size, block, work);
      const collapsed = findCollapsedPivot(workspace.floatView(work, size));
      if (collapsed >= 0) throw zeroPivot(collapsed);
    },
    solve(workspace, block, x) {
      const { kernels } = workspace;
      const y = workspace.floats(size);
      kernels.permuteRows(0, size, 1, block + rowsOffset, x, y);
      kernels.solveTriangle(triangle.unitDiagonal, size, 1, block, size, y, size);
      kernels.solveTriangle(triangle.upper, size, 1, block, size, y, size);
      workspace.copyFloats(y, x, size);
    },
  };
}
