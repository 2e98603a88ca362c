import { expect, test, vi } from 'vitest';
import * as numerics from '../../src/numerics';
import { expectToSurviveFailures, expectToSurviveMoves, leakedBytes, rehearse } from './checks';

vi.mock('../../src/wasm/heap', async (original) => (await import('./heap')).faultyHeap(await original()));

const { cholesky, denseMatrix, lu, sparseMatrix } = numerics;
const list = (length, entry) => Array.from({ length }, (_, i) => entry(i));
const size = 36;
const rhs = list(size, Math.cos);

/** The five-point Laplacian on a 6 by 6 grid, shifted and with a skew part. */
const entry = (shift, skew) => (i, j) =>
  i === j
    ? 4 - shift
    : Math.abs((i % 6) - (j % 6)) + Math.abs(Math.floor(i / 6) - Math.floor(j / 6)) === 1
      ? -1 + skew * Math.sign(i - j)
      : 0;
const dense = (at) => denseMatrix(list(size, (i) => list(size, (j) => at(i, j))));
function sparse(at) {
  const places = list(size * size, (k) => [k % size, Math.floor(k / size)]).filter(([i, j]) => at(i, j) !== 0);
  const [rows, columns] = [0, 1].map((axis) => places.map((place) => place[axis]));
  return sparseMatrix({ size, rows, columns, values: places.map(([i, j]) => at(i, j)) });
}
const [definite, indefinite, skew] = [entry(0, 0), entry(4.1, 0), entry(0, 0.4)];
const band = { size, lower: 1, upper: 1, values: list(3 * size, (k) => (k % 3 === 1 ? 3 : -1)) };
const offBlocks = list(4 * 17, () => -0.5);
const blocks = { blockSize: 2, lower: offBlocks, diagonal: list(4 * 18, (k) => [5, 1, 1, 5][k % 4]), upper: offBlocks };
const line = (length, value) => list(length, () => value);
const terms = [
  [0, 0, 4],
  [-1, 0, -1],
  [1, 0, -1],
  [0, -1, -1],
  [0, 1, -1],
].map(([i, j, weight]) => ({ offset: [i, j], weight }));

const factorizations = {
  'dense Cholesky': () => cholesky(dense(definite)),
  'dense LU': () => lu(dense(skew)),
  'sparse Cholesky': () => cholesky(sparse(definite)),
  'sparse LDLᵀ': () => lu(sparse(indefinite)),
  'sparse LU': () => lu(sparse(skew)),
  'sparse LU with shuffled rows': () => lu(sparse((i, j) => skew((7 * i + 3) % size, j))),
  'band Cholesky': () => cholesky(numerics.bandedMatrix(band)),
  'band LU': () => lu(numerics.bandedMatrix(band)),
  'block Cholesky': () => cholesky(numerics.blockTridiagonalMatrix(blocks)),
  'block LU': () => lu(numerics.blockTridiagonalMatrix(blocks)),
  'periodic lines': () => numerics.factorLines({ shape: [6, 6], axis: 1, diagonals: [-2, 5, -2], periodic: true }),
};

const works = {
  ...Object.fromEntries(Object.entries(factorizations).map(([name, factor]) => [name, () => factor().solve(rhs)])),
  solveTridiagonal: () => numerics.solveTridiagonal(line(35, 1), line(36, 0.1), line(35, 2), rhs),
  solvePentadiagonal: () =>
    numerics.solvePentadiagonal(line(34, 1), line(35, -4), line(36, 7), line(35, -4), line(34, 1), rhs),
  solveBanded: () => numerics.solveBanded(band, rhs),
  solveBlockTridiagonal: () => numerics.solveBlockTridiagonal(blocks, rhs),
  solveLines: () => numerics.solveLines({ shape: [6, 6], diagonals: [1, -4, 7, -4, 1] }, rhs),
  relax: () =>
    numerics.relax({ shape: [6, 6], terms }, rhs, new Float64Array(size), { ordering: 'line', tolerance: 1e-6 }),
  leastSquares: () => numerics.leastSquares(dense(skew), rhs),
  qr: () => numerics.qr(dense(skew)),
  svd: () => numerics.svd(dense(skew)),
  symmetricEigen: () => numerics.symmetricEigen(dense(definite)),
  multiplyMatrices: () => numerics.multiplyMatrices(dense(skew), dense(definite)),
  eigenNear: () => numerics.eigenNear(sparse(definite), { count: 2, shift: 1 }),
  conjugateGradient: () => numerics.conjugateGradient(sparse(definite), rhs),
  gmres: () => numerics.gmres(sparse(skew), rhs),
  sineTransform: () => numerics.sineTransform(rhs),
  interpolateSpline: () => numerics.interpolateSpline({ x: list(size, (i) => i), values: rhs }).evaluate([2.5], 1),
  newton: () => numerics.newton({ residual: ([x, y]) => [x * x + y * y - 25, x * y - 12], start: [9, 1] }).solution,
  levenbergMarquardt: () =>
    numerics.levenbergMarquardt({
      residual: ([a, b]) => [2, 1, 0.5].map((y, t) => a * Math.exp(-b * t) - y),
      start: [1, 1],
    }).solution,
  continuation: () =>
    numerics
      .continuation({ residual: ([x], p) => [x ** 3 + x - p], start: [0], from: 0, to: 1 }, { maxStep: 0.5 })
      .points.at(-1),
};

test.each(Object.entries(works))('%s survives each failed allocation, and memory that moves', (_, work) => {
  const run = rehearse(work);
  expect(run.count).toBeGreaterThan(0);
  expectToSurviveFailures(run);
  expectToSurviveMoves(run);
});

test.each(Object.entries(factorizations))('the factors of %s outlive a solve that runs out of memory', (_, factor) => {
  const factors = factor();
  const run = rehearse(() => factors.solve(rhs));
  expectToSurviveFailures(run);
  expectToSurviveMoves(run);
  factors.dispose();
  factors.dispose();
  expect(() => factors.solve(rhs)).toThrow(/after its dispose/);
  expect(leakedBytes()).toBe(0);
});
