// When to stop an iteration. A small step says little about the error, so the error is estimated from the residual,
// with the sine-transform solver as its preconditioner. That costs several steps, and is done only now and then.
import type { Monitor } from '../../core/options';
import type { Obstacle } from './refine';

export interface IterationLimits {
  /** The error to reach, over the solution's peak. */
  goal: number;
  maxSteps: number;
  monitor: Monitor;
}

export interface IterationOutcome {
  steps: number;
  /** The estimated distance from the solution of the difference equations, over its peak, at each check. */
  history: { step: number; error: number }[];
  obstacle?: Obstacle;
}

/** `advance` takes `unit` steps. `taken` steps have gone before. */
export function iterateToGoal(
  { goal, maxSteps, monitor }: IterationLimits,
  unit: number,
  advance: () => void,
  estimate: () => number,
  taken = 0,
): IterationOutcome {
  const history: IterationOutcome['history'] = [];
  for (let steps = taken, stalls = 0; ; ) {
    const [last, error] = [history.at(-1), estimate()];
    history.push({ step: steps, error });
    if (error <= goal) return { steps, history };
    if (monitor.isOutOfTime) return { steps, history, obstacle: 'time' };
    if (steps + unit > maxSteps) return { steps, history, obstacle: 'steps' };
    const rate = last ? Math.log(last.error / error) / (steps - last.step) : 0;
    if (!Number.isFinite(error) || (last && error < 1e-11 && rate <= 0 && ++stalls > 3)) {
      return { steps, history, obstacle: 'rounding' };
    }
    // Go most of the way that the present rate predicts, but at most double the steps, in case that rate is wrong.
    const predicted = rate > 0 ? (0.7 * Math.log(error / goal)) / rate : Infinity;
    const until = Math.min(steps + Math.min(predicted, Math.max(steps, 8)), maxSteps - unit);
    do {
      advance();
      steps += unit;
    } while (steps < until && !monitor.isOutOfTime);
  }
}
