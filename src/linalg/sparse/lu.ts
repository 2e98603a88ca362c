// Sparse LU factorisation, or LDLᵀ if the matrix is symmetric, with threshold pivoting and iterative refinement.
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';
import { type FactorMethod, findCollapsedPivot, zeroPivot } from '../matrix';
import { type Analysis, analyzePattern, type Ordering } from './analysis';
import { type Balanced, balance, solveBalanced } from './balance';
import { copyRows, multiplyRows, rowsAt, rowsBytes, type SparseRows } from './rows';

/** Delayed pivots have outgrown the space that was set aside. */
class OutOfRoom extends Error {}
const outOfRoom = -2;

const mostRefinements = 8;

/** The offsets of consecutive arrays with these sizes in bytes, and their end. */
function layOut<Name extends string>(sizes: Record<Name, number>): Record<Name | 'end', number> {
  let end = 0;
  const offsets = Object.entries<number>(sizes).map(([name, bytes]) => {
    const offset = end;
    end += 8 * Math.ceil(bytes / 8);
    return [name, offset];
  });
  return { ...Object.fromEntries(offsets), end };
}

/** x ← A⁻¹x, refined until the backward error reaches rounding level or stops halving. */
function solveRefined(
  workspace: Workspace,
  { size, starts, columns, values }: SparseRows,
  solve: (x: Pointer) => void,
  x: Pointer,
): void {
  const [b, r] = [workspace.floats(size), workspace.floats(size)];
  workspace.copyFloats(x, b, size);
  solve(x);
  for (let step = 0, previous = Infinity; step < mostRefinements; step++) {
    const error = workspace.kernels.sparseResidual(size, starts, columns, values, x, b, r);
    if (!(error > 2 * Number.EPSILON && 2 * error < previous)) return;
    solve(r);
    workspace.kernels.axpy(size, 1, r, x);
    previous = error;
  }
}

/** Whether random relative changes to A's entries move a solution by less than a billion times as much. */
function isWellConditioned(workspace: Workspace, matrix: SparseRows, solve: (x: Pointer) => void): boolean {
  const { kernels } = workspace;
  const { size, count } = matrix;
  const [x, change, values] = [workspace.floats(size), workspace.floats(size), workspace.floats(count)];
  kernels.fillRandom(size, 0, x);
  solve(x);
  kernels.fillRandom(count, 1, values);
  kernels.scaleEach(count, matrix.values, values);
  multiplyRows(workspace, { ...matrix, values }, x, change);
  solve(change);
  return kernels.largestMagnitude(size, change) < 1e9 * kernels.largestMagnitude(size, x);
}

/** The method, with `room` times the space that the factor needs if no pivot is delayed. */
function pivotedMethod(balanced: Balanced, analysis: Analysis, room: number): FactorMethod {
  const { size, matrix, isSymmetric } = balanced;
  const capacity = (length: number): number => Math.ceil(room * (length + 100));
  const [rowCapacity, panelCapacity] = [capacity(analysis.rowCount), capacity(analysis.factorLength)];
  const at = layOut({
    tree: analysis.treeBytes,
    matrix: rowsBytes(size, matrix.count),
    rowScales: 8 * size,
    columnScales: 8 * size,
    order: 4 * size,
    fronts: 32 * analysis.frontCount,
    inverse: 24 * size,
    // An empty array starts where the next one does, which is how the kernel knows a symmetric factor.
    columns: isSymmetric ? 0 : 4 * rowCapacity,
    rows: 4 * rowCapacity,
    upper: isSymmetric ? 0 : 8 * panelCapacity,
    lower: 8 * panelCapacity,
  });
  // The fields of `Factor` in assembly/sparse/pivoting.ts.
  const describe = (workspace: Workspace, block: Pointer): Pointer => {
    const addresses = [at.fronts, at.rows, at.columns, at.lower, at.upper, at.inverse].map((offset) => block + offset);
    return workspace.putInts([...addresses, rowCapacity, panelCapacity]);
  };
  const solver = (workspace: Workspace, block: Pointer): ((x: Pointer) => void) => {
    const [factor, work] = [describe(workspace, block), workspace.floats(4 * size)];
    return (x) => workspace.kernels.solvePivoted(block + at.tree, factor, x, work);
  };
  return {
    size,
    bytes: at.end,
    factor(workspace, block) {
      const { starts, columns, values, mirror } = matrix;
      const stackCapacity = capacity(analysis.stackLength + analysis.widestFront ** 2);
      const [stack, work, pivots] = [workspace.floats(stackCapacity), workspace.ints(7 * size), workspace.floats(size)];
      const factor = describe(workspace, block);
      const failed = workspace.kernels.factorPivoted(
        analysis.tree,
        factor,
        starts,
        columns,
        values,
        mirror,
        pivots,
        stack,
        stackCapacity,
        work,
      );
      if (failed === outOfRoom) throw new OutOfRoom();
      if (failed >= 0) throw zeroPivot(failed);
      workspace.copyFloats(analysis.tree, block + at.tree, analysis.treeBytes / 8);
      // The terms of a pivot are taken to add up to 4. But it can be tiny without cancellation, so that needs a proof.
      workspace.kernels.scale(size, 1 / 4, pivots);
      const suspect = findCollapsedPivot(workspace.floatView(pivots, size));
      if (suspect >= 0 && !isWellConditioned(workspace, matrix, solver(workspace, block))) throw zeroPivot(suspect);
      copyRows(workspace, matrix, rowsAt(block + at.matrix, size, matrix.count));
      workspace.copyFloats(balanced.rowScales, block + at.rowScales, size);
      workspace.copyFloats(balanced.columnScales, block + at.columnScales, size);
      workspace.intView(block + at.order, size).set(workspace.intView(balanced.order, size));
    },
    solve(workspace, block, x) {
      const scaling = {
        size,
        rowScales: block + at.rowScales,
        columnScales: block + at.columnScales,
        order: block + at.order,
      };
      solveBalanced(workspace, scaling, x, workspace.floats(size), (y) =>
        solveRefined(workspace, rowsAt(block + at.matrix, size, matrix.count), solver(workspace, block), y),
      );
    },
  };
}

/**
 * Factors any square matrix through `keep`, which is `createFactorization` or calls `factorIn`. That may run more than
 * once, since the size of the factor is not known until the pivots are.
 */
export function sparseLu<Result>(
  matrix: SparseRows,
  keep: (method: FactorMethod) => Result,
  ordering?: Ordering,
): Result {
  return withWorkspace((workspace) => {
    const balanced = balance(workspace, matrix);
    const analysis = analyzePattern(workspace, balanced.matrix, ordering);
    // Spare room is never touched, so it is cheap until it nears the limit on memory.
    for (let room = analysis.factorLength < 2e7 ? 2 : 1.1; ; room *= 1.6) {
      try {
        return keep(pivotedMethod(balanced, analysis, room));
      } catch (error) {
        if (!(error instanceof OutOfRoom)) throw error;
      }
    }
  });
}
