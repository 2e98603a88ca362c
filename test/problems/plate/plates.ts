// What several test files use.
import { expect } from 'vitest';
import { solvePlate } from '../../../src/index';
import { material, pressure, square } from './shapes';

export * from './shapes';

/** The unit square with D = 1 and ν = 0.3 under unit pressure, unless the problem says otherwise. */
export const solve = (problem, options) =>
  solvePlate({ shape: square, material, loads: pressure, ...problem }, options);

export function expectClose(actual, expected, tolerance) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.abs(expected),
  );
}
