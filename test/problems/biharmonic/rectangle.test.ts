// Reference values are the converged ones of the examples in Tang and Christov's paper, computed apart from this code.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ConvergenceError, InputError, LimitError } from '../../../src/core/errors';
import { optimalTheta } from '../../../src/methods/rectangle/splitting';
import { plotSvg } from '../../../src/plot/plot-svg';
import { solveBiharmonic } from '../../../src/problems/biharmonic/solve-biharmonic';
import { cavity, expectWithin, oblong, square, wave } from './examples';
import { examples } from './splitting-examples';

const solve = (problem, type, settings = {}, options = {}) =>
  solveBiharmonic(problem, { ...options, method: { type, ...settings } });
const uniform = { domain: square, load: 1, boundary: 'clamped' };
const distance = (a, b) =>
  a.grid.values.reduce((most, value, i) => Math.max(most, Math.abs(value - b.grid.values[i])), 0);

describe.each(['transform', 'splitting'])('%s', (type) => {
  test.each([
    ['a', 64, 2.5514e-4],
    ['a', 256, 1.593e-5],
    ['b', 64, 4.9186e-3],
    ['b', 256, 3.0791e-4],
  ])('example %s on %d intervals has the error %d', (name, intervals, error) => {
    const { problem, exact } = examples[name];
    expectWithin(solve(problem, type, { intervals }).errorNorms(exact).max, error, 0.005);
  });

  test('a uniform load gives the values of the 13-point scheme', () => {
    expectWithin(solve(uniform, type, { intervals: 64 }).value(0.5, 0.5), 0.00126799502, 1e-8);
    const result = solve(uniform, type, { intervals: 256 });
    expectWithin(result.value(0.5, 0.5), 0.00126548655, 1e-8);
    expectWithin(result.hessian(0, 0.5).xx, 0.051334, 0.002);
    expect(result.report).toEqual({ method: type, unknowns: 255 ** 2, warnings: [] });
  });

  test('the grid that it chooses meets the tolerance, and the estimate is honest', () => {
    const long = solve({ ...uniform, domain: { ...square, width: 2 } }, type);
    expectWithin(long.value(1, 0.5), 0.00253295577, long.report.errorEstimate);
    const result = solve({ domain: oblong, load: wave.load, boundary: wave.clamped }, type, {}, { tolerance: 1e-7 });
    expect(result.errorNorms(wave.value).max / Math.abs(result.peak.value)).toBeLessThan(result.report.errorEstimate);
    expect(result.report.errorEstimate).toBeLessThan(1e-7);
    expect(result.report.warnings).toEqual([]);
  });

  test('the cavity has its known eddy, and a warning about its corners', () => {
    const result = solve(cavity, type, { intervals: 256 });
    expect(Math.abs(result.value(0.5, 0.5) + 0.058951)).toBeLessThan(1e-5);
    expect(Math.abs(result.peak.value + 0.100076)).toBeLessThan(1e-5);
    expect(result.peak.at).toEqual([expect.closeTo(0.5, 6), expect.closeTo(0.765, 3)]);
    expect(result.report.warnings).toEqual([expect.stringMatching(/\(0, 1\), \(1, 1\) disagree/)]);
  });

  test('other domains and sizes past the limit are refused', () => {
    for (const domain of [
      { type: 'circle', radius: 1 },
      { ...oblong, holes: [square] },
    ]) {
      expect(() => solve({ ...uniform, domain }, type)).toThrow(InputError);
    }
    expect(() => solve(uniform, type, { intervals: 1e5 })).toThrow(LimitError);
  });
});

test.each([
  ['five-point', 2],
  ['compact', 4],
  ['pade', 4],
])('%s has order %d with unequal steps and any mixture of edges', (scheme, order) => {
  const { clamped, navier, load, value } = wave;
  for (const boundary of [clamped, navier, { left: navier, default: clamped }, { top: clamped, default: navier }]) {
    const [coarse, fine] = [1, 2].map(
      (k) =>
        solve({ domain: oblong, load, boundary }, 'transform', { scheme, intervals: [45 * k, 34 * k] }).errorNorms(
          value,
        ).max,
    );
    expect(Math.abs(Math.log2(coarse / fine) - order)).toBeLessThan(0.15);
    expect(fine).toBeLessThan(order === 2 ? 2e-4 : 2e-7);
  }
});

test('the compact scheme gives the clamped square to 1e-4 on 64 intervals', () => {
  expectWithin(solve(uniform, 'transform', { scheme: 'compact', intervals: 64 }).value(0.5, 0.5), 0.001265319087, 1e-4);
});

test('moments and second derivatives give what the elements give', () => {
  const problem = {
    domain: oblong,
    load: 3,
    nu: 0.3,
    boundary: { left: wave.clamped, default: { value: wave.value, moment: 0 } },
  };
  expectWithin(
    solve(problem, 'transform', { intervals: 256 }).value(0.5, 0.6),
    solveBiharmonic(problem).value(0.5, 0.6),
    1e-4,
  );
  const bent = (secondNormalDerivative) => ({ value: 'x^3 * y^2', secondNormalDerivative });
  const boundary = { left: bent('6*x*y^2'), right: bent('6*x*y^2'), default: bent('2*x^3') };
  expect(solve({ domain: oblong, load: '24*x', boundary }, 'transform').errorNorms('x^3 * y^2').max).toBeLessThan(1e-9);
});

test('both methods solve the same equations, on any rectangle and in any units', () => {
  const count = fc.integer({ min: 5, max: 24 });
  const length = fc.double({ min: 0.3, max: 3, noNaN: true });
  const kinds = fc.array(fc.boolean(), { minLength: 4, maxLength: 4 });
  const property = fc.property(
    count,
    count,
    length,
    kinds,
    fc.integer({ min: -6, max: 6 }),
    (nx, ny, width, isClamped, power) => {
      const unit = 10 ** power;
      const value = (x, y) => Math.cos((x + 2 * y) / unit);
      const edges = ['left', 'right', 'bottom', 'top'].map((name, i) => [
        name,
        isClamped[i] ? { value, normalDerivative: 1 / unit } : { value, laplacian: unit ** -2 },
      ]);
      const domain = { type: 'rectangle', width: width * unit, height: unit, origin: [7 * unit, -unit] };
      const problem = { domain, load: (x) => x / unit ** 5, boundary: Object.fromEntries(edges) };
      const [direct, iterated] = ['transform', 'splitting'].map((type) =>
        solve(problem, type, { intervals: [nx, ny] }),
      );
      expect(distance(direct, iterated) / Math.abs(direct.peak.value)).toBeLessThan(1.01e-10);
    },
  );
  fc.assert(property, { seed: 7, numRuns: 40 });
});

describe('the accelerated pair', () => {
  const { problem } = examples.b;
  const fixed = { intervals: 32, tau: 1e-5, start: 0 };
  const direct = solve(problem, 'transform', { intervals: 32 });
  const options = { tolerance: 1e-8 / direct.peak.value };

  test.each([
    [0, 1414],
    [2, 700],
    [4, 462],
  ])('with θ = %d takes %d steps to come within 1e-8', (theta, steps) => {
    const result = solve(problem, 'splitting', { ...fixed, theta }, options);
    expectWithin(result.iteration.steps, steps, 0.03);
    expect(distance(result, direct)).toBeLessThan(1e-8);
    expect(result.iteration.predictedGain).toBe((theta + 2) / 2);
    // The spectral radius of a plain step is 0.98729877.
    expectWithin(result.iteration.rate, -Math.log(0.98729877) * result.iteration.predictedGain, 0.1);
  });

  test('chooses θ from the contraction', () => {
    expect(optimalTheta(0.77)).toBeCloseTo(1.7616, 4);
    const { iteration } = solve(problem, 'splitting', fixed, options);
    expect(iteration.theta).toBe(optimalTheta(iteration.contraction));
    expect(iteration.steps).toBeLessThan(700);
  });

  test.each([-0.1, 4.83])('refuses θ = %d', (theta) => {
    expect(() => solve(problem, 'splitting', { theta })).toThrow(/theta.*2 \+ 2√2/);
  });

  test('does not take small steps for a small error', () => {
    const settings = { intervals: 64, tau: 1 / 256, theta: 2, start: 0, maxSteps: 300 };
    const attempt = () => solve(examples.a.problem, 'splitting', settings, { tolerance: 1e-6 });
    expect(attempt).toThrow(ConvergenceError);
    expect(attempt).toThrow(/maxSteps/);
  });

  test('draws its history', () => {
    expect(plotSvg(solve(uniform, 'splitting', { intervals: 16 }), { chart: 'history' })).toContain('Steps');
  });
});

test('marching is of first order in time, and meets a tolerance unaided', () => {
  const problem = { domain: oblong, boundary: wave.navier, load: wave.load };
  const mode = 'sin(pi*(x + 0.3)/1.7) * sin(pi*(y - 0.2)/0.9)';
  const evolution = { initial: `${wave.value} + ${mode}`, time: 0.004 };
  const exact = `${wave.value} + ${mode} * exp(-0.004 * pi^4 * (1/1.7^2 + 1/0.9^2)^2)`;
  const [a, b, c] = [20, 40, 80].map((timeSteps) =>
    solve({ ...problem, evolution }, 'splitting', { intervals: 24, timeSteps }).value(0.5, 0.6),
  );
  expect(Math.log2((a - b) / (b - c))).toBeCloseTo(1, 1);
  const result = solveBiharmonic({ ...problem, evolution });
  expect(result.errorNorms(exact).max / result.peak.value).toBeLessThan(result.report.errorEstimate);
  expect(result.report.errorEstimate).toBeLessThan(1e-4);
});

test('arrays give what the functions that they sample give', () => {
  const along = (f) => Array.from({ length: 17 }, (_, i) => f(i / 16));
  const lid = (x) => Math.sin(Math.PI * x) ** 2;
  const boundary = (normalDerivative) => ({ top: { value: 0, normalDerivative }, default: 'clamped' });
  const load = { x: [0, 1], y: [0, 1], values: along((y) => along((x) => 50 * x * Math.exp(y))) };
  const sampled = { domain: square, load, boundary: boundary({ x: [0, 1], values: along(lid) }) };
  const [a, b] = [sampled, { domain: square, load: '50 * x * exp(y)', boundary: boundary(lid) }].map((problem) =>
    solve(problem, 'transform', { intervals: 16 }),
  );
  expect(distance(a, b)).toBeLessThan(1e-14);
  expect(() => solve({ ...sampled, domain: oblong }, 'transform')).toThrow(/does not cover/);
  expect(() => solve({ ...sampled, load: { ...load, values: [[1, 2], [3]] } }, 'transform')).toThrow(/load.values/);
});
