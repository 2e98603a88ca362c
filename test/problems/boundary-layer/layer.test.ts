// Reference values are closed forms, or come from a separate collocation of the similarity and marching equations.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ConvergenceError, InputError, LimitError } from '../../../src/core/errors';
import { plotSvg } from '../../../src/plot/plot-svg';
import { solveBoundaryLayer } from '../../../src/problems/boundary-layer/solve-boundary-layer';
import { expectWithin } from '../biharmonic/examples';

const solve = (problem, options) =>
  solveBoundaryLayer({ x: [0, 1], viscosity: 1, outerVelocity: 1, ...problem }, options);
const similar = (m, c) => ({ outerVelocity: (x) => x ** m, wallVelocity: (x) => -c * x ** ((m - 1) / 2) });
const valuesAt = (result, x) => Object.values(result.at(x)).slice(0, 3);
const asymptotic = { wallVelocity: -1, start: '1 - exp(-y)' };
const relaxing = { ...similar(2 / 3, 1), x: [1, 30], start: { origin: 0, exponent: 0, suction: 0 } };

function expectAll(found, wanted, relative) {
  for (const [k, value] of wanted.entries()) expectWithin(found[k], value, relative);
}

test.each([
  [0, 0, 0.332057, 1.720788, 0.664115],
  [1, 0, 1.232588, 0.6479, 0.292344],
  [2 / 3, 1, 1.698872, 0.510888, 0.238854],
  [0, 0.5, 0.728867, 1.046677, 0.457733],
  [0, -0.25, 0.164491, 2.459906, 0.828982],
  [-0.18 / 2.18, 0, 0.087123, 2.763348, 0.838209],
  [-0.2, 1, 0.89882, 0.924587, 0.418688],
])('m = %d and C = %d give the similarity solution', (m, c, shear, displacement, momentum) => {
  const result = solve(similar(m, c));
  for (const x of [1e-12, 0.013, 1]) {
    const height = x ** ((1 - m) / 2);
    expectAll(valuesAt(result, x), [(shear * x ** m) / height, displacement * height, momentum * height], 1e-5);
  }
  expect(result.separation).toBeNull();
});

test('the leading edge and the stagnation point have their limits', () => {
  expect(solve({}).at(0)).toMatchObject({
    wallGradient: Infinity,
    displacementThickness: 0,
    shapeFactor: expect.closeTo(2.5911, 4),
  });
  expect(solve({ outerVelocity: 'x' }).at(0)).toMatchObject({
    wallGradient: 0,
    displacementThickness: expect.closeTo(0.6479, 5),
  });
});

test('the asymptotic suction profile is kept, and every field is its own', () => {
  const result = solve(asymptotic);
  expectAll([...valuesAt(result, 1), result.at(0.4).shapeFactor], [1, 1, 0.5, 2], 1e-7);
  expectAll([0.1, 0.5, 1, 2].map(result.profile(0.7).atPsi), [0.38318317, 0.69829044, 0.84140566, 0.9475309], 1e-7);
  const fields = [
    ...result.velocity(0.5, 2),
    result.streamFunction(0.5, 2),
    result.vorticity(0.5, 2),
    result.pressure(0.5, 2),
  ];
  expectAll(fields, [1 - Math.exp(-2), -1, 1.5 + Math.exp(-2), -Math.exp(-2), -0.5], 1e-6);
  expectAll(valuesAt(solve({ ...asymptotic, start: { psi: result.profile(1).atPsi } }), 0.1), [1, 1, 0.5], 1e-6);
});

test("Blasius's layer pushes the stream outward by the growth of its displacement", () => {
  expectWithin(solve({}).velocity(0.25, 50)[1], 1.720788, 1e-5);
});

test('a uniformly sucked plate tends to the asymptotic profile', () => {
  const result = solve({ x: [0, 1000], wallVelocity: -1 });
  expectAll(valuesAt(result, 0.25), [1.36096, 0.56951, 0.24971], 1e-4);
  expectAll(valuesAt(result, 1), [1.0926, 0.81536, 0.38207], 1e-4);
  expectAll(valuesAt(result, 1000), [1, 1, 0.5], 1e-6);
});

test("Howarth's flow separates, in any units and at any place", () => {
  const property = fc.property(
    fc.integer({ min: -4, max: 4 }),
    fc.integer({ min: -8, max: 0 }),
    fc.constantFrom(0, 3, -500),
    (a, b, shift) => {
      const [length, viscosity, speed] = [10 ** a, 10 ** b, 7];
      const from = shift * length;
      const result = solve({
        x: [from, from + 2 * length],
        viscosity,
        outerVelocity: (x) => speed * (1 - (x - from) / length),
      });
      const height = Math.sqrt((viscosity * length) / speed);
      expect((result.separation - from) / length).toBeCloseTo(0.11978, 4.5);
      expectAll(
        valuesAt(result, from + 0.1 * length),
        [(0.3138 * speed) / height, 0.7955 * height, 0.25436 * height],
        2e-4,
      );
      expect(result.toJSON().end).toMatchObject({ x: result.separation, wallGradient: 0 });
      expect(() => result.at(from + 0.12 * length)).toThrow(/where it separates/);
    },
  );
  fc.assert(property, { seed: 4, numRuns: 5 });
});

test('measured points give what their function gives', () => {
  const points = Array.from({ length: 31 }, (_, i) => [i / 10, Number((2 * Math.sin(i / 10)).toFixed(4))]);
  const [measured, exact] = [points, '2 * sin(x)'].map((outerVelocity) => solve({ x: [0, 3], outerVelocity }));
  expectWithin(measured.separation, exact.separation, 5e-4);
  expect(plotSvg(exact)).toContain('separating at x = 1.823');
  const rough = solve({
    start: [
      [0.5, 0.166],
      [1, 0.33],
      [2, 0.63],
      [3, 0.846],
      [4, 0.956],
      [5, 0.992],
      [6, 0.999],
    ],
  });
  expectWithin(rough.at(1).displacementThickness, 1.720788 * Math.SQRT2, 0.005);
});

test('a narrow slot is not stepped over: the momentum integral holds across it', () => {
  const result = solve({ wallVelocity: 'x > 0.3 && x < 0.303 ? -20 : 0' });
  const steps = 300;
  const friction = [
    [0.2, 0.3],
    [0.3, 0.303],
    [0.303, 1],
  ].reduce((sum, [a, b]) => {
    const parts = Array.from({ length: steps }, (_, i) => (i + 0.5) / steps);
    return parts.reduce(
      (all, t) => all + (result.at(a + (b - a) * t ** 3).wallGradient * 3 * t * t * (b - a)) / steps,
      sum,
    );
  }, 0);
  expectWithin(result.at(1).momentumThickness - result.at(0.2).momentumThickness, friction - 20 * 0.003, 1e-4);
});

describe.each(['theta', 'elements'])('%s', (type) => {
  const gap = (result, exact, x) => {
    const { y, u } = exact.profile(x);
    const { atY } = result.profile(x);
    return Math.max(...y.map((at, i) => Math.abs(atY(at) - u[i]))) / u.at(-1);
  };

  test.each([
    ['Blasius', {}],
    ['asymptotic', asymptotic],
    ['adverse, sucked', similar(-0.2, 1)],
  ])('chooses a mesh for the %s layer that meets its estimate', (_, problem) => {
    const [result, exact] = [solve(problem, { method: { type } }), solve(problem)];
    expect(gap(result, exact, 1)).toBeLessThan(0.005);
    expectAll(valuesAt(result, 0.6), valuesAt(exact, 0.6), result.report.errorEstimate);
  });

  test("relaxes from Blasius's profile to β = 0.8 and C = 1", () => {
    const result = solve(relaxing, { method: { type, cells: 400 } });
    expectWithin(result.at(1).shapeFactor, 2.5911, 0.005);
    expect(gap(result, solve({ ...similar(2 / 3, 1), x: [0, 30] }), 30)).toBeLessThan(0.005);
    expect(result.report.errorEstimate).toBeUndefined();
  });

  test('stops at a separation that converges', () => {
    const [coarse, fine] = [400, 1600].map(
      (cells) =>
        solve({ x: [0, 0.15], outerVelocity: '1 - x' }, { method: { type, cells, steps: 4 * cells } }).separation,
    );
    expectWithin(fine, 0.11978, 0.02);
    expectWithin(fine, 0.11978, Math.abs(coarse / 0.11978 - 1) / 2);
  });
});

test('on a uniform mesh the θ-scheme is of first order, and a narrow mesh gives a warning', () => {
  const method = { type: 'theta', steps: 200, psiMax: 10, spacing: 'uniform' };
  const exact = solve(asymptotic).profile(1).atPsi;
  for (const [cells, error] of [
    [100, 0.0168],
    [400, 0.0042],
  ]) {
    const { atPsi } = solve({ ...asymptotic, x: [0, 20] }, { method: { ...method, cells } }).profile(20);
    const gaps = Array.from({ length: 20 }, (_, i) => Math.abs(atPsi((10 * i) / cells) - exact((10 * i) / cells)));
    expectWithin(Math.max(...gaps), error, 0.02);
  }
  expect(solve(asymptotic, { method: { ...method, psiMax: 2 } }).report.warnings.join()).toMatch(/psiMax/);
});

test.each([
  [{ x: [1, 0] }, /x is .*rising/],
  [{ outerVelocity: -1 }, /must be positive/],
  [{ outerVelocity: 'x < 0.5 ? 1 : 2' }, /jumps at x = 0.5/],
  [
    {
      outerVelocity: [
        [0, 1],
        [0.5, 1],
      ],
    },
    /needed from 0 to 1/,
  ],
  [{ outerVelocity: 'x^-0.2' }, /separated from its start/],
  [{ start: '2 * tanh(y)' }, /outer velocity there is 1/],
  [{ start: 1 }, /at the wall; expected 0/],
  [{ start: 'tanh(y^2 - y)' }, /separated profile/],
  [{ start: { origin: 0 } }, /must lie before/],
])('%j is refused', (problem, message) => {
  expect(() => solve(problem)).toThrow(InputError);
  expect(() => solve(problem)).toThrow(message);
});

test('limits, time and validity are reported', () => {
  expect(() => solve({}, { method: { type: 'theta', cells: 1e5, steps: 1e5 } })).toThrow(LimitError);
  expect(() => solve({}, { timeLimitMs: 1e-3 })).toThrow(ConvergenceError);
  expect(() => solve({}, { method: { type: 'theta', theta: 0.3 } })).toThrow(/theta/);
  expect([1, 1e-5, 1e-8].map((viscosity) => solve({ viscosity }).report.warnings.join())).toEqual([
    expect.stringMatching(/not thin/),
    '',
    expect.stringMatching(/turbulent/),
  ]);
});
