import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/core/errors';
import { leastSquares, qr, svd, symmetricEigen } from '../../../src/linalg/dense/decompositions';
import { denseMatrix, multiplyMatrices } from '../../../src/linalg/dense/matrix';
import {
  definiteFamilies,
  departureFromIdentity,
  distance,
  generalFamilies,
  generator,
  graded,
  inner,
  largest,
  scaledResidual,
  sizes,
  table,
  times,
  transpose,
  vector,
  withSpectrum,
} from '../reference';

const { EPSILON } = Number;
const matrixOf = (a, rows, columns) => denseMatrix({ rows, columns, values: a.flat() });

/** LAPACK's measure: the largest error over size × ε × the largest entry. */
function expectRebuilt(a, entry) {
  const error = largest(a.flatMap((row, i) => row.map((value, j) => value - entry(i, j))));
  expect(error).toBeLessThanOrEqual(30 * EPSILON * Math.max(a.length, a[0]?.length ?? 0) * largest(a.flat()));
}

function expectOrthonormal(vectors) {
  expect(departureFromIdentity(vectors)).toBeLessThanOrEqual(30 * EPSILON * (vectors[0]?.length ?? 0));
}

function checkQr(a, m, n) {
  const { q, r, order } = qr(matrixOf(a, m, n));
  expectOrthonormal(q);
  expect(r.every((row, i) => row.every((value, j) => j >= i || value === 0))).toBe(true);
  expect(r.every((row, i) => i === 0 || Math.abs(row[i]) <= 1.001 * Math.abs(r[i - 1][i - 1]))).toBe(true);
  expectRebuilt(
    table(m, n, (i, j) => a[i][order[j]]),
    (i, j) => q.reduce((sum, column, k) => sum + column[i] * r[k][j], 0),
  );
}

function checkSvd(a, m, n) {
  const { values, left, right } = svd(matrixOf(a, m, n));
  expectOrthonormal(left);
  expectOrthonormal(right);
  expect(values).toEqual(values.map(Math.abs).sort().reverse());
  expectRebuilt(a, (i, j) => values.reduce((sum, value, k) => sum + value * left[k][i] * right[k][j], 0));
}

function checkEigen(a) {
  const { values, vectors } = symmetricEigen(denseMatrix(a));
  expectOrthonormal(vectors);
  expect(values).toEqual(values.toSorted((x, y) => x - y));
  expectRebuilt(a, (i, j) => values.reduce((sum, value, k) => sum + value * vectors[k][i] * vectors[k][j], 0));
}

const modest = sizes.filter((n) => n <= 50);

describe.each(Object.entries(generalFamilies))('%s matrices', (name, family) => {
  test('qr and svd rebuild them', () => {
    for (const n of modest) for (const check of [checkQr, checkSvd]) check(family(n, generator(n)), n, n);
  });

  test('leastSquares solves them', () => {
    for (const n of modest) {
      const a = family(n, generator(n));
      const b = times(a, vector(n, generator(1)));
      expect(scaledResidual(a, leastSquares(denseMatrix(a), b), b), `${name}, size ${n}`).toBeLessThan(30);
    }
  });
});

test.each([
  ...Object.entries(definiteFamilies),
  ...Object.entries(generalFamilies).filter(([name]) => name.startsWith('indefinite')),
])('symmetricEigen rebuilds %s matrices', (_, family) => {
  for (const n of modest) checkEigen(family(n, generator(n)));
});

test('any shape and rank, down to zero', () => {
  const size = fc.integer({ min: 0, max: 14 });
  const property = (m, n, rank) => {
    const random = generator(m + 15 * n);
    const [left, right] = [m, n].map((length) => table(length, rank, () => Math.round(2 * random())));
    const a = table(m, n, (i, j) => inner(left[i], right[j]));
    checkQr(a, m, n);
    checkSvd(a, m, n);
    checkEigen(table(m, m, (i, j) => inner(left[i], left[j])));
    // The shortest solution is the pseudoinverse's.
    const b = vector(m, random);
    const parts = svd(matrixOf(a, m, n));
    const weights = parts.values.map((value, k) => (value > 1e-9 ? inner(b, parts.left[k]) / value : 0));
    const expected = vector(n, (j) => weights.reduce((sum, weight, k) => sum + weight * parts.right[k][j], 0));
    expect(distance(leastSquares(matrixOf(a, m, n), b), expected)).toBeLessThanOrEqual(1e-9 * (1 + largest(expected)));
  };
  fc.assert(fc.property(size, size, size, property), { numRuns: 300 });
});

test('known spectra', () => {
  const spectrum = graded(20, 1e6);
  expect(distance(svd(denseMatrix(withSpectrum(spectrum, generator(1), 31, 20))).values, spectrum)).toBeLessThan(1e-14);
  const secondDifference = table(40, 40, (i, j) => [2, -1][Math.abs(i - j)] ?? 0);
  const expected = vector(40, (k) => 2 - 2 * Math.cos(((k + 1) * Math.PI) / 41));
  expect(distance(symmetricEigen(denseMatrix(secondDifference)).values, expected)).toBeLessThan(1e-14);
  expect(qr(denseMatrix(withSpectrum([3, 2, 1e-6, 0, 0], generator(2), 9, 5))).rank).toBe(3);
});

test('a polynomial fit does not depend on the units of its columns', () => {
  const a = table(30, 5, (i, j) => (1e6 * i) ** j);
  const coefficients = vector(5, (j) => 1e-7 ** j);
  const fit = leastSquares(denseMatrix(a), times(a, coefficients));
  expect(largest(fit.map((value, j) => value / coefficients[j] - 1))).toBeLessThan(1e-11);
});

test('products are row by row', () => {
  const [a, b] = [table(5, 7, generator(1)), table(7, 6, generator(2))];
  const expected = a.flatMap((row) => times(transpose(b), row));
  expect(distance(multiplyMatrices(denseMatrix(a), denseMatrix(b)), expected)).toBeLessThan(1e-14);
  expect(distance(denseMatrix(b).multiply(vector(6, Number)), times(b, vector(6, Number)))).toBeLessThan(1e-14);
});

const wide = () => denseMatrix([[1, 2]]);

test.each([
  [() => denseMatrix([[1, 2], [3]]), /matrix\[1\] must have length 2, but has length 1/],
  [() => denseMatrix([[1, Number.NaN]]), /matrix\[0\]\[1\] must be finite/],
  [() => denseMatrix([1, 2]), /matrix\[0\] must be a typed array or an array/],
  [() => denseMatrix({ rows: 2, columns: 2, values: [1] }), /values must have length 4/],
  [() => denseMatrix({ rows: 1, colums: 1, values: [1] }), /Did you mean "columns"/],
  [() => multiplyMatrices(wide(), wide()), /b must have 2 rows/],
  [() => leastSquares(wide(), [1, 2]), /rhs must have length 1/],
  [() => symmetricEigen(wide()), /must be square, but is 1 × 2/],
  [() => symmetricEigen(denseMatrix(table(2, 2, (i) => i))), /must be symmetric/],
  [() => svd([[1]]), /must come from denseMatrix/],
])('bad input %#', (run, message) => {
  expect(run).toThrow(InputError);
  expect(run).toThrow(message);
});
