import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ConvergenceError, InputError } from '../../../src/core/errors';
import { plotSvg } from '../../../src/plot/plot-svg';
import { solvePolyharmonic } from '../../../src/problems/polyharmonic/solve-polyharmonic';
import { expectWithin, oblong, square } from '../biharmonic/examples';

const solve = (problem, settings) => solvePolyharmonic(problem, { method: { type: 'transform', ...settings } });
const mode = (x, y) => Math.sin(Math.PI * x) * Math.sin(Math.PI * y);
const eigenvalue = -2 * Math.PI ** 2;
const sine = (order) => ({
  domain: square,
  order,
  load: (x, y) => eigenvalue ** order * mode(x, y),
  boundary: 'simple',
});
const rising = (x, y) => Math.exp(x + 2 * y);
const times = (...factors) => factors.map((factor) => (x, y) => factor * rising(x, y));
const exponential = { domain: square, order: 3, load: times(125)[0], boundary: { laplacians: times(1, 5, 25) } };

function nodalError(result, power, exact) {
  const { x, y } = result.grid;
  return Math.max(
    ...Array.from(x, (s) => Math.max(...y.map((t) => Math.abs(result.laplacian(s, t, power) - exact(s, t))))),
  );
}

// Tables 1 and 2 of Mishra and Mohanty (2013): the errors of u, Δu and Δ²u for h = 1/10, 1/20, 1/40 and k = 20h².
// biome-ignore format: a table
const tables = [
  ['numerov', [[0.03168, 0.3101], [0.00206, 0.02032], [0.0001286, 0.001269]]],
  ['five-point', [[0.03988, 0.3896], [0.004121, 0.04063], [0.0006427, 0.006342]]],
  ['numerov', [[0.04792, 0.6255, 6.123], [0.003091, 0.04066, 0.4011], [0.0001929, 0.002539, 0.02506]]],
  ['five-point', [[0.06045, 0.7873, 7.691], [0.006188, 0.08135, 0.8021], [0.0009642, 0.01268, 0.1251]]],
];

describe.each(['transform', 'line-sor'])('%s', (type) => {
  test.each(tables)('reproduces a table of the %s scheme', (scheme, rows) => {
    rows.forEach((errors, i) => {
      const result = solve(sine(errors.length), { type, scheme, gamma: 20, intervals: 10 * 2 ** i });
      expect(result.intervals).toEqual([10 * 2 ** i, 5 * 4 ** i]);
      errors.forEach((error, power) => {
        expectWithin(
          nodalError(result, power, (x, y) => eigenvalue ** power * mode(x, y)),
          error,
          0.002,
        );
      });
    });
  });

  test('takes non-zero data', () => {
    expectWithin(
      solve(exponential, { type, scheme: 'numerov', intervals: [40, 80] }).errorNorms(rising).max,
      6.749e-5,
      0.01,
    );
    const result = solvePolyharmonic(exponential, { tolerance: 1e-12, method: { type, intervals: 40 } });
    [1.669e-8, 7.7599e-8, 5.1122e-7].forEach((error, power) => {
      expectWithin(nodalError(result, power, times(5 ** power)[0]), error, 0.01);
    });
  });

  test.each([{}, { scheme: 'numerov' }, { scheme: 'five-point' }])('chooses its grid with %j', (settings) => {
    const result = solve({ ...exponential, domain: oblong }, { type, ...settings });
    expect(result.errorNorms(rising).max / result.peak.value).toBeLessThan(result.report.errorEstimate);
    expect(result.report.errorEstimate).toBeLessThan(1e-6);
    expect(result.report.warnings).toEqual([]);
  });
});

test('the Numerov scheme is of second order with equal steps, and of fourth with a fixed γ', () => {
  const errorOf = (settings) => solve(sine(2), settings).errorNorms(mode).max;
  expectWithin(errorOf({ scheme: 'numerov', intervals: 40 }), 5.1429e-4, 0.002);
  expectWithin(errorOf({ intervals: 40 }), 2.1131e-7, 0.01);
  const result = solvePolyharmonic(sine(2), {
    tolerance: 1e-4,
    method: { type: 'transform', scheme: 'numerov', gamma: 20 },
  });
  expect(result.intervals[1]).toBe(Math.round(result.intervals[0] ** 2 / 20));
  expect(result.errorNorms(mode).max).toBeLessThan(result.report.errorEstimate);
});

test('even normal derivatives serve as well as Laplacians', () => {
  const [sides, ends] = [times(1, 1, 1), times(1, 4, 16)].map((evenDerivatives) => ({ evenDerivatives }));
  const result = solve({ ...exponential, boundary: { left: sides, right: sides, default: ends } }, { intervals: 40 });
  expectWithin(result.errorNorms(rising).max, 1.669e-8, 0.1);
  expect(result.report.warnings).toEqual([]);
});

test("uniform loads give Navier's series", () => {
  const plate = solve({ domain: square, order: 2, load: 1, boundary: 'simple' }, { intervals: 64 });
  expectWithin(plate.value(0.5, 0.5), 0.00406235266, 1e-6);
  expectWithin(plate.laplacian(0.5, 0.5), -0.07367135328, 1e-6);
  expect(plate.laplacian(0.5, 0.5, 2)).toBe(1);
  expectWithin(
    solve({ domain: square, order: 3, load: -1, boundary: 'simple' }, { intervals: 64 }).value(0.5, 0.5),
    2.09719155e-4,
    1e-6,
  );
  const long = solvePolyharmonic({
    domain: { ...square, width: 2 },
    order: 2,
    load: 1,
    boundary: { laplacians: [0, 0] },
  });
  expectWithin(long.value(1, 0.5), 0.01012866306, 1e-6);
});

test('any order, on any rectangle and in any units, gives every Laplacian', () => {
  const length = fc.double({ min: 0.3, max: 2, noNaN: true });
  const property = fc.property(
    fc.integer({ min: 1, max: 7 }),
    length,
    fc.integer({ min: -5, max: 5 }),
    (order, width, power) => {
      const unit = 10 ** power;
      const level = (p) => (x, y) => (5 / unit ** 2) ** p * rising(x / unit, y / unit);
      const domain = { type: 'rectangle', width: width * unit, height: unit };
      const laplacians = Array.from({ length: order }, (_, p) => level(p));
      const result = solvePolyharmonic({ domain, order, load: level(order), boundary: { laplacians } });
      const at = [0.37 * width * unit, 0.81 * unit];
      for (let p = 0; p <= order; p++) expectWithin(result.laplacian(...at, p), level(p)(...at), 1e-7);
    },
  );
  fc.assert(property, { seed: 3, numRuns: 15 });
});

test('line SOR agrees with the transforms, and its ω beats Gauss-Seidel', () => {
  const settings = { scheme: 'numerov', intervals: [20, 26] };
  const direct = solve(exponential, settings);
  const [best, plain] = [undefined, 1].map((omega) => solve(exponential, { ...settings, type: 'line-sor', omega }));
  for (const result of [best, plain])
    expect(nodalError(result, 0, direct.value) / direct.peak.value).toBeLessThan(1e-9);
  expect(5 * best.iteration.steps).toBeLessThan(plain.iteration.steps);
  expect(() => solve(exponential, { ...settings, type: 'line-sor', maxSteps: 20 })).toThrow(ConvergenceError);
});

describe('clamped edges', () => {
  const uniform = { domain: square, order: 3, load: -1, boundary: 'clamped' };

  test('give the values of a Legendre-Galerkin solution', () => {
    expectWithin(solve(uniform, { scheme: 'five-point', intervals: 128 }).value(0.5, 0.5), 9.334405e-6, 0.002);
    expectWithin(solvePolyharmonic(uniform).value(0.5, 0.5), 9.334405e-6, 1e-6);
    expectWithin(solvePolyharmonic({ ...uniform, order: 2, load: 1 }).value(0.5, 0.5), 0.001265319087, 1e-6);
  });

  test.each([
    ['five-point', 2],
    ['compact', 4],
  ])('with data keep the order of %s, in u and in Δ²u', (scheme, order) => {
    const clamped = (k) => ({ normalDerivatives: times(1, k, k * k) });
    for (const top of [clamped(2), exponential.boundary]) {
      const boundary = { left: clamped(-1), right: clamped(1), bottom: clamped(-2), top };
      const [coarse, fine] = [1, 2].map((k) => {
        const result = solve({ ...exponential, domain: oblong, boundary }, { scheme, intervals: [80 * k, 56 * k] });
        return [result.errorNorms(rising).max, result.laplacian(0.5, 0.6, 2) - 25 * rising(0.5, 0.6)];
      });
      for (const k of [0, 1]) expect(Math.abs(Math.log2(coarse[k] / fine[k]) - order)).toBeLessThan(0.15);
    }
  });
});

test('data that disagree at a corner give a warning, and a solution away from it', () => {
  const result = solvePolyharmonic({
    domain: square,
    order: 1,
    boundary: { top: { laplacians: [1] }, default: 'simple' },
  });
  expect(result.value(0.5, 0.5)).toBeCloseTo(0.25, 7);
  expect(result.report.warnings).toEqual([expect.stringMatching(/\(0, 1\), \(1, 1\) disagree/)]);
  const kinked = { domain: square, order: 2, boundary: { evenDerivatives: ['abs(x - 0.4)', 0] } };
  expect(solve(kinked, { intervals: 16 }).report.warnings.join()).toMatch(/not smooth/);
});

test('every Laplacian can be drawn', () => {
  expect(plotSvg(solvePolyharmonic(sine(3)), { field: 'laplacian2' })).toContain('Δ²u');
});

test.each([
  [{ domain: { type: 'circle', radius: 1 } }, {}, /rectangle/],
  [{ order: 0 }, {}, /order/],
  [{ boundary: { laplacians: [0] } }, {}, /laplacians has 1 entries; an equation of order 2 needs 2/],
  [{ boundary: { laplacian: [0, 0] } }, {}, /Did you mean "laplacians"/],
  [{ boundary: {} }, {}, /must give one of/],
  [{ boundary: { top: 'simple' } }, {}, /no condition for "left"/],
  [{ order: 4, boundary: 'clamped' }, {}, /up to order 3/],
  [{ boundary: 'clamped' }, { type: 'line-sor' }, /does not take clamped/],
  [{}, { type: 'line-sor', omega: 2 }, /omega/],
  [{}, { gamma: 20, intervals: [10, 10] }, /gamma/],
])('%j with %j is refused', (change, settings, message) => {
  const attempt = () => solve({ ...sine(2), ...change }, settings);
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});
