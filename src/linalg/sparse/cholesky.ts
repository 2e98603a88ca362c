// Sparse Cholesky factorisation of an assembled matrix.
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';
import { type FactorMethod, nonPositivePivot } from '../matrix';
import { analyzePattern } from './analysis';
import type { SparseRows } from './rows';

/** X ← (LLᵀ)⁻¹X for `count` columns. */
export function solveCholesky(size: number, tree: Pointer, factor: Pointer, x: Pointer, count: number): void {
  withWorkspace((scratch) => {
    scratch.kernels.solveSparseCholesky(tree, factor, count, x, scratch.floats((count > 2 ? 4 : 2) * size));
  });
}

/** The method for a symmetric matrix with both triangles stored. Its `factor` needs `workspace` still open. */
export function sparseCholesky(workspace: Workspace, matrix: SparseRows): FactorMethod {
  const { size, starts, columns, values } = matrix;
  const { tree, treeBytes, widestFront, factorLength, stackLength } = analyzePattern(workspace, matrix);
  return {
    size,
    bytes: treeBytes + 8 * factorLength,
    factor(scratch, block) {
      const stack = scratch.floats(stackLength);
      const work = scratch.ints(size + 2 * widestFront);
      const failed = scratch.kernels.choleskyOfRows(tree, starts, columns, values, block + treeBytes, stack, work);
      if (failed >= 0) throw nonPositivePivot(failed);
      scratch.copyFloats(tree, block, treeBytes / 8);
    },
    solve: (_, block, x) => solveCholesky(size, block, block + treeBytes, x, 1),
  };
}
