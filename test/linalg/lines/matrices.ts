// Test matrices with any pattern of entries, as arrays of rows.
import { SingularMatrixError } from '../../../src/core/errors';
import { table, vector } from '../reference';

const plain = (n, has, random) => table(n, n, (i, j) => (has(i, j) ? random() : 0));
const dominant = (n, has, random) =>
  plain(n, has, random).map((row, i) => row.with(i, 0.1 + row.reduce((sum, value) => sum + Math.abs(value), 0)));
const scaled = (rowDecades, columnDecades, size) => (n, has, random) => {
  const [rows, columns] = [rowDecades, columnDecades].map((decades) => vector(n, () => 10 ** (decades * random())));
  return dominant(n, has, random).map((row, i) => row.map((value, j) => value * size * rows[i] * columns[j]));
};

export const kinds = {
  dominant,
  random: plain,
  'tiny-diagonal': (n, has, random) => plain(n, has, random).map((row, i) => row.with(i, 1e-9 * random())),
  // Each row sums to almost nothing.
  'ill-conditioned': (n, has, random) =>
    plain(n, has, () => -1 - random() ** 2).map((row, i) => row.with(i, 1e-11 + row[i] - row.reduce((a, b) => a + b))),
  'row-scaled': scaled(12, 0, 1),
  'column-scaled': scaled(0, 12, 1),
  huge: scaled(0, 0, 1e130),
  tiny: scaled(0, 0, 1e-130),
};

/** The index in the SingularMatrixError that `work` must raise. */
export function pivotOf(work) {
  try {
    work();
  } catch (error) {
    if (error instanceof SingularMatrixError) return error.index;
    throw error;
  }
  throw new Error('No error was raised.');
}
