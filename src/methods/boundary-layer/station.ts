// The equations at one station. With s the distance from an origin and a dot for ∂/∂ln s, the unknowns are w = u/U at
// the nodes of η = y/δ*, and then ln g, where δ* = g√(νs/U). With f = ∫w dη,
//   w″ + g²[m(1 − w²) + ((1 + m)/2 + ġ/g) f w′ + ḟ w′ − w ẇ] + C g w′ = 0,   ∫(1 − w) dη = 1,
// where m = U̇/U and C = −v₀√(s/νU). As δ* is an unknown, the nodes follow the layer however it grows or is sucked away.

import { addUp, innerProduct } from '../../core/arrays';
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

/** The vectors of assembly/boundary-layer/station.ts that are used here, by their places among its nine. */
const slots = { lag: 1, slope: 3, residual: 8, count: 9 };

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
    this.operators = workspace.floats((3 * basis.size + 2) * basis.size);
    const view = workspace.floatView(this.operators, (3 * basis.size + 2) * basis.size);
    view.set(basis.operators);
    view.set([...basis.eta, ...basis.weights], basis.operators.length);
    this.vectors = workspace.floats(slots.count * count);
    this.matrix = workspace.floats(count * count);
    this.method = denseLu(count, this.matrix);
    this.block = workspace.bytes(this.method.bytes);
    this.scales = new Float64Array(count).fill(1);
  }

  /** Leaves the residual and its terms in `vectors`. */
  private evaluate({ exponent, suction, lead, lag }: Station, z: Float64Array): void {
    const { workspace, operators, vectors } = this;
    const n = this.basis.size;
    const view = workspace.floatView(vectors, 2 * (n + 1));
    view.set(z);
    view.set(lag, slots.lag * (n + 1));
    workspace.kernels.layerResidual(n, operators, vectors, exponent, suction, lead, Math.exp(z[n]));
  }

  private residual(station: Station, z: Float64Array): Float64Array {
    this.evaluate(station, z);
    return this.workspace.getFloats(this.vectors + 8 * slots.residual * z.length, z.length);
  }

  /** Factors the Jacobian, or its transpose. */
  private factor(station: Station, z: Float64Array, isTransposed: boolean): LinearSolver {
    const { workspace, method, block, operators, vectors, matrix } = this;
    const { exponent, suction, lead } = station;
    const n = this.basis.size;
    const [down, across] = isTransposed ? [n + 1, 1] : [1, n + 1];
    this.evaluate(station, z);
    workspace.kernels.layerJacobian(
      n,
      operators,
      vectors,
      exponent,
      suction,
      lead,
      Math.exp(z[n]),
      down,
      across,
      matrix,
    );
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
    const linearize = (z: Float64Array): LinearSolver => this.factor(station, z, false);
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
    const { workspace, operators, vectors } = this;
    const n = this.basis.size;
    const g = Math.exp(z[n]);
    const adjoint = this.factor(station, z, true).solve(bySolution.slice());
    const products = workspace.floatView(vectors + 8 * slots.slope * (n + 1), 3 * n);
    const weighted = workspace.floatView(vectors, n).fill(0);
    for (let i = 1; i < n - 1; i++) weighted[i] = -g * adjoint[i] * products[i];
    workspace.kernels.gemv(1, n, n, g, operators + 16 * n, 3 * n, vectors, 0, vectors + 8 * n);
    const byLag = workspace.getFloats(vectors + 8 * n, n + 1);
    for (let j = 1; j < n - 1; j++) byLag[j] += g * g * adjoint[j] * z[j];
    byLag[n] = g * innerProduct(weighted, products.subarray(2 * n));
    return { byLag, bySuction: addUp(weighted) };
  }
}
