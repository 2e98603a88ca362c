import { describe, expect, test } from 'vitest';
import {
  cholesky,
  denseMatrix,
  InputError,
  LimitError,
  lu,
  SingularMatrixError,
  sparseMatrix,
} from '../../src/numerics';
import { heapUsage } from '../../src/wasm/heap';
import { withWorkspace } from '../../src/wasm/workspace';
import {
  definiteFamilies,
  distance,
  generalFamilies,
  generator,
  positiveDefinite,
  scaledResidual,
  sizes,
  table,
  times,
  vector,
} from './reference';
import { fromTable } from './sparse/matrices';

describe.each([
  ['dense', denseMatrix],
  ['sparse', (a) => sparseMatrix(fromTable(a))],
])('%s factorisations', (_, matrixOf) => {
  function checkResiduals(factor, family) {
    for (const n of sizes) {
      const a = family(n, generator(n));
      const b = times(a, vector(n, generator(1)));
      expect(scaledResidual(a, factor(matrixOf(a)).solve(b), b), `size ${n}`).toBeLessThan(30);
    }
  }

  test.each(Object.entries(definiteFamilies))('cholesky solves %s matrices', (_, family) =>
    checkResiduals(cholesky, family),
  );
  test.each(Object.entries(generalFamilies))('lu solves %s matrices', (_, family) => checkResiduals(lu, family));

  test("lu solves Hilbert's matrix", () => {
    for (const n of [5, 10, 13, 20, 50]) {
      const a = table(n, n, (i, j) => 1 / (i + j + 1));
      const b = times(
        a,
        vector(n, () => 1),
      );
      expect(scaledResidual(a, lu(matrixOf(a)).solve(b), b), `size ${n}`).toBeLessThan(30);
    }
  });

  test.each([cholesky, lu])('%o names a zero row and column', (factor) => {
    for (const index of [0, 17, 49]) {
      const a = positiveDefinite(50, generator(2)).map((row, i) =>
        row.map((value, j) => (i === index || j === index ? 0 : value)),
      );
      expect(() => factor(matrixOf(a))).toThrow(expect.objectContaining({ name: 'SingularMatrixError', index }));
    }
  });

  test('rounding does not hide a singular matrix', () => {
    expect(() => lu(matrixOf(table(3, 3, (i, j) => 0.1 * (3 * i + j + 1))))).toThrow(SingularMatrixError);
    for (let n = 2; n <= 50; n++) {
      // Springs between all pairs of nodes, and none to the ground.
      const random = generator(n);
      const springs = table(n, n, () => 1 + random());
      const links = table(n, n, (i, j) => (i === j ? 0 : springs[i][j] + springs[j][i]));
      const a = table(n, n, (i, j) => (i === j ? links[i].reduce((sum, value) => sum + value) : -links[i][j]));
      for (const factor of [cholesky, lu]) expect(() => factor(matrixOf(a)), `size ${n}`).toThrow(SingularMatrixError);
    }
  });

  test('cholesky refuses indefinite and unsymmetric matrices, but not rounding', () => {
    expect(() => cholesky(matrixOf(table(2, 2, (i, j) => (i === j ? 1 : 2))))).toThrow(/not positive definite/);
    expect(() => cholesky(matrixOf(table(2, 2, (i, j) => (i < j ? 0 : 1))))).toThrow(
      /entries \(1, 0\) and \(0, 1\) differ/,
    );
    expect(cholesky(matrixOf(table(2, 2, (i, j) => [4, 1e-17, 0, 4][2 * i + j]))).solve([4, 8])[1]).toBeCloseTo(2, 14);
  });

  test.each([cholesky, lu])('%o checks rhs and out, and changes no input', (factor) => {
    const a = Object.freeze(positiveDefinite(3, generator(1)).map(Object.freeze));
    const factors = factor(matrixOf(a));
    const [rhs, out] = [Float64Array.of(1, 2, 3), new Float64Array(3)];
    expect(factors.solve(rhs, out)).toBe(out);
    expect([...rhs]).toEqual([1, 2, 3]);
    expect(factors.solve(rhs, rhs)).toEqual(out);
    expect(() => factors.solve([1, 2])).toThrow(/rhs must have length 3, but has length 2/);
    expect(() => factors.solve([1, Infinity, 3])).toThrow(/rhs\[1\] must be finite/);
    expect(() => factors.solve([1, '2', 3])).toThrow(/rhs\[1\] must be a number/);
    expect(() => factors.solve(rhs, new Float32Array(3))).toThrow(/out must be a Float64Array/);
    expect(() => factors.solve(rhs, new Float64Array(4))).toThrow(/out must have length 3/);
    factors.dispose();
    factors.dispose();
    expect(() => factors.solve(rhs)).toThrow(InputError);
  });

  test.each([cholesky, lu])('%o survives growth, failed allocation and eviction', (factor) => {
    const a = positiveDefinite(10, generator(1));
    const x = vector(10, Number);
    const first = factor(matrixOf(a));
    withWorkspace((workspace) => workspace.bytes(heapUsage().memoryBytes));
    expect(() => sparseMatrix({ size: 2 ** 31, rows: [], columns: [], values: [] })).toThrow(LimitError);
    for (let i = 0; i < 40; i++) factor(matrixOf([[2]]));
    expect(distance(first.solve(times(a, x)), x)).toBeLessThan(1e-12);
  });
});

test('an overflowing solution is an error', () => {
  expect(() => lu(denseMatrix([[1e-300]])).solve([1e300])).toThrow(/overflows/);
});

test('anything but a matrix is refused', () => {
  expect(() => lu([[1]])).toThrow(/must come from denseMatrix/);
  expect(() => cholesky(undefined)).toThrow(InputError);
});
