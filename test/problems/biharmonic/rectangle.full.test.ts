import { expect, test } from 'vitest';
import { solveBiharmonic } from '../../../src/problems/biharmonic/solve-biharmonic';
import { cavity, expectWithin, square } from './examples';
import { examples } from './splitting-examples';

// The second list is Table 1 of Tang and Christov for θ = 2, whose entries carry up to 6% of iteration error.
test.each([
  ['a', [1.593e-5, 3.9823e-6, 9.9557e-7], [1.582e-5, 3.81e-6, 9.747e-7]],
  ['b', [3.0791e-4, 7.6982e-5, 1.9246e-5], [3.08e-4, 8.063e-5, 1.884e-5]],
])('example %s is of second order up to 1024 intervals', (name, converged, printed) => {
  const { problem, exact } = examples[name];
  for (const type of ['transform', 'splitting']) {
    [256, 512, 1024].forEach((intervals, i) => {
      const { max } = solveBiharmonic(problem, { tolerance: 1e-9, method: { type, intervals } }).errorNorms(exact);
      expectWithin(max, converged[i], 0.005);
      expectWithin(max, printed[i], 0.07);
    });
  }
});

test.each(['transform', 'splitting'])('%s meets its estimate in the cavity, away from the corners', (type) => {
  const [result, elements] = [{ method: { type } }, { tolerance: 1e-7 }].map((options) =>
    solveBiharmonic(cavity, options),
  );
  for (const at of [
    [0.5, 0.5],
    [0.08, 0.92],
    [0.11, 0.99],
  ]) {
    expect(Math.abs(result.value(...at) - elements.value(...at))).toBeLessThan(0.1 * result.report.errorEstimate);
  }
});

test('a load with a jump is solved to the estimate by the grid and by the elements', () => {
  const problem = { domain: square, boundary: 'clamped', load: 'x + y/2 < 0.6 ? 1 : 0' };
  const [grid, elements] = [
    solveBiharmonic(problem, { tolerance: 1e-5, method: { type: 'transform' } }),
    solveBiharmonic(problem),
  ];
  const gap = Math.abs(grid.value(0.4, 0.4) - elements.value(0.4, 0.4)) / grid.peak.value;
  expect(gap).toBeLessThan(grid.report.errorEstimate + elements.report.errorEstimate);
});
