// Turns a nonlinearity up from nearly nothing to its full strength, when only the end is wanted and each factorisation
// is costly. Unlike `continuation` it keeps no branch and forms no tangents, and a fold stops it.

import { plus } from '../../core/arrays';
import { ConvergenceError } from '../../core/errors';
import type { Monitor } from '../../core/options';
import { iterateNewton, type LinearSolver } from './newton';

/** Equations F(x, t) = 0 that are easy for small t and wanted at t = 1. */
export interface RampSystem {
  residual(x: Float64Array, strength: number): Float64Array;
  factor(x: Float64Array, strength: number, residual: Float64Array): LinearSolver;
  /** The typical size of each unknown. */
  scales: Float64Array;
}

export interface RampPoint {
  x: Float64Array;
  strength: number;
}

export interface RampSettings {
  /** For the end. */
  tolerance: number;
  monitor: Monitor;
  /** The stage to report before a step. */
  describe(strength: number): string;
  /** Whether to keep a Jacobian's factors while they converge. Default true. */
  reuses?: boolean;
}

/** Points on the way need only be near enough to start the next step. */
const wayTolerance = 3e-3;
const longestStep = Math.log(4);
const shortestStep = 0.02;

/** Newton's method at one strength. Undefined if it fails. The less damping it may use, the sooner it gives up. */
export function settle(
  system: RampSystem,
  { x, strength }: RampPoint,
  { tolerance, monitor, describe, reuses = true }: RampSettings,
  leastDamping = 0.15,
): (RampPoint & { factorizations: number }) | undefined {
  monitor.report({ stage: describe(strength), unknowns: x.length });
  let factorizations = 0;
  const residual = (at: Float64Array): Float64Array => system.residual(at, strength);
  const linearize = (at: Float64Array, f: Float64Array): LinearSolver => {
    if (++factorizations > 2 / Math.sqrt(leastDamping) && reuses) throw new ConvergenceError('The start is too far.');
    return system.factor(at, strength, f);
  };
  try {
    const { solution } = iterateNewton(residual, linearize, x, residual(x), {
      tolerance: strength === 1 ? tolerance : wayTolerance,
      maxIterations: 40,
      scales: system.scales,
      leastDamping,
      monitor: {
        report() {},
        get isOutOfTime() {
          return monitor.isOutOfTime;
        },
      },
      reuseContraction: reuses ? 0.35 : 0,
    });
    return { x: solution, strength, factorizations };
  } catch (error) {
    if (error instanceof ConvergenceError) return undefined;
    throw error;
  }
}

/** The strongest solution that can be reached from one, by geometric steps along secants. */
export function ramp(system: RampSystem, start: RampPoint, settings: RampSettings): RampPoint {
  let [before, last]: [RampPoint | undefined, RampPoint] = [undefined, start];
  for (let step = Math.log(2.5); last.strength < 1 && step > shortestStep && !settings.monitor.isOutOfTime; ) {
    const left = -Math.log(last.strength);
    const steps = Math.ceil(left / step - 0.15);
    step = left / Math.max(1, steps);
    const share = before ? Math.min(1, step / Math.log(last.strength / before.strength)) : 0;
    const x = before ? plus(last.x, share, plus(last.x, -1, before.x)) : last.x;
    const next = settle(system, { x, strength: steps <= 1 ? 1 : last.strength * Math.exp(step) }, settings);
    if (next) [before, last] = [last, next];
    step = next ? Math.min(longestStep, step * (next.factorizations <= 2 ? 1.5 : 1)) : step / 2.5;
  }
  return last;
}
