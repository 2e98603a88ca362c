// Greedy selection of columns: Algorithm I of Li, Lee, Chiang and Liu (2011).
import { withWorkspace } from '../../wasm/workspace';
import type { Basis } from './basis';
import { type Rows, systemOf } from './fit';

/** A column that has shrunk by this much is rounding error. */
const leastShare = 1e-13;

/** Up to `count` columns, each the one whose remainder best fits what is left of the right side. */
export function selectColumns(candidates: Basis, rows: Rows, count: number): number[] {
  return withWorkspace((workspace) => {
    const { kernels } = workspace;
    const { rows: height, columns, values } = systemOf(workspace, candidates, rows);
    const column = (j: number): number => values + 8 * height * j;
    const [dots, chosenUnits] = [workspace.floats(columns), workspace.floats(height * count)];
    const floors = Array.from(
      { length: candidates.size },
      (_, j) => leastShare * kernels.euclideanNorm(height, column(j)),
    );
    const chosen: number[] = [];
    while (chosen.length < count) {
      kernels.gemv(1, height, candidates.size, 1, values, height, column(candidates.size), 0, dots);
      let [best, bestScore] = [-1, 0];
      workspace.floatView(dots, candidates.size).forEach((dot, j) => {
        const length = kernels.euclideanNorm(height, column(j));
        if (length > floors[j] && Math.abs(dot) > bestScore * length) [best, bestScore] = [j, Math.abs(dot) / length];
      });
      if (best < 0) break;
      // The column is made orthogonal to the earlier ones once more, since cancellation has spoiled that.
      const unit = chosenUnits + 8 * height * chosen.length;
      workspace.copyFloats(column(best), unit, height);
      kernels.gemv(1, height, chosen.length, 1, chosenUnits, height, unit, 0, dots);
      kernels.gemv(0, height, chosen.length, -1, chosenUnits, height, dots, 1, unit);
      kernels.divide(height, kernels.euclideanNorm(height, unit), unit);
      kernels.gemv(1, height, columns, 1, values, height, unit, 0, dots);
      for (const [j, dot] of workspace.floatView(dots, columns).entries()) kernels.axpy(height, -dot, unit, column(j));
      floors[best] = Infinity;
      chosen.push(best);
    }
    return chosen;
  });
}
