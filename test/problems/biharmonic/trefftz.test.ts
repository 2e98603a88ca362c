import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ConvergenceError } from '../../../src/core/errors';
import { wedgeModes } from '../../../src/methods/trefftz/wedge';
import { plotSvg } from '../../../src/plot/plot-svg';
import { solveBiharmonic } from '../../../src/problems/biharmonic/solve-biharmonic';
import { clampedSquare, crack, mixedSquare, smooth, stickSlip } from './mesh-free-cases';

const trefftz = (problem, settings = {}) => solveBiharmonic(problem, { method: { type: 'trefftz', ...settings } });
const integral = (problem, settings = {}) =>
  solveBiharmonic(problem, { method: { type: 'singular-integral', ...settings } });
const expectNear = (found, wanted, relative) => expect(Math.abs(found / wanted - 1)).toBeLessThan(relative);
const expectAll = (found, wanted, most) =>
  expect(Math.max(...wanted.map((value, j) => Math.abs(found[j] - value)))).toBeLessThan(most);
const square = { type: 'rectangle', width: 1, height: 1 };
const disc = { type: 'circle', radius: 1 };
const annulus = { ...disc, holes: [{ type: 'circle', radius: 0.5 }] };
const ell = {
  type: 'polygon',
  points: [
    [0, 0],
    [0, 1],
    [-1, 1],
    [-1, -1],
    [1, -1],
    [1, 0],
  ],
};

describe('the rational basis', () => {
  const rhombus = {
    type: 'polygon',
    points: [
      [0, 0],
      [1, 0],
      [1 + Math.sqrt(0.75), 0.5],
      [Math.sqrt(0.75), 0.5],
    ],
  };
  // Series, closed forms and Ritz solutions for plates with ν = 0.3.
  test.each([
    ['clamped square', { boundary: 'clamped' }, [0.5, 0.5], 0.00126531908748, 1e-11],
    ['two free edges', { boundary: { default: 'simple', top: 'free', bottom: 'free' } }, [0.5, 1], 0.01501125698, 1e-9],
    ['cantilever', { boundary: { default: 'free', left: 'clamped' } }, [1, 1], 0.127236, 1e-5],
    [
      'point load',
      { boundary: 'clamped', load: 0, pointLoads: [{ at: [0.5, 0.5], force: 1 }] },
      [0.5, 0.5],
      0.00561202402,
      1e-9,
    ],
    ['sine load', { boundary: 'simple', load: '4*pi^4*sin(pi*x)*sin(pi*y)' }, [0.5, 0.5], 1, 1e-10],
    ['annulus', { domain: annulus, boundary: { outer: 'simple', holes: 'free' } }, [0.5, 0], 0.06244171726, 1e-9],
    [
      "Morley's rhombus",
      { domain: rhombus, boundary: 'simple' },
      [0.5 + Math.sqrt(0.1875), 0.25],
      0.000407844983,
      1e-8,
    ],
    ['crack', { ...crack, load: 0 }, [0.5, 0.5], 0.4201609715, 1e-9],
  ])('%s', (_, problem, at, wanted, relative) => {
    expectNear(trefftz({ domain: square, load: 1, nu: 0.3, ...problem }).value(...at), wanted, relative);
  });

  test('agrees with finite elements on random plates', () => {
    const corner = fc.tuple(
      fc.integer({ min: 6, max: 12 }),
      fc.constantFrom(0, 0, 0.2, -0.1),
      fc.constantFrom('clamped', 'simple', 'free', 'guided'),
    );
    const check = (corners) => {
      const points = corners.map(([r], k) =>
        [Math.cos, Math.sin].map((wave) => r * wave((2 * Math.PI * k) / corners.length)),
      );
      const domain = { type: 'polygon', points, bulges: corners.map(([, bulge]) => bulge) };
      const boundary = Object.fromEntries(corners.map(([, , type], k) => [`edge${k}`, k === 0 ? 'clamped' : type]));
      const problem = { domain, boundary, load: '1 + x/20', nu: 0.25 };
      const elements = solveBiharmonic(problem);
      const found = solveBiharmonic(problem, { tolerance: 1e-7, method: { type: 'trefftz' } });
      expect(Math.abs(found.value(0, 0) - elements.value(0, 0))).toBeLessThan(1e-6 * Math.abs(elements.peak.value));
    };
    fc.assert(fc.property(fc.array(corner, { minLength: 3, maxLength: 6 }), check), { seed: 3, numRuns: 3 });
  });

  test("takes the user's particular solution, and gives third derivatives", () => {
    const exp = 'exp(x)';
    const particular = { value: exp, gradient: [exp, 0], second: [exp, 0, 0], third: [exp, 0, 0, 0] };
    const boundary = { value: 'exp(x) + x*y^2', gradient: ['exp(x) + y^2', '2*x*y'] };
    const { xxx, xxy, xyy, yyy } = trefftz({ domain: annulus, load: exp, boundary }, { particular }).thirdDerivatives(
      0.7,
      0.1,
    );
    expectAll([xxx, xxy, xyy, yyy], [Math.exp(0.7), 0, 2, 0], 1e-8);
  });

  test('refuses a rough load, a mechanism and a stray setting', () => {
    expect(() =>
      solveBiharmonic({ domain: square, boundary: 'clamped', load: 'x < 0.3' }, { method: { type: 'trefftz' } }),
    ).toThrow(/No polynomial follows the load/);
    expect(() => trefftz({ domain: square, boundary: { default: 'free', left: 'simple' } })).toThrow(
      /linear function free/,
    );
    expect(() => trefftz(clampedSquare, { terms: 3 })).toThrow(/no meaning for the basis 'rational'/);
    expect(() => trefftz(clampedSquare, { basis: 'almansi', radius: 1.2 })).toThrow(/beyond 1.41421/);
  });
});

describe('the bases of Li and others', () => {
  // Tables 1 to 5, recomputed: the boundary error, Cond, Cond_eff and ‖x‖.
  test.each([
    [clampedSquare, { basis: 'fundamental', radius: 2, terms: 41, nodes: 20 }, [5.9e-7, 1.32e9, 6.24e6, 16.6]],
    [clampedSquare, { basis: 'almansi', radius: 2, terms: 41, nodes: 20 }, [1.34e-7, 1.79e7, 2.89e6, 2.12]],
    [clampedSquare, { basis: 'almansi', radius: 5, terms: 31, nodes: 15 }, [1.54e-12, 1.67e12, 2.98e9, 95.3]],
    [clampedSquare, { basis: 'polynomial', terms: 10, nodes: 10 }, [4.92e-7, 300, 13.2, 3.25]],
    [mixedSquare, { basis: 'fundamental', radius: 2, terms: 31, nodes: 15 }, [2.53e-5, 4.87e7, 2.24e5, 19.6]],
    [mixedSquare, { basis: 'almansi', radius: 5, terms: 21, nodes: 10 }, [2.96e-7, 1.04e9, 1.86e6, 115]],
  ])('table row %#', (problem, settings, wanted) => {
    const result = trefftz(problem, settings);
    const { boundaryError, condition, effectiveCondition, coefficientNorm } = result.conditioning();
    expect(boundaryError).toBeLessThan(2 * wanted[0]);
    for (const [j, found] of [condition, effectiveCondition, coefficientNorm].entries())
      expectNear(found, wanted[j + 1], 0.03);
    expect(result.errorNorms(smooth.value).max).toBeLessThan(7 * result.report.errorEstimate);
  });

  test('the disc is solved by its circulant blocks', () => {
    const { eigenvalueRatio, condition } = trefftz(
      { domain: disc, boundary: smooth },
      { basis: 'almansi', radius: 2, terms: 16 },
    ).conditioning();
    expectNear(eigenvalueRatio, 19948.9, 1e-3);
    expectNear(condition, 26120, 1e-3);
    expect(
      trefftz({ domain: disc, boundary: smooth }, { basis: 'fundamental' }).errorNorms(smooth.value).max,
    ).toBeLessThan(1e-9);
  });

  test('fundamental solutions follow a hole', () => {
    const problem = { domain: annulus, load: 1, nu: 0.3, boundary: { outer: 'clamped', holes: 'free' } };
    expectNear(trefftz(problem, { basis: 'fundamental' }).value(0.5, 0), 0.005268869722, 1e-8);
  });

  const series = trefftz(crack, { basis: 'singular-series', terms: 35 });
  const errorOf = (result) =>
    result.errorNorms({ value: series.value, gradient: [0, 0], hessian: { xx: 0, yy: 0, xy: 0 } }).l2;

  test('the crack series', () => {
    expect(series.conditioning().boundaryError).toBeLessThan(5e-11);
    expectAll(
      [series.singular.d[0], series.singular.c[0], series.value(0.5, 0.5)],
      [0.84326574288, -0.134425423, 0.420160971],
      2e-8,
    );
  });

  test('greedy selection, and singular functions beside the sources', () => {
    const few = trefftz(crack, { basis: 'greedy', terms: 40 });
    expect(few.sources).toHaveLength(80);
    expect(errorOf(few)).toBeLessThan(1.01e-2);
    expect(errorOf(trefftz(crack, { basis: 'greedy', terms: 60 }))).toBeLessThan(4.56e-3);
    expect(errorOf(trefftz(crack, { basis: 'fundamental', terms: 32, singularTerms: 4 }))).toBeLessThan(1e-3);
  });

  test('an unresolved singular point does not pass as converged', () => {
    expect(() => trefftz(crack, { basis: 'fundamental' })).toThrow(ConvergenceError);
    expect(trefftz(crack, { basis: 'fundamental', radius: 1.6, terms: 50 }).report.errorEstimate).toBeGreaterThan(0.05);
  });
});

describe('singular coefficients', () => {
  // From the series matched to the channel's eigenfunctions. The first is √(3/2π).
  const alpha = [0.6909882989, 0.2645003873, 0.0303740837, -0.0214051807, -0.002890147];
  const beta = [-0.0808619233, -0.0171185742, 0.0017205276, 0.0012377818, -0.0002718406];

  test.each([[{ terms: 40, meshSize: 0.5 }], [{}]])('stick-slip flow with %o', (settings) => {
    const result = integral(stickSlip, settings);
    expectAll(result.singular.alpha, [alpha[0]], 2e-6);
    expectAll(result.singular.alpha, alpha, 5e-5);
    expectAll(result.singular.beta, beta, 5e-5);
    expectAll([result.gradient(0.2, 1)[1], result.gradient(0, 0)[1]], [0.571958, 1.341503], 1e-4);
    // Upstream Δu = −3y, and the axis faces down.
    expect(result.multiplier(-2, 0)).toBeCloseTo(3, 1);
    for (const chart of ['multiplier', 'convergence']) expect(plotSvg(result, { chart })).not.toMatch(/NaN/);
  });

  test('few terms, other degrees, and too few terms', () => {
    expectAll(integral(stickSlip, { terms: 20, meshSize: 1 }).singular.alpha, [alpha[0]], 5e-5);
    for (const degree of [0, 1, 3])
      expectAll(integral(stickSlip, { terms: 30, degree }).singular.alpha, [alpha[0]], 1e-3);
    expect(() => integral(stickSlip, { terms: 17, meshSize: 0.5 })).toThrow(/2N = 34 .* M = 35/);
    const outlet = { laplacian: 0, laplacianDerivative: 0 };
    expect(() => integral({ ...stickSlip, boundary: { ...stickSlip.boundary, outlet } })).toThrow(
      /expected one of the pairs/,
    );
  });

  test('the crack, also mirrored, scaled and lifted', () => {
    expectAll(integral(crack, { terms: 40 }).singular.d, [0.84326574], 1e-5);
    const domain = { type: 'polygon', points: crack.domain.points.map(([x, y]) => [7 - 100 * x, 100 * y]) };
    const boundary = { ...crack.boundary, edge4: { value: 2, normalDerivative: 0 }, edge1: { value: 3, laplacian: 0 } };
    const { d, c } = integral({ domain, boundary }).singular;
    // The default tolerance, and a tenth of it for the first coefficient.
    expectAll([d[0] * 100 ** 1.5], [0.84326574288], 1e-5);
    expectAll([c[0] * 100 ** 2], [-0.134425423], 1e-4);
  });

  test('a re-entrant corner under load has the terms that its field shows', () => {
    const result = integral({ domain: ell, load: 1, boundary: 'clamped' });
    const [{ exponent, coefficient, shape }] = result.singular.terms;
    const [p, r, theta] = [exponent[0], 1e-4, 0.75 * Math.PI];
    const waves = [p, p - 2].flatMap((m) => [Math.cos(m * theta), Math.sin(m * theta)]);
    const leading = coefficient[0] * r ** p * waves.reduce((sum, wave, k) => sum + wave * shape[k][0], 0);
    expectNear(result.value(-r * Math.SQRT1_2, -r * Math.SQRT1_2), leading, 1e-3);
    expect(result.singular.angleDeg).toBeCloseTo(270, 9);
  });

  test('the exponents of clamped wedges', () => {
    const clamped = { holdsValue: true, holdsSlope: true, nu: 0 };
    const rootsOf = (angle) => wedgeModes({ angle, sides: [clamped, clamped] }, 3).flatMap(({ lambda }) => lambda);
    expectAll(rootsOf(1.5 * Math.PI), [0.544483736782, 0, 0.908529189846, 0], 1e-10);
    expectAll(rootsOf(Math.PI / 2), [2.739593356325, 1.119024534342], 1e-10);
  });
});
