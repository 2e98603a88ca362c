// What the tests of viscous flow share.
import { expect } from 'vitest';

export * from './flows';

export function expectNear(value: number, expected: number, relative: number): void {
  expect(Math.abs(value / expected - 1), `${value} against ${expected}`).toBeLessThan(relative);
}

export function caught(run: () => unknown) {
  try {
    run();
  } catch (error) {
    return error;
  }
  throw new Error('Expected an error.');
}
