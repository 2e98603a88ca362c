// What Newton's method and continuation need of a scheme for equations on a line.

import { largest } from '../core/arrays';
import { Monitor } from '../core/options';
import { type FactorMethod, factorResident } from '../linalg/matrix';
import { iterateNewton, type LinearSolver } from '../numerics/nonlinear/newton';
import { withWorkspace } from '../wasm/workspace';
import { type Curve, columnPeaks, componentSizes, seriesPerComponent } from './curve';

/** Each unknown has the units of its component's value. */
export interface Discretization<Decoded extends Curve = Curve> {
  nodes: Float64Array;
  size: number;
  componentOf(unknown: number): number;
  encode(curve: Curve): Float64Array;
  decode(x: Float64Array): Decoded;
  residual(x: Float64Array, parameter: number): Float64Array;
  linearize(x: Float64Array, parameter: number): LinearSolver;
}

/**
 * Factors at once. Unlike a `Factorization`, it lets a step overflow, which Newton's method then shortens. Solutions
 * are multiplied by `weights`, if those are given.
 */
export function newtonSolver({ size, bytes, factor, solve }: FactorMethod, weights?: Float64Array): LinearSolver {
  const resident = factorResident(bytes, factor);
  return {
    solve: (rhs) =>
      withWorkspace((workspace) => {
        const x = workspace.putFloats(rhs);
        solve(workspace, workspace.pin(resident), x);
        if (weights) workspace.kernels.scaleEach(size, workspace.putFloats(weights), x);
        return workspace.getFloats(x, size, rhs);
      }),
    dispose: () => resident.dispose(),
  };
}

export interface SolveSettings {
  /** Of the whole solver. Newton's method aims well below it. */
  tolerance: number;
  parameter: number;
}

/** Solves the scheme's equations by Newton's method, from a guess or from zero, or raises `ConvergenceError`. */
export function solveFrom<Decoded extends Curve>(
  scheme: Discretization<Decoded>,
  guess: Curve | undefined,
  { tolerance, parameter }: SolveSettings,
): Decoded {
  const zero = new Float64Array(scheme.size);
  const start = guess ? scheme.encode(guess) : zero;
  const scales = new Float64Array(scheme.size);
  if (guess && guess.components > 1) {
    const peaks = columnPeaks(guess.sample(scheme.nodes), seriesPerComponent * guess.components);
    const sizes = componentSizes(peaks, guess.components);
    for (let i = 0; i < scales.length; i++) scales[i] = sizes[scheme.componentOf(i)];
  }
  const residual = (x: Float64Array): Float64Array => scheme.residual(x, parameter);
  const { solution } = iterateNewton(residual, (x) => scheme.linearize(x, parameter), start, residual(start), {
    tolerance: Math.min(1e-7, Math.max(tolerance / 10, 1e-13)),
    maxIterations: 60,
    scales,
    leastDamping: 1e-8,
    monitor: new Monitor({}),
  });
  // A solution of zero is only approached, and what is left of the guess has no size to measure an error against.
  const isZero = largest(solution) < 1e-9 * largest(start) && largest(residual(zero)) === 0;
  return scheme.decode(isZero ? zero : solution);
}
