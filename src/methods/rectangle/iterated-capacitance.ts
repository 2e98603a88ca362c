// The capacitance system of the 13-point biharmonic scheme with all four walls clamped. It is positive definite, and
// once scaled by its diagonal its condition hardly depends on the grid, so conjugate gradients take O(nx·ny) work.
import { Nabla4Error } from '../../core/errors';
import { conjugateGradientCycle, iterate, type KrylovSystem } from '../../linalg/krylov/iterations';
import { withWorkspace } from '../../wasm/workspace';
import type { Capacitance } from './chain';
import { stepOf } from './grid';
import type { Modes } from './modes';

/**
 * The unknowns are the sum and the difference of Δu on two opposite walls, over √2. With P = √2·(a mode's value beside
 * the wall)/h², the matrix is ½ + Σ P²/(λx + λy)² on the diagonal, and Px·Py/(λx + λy)² between the two axes' walls.
 */
export function iteratedCapacitance(modes: Modes): Capacitance {
  const { grid } = modes;
  const { intervals } = grid;
  // Unknowns lie as two columns of the kernel's table for x, which belong to the bottom and top, then two for y.
  const starts = [0, 2 * intervals[0]];
  const size = 2 * (intervals[0] + intervals[1]);
  const profile = new Float64Array(size);
  intervals.forEach((n, axis) => {
    const values = modes.weigh(axis, [Math.SQRT2 / stepOf(grid, axis) ** 2]);
    for (const column of [0, n]) profile.set(values, starts[axis] + column);
  });

  return ([missing]) =>
    withWorkspace((workspace) => {
      const { kernels } = workspace;
      const tables = intervals.map((n, axis) => {
        const table = workspace.zeros(5 * n);
        workspace.floatView(table, n).set(modes.eigenvalues[axis]);
        return table;
      });
      const couple = (from: number, to: number): void => {
        intervals.forEach((n, axis) => {
          workspace.copyFloats(from + 8 * starts[axis], tables[axis] + 8 * n, 2 * n);
          workspace.floatView(tables[axis] + 24 * n, 2 * n).fill(0);
        });
        kernels.coupleWalls(...intervals, tables[0], tables[1]);
        for (const [axis, n] of intervals.entries())
          workspace.copyFloats(tables[axis] + 24 * n, to + 8 * starts[axis], 2 * n);
      };
      const sums = workspace.putFloats(profile.map((value) => value * value));
      couple(sums, sums);
      const scales = workspace.getFloats(sums, size).map((sum) => (0.5 + sum) ** -0.5);
      const weights = workspace.putFloats(profile.map((value, i) => value * scales[i]));
      const system: KrylovSystem = {
        size,
        multiply(x, y) {
          workspace.copyFloats(x, y, size);
          kernels.scaleEach(size, weights, y);
          couple(y, y);
          kernels.scaleEach(size, weights, y);
          kernels.axpy(size, 1, x, y);
        },
        precondition() {},
      };

      const values = new Float64Array(size);
      intervals.forEach((n, axis) => {
        const [near, far] = missing.slice(2 - 2 * axis);
        const unit = Math.SQRT2 * stepOf(grid, 1 - axis);
        for (let k = 0, i = starts[axis]; k < n - 1; k++, i++) {
          values[i] = (scales[i] * (near[k] + far[k])) / unit;
          values[i + n] = (scales[i + n] * (near[k] - far[k])) / unit;
        }
      });
      const [b, x] = [workspace.putFloats(values), workspace.zeros(size)];
      const cycle = conjugateGradientCycle(workspace, system, () => {
        throw new Nabla4Error('The capacitance matrix is not positive definite. This is a bug in nabla4.');
      });
      iterate(workspace, system, cycle, b, x, 1e-14, 200);
      const solution = workspace.getFloats(x, size).map((value, i) => (value * scales[i]) / Math.SQRT2);
      return [
        missing.map((edge, wall) => {
          const [start, n] = wall < 2 ? [starts[1], intervals[1]] : [0, intervals[0]];
          return edge.map((_, k) => solution[start + k] + (wall & 1 ? -1 : 1) * solution[start + n + k]);
        }),
      ];
    });
}
