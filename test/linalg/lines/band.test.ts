import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError, LimitError, SingularMatrixError } from '../../../src/core/errors';
import { bandedMatrix, solveBanded } from '../../../src/linalg/lines/band';
import { blockTridiagonalMatrix, solveBlockTridiagonal } from '../../../src/linalg/lines/blocks';
import { solvePentadiagonal, solveTridiagonal } from '../../../src/linalg/lines/lines';
import { cholesky, lu } from '../../../src/linalg/matrix';
import { heapUsage } from '../../../src/wasm/heap';
import { withWorkspace } from '../../../src/wasm/workspace';
import { generator, inner, scaledResidual, sizes, table, vector } from '../reference';
import { kinds, pivotOf } from './matrices';

const diagonalOf = (a, d) => vector(Math.max(a.length - Math.abs(d), 0), (i) => (d < 0 ? a[i - d][i] : a[i][i + d]));
const asBand = (a, lower, upper) => ({
  size: a.length,
  lower,
  upper,
  values: table(a.length, lower + upper + 1, (j, row) => a[j + row - upper]?.[j] ?? 7).flat(),
});
function asBlocks(a, m) {
  const count = a.length / m;
  const blocks = (length, down, right) =>
    vector(length, (b) => table(m, m, (i, j) => a[(b + down) * m + i][(b + right) * m + j])).flat(2);
  return {
    blockSize: m,
    lower: blocks(count - 1, 1, 0),
    diagonal: blocks(count, 0, 0),
    upper: blocks(count - 1, 0, 1),
  };
}

const band = (lower, upper) => ({
  name: `band −${lower} to ${upper}`,
  unit: 1,
  has: (i, j) => i - j <= lower && j - i <= upper,
  solve: (a, b) => solveBanded(asBand(a, lower, upper), b),
  matrix: (a) => bandedMatrix(asBand(a, lower, upper)),
});
const blocks = (m) => ({
  name: `blocks of ${m}`,
  unit: m,
  has: (i, j) => Math.abs(Math.floor(i / m) - Math.floor(j / m)) <= 1,
  solve: (a, b) => solveBlockTridiagonal(asBlocks(a, m), b),
  matrix: (a) => blockTridiagonalMatrix(asBlocks(a, m)),
});
const byDiagonals = (solver, offsets) => ({
  ...band(offsets.at(-1), offsets.at(-1)),
  name: solver.name,
  solve: (a, b) => solver(...offsets.map((d) => diagonalOf(a, d)), b),
});
const symmetric = [
  byDiagonals(solveTridiagonal, [-1, 0, 1]),
  byDiagonals(solvePentadiagonal, [-2, -1, 0, 1, 2]),
  ...[5, 6, 7, 17].map((width) => band(width, width)),
  ...[1, 2, 3, 4, 5, 8].map(blocks),
];
const sizesFor = ({ unit }) => sizes.filter((n) => n * unit < 140).map((n) => n * unit);

describe.each([...symmetric, band(1, 9), band(9, 1), band(14, 30)])('$name', (form) => {
  test.each(Object.keys(kinds))('LU passes the residual test on %s matrices', (kind) => {
    for (const n of sizesFor(form)) {
      const random = generator(n);
      const a = kinds[kind](n, form.has, random);
      const b = vector(n, random);
      const x = form.solve(a, b);
      expect(scaledResidual(a, x, b), `size ${n}`).toBeLessThan(30);
      expect(scaledResidual(a, lu(form.matrix(a)).solve(b), b), `size ${n}`).toBeLessThan(30);
    }
  });

  test('a zero column is named, and dependent rows are found despite rounding', () => {
    const n = 12 * form.unit;
    const a = kinds.dominant(n, form.has, generator(1));
    const b = vector(n, () => 1);
    for (const column of [0, 5, n - 1]) {
      const spoiled = a.map((row) => row.with(column, 0));
      expect(pivotOf(() => form.solve(spoiled, b))).toBe(column);
    }
    const neumann = table(n, n, (i, j) => (Math.abs(i - j) === 1 ? -1 / (7 + i + j) : 0));
    for (const [i, row] of neumann.entries()) row[i] = -row.reduce((sum, value) => sum + value);
    expect(pivotOf(() => form.solve(neumann, b))).toBe(n - 1);
  });

  test('a NaN or an infinity anywhere is refused', () => {
    const n = 3 * form.unit;
    const a = kinds.dominant(n, form.has, generator(2));
    const b = vector(n, () => 1);
    for (const bad of [NaN, Infinity]) {
      for (let i = 0; i < n; i++) {
        expect(() => form.solve(a, b.with(i, bad))).toThrow(/rhs.*finite/);
        for (let j = i % 2; j < n; j += n > 12 ? 4 : 1) {
          if (form.has(i, j)) expect(() => form.solve(a.with(i, a[i].with(j, bad)), b)).toThrow(/must be finite/);
        }
      }
    }
  });
});

describe.each(symmetric)('Cholesky on $name', (form) => {
  test('passes the residual test, however the rows are scaled', () => {
    for (const n of sizesFor(form)) {
      const random = generator(n);
      const root = table(n, n, (i, j) => (j <= i && form.has(i, j) ? random() + (i === j ? 3 : 0) : 0));
      for (const decades of [0, 40]) {
        const scales = vector(n, () => 10 ** (decades * random()));
        const a = table(n, n, (i, j) => scales[i] * scales[j] * inner(root[i], root[j]));
        const b = vector(n, random);
        expect(scaledResidual(a, cholesky(form.matrix(a)).solve(b), b), `size ${n}`).toBeLessThan(30);
      }
    }
  });

  test('refuses an indefinite or unsymmetric matrix', () => {
    const n = 10 * form.unit;
    const a = table(n, n, (i, j) => (i === j ? (i === 6 ? -1 : 4) : Number(Math.abs(i - j) === 1)));
    expect(pivotOf(() => cholesky(form.matrix(a)))).toBe(6);
    a[4][3] = 2;
    expect(() => cholesky(form.matrix(a))).toThrow(/\(4, 3\) and \(3, 4\)/);
  });
});

test('any band and any block size pass the residual test, whether or not they need pivoting', () => {
  const form = fc.oneof(
    fc.tuple(fc.nat(20), fc.nat(20)).map((widths) => band(...widths)),
    fc.integer({ min: 1, max: 7 }).map(blocks),
  );
  fc.assert(
    fc.property(form, fc.nat(12), fc.nat(), fc.nat(8), ({ has, unit, solve }, count, seed, shift) => {
      const random = generator(seed);
      const n = unit > 1 ? count * unit : 4 * count + (seed % 4);
      const a = table(n, n, (i, j) => (has(i, j) ? random() + (i === j ? shift / 2 : 0) : 0));
      const b = vector(n, random);
      expect(scaledResidual(a, solve(a, b), b)).toBeLessThan(30);
    }),
    { numRuns: 400 },
  );
});

test('an ill-conditioned beam matrix gives the exact quartic', () => {
  // The fourth difference of x(x + 1)(n + 1 − x)(n + 2 − x) is 24, and it is zero at two nodes past each end.
  const n = 300;
  const entries = { size: n, lower: 2, upper: 2, values: vector(n, () => [1, -4, 6, -4, 1]).flat() };
  for (const factor of [lu, cholesky]) {
    const u = factor(bandedMatrix(entries)).solve(vector(n, () => 24));
    for (const x of [1, 150, n]) expect(u[x - 1] / (x * (x + 1) * (n + 1 - x) * (n + 2 - x))).toBeCloseTo(1, 7);
  }
});

test('inputs are unchanged, a matrix keeps its own copy, and out may be rhs', () => {
  const inputs = [[4], [0, 1], [2], [4, 6]].map((values) => Float64Array.from(values));
  const [lower, diagonal, upper, rhs] = inputs.map((values) => values.slice());
  const matrix = blockTridiagonalMatrix({ blockSize: 1, lower, diagonal, upper });
  expect([...solveTridiagonal(lower, diagonal, upper, rhs)]).toEqual([1, 2]);
  expect([lower, diagonal, upper, rhs]).toEqual(inputs);
  upper[0] = 9;
  expect([...lu(matrix).solve(rhs)]).toEqual([1, 2]);
  expect(solveTridiagonal(lower, diagonal, [2], rhs, rhs)).toBe(rhs);
  expect([...rhs]).toEqual([1, 2]);
});

test('wrong lengths and shapes are named', () => {
  expect(() => solveTridiagonal([1, 1], [2, 2], [1], [1, 1])).toThrow(/lower must have length 1/);
  expect(() => solveTridiagonal([1], [2, 2], [1], [1, 1], new Float64Array(3))).toThrow(/out/);
  expect(() => solvePentadiagonal([], [1, 1], [2, 2, 2], [1, 1], [1], [1, 1, 1])).toThrow(/secondLower/);
  expect(() => bandedMatrix({ size: 2, lower: 1, upper: 0, values: [1, 2, 3] })).toThrow(/length 4/);
  expect(() => bandedMatrix({ size: 2, lower: -1, upper: 0, values: [] })).toThrow(/lower/);
  expect(() => bandedMatrix()).toThrow(InputError);
  expect(() => blockTridiagonalMatrix({ blockSize: 2, lower: [], diagonal: [1, 2, 3], upper: [] })).toThrow(/whole/);
});

test('factors survive memory growth and a failed allocation, and failures leak nothing', () => {
  const factors = lu(bandedMatrix({ size: 2, lower: 1, upper: 1, values: [0, 0, 2, 4, 0, 0] }));
  withWorkspace((workspace) => workspace.bytes(heapUsage().memoryBytes + 1));
  const { usedBytes } = heapUsage();
  expect(() => withWorkspace((workspace) => workspace.bytes(2 ** 33))).toThrow(LimitError);
  expect(() => solveTridiagonal([1], [1, 1], [1], [1, 1])).toThrow(SingularMatrixError);
  expect(heapUsage().usedBytes).toBe(usedBytes);
  expect([...factors.solve([8, 2])]).toEqual([1, 2]);
});
