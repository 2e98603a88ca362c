// Follows a drop along one of its numbers, for either discretisation.
import { ConvergenceError, InputError } from '../../core/errors';
import type { Monitor } from '../../core/options';
import { formatNumber } from '../../core/text';
import { type BranchPoint, type ContinuationResult, continuation } from '../../numerics/nonlinear/continuation';
import type { LinearSolver } from '../../numerics/nonlinear/newton';
import type { DropParameters } from './balance';
import type { DropBranchPoint, DropPath, DropSummary } from './problem';

export interface BranchSystem {
  start: Float64Array;
  /** The typical size of each unknown. Those of the flow come first, and number `size`. */
  scales: Float64Array;
  size: number;
  residual(x: Float64Array, parameters: DropParameters): Float64Array;
  factor(x: Float64Array, parameters: DropParameters): LinearSolver;
  measure(x: Float64Array, parameters: DropParameters): Omit<DropBranchPoint, 'parameter'>;
  /** Called at each point from which another step follows. */
  visit?(x: Float64Array): void;
}

export interface Trail {
  x: Float64Array;
  parameters: DropParameters;
  branch: NonNullable<DropSummary['branch']>;
  failure?: string;
}

/** The numbers at the start of the path. */
export function startOf(end: DropParameters, { parameter, from }: DropPath): DropParameters {
  if ((parameter === 'reynolds' || parameter === 'viscosityRatio') && !(from > 0 && end[parameter] > 0)) {
    throw new InputError(`A continuation in ${parameter} must start and end above 0.`);
  }
  return { ...end, [parameter]: from };
}

export function followBranch(system: BranchSystem, end: DropParameters, path: DropPath, monitor: Monitor): Trail {
  const { parameter, from, afterFolds, steps = 'arclength' } = path;
  const { start, scales, size } = system;
  const at = (value: number): DropParameters => ({ ...end, [parameter]: value });
  let trail: Omit<ContinuationResult, 'report'> = { parameter: from, solution: start, points: [], folds: [] };
  let failure: string | undefined;
  try {
    trail = continuation(
      {
        residual: (x, value) => system.residual(x, at(value)),
        jacobian: (x, value) => system.factor(x, at(value)),
        start,
        from,
        to: end[parameter],
        afterFolds,
      },
      {
        method: { type: steps },
        // The length of the branch is that of the shape and the drag. In a mean over all unknowns they would be lost.
        scale: scales.map((scale, k) => (k < size ? 100 * scale : scale / Math.sqrt(size))),
        tolerance: 1e-3,
        maxStep: 0.25,
        maxSteps: 200,
        onProgress: (progress) => monitor.report(progress),
        stop({ solution, parameter: value }) {
          if (monitor.isOutOfTime) return true;
          if (value !== end[parameter]) system.visit?.(solution);
          return false;
        },
      },
    );
    if (trail.parameter !== end[parameter])
      failure = `The time ran out at ${parameter} = ${formatNumber(trail.parameter)}. Raise timeLimitMs.`;
  } catch (error) {
    if (!(error instanceof ConvergenceError)) throw error;
    if (error.best?.points) trail = error.best;
    failure = error.message;
  }
  const measure = ({ solution, parameter: value }: BranchPoint): DropBranchPoint => ({
    parameter: value,
    ...system.measure(solution, at(value)),
  });
  const branch = { points: trail.points.map(measure), folds: trail.folds.map(measure) };
  return { x: trail.solution, parameters: at(trail.parameter), branch, failure };
}
