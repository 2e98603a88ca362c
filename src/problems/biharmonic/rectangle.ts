// Difference schemes on a rectangle.
import * as v from 'valibot';
import { InputError } from '../../core/errors';
import { checkLimit } from '../../core/limits';
import { finite, integerFrom, positive } from '../../core/schema';
import { type Domain, domainSchema } from '../../geometry/shape';
import { type Grid, nodeCount } from '../../methods/rectangle/grid';
import { type GridJob, type GridSolution, refine } from '../../methods/rectangle/refine';
import { sampleNodes } from '../../methods/rectangle/sampling';
import {
  type BiharmonicData,
  march,
  type SplittingDiagnostics,
  solveBySplitting,
  thetaBound,
} from '../../methods/rectangle/splitting';
import { boxOf, type Intervals, intervalsSchema } from '../rectangle/box';
import { type GridExtras, gridSolution } from '../rectangle/grid-solution';
import {
  baseJob,
  byTransforms,
  conditionsByWall,
  type GridProblem,
  iterationLimits,
  iterativeTolerance,
  toPlane,
} from '../rectangle/job';
import { prepareWalls, type WallCondition } from '../rectangle/wall-data';
import { type Condition, type EdgeSampler, type PointSampler, pointSampler } from './boundary';
import type { Method, Task } from './method';
import { type Datum, datum } from './problem';

export interface TransformSettings {
  type: 'transform';
  /** Fixes the grid. Without it the grid is refined until the tolerance is met. */
  intervals?: Intervals;
  /** Default 'five-point', whose square is the 13-point scheme. The others are of fourth order. */
  scheme?: 'five-point' | 'compact' | 'pade';
}

export interface SplittingSettings {
  type: 'splitting';
  /** Fixes the grid. The tolerance then bounds the iteration's error alone, and is 1e-10 by default. */
  intervals?: Intervals;
  /** The step in artificial time, in units of length⁴. Default: a cycle of steps. */
  tau?: number;
  /** From 0, which is the plain splitting, to below 2 + 2√2. Default: from the contraction of a few plain steps. */
  theta?: number;
  /** The first iterate. Default: a blend of the boundary data. */
  start?: Datum;
  /** Default 100,000. */
  maxSteps?: number;
  /** For an evolution on fixed intervals: the number of time steps. Default 1000. */
  timeSteps?: number;
}

export type RectangleSettings = TransformSettings | SplittingSettings;
export type RectangleExtras = GridExtras<SplittingDiagnostics>;

const conditions = ['clamped', 'navier', 'simple', 'second-derivative'] as const;
type Kind = (typeof conditions)[number];

/** Nodes times time steps. */
const mostMarchingWork = 1e10;
const evolutionTolerance = 1e-4;

function toWall(condition: Condition<Kind>, nu: number): WallCondition {
  const { kind, value } = condition;
  if (kind === 'clamped') return { form: 'normalDerivatives', data: [value, condition.normalDerivative] };
  if (kind === 'navier') return { form: 'laplacians', data: [value, condition.laplacian] };
  if (kind === 'second-derivative') return { form: 'evenDerivatives', data: [value, condition.secondNormalDerivative] };
  const bend: EdgeSampler = (point, normal) => -condition.moment(point, normal);
  return { form: 'evenDerivatives', data: [value, bend], nu };
}

function toGridProblem(task: Task<RectangleSettings, Domain, Kind>): GridProblem {
  const box = boxOf(task.domain, `The method '${task.settings.type}'`);
  const walls = conditionsByWall(task.boundary).map((condition) => toWall(condition, task.nu));
  return { ...task, box, walls: prepareWalls(box, walls) };
}

function dataOn({ walls }: GridProblem, grid: Grid, load: Float64Array): BiharmonicData {
  return { grid, load, ...walls.sample(grid), isClamped: walls.isClamped };
}

/** The time step falls with the square of the grid's, so one extrapolation serves both. */
function evolutionJob(
  problem: GridProblem,
  settings: SplittingSettings,
  { initial, time }: { initial: PointSampler; time: number },
): GridJob<GridSolution> {
  const { intervals, timeSteps = 1000 } = settings;
  const stray = (['tau', 'theta', 'start', 'maxSteps'] as const).find((key) => settings[key] !== undefined);
  if (stray) throw new InputError(`options.method.${stray} has no meaning in an evolution, which takes timeSteps.`);
  const job = baseJob(problem, 'five-point', intervals, 1, evolutionTolerance);
  return {
    ...job,
    solve(grid, load) {
      const steps = intervals === undefined ? 16 * (grid.intervals[0] / job.first.intervals[0]) ** 2 : timeSteps;
      checkLimit(steps * nodeCount(grid), mostMarchingWork, 'nodes times time steps');
      const start = sampleNodes(grid, toPlane(initial));
      return march(dataOn(problem, grid, load), start, { time, steps, monitor: problem.monitor });
    },
  };
}

const transform: Method<TransformSettings, Domain, Kind> = {
  type: 'transform',
  settings: { intervals: intervalsSchema, scheme: v.optional(v.picklist(['five-point', 'compact', 'pade'])) },
  domain: domainSchema,
  conditions,
  solve(task) {
    const { intervals, scheme = 'five-point' } = task.settings;
    const problem = toGridProblem(task);
    const job = { ...baseJob(problem, scheme, intervals, 1), solve: byTransforms(problem.walls, 2, scheme, 1) };
    return gridSolution(refine(job), problem.walls);
  },
};

const thetaRange = 'a number from 0 to below 2 + 2√2';

const splitting: Method<SplittingSettings, Domain, Kind> = {
  type: 'splitting',
  settings: {
    intervals: intervalsSchema,
    tau: v.optional(positive),
    theta: v.optional(v.pipe(finite, v.minValue(0, thetaRange), v.ltValue(thetaBound, thetaRange))),
    start: v.optional(datum),
    maxSteps: v.optional(integerFrom(1)),
    timeSteps: v.optional(integerFrom(1)),
  },
  domain: domainSchema,
  isDefaultFor: ({ evolution }) => evolution !== undefined,
  conditions,
  features: ['evolution'],
  solve(task) {
    const { settings, evolution } = task;
    const problem = toGridProblem(task);
    if (settings.timeSteps !== undefined && (!evolution || settings.intervals === undefined)) {
      throw new InputError('options.method.timeSteps needs an evolution in the problem, and intervals beside it.');
    }
    if (evolution) return gridSolution(refine(evolutionJob(problem, settings, evolution)), problem.walls);
    const guess = settings.start === undefined ? undefined : pointSampler(settings.start, 2, 'options.method.start');
    const solve = (grid: Grid, load: Float64Array): ReturnType<typeof solveBySplitting> => {
      const start = guess && sampleNodes(grid, toPlane(guess));
      return solveBySplitting(dataOn(problem, grid, load), {
        ...settings,
        ...iterationLimits(problem, settings),
        start,
      });
    };
    const job = baseJob(problem, 'five-point', settings.intervals, 1, iterativeTolerance);
    return gridSolution(refine({ ...job, solve }), problem.walls);
  },
};

export const rectangleMethods: Method[] = [transform, splitting];
