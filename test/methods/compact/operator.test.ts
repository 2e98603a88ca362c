// Equation and table numbers are those of Ben-Artzi and Katriel (2018).
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clampedBiharmonic, compactBiharmonic, gaussLegendre, InputError } from '../../../src/numerics';

const { PI, sin, cos, abs } = Math;
const grid = (intervals, rest = {}) => compactBiharmonic({ intervals, ...rest });
const exact = clampedBiharmonic();
const gap = (values, expected) => Math.max(...Array.from(values, (value, j) => abs(value - expected(j))));
const numbers = (min) => fc.array(fc.integer({ min, max: 100 }), { minLength: 3, maxLength: 30 });

test('exact eigenvalues, against model-computed roots in 30 digits', () => {
  const roots = [500.563901740433, 3803.53708049787, 14617.6301311223, 39943.7990057093];
  expect(
    gap(
      exact.eigenvalues(4).map((value, k) => value / roots[k]),
      () => 1,
    ),
  ).toBeLessThan(1e-12);
  expect(exact.eigenvalues(5000).reduce((sum, value) => sum + 1 / value, 0)).toBeCloseTo(exact.trace, 12);
});

test('exact modes are clamped and orthonormal, however high', () => {
  const beam = clampedBiharmonic({ interval: [1, 3] });
  const { points, weights } = gaussLegendre(600, [1, 3]);
  const dot = (f, g) => points.reduce((sum, x, i) => sum + weights[i] * f(x) * g(x), 0);
  for (const index of [0, 1, 7, 250]) {
    const mode = beam.mode(index);
    expect(dot(mode, mode)).toBeCloseTo(1, 11);
    expect(dot(mode, beam.mode(index + 2))).toBeCloseTo(0, 11);
    expect(abs(mode(1)) + abs(mode(3))).toBeLessThan(1e-12);
    expect(mode(1.001)).toBeGreaterThan(0);
  }
});

test.each([
  [10, [500.521885, 3800.689969, 14567.617771, 39493.816015]],
  // The paper misprints the third entry of this row, and the fourth of the next.
  [20, [500.561614, 3803.398598, 14615.468485, 39926.599754]],
  [30, [500.563462, 3803.511145, 14617.236978, 39940.772654]],
  [40, [500.563764, 3803.529031, 14617.509451, 39942.881883]],
  [50, [500.563845, 3803.533813, 14617.581402, 39943.430972]],
  [60, [500.563874, 3803.535512, 14617.606815, 39943.623511]],
])('Table 1 for %i intervals', (intervals, row) => {
  expect(gap(grid(intervals).eigen(4).values, (k) => row[k])).toBeLessThan(2e-6);
});

test('the first eigenvalue converges from below at fourth order (Figures 1 and 2)', () => {
  const error = (intervals, corrected) => exact.eigenvalues(1)[0] - grid(intervals).eigen(1, { corrected }).values[0];
  expect(Math.log2(error(40) / error(80))).toBeCloseTo(4, 1);
  expect(error(40)).toBeGreaterThan(0);
  expect(abs(error(40, true))).toBeLessThan(2e-6);
  expect(abs(error(1000))).toBeLessThan(1e-8);
});

test.each([2, 10, 16, 64])(
  'the whole spectrum for %i intervals (Figures 3 and 4), its trace, and the bound (7.45)',
  (n) => {
    const { values } = grid(n).eigen(n - 1);
    expect(values.reduce((sum, value) => sum + 1 / value, 0) / grid(n).trace).toBeCloseTo(1, 12);
    expect(values[n - 2]).toBeLessThanOrEqual(48 * n ** 4);
    const distance = exact
      .eigenvalues(2000)
      .reduce((sum, value, k) => sum + (1 / value - 1 / (values[k] ?? Infinity)) ** 2, 0);
    const cells = Array.from({ length: 4 * n }, (_, i) => (i + 0.5) / (4 * n));
    const stepped = (x, y) => exact.green(Math.round(x * n) / n, Math.round(y * n) / n);
    const squares = cells.flatMap((x) => cells.map((y) => (exact.green(x, y) - stepped(x, y)) ** 2));
    expect(distance).toBeLessThan(squares.reduce((sum, square) => sum + square) / squares.length);
  },
);

test('discrete modes tend to the exact ones', () => {
  const beam = { interval: [-1, 2], stiffness: 5 };
  const operator = grid(100, beam);
  const { values, modes } = operator.eigen(3);
  expect(gap(modes[2].values, (j) => clampedBiharmonic(beam).mode(2)(operator.nodes[j]))).toBeLessThan(1e-5);
  expect(values[2] / clampedBiharmonic(beam).eigenvalues(3)[2]).toBeCloseTo(1, 5);
});

test('the kernel (6.6) inverts the operator', () => {
  const { nodes, step, apply } = grid(60);
  for (let i = 1; i < 60; i++) {
    expect(gap(apply(nodes.map((x) => step * exact.green(x, nodes[i]))), (j) => Number(i === j))).toBeLessThan(1e-9);
  }
});

test('a uniform load and a central force are exact at the nodes', () => {
  const { nodes, solve } = grid(8);
  const { values, slopes } = solve(1);
  expect(gap(values, (j) => (nodes[j] * (1 - nodes[j])) ** 2 / 24)).toBeLessThan(1e-17);
  expect(gap(slopes, (j) => (nodes[j] * (1 - nodes[j]) * (1 - 2 * nodes[j])) / 12)).toBeLessThan(1e-16);
  expect(solve([0, 0, 0, 0, 8, 0, 0, 0, 0]).values[4]).toBeCloseTo(1 / 192, 16);
  expect(exact.green(0.75, 0.25)).toBeCloseTo(0.0010579427083333333, 17);
});

test.each([
  [16, 3.426e-5],
  [32, 2.083e-6],
  [64, 1.293e-7],
])('sin²πx on %i intervals has its model-computed error', (n, error) => {
  const { values } = grid(n).solve('-8 * pi^4 * cos(2*pi*x)');
  expect(gap(values, (j) => sin((PI * j) / n) ** 2) / error).toBeCloseTo(1, 2);
});

test('derivatives and solves have their orders on any interval, with end data', () => {
  const errors = [20, 40].map((n) => {
    const operator = grid(n, { interval: [1, 3], stiffness: 2 });
    const { nodes } = operator;
    const [u, slopes, j] = [nodes.map(sin), [cos(1), cos(3)], n / 2];
    return [
      gap(operator.hermitianDerivative(u, slopes), (i) => cos(nodes[i])),
      abs(operator.secondDerivative(u, slopes)[j] + sin(2)),
      gap(operator.solve('2 * sin(x)', { values: [sin(1), sin(3)], slopes }).slopes, (i) => cos(nodes[i])),
      abs(operator.firstDifference(u)[j] - cos(2)) ** 2,
      abs(operator.secondDifference(u)[j] + sin(2)) ** 2,
      abs(operator.simpson(u)[j] - sin(2)) ** 2,
    ];
  });
  for (const [i, error] of errors[0].entries()) expect(Math.log2(error / errors[1][i])).toBeGreaterThan(3.8);
});

test('the spline identities (4.3), (4.10) and (4.11)', () => {
  const property = fc.property(numbers(-100), (inner) => {
    const u = [0, ...inner, 0];
    const n = u.length - 1;
    const operator = grid(n, { interval: [0, n / 2] });
    const { curve, slopes, curvatures, jumps, energy } = operator.spline(u);
    const [fourth, second] = [operator.apply(u), operator.secondDerivative(u)];
    expect(operator.innerProduct(fourth, u)).toBeCloseTo(energy, 6);
    for (const [order, nodal] of [u, slopes, curvatures].entries()) {
      expect(gap(curve.evaluate(operator.nodes, order), (j) => nodal[j])).toBeLessThan(1e-9);
    }
    const third = curve.evaluate(operator.nodes, 3);
    expect(gap(jumps.subarray(1, n), (j) => third[j + 1] - third[j])).toBeLessThan(1e-8);
    expect(gap(curvatures.subarray(1, n), (j) => second[j + 1] - fourth[j + 1] / 48)).toBeLessThan(1e-9);
    expect(operator.norm(u)).toBeCloseTo(Math.hypot(...u) / Math.SQRT2, 10);
    expect(operator.maxNorm(u)).toBe(Math.max(...u.map(abs)));
  });
  fc.assert(property, { numRuns: 40 });
});

test('a load of one sign gives a solution and a spline of that sign', () => {
  const property = fc.property(numbers(0), (load) => {
    const operator = grid(load.length - 1);
    const { values } = operator.solve(load);
    expect(Math.min(...values)).toBeGreaterThanOrEqual(0);
    expect(Math.min(...operator.spline(values).curve.evaluate(grid(200).nodes))).toBeGreaterThan(-1e-16);
  });
  fc.assert(property, { numRuns: 40 });
});

test('bad input', () => {
  for (const misuse of [
    () => grid(1),
    () => grid(4).apply([1, 2]),
    () => grid(4).eigen(4),
    () => exact.green(2, 0.5),
  ]) {
    expect(misuse).toThrow(InputError);
  }
});
