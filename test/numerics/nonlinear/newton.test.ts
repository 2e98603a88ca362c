import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ConvergenceError, InputError } from '../../../src/core/errors';
import { denseMatrix } from '../../../src/linalg/dense/matrix';
import { solveTridiagonal } from '../../../src/linalg/lines/lines';
import { levenbergMarquardt } from '../../../src/numerics/nonlinear/levenberg-marquardt';
import { newton } from '../../../src/numerics/nonlinear/newton';
import { distance, vector } from '../../linalg/reference';
import { bratu, bratuPeak, failureOf } from './problems';

const rosenbrock = ([x, y]) => [10 * (y - x * x), 1 - x];

test.each([
  ['an arctangent, where full steps diverge', ([x]) => [Math.atan(x - 1)], [30], [1]],
  ['a logarithm, where a full step leaves the domain', ([x]) => [Math.log(x) - 1], [100], [Math.E]],
  ['an exponential, where a full step overflows', ([x]) => [Math.exp(x) - 2], [-8], [Math.LN2]],
  ['a root at zero', ([x]) => [Math.exp(x) - 1], [1], [0]],
  ["Rosenbrock's valley", rosenbrock, [-1.2, 1], [1, 1]],
  ['an unknown that starts almost at zero', ([x, y]) => [x + y - 3, x * x - y - 3], [1, 1e-17], [2, 1]],
])('Newton solves %s', (_, residual, start, root) => {
  const { solution, report } = newton({ residual, start });
  expect(distance(root, solution)).toBeLessThan(1e-11);
  expect(report.errorEstimate).toBeLessThan(1e-10);
});

test('the answer does not depend on the units of equations or unknowns', () => {
  const unit = fc.integer({ min: -12, max: 12 }).map((power) => 10 ** power);
  fc.assert(
    fc.property(unit, unit, unit, (a, b, row) => {
      const residual = ([x, y]) => [row * ((x / a) ** 2 + (y / b) ** 2 - 25), (x / a) * (y / b) - 12];
      const { solution } = newton({ residual, start: [9 * a, b] }, { scale: [a, b] });
      expect(distance([4, 3], [solution[0] / a, solution[1] / b])).toBeLessThan(1e-10);
      const fit = levenbergMarquardt({
        residual: ([x, y]) => rosenbrock([x / a, y / b]).map((r) => r * row),
        start: [-a, b],
      });
      expect(distance([1, 1], [fit.solution[0] / a, fit.solution[1] / b])).toBeLessThan(1e-7);
    }),
    { numRuns: 40 },
  );
});

test("a band matrix or the caller's own solver serves as the Jacobian, and factors are reused and disposed of", () => {
  const n = 999;
  const { residual, jacobian } = bratu(n);
  const start = new Float64Array(n);
  const banded = newton({ residual: (u) => residual(u, 2), jacobian: (u) => jacobian(u, 2), start });
  expect(banded.solution[499]).toBeCloseTo(bratuPeak(2, 0, 4), 6);
  let [made, disposed] = [0, 0];
  function ownSolver(u) {
    made++;
    const diagonal = u.map((value) => (2 * Math.exp(value)) / (n + 1) ** 2 - 2);
    const ones = vector(n - 1, () => 1);
    return { solve: (rhs) => solveTridiagonal(ones, diagonal, ones, rhs, rhs), dispose: () => disposed++ };
  }
  const own = newton({ residual: (u) => residual(u, 2), jacobian: ownSolver, start });
  expect(distance(own.solution, banded.solution)).toBeLessThan(1e-10);
  expect(made).toBeLessThan(own.iterations);
  expect(disposed).toBe(made);
  expect(start).toEqual(new Float64Array(n));
});

test('a failure says why, and carries the best attempt', () => {
  expect(() => newton({ residual: ([x]) => [x * x + 1], start: [3] })).toThrow(ConvergenceError);
  expect(() => newton({ residual: ([x, y]) => [x + y, x + y - 1], start: [0, 0] })).toThrow(/singular/);
  const system = { residual: ([x]) => [x ** 3 - 8], start: [100] };
  const { message, best } = failureOf(() => newton(system, { maxIterations: 2 }));
  expect(message).toMatch(/maxIterations/);
  expect(best.solution[0]).toBeCloseTo(400 / 9, 2);
  expect(() => newton(system, { timeLimitMs: 1e-9 })).toThrow(/timeLimitMs/);
  expect(() => newton({ ...system, jacobian: () => denseMatrix([[-1]]) })).toThrow(/check the Jacobian/);
});

test.each([newton, levenbergMarquardt])('%o checks its callbacks and options', (solve) => {
  expect(() => solve({ residual: () => [NaN], start: [1] })).toThrow(/finite at the start/);
  expect(() => solve({ residual: ([x]) => (x === 1 ? [1] : [1, 2]), start: [1] })).toThrow(
    /length 1, but has length 2/,
  );
  expect(() => solve({ residual: () => 1, start: [1] })).toThrow(InputError);
  expect(() => solve({ residual: (x) => x, start: [Infinity] })).toThrow(/start\[0\]/);
  expect(() => solve({ residual: (x) => x, jacobian: () => [[1]], start: [1] })).toThrow(/denseMatrix/);
  expect(() => solve({ residual: (x) => x, start: [1] }, { tolerence: 1e-3 })).toThrow(/"tolerance"/);
});

test('a fit finds the parameters of exact data from far away', () => {
  const model = ([a, b, c], t) => a * Math.exp(-b * t) + c;
  const residual = (p) => vector(30, (i) => model(p, 100 * i) - model([240, 5.5e-4, -3], 100 * i));
  const { solution, residualNorm } = levenbergMarquardt({ residual, start: [1, 1e-2, 0] });
  expect(distance([1, 1, 1], [solution[0] / 240, solution[1] / 5.5e-4, solution[2] / -3])).toBeLessThan(1e-5);
  expect(residualNorm).toBeLessThan(1e-6);
});

test('a fit with a residual left finds the minimum, with any kind of Jacobian', () => {
  // The best constant eˣ is the mean of the data.
  const data = [1, 2, 6];
  const system = { residual: ([x]) => data.map((value) => Math.exp(x) - value), start: [-3] };
  const dense = ([x]) => denseMatrix(data.map(() => [Math.exp(x)]));
  const own = ([x]) => ({
    columnNorms: [Math.sqrt(3) * Math.exp(x)],
    multiply: ([step]) => data.map(() => Math.exp(x) * step),
    solve: (rhs, [damping]) => [(Math.exp(x) * (rhs[0] + rhs[1] + rhs[2])) / (3 * Math.exp(2 * x) + damping ** 2)],
  });
  for (const jacobian of [undefined, dense, own]) {
    const { solution, residualNorm } = levenbergMarquardt({ ...system, jacobian });
    expect(solution[0]).toBeCloseTo(Math.log(3), 7);
    expect(residualNorm).toBeCloseTo(Math.sqrt(14), 12);
  }
  expect(() => levenbergMarquardt({ ...system, jacobian: () => denseMatrix([[1]]) })).toThrow(/3 × 1/);
  expect(() => levenbergMarquardt({ ...system, jacobian: () => denseMatrix([[-1], [-1], [-1]]) })).toThrow(/no step/);
  expect(() => levenbergMarquardt(system, { maxIterations: 1 })).toThrow(ConvergenceError);
});

test('a fit copes with redundant unknowns, and with a Jacobian that is singular at the minimum', () => {
  const redundant = levenbergMarquardt({ residual: ([x, y]) => [x + y - 1, x + y - 3], start: [5, 1, 7] });
  expect(redundant.solution[0] + redundant.solution[1]).toBeCloseTo(2, 7);
  expect(redundant.solution[2]).toBe(7);
  expect(redundant.report.warnings[0]).toMatch(/does not depend on unknown 2/);
  const flat = levenbergMarquardt({ residual: ([x]) => [(x - 1) ** 2 + 1], start: [3] });
  expect(flat.solution[0]).toBeCloseTo(1, 4);
});
