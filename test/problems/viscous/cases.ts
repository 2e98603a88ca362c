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

/** A quarter of the ring between the radii 1 and 2. */
export const sector = {
  type: 'polygon',
  points: [
    [1, 0],
    [2, 0],
    [0, 2],
    [0, 1],
  ],
  bulges: [0, Math.tan(Math.PI / 8), 0, -Math.tan(Math.PI / 8)],
};
export const sectorEdges = (inner, outer) => ({
  default: 'slip',
  edge3: { pressure: inner },
  edge1: { pressure: outer },
});

export const squarePost = {
  shape: {
    type: 'rectangle',
    width: 4,
    height: 1,
    origin: [100, 7],
    holes: [{ type: 'rectangle', origin: [101.5, 7.3], width: 0.3, height: 0.3 }],
  },
  edges: { left: { pressure: 1e4 }, right: { pressure: 3e3 }, top: 'slip' },
};
