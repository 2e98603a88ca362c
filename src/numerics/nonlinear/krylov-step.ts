// Newton steps for a system whose Jacobian is too large to store: GMRES on differences of the residual.

import { largest, plus } from '../../core/arrays';
import { gmresCycle } from '../../linalg/krylov/iterations';
import { withWorkspace } from '../../wasm/workspace';
import type { LinearSolver } from './newton';
import type { Residual } from './residual';

export interface KrylovStep {
  /** Overwrites a residual by about the step that would remove it. */
  precondition?(values: Float64Array): void;
  /** Each solve ends when its residual has fallen to this share, or after this many products. */
  share: number;
  mostProducts: number;
}

/** A solver for the Jacobian at x. The unknowns should be of size 1 or less. */
export function krylovSolver(
  residual: Residual,
  x: Float64Array,
  { precondition, share, mostProducts }: KrylovStep,
): LinearSolver {
  const [size, base] = [x.length, residual(x)];
  return {
    solve: (rhs) =>
      withWorkspace((workspace) => {
        const { kernels } = workspace;
        const [r, step] = [workspace.putFloats(rhs), workspace.zeros(size)];
        const length = kernels.euclideanNorm(size, r);
        if (length === 0) return rhs;
        kernels.divide(size, length, r);
        const multiply = (from: number, to: number): void => {
          const direction = workspace.getFloats(from, size);
          const factor = 1e-7 / (largest(direction) || 1);
          const change = plus(residual(plus(x, factor, direction)), -1, base);
          workspace.floatView(to, size).set(change);
          kernels.divide(size, factor, to);
        };
        const improve = (pointer: number): void => {
          if (!precondition) return;
          const values = workspace.getFloats(pointer, size);
          precondition(values);
          workspace.floatView(pointer, size).set(values);
        };
        gmresCycle(workspace, { size, multiply, precondition: improve }, mostProducts)(
          r,
          step,
          length,
          share,
          mostProducts,
        );
        return workspace.getFloats(step, size);
      }),
  };
}
