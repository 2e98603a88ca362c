import fc from 'fast-check';
import { expect, test } from 'vitest';
import { continuation } from '../../../src/numerics/nonlinear/continuation';
import { bisect, bratu, bratuLambda, bratuPeak, failureOf } from './problems';

const natural = { method: { type: 'natural' } };
const bratuFold = bratuLambda(4 * bisect((z) => z * Math.tanh(z) - 1, 1, 2));
const bratuSystem = (n, more) => ({ ...bratu(n), start: new Float64Array(n), from: 0, ...more });

test.each([{}, natural])("the lower branch of Bratu's problem ends exactly on its parameter, with %o", (options) => {
  const { parameter, solution, folds } = continuation(bratuSystem(199, { to: 3.5 }), options);
  expect([parameter, folds]).toEqual([3.5, []]);
  expect(solution[99]).toBeCloseTo(bratuPeak(3.5, 0, 4.7), 3);
});

test('arclength goes round the fold to the upper branch, and the fold converges at second order', () => {
  const errors = [49, 99].map((n) => {
    const { solution, folds } = continuation(bratuSystem(n, { to: 1, afterFolds: 1 }));
    expect(solution[(n - 1) / 2]).toBeCloseTo(bratuPeak(1, 5, 20), 2);
    expect(folds.length).toBe(1);
    return folds[0].parameter - bratuFold;
  });
  expect(errors[0] / errors[1]).toBeCloseTo(4, 2);
});

test('a parameter past the fold is a failure that names how far it got', () => {
  const stalled = failureOf(() => continuation(bratuSystem(49, { to: 4 }), natural));
  expect(stalled.message).toMatch(/3\.51.*fold/);
  expect(stalled.best.parameter).toBeCloseTo(bratuFold, 2);
  expect(() => continuation(bratuSystem(19, { to: 4 }), { maxSteps: 80 })).toThrow(/after folds at 3\.5/);
});

test('both folds of a cubic are found, in either direction and in any units', () => {
  const unit = fc.integer({ min: -9, max: 9 }).map((power) => 10 ** power);
  fc.assert(
    fc.property(unit, unit, fc.constantFrom(1, -1), fc.double({ min: 1.3, max: 3, noNaN: true }), (a, b, sign, end) => {
      const residual = ([x], p) => [(x / a) ** 3 - x / a - p / b];
      const to = sign * b * (end ** 3 - end);
      const { solution, folds, points } = continuation(
        { residual, start: [-sign * end * a], from: -to, to },
        { tolerance: 1e-12 },
      );
      expect(solution[0] / a).toBeCloseTo(sign * end, 9);
      expect(folds.length).toBe(2);
      for (const [i, side] of [sign, -sign].entries()) {
        expect(folds[i].parameter / b).toBeCloseTo((side * 2) / Math.sqrt(27), 10);
        expect(folds[i].solution[0] / a).toBeCloseTo(-side / Math.sqrt(3), 5);
      }
      for (const point of points) expect(residual(point.solution, point.parameter)[0]).toBeCloseTo(0, 8);
    }),
    { numRuns: 40 },
  );
});

test('a closed branch is followed until it is told to stop', () => {
  const circle = {
    residual: ([x], p) => [x * x + p * p - 1],
    parameterDerivative: (_, p) => [2 * p],
    start: [2],
    from: 0,
    to: 2,
  };
  const { folds } = continuation(circle, { stop: ({ parameter, solution }) => parameter < 0 && solution[0] > 0.5 });
  expect(folds.map(({ parameter }) => Number(parameter.toFixed(10)))).toEqual([1, -1]);
});

test('a branch may start flat at zero, and end where its domain does', () => {
  const flat = continuation({ residual: ([x], p) => [x - 1e6 * p ** 3], start: [0], from: 0, to: 2 });
  expect(flat.solution[0]).toBeCloseTo(8e6, 3);
  expect(flat.points.length).toBeLessThan(200);
  const edge = continuation({ residual: ([x], p) => [x - (1 - p) ** 1.5], start: [1], from: 0, to: 1 }, natural);
  expect(edge.solution[0]).toBeCloseTo(0, 10);
});

test('progress is reported, and bad input is named', () => {
  const system = { residual: ([x], p) => [x - p], start: [0], from: 0, to: 1 };
  const stages = [];
  const { points } = continuation(system, { onProgress: ({ stage }) => stages.push(stage) });
  expect(stages.length).toBe(points.length - 1);
  expect(() => continuation(system, { timeLimitMs: 1e-9 })).toThrow(/timeLimitMs/);
  expect(() => continuation({ ...system, to: NaN })).toThrow(/system.to/);
  expect(() => continuation({ ...system, residual: () => [NaN] })).toThrow(/finite at the start/);
  expect(() => continuation(system, { method: { type: 'arc-length' } })).toThrow(/"arclength"/);
});
