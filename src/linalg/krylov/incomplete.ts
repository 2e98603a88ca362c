// The ILU(0) preconditioner. For a positive definite matrix it is incomplete Cholesky.
import type { Pointer, Workspace } from '../../wasm/workspace';
import { balance, solveBalanced } from '../sparse/balance';
import { identity, multiplyRows, type SparseRows, unite } from '../sparse/rows';

/** A stable preconditioner keeps ‖M⁻¹Av‖ within this factor of ‖v‖. */
const mostGrowth = 30;

/**
 * Returns x ← M⁻¹x. Incomplete factors can break down or be unstable, as they are for the biharmonic operator, so the
 * diagonal is strengthened until they are sound (Manteuffel's shift). With `isDefinite`, all pivots must be positive.
 */
export function incompleteLu(workspace: Workspace, matrix: SparseRows, isDefinite: boolean): (x: Pointer) => void {
  const { kernels } = workspace;
  const { size } = matrix;
  const balanced = balance(workspace, matrix);
  const [{ starts, columns, values: entries, count }, factor] = unite(
    workspace,
    balanced.matrix,
    identity(workspace, size),
  );
  const [diagonals, probe, work] = [workspace.ints(size), workspace.floats(size), workspace.floats(size)];
  const solve = (x: Pointer): void => kernels.solveIncomplete(size, starts, columns, factor, diagonals, x);
  kernels.fillRandom(size, 0, probe);
  // Balanced entries are below 4, so a shift past 4·size makes any matrix diagonally dominant.
  for (let shift = 0; shift <= 16 * size; shift = 2 * shift || 1e-3) {
    workspace.copyFloats(entries, factor, count);
    const smallest = kernels.factorIncomplete(size, shift, starts, columns, factor, diagonals, work);
    if (isDefinite && !(smallest > 0)) continue;
    multiplyRows(workspace, balanced.matrix, probe, work);
    solve(work);
    if (kernels.euclideanNorm(size, work) <= mostGrowth * kernels.euclideanNorm(size, probe)) {
      return (x) => solveBalanced(workspace, balanced, x, work, solve);
    }
  }
  // Only a matrix that is not definite after all gets here, and the iteration reports that.
  return () => {};
}
