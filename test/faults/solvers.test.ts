import { test, vi } from 'vitest';
import { runProblem } from '../../src/study';
import { expectToSurviveFailures, expectToSurviveMoves, rehearse } from './checks';
import { starters } from './problems';

vi.mock('../../src/wasm/heap', async (original) => (await import('./heap')).faultyHeap(await original()));

test.each(Object.entries(starters()))('%s survives failed allocations, and then memory that moves', (_, file) => {
  const run = rehearse(() => runProblem(file).toJSON());
  expectToSurviveFailures(run, run.count > 2000 ? 1 : 3);
  expectToSurviveMoves(run);
});
