// Values at a grid's nodes as the solution of a biharmonic or polyharmonic problem.
import { ConvergenceError } from '../../core/errors';
import { checkRange } from '../../core/limits';
import type { Point } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { coordinatesOf, type Grid, unknownCount } from '../../methods/rectangle/grid';
import { findGridPeak, interpolate, locate } from '../../methods/rectangle/grid-field';
import type { GridOutcome, GridSolution, Obstacle } from '../../methods/rectangle/refine';
import { gaussLegendre } from '../../numerics/quadrature/gauss';
import { type Exact, type Field, jetSize, type QuadratureBatch, type Solution } from '../biharmonic/method';
import { planeView } from '../biharmonic/plane';
import { type GridBlock, gridView } from '../grid-view';
import type { Chart, SurfaceView } from '../view';
import type { WallData } from './wall-data';

/** `values` come row by row, the boundary included, with x varying fastest. */
export interface GridValues {
  x: Float64Array;
  y: Float64Array;
  values: Float64Array;
}

export interface GridExtras<Iteration> {
  /** u at the nodes. After extrapolation these are every second node of the finest grid. */
  grid?: GridValues;
  /** Of the finest grid. */
  intervals?: [nx: number, ny: number];
  /** Of the iteration on the finest grid, if the method has one. */
  iteration?: Iteration;
}

type History = { history: { step: number; error: number }[] };

/** The orders along x and y of each entry of a jet. */
const jetOrders = [
  [0, 0],
  [1, 0],
  [0, 1],
  [2, 0],
  [0, 2],
  [1, 1],
];

function gridField(grid: Grid, values: Float64Array): Field {
  return (points, order) => {
    const size = jetSize(2, order);
    const jets = new Float64Array((size * points.length) / 2).fill(Number.NaN);
    for (let i = 0; 2 * i < points.length; i++) {
      const windows = locate(grid, [points[2 * i], points[2 * i + 1]]);
      for (let k = 0; windows && k < size; k++)
        jets[size * i + k] = interpolate(grid, values, windows, ...jetOrders[k]);
    }
    return jets;
  };
}

/** Three Gauss points each way in every cell, or in 96 panels each way if the grid is finer. */
function* quadratureOf({ origin, size, intervals }: Grid): Iterable<QuadratureBatch> {
  const rule = gaussLegendre(3, [0, 1]);
  const [columns, rows] = intervals.map((n, axis) => {
    const panels = Math.min(n, 96);
    const width = size[axis] / panels;
    return Array.from({ length: 3 * panels }, (_, i) => ({
      at: origin[axis] + width * (Math.floor(i / 3) + rule.points[i % 3]),
      weight: width * rule.weights[i % 3],
    }));
  });
  for (const row of rows) {
    const points = Float64Array.from(columns.flatMap(({ at }) => [at, row.at]));
    yield { points, weights: columns.map(({ weight }) => weight * row.weight) };
  }
}

function nodalError({ x, y, values }: GridValues, { value }: Exact): number {
  return values.reduce(
    (most, found, node) =>
      Math.max(most, Math.abs(found - value([x[node % x.length], y[Math.floor(node / x.length)]]))),
    0,
  );
}

function viewOfGrid(
  grid: Grid,
  field: Field,
  { isClamped, singularPoints }: WallData,
  iteration?: History,
): SurfaceView {
  const lattice = (counts: number[]): SurfaceView => {
    const block: GridBlock = {
      counts: [counts[0] + 1, counts[1] + 1],
      pointAt: (...node) => node.map((i, axis) => grid.origin[axis] + (grid.size[axis] * i) / counts[axis]) as Point,
      valueAt: () => 0,
      sides: [2, 1, 3, 0].map((wall) => (isClamped[wall] ? 'clamped' : 'simple')),
    };
    return gridView([block], { title: '', fields: [] });
  };
  const drawn = lattice(grid.size.map((length) => Math.max(24, Math.round((100 * length) / Math.max(...grid.size)))));
  const meshLines = (): Point[][] => lattice(grid.intervals.map((n) => Math.min(n, 128))).meshLines();
  const view = planeView(field, { tessellate: drawn.tessellate, marks: drawn.marks, meshLines, singularPoints });
  if (!iteration) return view;
  const [x, y] = (['step', 'error'] as const).map((key) => iteration.history.map((check) => check[key]));
  const history: Chart = {
    name: 'history',
    title: 'Distance from the solution of the difference equations',
    series: [{ label: 'Error', x, y, hasDots: true }],
    xAxis: { label: 'Steps' },
    yAxis: { label: 'Error over the peak', isLog: true },
  };
  return { ...view, charts: () => [history] };
}

const remedies: Record<Obstacle, string> = {
  time: 'the time ran out. Raise timeLimitMs',
  size: 'a finer grid would not fit in the limits. Loosen tolerance',
  rounding: 'rounding spoils the solution. Loosen tolerance',
  steps: 'the iteration is too slow. Raise maxSteps, or leave its parameters to the solver',
};

/** The best attempt, with the ConvergenceError's message if it falls short. With no attempt it raises that error. */
function bestOf<Found>({ best, obstacle }: GridOutcome<Found>): NonNullable<typeof best> & { failure?: string } {
  const reached = best?.errorEstimate ? ` The best error estimate was ${formatNumber(best.errorEstimate, 2)}.` : '';
  const failure = obstacle && `The tolerance was not met: ${remedies[obstacle]}.${reached}`;
  if (!best) throw new ConvergenceError(failure as string);
  return { ...best, failure };
}

/** The solution, and a field for each of its levels. */
export function gridSolution<Iteration extends History>(
  outcome: GridOutcome<GridSolution & { iteration?: Iteration }>,
  walls: WallData,
): Omit<Solution<GridExtras<Iteration>>, 'view'> & { fields: Field[]; view(): SurfaceView } {
  const { grid, finest, solution, errorEstimate, failure } = bestOf(outcome);
  const { levels, iteration } = solution;
  const fields = levels.map((level) => gridField(grid, level));
  const nodal = { x: coordinatesOf(grid, 0), y: coordinatesOf(grid, 1), values: levels[0] };
  const peak = findGridPeak(grid, levels[0]);
  checkRange('The solution is', peak.value);
  return {
    field: fields[0],
    fields,
    unknowns: unknownCount(finest),
    errorEstimate,
    warnings: walls.warnings,
    failure,
    quadrature: () => quadratureOf(grid),
    norms: (exact) => ({ max: nodalError(nodal, exact) }),
    view: () => viewOfGrid(grid, fields[0], walls, iteration),
    extras: { grid: nodal },
    summary: { peak, intervals: finest.intervals, ...(iteration && { iteration }) },
  };
}
