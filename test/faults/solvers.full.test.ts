import { expect, test, vi } from 'vitest';
import { runProblem } from '../../src/study';
import { expectToSurviveFailures, expectToSurviveMoves, leakedBytes, rehearse } from './checks';
import { starters, variants } from './problems';
import { intruder } from './reentry';

vi.mock('../../src/wasm/heap', async (original) => (await import('./heap')).faultyHeap(await original()));

/** Every allocation of these fails in turn. The others are sampled, and NABLA4_FAULTS sets how often. */
const brief =
  /^(plate(-cases|-buckling|, bergan-wang)?|beam(, .*)?|bvp(, off-step)?|biharmonic|transport, (central|bounded))$/;
const samples = Number(process.env.NABLA4_FAULTS ?? 3);

const files = Object.entries({ ...starters(), ...variants() });
const answers = new Map();

test.each(files)('%s survives failed allocations, and then memory that moves', (name, file) => {
  const run = rehearse(() => runProblem(file).toJSON());
  answers.set(name, run.expected);
  expectToSurviveFailures(run, brief.test(name) ? Infinity : samples);
  expectToSurviveMoves(run);
});

// These come last, since they grow the memory, which makes each later detachment slow.
test.each(files)('%s lets onProgress call the library', (name, file) => {
  const expected = answers.get(name) ?? runProblem(file).toJSON();
  expect(runProblem(file, { onProgress: intruder() }).toJSON()).toEqual(expected);
});

test.each(files)('%s stops when onProgress throws', (_, file) => {
  const stop = new Error('Cancelled.');
  const onProgress = () => {
    throw stop;
  };
  expect(() => runProblem(file, { onProgress })).toThrow(stop);
  expect(leakedBytes()).toBe(0);
});
