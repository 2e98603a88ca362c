// Square sparse matrices in the Wasm memory.
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';
import { notSymmetric, symmetryTolerance } from '../matrix';

/** Compressed rows: row i has the entries from starts[i] up to starts[i + 1], and their columns ascend. */
export interface SparseRows {
  size: number;
  count: number;
  starts: Pointer;
  columns: Pointer;
  values: Pointer;
}

/** A matrix on the pattern of A + Aᵀ. `mirror` holds the values of Aᵀ. */
export interface MirroredRows extends SparseRows {
  mirror: Pointer;
}

export interface Triplets {
  size: number;
  count: number;
  rows: Pointer;
  columns: Pointer;
  values: Pointer;
}

/** The bytes of a block that holds compressed rows; a multiple of 8. */
export function rowsBytes(size: number, count: number): number {
  return 8 * (count + Math.ceil((count + size + 1) / 2));
}

export function rowsAt(block: Pointer, size: number, count: number): SparseRows {
  return { size, count, values: block, columns: block + 8 * count, starts: block + 12 * count };
}

export function allocateRows(workspace: Workspace, size: number, count: number): SparseRows {
  return rowsAt(workspace.bytes(rowsBytes(size, count)), size, count);
}

export function identity(workspace: Workspace, size: number): SparseRows {
  const matrix = allocateRows(workspace, size, size);
  workspace.kernels.fillSequence(size + 1, matrix.starts);
  workspace.kernels.fillSequence(size, matrix.columns);
  workspace.floatView(matrix.values, size).fill(1);
  return matrix;
}

export function copyRows(workspace: Workspace, from: SparseRows, to: SparseRows): void {
  workspace.copyFloats(from.values, to.values, from.count);
  workspace.intView(to.columns, from.count).set(workspace.intView(from.columns, from.count));
  workspace.intView(to.starts, from.size + 1).set(workspace.intView(from.starts, from.size + 1));
}

/** The transpose. The columns of `matrix` need not ascend. */
export function transpose(workspace: Workspace, matrix: SparseRows): SparseRows {
  const to = allocateRows(workspace, matrix.size, matrix.count);
  workspace.kernels.transposeRows(
    to.size,
    matrix.starts,
    matrix.columns,
    matrix.values,
    to.starts,
    to.columns,
    to.values,
  );
  return to;
}

/** Compresses triplets whose indices are in range. Repeated entries add up, and zeros are dropped. */
export function compress(workspace: Workspace, { size, count, columns, rows, values }: Triplets): SparseRows {
  return withWorkspace((scratch) => {
    const byColumn = allocateRows(scratch, size, count);
    scratch.kernels.groupTriplets(
      size,
      count,
      rows,
      columns,
      values,
      byColumn.starts,
      byColumn.columns,
      byColumn.values,
    );
    const sorted = transpose(workspace, byColumn);
    return { ...sorted, count: scratch.kernels.sumDuplicates(size, sorted.starts, sorted.columns, sorted.values) };
  });
}

/** A on the union of the two patterns, and B's values on it. */
export function unite(workspace: Workspace, a: SparseRows, b: SparseRows): [SparseRows, Pointer] {
  const union = allocateRows(workspace, a.size, a.count + b.count);
  const ofB = workspace.floats(union.count);
  const { size, starts, columns, values } = union;
  const count = workspace.kernels.unitePatterns(
    size,
    a.starts,
    a.columns,
    a.values,
    b.starts,
    b.columns,
    b.values,
    starts,
    columns,
    values,
    ofB,
  );
  return [{ ...union, count }, ofB];
}

export function withMirror(workspace: Workspace, matrix: SparseRows): MirroredRows {
  const transposed = transpose(workspace, matrix);
  const { size, count, starts, columns } = matrix;
  const isEqual = (a: Pointer, b: Pointer, length: number): boolean =>
    workspace.kernels.areIntsEqual(length, a, b) !== 0;
  if (isEqual(starts, transposed.starts, size + 1) && isEqual(columns, transposed.columns, count)) {
    return { ...matrix, mirror: transposed.values };
  }
  const [union, mirror] = unite(workspace, matrix, transposed);
  workspace.release(transposed.values);
  return { ...union, mirror };
}

/** The index of an entry that differs from its mirror image by more than the relative tolerance, or −1. */
export function findAsymmetry({ size, starts, columns, values, mirror }: MirroredRows, tolerance: number): number {
  return withWorkspace((scratch) =>
    scratch.kernels.firstAsymmetry(size, starts, columns, values, mirror, tolerance, scratch.floats(size)),
  );
}

/** The matrix on a symmetric pattern. Raises `InputError` unless it is symmetric up to rounding. */
export function checkSymmetric(workspace: Workspace, matrix: SparseRows): SparseRows {
  const mirrored = withMirror(workspace, matrix);
  const entry = findAsymmetry(mirrored, symmetryTolerance);
  workspace.release(mirrored.mirror);
  if (entry < 0) return mirrored;
  const row = workspace.intView(mirrored.starts, matrix.size).findLastIndex((start) => start <= entry);
  throw notSymmetric(row, workspace.intView(mirrored.columns, mirrored.count)[entry]);
}

/** Y = AX for `count` consecutive columns. */
export function multiplyRows(
  workspace: Workspace,
  { size, starts, columns, values }: SparseRows,
  x: Pointer,
  y: Pointer,
  count = 1,
): void {
  for (let offset = 0; offset < 8 * size * count; offset += 8 * size) {
    workspace.kernels.multiplySparse(size, starts, columns, values, x + offset, y + offset);
  }
}
