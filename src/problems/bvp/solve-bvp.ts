import * as v from 'valibot';
import { largest } from '../../core/arrays';
import { ConvergenceError } from '../../core/errors';
import { type Fn1, toSampler } from '../../core/functions';
import type { Report } from '../../core/options';
import { fn1, integerFrom, object, parse } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { follow, type Station, type Trail } from '../../methods/collocation/follow';
import { checkOrder } from '../../methods/compact/clamped';
import { type Curve, seriesPerComponent } from '../../methods/curve';
import { type Attempt, conclude, defaultTolerance, type LineField, lineView, seriesAt } from '../line';
import { withView } from '../view';
import { crossChecked, solveByCollocation } from './by-collocation';
import { solveByOffStep } from './by-off-step';
import { stateNames } from './equation';
import type { BvpContinuation, BvpEnd, BvpOptions, BvpProblem, BvpSystem } from './problem';
import { curvesOfResults, type Setup, setUp } from './setup';

/** `Value` is a number, or for a system a list with a number for each component. */
export interface BvpSolution<Value = number> {
  value(x: number): Value;
  /** Of order 0 to 4. The default is 1. */
  derivative(x: number, order?: number): Value;
}

export interface BvpBranchPoint<Value = number> extends BvpSolution<Value> {
  parameter: number;
}

export interface BvpSummary<Value = number> {
  /** u and its derivatives at each end. */
  left: Required<BvpEnd<Value>>;
  right: Required<BvpEnd<Value>>;
  /** After a continuation, the parameters at which the branch turned back. */
  folds?: number[];
  report: Report;
}

export interface BvpResult<Value = number> extends BvpSolution<Value> {
  /** The final mesh. */
  nodes: Float64Array;
  /** The largest and the root-mean-square error at the inner nodes, of one derivative of one component. Both default to 0. */
  errorNorms(exact: Fn1, of?: { order?: number; component?: number }): { max: number; rms: number };
  /** After a continuation, the solutions on the way, and those at which the parameter turned back. */
  branch?: { points: BvpBranchPoint<Value>[]; folds: BvpBranchPoint<Value>[] };
  report: Report;
  toJSON(): BvpSummary<Value>;
}

type Value = number | number[];

const advice =
  'There may be none. Otherwise give a guess, use continuation from an easier problem, or loosen tolerance.';

function solutionOf({ isSystem }: Setup, curve: Curve, title: string): BvpSolution<Value> {
  const m = curve.components;
  const derivative = (x: number, order = 1): Value => {
    checkOrder('order', order, 4);
    const series = seriesAt(curve, x);
    return isSystem ? Array.from(series.subarray(order * m, (order + 1) * m)) : series[order];
  };
  const solution = { value: (x: number): Value => derivative(x, 0), derivative };
  curvesOfResults.set(solution, curve);
  return withView(solution, () => {
    const fields = Array.from({ length: 4 * m }, (_, series): LineField => {
      const [order, suffix] = [Math.floor(series / m), isSystem ? series % m : ''];
      return { name: `${stateNames[order]}${suffix}`, label: `u${suffix}${['', '′', '″', '‴'][order]}`, curve, series };
    });
    return lineView({ title, defaultFields: fields.slice(0, m).map(({ name }) => name) }, fields);
  });
}

function resultOf(setup: Setup, curve: Curve, report: Report, trail?: Trail): BvpResult<Value> {
  const titleAt = (parameter?: number): string =>
    `Boundary value problem${parameter === undefined ? '' : ` at p = ${formatNumber(parameter)}`}`;
  const solution = solutionOf(setup, curve, titleAt(trail?.points.at(-1)?.parameter));
  const pointOf = ({ parameter, curve }: Station): BvpBranchPoint<Value> =>
    Object.assign(solutionOf(setup, curve, titleAt(parameter)), { parameter });
  const endAt = (x: number): Required<BvpEnd<Value>> => {
    const [u, du, d2u, d3u] = stateNames.map((_, order) => solution.derivative(x, order));
    return { u, du, d2u, d3u };
  };
  const m = curve.components;
  const errorNorms: BvpResult['errorNorms'] = (exact, of = {}) => {
    const schema = object({ order: v.optional(integerFrom(0, 4), 0), component: v.optional(integerFrom(0, m - 1), 0) });
    const { order, component } = parse(schema, of, 'of');
    const truth = toSampler(parse(fn1, exact, 'exact'), ['x'], 'exact');
    const points = curve.nodes.subarray(1, -1);
    const series = curve.sample(points);
    const errors = points.map((x, i) => series[(seriesPerComponent * i + order) * m + component] - truth(x));
    return {
      max: largest(errors),
      rms: Math.sqrt(errors.reduce((sum, error) => sum + error * error, 0) / errors.length),
    };
  };
  const [a, b] = setup.problem.interval;
  return Object.assign(solution, {
    nodes: curve.nodes.slice(),
    errorNorms,
    ...(trail && { branch: { points: trail.points.map(pointOf), folds: trail.folds.map(pointOf) } }),
    report,
    toJSON: () => ({
      left: endAt(a),
      right: endAt(b),
      ...(trail && { folds: trail.folds.map(({ parameter }) => parameter) }),
      report,
    }),
  });
}

/** The branch, always by adaptive collocation. One that ends short raises ConvergenceError with its last point. */
function followBranch(setup: Setup, path: BvpContinuation): Trail {
  const { maxStep, maxSteps } = setup.options;
  const tolerance = setup.tolerance ?? defaultTolerance;
  const attempt = solveByCollocation({ ...setup, tolerance, options: {} }, path.from);
  if (attempt.obstacle || !attempt.solution)
    conclude(attempt, `That was at continuation.from. ${advice}`, (curve, report) => resultOf(setup, curve, report));
  const threshold = Math.min(1e-5, Math.max(10 * tolerance, 1e-11));
  const first = attempt.solution as Station['curve'];
  const trail = follow(setup.chain, first, { ...path, maxStep, maxSteps, type: 'arclength' }, threshold, setup.monitor);
  if (!trail.failure) return trail;
  const { curve, parameter } = trail.points[trail.points.length - 1];
  const folds = trail.folds.map((fold) => formatNumber(fold.parameter)).join(', ');
  throw new ConvergenceError(
    `Continuation stopped at the parameter ${formatNumber(parameter)}${folds && `, after folds at ${folds}`}: ${trail.failure}`,
    resultOf(setup, curve, { method: 'collocation', unknowns: attempt.unknownsOf(curve), warnings: [] }, trail),
  );
}

/**
 * Solves u⁗ = f(x, u, u′, u″, u‴) with two conditions at each end, for one equation or a system. `options.tolerance`
 * bounds the error of each component over its own peak, and defaults to 1e-8.
 */
export function solveBvp(problem: BvpProblem, options?: BvpOptions): BvpResult;
export function solveBvp(problem: BvpSystem, options?: BvpOptions): BvpResult<number[]>;
export function solveBvp(problem: BvpProblem | BvpSystem, options: BvpOptions = {}): BvpResult<Value> {
  const setup = setUp(problem, options);
  const { continuation } = setup.problem;
  const { method } = setup.options;
  const trail = continuation && followBranch(setup, continuation);
  const [parameter, start] = [continuation?.to ?? 0, trail?.points.at(-1)?.curve];
  const attempt: Attempt<Curve> =
    method?.type === 'off-step'
      ? solveByOffStep(setup, method, parameter, start ?? setup.guess)
      : solveByCollocation(setup, parameter, start);
  const isAdaptive = method?.type !== 'off-step' && setup.tolerance !== undefined;
  return conclude(isAdaptive ? attempt : crossChecked(setup, attempt, parameter), advice, (curve, report) =>
    resultOf(setup, curve, report, trail),
  );
}
