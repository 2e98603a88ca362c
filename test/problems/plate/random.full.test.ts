import fc from 'fast-check';
import { test } from 'vitest';
import { expectManufactured, expectWithinTolerance } from './random-check';

test('random thin plates meet the default tolerance', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => expectWithinTolerance(seed, 1e-4)),
    { numRuns: 25, endOnFailure: true },
  );
});

test('random polygons reproduce a manufactured solution at a tight tolerance', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => expectManufactured(seed, 1e-7)),
    { numRuns: 25, endOnFailure: true },
  );
});

test('random thick plates meet the default tolerance', () => {
  const check = (seed, thickness) =>
    expectWithinTolerance(seed, 1e-4, { theory: 'mindlin', material: { D: 1, nu: 0.3, thickness } }, 3);
  fc.assert(fc.property(fc.nat(), fc.constantFrom(0.2, 0.03, 0.003), check), { numRuns: 6, endOnFailure: true });
});
