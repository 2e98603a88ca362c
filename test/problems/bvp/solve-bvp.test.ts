import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ConvergenceError, InputError, solveBvp } from '../../../src/index';
import { convection, coupledPlate, discs, perturbed, polar, polarTerms, porous, reaction, stiffLinear } from './paper';

const { sin, cos, exp, abs, PI } = Math;
const [held, simple, free] = [
  { u: 0, du: 0 },
  { u: 0, d2u: 0 },
  { d2u: 0, d3u: 0 },
];
const clamped = (f, rest = {}) => ({ interval: [0, 1], f, left: held, right: held, ...rest });

/** The true error is within the estimate, and that within the tolerance. */
function expectSolved({ problem, exact }, options = {}) {
  const result = solveBvp(problem, options);
  const [a, b] = problem.interval;
  const points = [...result.nodes, ...Array.from({ length: 101 }, (_, i) => a + ((b - a) * i) / 100)];
  const peak = Math.max(...points.map((x) => abs(exact(x))));
  const error = Math.max(...points.map((x) => abs(result.value(x) - exact(x)))) / peak;
  expect(error).toBeLessThan(result.report.errorEstimate + 1e-12);
  expect(result.report.errorEstimate).toBeLessThanOrEqual(options.tolerance ?? 1e-8);
  return result;
}

describe('the problems of Mohanty, Sarwer and Setia (2016)', () => {
  test.each([
    ['1', stiffLinear(1e6)],
    ['2', perturbed(1 / 128)],
    ['3', reaction(1e8)],
    ['4', convection(1e5)],
    ['5', porous(10)],
    ['6', polar()],
  ])('problem %s', (_, known) => void expectSolved(known));

  test('problem 7', () => {
    const result = solveBvp(coupledPlate);
    expect(result.value(0.3)).toEqual([expect.closeTo(cos(0.3), 10), expect.closeTo(exp(0.3), 10)]);
    expect(result.derivative(0.3, 3)).toEqual([expect.closeTo(sin(0.3), 8), expect.closeTo(exp(0.3), 8)]);
  });

  test('porous discs, with and without a Jacobian', () => {
    const jacobian = (_x, u, _du, _d2u, d3u) => [5 * d3u, 0, 0, 5 * u];
    for (const problem of [discs, { ...discs, jacobian }])
      expect(solveBvp(problem).value(0.5)).toBeCloseTo(0.4230200718, 9);
  });
});

test('any two conditions at each end, on any interval and in any units', () => {
  const names = ['u', 'du', 'd2u', 'd3u'];
  const pair = fc.subarray([0, 1, 2, 3], { minLength: 2, maxLength: 2 });
  const scale = fc.integer({ min: -9, max: 9 }).map((power) => 10 ** power);
  const property = fc.property(pair, pair, scale, scale, (left, right, length, size) => {
    const exact = (x, k = 0) => size * (3 / length) ** k * sin((3 * x) / length + 1 + (k * PI) / 2);
    const end = (orders, x) => Object.fromEntries(orders.map((k) => [names[k], exact(x, k)]));
    const pull = (u) => (u + (0.1 * u ** 3) / size ** 2) / length ** 4;
    const f = (x, u) => exact(x, 4) - 3 * (pull(u) - pull(exact(x)));
    const problem = { interval: [-length, length], f, left: end(left, -length), right: end(right, length) };
    const guess = (x) => 0.9 * exact(x);
    const result = expectSolved({ problem: { ...problem, guess }, exact });
    for (const k of [1, 2, 3]) expect(result.derivative(length / 7, k) / exact(length / 7, k)).toBeCloseTo(1, 6);
  });
  fc.assert(property, { numRuns: 60 });
});

describe('hard solutions', () => {
  test('an interior layer that the first mesh cannot see', () => {
    const exact = (x) => exp(-(((x - 0.613) * 1e4) ** 2));
    const f = (x, u) => {
      const s = ((x - 0.613) * 1e4) ** 2;
      return 1e16 * (exact(x) * (16 * s * s - 48 * s + 13) - u);
    };
    expectSolved({ problem: clamped(f), exact });
  });

  test.each([0.3, 0.5, 0.5001])('a jump of f at %f', (at) => {
    const right = { u: (1 - at) ** 4, du: 4 * (1 - at) ** 3 };
    expectSolved({
      problem: clamped((x) => (x > at ? 24 : 0), { left: free, right }),
      exact: (x) => Math.max(0, x - at) ** 4,
    });
  });

  test('an infinite f at a free end', () => {
    expectSolved({
      problem: clamped('6.5625 / sqrt(x)', { left: free, right: { u: 1, du: 3.5 } }),
      exact: (x) => x ** 3.5,
    });
  });

  test('a disc under a point force, whose curvature is infinite', () => {
    const exact = (x) => x && x * x * (1 - 2 * Math.log(x));
    const { report } = expectSolved({ problem: clamped(polarTerms, { right: { u: 1, du: 0 } }), exact });
    expect(report.warnings).toEqual([expect.stringMatching(/not smooth near x = 0/)]);
  });

  test('a Jacobian that is singular at the first guess', () => {
    expectSolved({ problem: clamped('8 - u^3', { left: free, right: free }), exact: () => 2 });
  });

  test('a solution of zero', () => expect(solveBvp(clamped('u^3', { guess: 'sin(pi*x)^2' })).value(0.5)).toBe(0));
  test.each([1e-3, 1e-12])('a tolerance of %f', (tolerance) => void expectSolved(reaction(1e4), { tolerance }));

  test('a system with mixed conditions and components of unlike size', () => {
    const result = solveBvp({
      interval: [0, 1],
      f: ['1e9 * pi^4 * u1', 'pi^4 * 1e-9 * sin(pi*x)'],
      left: { u: [0, 0], du: [PI, null], d2u: [null, 0] },
      right: { u: [0, 0], d2u: [0, 0] },
    });
    expect(result.value(0.5)).toEqual([expect.closeTo(1, 9), expect.closeTo(1e-9, 18)]);
  });
});

describe('several solutions', () => {
  const upper = solveBvp(clamped('50 * exp(u)', { guess: '4 * sin(pi*x)^2' }));

  test('a guess chooses among them, and so does an earlier result', () => {
    expect(solveBvp(clamped('50 * exp(u)')).value(0.5)).toBeLessThan(0.2);
    expect(upper.value(0.5)).toBeGreaterThan(4);
    expect(solveBvp(clamped('55 * exp(u)', { guess: upper })).value(0.5)).toBeGreaterThan(3.5);
  });

  test('continuation goes round a fold', () => {
    const result = solveBvp(clamped('p * exp(u)', { continuation: { from: 0, to: 50, afterFolds: 1 } }));
    expect(result.value(0.5)).toBeCloseTo(upper.value(0.5), 8);
    const [fold] = result.toJSON().folds;
    expect(result.branch.folds).toHaveLength(1);
    expect(solveBvp(clamped(`${fold * (1 - 1e-6)} * exp(u)`)).value(0.5)).toBeCloseTo(
      result.branch.folds[0].value(0.5),
      2,
    );
    expect(() => solveBvp(clamped(`${fold * (1 + 1e-6)} * exp(u)`))).toThrow(ConvergenceError);
  });

  test('continuation refines the mesh as a layer forms', () => {
    const { problem, exact } = convection(1e4);
    expectSolved({ problem: { ...problem, f: '-p * d3u', continuation: { from: 1, to: 1e4 } }, exact });
  });

  test('a branch that never arrives says where it turned', () => {
    expect(() => solveBvp(clamped('p * exp(u)', { continuation: { from: 0, to: 500 } }))).toThrow(/folds at 176\.479/);
  });
});

test.each([
  ['past a fold', clamped('1000 * exp(u)')],
  ['at resonance', clamped('pi^4 * u + 1', { left: simple, right: simple })],
  ['with free ends', clamped(1, { left: free, right: free })],
])('no solution %s', (_, problem) => expect(() => solveBvp(problem)).toThrow(ConvergenceError));

test('a layer that the time or the mesh leaves unresolved is an error', () => {
  const { problem } = convection(1e6);
  expect(() => solveBvp(problem, { timeLimitMs: 1e-6 })).toThrow(/time ran out/);
  expect(() => solveBvp(problem, { method: { type: 'collocation', intervals: 4 } })).toThrow(ConvergenceError);
});

test.each([
  [clamped((x) => (x > 0.5 ? Number.NaN : 1)), /f gave NaN at x = 0\.5/],
  [clamped(() => [1, 2]), /f gave a list of 2/],
  [clamped(() => undefined), /f gave undefined/],
  [clamped(1, { jacobian: () => [0] }), /jacobian gave a list of 1/],
  [clamped(1, { guess: () => Number.NaN }), /guess gave NaN/],
  [{ ...coupledPlate, f: () => [1] }, /expected a list of 2 numbers/],
  [{ ...coupledPlate, right: { u: [0], du: [0, 0] } }, /right\.u has 1 entries/],
  [clamped(1, { left: { u: 0 } }), /left must give exactly two/],
  [clamped(1, { interval: [1, 0] }), /interval must be/],
  [clamped('d4u'), /d4u/],
])('bad input %#', (problem, message) => {
  expect(() => solveBvp(problem)).toThrow(InputError);
  expect(() => solveBvp(problem)).toThrow(message);
});

test('points outside and orders past four are refused', () => {
  const result = solveBvp(clamped(24));
  expect(result.value(1 + 1e-15)).toBeCloseTo(0, 14);
  expect(() => result.value(1.01)).toThrow(InputError);
  expect(() => result.derivative(0.5, 5)).toThrow(InputError);
});
