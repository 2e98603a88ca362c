import { type Pointer, withWorkspace } from '../../wasm/workspace';
import { triangle } from './factor';
import { applyQ, factorQr } from './qr';

/** B ← A⁻¹B for `count` columns and a small matrix A that is known to be regular. A is destroyed. */
export function solveSquare(size: number, a: Pointer, count: number, b: Pointer): void {
  withWorkspace((workspace) => {
    applyQ(workspace, factorQr(workspace, { rows: size, columns: size, values: a }, false), 1, b, count);
    workspace.kernels.solveTriangle(triangle.upper, size, count, a, size, b, size);
  });
}
