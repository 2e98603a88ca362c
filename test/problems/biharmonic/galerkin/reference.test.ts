// Tables 1 to 4 are from Georgoulis and Houston (2007), and the cube's bounds from Li, Ming, Sun, Yang and Yang (2019).
// The other figures are model-computed by separate programs, or closed forms.
import { describe, expect, test } from 'vitest';
import { annulusPatches, solveBiharmonic, toPatches } from '../../../../src';
import { bump, corner, cornerProblem, cube, expectNear, growth, polynomial, separable, square, wave } from './cases';

const errors = ({ exact, data }, domain, method) => solveBiharmonic({ domain, ...data }, { method }).errorNorms(exact);
const twoBumps = separable([bump(2 * Math.PI), bump(2 * Math.PI)]);
const oneBump = separable([bump(Math.PI), bump(Math.PI)]);

describe('hp-DG', () => {
  test.each([
    [2, 0.2413, 4.218e-4],
    [3, 0.1478, 1.185e-4],
    [4, 0.1096, 6.46e-5],
    [5, 0.08723, 4.019e-5],
  ])('the L-shape of 192 cells at degree %d', (degree, energy, l2) => {
    const found = solveBiharmonic(cornerProblem, { method: { type: 'dg', degree, meshSize: 1 / 8 } }).errorNorms(
      corner,
    );
    expectNear(found.energy, energy, 0.02);
    expectNear(found.l2, l2, 0.01);
  });

  test.each([
    ['symmetric', 1.4815e-4, 1.1441],
    ['non-symmetric', 6.1988e-4, 1.1403],
    ['symmetric-slope', 1.461e-4, 1.1439],
    ['symmetric-value', 6.1617e-4, 1.1404],
  ])('the %s variant on 16 × 16 cubics', (variant, l2, energy) => {
    const found = errors(twoBumps, square, { type: 'dg', degree: 3, meshSize: 1 / 16, variant });
    expectNear(found.l2, l2, 0.005);
    expectNear(found.energy, energy, 0.005);
  });

  test('the error falls exponentially with the degree', () => {
    const at = (degree) => errors(twoBumps, square, { type: 'dg', degree, meshSize: 0.25 });
    expectNear(at(6).energy, 0.19745, 0.02);
    expect(at(10).l2).toBeLessThan(1e-8);
  });
});

describe.each([
  { type: 'dg', degree: 8, meshSize: 0.25 },
  { type: 'dg', degree: 8, meshSize: 0.25, cells: 'triangle' },
  { type: 'c0-dg', degree: 8, meshSize: 0.25 },
  { type: 'isogeometric', degree: 6, refinements: 4 },
])('square plates by %o', (method) => {
  const solve = (boundary) => solveBiharmonic({ domain: square, load: 1, nu: 0.3, boundary }, { method });

  test('clamped', () => {
    const { value, integral, peak, reactions } = solve('clamped');
    expectNear(value(0.5, 0.5), 1.26531909e-3, 1e-6);
    expectNear(peak.value, 1.26531909e-3, 1e-6);
    expectNear(integral(), 3.89120078e-4, 1e-6);
    expectNear(reactions().edges.left, 0.25, 1e-5);
  });

  test.each(['simple', { value: 0, laplacian: 0 }])('supported by %o', (boundary) => {
    expectNear(solve(boundary).value(0.5, 0.5), 4.06235266e-3, 1e-6);
  });

  test('two free edges', () => {
    const { value, reactions } = solve({ left: 'simple', right: { value: 0, laplacian: 0 }, default: 'free' });
    expectNear(value(0.5, 0.5), 1.30936813e-2, 1e-6);
    expectNear(value(0.5, 0), 1.5011257e-2, 1e-6);
    expectNear(reactions().total, 1, 1e-5);
  });
});

describe('patch reconstruction', () => {
  test.each([
    [2, 20, 0.02015, 1.878],
    [3, 20, 2.047e-3, 0.4034],
    [3, 40, 1.253e-4, 0.08086],
    [4, 20, 4.822e-4, 0.08996],
    [5, 20, 3.858e-5, 0.02123],
    [6, 20, 1.322e-5, 0.009085],
  ])('degree %d on triangles of side 1/%d', (degree, n, l2, energy) => {
    const found = errors(oneBump, square, { type: 'patch-dg', degree, meshSize: 1 / n });
    expect(found.l2).toBeLessThan(2 * l2);
    expect(found.energy).toBeLessThan(2 * energy);
  });

  test('simple supports', () => {
    const { exact, data } = separable([wave(2 * Math.PI), wave(2 * Math.PI)]);
    const found = errors({ exact, data: { ...data, boundary: { value: 0, laplacian: 0 } } }, square, {
      type: 'patch-dg',
      degree: 3,
      patchSize: 20,
      meshSize: 1 / 20,
    });
    expect(found.l2).toBeLessThan(2 * 0.02129);
    expect(found.energy).toBeLessThan(2 * 3.488);
  });

  test.each([
    [2, 0.0734, 8.87],
    [3, 0.0334, 6.89],
    [4, 0.0283, 5.09],
  ])('degree %d on 384 tetrahedra', (degree, l2, energy) => {
    const { exact, data } = separable([0, 1, 2].map(() => bump(Math.PI)));
    const found = errors({ exact, data: { load: data.load, boundary: 'clamped' } }, cube, {
      type: 'patch-dg',
      degree,
      meshSize: 1 / 4,
    });
    expect(found.l2).toBeLessThan(5 * l2);
    expect(found.energy).toBeLessThan(1.5 * energy);
  });
});

describe('splines', () => {
  const quarters = [
    [0, 0],
    [0.5, 0],
    [0, 0.5],
    [0.5, 0.5],
  ].flatMap((origin) => toPatches({ type: 'rectangle', width: 0.5, height: 0.5, origin }).patches);
  const fourPatches = { type: 'patches', patches: quarters };
  const moore = { type: 'isogeometric', variant: 'non-symmetric' };

  test.each([
    [2, 0.68524],
    [3, 2.6292e-2],
    [4, 5.3159e-4],
    [5, 1.6249e-5],
    [6, 5.229e-7],
  ])("Moore's scheme on four patches at degree %d", (degree, energy) => {
    expectNear(errors(oneBump, fourPatches, { ...moore, degree, refinements: 4 }).energy, energy, 0.02);
  });

  test('the symmetric scheme, non-zero data and the reduced scheme', () => {
    const skew = separable([growth, wave(2)]);
    expectNear(errors(oneBump, fourPatches, { type: 'isogeometric', degree: 3, refinements: 4 }).l2, 6.49e-7, 0.02);
    expectNear(errors(skew, fourPatches, { ...moore, degree: 3, refinements: 3 }).l2, 6.5929e-6, 0.02);
    expectNear(
      errors(skew, fourPatches, { ...moore, form: 'reduced', degree: 3, refinements: 3 }).energy,
      0.071911,
      0.02,
    );
  });

  test.each([
    [[1, 1.5, 2], 3, 19.965],
    [[1, 1.5, 2], 4, 3.8675],
    [[1, 2.5, 4], 3, 402870],
  ])('the quarter annulus with radii %o, halved %d times', (radii, refinements, energy) => {
    // x²y²(r² − 1)²(r² − 4)², whose radial factor is r⁸ − 10r⁶ + 33r⁴ − 40r² + 16.
    const choose = (n, k) => (k === 0 ? 1 : (choose(n, k - 1) * (n - k + 1)) / k);
    const terms = [16, -40, 33, -10, 1].flatMap((factor, n) =>
      Array.from({ length: n + 1 }, (_, k) => [factor * choose(n, k), 2 + 2 * k, 2 + 2 * (n - k)]),
    );
    const found = errors(polynomial(terms), annulusPatches({ radii, anglesDeg: [0, 90] }), {
      ...moore,
      degree: 3,
      refinements,
    });
    expectNear(found.energy, energy, 0.05);
    expect(found.extendedEnergy).toBeGreaterThan(found.energy);
  });

  test('a closed ring', () => {
    const { value } = solveBiharmonic(
      { domain: annulusPatches({ radii: [1, 2] }), load: 1, boundary: 'clamped' },
      { tolerance: 1e-6 },
    );
    expectNear(value(0.9, -1.2), 2.6135958e-3, 1e-6);
  });
});
