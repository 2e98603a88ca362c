import { describe, expect, test, vi } from 'vitest';
import { runProblem } from '../../src/study';
import { expectToSurviveFailures, expectToSurviveMoves, leakedBytes, rehearse } from './checks';
import { starters, variants } from './problems';
import { intruder } from './reentry';

vi.mock('../../src/wasm/heap', async (original) => (await import('./heap')).faultyHeap(await original()));

/** Every allocation of these fails in turn. The others are sampled, and NABLA4_FAULTS sets how often. */
const brief =
  /^(plate(-cases|-buckling|, bergan-wang)?|beam(, .*)?|bvp(, off-step)?|biharmonic|transport, (central|bounded))$/;
const samples = Number(process.env.NABLA4_FAULTS ?? 3);

describe.each(Object.entries({ ...starters(), ...variants() }))('%s', (name, file) => {
  let run = { expected: undefined };

  test('survives failed allocations, and then memory that moves', () => {
    run = rehearse(() => runProblem(file).toJSON());
    expectToSurviveFailures(run, brief.test(name) ? Infinity : samples);
    expectToSurviveMoves(run);
  });

  test('lets onProgress call the library', () => {
    const { expected = runProblem(file).toJSON() } = run;
    expect(runProblem(file, { onProgress: intruder() }).toJSON()).toEqual(expected);
  });

  test('stops when onProgress throws', () => {
    const stop = new Error('Cancelled.');
    const onProgress = () => {
      throw stop;
    };
    expect(() => runProblem(file, { onProgress })).toThrow(stop);
    expect(leakedBytes()).toBe(0);
  });
});
