// The three-point schemes of Mohanty, Sarwer and Setia (2016), "A class of quasi-variable mesh methods based on
// off-step discretization…", for u⁗ = f with u and u′ given at both ends. assembly/compact/off-step.ts has the formulas.

import { largest } from '../../core/arrays';
import { ConvergenceError, InputError } from '../../core/errors';
import { blockLu } from '../../linalg/lines/blocks';
import type { LinearSolver } from '../../numerics/nonlinear/newton';
import { withWorkspace } from '../../wasm/workspace';
import { HermiteCurve } from '../compact/hermite';
import { type Curve, type Forcing, seriesPerComponent } from '../curve';
import { type Discretization, newtonSolver } from '../discretization';
import { liftedSolver } from './lifted';

export interface OffStepProblem {
  components: number;
  /** At each end, every component's value and then every component's slope. */
  ends: [left: number[], right: number[]];
  forcingAt(points: Float64Array): Forcing;
}

export type OffStepSolver = 'direct' | 'block-sor' | 'jacobi';

interface Terms {
  sides: Float64Array;
  states: Float64Array;
  weights: Float64Array;
}

/** Up to here the Jacobian in values and slopes alone keeps enough digits. */
const mostPlainIntervals = 2048;

/** The spectral radius τ̄ of Theorem 1, in closed form. */
export function blockRadius(intervals: number): number {
  const cosine = Math.cos((2 * Math.PI) / intervals);
  return (1 + cosine) / (2 + cosine);
}

/** The unknowns are u and ℓu′ of each component at each inner node, where ℓ is the step before the node. */
export class OffStep implements Discretization<HermiteCurve> {
  readonly size: number;
  private readonly m: number;
  private readonly n: number;
  /** The points at which each node takes f. */
  private readonly count: number;
  private readonly units: Float64Array;
  private readonly forcing: Forcing;

  constructor(
    private readonly problem: OffStepProblem,
    readonly nodes: Float64Array,
    order: 2 | 4,
    private readonly solver: OffStepSolver,
  ) {
    [this.m, this.n, this.count] = [problem.components, nodes.length - 1, order - 1];
    this.size = 2 * this.m * (this.n - 1);
    this.units = nodes.map((x, i) => (i > 0 ? x - nodes[i - 1] : nodes[1] - x));
    const points = new Float64Array(this.count * (this.n - 1)).map((_, i) => {
      const node = 1 + Math.floor(i / this.count);
      return (nodes[node] + nodes[node + [0, -1, 1][i % this.count]]) / 2;
    });
    this.forcing = problem.forcingAt(points);
  }

  componentOf(unknown: number): number {
    return (unknown >> 1) % this.m;
  }

  encode(curve: Curve): Float64Array {
    const series = curve.sample(this.nodes);
    return new Float64Array(this.size).map((_, i) => {
      const node = 1 + Math.floor(i / (2 * this.m));
      return (
        series[(seriesPerComponent * node + (i & 1)) * this.m + this.componentOf(i)] * (i & 1 ? this.units[node] : 1)
      );
    });
  }

  decode(x: Float64Array): HermiteCurve {
    const y = this.withEnds(x);
    const values = new Float64Array(y.length / 2).map((_, i) => y[2 * i]);
    const slopes = values.map((_, i) => y[2 * i + 1] / this.units[Math.floor(i / this.m)]);
    return new HermiteCurve(this.nodes, this.m, values, slopes);
  }

  residual(x: Float64Array, parameter: number): Float64Array {
    const terms = this.termsOf(this.withEnds(x));
    return this.combine(terms, this.forcing.values(terms.states, parameter));
  }

  linearize(x: Float64Array, parameter: number): LinearSolver {
    const { m, n, count } = this;
    const partials = this.forcing.partials(this.termsOf(this.withEnds(x)).states, parameter);
    if (this.solver !== 'direct') {
      if (largest(partials) === 0) return { solve: (rhs) => this.relax(rhs) };
      throw new InputError(`options.method.solver '${this.solver}' needs an f that depends on x alone.`);
    }
    const area = 4 * m * m;
    const isLifted = n > mostPlainIntervals;
    const blocks = withWorkspace((workspace) => {
      const length = 3 * (n - 1) * area;
      const entries = workspace.floats(length);
      const [nodes, units, slopes] = [this.nodes, this.units, partials].map((array) => workspace.putFloats(array));
      workspace.kernels.offStepBlocks(n, m, count, nodes, units, slopes, isLifted, entries, workspace.floats(26));
      if (workspace.kernels.firstNonFinite(length, entries) < 0) return workspace.getFloats(entries, length);
      throw new ConvergenceError('The derivatives of f are not finite.');
    });
    if (isLifted) return liftedSolver(this.nodes, this.units, m, blocks);
    const part = (first: number, length: number): Float64Array =>
      blocks.subarray(first * area, (first + length) * area);
    return newtonSolver(
      blockLu(n - 1, {
        blockSize: 2 * m,
        lower: part(1, n - 2),
        diagonal: part(n - 1, n - 1),
        upper: part(2 * n - 2, n - 2),
      }),
    );
  }

  /** The unknowns with the end nodes added. */
  private withEnds(x: Float64Array): Float64Array {
    const { m, n } = this;
    const y = new Float64Array(x.length + 4 * m);
    y.set(x, 2 * m);
    [0, n].forEach((node, side) => {
      const end = this.problem.ends[side];
      for (let a = 0; a < m; a++) y.set([end[a], end[m + a] * this.units[node]], 2 * (node * m + a));
    });
    return y;
  }

  private termsOf(y: Float64Array): Terms {
    const { m, n, count } = this;
    return withWorkspace((workspace) => {
      const lengths = [this.size, 2 * count * this.size, 6 * (n - 1)];
      const [nodes, units, values] = [this.nodes, this.units, y].map((array) => workspace.putFloats(array));
      const outputs = lengths.map((length) => workspace.floats(length));
      workspace.kernels.offStepTerms(
        n,
        m,
        count,
        nodes,
        units,
        values,
        outputs[0],
        outputs[1],
        outputs[2],
        workspace.floats(20),
      );
      const [sides, states, weights] = outputs.map((pointer, i) => workspace.getFloats(pointer, lengths[i]));
      return { sides, states, weights };
    });
  }

  /** The left sides less the weighted values of f. */
  private combine({ sides, weights }: Terms, f: Float64Array): Float64Array {
    const { m, count } = this;
    for (let node = 0, row = 0; row < sides.length; node++) {
      for (let i = 0; i < 2 * m; i++, row++) {
        for (let j = 0; j < count; j++)
          sides[row] -= weights[6 * node + 3 * (i & 1) + j] * f[(count * node + j) * m + (i >> 1)];
      }
    }
    return sides;
  }

  /** Enough sweeps to shrink the error about a millionfold, or a thousandfold by Jacobi. Newton's method repeats them. */
  private relax(rhs: Float64Array): Float64Array {
    const { m, n } = this;
    const omega = this.solver === 'jacobi' ? 0 : 2 / (1 + Math.sqrt(1 - 1.5 * blockRadius(n)));
    // The radii are about 1 − 2π/(√3·n) and 1 − 20/n⁴.
    const sweeps = 30 + Math.ceil(omega ? 6 * n : 0.35 * n ** 4);
    for (let a = 0; a < m; a++) {
      const entry = (i: number): number => 2 * (m * (i >> 1) + a) + (i & 1);
      withWorkspace((workspace) => {
        const [b, y] = [workspace.zeros(2 * n + 2), workspace.zeros(2 * n + 2)];
        workspace.floatView(b + 16, 2 * n - 2).set(Float64Array.from({ length: 2 * n - 2 }, (_, i) => rhs[entry(i)]));
        workspace.kernels.relaxOffStep(n, omega, sweeps, b, y, workspace.zeros(4 * n + 4));
        for (const [i, value] of workspace.floatView(y + 16, 2 * n - 2).entries()) rhs[entry(i)] = value;
      });
    }
    return rhs;
  }
}
