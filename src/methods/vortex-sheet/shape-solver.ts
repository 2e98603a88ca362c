// Finds the shape of a sheet: Levenberg-Marquardt at one resolution, and a ladder of resolutions.

import { largest, range } from '../../core/arrays';
import { ConvergenceError } from '../../core/errors';
import type { Monitor } from '../../core/options';
import { formatNumber } from '../../core/text';
import { solveLeastSquares } from '../../linalg/dense/qr';
import { type DampedSolver, levenbergMarquardt } from '../../numerics/nonlinear/levenberg-marquardt';
import { type Workspace, withWorkspace } from '../../wasm/workspace';
import { Collocator, type Sheet, type Strengths } from './collocation';
import { ascend, type Resolve, type Summit } from './summit';

/** A shape's numbers: a series for each free arc, and named ones such as its length. */
export interface State {
  series: number[][];
  scalars: Record<string, number>;
}

export interface Trial {
  sheet: Sheet;
  /** Further numbers that should be zero. */
  constraints?(strengths: Strengths, roots: number[]): number[];
}

export interface Model<Built extends Trial> {
  /** The scalars to solve for. */
  unknowns: string[];
  /** Undefined for numbers that give no shape. */
  build(state: State, terms: number): Built | undefined;
  summit?: Summit<Built>;
  /** As for `Collocator`. */
  density?: number;
}

export interface Solved<Built extends Trial> {
  state: State;
  built: Built;
  strengths: Strengths;
  terms: number;
  /** The largest residual. A solve that stalled has plausible numbers, and only this tells. */
  residual: number;
  /** The share by which the summit's scalar may still be off. */
  slack?: number;
}

/** No step changes a named number by more than this. */
const longestStep = 0.5;

/** Damping grows with a term's order, so that the first steps find a smooth shape. */
function dampedSolver(columns: Float64Array[], scales: number[], scalars: number): DampedSolver {
  const [count, rows] = [columns.length, columns[0].length];
  return {
    columnNorms: scales,
    multiply: (x) =>
      new Float64Array(rows).map((_, i) => columns.reduce((sum, column, j) => sum + column[i] * x[j], 0)),
    solve: (rhs, damping) =>
      withWorkspace((workspace) => {
        const height = rows + count;
        const [values, b, x] = [height * count, height, count].map((length) => workspace.zeros(length));
        const stacked = workspace.floatView(values, height * count);
        columns.forEach((column, j) => {
          stacked.set(column, j * height);
          stacked[j * height + rows + j] = damping[j];
        });
        workspace.floatView(b, rows).set(rhs);
        solveLeastSquares({ rows: height, columns: count, values }, b, x);
        const step = workspace.getFloats(x, count);
        const excess = Math.max(1, largest(step.subarray(count - scalars)) / longestStep);
        return step.map((value) => value / excess);
      }),
  };
}

export interface Effort {
  terms: number;
  /** The start is near the solution, so little damping is needed. */
  isClose?: boolean;
  /** The change of a number at which to stop. */
  accuracy?: number;
}

type Candidate<Built extends Trial> = Solved<Built> & { x: Float64Array; values: Float64Array; size: number };

/** Solves at one resolution, any number of times. The Jacobian is kept while it serves. */
class Minimizer<Built extends Trial> {
  private readonly collocator: Collocator;
  private columns: Float64Array[] = [];
  /** How far the shape has moved since the Jacobian was found. */
  private moved = Infinity;

  constructor(
    workspace: Workspace,
    private readonly model: Model<Built>,
    private readonly terms: number,
  ) {
    this.collocator = new Collocator(workspace, terms, model.density ?? 1);
  }

  private evaluate(x: Float64Array, start: State): Candidate<Built> | undefined {
    const { model, terms, collocator } = this;
    const state = {
      series: start.series.map((_, arc) => [...x.subarray(arc * terms, (arc + 1) * terms)]),
      scalars: { ...start.scalars },
    };
    for (const [k, name] of model.unknowns.entries()) state.scalars[name] = x[terms * start.series.length + k];
    const built = model.build(state, terms);
    const strengths = built && collocator.solve(built.sheet);
    if (!built || !strengths) return undefined;
    const values = Float64Array.from([
      ...strengths.residual,
      ...(built.constraints?.(strengths, collocator.roots) ?? []),
    ]);
    const size = Math.hypot(...values);
    return Number.isFinite(size)
      ? { state, built, strengths, terms, residual: largest(values), values, x, size }
      : undefined;
  }

  private differentiate({ x, state, values, built, strengths }: Candidate<Built>): void {
    this.columns = this.collocator.beside(built.sheet, strengths, () =>
      Array.from(x, (value, j) => {
        const changed = this.evaluate(x.with(j, value + 1e-7), state)?.values ?? values;
        return changed.map((entry, i) => (entry - values[i]) / 1e-7);
      }),
    );
    this.moved = 0;
  }

  /** A probe beside the last solution leaves the Jacobian as it is. */
  solve(start: State, isClose: boolean, accuracy: number, isProbe = false): Solved<Built> | undefined {
    const { unknowns } = this.model;
    const orders = range(this.terms);
    const first = Float64Array.from([
      ...start.series.flatMap((series) => orders.map((k) => series[k] ?? 0)),
      ...unknowns.map((name) => start.scalars[name]),
    ]);
    const scales = [...start.series.flatMap(() => orders), ...unknowns.map(() => 0)].map(
      (k) => (isClose ? 1e-7 : 1e-2) * (k + 1),
    );
    const initial = this.evaluate(first, start);
    if (!initial || first.length === 0) return initial;
    let [best, previous, idle] = [initial, Infinity, 0];
    const settled = new ConvergenceError('The shape has settled.');
    const residual = (x: Float64Array): Float64Array => {
      const change = largest(x.map((value, j) => value - best.x[j]));
      const trial = change === 0 ? best : this.evaluate(x, start);
      if (trial && trial !== best) {
        const isSlight = change < accuracy && (isClose || trial.size > 0.5 * best.size);
        if (trial.size < best.size) [best, this.moved] = [trial, this.moved + (isProbe ? 0 : change)];
        if (isSlight) throw settled;
      }
      return trial?.values ?? best.values.map(() => Number.NaN);
    };
    const jacobian = (): DampedSolver => {
      idle = best.size > 0.95 * previous ? idle + 1 : 0;
      if (idle > (isClose ? 0 : 3)) throw settled;
      if (!isProbe && this.moved > (best.size > 0.3 * previous ? 3e-3 : 0.05)) this.differentiate(best);
      previous = best.size;
      return dampedSolver(this.columns, scales, unknowns.length);
    };
    try {
      levenbergMarquardt({ residual, jacobian, start: first }, { tolerance: 1e-10, maxIterations: 60 });
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
    }
    return best;
  }
}

/** The best shape that can be reached from `start`. Undefined if that is none at all. */
export function solveShape<Built extends Trial>(
  model: Model<Built>,
  start: State,
  { terms, isClose = false, accuracy = 1e-4 }: Effort,
): Solved<Built> | undefined {
  return withWorkspace((workspace) => {
    const minimizer = new Minimizer(workspace, model, terms);
    const { summit } = model;
    const solved = minimizer.solve(start, isClose, accuracy * (summit?.step(start) ?? 1));
    if (!summit || !solved || solved.residual > 10 * stalledResidual || summit.isHeld?.(solved)) return solved;
    const resolve: Resolve<Built> = (from, closeness) => {
      const isWithin = (most: number, found?: Solved<Built>): boolean => found !== undefined && found.residual < most;
      const probe = 'anchor' in from.scalars ? minimizer.solve(from, true, closeness, true) : undefined;
      if (isWithin(3 * solved.residual + closeness, probe)) return probe;
      const most = Math.max(3 * solved.residual, stalledResidual);
      const close = minimizer.solve(probe?.state ?? from, true, closeness);
      if (isWithin(3 * solved.residual + closeness, close)) return close;
      const damped = minimizer.solve(from, false, closeness);
      const found = isWithin(damped?.residual ?? Infinity, close) ? close : damped;
      return isWithin(most, found) ? found : undefined;
    };
    return ascend(summit, solved, resolve, accuracy);
  });
}

export interface Ladder<Built extends Trial> {
  /** The terms of each rung, ascending. */
  rungs: number[];
  tolerance: number;
  /** A lower error to go on to, on rungs of up to `cheapTerms`. */
  aim: number;
  cheapTerms?: number;
  /** The conditions need not be met exactly, so a residual that stays is no stall. */
  isRough?: boolean;
  monitor: Monitor;
  /** The difference between two solutions, in the measure of the tolerance. */
  distance(coarse: Solved<Built>, fine: Solved<Built>): number;
}

export type Estimated<Built extends Trial> = Solved<Built> & { errorEstimate: number };

/** Solves on finer rungs until two agree. The estimate is 1 if no finer rung could be solved. */
export function climb<Built extends Trial>(
  model: Model<Built>,
  coarse: Solved<Built>,
  ladder: Ladder<Built>,
): Estimated<Built> {
  const { tolerance, aim, monitor, cheapTerms = 36 } = ladder;
  let [best, last]: [Estimated<Built>, Solved<Built>] = [{ ...coarse, errorEstimate: 1 }, coarse];
  for (const terms of ladder.rungs.filter((each) => each > coarse.terms + 2)) {
    if (monitor.isOutOfTime || best.errorEstimate <= (terms > cheapTerms ? tolerance : aim)) break;
    monitor.report({
      stage: 'refining the sheet',
      unknowns: terms * last.built.sheet.arcs.length,
      errorEstimate: best.errorEstimate,
    });
    // A shape that cannot meet its conditions is not worth finding to many digits.
    const accuracy = Math.max(
      1e-8,
      aim,
      ladder.isRough && last !== coarse ? Math.min(last.residual, best.errorEstimate) / 3 : 0,
    );
    const fine = solveShape(model, last.state, { terms, isClose: true, accuracy });
    if (!fine || (!ladder.isRough && fine.residual > stalledResidual && fine.residual > last.residual)) break;
    const errorEstimate = Math.max(
      aim / 10,
      (fine.slack ?? 0) / 10,
      ladder.distance(last, fine),
      ladder.isRough ? 0 : fine.residual / 3,
    );
    if (errorEstimate < best.errorEstimate) best = { ...fine, errorEstimate };
    last = fine;
  }
  return best;
}

export const usualRungs = [14, 20, 28, 38, 50, 66];
/** A coarse solution whose residual is above this has stalled. */
export const stalledResidual = 5e-3;

/** The message of a ConvergenceError, if the estimate is past the tolerance. `cause` ends with a remedy. */
export function describeShortfall(
  errorEstimate: number,
  tolerance: number,
  monitor: Monitor,
  cause: string,
): string | undefined {
  if (errorEstimate <= tolerance) return undefined;
  const reason = monitor.isOutOfTime ? 'the time ran out. Raise timeLimitMs, or loosen tolerance' : cause;
  return `The tolerance of ${formatNumber(tolerance)} was not met: ${reason}. The best error estimate was ${formatNumber(errorEstimate, 2)}.`;
}

/** A paper's scheme has no tolerance unless one is given. `remedy` says how to refine it. */
export function judgeGrid(
  errorEstimate: number,
  { tolerance = Infinity, monitor }: { tolerance?: number; monitor: Monitor },
  remedy: string,
): { errorEstimate: number; failure?: string } {
  const cause = `the grid is too coarse. ${remedy}, or choose the default method`;
  return { errorEstimate, failure: describeShortfall(errorEstimate, tolerance, monitor, cause) };
}
