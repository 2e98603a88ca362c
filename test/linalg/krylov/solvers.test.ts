import { expect, test } from 'vitest';
import { ConvergenceError, conjugateGradient, gmres, InputError, sparseMatrix } from '../../../src/numerics';
import { distance, generalFamilies, generator, inner, positiveDefinite, sizes, vector } from '../reference';
import { biharmonic, fromTable, laplacian, product } from '../sparse/matrices';

function solveChecked(solver, triplets, options = {}) {
  const b = product(triplets, vector(triplets.size, generator(1)));
  const result = solver(sparseMatrix(triplets), b, options);
  const r = product(triplets, result.solution).map((value, i) => value - b[i]);
  expect(Math.sqrt(inner(r, r))).toBeLessThanOrEqual(1e-10 * Math.sqrt(inner(b, b)));
  return result;
}

test.each([
  ['Laplacian', conjugateGradient, laplacian(50)],
  ['biharmonic', conjugateGradient, biharmonic(40)],
  ['biharmonic', gmres, biharmonic(20)],
  ['convection', gmres, laplacian(50, 0, 0.5)],
  ['strong convection', gmres, laplacian(30, 0, 20)],
])('ILU saves iterations on a %s matrix with %o', (_, solver, triplets) => {
  const plain = solveChecked(solver, triplets, { preconditioner: 'none' });
  expect(solveChecked(solver, triplets).iterations).toBeLessThan(plain.iterations / 1.5);
});

test.each(sizes)('ILU of a full matrix is exact, size %i', (n) => {
  const triplets = fromTable(positiveDefinite(n, generator(n)));
  for (const solver of [conjugateGradient, gmres])
    expect(solveChecked(solver, triplets).iterations).toBe(Math.min(n, 1));
});

test.each(['tiny diagonal', 'cyclic shift', 'badly scaled'])('gmres solves a matrix that is %s', (name) => {
  solveChecked(gmres, fromTable(generalFamilies[name](30, generator(1))));
});

test.each([conjugateGradient, gmres])('%o takes a first guess, any units, and out', (solver) => {
  const triplets = laplacian(10);
  const matrix = sparseMatrix(triplets);
  const x = vector(100, generator(2));
  const b = product(triplets, x);
  expect(solver(matrix, b, { initial: x }).iterations).toBe(0);
  expect(solver(matrix, new Float64Array(100), { initial: x }).solution).toEqual(new Float64Array(100));
  const out = new Float64Array(100);
  expect(
    solver(
      matrix,
      b.map((value) => value * 1e-200),
      {},
      out,
    ).solution,
  ).toBe(out);
  expect(
    distance(
      out.map((value) => value * 1e200),
      x,
    ),
  ).toBeLessThan(1e-8);
});

test.each([conjugateGradient, gmres])('%o reports failure with its best attempt', (solver) => {
  const run = (options) => () => solver(sparseMatrix(laplacian(20)), vector(400, generator(1)), options);
  expect(run({ maxIterations: 3 })).toThrow(/reached maxIterations after 3 iterations/);
  expect(run({ maxIterations: 3 })).toThrow(
    expect.objectContaining({ best: expect.objectContaining({ iterations: 3 }) }),
  );
  expect(run({ tolerance: 1e-20 })).toThrow(/stalled/);
  expect(run({ preconditioner: 'ILU0' })).toThrow(InputError);
});

test('unsuitable matrices are refused', () => {
  const rhs = vector(25, generator(1));
  expect(() => conjugateGradient(sparseMatrix(laplacian(5, -4.5)), rhs)).toThrow(/not positive definite/);
  expect(() => conjugateGradient(sparseMatrix(laplacian(5, 0, 1)), rhs)).toThrow(/must be symmetric/);
  expect(() => gmres(sparseMatrix({ size: 25, rows: [0], columns: [0], values: [1] }), rhs)).toThrow(ConvergenceError);
});
