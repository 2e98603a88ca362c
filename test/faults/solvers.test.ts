import { test, vi } from 'vitest';
import { runProblem } from '../../src/study';
import { expectToSurviveFailures, expectToSurviveMoves, rehearse } from './checks';
import { starters } from './problems';

vi.mock('../../src/wasm/heap', async (original) => (await import('./heap')).faultyHeap(await original()));

const files = Object.entries(starters());
/** The full tests solve these to the end. */
const isLong = ([kind]) => /^(cavity|jet|design-profile|drop|shear-flow|body-flow|channel-flow|stokes)$/.test(kind);

test.each(files.filter(isLong))('%s survives failures among its first allocations', (_, file) => {
  expectToSurviveFailures({ work: () => runProblem(file), count: 40 }, 2);
});

test.each(files.filter((entry) => !isLong(entry)))(
  '%s survives failed allocations, and then memory that moves',
  (_, file) => {
    const run = rehearse(() => runProblem(file).toJSON());
    expectToSurviveFailures(run, run.count > 2000 ? 1 : 3);
    expectToSurviveMoves(run);
  },
);
