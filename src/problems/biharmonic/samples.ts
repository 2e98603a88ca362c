// Data that are given as arrays.
import * as v from 'valibot';
import { InputError } from '../../core/errors';
import { finite, object } from '../../core/schema';
import { formatPoint } from '../../core/text';
import { axisWindow } from '../../methods/rectangle/grid-field';

/** Values at equal steps over a range of x, of y, or of both, with x varying fastest. Between them it is quintic. */
export interface Samples {
  x?: [from: number, to: number];
  y?: [from: number, to: number];
  /** A list of rows if both ranges are given. */
  values: ArrayLike<number> | ArrayLike<number>[];
}

const range = v.optional(
  v.pipe(
    v.strictTuple([finite, finite], 'a range [from, to]'),
    v.check(([from, to]) => from < to, 'a rising range'),
  ),
);
const list = v.custom<Samples['values']>(
  (input) => Array.isArray(input) || (ArrayBuffer.isView(input) && 'length' in input),
  'a list of numbers, or of rows',
);
export const samplesSchema: v.GenericSchema<Samples> = object({ x: range, y: range, values: list });

export function interpolateSamples({ x, y, values }: Samples, field: string): (point: ArrayLike<number>) => number {
  if (!x && !y) throw new InputError(`${field} needs the range x, y or both that its values cover.`);
  const rows = (x && y ? Array.from(values as ArrayLike<number>[]) : [values]) as ArrayLike<number>[];
  const isSound = (row: ArrayLike<number>): boolean =>
    row?.length > 1 && row.length === rows[0].length && Array.from(row).every(Number.isFinite);
  if (rows.length < (x && y ? 2 : 1) || !rows.every(isSound)) {
    const wanted = x && y ? 'two or more equally long rows, each of' : 'a list of';
    throw new InputError(`${field}.values must be ${wanted} two or more finite numbers.`);
  }
  return (point) => {
    const window = (axis: number, [from, to]: number[], count: number): { first: number; weights: number[][] } => {
      const fraction = (point[axis] - from) / (to - from);
      if (Math.abs(fraction - 0.5) < 0.501) return axisWindow(count - 1, fraction * (count - 1), 1);
      throw new InputError(
        `${field} is needed at ${formatPoint(point)}, which its range of ${'xy'[axis]} does not cover.`,
      );
    };
    const along = window(x ? 0 : 1, x ?? (y as number[]), rows[0].length);
    const across = x && y ? window(1, y, rows.length) : { first: 0, weights: [[1]] };
    const inRow = (row: ArrayLike<number>): number =>
      along.weights[0].reduce((sum, weight, i) => sum + weight * row[along.first + i], 0);
    return across.weights[0].reduce((sum, weight, j) => sum + weight * inRow(rows[across.first + j]), 0);
  };
}
