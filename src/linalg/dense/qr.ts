// Pivoted QR factorisation and least squares, for matrices in the Wasm memory, which are stored by columns.
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';
import { leastSingularValue, triangularize } from './blocked-qr';
import { triangle } from './factor';

export interface DenseBlock {
  rows: number;
  columns: number;
  values: Pointer;
}

/** AP = QR. `values` holds R and, below it, the reflections of Q. Column j of AP is column order[j] of A. */
export interface QrFactors extends DenseBlock {
  tau: Pointer;
  order: Pointer;
}

/** Factors A in place. */
export function factorQr(workspace: Workspace, a: DenseBlock, isPivoted = true): QrFactors {
  const tau = workspace.floats(a.columns);
  const order = isPivoted ? workspace.ints(a.columns) : 0;
  workspace.kernels.factorQr(a.rows, a.columns, a.values, tau, order, workspace.floats(2 * a.columns));
  return { ...a, tau, order };
}

/** C ← QC, or with `trans` QᵀC. */
export function applyQ({ kernels }: Workspace, qr: QrFactors, trans: 0 | 1, c: Pointer, count: number): void {
  kernels.applyQ(trans, qr.rows, Math.min(qr.rows, qr.columns), qr.values, qr.tau, count, c);
}

/** The first min(rows, columns) columns of Q. */
export function formQ(workspace: Workspace, qr: QrFactors): Pointer {
  const count = Math.min(qr.rows, qr.columns);
  const q = workspace.floats(qr.rows * count);
  workspace.kernels.setIdentity(qr.rows, count, q);
  applyQ(workspace, qr, 0, q, count);
  return q;
}

/** The transpose of the first `count` rows of R. */
export function transposeR(workspace: Workspace, qr: QrFactors, count: number): DenseBlock {
  const values = workspace.floats(qr.columns * count);
  workspace.kernels.transposeMatrix(1, count, qr.columns, qr.values, qr.rows, values, qr.columns);
  return { rows: qr.columns, columns: count, values };
}

/** The number of R's diagonal entries above `tolerance` times the first. The default is ε·max(rows, columns). */
export function rankOf(
  workspace: Workspace,
  { rows, columns, values }: QrFactors,
  tolerance = Number.EPSILON * Math.max(rows, columns),
): number {
  const r = workspace.floatView(values, rows * columns);
  let rank = 0;
  while (rank < Math.min(rows, columns) && Math.abs(r[rank * (rows + 1)]) > tolerance * Math.abs(r[0])) rank++;
  return rank;
}

/** With fewer columns, panels gain nothing. */
const leastForPanels = 32;

/** Overwrites a tall A by its square factor R, and y by Qᵀy. */
function compress(workspace: Workspace, a: DenseBlock, y: Pointer): DenseBlock {
  const { rows, columns, values } = a;
  const tau = workspace.floats(columns);
  triangularize(a, columns, tau);
  applyQ(workspace, { ...a, tau, order: 0 }, 1, y, 1);
  const entries = workspace.floatView(values, rows * columns);
  for (let j = 0; j < columns; j++) {
    entries.copyWithin(j * columns, j * rows, j * rows + j + 1).fill(0, j * columns + j + 1, (j + 1) * columns);
  }
  return { rows: columns, columns, values };
}

/**
 * Writes the shortest x that minimises ‖Ax − b‖, and returns A's rank. A is destroyed; b is not. The rank is judged
 * with columns of unit length, so it does not depend on the units of the unknowns.
 */
export function solveLeastSquares(
  a: DenseBlock,
  b: Pointer,
  x: Pointer,
  rankTolerance = Number.EPSILON * Math.max(a.rows, a.columns),
): number {
  const { columns, values } = a;
  return withWorkspace((workspace) => {
    const { kernels } = workspace;
    const norms = Array.from({ length: columns }, (_, j) => {
      const norm = kernels.euclideanNorm(a.rows, values + 8 * j * a.rows) || 1;
      kernels.divide(a.rows, norm, values + 8 * j * a.rows);
      return norm;
    });
    const y = workspace.floats(Math.max(a.rows, columns));
    workspace.copyFloats(b, y, a.rows);
    const reduced = a.rows >= columns && columns >= leastForPanels ? compress(workspace, a, y) : a;
    const { rows } = reduced;
    // Pivoting is slow, and is needed only if the rank is in doubt.
    if (reduced !== a && leastSingularValue(columns, values, rows) > 1e3 * rankTolerance) {
      kernels.solveTriangle(triangle.upper, columns, 1, values, rows, y, columns);
      workspace.floatView(x, columns).set(workspace.floatView(y, columns).map((value, j) => value / norms[j]));
      return columns;
    }
    const qr = factorQr(workspace, reduced);
    const rank = rankOf(workspace, qr, rankTolerance);
    for (const [j, original] of workspace.intView(qr.order, columns).entries()) {
      kernels.scale(Math.min(j + 1, rank), norms[original], values + 8 * j * rows);
    }
    applyQ(workspace, qr, 1, y, 1);
    if (rank === columns) kernels.solveTriangle(triangle.upper, rank, 1, values, rows, y, rank);
    else solveWide(workspace, transposeR(workspace, qr, rank), y);
    kernels.permuteRows(1, columns, 1, qr.order, y, x);
    return rank;
  });
}

/** Overwrites y by the shortest solution of Wx = y, given Wᵀ. With WᵀP = ZT, that is Z[T⁻ᵀPᵀy; 0]. */
function solveWide(workspace: Workspace, transposed: DenseBlock, y: Pointer): void {
  const { rows, columns, values } = transposed;
  const qr = factorQr(workspace, transposed);
  const x = workspace.zeros(rows);
  workspace.kernels.permuteRows(0, columns, 1, qr.order, y, x);
  workspace.kernels.solveTriangle(triangle.upper | triangle.transposed, columns, 1, values, rows, x, rows);
  applyQ(workspace, qr, 0, x, 1);
  workspace.copyFloats(x, y, rows);
}
