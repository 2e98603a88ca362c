import { expect, test } from 'vitest';
import { cholesky, conjugateGradient, eigenNear, lu, sparseMatrix } from '../../../src/numerics';
import { withWorkspace } from '../../../src/wasm/workspace';
import { distance, generator, vector } from '../reference';
import { biharmonic, laplacian, product } from './matrices';

test.each([cholesky, lu])('%o gives the deflection of a clamped square on 511² points', (factor) => {
  const factors = factor(sparseMatrix(biharmonic(511)));
  const x = factors.solve(new Float64Array(511 ** 2).fill(512 ** -4));
  factors.dispose();
  // The exact value is 0.00126531908, and the differences are of second order.
  expect(Math.abs(x[x.length >> 1] / 0.00126531908 - 1)).toBeLessThan(10 / 512 ** 2);
});

test('the solvers work at addresses past 2 GiB', () => {
  withWorkspace((workspace) => {
    // Blocks of falling size fill the holes that earlier tests left.
    workspace.bytes(2 ** 31);
    for (let bytes = 2 ** 26; bytes >= 64; bytes /= 2) while (workspace.bytes(bytes) + bytes < 2 ** 31);
    const [definite, general] = [laplacian(40), laplacian(40, -3, 5)];
    const x = vector(1600, generator(1));
    expect(distance(cholesky(sparseMatrix(definite)).solve(product(definite, x)), x)).toBeLessThan(1e-12);
    expect(distance(lu(sparseMatrix(general)).solve(product(general, x)), x)).toBeLessThan(1e-10);
    expect(distance(conjugateGradient(sparseMatrix(definite), product(definite, x)).solution, x)).toBeLessThan(1e-7);
    expect(eigenNear(sparseMatrix(definite), { count: 1 }).values[0]).toBeCloseTo(4 - 4 * Math.cos(Math.PI / 41), 13);
  });
});
