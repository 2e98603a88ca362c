import { ConvergenceError, InputError } from '../../core/errors';
import { Monitor } from '../../core/options';
import { parse } from '../../core/schema';
import type { Grid } from '../../methods/rectangle/grid';
import { type SorDiagnostics, solveByLineSor } from '../../methods/rectangle/line-sor';
import { type GridJob, type GridSolution, refine } from '../../methods/rectangle/refine';
import { poissonStage } from '../../methods/rectangle/schemes';
import { Boundary, pointSampler } from '../biharmonic/boundary';
import type { Field } from '../biharmonic/method';
import { type Datum, isByEdge } from '../biharmonic/problem';
import { type BiharmonicFields, buildResult, readJet } from '../biharmonic/result';
import { boxOf } from '../rectangle/box';
import { type GridExtras, gridSolution } from '../rectangle/grid-solution';
import {
  baseJob,
  byTransforms,
  conditionsByWall,
  type GridProblem,
  iterationLimits,
  iterativeTolerance,
} from '../rectangle/job';
import { prepareWalls, type WallCondition } from '../rectangle/wall-data';
import { type SurfaceView, withView } from '../view';
import {
  forms,
  type PolyharmonicCondition,
  type PolyharmonicOptions,
  type PolyharmonicProblem,
  polyharmonicOptionsSchema,
  polyharmonicSchema,
} from './problem';

export interface PolyharmonicResult extends Omit<BiharmonicFields, 'laplacian'>, GridExtras<SorDiagnostics> {
  /** Δᵖu for a power p from 0 to the order, at which it is the load. The default is 1. */
  laplacian(x: number, y: number, power?: number): number;
}

type Settings = NonNullable<PolyharmonicOptions['method']>;

function toWall(given: PolyharmonicCondition, order: number, field: string): WallCondition {
  const named = { [given === 'clamped' ? 'normalDerivatives' : 'laplacians']: new Array(order).fill(0) };
  const lists: Record<string, Datum[]> = typeof given === 'string' ? named : given;
  const form = forms.find((each) => lists[each]) as WallCondition['form'];
  if (lists[form].length !== order) {
    throw new InputError(
      `${field}.${form} has ${lists[form].length} entries; an equation of order ${order} needs ${order}.`,
    );
  }
  if (form === 'normalDerivatives' && order > 3) {
    throw new InputError(`${field} is clamped, which is possible up to order 3. Give laplacians or evenDerivatives.`);
  }
  return { form, data: lists[form].map((datum, i) => pointSampler(datum, 2, `${field}.${form}[${i}]`)) };
}

function toWalls({ boundary, order }: PolyharmonicProblem): WallCondition[] {
  const isNamed = isByEdge(boundary, forms);
  const named = Object.entries(isNamed ? boundary : { default: boundary }) as [string, PolyharmonicCondition][];
  const byName = new Map(
    named.map(([name, given]) => [name, toWall(given, order, isNamed ? `boundary.${name}` : 'boundary')]),
  );
  return conditionsByWall(new Boundary(byName));
}

/** With k = γh², the schemes that are of second order in k keep their order in h. */
function withGamma<Job extends Omit<GridJob<GridSolution>, 'solve'>>(
  job: Job,
  { gamma, intervals, scheme }: Settings,
): Job {
  if (gamma === undefined) return job;
  if (Array.isArray(intervals)) throw new InputError('With options.method.gamma, intervals is the one number along x.');
  const { origin, size } = job.first;
  const gridOf = (nx: number): Grid => {
    const ny = Math.max(5, Math.round(size[1] / (gamma * (size[0] / nx) ** 2)));
    return { origin, size, intervals: [nx, ny] };
  };
  // The first grid is the coarsest that has a fair number of intervals along y.
  const nx = intervals ?? 2 * Math.max(5, Math.ceil(size[0] * Math.sqrt((4 * gamma) / size[1])));
  const next = ({ intervals: [count] }: Grid): Grid => gridOf(2 * count);
  return { ...job, first: gridOf(nx), next, extrapolates: false, order: scheme === 'five-point' ? 2 : 4 };
}

function solverOf(
  problem: GridProblem,
  order: number,
  settings: Settings,
): GridJob<GridSolution & { iteration?: SorDiagnostics }>['solve'] {
  const { walls } = problem;
  const { scheme = 'compact' } = settings;
  if (walls.isClamped.includes(true) && (settings.type === 'line-sor' || scheme === 'numerov')) {
    const name = settings.type === 'line-sor' ? "method 'line-sor'" : "scheme 'numerov'";
    throw new InputError(`The ${name} does not take clamped edges. The default does.`);
  }
  if (settings.type === 'transform') return byTransforms(walls, order, scheme, order);
  const limits = { ...iterationLimits(problem, settings), omega: settings.omega };
  return (grid, load) => solveByLineSor(grid, poissonStage(grid, scheme), load, walls.sample(grid).edges, limits);
}

/** The view has the levels of the chain, and not the derivatives of u. */
function levelsView(view: SurfaceView, levels: Field[]): SurfaceView {
  const fields = levels.map((_, power) => ({
    name: ['value', 'laplacian'][power] ?? `laplacian${power}`,
    label: ['u', 'Δu', 'Δ²u', 'Δ³u'][power] ?? `Δ^${power} u`,
    isUnbounded: power > 0,
  }));
  const sample: SurfaceView['sample'] = (name, points) =>
    levels[fields.findIndex((field) => field.name === name)]?.(points, 0) ?? view.sample(name, points);
  const tessellate: SurfaceView['tessellate'] = () => {
    const { points, triangles } = view.tessellate();
    return { points, triangles, values: (name) => sample(name, points) };
  };
  return { ...view, title: 'Polyharmonic equation', fields, sample, tessellate };
}

/** Solves Δʳu = load on a rectangle. `options.tolerance` bounds the error of u over its peak, and defaults to 1e-6. */
export function solvePolyharmonic(problem: PolyharmonicProblem, options: PolyharmonicOptions = {}): PolyharmonicResult {
  const checked = parse(polyharmonicSchema, problem);
  const { method: settings = { type: 'transform' }, ...common } = parse(polyharmonicOptionsSchema, options, 'options');
  const { order } = checked;
  const box = boxOf(checked.domain, 'solvePolyharmonic');
  const [load, walls] = [pointSampler(checked.load ?? 0, 2, 'load'), prepareWalls(box, toWalls(checked))];
  const onGrid = { box, load, walls, options: common, monitor: new Monitor(common) };
  const fallback = settings.type === 'line-sor' ? iterativeTolerance : undefined;
  const job = withGamma(baseJob(onGrid, settings.scheme ?? 'compact', settings.intervals, order, fallback), settings);
  const { failure, ...solution } = gridSolution(refine({ ...job, solve: solverOf(onGrid, order, settings) }), walls);
  const laplacian = (x: number, y: number, power = 1): number => {
    if (!Number.isInteger(power) || power < 0 || power > order) {
      throw new InputError(`power is ${power}; expected a whole number from 0 to ${order}.`);
    }
    const [value] = readJet([x, y], (point) => solution.fields[power % order](point, 0));
    return power < order ? value : load([x, y]);
  };
  const result = { ...buildResult(settings.type, 2, solution), laplacian };
  withView(result, () => levelsView(solution.view(), solution.fields));
  if (failure) throw new ConvergenceError(failure, result);
  return result;
}
