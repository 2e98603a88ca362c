import { expect, test } from 'vitest';
import { findFaults } from './mutations';
import { starters, variants } from './problems';

/** NABLA4_FAULTS sets how many changes each file gets. */
const count = Number(process.env.NABLA4_FAULTS ?? 25);

test.each(Object.entries({ ...starters(), ...variants() }))(
  'a damaged file (%s) gives an answer or a typed error',
  (_, file) => {
    expect(findFaults(file, { count, timeLimitMs: 100 })).toEqual([]);
  },
);
