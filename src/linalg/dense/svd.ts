// The singular value decomposition: pivoted QR, then one-sided Jacobi on Rᵀ, which that makes nearly diagonal.
import { ConvergenceError } from '../../core/errors';
import type { Pointer, Workspace } from '../../wasm/workspace';
import { applyQ, type DenseBlock, factorQr, formQ, transposeR } from './qr';

/** A = U diag(values) Vᵀ, with descending values. U is rows × columns, and V is square. */
export interface SvdFactors {
  values: Float64Array;
  u: Pointer;
  v: Pointer;
}

/** Decomposes a matrix with at least as many rows as columns, and destroys it. */
export function factorSvd(workspace: Workspace, a: DenseBlock): SvdFactors {
  const { kernels } = workspace;
  const { rows, columns: n } = a;
  const unit = kernels.largestMagnitude(rows * n, a.values) || 1;
  kernels.divide(rows * n, unit, a.values);
  // AP = QR and RᵀJ = YΣ give A = (QJ)Σ(PY)ᵀ.
  const qr = factorQr(workspace, a);
  const x = transposeR(workspace, qr, n).values;
  const [rotations, norms] = [workspace.floats(n * n), workspace.floats(n)];
  if (!kernels.orthogonalizeColumns(n, x, rotations, norms))
    throw new ConvergenceError('The singular values did not converge.');
  const unsorted = workspace.getFloats(norms, n);
  const order = [...unsorted.keys()].sort((i, j) => unsorted[j] - unsorted[i]);
  const [u, v] = [workspace.zeros(rows * n), workspace.floats(n * n)];
  for (const [to, from] of order.entries()) {
    workspace.copyFloats(rotations + 8 * from * n, u + 8 * to * rows, n);
    workspace.copyFloats(x + 8 * from * n, v + 8 * to * n, n);
  }
  applyQ(workspace, qr, 0, u, n);

  // Y is the Q of YΣ, up to signs. Unlike a division by Σ, that also gives vectors for the values that are zero.
  const y = formQ(workspace, factorQr(workspace, { rows: n, columns: n, values: v }, false));
  const r = workspace.floatView(v, n * n);
  for (let j = 0; j < n; j++) if (r[j + j * n] < 0) kernels.scale(n, -1, y + 8 * j * n);
  kernels.permuteRows(1, n, n, qr.order, y, v);
  return { values: Float64Array.from(order, (j) => unit * unsorted[j]), u, v };
}
