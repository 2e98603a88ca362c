import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError, LimitError } from '../../../src/core/errors';
import { gaussJacobi, gaussLegendre, gaussLobatto } from '../../../src/numerics/quadrature/gauss';
import { tetrahedronRule, triangleRule } from '../../../src/numerics/quadrature/simplex';
import { weightedSums } from '../../../src/numerics/quadrature/sums';
import { tanhSinh } from '../../../src/numerics/quadrature/tanh-sinh';

const apply = ({ points, weights }, f) => weights.reduce((sum, w, i) => sum + w * f(points[i], i), 0);
const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
const ascends = (points) => points.every((x, i) => i === 0 || x > points[i - 1]);

test.each([1, 2, 3, 4, 7, 20, 65, 1000])('Gauss-Legendre with %i points is exact to its degree', (count) => {
  const rule = gaussLegendre(count, [0, 1]);
  expect(ascends(rule.points)).toBe(true);
  for (const power of [0, 1, count, 2 * count - 1]) {
    expect(apply(rule, (x) => x ** power) * (power + 1)).toBeCloseTo(1, 12);
  }
});

test.each([2, 3, 4, 9, 40])('Gauss-Lobatto with %i points holds the ends and is exact to its degree', (count) => {
  const rule = gaussLobatto(count, [0.1, 0.7]);
  expect([rule.points[0], rule.points.at(-1)]).toEqual([0.1, 0.7]);
  for (let power = 1; power <= 2 * count - 2; power++) {
    expect((apply(rule, (x) => x ** (power - 1)) * power) / (0.7 ** power - 0.1 ** power)).toBeCloseTo(1, 12);
  }
});

test('Gauss-Jacobi with exponents −1/2 is the Chebyshev rule', () => {
  const { points, weights } = gaussJacobi(9, -0.5, -0.5);
  for (let i = 0; i < 9; i++) {
    expect(points[i]).toBeCloseTo(-Math.cos((Math.PI * (i + 0.5)) / 9), 14);
    expect(weights[i]).toBeCloseTo(Math.PI / 9, 13);
  }
});

test('Gauss-Jacobi gives the moments of the beta distribution for any exponents', () => {
  const exponent = fc.oneof(fc.double({ min: -0.99, max: 100, noNaN: true }), fc.nat(100));
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 60 }), exponent, exponent, (count, alpha, beta) => {
      const rule = gaussJacobi(count, alpha, beta, [0, 1]);
      expect(ascends(rule.points)).toBe(true);
      let moment = apply(rule, () => 1);
      for (let power = 1; power < 2 * count; power++) {
        moment *= (beta + power) / (alpha + beta + power + 1);
        expect(apply(rule, (x) => x ** power) / moment).toBeCloseTo(1, 10);
      }
    }),
  );
  expect(apply(gaussJacobi(3, 2, 20, [1, 3]), () => 1) / (2 ** 24 / (21 * 22 * 23))).toBeCloseTo(1, 13);
});

test.each([0, 1, 2, 5, 12, 40])('simplex rules of degree %i integrate monomials', (degree) => {
  for (const [dimension, rule] of [triangleRule(degree), tetrahedronRule(degree)].map((each, i) => [i + 2, each])) {
    const point = (i) => rule.points.subarray(dimension * i, dimension * (i + 1));
    const isInside = (i) => Math.min(...point(i)) > 0 && point(i).reduce((a, b) => a + b) < 1;
    expect(rule.weights.every((w, i) => w > 0 && isInside(i))).toBe(true);
    for (let a = 0; a <= degree; a += 1 + (degree >> 3)) {
      const b = dimension === 2 ? degree - a : (degree - a) >> 1;
      const powers = [a, b, degree - a - b];
      const exact = powers.reduce((product, n) => product * factorial(n), 1) / factorial(degree + dimension);
      const sum = apply(rule, (_, i) => point(i).reduce((product, x, c) => product * x ** powers[c], 1));
      expect(sum / exact).toBeCloseTo(1, 12);
    }
  }
});

test('tanh-sinh integrates singularities at either end', () => {
  expect(apply(tanhSinh(60, [0, 1]), Math.log)).toBeCloseTo(-1, 14);
  expect(apply(tanhSinh(60, [0, 1]), (x) => Math.log(1 - x))).toBeCloseTo(-1, 13);
  expect(apply(tanhSinh(21, [0, 4]), (x) => x ** -0.5)).toBeCloseTo(4, 7);
  expect(apply(tanhSinh(200, [0, 1]), (x) => x ** -0.75)).toBeCloseTo(4, 13);
  const rule = tanhSinh(61, [2, 5]);
  const arcsine = (_, i) => (Math.abs(rule.offsets[i]) * (3 - Math.abs(rule.offsets[i]))) ** -0.5;
  expect(apply(rule, arcsine)).toBeCloseTo(Math.PI, 14);
  expect(rule.points.every((x) => x > 2 && x < 5)).toBe(true);
});

test('weighted sums integrate many functions at once', () => {
  const { points, weights } = gaussLegendre(7, [0, 1]);
  const values = Array.from({ length: 14 }, (_, power) => [...points].map((x) => x ** power)).flat();
  const sums = weightedSums(weights, values);
  expect(sums.length).toBe(14);
  for (const [power, sum] of sums.entries()) expect(sum).toBeCloseTo(1 / (power + 1), 14);
  expect(() => weightedSums(weights, [1, 2])).toThrow(/7 samples/);
});

test('bad counts, intervals and exponents are refused', () => {
  expect(() => gaussLegendre(0)).toThrow(InputError);
  expect(() => gaussLegendre(2.5)).toThrow(/count/);
  expect(() => gaussLobatto(1)).toThrow(/at least 2/);
  expect(() => gaussLegendre(3, [1, Infinity])).toThrow(/interval/);
  expect(() => gaussJacobi(3, -1, 0)).toThrow(/alpha/);
  expect(() => triangleRule(-1)).toThrow(/degree/);
  expect(() => gaussLegendre(1e7)).toThrow(LimitError);
  expect(() => tetrahedronRule(500)).toThrow(LimitError);
});
