// Preconditioned conjugate gradients and GMRES, on pointers, for any operator.
import type { Pointer, Workspace } from '../../wasm/workspace';
import { triangle } from '../dense/factor';

export interface KrylovSystem {
  size: number;
  /** y = Ax. */
  multiply(x: Pointer, y: Pointer): void;
  /** x ← M⁻¹x, where M is close to A. */
  precondition(x: Pointer): void;
}

/**
 * Adds to x a correction d that brings ‖r − Ad‖ down to `goal`, within `budget` products with A. Here ‖r‖ = 1, and r is
 * destroyed; d is added times `weight`. Returns the products used.
 */
export type Cycle = (r: Pointer, x: Pointer, weight: number, goal: number, budget: number) => number;

export interface KrylovOutcome {
  iterations: number;
  /** ‖b − Ax‖/‖b‖, computed afresh. */
  residual: number;
}

/** For a positive definite A and M. A direction with pᵀAp ≤ 0 calls `onIndefinite`, which must throw. */
export function conjugateGradientCycle(workspace: Workspace, system: KrylovSystem, onIndefinite: () => never): Cycle {
  const { kernels } = workspace;
  const { size } = system;
  const [p, z] = [workspace.floats(size), workspace.floats(size)];
  return (r, x, weight, goal, budget) => {
    let steps = 0;
    workspace.floatView(p, size).fill(0);
    for (let previous = Infinity; steps < budget && kernels.euclideanNorm(size, r) > goal; steps++) {
      workspace.copyFloats(r, z, size);
      system.precondition(z);
      const energy = kernels.dot(size, r, z);
      kernels.scale(size, energy / previous, p);
      kernels.axpy(size, 1, z, p);
      system.multiply(p, z);
      const curvature = kernels.dot(size, p, z);
      if (!(curvature > 0)) onIndefinite();
      kernels.axpy(size, weight * (energy / curvature), p, x);
      kernels.axpy(size, -energy / curvature, z, r);
      previous = energy;
    }
    return steps;
  };
}

/** Up to `restart` steps of GMRES. It is preconditioned on the right, so it minimises the true residual. */
export function gmresCycle(workspace: Workspace, system: KrylovSystem, restart: number): Cycle {
  const { kernels } = workspace;
  const { size } = system;
  const [basis, z] = [workspace.floats(size * restart), workspace.floats(size)];
  // Givens rotations turn the Hessenberg matrix into the triangle R, and e₀ into g.
  const [factor, g, again] = [
    workspace.floats(restart * restart),
    workspace.floats(restart),
    workspace.floats(restart),
  ];
  const [cosines, sines] = [new Float64Array(restart), new Float64Array(restart)];
  return (r, x, weight, goal, budget) => {
    let steps = 0;
    for (let residual = 1; steps < Math.min(restart, budget) && Math.abs(residual) > goal; steps++) {
      const column = factor + 8 * steps * restart;
      workspace.copyFloats(r, basis + 8 * steps * size, size);
      workspace.copyFloats(r, z, size);
      system.precondition(z);
      system.multiply(z, r);
      workspace.floatView(column, steps + 1).fill(0);
      // Gram-Schmidt is repeated only after heavy cancellation; the restart corrects what is left.
      let norm = kernels.euclideanNorm(size, r);
      for (let pass = 0, before = Infinity; pass < 2 && norm < 1e-2 * before; pass++) {
        kernels.gemv(1, size, steps + 1, 1, basis, size, r, 0, again);
        kernels.gemv(0, size, steps + 1, -1, basis, size, again, 1, r);
        kernels.axpy(steps + 1, 1, again, column);
        [before, norm] = [norm, kernels.euclideanNorm(size, r)];
      }
      kernels.divide(size, norm || 1, r);
      const h = workspace.floatView(column, steps + 1);
      for (let i = 0; i < steps; i++) {
        [h[i], h[i + 1]] = [cosines[i] * h[i] + sines[i] * h[i + 1], cosines[i] * h[i + 1] - sines[i] * h[i]];
      }
      const diagonal = Math.hypot(h[steps], norm);
      if (!(diagonal > 0)) break;
      [cosines[steps], sines[steps], h[steps]] = [h[steps] / diagonal, norm / diagonal, diagonal];
      workspace.floatView(g, restart)[steps] = cosines[steps] * residual;
      residual *= -sines[steps];
    }
    kernels.solveTriangle(triangle.upper, steps, 1, factor, restart, g, restart);
    kernels.gemv(0, size, steps, 1, basis, size, g, 0, z);
    system.precondition(z);
    kernels.axpy(size, weight, z, x);
    return steps;
  };
}

/** Improves x by cycles, until the true residual meets the tolerance or stops falling, or the iterations are spent. */
export function iterate(
  workspace: Workspace,
  system: KrylovSystem,
  cycle: Cycle,
  b: Pointer,
  x: Pointer,
  tolerance: number,
  maxIterations: number,
): KrylovOutcome {
  const { kernels } = workspace;
  const { size } = system;
  const unit = kernels.euclideanNorm(size, b);
  if (unit === 0) {
    workspace.floatView(x, size).fill(0);
    return { iterations: 0, residual: 0 };
  }
  const r = workspace.floats(size);
  for (let iterations = 0, previous = Infinity; ; ) {
    system.multiply(x, r);
    kernels.axpy(size, -1, b, r);
    const norm = kernels.euclideanNorm(size, r);
    const residual = norm / unit;
    if (residual <= tolerance || iterations >= maxIterations || !(residual < previous)) return { iterations, residual };
    kernels.divide(size, -norm, r);
    // Aiming a little low leaves room for the drift between the recurrence and the true residual.
    iterations += cycle(r, x, norm, (0.8 * tolerance) / residual, maxIterations - iterations);
    previous = residual;
  }
}
