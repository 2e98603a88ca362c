import { describe, expect, test } from 'vitest';
import { ConvergenceError, InputError } from '../../../src/core/errors';
import { solveBiharmonic } from '../../../src/problems/biharmonic/solve-biharmonic';
import { square, wave } from './examples';

const disc = { type: 'circle', radius: 1.3, center: [0.2, -0.1] };
const polygon = (points, more = {}) => ({ type: 'polygon', points, ...more });
// biome-ignore format: a list of points
const domains = {
  disc,
  annulus: { ...disc, holes: [{ type: 'circle', radius: 0.4, center: [0.3, 0] }] },
  'ellipse with a square hole': { type: 'ellipse', radii: [1.5, 0.8], holes: [{ ...square, width: 0.5, height: 0.4 }] },
  'clockwise L': polygon([[0, 0], [0, 2], [1, 2], [1, 1], [2, 1], [2, 0]]),
  'triangle of arcs': polygon([[0, 0], [2, 0], [0.5, 1.5]], { bulges: [0.3, -0.15, 0] }),
};

const { value, load } = wave;
const { gradient } = wave.clamped;
const { laplacian } = wave.navier;

describe.each(Object.entries(domains))('non-zero data on the %s', (_, domain) => {
  test.each([{ gradient }, { laplacian }])('with %j', (second) => {
    const result = solveBiharmonic({ domain, load, boundary: { value, ...second } });
    const norms = result.errorNorms(value);
    expect(norms.max / Math.abs(result.peak.value)).toBeLessThan(1e-6);
    expect(norms.h2).toBeLessThan(2e-3);
    expect(result.report.errorEstimate).toBeLessThan(1e-6);
  });
});

test('the derivatives are those of the solution, whatever ν', () => {
  const result = solveBiharmonic({ domain: disc, load, nu: 0.3, boundary: { value, laplacian } }, { tolerance: 1e-8 });
  const [x, y] = [0.4, 0.7];
  const [s, c] = [Math.exp(x) * Math.sin(2 * y), Math.exp(x) * Math.cos(2 * y)];
  expect(result.gradient(x, y)).toEqual([expect.closeTo(s + 2 * x * y, 6), expect.closeTo(2 * c + x * x, 6)]);
  expect(result.hessian(x, y)).toEqual({
    xx: expect.closeTo(s + 2 * y, 5),
    yy: expect.closeTo(-4 * s, 5),
    xy: expect.closeTo(2 * c + 2 * x, 5),
  });
  expect(result.laplacian(x, y)).toBeCloseTo(-3 * s + 2 * y, 5);
});

test('error norms measure a known difference, with or without its derivatives', () => {
  const result = solveBiharmonic({ domain: square, boundary: 'clamped' });
  const full = { value: 'x*y', gradient: ['y', 'x'], hessian: { xx: 0, yy: 0, xy: 1 } };
  for (const exact of [(x, y) => x * y, full]) {
    const { l2, h1, h2 } = result.errorNorms(exact);
    expect([l2, h1, h2]).toEqual([1 / 3, Math.sqrt(2 / 3), Math.SQRT2].map((norm) => expect.closeTo(norm, 6)));
  }
});

test('free edges, moments, shears and point loads follow plate theory', () => {
  const boundary = { left: 'simple', right: 'simple', default: 'free' };
  expect(solveBiharmonic({ domain: square, load: 1, nu: 0.3, boundary }).value(0.5, 0.5)).toBeCloseTo(1.30936813e-2, 7);
  const strip = { ...square, width: 2 };
  const ends = { left: 'clamped', right: { moment: -12, shear: -6 }, default: 'guided' };
  expect(solveBiharmonic({ domain: strip, boundary: ends }).errorNorms('x^3').max).toBeLessThan(1e-7);
  const pointLoads = [{ at: disc.center, force: 16 * Math.PI }];
  expect(solveBiharmonic({ domain: disc, pointLoads, boundary: 'clamped' }).peak.value).toBeCloseTo(1.3 ** 2, 5);
});

test('the lid-driven cavity is solved, with a warning about its corners', () => {
  const boundary = { top: { value: 0, normalDerivative: 1 }, default: 'clamped' };
  const result = solveBiharmonic({ domain: square, boundary });
  expect(result.value(0.5, 0.5)).toBeCloseTo(-0.058951, 6);
  expect(result.report.warnings[0]).toMatch(/\(0, 1\).*disagree/);
  expect(JSON.parse(JSON.stringify(result))).toEqual({ peak: result.peak, report: result.report });
});

test.each([
  [{ boundary: { value: 0 } }, /boundary gives value; expected one of the pairs/],
  [{ boundary: { value: 0, normalDerivatve: 0 } }, /Did you mean "normalDerivative"/],
  [{ boundary: { lft: 'clamped', default: 'simple' } }, /Did you mean "left"/],
  [{ boundary: { left: 'clampd' } }, /Did you mean "clamped"/],
  [{ boundary: { left: 'clamped' } }, /no condition for "bottom"/],
  [{ boundary: { value: 0, gradient: [0, 0, 0] } }, /gradient has 3 entries; expected 2/],
  [{ boundary: { value: 0, secondNormalDerivative: 0 } }, /'hhj' does not take/],
  [{ boundary: 'free' }, /linear function/],
  [{ load: 'z' }, /load.*z/],
  [{ pointLoads: [{ at: [1.1, 0.5], force: 1 }] }, /pointLoads\[0\].*outside/],
])('%j is refused', (change, message) => {
  const attempt = () => solveBiharmonic({ domain: square, load: 1, boundary: 'clamped', ...change });
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});

test('points outside are refused, and an unmet tolerance is an error', () => {
  const problem = { domain: square, load: 1, boundary: 'clamped' };
  expect(() => solveBiharmonic(problem).value(1.01, 0.5)).toThrow(/outside/);
  expect(() => solveBiharmonic(problem, { timeLimitMs: 1e-3 })).toThrow(ConvergenceError);
});

test('values that jump at a corner go to a grid on a rectangle, and are refused elsewhere', () => {
  const boundary = { default: { value: 0, normalDerivative: 0 }, top: { value: 1, normalDerivative: 0 } };
  const domain = { type: 'rectangle', width: 1, height: 1 };
  const result = solveBiharmonic({ domain, boundary });
  expect(result.report.method).toBe('transform');
  expect(result.report.warnings.join()).toMatch(/disagree/);
  // The four rotations of the problem add up to the constant 1.
  expect(result.value(0.5, 0.5)).toBeCloseTo(0.25, 6);
  expect(() => solveBiharmonic({ domain, boundary }, { method: { type: 'hhj' } })).toThrow(/different deflections/);
  const holes = [{ type: 'circle', center: [0.5, 0.5], radius: 0.1 }];
  expect(() => solveBiharmonic({ domain: { ...domain, holes }, boundary })).toThrow(/different deflections/);
});
