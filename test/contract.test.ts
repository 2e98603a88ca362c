// What every solver has in common.
import { describe, expect, test } from 'vitest';
import { ConvergenceError, InputError } from '../src';
import { runProblem } from '../src/study';
import { starters } from './faults/problems';

function frozen(value) {
  if (typeof value === 'object' && value !== null) for (const part of Object.values(Object.freeze(value))) frozen(part);
  return value;
}

describe.each(Object.entries(starters()))('%s', (_, starter) => {
  const file = frozen(starter);
  const withOptions = (options) => () => runProblem({ ...file, options: { ...file.options, ...options } });

  test('leaves its input alone, gives plain JSON, and reports a method that can be asked for', () => {
    const result = runProblem(file);
    const { method, unknowns, errorEstimate, warnings } = result.report;
    expect(Number.isInteger(unknowns) && unknowns > 0).toBe(true);
    expect(warnings).toEqual(expect.any(Array));
    if (!file.options.method) expect(errorEstimate).toBeGreaterThanOrEqual(0);
    const json = result.toJSON();
    expect(JSON.stringify(json, (_, value) => (Number.isNaN(value) ? 'NaN!' : value))).not.toContain('NaN!');
    expect(json.report).toEqual(result.report);
    expect(withOptions({ method: { type: `${method}x` } })).toThrow(`Did you mean "${method}"`);
  });

  test('names a misspelt field or option', () => {
    expect(() => runProblem({ ...file, colour: 1 })).toThrow(/colour/);
    expect(withOptions({ tolerence: 0.1 })).toThrow(/Did you mean "tolerance"/);
    for (const bad of [{ tolerance: 0 }, { timeLimitMs: -1 }]) expect(withOptions(bad)).toThrow(InputError);
  });

  test('stops with a ConvergenceError when the time is up', () => {
    const hurried = withOptions({ method: undefined, tolerance: 1e-20, timeLimitMs: 1e-6 });
    expect(hurried).toThrow(ConvergenceError);
    expect(hurried).toThrow(/timeLimitMs/);
  });
});
