// The equations at one station. With s the distance from an origin and a dot for ∂/∂ln s, the unknowns are w = u/U at
// the nodes of η = y/δ*, and then ln g, where δ* = g√(νs/U). With f = ∫w dη,
//   w″ + g²[m(1 − w²) + ((1 + m)/2 + ġ/g) f w′ + ḟ w′ − w ẇ] + C g w′ = 0,   ∫(1 − w) dη = 1,
// where m = U̇/U and C = −v₀√(s/νU). As δ* is an unknown, the nodes follow the layer however it grows or is sucked away.

import { addUp } from '../../core/arrays';
import { ConvergenceError } from '../../core/errors';
import { Monitor } from '../../core/options';
import { denseLu } from '../../linalg/dense/factor';
import type { FactorMethod } from '../../linalg/matrix';
import { iterateNewton, type LinearSolver } from '../../numerics/nonlinear/newton';
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';
import { type Basis, sumOver } from './basis';

/** The unknowns' rate of change is `lead` times themselves, plus `lag`. */
export interface Station {
  exponent: number;
  suction: number;
  lead: number;
  lag: Float64Array;
}

/** What the equations at a state are made of, node by node. */
interface Terms {
  slope: Float64Array;
  bend: Float64Array;
  f: Float64Array;
  rate: Float64Array;
  /** The bracket, and its factor on w′. */
  inertia: Float64Array;
  drift: Float64Array;
  g: number;
}

export class StationSolver {
  private readonly operators: Pointer;
  private readonly vectors: Pointer;
  private readonly matrix: Pointer;
  private readonly block: Pointer;
  private readonly method: FactorMethod;
  private readonly scales: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    readonly basis: Basis,
  ) {
    const count = basis.size + 1;
    this.operators = workspace.putFloats(basis.operators);
    this.vectors = workspace.floats(6 * count);
    this.matrix = workspace.floats(count * count);
    this.method = denseLu(count, this.matrix);
    this.block = workspace.bytes(this.method.bytes);
    this.scales = new Float64Array(count).fill(1);
  }

  private termsOf({ exponent, lead, lag }: Station, z: Float64Array): Terms {
    const { workspace, operators, vectors } = this;
    const { size: n, eta } = this.basis;
    const rate = z.map((value, i) => lead * value + lag[i]);
    const view = workspace.floatView(vectors, 6 * n);
    for (let i = 0; i < n; i++) {
      view[i] = z[i] - 1;
      view[n + i] = rate[i];
    }
    workspace.kernels.gemv(0, 3 * n, n, 1, operators, 3 * n, vectors, 0, vectors + 16 * n);
    workspace.kernels.gemv(0, n, n, 1, operators + 16 * n, 3 * n, vectors + 8 * n, 0, vectors + 40 * n);
    const found = view.slice(2 * n);
    const [slope, bend, f, drift] = [0, 1, 2, 3].map((k) => found.subarray(k * n, (k + 1) * n));
    const inertia = new Float64Array(n);
    for (let i = 0; i < n; i++) {
      f[i] += eta[i];
      drift[i] += ((1 + exponent) / 2 + rate[n]) * f[i];
      inertia[i] = exponent * (1 - z[i] * z[i]) + drift[i] * slope[i] - z[i] * rate[i];
    }
    return { slope, bend, f, rate, inertia, drift, g: Math.exp(z[n]) };
  }

  private residual(station: Station, z: Float64Array): Float64Array {
    const { size: n, weights } = this.basis;
    const { slope, bend, inertia, g } = this.termsOf(station, z);
    const residual = new Float64Array(n + 1);
    for (let i = 1; i < n - 1; i++) residual[i] = bend[i] + g * (g * inertia[i] + station.suction * slope[i]);
    residual[0] = z[0];
    residual[n - 1] = z[n - 1] - 1;
    residual[n] = sumOver(weights, z, (w) => w - 1) + 1;
    return residual;
  }

  /** Factors the Jacobian, or its transpose. */
  private factor(station: Station, z: Float64Array, terms: Terms, isTransposed: boolean): LinearSolver {
    const { workspace, method, block } = this;
    const { size: n, operators, weights } = this.basis;
    const { exponent, suction, lead } = station;
    const { slope, f, rate, inertia, drift, g } = terms;
    const matrix = workspace.floatView(this.matrix, (n + 1) ** 2).fill(0);
    const [down, across] = isTransposed ? [n + 1, 1] : [1, n + 1];
    const growth = g * g * ((1 + exponent) / 2 + rate[n] + lead);
    for (let j = 0; j < n; j++) {
      for (let i = 1, k = 3 * n * j + 1; i < n - 1; i++, k++) {
        matrix[i * down + j * across] =
          g * (g * drift[i] + suction) * operators[k] + operators[k + n] + growth * slope[i] * operators[k + 2 * n];
      }
      matrix[n * down + j * across] = weights[j];
      if (j % (n - 1) === 0) matrix[j * (n + 2)] = 1;
      else {
        matrix[j * (n + 2)] -= g * g * ((2 * exponent + lead) * z[j] + rate[j]);
        matrix[j * down + n * across] = g * (g * (2 * inertia[j] + lead * f[j] * slope[j]) + suction * slope[j]);
      }
    }
    withWorkspace((scratch) => method.factor(scratch, block));
    return {
      solve: (rhs) => {
        workspace.floatView(this.vectors, n + 1).set(rhs);
        method.solve(workspace, block, this.vectors);
        return workspace.getFloats(this.vectors, n + 1, rhs);
      },
    };
  }

  /** The attached solution near a guess, if Newton's method finds one. */
  solve(station: Station, guess: Float64Array, tolerance: number, maxIterations = 12): Float64Array | undefined {
    const residual = (z: Float64Array): Float64Array => this.residual(station, z);
    const linearize = (z: Float64Array): LinearSolver => this.factor(station, z, this.termsOf(station, z), false);
    const settings = { tolerance, maxIterations, scales: this.scales, leastDamping: 0.01, monitor: new Monitor({}) };
    try {
      const { solution } = iterateNewton(residual, linearize, guess, residual(guess), settings);
      return sumOver(this.basis.wallRow, solution) > 0 ? solution : undefined;
    } catch (error) {
      if (error instanceof ConvergenceError) return undefined;
      throw error;
    }
  }

  /** From a cost's derivatives by a station's solution, to those by its `lag` and its `suction`. */
  pullBack(station: Station, z: Float64Array, bySolution: Float64Array): { byLag: Float64Array; bySuction: number } {
    const { size: n, operators } = this.basis;
    const terms = this.termsOf(station, z);
    const { slope, f, g } = terms;
    const adjoint = this.factor(station, z, terms, true).solve(bySolution.slice());
    const weighted = slope.map((value, i) => (i % (n - 1) ? -g * adjoint[i] * value : 0));
    const byLag = new Float64Array(n + 1);
    for (let j = 0; j < n; j++) {
      let sum = j % (n - 1) ? g * adjoint[j] * z[j] : 0;
      for (let i = 1; i < n - 1; i++) sum += weighted[i] * operators[3 * n * j + 2 * n + i];
      byLag[j] = g * sum;
    }
    byLag[n] = g * sumOver(weighted, f);
    return { byLag, bySuction: addUp(weighted) };
  }
}
