// Sparse Cholesky factorisation of an assembled matrix.
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';
import { type FactorMethod, factorBlock, findCollapsedPivot, nonPositivePivot, zeroPivot } from '../matrix';
import { analyzePattern } from './analysis';
import type { SparseRows } from './rows';

/** A method whose solve also takes several columns at once. */
interface BlockMethod extends FactorMethod {
  solve(workspace: Workspace, block: Pointer, x: Pointer, count?: number): void;
}

/** X ← (LLᵀ)⁻¹X for `count` columns. */
export function solveCholesky(size: number, tree: Pointer, factor: Pointer, x: Pointer, count: number): void {
  withWorkspace((scratch) => {
    scratch.kernels.solveSparseCholesky(tree, factor, count, x, scratch.floats((count > 2 ? 4 : 2) * size));
  });
}

/** The method for a symmetric matrix with both triangles stored. Its `factor` needs `workspace` still open. */
export function sparseCholesky(workspace: Workspace, matrix: SparseRows): BlockMethod {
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
      const ratios = scratch.floats(size);
      scratch.kernels.choleskyPivotRatios(tree, starts, columns, values, block + treeBytes, ratios);
      const collapsed = findCollapsedPivot(scratch.floatView(ratios, size));
      if (collapsed >= 0) throw zeroPivot(collapsed);
      scratch.copyFloats(tree, block, treeBytes / 8);
    },
    solve: (_, block, x, count = 1) => solveCholesky(size, block, block + treeBytes, x, count),
  };
}

/** Factors into a block of `workspace`. Returns the solve X ← A⁻¹X for `count` consecutive columns. */
export function factorCholeskyIn(workspace: Workspace, matrix: SparseRows): (x: Pointer, count: number) => void {
  return withWorkspace((scratch) => {
    const method = sparseCholesky(scratch, matrix);
    const block = factorBlock(workspace, method);
    return (x, count) => method.solve(workspace, block, x, count);
  });
}
