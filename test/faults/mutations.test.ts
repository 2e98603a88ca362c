import { expect, test } from 'vitest';
import { findFaults } from './mutations';
import { starters } from './problems';

// The flow solvers take long, so here they get time for little more than checking their input.
const isFast = (kind) => /^(plate|beam|bvp|biharmonic)/.test(kind);

test.each(Object.entries(starters()))('a damaged file of kind %s gives an answer or a typed error', (kind, file) => {
  expect(findFaults(file, isFast(kind) ? { count: 40, timeLimitMs: 100 } : { count: 6, timeLimitMs: 1 })).toEqual([]);
});
