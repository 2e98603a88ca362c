import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ConvergenceError } from '../../../src/core/errors';
import { filledGmres, fillPattern } from '../../../src/linalg/krylov/filled';
import { sparseMatrix } from '../../../src/linalg/sparse/matrix';

const matrixOf = (size, entries) =>
  sparseMatrix({
    size,
    rows: entries.map(([i]) => i),
    columns: entries.map(([, j]) => j),
    values: entries.map(([, , a]) => a),
  });

test('the pattern is that of elimination by levels, and the solution is right', () => {
  const size = 14;
  const index = fc.nat(size - 1);
  const entry = fc.tuple(index, index, fc.double({ min: 0.1, max: 1, noNaN: true }));
  fc.assert(
    fc.property(fc.array(entry, { maxLength: 40, size: 'max' }), fc.nat(3), (given, most) => {
      const entries = [...given, ...Array.from({ length: size }, (_, i) => [i, i, -6])];
      const levels = Array.from({ length: size }, () => Array(size).fill(Infinity));
      for (const [i, j] of entries) levels[i][j] = 0;
      for (const row of levels.keys()) {
        for (let k = 0; k < row; k++) {
          for (let j = k + 1; j < size; j++) {
            const level = levels[row][k] + levels[k][j] + 1;
            if (level <= most) levels[row][j] = Math.min(levels[row][j], level);
          }
        }
      }
      const matrix = matrixOf(size, entries);
      const pattern = fillPattern(matrix, most);
      expect([...pattern.columns]).toEqual(
        levels.flatMap((row) => row.flatMap((level, j) => (level <= most ? j : []))),
      );
      const x = Array.from({ length: size }, (_, i) => Math.sin(i));
      expect([...filledGmres(matrix, pattern, 1e-12).solve(matrix.multiply(x))]).toEqual(
        x.map((value) => expect.closeTo(value, 9)),
      );
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('a zero pivot is a failure to converge', () => {
  const matrix = matrixOf(2, [
    [0, 1, 1],
    [1, 0, 1],
  ]);
  expect(() => filledGmres(matrix, fillPattern(matrix, 0), 1e-8).solve([1, 2])).toThrow(ConvergenceError);
});
