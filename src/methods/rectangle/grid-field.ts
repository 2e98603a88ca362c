// Values at a grid's nodes as a function, by quintic interpolation on the 6 × 6 nearest nodes. Its second derivatives
// are still of fourth order, so it keeps the order of every scheme.
import type { Point } from '../../core/schema';
import { lagrangeWeights } from '../lagrange';
import { type Grid, stepOf } from './grid';

/** The weights of the nodes from `first` on along one axis, for the value and the first two derivatives. */
export interface Window {
  first: number;
  weights: number[][];
}

/** On a line of n intervals. `place` counts steps from its start. */
export function axisWindow(n: number, place: number, step: number): Window {
  const count = Math.min(6, n + 1);
  const first = Math.max(0, Math.min(n + 1 - count, Math.floor(place) - 2));
  return { first, weights: lagrangeWeights(count, place - first, step) };
}

export const windowAt = (grid: Grid, axis: number, place: number): Window =>
  axisWindow(grid.intervals[axis], place, stepOf(grid, axis));

/** The windows of a point, unless it is outside by more than rounding. */
export function locate(grid: Grid, point: ArrayLike<number>): Window[] | undefined {
  const { origin, size, intervals } = grid;
  const windows = [0, 1].flatMap((axis) => {
    const fraction = (point[axis] - origin[axis]) / size[axis];
    const slack = 5e-7 + (4 * Number.EPSILON * Math.abs(origin[axis])) / size[axis];
    if (!(Math.abs(fraction - 0.5) <= 0.5 + slack)) return [];
    return windowAt(grid, axis, intervals[axis] * Math.max(0, Math.min(1, fraction)));
  });
  return windows.length === 2 ? windows : undefined;
}

/** The derivative of the given orders along x and y. */
export function interpolate(grid: Grid, values: Float64Array, [x, y]: Window[], byX = 0, byY = 0): number {
  const alongX = x.weights[byX];
  const alongY = y.weights[byY];
  let sum = 0;
  for (let j = 0; j < alongY.length; j++) {
    const start = x.first + (y.first + j) * (grid.intervals[0] + 1);
    let row = 0;
    for (let i = 0; i < alongX.length; i++) row += alongX[i] * values[start + i];
    sum += alongY[j] * row;
  }
  return sum;
}

export function indexOfPeak(values: Float64Array): number {
  let best = 0;
  for (let i = 1, most = Math.abs(values[0]); i < values.length; i++) {
    if (Math.abs(values[i]) <= most) continue;
    best = i;
    most = Math.abs(values[i]);
    if (Number.isNaN(most)) break;
  }
  return best;
}

/** The signed value of the largest magnitude: the best node's, improved by Newton steps along each axis in turn. */
export function findGridPeak(grid: Grid, values: Float64Array): { value: number; at: Point } {
  const { origin, intervals } = grid;
  const node = indexOfPeak(values);
  let [place, value] = [[node % (intervals[0] + 1), Math.floor(node / (intervals[0] + 1))], values[node]];
  const read = (at: number[], byX = 0, byY = 0): number =>
    interpolate(grid, values, [windowAt(grid, 0, at[0]), windowAt(grid, 1, at[1])], byX, byY);
  for (let turn = 0; turn < 12; turn++) {
    const axis = turn % 2;
    const move = read(place, 1 - axis, axis) / read(place, 2 - 2 * axis, 2 * axis) / stepOf(grid, axis);
    if (!(Math.abs(move) < 1)) continue;
    const trial = [...place];
    trial[axis] = Math.max(0, Math.min(intervals[axis], place[axis] - move));
    if (Math.abs(read(trial)) > Math.abs(value)) [place, value] = [trial, read(trial)];
  }
  return { value, at: place.map((steps, axis) => origin[axis] + steps * stepOf(grid, axis)) as Point };
}
