// Steps along a curve of solutions of F(x, p) = 0. A state is x followed by p.

import { largest, plus } from '../../core/arrays';
import { ConvergenceError, SingularMatrixError } from '../../core/errors';
import type { Matrix } from '../../linalg/matrix';
import { iterateNewton, type LinearSolver, type NewtonSettings, solverOf, solveWith } from './newton';
import { difference, differenceJacobian, differenceStep, keepResult } from './residual';

export interface ParametricSystem {
  /** F(x, p), with one entry for each unknown. It may return NaN outside its domain, and must not change x. */
  residual(x: Float64Array, parameter: number): ArrayLike<number>;
  /** ∂F/∂x as a matrix of any kind, or a solver for it. The default is a dense matrix of differences. */
  jacobian?(x: Float64Array, parameter: number): Matrix | LinearSolver;
  /** ∂F/∂p. The default is a difference. */
  parameterDerivative?(x: Float64Array, parameter: number): ArrayLike<number>;
}

export interface Station {
  state: Float64Array;
  /** The derivative of the state along the curve, of any length, in the direction of travel. */
  tangent: Float64Array;
  errorEstimate: number;
}

function append(x: Float64Array, last: number): Float64Array {
  const state = new Float64Array(x.length + 1).fill(last, -1);
  state.set(x);
  return state;
}

export class Branch {
  private readonly size: number;
  /** The size of x, unless the settings give one. Lengths count x against it, and p against its range. */
  private extent = 0;
  private origin = 0;

  constructor(
    private readonly system: ParametricSystem,
    private range: number,
    private readonly settings: NewtonSettings,
  ) {
    this.size = settings.scales.length;
  }

  residual(x: Float64Array, p: number): Float64Array {
    return keepResult('residual', this.system.residual(x, p), this.size);
  }

  dot(a: Float64Array, b: Float64Array): number {
    const { size } = this;
    let sum = 0;
    for (let i = 0; i < size; i++) {
      const scale = this.settings.scales[i] || this.extent;
      if (scale > 0) sum += (a[i] / scale) * (b[i] / scale);
    }
    return sum / (size || 1) + (a[size] / this.range) * (b[size] / this.range);
  }

  length(a: Float64Array): number {
    return Math.sqrt(this.dot(a, a));
  }

  /** Takes note of how large x has become, and how far p has gone. */
  visit({ state }: Station): void {
    this.extent = Math.max(this.extent, largest(state.subarray(0, -1)));
    this.range = Math.max(this.range, Math.abs(state[this.size] - this.origin));
  }

  /** The solution at p, from a rough guess, with p moving in the given direction. */
  begin(guess: Float64Array, p: number, direction: number): Station {
    const station = this.solveAt(append(guess, p), { ...this.settings, maxIterations: 100, leastDamping: 1e-10 });
    const tangent = station.tangent.map((value) => direction * value);
    // A branch may start from nothing, so a Newton step for a parameter a little further on helps to tell its size.
    const x = station.state.subarray(0, -1);
    const ahead = this.residual(x, p + 0.1 * direction * this.range);
    const solver = this.linearize(x, p, this.residual(x, p));
    this.extent = Math.max(largest(x), largest(ahead) < Infinity ? largest(solveWith(solver, ahead)) : 0);
    solver.dispose?.();
    this.origin = p;
    return { ...station, tangent };
  }

  /**
   * The station at about `distance` along the tangent: at the parameter `fixed`, or else on the plane normal to the
   * tangent. It is undefined if Newton's method fails, or if the curve bends so much that this may be another branch.
   */
  advance(from: Station, distance: number, fixed?: number): Station | undefined {
    const guess = plus(from.state, distance / this.length(from.tangent), from.tangent);
    if (fixed !== undefined) guess[this.size] = fixed;
    try {
      const next = fixed === undefined ? this.solveAcross(guess, from.tangent) : this.solveAt(guess);
      const cosine = this.dot(next.tangent, from.tangent) / (this.length(next.tangent) * this.length(from.tangent));
      const drift = this.length(plus(next.state, -1, guess));
      if (!(Math.abs(cosine) > 0.9 && drift <= 0.25 * distance + 10 * this.settings.tolerance)) return undefined;
      const tangent = next.tangent.map((value) => Math.sign(cosine) * value);
      // A step to a fixed parameter cannot have passed a fold.
      return fixed !== undefined && tangent[this.size] * from.tangent[this.size] < 0 ? undefined : { ...next, tangent };
    } catch (error) {
      if (error instanceof ConvergenceError) return undefined;
      throw error;
    }
  }

  private linearize(x: Float64Array, p: number, f: Float64Array): LinearSolver {
    const { system } = this;
    return solverOf(system.jacobian ? system.jacobian(x, p) : differenceJacobian((y) => this.residual(y, p), x, f));
  }

  /** A solver for the Jacobian, and the tangent (dx/dp, 1). */
  private tangentAt(state: Float64Array, f: Float64Array): [LinearSolver, Float64Array] {
    const [x, p] = [state.subarray(0, -1), state[this.size]];
    const slope = this.system.parameterDerivative
      ? keepResult('parameterDerivative', this.system.parameterDerivative(x, p), this.size)
      : difference((value) => this.residual(x, value), p, differenceStep * Math.max(Math.abs(p), 0.01 * this.range), f);
    const solver = this.linearize(x, p, f);
    return [
      solver,
      append(
        solveWith(solver, slope).map((value) => -value),
        1,
      ),
    ];
  }

  private stationAt(state: Float64Array, errorEstimate = 0): Station {
    const f = this.residual(state.subarray(0, -1), state[this.size]);
    try {
      const [solver, tangent] = this.tangentAt(state, f);
      solver.dispose?.();
      return { state, tangent, errorEstimate };
    } catch (error) {
      if (!(error instanceof SingularMatrixError)) throw error;
      throw new ConvergenceError(`The Jacobian is singular at the parameter ${state[this.size]}. Start from another.`);
    }
  }

  private solveAt(guess: Float64Array, settings = this.settings): Station {
    const [start, p] = [guess.slice(0, -1), guess[this.size]];
    const { solution, report } = iterateNewton(
      (x) => this.residual(x, p),
      (x, f) => this.linearize(x, p, f),
      start,
      this.residual(start, p),
      { ...settings, scales: this.scales() },
    );
    return this.stationAt(append(solution, p), report.errorEstimate);
  }

  /** Keller's bordered system, solved by elimination, so that the caller's Jacobian keeps its structure. */
  private solveAcross(guess: Float64Array, normal: Float64Array): Station {
    const residual = (state: Float64Array): Float64Array =>
      append(this.residual(state.subarray(0, -1), state[this.size]), this.dot(normal, plus(state, -1, guess)));
    const linearize = (state: Float64Array, f: Float64Array): LinearSolver => {
      const [solver, tangent] = this.tangentAt(state, f.subarray(0, -1));
      return {
        solve: (rhs) => {
          const step = append(solveWith(solver, rhs.subarray(0, -1)), 0);
          return plus(step, (rhs[this.size] - this.dot(normal, step)) / this.dot(normal, tangent), tangent);
        },
        dispose: () => solver.dispose?.(),
      };
    };
    const settings = { ...this.settings, scales: append(this.scales(), this.range) };
    const { solution, report } = iterateNewton(residual, linearize, guess, residual(guess), settings);
    return this.stationAt(solution, report.errorEstimate);
  }

  private scales(): Float64Array {
    return this.settings.scales.map((scale) => scale || this.extent);
  }
}
