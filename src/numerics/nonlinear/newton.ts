// The damped Newton method. A step is accepted if the same factors then give a shorter correction. That test, unlike
// one on the residual, does not depend on how the equations are scaled.
import * as v from 'valibot';
import { largest, plus } from '../../core/arrays';
import { ConvergenceError, InputError, SingularMatrixError } from '../../core/errors';
import { commonOptions, Monitor, type Options, type Report } from '../../core/options';
import { callback, integerFrom, object, parse } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { checkArray } from '../../linalg/checks';
import { lu, type Matrix } from '../../linalg/matrix';
import { checkFirstResidual, checkStart, differenceJacobian, keepResult, type Residual } from './residual';

/** Anything that solves J·x = rhs. A `Factorization` is one. It is disposed of after its last use. */
export interface LinearSolver {
  solve(rhs: Float64Array): ArrayLike<number>;
  dispose?(): void;
}

export interface NonlinearSystem {
  /** F(x), with one entry for each unknown. It may return NaN outside its domain, and must not change x. */
  residual(x: Float64Array): ArrayLike<number>;
  /** ∂F/∂x as a matrix of any kind, or a solver for it. The default is a dense matrix of differences. */
  jacobian?(x: Float64Array): Matrix | LinearSolver;
  start: ArrayLike<number>;
}

export interface NewtonOptions extends Options {
  /** Default 100. */
  maxIterations?: number;
  /**
   * A typical size of all unknowns, or of each. An error counts relative to the larger of this and its unknown, and the
   * largest must be below `tolerance`, by default 1e-10. The default is the size of the largest unknown.
   */
  scale?: number | ArrayLike<number>;
}

export interface NewtonResult {
  solution: Float64Array;
  iterations: number;
  report: Report;
}

export interface NewtonSettings {
  tolerance: number;
  maxIterations: number;
  /** Zero stands for the default. */
  scales: Float64Array;
  /** The method gives up rather than take less than this part of a step. */
  leastDamping: number;
  monitor: Pick<Monitor, 'report' | 'isOutOfTime'>;
  /** While each step shrinks the correction by this factor, the old Jacobian is kept. Default 0.05; 0 never keeps it. */
  reuseContraction?: number;
}

/** Gives a solver for the Jacobian at x, where the residual is f. */
export type Linearize = (x: Float64Array, f: Float64Array) => LinearSolver;

export function solverOf(jacobian: Matrix | LinearSolver): LinearSolver {
  return typeof (jacobian as LinearSolver)?.solve === 'function' ? (jacobian as LinearSolver) : lu(jacobian as Matrix);
}

/** J⁻¹f. The solver gets a copy, so it may work in place. */
export const solveWith = (solver: LinearSolver, f: Float64Array): Float64Array =>
  keepResult("the Jacobian's solve", solver.solve(f.slice()), f.length);

/** Iterates from x, where the residual is f, or raises `ConvergenceError`. */
export function iterateNewton(
  residual: Residual,
  linearize: Linearize,
  x: Float64Array,
  f: Float64Array,
  { tolerance, maxIterations, scales, leastDamping, monitor, reuseContraction = 0.05 }: NewtonSettings,
): NewtonResult {
  // A root at zero has no size of its own, so the start sets a floor.
  const floor = 1e-4 * largest(x);
  let iterations = 0;
  let errorEstimate: number | undefined;
  const result = (): NewtonResult => ({
    solution: x,
    iterations,
    report: { method: 'newton', unknowns: x.length, errorEstimate, warnings: [] },
  });
  function fail(reason: string): never {
    const error = errorEstimate === undefined ? '' : `, at an estimated error of ${formatNumber(errorEstimate, 2)}`;
    throw new ConvergenceError(`Newton's method stopped after ${iterations} iterations${error}: ${reason}`, result());
  }

  let solver: LinearSolver | undefined;
  let kept: Float64Array | undefined;
  try {
    for (let damping = 1; largest(f) !== 0; iterations++) {
      if (!Number.isFinite(largest(f))) fail('the residual is not finite.');
      if (iterations === maxIterations) fail('that is maxIterations. Raise it, or improve the start.');
      if (monitor.isOutOfTime) fail('the time is up. Raise timeLimitMs.');
      monitor.report({ stage: 'Newton step', unknowns: x.length, errorEstimate });
      if (!solver || !kept) {
        solver?.dispose?.();
        solver = undefined;
        solver = linearize(x, f);
      }
      const isFresh = !kept;
      const step: Float64Array = kept ?? solveWith(solver, f);
      kept = undefined;
      if (!Number.isFinite(largest(step))) fail('the step is not finite. Check the Jacobian.');
      const typical = Math.max(largest(x), floor) || largest(step) || 1;
      const from = x;
      const sizeOf = (correction: Float64Array): number => {
        let most = 0;
        for (let i = 0; i < from.length; i++) {
          most = Math.max(most, Math.abs(correction[i]) / Math.max(Math.abs(from[i]), scales[i] || typical));
        }
        return most;
      };
      const size = sizeOf(step);
      errorEstimate = size;
      if (size <= tolerance) {
        x = plus(x, -1, step);
        iterations++;
        return result();
      }

      for (damping = isFresh ? Math.min(1, 4 * damping) : 1; ; ) {
        const trial = plus(x, -damping, step);
        const value = residual(trial);
        const next: Float64Array | undefined =
          largest(value) / largest(f) < 1e100 ? solveWith(solver, value) : undefined;
        const contraction = next ? sizeOf(next) / size : Infinity;
        if (contraction <= 1 - damping / 4) {
          [x, f] = [trial, value];
          if (damping === 1 && contraction < reuseContraction) kept = next;
          break;
        }
        if (!isFresh) break;
        // What a linear problem would not have left measures the curvature, and so the best damping.
        const best = next ? (damping * damping * size) / (2 * sizeOf(plus(next, damping - 1, step))) : damping;
        damping = Math.min(damping / 2, Math.max(damping / 10, best || 0));
        if (damping < leastDamping || damping * size < Number.EPSILON) {
          fail(
            size < 1e-5
              ? 'rounding errors keep the correction from shrinking. Raise tolerance, or give scale.'
              : 'no step brings it nearer a solution. There may be none; improve the start, or check the Jacobian.',
          );
        }
      }
    }
    errorEstimate = 0;
    return result();
  } catch (error) {
    if (error instanceof SingularMatrixError)
      fail(`the Jacobian is singular at pivot ${error.index}. Try another start.`);
    throw error;
  } finally {
    solver?.dispose?.();
  }
}

export function checkScales(scale: NewtonOptions['scale'], size: number): Float64Array {
  if (scale === undefined) return new Float64Array(size);
  const scales = typeof scale === 'number' ? new Float64Array(size).fill(scale) : scale;
  checkArray('options.scale', scales, size);
  const values = new Float64Array(scales);
  const bad = values.find((value) => !(value > 0 && value < Infinity));
  if (bad !== undefined) throw new InputError(`options.scale must be positive and finite, but holds ${bad}.`);
  return values;
}

/** Solves F(x) = 0 by Newton's method, with damping. A Jacobian's factors are reused while they converge quickly. */
export function newton(system: NonlinearSystem, options: NewtonOptions = {}): NewtonResult {
  parse(object({ residual: callback(), jacobian: v.optional(callback()), start: v.unknown() }), system, 'system');
  const schema = object({
    ...commonOptions,
    maxIterations: v.optional(integerFrom(1)),
    scale: v.optional(v.unknown()),
  });
  const { tolerance = 1e-10, maxIterations = 100 } = parse(schema, options, 'options');
  const start = checkStart(system.start);
  const scales = checkScales(options.scale, start.length);
  const residual: Residual = (x) => keepResult('residual', system.residual(x), start.length);
  const linearize: Linearize = (x, f) =>
    solverOf(system.jacobian ? system.jacobian(x) : differenceJacobian(residual, x, f));
  const settings = { tolerance, maxIterations, scales, leastDamping: 1e-10, monitor: new Monitor(options) };
  return iterateNewton(residual, linearize, start, checkFirstResidual(residual(start)), settings);
}
