// What the time steppers share: the field, the operators and the source.
import type { Pointer, Workspace } from '../../wasm/workspace';
import type { Lattice } from './lattice';
import type { Model, Scheme } from './model';
import { Operators } from './operators';
import { averageAtJumps, sampleLattice } from './sampling';

export interface Discretization {
  model: Model;
  lattice: Lattice;
  scheme: Scheme;
  /** Whether data are averaged over the cells at a jump, and not taken at the nodes. */
  averagesJumps: boolean;
}

export abstract class Stepper {
  readonly field: Pointer;
  protected readonly operators: Operators;
  protected readonly axes: number[];
  protected readonly hasFaceData: boolean;
  private builtFor: number | undefined;
  /** Velocities that may vary in time, as they first were. Null once one has changed. */
  private firstSpeeds: Float64Array[] | null = [];
  private spare: Float64Array | undefined;
  private source: Float64Array | undefined;

  constructor(
    protected readonly workspace: Workspace,
    protected readonly setup: Discretization,
    start: Float64Array,
  ) {
    const { model, lattice, scheme } = setup;
    this.field = workspace.putFloats(start);
    this.axes = [...lattice.axes.keys()];
    this.hasFaceData = model.faces.some(({ datum }) => datum.constant !== 0);
    this.operators = new Operators(workspace, model, lattice, scheme, this.hasFaceData && scheme !== 'bounded');
  }

  protected view(values: Pointer): Float64Array {
    return this.workspace.floatView(values, this.setup.lattice.size);
  }

  protected sourceAt(t: number): Float64Array {
    const { model, lattice, averagesJumps } = this.setup;
    if (this.source && model.source.isSteady) return this.source;
    this.source = sampleLattice(lattice, model.source, t, this.source);
    if (averagesJumps) averageAtJumps(lattice, model.source, t, this.source);
    return this.source;
  }

  /** A function of time is often steady all the same, and sampling it costs far less than new factors. */
  private hasVelocityChanged(t: number): boolean {
    const { model, lattice } = this.setup;
    for (const [axis, part] of model.velocity.entries()) {
      if (part.isSteady || !this.firstSpeeds) continue;
      const first = this.firstSpeeds[axis];
      if (!first) {
        this.firstSpeeds[axis] = sampleLattice(lattice, part, t);
        continue;
      }
      const now = sampleLattice(lattice, part, t, this.spare);
      this.spare = now;
      for (let node = 0; node < now.length; node++) if (now[node] !== first[node]) this.firstSpeeds = null;
    }
    return !this.firstSpeeds;
  }

  /** Advances by 2τ from t, with the velocity of the middle time. A damped cycle smooths rough data. */
  cycle(t: number, tau: number, isDamped: boolean): void {
    if (this.hasVelocityChanged(t + tau) || Math.abs(tau / (this.builtFor ?? 0) - 1) > 1e-12)
      this.prepare(t + tau, tau);
    this.builtFor = tau;
    const count = isDamped ? 4 : 2;
    for (let k = 0; k < count; k++) {
      this.sweep(k % 2 ? this.axes.toReversed() : this.axes, t + (2 * tau * k) / count, (2 * tau) / count, isDamped);
    }
  }

  protected abstract prepare(t: number, tau: number): void;
  /** One substep along each of the axes, which together advance from t by `span`. */
  protected abstract sweep(axes: number[], t: number, span: number, isDamped: boolean): void;
}
