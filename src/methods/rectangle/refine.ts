// Automatic accuracy: halve the steps until the changes between three solutions put the error below the tolerance.

import { largest, range } from '../../core/arrays';
import { LimitError, SingularMatrixError } from '../../core/errors';
import { checkLimit } from '../../core/limits';
import type { Monitor } from '../../core/options';
import type { Point } from '../../core/schema';
import { type Box, type Grid, halve, nodeCount, type Plane, stepOf, unknownCount } from './grid';
import { windowAt } from './grid-field';
import { averageJumps, sampleNodes } from './sampling';

export type Obstacle = 'time' | 'size' | 'rounding' | 'steps';

export interface GridSolution {
  /** u, and perhaps its Laplacians, at every node. */
  levels: Float64Array[];
  /** What an iteration left, relative to the peak, and what stopped it short. */
  iterationError?: number;
  obstacle?: Obstacle;
}

export interface GridJob<Found extends GridSolution> {
  first: Grid;
  /** By default the steps are halved. */
  next?(grid: Grid): Grid;
  /** In the step along x. */
  order: number;
  /** Whether to combine each two solutions of second order into one of higher order, on the coarser grid. */
  extrapolates: boolean;
  /** Absent to solve once, on the first grid. */
  tolerance: number | undefined;
  monitor: Monitor;
  load: number | Plane;
  /** The number of levels that a solution holds. */
  levels: number;
  /** Corners near which the error does not count. */
  singularPoints: Point[];
  solve(grid: Grid, load: Float64Array): Found;
}

export interface GridOutcome<Found> {
  /** `grid` is that of the values, and `finest` the last that was solved. */
  best?: { grid: Grid; finest: Grid; solution: Found; errorEstimate?: number };
  obstacle?: Obstacle;
}

/** Nodes times levels, of which at least three count: enough for 4096 × 4096 intervals. */
const mostValues = 52_000_000;

/** The distance from a singular point within which the error does not count, over the shorter side. */
const singularReach = 0.1;

/** Nearly square cells, about `count` squared of them, in numbers that suit the transforms. */
export function startingGrid({ origin, size }: Box, count: number): Grid {
  const aspect = Math.min(256, Math.max(...size) / Math.min(...size));
  const short = Math.max(6, count / Math.sqrt(aspect));
  const intervals = size.map((length) => {
    const wanted = length > Math.min(...size) ? short * aspect : short;
    const unit = 2 ** Math.max(1, Math.floor(Math.log2(wanted)) - 2);
    return unit * Math.round(wanted / unit);
  });
  return { origin, size, intervals: intervals as Point };
}

/** Richardson's (4·fine − coarse)/3, written over the coarse values. */
export function extrapolate({ intervals: [nx, ny] }: Grid, coarse: Float64Array, fine: Float64Array): Float64Array {
  for (let j = 0, node = 0; j <= ny; j++) {
    for (let i = 0; i <= nx; i++, node++) coarse[node] = (4 * fine[2 * (i + (2 * nx + 1) * j)] - coarse[node]) / 3;
  }
  return coarse;
}

/** The largest change at the finer grid's nodes, which include points between the coarser one's, over the peak. */
function compare(coarse: Grid, before: Float64Array, fine: Grid, after: Float64Array, singular: Point[]): number {
  const [columns, rows] = fine.intervals.map((n, axis) => {
    // An odd stride meets nodes of both kinds. Errors gather at the edges, so no node is skipped there.
    const stride = 2 * Math.floor(n / 300) + 1;
    return range(n + 1)
      .filter((i) => i % stride === 0 || Math.min(i, n - i) < 12)
      .map((i) => ({
        i,
        at: fine.origin[axis] + i * stepOf(fine, axis),
        window: windowAt(coarse, axis, (i * coarse.intervals[axis]) / n),
      }));
  });
  const reach = singularReach * Math.min(...fine.size);
  let change = 0;
  const line = new Float64Array(coarse.intervals[0] + 1);
  for (const row of rows) {
    line.fill(0);
    row.window.weights[0].forEach((weight, j) => {
      const start = (row.window.first + j) * line.length;
      for (let i = 0; weight !== 0 && i < line.length; i++) line[i] += weight * before[start + i];
    });
    const near = singular.filter(([, y]) => Math.abs(y - row.at) < reach);
    for (const { i, at, window } of columns) {
      if (near.length > 0 && near.some(([x, y]) => Math.hypot(x - at, y - row.at) < reach)) continue;
      const weights = window.weights[0];
      let gap = after[i + (fine.intervals[0] + 1) * row.i];
      for (let k = 0; k < weights.length; k++) gap -= weights[k] * line[window.first + k];
      change = Math.max(change, Math.abs(gap));
    }
  }
  return change && change / largest(after);
}

function refineInto<Found extends GridSolution>(
  job: GridJob<Found>,
  outcome: GridOutcome<Found>,
): Obstacle | undefined {
  const { tolerance, monitor, load, extrapolates } = job;
  const { next = halve } = job;
  const mostNodes = Math.floor(mostValues / Math.max(3, job.levels));
  let raw: { grid: Grid; levels: Float64Array[] } | undefined;
  let [previous, previousChange]: [typeof raw, number] = [undefined, Number.NaN];
  for (let finest = job.first; ; finest = next(finest)) {
    checkLimit(nodeCount(finest), mostNodes, 'grid nodes', 'Choose fewer intervals.');
    const stage = `${finest.intervals.join(' × ')} intervals`;
    monitor.report({ stage, unknowns: unknownCount(finest), errorEstimate: outcome.best?.errorEstimate });
    const samples = sampleNodes(finest, load);
    const isRough = tolerance && typeof load !== 'number' && averageJumps(finest, load, samples, largest(samples));
    const solved = job.solve(finest, samples);
    if (tolerance === undefined || solved.obstacle || !previous)
      outcome.best ??= { grid: finest, finest, solution: solved };
    if (tolerance === undefined || solved.obstacle) return solved.obstacle;

    const coarse = raw;
    raw = { grid: finest, levels: solved.levels };
    const current = extrapolates
      ? coarse && {
          ...coarse,
          levels: coarse.levels.map((level, i) => extrapolate(coarse.grid, level, solved.levels[i])),
        }
      : raw;
    if (current) {
      const { grid, levels } = current;
      const seen: number = previous
        ? compare(previous.grid, previous.levels[0], grid, levels[0], job.singularPoints)
        : Number.NaN;
      // A change that fell faster than the order allows is luck. Nor is a rate above the second order trusted to go on,
      // since corners can hide an error of that order under a larger one.
      const change = Math.max(seen, previousChange / 2 ** (isRough ? 2 : extrapolates ? 4 : job.order));
      const ratio = Math.max(1.2, Math.min(previousChange / change || 4, isRough ? 2.5 : 4));
      const estimate = (1.3 * change) / (ratio - 1) + 2 * (solved.iterationError ?? 0) + 1e-14;
      const errorEstimate = estimate < Infinity ? estimate : undefined;
      if (!(estimate > (outcome.best?.errorEstimate ?? Infinity))) {
        outcome.best = { grid, finest, solution: { ...solved, levels }, errorEstimate };
      }
      if (estimate <= tolerance) return undefined;
      if (seen < 1e-10 && previousChange < 1.5 * seen + 1e-14) return 'rounding';
      // Large grids are slow, so give up at once if even the largest would be far from enough.
      const room = mostNodes / nodeCount(finest);
      if (room < 100 && estimate > 10 * tolerance * Math.max(4, previousChange / seen) ** (Math.log2(room) / 2))
        return 'size';
      // The ends of a long strip have layers as wide as the strip, which even the largest grid may step over.
      const longestStep = Math.max(stepOf(finest, 0), stepOf(finest, 1));
      if (estimate > 0.5 && longestStep > Math.sqrt(room) * Math.min(...finest.size)) return 'size';
      [previous, previousChange] = [current, seen];
    }
    if (monitor.isOutOfTime) return 'time';
  }
}

export function refine<Found extends GridSolution>(job: GridJob<Found>): GridOutcome<Found> {
  const outcome: GridOutcome<Found> = {};
  try {
    outcome.obstacle = refineInto(job, outcome);
  } catch (error) {
    if (error instanceof SingularMatrixError) outcome.obstacle = 'rounding';
    else if (error instanceof LimitError && outcome.best) outcome.obstacle = 'size';
    else throw error;
  }
  return outcome;
}
