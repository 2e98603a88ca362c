// Banded systems on every line of a grid: eight lines at a time where that is stable, and otherwise with pivoting.
import type { Pointer, Workspace } from '../../wasm/workspace';
import type { FactorMethod } from '../matrix';
import { type BandWriter, bandLu } from './band';
import type { GridLines } from './grid';
import { type Source, withSource } from './method';

export interface LineDiagonal {
  values: Source;
  /** Whether `values` covers one line and serves them all. Otherwise it covers the grid. */
  isShared: boolean;
}

const lanes = 8;
/** Fewer lines than this do not repay a panel's empty lanes. */
const leastBatch = 4;

/** `diagonals` is an odd number of them, lowest first. Each gives the coefficient in every node's own equation. */
export function lineLu(lines: GridLines, diagonals: readonly LineDiagonal[], isPeriodic = false): FactorMethod {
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

  /** Calls `add` with each diagonal's leading arguments of `addLineDiagonal`. */
  function forEachDiagonal(workspace: Workspace, add: (diagonal: [number, Pointer, boolean]) => void): void {
    for (const [d, diagonal] of diagonals.entries()) {
      withSource(workspace, `diagonals[${d}]`, diagonal.values, diagonal.isShared ? length : size, (source) =>
        add([d - half, source, diagonal.isShared]),
      );
    }
  }

  function factorPanels(workspace: Workspace, block: Pointer): boolean {
    const { addLineDiagonal, factorPanel } = workspace.kernels;
    workspace.floatView(block, panels * panelLength).fill(0);
    forEachDiagonal(workspace, (diagonal) => {
      for (let p = 0; p < panels; p++) {
        const target = block + 8 * (p * panelLength + lanes * width);
        addLineDiagonal(
          length,
          step,
          count,
          isPeriodic,
          lanes * p,
          lanes,
          ...diagonal,
          target,
          lanes * rowLength,
          lanes,
          1,
        );
      }
    });
    for (let p = 0; p < panels; p++) if (!factorPanel(length, width, block + 8 * p * panelLength)) return false;
    return true;
  }

  const writeBand: BandWriter = (workspace, values) => {
    const lineLength = length * rowLength;
    workspace.floatView(values, distinct * lineLength).fill(0);
    const target = [values + 8 * width, rowLength, rowLength - 1, lineLength] as const;
    forEachDiagonal(workspace, (diagonal) =>
      workspace.kernels.addLineDiagonal(length, step, count, isPeriodic, 0, distinct, ...diagonal, ...target),
    );
  };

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
    solve(workspace, block, x) {
      const { solvePanels, solvePivotedLines } = workspace.kernels;
      const scratch = workspace.floats(isPivoted ? length : lanes * length);
      const factors = [band.reach, block + band.diagonal, band.stride, block + band.pivots] as const;
      if (isPivoted) solvePivotedLines(length, step, count, isPeriodic, width, ...factors, isShared, x, scratch);
      else solvePanels(length, step, count, isPeriodic, width, block, isShared, x, scratch);
      workspace.release(scratch);
    },
  };
}
