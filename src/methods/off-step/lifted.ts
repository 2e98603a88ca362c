// The off-step Jacobian on fine meshes. In values and slopes alone its condition grows like n⁴, and its factors are
// useless by n = 1e5. With u″ and u‴ of each cell's cubic as further unknowns, the condition grows like n.
import { bandLu } from '../../linalg/lines/band';
import type { LinearSolver } from '../../numerics/nonlinear/newton';
import { newtonSolver } from '../discretization';

/**
 * `blocks` are those of `offStepBlocks` in its lifted form. Each cell has u, u′, u″ and u‴ of each component at its
 * start, and 4m rows: the scheme at that node, or zero end data, and then the step to the next node.
 */
export function liftedSolver(nodes: Float64Array, units: Float64Array, m: number, blocks: Float64Array): LinearSolver {
  const n = nodes.length - 1;
  const length = nodes[n] - nodes[0];
  const [size, reach] = [4 * m * n, 6 * m - 1];
  const rowScale = (node: number, row: number): number =>
    (length / units[node]) ** 2 * (row & 1 ? 1 : length / units[node]);
  const method = bandLu({ size, lower: reach, upper: reach }, (workspace, pointer) => {
    const band = workspace.floatView(pointer, size * (2 * reach + 1)).fill(0);
    const set = (row: number, column: number, value: number): void => {
      if (column < size) band[reach + row + 2 * reach * column] = value;
    };
    for (let cell = 0; cell < n; cell++) {
      const [first, h] = [4 * m * cell, nodes[cell + 1] - nodes[cell]];
      const taylor = [1, h, (h * h) / 2, (h * h * h) / 6];
      for (let row = 0; row < 2 * m; row++) {
        const [state, unit] = [first + 2 * row - (row & 1), row & 1 ? length : 1];
        for (let k = 0; k < 4 - (row & 1); k++) set(first + 2 * m + row, state + k, unit * taylor[k]);
        set(first + 2 * m + row, state + 4 * m, -unit);
        if (cell === 0) set(row, state, unit);
        for (let part = 0, scale = rowScale(cell, row); part < 3 && cell > 0; part++) {
          const entries = 2 * m * (2 * m * (part * (n - 1) + cell - 1) + row);
          const column = first + (part === 0 ? 2 - 4 * m : 2 * part - 2);
          for (let j = 0; j < 2 * m; j++) set(first + row, column + 2 * j - (j & 1), scale * blocks[entries + j]);
        }
      }
    }
  });
  const factors = newtonSolver(method);
  return {
    solve(rhs) {
      const lifted = new Float64Array(size);
      for (let node = 1, i = 0; node < n; node++) {
        for (let row = 0; row < 2 * m; row++) lifted[4 * m * node + row] = rowScale(node, row) * rhs[i++];
      }
      const solution = factors.solve(lifted);
      for (let node = 1, i = 0; node < n; node++) {
        for (let j = 0; j < 2 * m; j++) rhs[i++] = solution[4 * m * node + 2 * j - (j & 1)] * (j & 1 ? units[node] : 1);
      }
      return rhs;
    },
    dispose: factors.dispose,
  };
}
