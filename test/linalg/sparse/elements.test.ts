import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SingularMatrixError } from '../../../src/core/errors';
import { factorElements } from '../../../src/linalg/sparse/elements';
import { heapUsage } from '../../../src/wasm/heap';
import { withWorkspace } from '../../../src/wasm/workspace';
import { distance, generator, positiveDefinite, table, vector } from '../reference';

function systemOf(workspace, size, lists, matrices) {
  const starts = new Int32Array(lists.length + 1);
  for (const [e, list] of lists.entries()) starts[e + 1] = starts[e] + list.length;
  const packed = matrices.flatMap((matrix) => matrix.flatMap((row, j) => row.slice(j)));
  return { size, starts, unknowns: Int32Array.from(lists.flat()), matrices: workspace.putFloats(packed) };
}

/** Solves for a known X, with the unknowns scaled by up to 10^±decades. Returns the error in the scaled unknowns. */
function solveError(size, lists, count, decades = 0) {
  const random = generator(size);
  const scales = vector(size, () => 10 ** (decades * random()));
  const matrices = lists.map((list) =>
    positiveDefinite(list.length, random).map((row, i) =>
      row.map((value, j) => value * scales[list[i]] * scales[list[j]]),
    ),
  );
  const x = table(count, size, random);
  const b = table(count, size, () => 0);
  for (const [e, list] of lists.entries()) {
    for (const [i, row] of list.entries()) {
      for (const [j, column] of list.entries()) {
        if (row < 0 || column < 0) continue;
        for (let c = 0; c < count; c++) b[c][row] += (matrices[e][i][j] * x[c][column]) / scales[column];
      }
    }
  }
  return withWorkspace((workspace) => {
    const columns = workspace.putFloats(b.flat());
    factorElements(workspace, systemOf(workspace, size, lists, matrices)).solve(columns, count);
    return distance(
      workspace.getFloats(columns, size * count).map((value, i) => value * scales[i % size]),
      x.flat(),
    );
  });
}

/** Square cells on an n × n grid, with `weight` unknowns at each vertex, and some that all cells share. */
function gridCells(n, weight, shared = 0) {
  const vertices = (n + 1) ** 2;
  const lists = vector(n * n, (cell) => {
    const corner = cell + Math.floor(cell / n);
    const own = [n + 2, 0, 1, n + 1].flatMap((step) => vector(weight, (k) => corner + step + k * vertices));
    return [...vector(shared, (k) => weight * vertices + k), -1, ...own];
  });
  return [weight * vertices + shared, lists];
}

test.each([1, 2, 3, 4, 5, 8])('solves %i columns on a grid', (count) => {
  expect(solveError(...gridCells(9, 3), count)).toBeLessThan(1e-12);
});

test('copes with diagonal entries 24 decades apart', () => {
  expect(solveError(...gridCells(5, 13), 1, 6)).toBeLessThan(1e-12);
});

test('copes with unknowns that every element shares', () => {
  expect(solveError(...gridCells(40, 1, 2), 1)).toBeLessThan(1e-11);
});

test('solves arbitrary element lists, connected or not', () => {
  const element = fc.uniqueArray(fc.integer({ min: -1, max: 120 }), { maxLength: 7 });
  const property = (raw, count) => {
    const used = [...new Set(raw.flat())].filter((unknown) => unknown >= 0);
    const lists = raw.map((list) => list.map((unknown) => used.indexOf(unknown)));
    expect(solveError(used.length, lists, count)).toBeLessThan(1e-12);
  };
  fc.assert(fc.property(fc.array(element, { maxLength: 90, size: 'max' }), fc.integer({ min: 1, max: 5 }), property));
});

test('an empty system is allowed', () => {
  expect(solveError(0, [], 1)).toBe(0);
  expect(solveError(0, [[-1, -1]], 2)).toBe(0);
});

test.each([
  ['is negative', [[0], [2], [1]], [[[1]], [[-1]], [[1]]], 2],
  ['is in no element', [[0], [2]], [[[1]], [[1]]], 1],
])('names a pivot that %s, and frees its memory', (_, lists, matrices, index) => {
  const before = heapUsage().usedBytes;
  const factor = () => withWorkspace((workspace) => factorElements(workspace, systemOf(workspace, 3, lists, matrices)));
  expect(factor).toThrow(SingularMatrixError);
  expect(factor).toThrow(expect.objectContaining({ index }));
  expect(heapUsage().usedBytes).toBe(before);
});
