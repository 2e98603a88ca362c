import { expect, test } from 'vitest';
import { antiderivative } from '../../../src/numerics/quadrature/adaptive';

test('integrates a smooth function, and finds no break in it', () => {
  const { at, breaks } = antiderivative((t) => Math.cos(40 * t));
  for (const t of [0, 0.123, 0.5, 1]) expect(at(t)).toBeCloseTo(Math.sin(40 * t) / 40, 13);
  expect(breaks).toEqual([]);
});

test('finds jumps and kinks, also between panels, and ignores the ends', () => {
  const { at, breaks } = antiderivative((t) => Number(t > 0.5) + Math.abs(t - 0.3) + Math.sqrt(t));
  expect(breaks).toHaveLength(2);
  expect(breaks[0]).toBeCloseTo(0.3, 9);
  expect(breaks[1]).toBeCloseTo(0.5, 11);
  expect(at(1)).toBeCloseTo(0.5 + 0.29 + 2 / 3, 11);
});
