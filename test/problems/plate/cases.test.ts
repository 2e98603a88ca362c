import { expect, test } from 'vitest';
import { solvePlateCases } from '../../../src/index';
import { viewOf } from '../../../src/problems/view';
import { expectClose, material, pressure, solve, square } from './plates';

const cases = { dead: pressure, crane: [{ type: 'point', at: [0.5, 0.5], force: 1 }] };
const combinations = { down: { dead: 1.35, crane: 1.5 }, up: { dead: 1, crane: -2 } };
const plate = { shape: square, material, edges: 'simple' };
const [dead, crane] = [0.004062352661, 0.01160083977];

test('cases, combinations and their envelope match the series', () => {
  const result = solvePlateCases({ ...plate, cases, combinations });
  expectClose(result.cases.dead.deflection(0.5, 0.5), dead, 1e-4);
  expectClose(result.cases.crane.deflection(0.5, 0.5), crane, 1e-4);
  expectClose(result.combinations.up.reactions.total, -1, 1e-9);
  const range = result.envelope.deflection(0.5, 0.5);
  expectClose(range.upper, 1.35 * dead + 1.5 * crane, 1e-4);
  expectClose(range.lower, dead - 2 * crane, 1e-4);
  expect(range).toMatchObject({ upperBy: 'down', lowerBy: 'up' });
  expect(result.envelope.moments(0.3, 0.4).xx.lower).toBe(result.combinations.up.moments(0.3, 0.4).xx);
  expectClose(result.envelope.reactions.edges.left.upper, 2.85 / 4, 1e-3);
  expect(result.envelope.maxDeflection.by).toBe('down');
  expect([...viewOf(result.envelope).sample('deflectionLower', [0.5, 0.5, 2, 2])]).toEqual([range.lower, NaN]);
  expect(JSON.parse(JSON.stringify(result)).combinations.down.reactions.total).toBeCloseTo(2.85, 9);
});

test('without combinations the envelope is over the cases', () => {
  expect(solvePlateCases({ ...plate, cases }).envelope.deflection(0.5, 0.5)).toMatchObject({
    lowerBy: 'dead',
    upperBy: 'crane',
  });
});

test('a settlement acts once in a combination, whatever its factors', () => {
  const supports = [{ type: 'point', at: [0.3, 0.3], settlement: 0.002 }];
  const { combinations: found } = solvePlateCases({
    ...plate,
    supports,
    cases: { dead: pressure },
    combinations: { triple: { dead: 3 } },
  });
  const alone = solve({ ...plate, supports, loads: [{ type: 'pressure', value: 3 }] });
  expectClose(found.triple.deflection(0.3, 0.3), 0.002, 1e-9);
  expectClose(found.triple.deflection(0.6, 0.6), alone.deflection(0.6, 0.6), 1e-4);
});

test('bad names and loads are refused by their case', () => {
  expect(() => solvePlateCases({ ...plate, cases, combinations: { a: { deed: 1 } } })).toThrow(/Did you mean "dead"/);
  expect(() => solvePlateCases({ ...plate, cases: {} })).toThrow(/at least one case/);
  expect(() => solvePlateCases({ ...plate, cases: { far: [{ type: 'point', at: [5, 5], force: 1 }] } })).toThrow(
    /cases.far\[0\].at/,
  );
});
