// Nonlinear least squares. Each step minimises ‖Jδ + r‖² + μ‖Dδ‖², where D holds the lengths of J's columns, so that the
// units of the unknowns do not matter. The damping μ follows how well the linear model predicted the last step.
import * as v from 'valibot';
import { euclideanNorm, largest, plus } from '../../core/arrays';
import { ConvergenceError, InputError } from '../../core/errors';
import { commonOptions, Monitor, type Options } from '../../core/options';
import { callback, integerFrom, object, parse } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { copyOf, type DenseMatrix } from '../../linalg/dense/matrix';
import { solveLeastSquares } from '../../linalg/dense/qr';
import { withWorkspace } from '../../wasm/workspace';
import type { NewtonResult } from './newton';
import { checkFirstResidual, checkStart, differenceJacobian, keepResult, type Residual } from './residual';

/** A Jacobian J that is too large to be dense. */
export interface DampedSolver {
  /** The length of each column. */
  columnNorms: ArrayLike<number>;
  multiply(x: Float64Array): ArrayLike<number>;
  /** The x that minimises ‖Jx − rhs‖² + Σ (dampingⱼ·xⱼ)². */
  solve(rhs: Float64Array, damping: Float64Array): ArrayLike<number>;
}

export interface LeastSquaresSystem {
  /** r(x), of any fixed length. It may return NaN outside its domain, and must not change x. */
  residual(x: Float64Array): ArrayLike<number>;
  /** ∂r/∂x, with a row for each residual. The default is differences. */
  jacobian?(x: Float64Array): DenseMatrix | DampedSolver;
  start: ArrayLike<number>;
}

export interface LevenbergMarquardtOptions extends Options {
  /** The most Jacobians. Default 500. */
  maxIterations?: number;
}

export interface LevenbergMarquardtResult extends NewtonResult {
  /** ‖r‖₂ at the solution. */
  residualNorm: number;
}

/** Damping this small leaves the Gauss-Newton step, and still settles the directions that J does not see. */
const leastDamping = 1e-24;

/** Solves by QR, with the damping as further rows: normal equations would square the condition number. */
function denseSolver(matrix: DenseMatrix, rows: number, columns: number): DampedSolver {
  const entries = withWorkspace((workspace) =>
    workspace.getFloats(copyOf(workspace, matrix).values, matrix.rows * matrix.columns),
  );
  if (matrix.rows !== rows || matrix.columns !== columns) {
    throw new InputError(`The Jacobian must be ${rows} × ${columns}, but is ${matrix.rows} × ${matrix.columns}.`);
  }
  const column = (j: number): Float64Array => entries.subarray(j * rows, (j + 1) * rows);
  return {
    columnNorms: Float64Array.from({ length: columns }, (_, j) => euclideanNorm(column(j))),
    multiply: (x) => matrix.multiply(x),
    solve: (rhs, damping) =>
      withWorkspace((workspace) => {
        const height = rows + columns;
        const [values, b, x] = [height * columns, height, columns].map((length) => workspace.zeros(length));
        const stacked = workspace.floatView(values, height * columns);
        for (let j = 0; j < columns; j++) {
          stacked.set(column(j), j * height);
          stacked[j * height + rows + j] = damping[j];
        }
        workspace.floatView(b, rows).set(rhs);
        solveLeastSquares({ rows: height, columns, values }, b, x);
        return workspace.getFloats(x, columns);
      }),
  };
}

/**
 * Finds a local minimum of ‖r(x)‖₂. The error is the Gauss-Newton step over the size of x, with each unknown weighted by
 * its effect on r. The default `tolerance` is 1e-8. A minimum that rounding hides at that level carries a warning.
 */
export function levenbergMarquardt(
  system: LeastSquaresSystem,
  options: LevenbergMarquardtOptions = {},
): LevenbergMarquardtResult {
  parse(object({ residual: callback(), jacobian: v.optional(callback()), start: v.unknown() }), system, 'system');
  const schema = object({ ...commonOptions, maxIterations: v.optional(integerFrom(1)) });
  const { tolerance = 1e-8, maxIterations = 500 } = parse(schema, options, 'options');
  const monitor = new Monitor(options);
  const start = checkStart(system.start);
  let x = start;
  let r = checkFirstResidual(keepResult('residual', system.residual(x)));
  const residual: Residual = (point) => keepResult('residual', system.residual(point), r.length);
  let iterations = 0;
  let errorEstimate: number | undefined;
  const result = (...warnings: string[]): LevenbergMarquardtResult => ({
    solution: x,
    residualNorm: euclideanNorm(r),
    iterations,
    report: { method: 'levenberg-marquardt', unknowns: x.length, errorEstimate, warnings },
  });
  function fail(reason: string): never {
    const state = `after ${iterations} iterations, at a residual of ${formatNumber(euclideanNorm(r), 3)}`;
    throw new ConvergenceError(`Levenberg-Marquardt stopped ${state}: ${reason}`, result());
  }

  let lengths: Float64Array = new Float64Array(x.length);
  for (let damping = 1; largest(r) > 0; ) {
    if (iterations === maxIterations) fail('that is maxIterations. Raise it, or improve the start.');
    if (monitor.isOutOfTime) fail('the time is up. Raise timeLimitMs.');
    monitor.report({ stage: 'Levenberg-Marquardt step', unknowns: x.length, errorEstimate });
    iterations++;
    const given = system.jacobian ? system.jacobian(x) : differenceJacobian(residual, x, r);
    const jacobian = (given as DampedSolver)?.solve
      ? (given as DampedSolver)
      : denseSolver(given as DenseMatrix, r.length, x.length);
    const norms = keepResult('columnNorms', jacobian.columnNorms, x.length);
    // The damping remembers a column that has shrunk, which keeps its unknown from running off.
    lengths = lengths.map((length, j) => Math.max(length, norms[j]));
    const idle = norms.findIndex((length, j) => length <= 1e-12 * lengths[j]);
    const notes =
      idle < 0 ? [] : [`The residual does not depend on unknown ${idle} here. Another start may fit better.`];
    const weighted = (values: Float64Array): number => euclideanNorm(values.map((value, j) => value * norms[j]));
    const before = euclideanNorm(r);
    const size = Math.max(weighted(x), 1e-4 * weighted(start), before);
    const stepFor = (mu: number, scales = lengths): Float64Array =>
      keepResult(
        "the Jacobian's solve",
        jacobian.solve(
          r.slice(),
          scales.map((scale) => Math.sqrt(mu) * (scale || 1)),
        ),
        x.length,
      );
    const effectOf = (step: Float64Array): Float64Array => keepResult('multiply', jacobian.multiply(step), r.length);

    for (let growth = 2; ; damping *= growth, growth *= 2) {
      const step = stepFor(damping);
      const trial = plus(x, -1, step);
      const value = residual(trial);
      const gain = 1 - (euclideanNorm(value) / before) ** 2;
      const stepSize = weighted(step) / size;
      if (!Number.isFinite(stepSize)) fail('the step is not finite. Check the Jacobian.');
      // A step may be short only because it is damped, so the undamped one decides.
      if (stepSize <= tolerance) {
        const full = stepFor(leastDamping, norms);
        errorEstimate = Math.min(1, weighted(full) / size);
        if (errorEstimate <= tolerance) {
          if (gain > 0) [x, r] = [trial, value];
          return result(...notes);
        }
        if (!(gain > 0) && euclideanNorm(effectOf(stepFor(1))) <= 1e-5 * before) {
          return result(
            ...notes,
            'The residual is least to within rounding, but that does not fix x to the tolerance.',
          );
        }
      }
      if (gain > 0) {
        const predicted = 1 - (euclideanNorm(plus(r, -1, effectOf(step))) / before) ** 2;
        const agreement = predicted > gain ? gain / predicted : 1;
        damping = Math.max(leastDamping, damping * Math.max(0.1, 1 - (2 * agreement - 1) ** 3));
        [x, r] = [trial, value];
        break;
      }
      if (stepSize < Number.EPSILON) fail('no step lowers it. Check the Jacobian, or raise tolerance.');
    }
  }
  errorEstimate = 0;
  return result();
}
