// What every piece of work must survive. The test file must have mocked the heap with ./heap.
import fc from 'fast-check';
import { expect } from 'vitest';
import { ConvergenceError, LimitError } from '../../src/core/errors';
import { heapUsage } from '../../src/wasm/heap';
import { allocate } from '../../src/wasm/resident';
import { faults } from './heap';

faults.evictAll = () => {
  if (heapUsage().usedBytes === 0) return;
  faults.isFull = true;
  try {
    allocate(8);
  } catch {
    // The request fails once no resident is left to make way.
  }
  faults.isFull = false;
};

/** The bytes that nothing can reclaim. */
export function leakedBytes() {
  faults.evictAll();
  return heapUsage().usedBytes;
}

/** What `work` gives, and how many allocations it makes. */
export function rehearse(work) {
  faults.evictAll();
  faults.count = 0;
  const expected = work();
  return { work, expected, count: faults.count };
}

/** Fails each allocation in turn, or a seeded sample of `most` of them. */
export function expectToSurviveFailures({ work, count }, most = Infinity) {
  const chosen = count <= most ? Array(count).keys() : [0, ...fc.sample(fc.noBias(fc.nat(count - 1)), most)];
  for (const failAt of chosen) {
    const where = `allocation ${failAt} of ${count}`;
    faults.evictAll();
    Object.assign(faults, { count: 0, failAt });
    let outcome = 'an answer';
    try {
      work();
    } catch (error) {
      // A solver that refines keeps its last good step.
      const isClear = error instanceof LimitError || (error instanceof ConvergenceError && error.best !== undefined);
      outcome = isClear ? 'refused' : error.stack;
    } finally {
      faults.failAt = -1;
    }
    // The rehearsal may have filled tables that the library keeps, so later runs can end sooner.
    expect.soft(outcome, where).toBe(faults.count > failAt ? 'refused' : 'an answer');
    expect(leakedBytes(), where).toBe(0);
  }
}

/** The answer must not depend on a kept view, a resident's address, or the old contents of a block. */
export function expectToSurviveMoves({ work, expected }) {
  Object.assign(faults, { count: 0, isRestless: true });
  try {
    expect(work()).toEqual(expected);
  } finally {
    faults.isRestless = false;
  }
}
