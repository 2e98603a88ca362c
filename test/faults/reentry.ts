// A callback that does the worst that a user's could: it solves problems of its own, and makes the memory grow.
import { expect } from 'vitest';
import { solveBeam, solvePlate } from '../../src';
import { heapUsage } from '../../src/wasm/heap';
import { runtime } from '../../src/wasm/runtime';
import { withWorkspace } from '../../src/wasm/workspace';
import { leakedBytes } from './checks';
import { faults } from './heap';

const plate = {
  shape: { type: 'circle', radius: 1 },
  material: { D: 1, nu: 0.3 },
  edges: 'clamped',
  loads: [{ type: 'pressure', value: 64 }],
};
const beam = { length: 1, stiffness: 1, ends: 'clamped', loads: [{ type: 'distributed', value: 384 }] };

/** The callback detaches all views on each of its first hundred calls and then ever less often, and solves now and then. */
export function intruder() {
  let [calls, nextDetach, nextSolve] = [0, 1, 1];
  return () => {
    if (++calls === 1) {
      expect(solvePlate(plate, { tolerance: 0.05 }).deflection(0, 0)).toBeCloseTo(1, 1);
      const { memoryBytes } = heapUsage();
      if (memoryBytes < 2 ** 24) withWorkspace((workspace) => workspace.bytes(memoryBytes));
    }
    if (calls === nextSolve) {
      expect(solveBeam(beam).deflection(0.5)).toBeCloseTo(1, 8);
      faults.evictAll();
      nextSolve *= 8;
    }
    if (calls === nextDetach) {
      // Growth by nothing detaches views as any growth does, and the allocation after it tells the heap.
      runtime().memory.grow(0);
      withWorkspace((workspace) => workspace.bytes(8));
      nextDetach += Math.ceil(calls / 100);
    }
  };
}

const before = (action) => (f) => {
  // A solver may read a function's length to learn whether it depends on time.
  const spied = (...values) => {
    action();
    return f(...values);
  };
  return Object.defineProperty(spied, 'length', { value: f.length });
};

/** `solve` takes a wrapper for its functions. An error of theirs must come back as it is. */
export function expectToSurviveCallbacks(solve) {
  let calls = 0;
  const expected = JSON.stringify(solve(before(() => calls++)));
  expect(calls).toBeGreaterThan(0);
  expect(JSON.stringify(solve(before(intruder())))).toBe(expected);

  const own = new RangeError("The user's own error.");
  let left = Math.ceil(calls / 2);
  const fail = () => {
    if (--left <= 0) throw own;
  };
  expect(() => solve(before(fail))).toThrow(own);
  expect(leakedBytes()).toBe(0);
}
