// A chain of Poisson equations by line SOR (Mishra and Mohanty, 2013). The chain is block triangular, so each level is
// finished before the one below, and each line uses the newest values of its neighbors.

import { largest } from '../../core/arrays';
import { prepareRelaxation } from '../../linalg/lines/relaxation';
import { planSine } from '../../linalg/transforms/plan';
import { withWorkspace } from '../../wasm/workspace';
import { planChain } from './chain';
import { type Edges, type Grid, nodeCount, writeEdges, zeroEdges } from './grid';
import { type IterationLimits, type IterationOutcome, iterateToGoal } from './iteration';
import { Modes } from './modes';
import type { GridSolution } from './refine';
import { type Stage, stencilOf } from './schemes';

export interface SorDiagnostics {
  omega: number;
  /** Sweeps over all levels. */
  steps: number;
  /** Each level's checks in turn, the highest Laplacian first. */
  history: IterationOutcome['history'];
}

/** Young's 2/(1 + √(1 − μ²)), where μ is the spectral radius of line Jacobi, found in the first or last mode along x. */
function bestOmega({ intervals: [nx, ny] }: Grid, [center, x, y, diagonal]: number[]): number {
  const radii = [2, -2].map((sign) => {
    const twiceCosine = sign * Math.cos(Math.PI / nx);
    return Math.abs((2 * Math.cos(Math.PI / ny) * (y + diagonal * twiceCosine)) / (center + x * twiceCosine));
  });
  return 2 / (1 + Math.sqrt(1 - Math.max(...radii) ** 2));
}

export function solveByLineSor(
  grid: Grid,
  stage: Stage,
  load: Float64Array,
  edges: Edges[],
  settings: IterationLimits & { omega?: number },
): GridSolution & { iteration: SorDiagnostics } {
  return withWorkspace((workspace) => {
    const { kernels } = workspace;
    const size = nodeCount(grid);
    const weights = stencilOf(grid, stage.left);
    const [left, right] = [weights, stencilOf(grid, stage.right)].map((each) => workspace.putFloats(each));
    const terms = [-1, 0, 1]
      .flatMap((j) => [-1, 0, 1].map((i) => ({ offset: [i, j], kind: Math.abs(i) + 2 * Math.abs(j) })))
      .filter(({ kind }) => weights[kind] !== 0)
      .map(({ offset, kind }) => ({ offset, weights: left + 8 * kind, isConstant: true }));
    const { omega = bestOmega(grid, weights) } = settings;
    const shape = grid.intervals.map((n) => n + 1);
    const { sweep } = prepareRelaxation(workspace, { shape, blockSize: 1, terms }, 'line', omega);
    const precondition = planChain(new Modes(workspace, grid, planSine), [{ left: stage.left, right: [1, 0, 0, 0] }]);
    const [u, f, residual] = [workspace.putFloats(load), workspace.zeros(size), workspace.zeros(size)];
    const estimate = (): number => {
      kernels.applyStencil(...grid.intervals, left, u, -1, f, residual);
      const error = largest(precondition(workspace.getFloats(residual, size), [zeroEdges(grid)])[0]);
      return error && error / (kernels.largestMagnitude(size, u) || error);
    };

    const levels: Float64Array[] = [];
    const iteration: SorDiagnostics = { omega, steps: 0, history: [] };
    let [iterationError, obstacle]: [number, GridSolution['obstacle']] = [0, undefined];
    for (let level = edges.length - 1; level >= 0; level--) {
      kernels.applyStencil(...grid.intervals, right, u, 0, f, f);
      writeEdges(grid, edges[level], workspace.floatView(u, size).fill(0));
      const limits = { ...settings, goal: settings.goal / edges.length, maxSteps: settings.maxSteps - iteration.steps };
      const outcome = iterateToGoal(limits, 1, () => sweep(f, u), estimate);
      iteration.history.push(...outcome.history.map(({ step, error }) => ({ step: iteration.steps + step, error })));
      iteration.steps += outcome.steps;
      iterationError += outcome.history[outcome.history.length - 1].error;
      obstacle ??= outcome.obstacle;
      levels[level] = workspace.getFloats(u, size);
    }
    return { levels, iteration, iterationError, obstacle };
  });
}
