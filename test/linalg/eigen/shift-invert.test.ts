import { expect, test } from 'vitest';
import { eigenNear, sparseMatrix } from '../../../src/numerics';
import { departureFromIdentity, distance, table, vector } from '../reference';
import { laplacian, product, tripletsOf } from '../sparse/matrices';

const nearest = (spectrum, shift, count) =>
  spectrum
    .toSorted((a, b) => Math.abs(a - shift) - Math.abs(b - shift))
    .slice(0, count)
    .sort((a, b) => a - b);

const line = vector(20, (k) => 2 - 2 * Math.cos(((k + 1) * Math.PI) / 21));
const gridSpectrum = table(20, 20, (i, j) => line[i] + line[j]).flat();

test.each([
  ['below the spectrum', 0, 10],
  ['inside it', 2.5, 7],
  ['above it', 9, 3],
  ['on an eigenvalue with twenty copies', 4, 24],
])('finds the repeated eigenvalues of a grid with the shift %s', (_, shift, count) => {
  const triplets = laplacian(20);
  const { values, vectors } = eigenNear(sparseMatrix(triplets), { count, shift });
  // Values on either side of the shift may tie.
  const offsets = (list) => list.map((value) => Math.abs(value - shift)).sort((a, b) => a - b);
  expect(distance(offsets(values), offsets(gridSpectrum))).toBeLessThan(1e-11);
  expect(departureFromIdentity(vectors)).toBeLessThan(1e-8);
  for (const [k, x] of vectors.entries()) {
    expect(
      distance(
        product(triplets, x),
        x.map((entry) => values[k] * entry),
      ),
    ).toBeLessThan(1e-6);
  }
});

/** Assembles a free bar of 50 linear elements from the element matrix [own other; other own]. */
const bar = (own, other) =>
  tripletsOf(51, (add) => {
    for (let k = 0; k < 200; k++) add((k >> 2) + (k & 1), (k >> 2) + ((k >> 1) & 1), [own, other, other, own][k & 3]);
  });

test.each([0, 0.5])('finds the modes of a free bar with a consistent mass, in any units, near %d', (shift) => {
  const spectrum = vector(51, (k) => Math.cos((k * Math.PI) / 50)).map((cosine) => (1 - cosine) / (2 + cosine));
  for (const unit of [1, 7.3e11]) {
    const mass = bar(2e-3, 1e-3);
    const options = { count: 5, shift: 1e3 * unit * shift, mass: sparseMatrix(mass) };
    const { values, vectors } = eigenNear(sparseMatrix(bar(unit, -unit)), options);
    expect(
      distance(
        values.map((value) => value / (1e3 * unit)),
        nearest(spectrum, shift, 5),
      ),
    ).toBeLessThan(1e-12);
    expect(
      departureFromIdentity(
        vectors,
        vectors.map((x) => product(mass, x)),
      ),
    ).toBeLessThan(1e-8);
  }
});

test('bad input is named', () => {
  const matrix = sparseMatrix(laplacian(2));
  expect(() => eigenNear(matrix, { count: 5 })).toThrow(/only 4 eigenvalues/);
  expect(() => eigenNear(matrix, {})).toThrow(/options.count is missing/);
  expect(() => eigenNear(matrix, { count: 1, mass: sparseMatrix(laplacian(3)) })).toThrow(/must have size 4/);
  expect(() => eigenNear(matrix, { count: 4, mass: sparseMatrix(laplacian(2, -5)) })).toThrow(/positive definite/);
  expect(() => eigenNear(sparseMatrix(laplacian(2, 0, 1)), { count: 1 })).toThrow(/must be symmetric/);
});
