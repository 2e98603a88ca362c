// Continuation in a parameter, on a mesh that is refined whenever the branch outgrows it.
import { ConvergenceError } from '../../core/errors';
import type { Monitor } from '../../core/options';
import { type BranchPoint, type ContinuationResult, continuation } from '../../numerics/nonlinear/continuation';
import { withNodes } from '../curve';
import { solveFrom } from '../discretization';
import { cutsFor } from './adapt';
import { findForcingJump } from './features';
import type { SeriesCurve } from './series';
import { type ChainProblem, Collocation } from './system';

export interface Path {
  from: number;
  to: number;
  afterFolds?: number;
  maxStep?: number;
  maxSteps?: number;
  type: 'arclength' | 'natural';
}

export interface Station {
  parameter: number;
  curve: SeriesCurve;
}

export interface Trail {
  points: Station[];
  folds: Station[];
  /** Why the branch ended short, as the end of a sentence. */
  failure?: string;
}

const mostCells = 1000;

/** Follows the branch through `first`, the solution at `from`, keeping every cell's roughness below the threshold. */
export function follow(
  problem: ChainProblem,
  first: SeriesCurve,
  path: Path,
  threshold: number,
  monitor: Monitor,
): Trail {
  const { to, afterFolds = 0, maxStep, maxSteps, type } = path;
  const kept: Station[] = [];
  const folds: Station[] = [];
  let direction: 1 | -1 = to < path.from ? -1 : 1;
  let { nodes } = first;
  let start: Station = { parameter: path.from, curve: first };
  for (;;) {
    const scheme = new Collocation(problem, nodes, first.degree);
    const stationOf = ({ parameter, solution }: BranchPoint): Station => ({
      parameter,
      curve: scheme.decode(solution),
    });
    let cuts: number[] = [];
    const stop = (point: BranchPoint): boolean => {
      const { curve, parameter } = stationOf(point);
      monitor.report({ stage: 'Following the branch', unknowns: scheme.size });
      const errors = curve.roughness();
      const findJump = (cell: number): number | undefined => findForcingJump(curve, cell, problem.forcingAt, parameter);
      const isRough = cutsFor(curve, errors, threshold).length > 0;
      cuts = isRough ? cutsFor(curve, errors, threshold / 100, findJump) : [];
      return isRough || monitor.isOutOfTime;
    };
    let branch: ContinuationResult | undefined;
    let failure: string | undefined;
    try {
      const curve = solveFrom(scheme, start.curve, { tolerance: threshold, parameter: start.parameter });
      branch = continuation(
        {
          residual: (x, parameter) => scheme.residual(x, parameter),
          jacobian: (x, parameter) => scheme.linearize(x, parameter),
          start: scheme.encode(curve),
          from: start.parameter,
          to,
          afterFolds: Math.max(0, afterFolds - folds.length),
          direction,
        },
        { tolerance: Math.max(threshold / 100, 1e-12), method: { type }, maxStep, maxSteps, stop },
      );
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
      failure = error.message.replace(/^.*?: /, '');
      branch = error.best?.points ? error.best : undefined;
    }
    const points = branch?.points.map(stationOf) ?? [start];
    if (monitor.isOutOfTime) failure = 'the time ran out. Raise timeLimitMs.';
    else if (nodes.length > mostCells && cuts.length > 0)
      failure = `the branch outgrew ${mostCells} cells, and may run off to infinity.`;
    const turns = branch?.folds.map(stationOf) ?? [];
    if (failure || cuts.length === 0) return { points: [...kept, ...points], folds: [...folds, ...turns], failure };
    // Start again from a point that the mesh resolved, and far enough from a fold to stay on its side.
    const ways = points.map(({ parameter }, i): 1 | -1 =>
      i === 0 ? direction : parameter < points[i - 1].parameter ? -1 : 1,
    );
    let last = points.length - 2;
    while (last > 0 && new Set(ways.slice(last - 1, last + 3)).size > 1) last--;
    kept.push(...points.slice(0, last));
    folds.push(...turns.slice(0, ways.filter((way, i) => i > 0 && i <= last && way !== ways[i - 1]).length));
    [start, direction, nodes] = [points[last], ways[last], withNodes(nodes, cuts)];
  }
}
