// Error estimates and refinement for schemes of fixed order, by doubling the number of intervals.
import { ConvergenceError } from '../../core/errors';
import type { Monitor } from '../../core/options';
import type { Obstacle, Outcome } from '../collocation/adapt';

export interface Ladder<Solution> {
  order: number;
  mostIntervals: number;
  /** May raise `ConvergenceError`. */
  solve(intervals: number, previous?: Solution): Solution;
  difference(fine: Solution, coarse: Solution): number;
}

/** With no tolerance the solution is that on the first mesh, and the second only gives the estimate. */
export function refineByDoubling<Solution>(
  ladder: Ladder<Solution>,
  first: number,
  tolerance: number | undefined,
  monitor: Monitor,
): Outcome<Solution> {
  let best: Outcome<Solution> = {};
  const stop = (obstacle: Obstacle): Outcome<Solution> => ({ ...best, obstacle });
  let coarse: Solution | undefined;
  for (let intervals = first; ; intervals *= 2) {
    if (tolerance !== undefined && intervals > ladder.mostIntervals) return stop('size');
    if (coarse && monitor.isOutOfTime) return stop('time');
    monitor.report({ stage: `Solving on ${intervals} intervals`, errorEstimate: best.errorEstimate });
    let fine: Solution;
    try {
      fine = ladder.solve(intervals, coarse);
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
      return stop(error);
    }
    const gap = coarse && ladder.difference(fine, coarse) + 1e-14;
    if (gap === undefined) best = { solution: fine };
    // Richardson's estimate, from one order less than the scheme's in case the mesh is too coarse to show that order.
    else if (tolerance === undefined) return { solution: coarse, errorEstimate: gap / (1 - 2 ** (1 - ladder.order)) };
    else if (gap <= tolerance) return { solution: fine, errorEstimate: gap };
    else if (gap < (best.errorEstimate ?? Infinity)) best = { solution: fine, errorEstimate: gap };
    coarse = fine;
  }
}
