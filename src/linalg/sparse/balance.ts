// The balanced form Â = PRAC of a sparse matrix: entries near 1 at most, and a strong diagonal.
import type { Pointer, Workspace } from '../../wasm/workspace';
import { zeroPivot } from '../matrix';
import { allocateRows, findAsymmetry, type MirroredRows, type SparseRows, withMirror } from './rows';

/** Row i of Â is row order[i] of RAC. */
export interface Scaling {
  size: number;
  rowScales: Pointer;
  columnScales: Pointer;
  order: Pointer;
}

export interface Balanced extends Scaling {
  matrix: MirroredRows;
  /** If so, then R = C and P = I. */
  isSymmetric: boolean;
}

export function balance(workspace: Workspace, original: SparseRows): Balanced {
  const { kernels } = workspace;
  const { size } = original;
  const mirrored = withMirror(workspace, original);
  const isSymmetric = findAsymmetry(mirrored, 4 * Number.EPSILON) < 0;
  const [rowScales, columnScales] = [workspace.floats(size), workspace.floats(size)];
  const [order, work] = [workspace.ints(size), workspace.ints(4 * size)];
  kernels.equilibrate(size, original.starts, original.columns, original.values, rowScales, columnScales, work);
  if (isSymmetric) workspace.copyFloats(rowScales, columnScales, size);
  kernels.fillSequence(size, order);
  const scale = (from: SparseRows, left: Pointer, right: Pointer): SparseRows => {
    const to = allocateRows(workspace, size, from.count);
    kernels.scaleRows(
      size,
      order,
      left,
      right,
      from.starts,
      from.columns,
      from.values,
      to.starts,
      to.columns,
      to.values,
    );
    return to;
  };
  const scaling = { size, rowScales, columnScales, order, isSymmetric };

  // Row exchanges would spoil a nearly symmetric pattern, in which pivots are found close to the diagonal anyway.
  if (isSymmetric || mirrored.count <= 1.2 * original.count) {
    const scaled = scale(mirrored, rowScales, columnScales);
    const mirror = isSymmetric ? scaled : scale({ ...mirrored, values: mirrored.mirror }, columnScales, rowScales);
    return { ...scaling, matrix: { ...scaled, mirror: mirror.values } };
  }
  const scaled = scale(original, rowScales, columnScales);
  kernels.matchRows(size, scaled.starts, scaled.columns, scaled.values, order, work);
  const unmatched = workspace.intView(order, size).indexOf(-1);
  if (unmatched >= 0) throw zeroPivot(unmatched);
  workspace.release(scaled.values);
  return { ...scaling, matrix: withMirror(workspace, scale(original, rowScales, columnScales)) };
}

/** x ← A⁻¹x, given a solve with Â that works in place. `y` is work for `size` entries. */
export function solveBalanced(
  workspace: Workspace,
  { size, rowScales, columnScales, order }: Scaling,
  x: Pointer,
  y: Pointer,
  solve: (y: Pointer) => void,
): void {
  workspace.kernels.scaleEach(size, rowScales, x);
  workspace.kernels.permuteRows(0, size, 1, order, x, y);
  solve(y);
  workspace.kernels.scaleEach(size, columnScales, y);
  workspace.copyFloats(y, x, size);
}
