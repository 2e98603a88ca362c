// Follows a solution as a parameter changes: Euler's predictor, Newton's corrector, and steps that adapt.
import * as v from 'valibot';
import { plus } from '../../core/arrays';
import { ConvergenceError } from '../../core/errors';
import { commonOptions, Monitor, type Options, type Report } from '../../core/options';
import { callback, finite, integerFrom, object, parse, positive } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { Branch, type ParametricSystem, type Station } from './branch';
import { checkScales, type NewtonOptions } from './newton';
import { checkFirstResidual, checkStart } from './residual';

export interface ContinuationSystem extends ParametricSystem {
  /** A guess at the solution for the parameter `from`. */
  start: ArrayLike<number>;
  from: number;
  /** The parameter sets off towards this value, and ends on it. */
  to: number;
  /** The folds to pass before `to` counts as the end. Default 0. */
  afterFolds?: number;
  /** Whether the parameter first rises (1) or falls (−1), to resume a branch past a fold. Default: towards `to`. */
  direction?: 1 | -1;
}

export interface BranchPoint {
  parameter: number;
  solution: Float64Array;
}

export interface ContinuationOptions extends Options, Pick<NewtonOptions, 'scale'> {
  /** 'arclength', the default, goes round folds. 'natural' steps in the parameter, and stops at one. */
  method?: { type: 'arclength' | 'natural' };
  /** The longest step, with the parameter counted against |to − from| and x against its size. Default 0.1. */
  maxStep?: number;
  /** Default 1000. */
  maxSteps?: number;
  /** Called at each new point. Returning true ends the branch there. */
  stop?: (point: BranchPoint) => boolean;
}

/** The last point, and the way there. */
export interface ContinuationResult extends BranchPoint {
  points: BranchPoint[];
  /** Where the parameter turned back. */
  folds: BranchPoint[];
  report: Report;
}

const leastStep = 1e-9;

const parameterOf = ({ state }: Station): number => state[state.length - 1];
const pointOf = (station: Station): BranchPoint => ({
  parameter: parameterOf(station),
  solution: station.state.slice(0, -1),
});
/** The parameter's change along a unit of length. */
const rateOf = (branch: Branch, { tangent }: Station): number => tangent[tangent.length - 1] / branch.length(tangent);

/** The fold within a step, where the parameter's rate is zero, by the Illinois form of regula falsi. */
function locateFold(branch: Branch, from: Station, to: Station, distance: number, leastRate: number): Station {
  let [a, rateA, b, rateB] = [0, rateOf(branch, from), distance, rateOf(branch, to)];
  let best = Math.abs(rateA) < Math.abs(rateB) ? from : to;
  for (let i = 0; i < 30 && Math.abs(rateOf(branch, best)) > leastRate; i++) {
    const between = (a * rateB - b * rateA) / (rateB - rateA);
    // The Jacobian is singular on the fold itself.
    const station = branch.advance(from, between) ?? branch.advance(from, between * (1 + 1e-6));
    if (!station) break;
    const rate = rateOf(branch, station);
    if (rate * rateB < 0) [a, rateA] = [b, rateB];
    else rateA /= 2;
    [b, rateB] = [between, rate];
    if (Math.abs(rate) < Math.abs(rateOf(branch, best))) best = station;
  }
  return best;
}

function checkInput(system: ContinuationSystem, options: ContinuationOptions): void {
  const systemSchema = object({
    residual: callback(),
    jacobian: v.optional(callback()),
    parameterDerivative: v.optional(callback()),
    start: v.unknown(),
    from: finite,
    to: finite,
    afterFolds: v.optional(integerFrom(0)),
    direction: v.optional(v.picklist([1, -1], '1 or -1')),
  });
  const optionsSchema = object({
    ...commonOptions,
    scale: v.optional(v.unknown()),
    method: v.optional(object({ type: v.picklist(['arclength', 'natural']) })),
    maxStep: v.optional(positive),
    maxSteps: v.optional(integerFrom(1)),
    stop: v.optional(callback()),
  });
  parse(systemSchema, system, 'system');
  parse(optionsSchema, options, 'options');
}

/**
 * Follows the solution of F(x, p) = 0 from p = `from` to p = `to`. `tolerance` and `scale` are those of `newton`. A
 * branch that ends short raises `ConvergenceError`, whose `best` holds the part that was found.
 */
export function continuation(system: ContinuationSystem, options: ContinuationOptions = {}): ContinuationResult {
  checkInput(system, options);
  const { from, to, afterFolds = 0, direction = to < from ? -1 : 1 } = system;
  const { tolerance = 1e-10, maxStep = 0.1, maxSteps = 1000, method: { type } = { type: 'arclength' } } = options;
  const monitor = new Monitor(options);
  const start = checkStart(system.start);
  const unknowns = start.length;
  const range = Math.abs(to - from) || Math.abs(from) || 1;
  const corrector = { tolerance, maxIterations: 15, leastDamping: 0.5, monitor: new Monitor({}) };
  const branch = new Branch(system, range, { ...corrector, scales: checkScales(options.scale, unknowns) });
  checkFirstResidual(branch.residual(start, from));
  let station = branch.begin(start, from, direction);
  const points = [pointOf(station)];
  const folds: BranchPoint[] = [];
  const result = (): ContinuationResult => ({
    ...pointOf(station),
    points,
    folds,
    report: { method: type, unknowns, errorEstimate: station.errorEstimate, warnings: [] },
  });
  function fail(reason: string): never {
    const turns =
      folds.length > 0 ? `, after folds at ${folds.map((fold) => formatNumber(fold.parameter)).join(', ')}` : '';
    throw new ConvergenceError(
      `Continuation stopped at the parameter ${formatNumber(parameterOf(station))}${turns}: ${reason}`,
      result(),
    );
  }

  /** Whether the parameter passes the end between two stations, with this many folds behind it. */
  const overshoots = (a: Station, b: Station, passed: number): boolean =>
    passed >= afterFolds && (parameterOf(a) - to) * (parameterOf(b) - to) < 0;

  for (let step = maxStep / 2; parameterOf(station) !== to || folds.length < afterFolds; ) {
    if (points.length > maxSteps) fail(`it took maxSteps steps without reaching ${to}. Raise maxSteps or maxStep.`);
    if (monitor.isOutOfTime) fail('the time is up. Raise timeLimitMs.');
    if (step < leastStep) {
      fail(
        type === 'natural' ? "it may be at a fold. Try the method 'arclength'." : 'the branch ends, or is not smooth.',
      );
    }
    const [p, rate] = [parameterOf(station), rateOf(branch, station)];
    monitor.report({ stage: `Continuation from ${formatNumber(p)}`, unknowns });
    const left = (to - p) / rate;
    const isLast = folds.length >= afterFolds && left > 0 && left <= 1.01 * step;
    if (isLast) step = left;
    const next = branch.advance(station, step, isLast ? to : type === 'natural' ? p + step * rate : undefined);
    const fold =
      next && rate * rateOf(branch, next) < 0
        ? locateFold(branch, station, next, step, Math.max(1e-7, tolerance) * range)
        : undefined;
    const turn = fold ?? station;
    if (!next || overshoots(station, turn, folds.length) || overshoots(turn, next, folds.length + (fold ? 1 : 0))) {
      step /= 2;
      continue;
    }
    // The chord leaves the tangent by half the angle that the curve turned. Aim at an angle of 0.2.
    const chord = plus(next.state, -1, station.state);
    const bend = branch.length(plus(chord, -step / branch.length(station.tangent), station.tangent)) / step;
    step = Math.min(maxStep, step * Math.min(2, Math.max(0.5, 0.1 / bend)));
    station = next;
    branch.visit(station);
    if (fold) folds.push(pointOf(fold));
    points.push(pointOf(station));
    if (options.stop?.(pointOf(station))) break;
  }
  return result();
}
