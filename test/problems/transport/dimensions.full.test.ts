import { expect, test } from 'vitest';
import { solveTransport } from '../../../src/problems/transport/solve-transport';
import { gaussian, nodalError, pulse, rangeOf } from './cases';

test.each([
  [3, [-1, 2.4], 0],
  [4, [0, 1], 5],
])('a pulse in %d dimensions meets its estimate', (dimension, range, age) => {
  const [exact, each] = [(point, t) => gaussian(0.01)(point, t + age), (entry) => new Array(dimension).fill(entry)];
  const result = solveTransport({
    box: each(range),
    velocity: each(0.1),
    diffusivity: 0.01,
    initial: exact,
    boundary: age ? exact : 0,
    time: age ? 1 : 4,
  });
  expect(nodalError(result, exact) / result.peak.value).toBeLessThan(result.report.errorEstimate);
});

test.each(['central', 'quick'])('%s chooses a grid that meets its estimate', (type) => {
  const result = solveTransport({ ...pulse, time: 2, boundary: gaussian(0) }, { method: { type } });
  expect(nodalError(result, gaussian(0))).toBeLessThan(result.report.errorEstimate);
});

test('bounded carries a block to its tolerance', () => {
  const block = ([x, y], t) => Number(Math.abs(x - 0.31 - 0.1 * t) < 0.1 && Math.abs(y - 0.3 - 0.1 * t) < 0.17);
  const result = solveTransport({ ...pulse, initial: block }, { method: { type: 'bounded' } });
  const { axes, values } = result.grid;
  const [xs, ys] = axes;
  const missed = values.reduce(
    (sum, value, i) => sum + Math.abs(value - block([xs[i % xs.length], ys[Math.floor(i / xs.length)]], 4)),
    0,
  );
  expect(missed / values.length / result.mass).toBeLessThan(result.report.errorEstimate);
  expect(rangeOf(result)).toEqual([expect.closeTo(0, 13), expect.closeTo(1, 13)]);
});
