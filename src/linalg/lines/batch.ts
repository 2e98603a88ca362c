// Banded systems on every line of a grid: eight lines at a time where that is stable, and otherwise with pivoting.
import type { Pointer, Workspace } from '../../wasm/workspace';
import type { FactorMethod } from '../matrix';
import { type BandWriter, bandLu } from './band';
import type { GridLines } from './grid';
import { type Source, withSources } from './method';

export interface LineDiagonal {
  values: Source;
  /** Whether `values` covers one line and serves them all. Otherwise it covers the grid. */
  isShared: boolean;
}

export interface LineLu extends FactorMethod {
  /** x ← A⁻¹x + reach·(A⁻¹x − x). With A = 1 + τΛ/2, a reach of 1 is a Crank-Nicolson step. */
  solve(workspace: Workspace, block: Pointer, x: Pointer, reach?: number): void;
}

const lanes = 8;
/** Fewer lines than this do not repay a panel's empty lanes. */
const leastBatch = 4;

/** `diagonals` is an odd number of them, lowest first. Each gives the coefficient in every node's own equation. */
export function lineLu(lines: GridLines, diagonals: readonly LineDiagonal[], isPeriodic = false): LineLu {
  const { length, step, count } = lines;
  const size = length * count;
  if (size === 0) return bandLu({ size, lower: 0, upper: 0 }, () => {});
  const half = (diagonals.length - 1) / 2;
  const width = Math.min(isPeriodic ? 2 * half : half, length - 1);
  const rowLength = 2 * width + 1;
  const isShared = diagonals.every((diagonal) => diagonal.isShared);
  const distinct = isShared ? 1 : count;
  const panels = count < leastBatch ? 0 : Math.ceil(distinct / lanes);
  const panelLength = lanes * rowLength * length;
  let isPivoted = false;

  const withDiagonals = <Result>(work: (...sources: Pointer[]) => Result): Result =>
    withSources(
      diagonals.map((each, d) => [`diagonals[${d}]`, each.values, each.isShared ? length : size]),
      work,
    );

  /** Writes the matrices of some lines. The last argument places entry (0, 0), and gives the steps from there. */
  function assemble(
    workspace: Workspace,
    sources: Pointer[],
    [first, together]: [number, number],
    target: Pointer,
    [center, ...strides]: [center: number, row: number, diagonal: number, line: number],
  ): void {
    workspace.floatView(target, together * length * rowLength).fill(0);
    for (const [d, source] of sources.entries()) {
      const diagonal = [d - half, source, diagonals[d].isShared] as const;
      workspace.kernels.addLineDiagonal(
        length,
        step,
        count,
        isPeriodic,
        first,
        together,
        ...diagonal,
        target + 8 * center,
        ...strides,
      );
    }
  }

  const factorPanels = (workspace: Workspace, block: Pointer): boolean =>
    withDiagonals((...sources) => {
      for (let p = 0; p < panels; p++) {
        const panel = block + 8 * p * panelLength;
        assemble(workspace, sources, [lanes * p, lanes], panel, [lanes * width, lanes * rowLength, lanes, 1]);
        if (!workspace.kernels.factorPanel(length, width, panel)) return false;
      }
      return true;
    });

  const writeBand: BandWriter = (workspace, values) =>
    withDiagonals((...sources) =>
      assemble(workspace, sources, [0, distinct], values, [width, rowLength, rowLength - 1, length * rowLength]),
    );

  /** The grid index of a column of the band. Periodic lines are folded into the order 0, n − 1, 1, n − 2, …. */
  function nodeOf(column: number): number {
    const [line, place] = [Math.floor(column / length), column % length];
    const unfolded = place % 2 === 0 ? place / 2 : length - (place + 1) / 2;
    return line + step * (Math.floor(line / step) * (length - 1) + (isPeriodic ? unfolded : place));
  }

  const band = bandLu({ size: distinct * length, lower: width, upper: width }, writeBand, nodeOf);
  return {
    size,
    bytes: Math.max(8 * panels * panelLength, band.bytes),
    factor(workspace, block) {
      isPivoted = panels === 0 || !factorPanels(workspace, block);
      if (isPivoted) band.factor(workspace, block);
    },
    solve(workspace, block, x, reach = 0) {
      const { overshoot, solvePanels, solvePivotedLines } = workspace.kernels;
      const scratch = workspace.floats(isPivoted ? length + (reach && size) : 2 * lanes * length);
      if (isPivoted) {
        const factors = [band.reach, block + band.diagonal, band.stride, block + band.pivots] as const;
        if (reach) workspace.copyFloats(x, scratch + 8 * length, size);
        solvePivotedLines(length, step, count, isPeriodic, width, ...factors, isShared, x, scratch);
        if (reach) overshoot(size, reach, scratch + 8 * length, x);
      } else solvePanels(length, step, count, isPeriodic, width, block, isShared, x, scratch, reach);
      workspace.release(scratch);
    },
  };
}
