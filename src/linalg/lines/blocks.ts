// Block-tridiagonal matrices: block elimination where that is stable, and otherwise band LU with pivoting.
import { InputError } from '../../core/errors';
import { isRecord } from '../../core/schema';
import type { Pointer, Workspace } from '../../wasm/workspace';
import { checkArray, checkCount } from '../checks';
import { createFactorization, type FactorMethod, factorCholesky, factorLu, type Matrix } from '../matrix';
import { type BandShape, type BandWriter, bandCholesky, bandLu } from './band';
import { copyIn, keepChecked, type Source, solveOnce, withSources } from './method';

/** Block row i is lower[i − 1], diagonal[i], upper[i]. Each array holds its blocks in turn, each row by row. */
export interface BlockTridiagonalEntries<Values = ArrayLike<number>> {
  blockSize: number;
  lower: Values;
  diagonal: Values;
  upper: Values;
}

const parts = ['lower', 'diagonal', 'upper'] as const;
type Part = (typeof parts)[number];

const blocksIn = (part: Part, count: number): number => (part === 'diagonal' ? count : Math.max(count - 1, 0));

/** The same matrix as a band. `count` is the number of block rows. */
export function blocksAsBand(count: number, entries: BlockTridiagonalEntries<Source>): [BandShape, BandWriter] {
  const m = entries.blockSize;
  const width = 2 * m - 1;
  const stride = 2 * width + 1;
  const corners = { lower: width + m, diagonal: width, upper: width + m * (stride - 1) };
  const write: BandWriter = (workspace, values) => {
    workspace.floatView(values, count * m * stride).fill(0);
    for (const part of parts) {
      const blocks = blocksIn(part, count);
      withSources([[part, entries[part], blocks * m * m]], (source) =>
        workspace.kernels.blocksToBand(blocks, m, source, values + 8 * corners[part], stride),
      );
    }
  };
  return [{ size: count * m, lower: width, upper: width }, write];
}

export function blockLu(count: number, entries: BlockTridiagonalEntries<Source>): FactorMethod {
  const m = entries.blockSize;
  const band = bandLu(...blocksAsBand(count, entries));
  if (m === 1 || count === 0) return band;
  // The kernels work on pairs of rows, so an odd block gets one more unknown.
  const even = m + (m % 2);
  const partBytes = 8 * count * even * even;
  let isPivoted = false;
  // The kernels read blocks by columns, so they see the transpose, whose lower blocks are the upper ones.
  const transposeIn = (block: Pointer): [Pointer, Pointer, Pointer] => [
    block + 2 * partBytes,
    block + partBytes,
    block,
  ];

  function place(workspace: Workspace, part: Part, target: Pointer): void {
    const blocks = blocksIn(part, count);
    if (even === m) copyIn(workspace, entries[part], target, blocks * m * m);
    else {
      withSources([[part, entries[part], blocks * m * m]], (source) =>
        workspace.kernels.padBlocks(blocks, m, source, target, part === 'diagonal'),
      );
    }
  }

  return {
    size: band.size,
    bytes: Math.max(3 * partBytes, band.bytes),
    factor(workspace, block) {
      for (const [i, part] of parts.entries()) place(workspace, part, block + i * partBytes);
      isPivoted = !workspace.kernels.factorBlocks(count, even, ...transposeIn(block));
      if (isPivoted) band.factor(workspace, block);
    },
    solve(workspace, block, x) {
      if (isPivoted) return band.solve(workspace, block, x);
      const { kernels } = workspace;
      const y = even === m ? x : workspace.floats(count * even);
      if (y !== x) kernels.copyColumns(count, m, x, m, y, even, 0);
      kernels.solveBlocksTransposed(count, even, ...transposeIn(block), y);
      if (y === x) return;
      kernels.copyColumns(count, m, y, even, x, m, 0);
      workspace.release(y);
    },
  };
}

/** Returns the number of block rows. */
function checkBlocks(entries: BlockTridiagonalEntries): number {
  if (!isRecord(entries)) {
    throw new InputError('A block-tridiagonal matrix must be an object { blockSize, lower, diagonal, upper }.');
  }
  checkCount('blockSize', entries.blockSize, 1);
  checkArray('diagonal', entries.diagonal);
  const area = entries.blockSize ** 2;
  const { length } = entries.diagonal;
  if (length % area !== 0) {
    throw new InputError(`diagonal must hold whole blocks of ${area} entries, but has length ${length}.`);
  }
  for (const part of ['lower', 'upper'] as const) checkArray(part, entries[part], Math.max(length - area, 0));
  return length / area;
}

/** A block-tridiagonal matrix with square blocks of one size, for `lu` and `cholesky`. `lu` pivots when it must. */
export function blockTridiagonalMatrix(entries: BlockTridiagonalEntries): Matrix {
  const count = checkBlocks(entries);
  const [lower, diagonal, upper] = parts.map((part) => keepChecked(part, entries[part]));
  const kept = { blockSize: entries.blockSize, lower, diagonal, upper };
  return {
    [factorLu]: () => createFactorization(blockLu(count, kept)),
    [factorCholesky]: () => createFactorization(bandCholesky(...blocksAsBand(count, kept))),
  };
}

/** Solves one block-tridiagonal system. It keeps no copy, so it is quicker than `lu` for a single solve. */
export function solveBlockTridiagonal(
  entries: BlockTridiagonalEntries,
  rhs: ArrayLike<number>,
  out?: Float64Array,
): Float64Array {
  return solveOnce(blockLu(checkBlocks(entries), entries), rhs, out);
}
