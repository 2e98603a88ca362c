// What methods that minimise a function within bounds share: the line search, and when to stop.

import { innerProduct } from '../../core/arrays';
import type { Monitor } from '../../core/options';

/** The gradient is asked for only at points that are accepted. */
export interface Evaluation {
  cost: number;
  gradient(): Float64Array;
}

export interface BoundedProblem {
  /** Undefined where the function does not exist. Such a point is never accepted. */
  evaluate(x: Float64Array): Evaluation | undefined;
  lower: Float64Array;
  upper: Float64Array;
}

export interface Iterate {
  x: Float64Array;
  cost: number;
  gradient: Float64Array;
}

/** A method: the next iterate, which has a lower cost, or nothing if it finds none. */
export type Descent = (current: Iterate) => Iterate | undefined;

export interface Stopping {
  /** A cost that is low enough after so many iterations. */
  goal(iterations: number): number;
  /** It is also enough if ten iterations cut the cost by less than this part of it. */
  stall: number;
  maxIterations: number;
  monitor: Monitor;
}

export const project = ({ lower, upper }: BoundedProblem, x: Float64Array): Float64Array =>
  x.map((value, i) => Math.max(lower[i], Math.min(upper[i], value)));

/** Armijo's backtracking along the projection of x + step · direction. */
export function searchLine(
  problem: BoundedProblem,
  from: Iterate,
  direction: Float64Array,
  first: number,
): (Iterate & { step: number }) | undefined {
  for (let step = first, tries = 0; tries < 30; tries++) {
    const x = project(
      problem,
      from.x.map((value, i) => value + step * direction[i]),
    );
    const slope = innerProduct(
      from.gradient,
      x.map((value, i) => value - from.x[i]),
    );
    if (!(slope < -Number.EPSILON * Math.abs(from.cost))) return undefined;
    const trial = problem.evaluate(x);
    if (trial && trial.cost <= from.cost + 1e-4 * slope)
      return { x, cost: trial.cost, gradient: trial.gradient(), step };
    // The least point of the parabola through what is known, within safe bounds.
    const best = trial ? slope / (2 * (slope - trial.cost + from.cost)) : 0.3;
    step *= Math.max(0.1, Math.min(0.5, best || 0));
  }
  return undefined;
}

/** Steepest descent, with the step that the last two iterates suggest (Barzilai and Borwein) as the first try. */
export function projectedGradient(problem: BoundedProblem): Descent {
  let step: number | undefined;
  return (current) => {
    const direction = current.gradient.map((value) => -value);
    const next = searchLine(problem, current, direction, step ?? 1 / Math.sqrt(innerProduct(direction, direction)));
    if (!next) return undefined;
    const moved = next.x.map((value, i) => value - current.x[i]);
    const curvature = innerProduct(moved, next.gradient) - innerProduct(moved, current.gradient);
    step = curvature > 0 ? innerProduct(moved, moved) / curvature : 2 * next.step;
    return next;
  };
}

/** `history` holds the cost at the start and after each iteration. */
export function descend(
  method: Descent,
  start: Iterate,
  { goal, stall, maxIterations, monitor }: Stopping,
): { best: Iterate; history: number[]; obstacle?: 'iterations' | 'time' } {
  const history = [start.cost];
  for (let best = start; ; ) {
    if (best.cost <= goal(history.length - 1) || (history.at(-11) ?? Infinity) - best.cost < stall * best.cost)
      return { best, history };
    if (history.length > maxIterations) return { best, history, obstacle: 'iterations' };
    if (monitor.isOutOfTime) return { best, history, obstacle: 'time' };
    monitor.report({ stage: `iteration ${history.length}`, unknowns: start.x.length });
    const next = method(best);
    if (!next) return { best, history };
    best = next;
    history.push(best.cost);
  }
}
