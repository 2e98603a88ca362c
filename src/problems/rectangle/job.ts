// The parts of a refinement job that the biharmonic and polyharmonic methods share.
import type { Monitor, Options } from '../../core/options';
import { planSine } from '../../linalg/transforms/plan';
import { type Clamping, centralSlope, oneSidedSlope, planChain } from '../../methods/rectangle/chain';
import { denseCapacitance } from '../../methods/rectangle/dense-capacitance';
import type { Box, Plane } from '../../methods/rectangle/grid';
import type { IterationLimits } from '../../methods/rectangle/iteration';
import { Modes } from '../../methods/rectangle/modes';
import type { GridJob, GridSolution } from '../../methods/rectangle/refine';
import { orderOf, poissonStage, type Scheme } from '../../methods/rectangle/schemes';
import { thirteenPointClamping } from '../../methods/rectangle/splitting';
import { withWorkspace } from '../../wasm/workspace';
import type { Boundary, PointSampler } from '../biharmonic/boundary';
import { firstGrid, type Intervals, wallNames } from './box';
import type { WallData } from './wall-data';

export interface GridProblem {
  box: Box;
  load: PointSampler;
  walls: WallData;
  options: Options;
  monitor: Monitor;
}

const defaultTolerance = 1e-6;
/** Iterations are slow on the fine grids that rough data need, so they aim lower. */
export const iterativeTolerance = 1e-5;
/** For an iteration on a grid that the user fixed. */
const defaultGoal = 1e-10;

export function conditionsByWall<Entry>(boundary: Boundary<Entry>): Entry[] {
  boundary.checkNames([...wallNames, 'outer', 'holes', 'default']);
  return wallNames.map((name) => boundary.conditionFor([name, 'outer']));
}

export const toPlane = (sampler: PointSampler): number | Plane => sampler.constant ?? ((x, y) => sampler([x, y]));

/** With `intervals` the job is one solve. Otherwise schemes of second order are extrapolated. */
export function baseJob(
  { box, load, walls, options, monitor }: GridProblem,
  scheme: Scheme,
  intervals: Intervals | undefined,
  levels: number,
  fallback = defaultTolerance,
): Omit<GridJob<GridSolution>, 'solve'> {
  const order = orderOf(scheme);
  return {
    first: firstGrid(box, intervals, order === 2 ? 16 : 32),
    order,
    extrapolates: order === 2,
    tolerance: intervals === undefined ? (options.tolerance ?? fallback) : undefined,
    monitor,
    load: toPlane(load),
    levels,
    singularPoints: walls.singularPoints,
  };
}

export function iterationLimits(
  { options, monitor }: GridProblem,
  { intervals, maxSteps = 100_000 }: { intervals?: Intervals; maxSteps?: number },
): IterationLimits {
  const goal =
    intervals === undefined ? (options.tolerance ?? iterativeTolerance) / 30 : (options.tolerance ?? defaultGoal);
  return { goal, maxSteps, monitor };
}

/** Solves Δʳu = f directly, for r = `order`, and keeps the lowest levels. */
export function byTransforms(
  walls: WallData,
  order: number,
  scheme: Scheme,
  kept: number,
): GridJob<GridSolution>['solve'] {
  const { isClamped } = walls;
  const rule = scheme === 'five-point' ? centralSlope : oneSidedSlope;
  const clamping: Clamping =
    order === 2 && scheme === 'five-point'
      ? thirteenPointClamping(isClamped)
      : { isClamped, unknown: [order - 1], rule, plan: denseCapacitance };
  return (grid, load) => {
    const { edges, slopes } = walls.sample(grid);
    const stages = edges.map(() => poissonStage(grid, scheme));
    return {
      levels: withWorkspace((workspace) =>
        planChain(new Modes(workspace, grid, planSine), stages, clamping, kept)(load, edges, [slopes]),
      ),
    };
  };
}
