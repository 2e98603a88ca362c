import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cholesky, InputError, lu, SingularMatrixError, sparseMatrix } from '../../../src/numerics';
import { distance, generator, largest, vector } from '../reference';
import { biharmonic, fromStencil, laplacian, product, tripletsOf } from './matrices';

function expectSolved(factor, triplets) {
  const b = product(triplets, vector(triplets.size, generator(3)));
  const x = factor(sparseMatrix(triplets)).solve(b);
  const norm = largest(
    product(
      { ...triplets, values: triplets.values.map(Math.abs) },
      vector(triplets.size, () => 1),
    ),
  );
  expect(distance(product(triplets, x), b)).toBeLessThanOrEqual(30 * Number.EPSILON * norm * largest(x));
}

function shuffled(n, random) {
  const keys = vector(n, random);
  return [...keys.keys()].sort((i, j) => keys[i] - keys[j]);
}

test('a clamped plate converges at second order', () => {
  // The centre deflection of the unit square is 0.00126531908.
  const [coarse, fine] = [31, 63].map((n) => {
    const x = cholesky(sparseMatrix(biharmonic(n))).solve(vector(n * n, () => (n + 1) ** -4));
    return x[(n * n) >> 1] - 0.00126531908;
  });
  expect(Math.log2(coarse / fine)).toBeCloseTo(2, 1);
  expect(Math.abs(fine)).toBeLessThan(3e-6);
});

/** [A Bᵀ; B 0], where each constraint ties two unknowns of a grid. */
function saddlePoint(n, skew) {
  const { size, rows, columns, values } = laplacian(n, 0, skew);
  return tripletsOf(size + (size >> 1), (add) => {
    for (const [k, value] of values.entries()) add(rows[k], columns[k], 1e-4 * value);
    for (let k = 0; k < 2 * (size >> 1); k++) {
      add(size + (k >> 1), k, k % 2 ? 1 : -2);
      add(k, size + (k >> 1), k % 2 ? 1 : -2);
    }
  });
}

function arrow(size) {
  return tripletsOf(size, (add) => {
    for (let i = 0; i < size; i++) {
      add(i, i, i < 2 ? 3 * size : 3);
      add(i, i % 2, 1);
      add(i % 2, i, 1);
    }
  });
}

function scrambled(triplets) {
  const order = shuffled(triplets.size, generator(1));
  return { ...triplets, rows: triplets.rows.map((row) => order[row]) };
}

test.each([
  ['biharmonic', cholesky, () => biharmonic(70)],
  ['arrow', lu, () => arrow(50_000)],
  ['Helmholtz', lu, () => laplacian(60, -3.3)],
  [
    'zero diagonal',
    lu,
    () =>
      fromStencil(40, [
        [1, 0, 1],
        [-1, 0, 1],
        [0, 1, 0.7],
        [0, -1, 0.7],
      ]),
  ],
  [
    'skew',
    lu,
    () =>
      fromStencil(40, [
        [1, 0, 1],
        [-1, 0, -1],
        [0, 1, 0.7],
        [0, -1, -0.7],
      ]),
  ],
  ['convection', lu, () => laplacian(60, 0, 500)],
  ['symmetric saddle point', lu, () => saddlePoint(40, 0)],
  ['unsymmetric saddle point', lu, () => saddlePoint(40, 3)],
  ['scrambled', lu, () => scrambled(laplacian(100))],
])('solves a hard pattern: %s', (_, factor, build) => expectSolved(factor, build()));

test('solves random patterns, scaled over 16 decades', () => {
  const property = (size, perRow, isSymmetric, seed) => {
    const random = generator(seed);
    const order = shuffled(size, random);
    const [left, other] = [0, 1].map(() => vector(size, () => 10 ** (8 * random())));
    const right = isSymmetric ? left : other;
    const index = () => Math.floor((size * (random() + 1)) / 2);
    const triplets = tripletsOf(size, (add) => {
      const put = (i, j, value) => {
        add(i, j, value * (left[i] * right[j]));
        if (isSymmetric) add(j, i, value * (left[i] * right[j]));
      };
      for (let i = 0; i < size; i++) put(i, order[i], 2 + random());
      for (let k = 0; k < perRow * size; k++) put(index(), index(), random());
    });
    expectSolved(lu, triplets);
  };
  fc.assert(fc.property(fc.integer({ min: 1, max: 250 }), fc.nat(4), fc.boolean(), fc.nat(), property), {
    numRuns: 200,
  });
});

test('a pattern with no full matching is singular', () => {
  const matrix = sparseMatrix({ size: 3, rows: [0, 1, 2, 2], columns: [1, 1, 0, 2], values: [1, 2, 3, 4] });
  expect(() => lu(matrix)).toThrow(SingularMatrixError);
});

test('duplicates add, in any order and any kind of array', () => {
  const matrix = sparseMatrix({
    size: 2,
    rows: Uint8Array.of(1, 0, 1, 0),
    columns: Float64Array.of(0, 1, 0, 0),
    values: [1, 2, 3, 5],
  });
  expect([...matrix.multiply([1, 10])]).toEqual([25, 4]);
});

test.each([
  [{ rows: [0, 2] }, /rows\[1\] must be a whole number from 0 to 1, but is 2/],
  [{ columns: [0.5, 1] }, /columns\[0\] must be a whole number/],
  [{ columns: Int32Array.of(0, -1) }, /columns\[1\]/],
  [{ rows: [0, 2 ** 32] }, /rows\[1\]/],
  [{ rows: [0] }, /rows must have length 2/],
  [{ values: [1, Number.NaN] }, /values\[1\] must be finite/],
  [{ rows: [0, 0], columns: [0, 0], values: [1e308, 1e308] }, /overflows/],
  [{ size: -1 }, /size/],
  [{ colums: [] }, /Did you mean "columns"/],
])('refuses %j', (change, message) => {
  const run = () => sparseMatrix({ size: 2, rows: [0, 1], columns: [0, 1], values: [1, 1], ...change });
  expect(run).toThrow(InputError);
  expect(run).toThrow(message);
});
