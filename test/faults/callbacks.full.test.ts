import { test, vi } from 'vitest';
import { isQuick, withCallbacks } from './callbacks';
import { expectToSurviveCallbacks } from './reentry';

vi.mock('../../src/wasm/heap', async (original) => (await import('./heap')).faultyHeap(await original()));

const cases = Object.entries(withCallbacks).filter(([name]) => !isQuick(name));

test.each(cases)('the functions given to %s may call the library, or throw', (_, solve) =>
  expectToSurviveCallbacks(solve),
);
