// GMRES with ILU(k), as a solver that is set up once for many right sides.
import { ConvergenceError } from '../../core/errors';
import { formatNumber } from '../../core/text';
import { withWorkspace } from '../../wasm/workspace';
import { createFactorization, type Factorization } from '../matrix';
import { rowsOf, type SparseMatrix } from '../sparse/matrix';
import { copyRows, multiplyRows, rowsAt, rowsBytes } from '../sparse/rows';
import { gmresCycle, iterate, type KrylovSystem } from './iterations';

/** The places of incomplete factors, by rows. */
export interface FillPattern {
  starts: Int32Array;
  columns: Int32Array;
}

/** A matrix's entries and its diagonal have level 0. One that two others fill in has their sum plus 1. */
export function fillPattern(matrix: SparseMatrix, mostLevel: number): FillPattern {
  const { size } = matrix;
  const [given, entries] = withWorkspace((workspace) => {
    const { starts, columns, count } = rowsOf(workspace, 'matrix', matrix);
    return [workspace.intView(starts, size + 1).slice(), workspace.intView(columns, count).slice()];
  });
  const [columns, levels]: number[][] = [[], []];
  const [starts, uppers] = [new Int32Array(size + 1), new Int32Array(size)];
  // The row in hand is a sorted list, which starts and ends at `size`.
  const [next, levelOf] = [new Int32Array(size + 1), new Int32Array(size)];
  const insert = (after: number, column: number, level: number): number => {
    while (next[after] < column) after = next[after];
    if (next[after] === column) levelOf[column] = Math.min(levelOf[column], level);
    else {
      next[column] = next[after];
      next[after] = column;
      levelOf[column] = level;
    }
    return column;
  };
  for (let i = 0; i < size; i++) {
    next[size] = size;
    for (let p = given[i], at = size; p < given[i + 1]; p++) at = insert(at, entries[p], 0);
    insert(size, i, 0);
    for (let k = next[size]; k < size; k = next[k]) {
      columns.push(k);
      levels.push(levelOf[k]);
      if (k === i) uppers[i] = columns.length;
      for (let p = uppers[k], at = k; k < i && p < starts[k + 1]; p++) {
        const level = levelOf[k] + levels[p] + 1;
        if (level <= mostLevel) at = insert(at, columns[p], level);
      }
    }
    starts[i + 1] = columns.length;
  }
  return { starts, columns: Int32Array.from(columns) };
}

const [restart, mostIterations] = [100, 600];

/**
 * `pattern` must hold the matrix's own, and the rows should be of like size. There is no pivoting. A solve raises
 * `ConvergenceError` unless its residual falls to `tolerance` of the right side.
 */
export function filledGmres(matrix: SparseMatrix, pattern: FillPattern, tolerance: number): Factorization {
  const { size } = matrix;
  const count = withWorkspace((workspace) => rowsOf(workspace, 'matrix', matrix).count);
  const filled = pattern.columns.length;
  const partsOf = (block: number) => ({
    a: rowsAt(block, size, count),
    factors: rowsAt(block + rowsBytes(size, count), size, filled),
    diagonals: block + rowsBytes(size, count) + rowsBytes(size, filled),
  });
  return createFactorization({
    size,
    bytes: partsOf(0).diagonals + 4 * size,
    factor(workspace, block) {
      const { a, factors, diagonals } = partsOf(block);
      copyRows(workspace, rowsOf(workspace, 'matrix', matrix), a);
      workspace.intView(factors.starts, size + 1).set(pattern.starts);
      workspace.intView(factors.columns, filled).set(pattern.columns);
      const [starts, columns] = [workspace.intView(a.starts, size + 1), workspace.intView(a.columns, count)];
      const [values, spread] = [workspace.floatView(a.values, count), workspace.floatView(factors.values, filled)];
      spread.fill(0);
      for (let i = 0; i < size; i++) {
        for (let p = starts[i], to = pattern.starts[i]; p < starts[i + 1]; p++) {
          while (pattern.columns[to] < columns[p]) to++;
          spread[to] = values[p];
        }
      }
      const work = workspace.ints(size);
      workspace.kernels.factorIncomplete(size, 0, factors.starts, factors.columns, factors.values, diagonals, work);
    },
    solve(workspace, block, x) {
      const { a, factors, diagonals } = partsOf(block);
      const system: KrylovSystem = {
        size,
        multiply: (from, to) => multiplyRows(workspace, a, from, to),
        precondition: (y) =>
          workspace.kernels.solveIncomplete(size, factors.starts, factors.columns, factors.values, diagonals, y),
      };
      const [cycle, solution] = [gmresCycle(workspace, system, Math.min(restart, size)), workspace.zeros(size)];
      const { iterations, residual } = iterate(workspace, system, cycle, x, solution, tolerance, mostIterations);
      if (!(residual <= tolerance))
        throw new ConvergenceError(
          `GMRES stalled after ${iterations} iterations, at a residual of ${formatNumber(residual, 2)}.`,
        );
      workspace.copyFloats(solution, x, size);
    },
  });
}
