// Band matrices.
import { InputError } from '../../core/errors';
import { isRecord } from '../../core/schema';
import type { Pointer, Workspace } from '../../wasm/workspace';
import { checkArray, checkCount, checkFinite } from '../checks';
import {
  createFactorization,
  type FactorMethod,
  factorCholesky,
  factorLu,
  type Matrix,
  nonPositivePivot,
  notSymmetric,
  symmetryTolerance,
  zeroPivot,
} from '../matrix';
import { copyIn, isAllFinite, keepChecked, type Source, solveOnce } from './method';

export interface BandShape {
  size: number;
  /** The number of diagonals below the main one. */
  lower: number;
  /** The number of diagonals above the main one. */
  upper: number;
}

export interface BandedEntries<Values = ArrayLike<number>> extends BandShape {
  /**
   * The band, column by column as in LAPACK: entry (i, j) is values[upper + i − j + j·(lower + upper + 1)]. The
   * corners that lie outside the matrix have no effect.
   */
  values: Values;
}

/** Writes a band, laid out as `BandedEntries.values`. */
export type BandWriter = (workspace: Workspace, values: Pointer) => void;

/** From this many diagonals below the main one, four columns are eliminated at a time. */
const leastPanelBand = 6;

const bandLength = ({ size, lower, upper }: BandShape): number => size * (lower + upper + 1);

/** Pivoted LU. Its layout is open to kernels that solve with a part of a matrix made of independent groups. */
export interface BandLu extends FactorMethod {
  /** Entry (0, 0) and the pivots, in bytes from the start of the block. */
  diagonal: number;
  pivots: number;
  stride: number;
  /** The number of U's diagonals above the main one, once factored. */
  reach: number;
}

/** `numbering` turns a column of the band into the index that an error should name. */
export function bandLu(shape: BandShape, write: BandWriter, numbering = (column: number): number => column): BandLu {
  const { size, lower, upper } = shape;
  const hasPanel = lower >= leastPanelBand;
  const fill = lower + (hasPanel ? 3 : 0);
  const stride = fill + upper + 1 + lower;
  const method: BandLu = {
    size,
    bytes: size * (8 * stride + 4),
    diagonal: 8 * (fill + upper),
    pivots: 8 * stride * size,
    stride,
    reach: 0,
    factor(workspace, block) {
      const { kernels } = workspace;
      // The band is written to the end of its space and then spread out, to make room for the fill.
      const values = block + 8 * fill * size;
      write(workspace, values);
      kernels.copyColumns(size, stride - fill, values, stride - fill, block, stride, fill);
      const panel = hasPanel ? workspace.floats(4 * (lower + 6)) : 0;
      const reach = kernels.factorBand(
        size,
        lower,
        upper,
        block + method.diagonal,
        stride,
        block + method.pivots,
        panel,
      );
      if (panel) workspace.release(panel);
      if (reach < 0) throw zeroPivot(numbering(-1 - reach));
      method.reach = reach;
    },
    solve: ({ kernels }, block, x) =>
      kernels.solveBand(size, lower, method.reach, block + method.diagonal, stride, block + method.pivots, x),
  };
  return method;
}

/** LDLᵀ, the form of Cholesky's method that needs no square roots. */
export function bandCholesky(shape: BandShape, write: BandWriter): FactorMethod {
  const { size, lower, upper } = shape;
  const stride = lower + upper + 1;
  return {
    size,
    bytes: 8 * bandLength(shape),
    factor(workspace, block) {
      const { kernels } = workspace;
      write(workspace, block);
      const entry = kernels.findBandAsymmetry(size, lower, upper, block + 8 * upper, symmetryTolerance);
      const column = Math.floor(entry / stride);
      if (entry >= 0) throw notSymmetric(column + (entry % stride), column);
      kernels.copyColumns(size, lower + 1, block + 8 * upper, stride, block, lower + 1, 0);
      const scratch = workspace.floats(size + 8 * (lower + 6));
      const panel = lower >= leastPanelBand ? scratch + 8 * size : 0;
      const pivot = kernels.factorSymmetricBand(size, lower, block, scratch, panel);
      workspace.release(scratch);
      if (pivot >= 0) throw nonPositivePivot(pivot);
    },
    solve: ({ kernels }, block, x) => kernels.solveSymmetricBand(size, lower, block, x),
  };
}

/** The writer that copies a band and checks that it is finite. */
function copyBand(entries: BandedEntries<Source>): BandWriter {
  return (workspace, values) => {
    const length = bandLength(entries);
    copyIn(workspace, entries.values, values, length);
    if (!isAllFinite(workspace, values, length)) checkFinite(workspace, 'values', values, length);
  };
}

function checkBand(entries: BandedEntries): void {
  if (!isRecord(entries)) throw new InputError('A band matrix must be an object { size, lower, upper, values }.');
  for (const name of ['size', 'lower', 'upper'] as const) checkCount(name, entries[name]);
  checkArray('values', entries.values, bandLength(entries));
}

/** A square band matrix, for `lu` and `cholesky`. A symmetric matrix is given with both of its triangles. */
export function bandedMatrix(entries: BandedEntries): Matrix {
  checkBand(entries);
  const band = { ...entries, values: keepChecked('values', entries.values) };
  return {
    [factorLu]: () => createFactorization(bandLu(band, copyBand(band))),
    [factorCholesky]: () => createFactorization(bandCholesky(band, copyBand(band))),
  };
}

/** Solves one band system by LU with pivoting. It keeps no copy, so it is quicker than `lu` for a single solve. */
export function solveBanded(entries: BandedEntries, rhs: ArrayLike<number>, out?: Float64Array): Float64Array {
  checkBand(entries);
  return solveOnce(bandLu(entries, copyBand(entries)), rhs, out);
}
