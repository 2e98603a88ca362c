import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Monitor } from '../../../src/core/options';
import { descend, projectedGradient } from '../../../src/numerics/optimize/descent';
import { lBfgsB } from '../../../src/numerics/optimize/l-bfgs-b';

function minimize(method, f, start, lower, upper, maxIterations = 200) {
  const evaluate = (x) => {
    const found = f(x);
    return found && { cost: found[0], gradient: () => Float64Array.from(found[1]) };
  };
  const problem = { evaluate, lower: Float64Array.from(lower), upper: Float64Array.from(upper) };
  const x = Float64Array.from(start);
  const first = { x, cost: evaluate(x).cost, gradient: evaluate(x).gradient() };
  return descend(method(problem), first, { goal: () => -Infinity, stall: 0, maxIterations, monitor: new Monitor({}) });
}

const rosenbrock = ([x, y]) => [
  100 * (y - x * x) ** 2 + (1 - x) ** 2,
  [-400 * x * (y - x * x) - 2 * (1 - x), 200 * (y - x * x)],
];

test("L-BFGS-B follows Rosenbrock's valley, to its end or to a bound", () => {
  const free = minimize(lBfgsB, rosenbrock, [-1.2, 1], [-Infinity, -Infinity], [Infinity, Infinity]);
  expect([...free.best.x]).toEqual([expect.closeTo(1, 7), expect.closeTo(1, 7)]);
  expect(free.history.length).toBeLessThan(70);
  const held = minimize(lBfgsB, rosenbrock, [-1.2, 1], [-2, -2], [0.5, 2]);
  expect([...held.best.x]).toEqual([expect.closeTo(0.5, 12), expect.closeTo(0.25, 7)]);
});

test.each([lBfgsB, projectedGradient])('%o meets the optimality conditions of a bounded quadratic', (method) => {
  const numbers = (length) =>
    fc.array(
      fc.integer({ min: -20, max: 20 }).map((k) => k / 10),
      { minLength: length, maxLength: length },
    );
  const property = fc.property(fc.array(numbers(8), { minLength: 8, maxLength: 8 }), numbers(8), (rows, pull) => {
    const f = (x) => {
      const products = rows.map((row) => row.reduce((sum, entry, i) => sum + entry * x[i], 0));
      const bend = pull.map((_, i) => rows.reduce((sum, row, k) => sum + row[i] * products[k], x[i]));
      return [
        pull.reduce((sum, each, i) => sum + x[i] * (bend[i] / 2 - 5 * each), 0),
        bend.map((each, i) => each - 5 * pull[i]),
      ];
    };
    const fill = (value) => pull.map(() => value);
    const { best, history } = minimize(method, f, fill(0), fill(-0.5), fill(1), 2000);
    for (const [i, x] of best.x.entries()) expect(Math.max(-0.5, Math.min(1, x - best.gradient[i]))).toBeCloseTo(x, 4);
    expect(history).toEqual(history.toSorted((a, b) => b - a));
  });
  fc.assert(property, { seed: 2, numRuns: 50 });
});

test.each([lBfgsB, projectedGradient])('%o never accepts a point where the function does not exist', (method) => {
  const { best } = minimize(method, ([x]) => (x < 2 ? [(x - 5) ** 2, [2 * (x - 5)]] : undefined), [0], [-9], [9]);
  expect(best.x[0]).toBeLessThan(2);
  expect(best.x[0]).toBeGreaterThan(1.999);
});
