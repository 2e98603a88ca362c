// The θ-scheme for u_x + v₀u_ψ + p′/u = (ν/2)(u²)_ψψ, with u² at the new station linearised, and its two adjoints.
import type { Monitor } from '../../core/options';
import { withWorkspace } from '../../wasm/workspace';
import type { ControlModel, Layer, LayerModel } from './model';
import type { VelocityProfile } from './velocity-profile';
import { isAttached, type MeshPlan, marchOnMesh, sectionOnMesh, startOn, Tridiagonal } from './von-mises';

/** In each step n, the equation of node i is multiplied by `widths[i]`, which makes the second difference symmetric. */
class ThetaScheme {
  readonly psi: Float64Array;
  readonly widths: Float64Array;
  /** ν over the width of the cell above each node. */
  readonly conductances: Float64Array;
  readonly steps: { length: number; theta: number; pressure: number }[];

  constructor(
    { viscosity, breaks }: LayerModel,
    readonly plan: MeshPlan,
    theta: number,
  ) {
    const { stations, outers, edges, fractions } = plan;
    const psi = fractions.map((fraction) => fraction * edges[edges.length - 1]);
    this.psi = psi;
    this.widths = psi.map((_, i) => (psi[i + 1] - psi[i - 1]) / 2 || 0);
    this.conductances = psi.map((at, i) => viscosity / (psi[i + 1] - at));
    this.steps = stations.map((x, n) => {
      const length = x - stations[n - 1];
      // A fully implicit step damps what an abrupt change excites.
      const isAbrupt = n < 3 || breaks.some((at) => at >= stations[n - 2] && at < x);
      return { length, theta: isAbrupt ? 1 : theta, pressure: (outers[n - 1] * (outers[n - 1] - outers[n])) / length };
    });
  }

  /** ν times the second difference of `values` at node i, times its width. */
  bend(values: Float64Array, i: number): number {
    return this.conductances[i] * (values[i + 1] - values[i]) - this.conductances[i - 1] * (values[i] - values[i - 1]);
  }

  advance(system: Tridiagonal, n: number, u: Float64Array, wall: number): Float64Array | undefined {
    const { widths, conductances } = this;
    const { length, theta, pressure } = this.steps[n];
    return system.solve(this.plan.outers[n], (below, own, above, right) => {
      for (let i = 1; i < u.length - 1; i++) {
        const down = conductances[i - 1];
        const up = conductances[i];
        below[i] = -wall / 2 - theta * down * u[i - 1];
        own[i] = widths[i] / length + theta * (down + up) * u[i];
        above[i] = wall / 2 - theta * up * u[i + 1];
        const squares = up * (u[i + 1] * u[i + 1] - u[i] * u[i]) - down * (u[i] * u[i] - u[i - 1] * u[i - 1]);
        right[i] = widths[i] * (u[i] / length - pressure / u[i]) + (0.5 - theta) * squares;
      }
    });
  }

  /** Solves (width/length)q − θ·u·bend(q) − v₀δq = source − reaction·q, the form of both adjoints. */
  retreat(
    system: Tridiagonal,
    n: number,
    u: Float64Array,
    wall: number,
    theta: number,
    source: Float64Array,
    reaction = 0,
  ): Float64Array {
    const { widths, conductances } = this;
    const q = system.solve(0, (below, own, above, right) => {
      for (let i = 1; i < u.length - 1; i++) {
        below[i] = wall / 2 - theta * conductances[i - 1] * u[i];
        above[i] = -wall / 2 - theta * conductances[i] * u[i];
        own[i] = widths[i] * (1 / this.steps[n].length + reaction / (u[i] * u[i])) - below[i] - above[i];
        right[i] = source[i];
      }
    });
    return q ?? new Float64Array(u.length);
  }
}

export function marchByTheta(model: LayerModel, plan: MeshPlan, theta: number, monitor: Monitor): Layer {
  const scheme = new ThetaScheme(model, plan, theta);
  return withWorkspace((workspace) => {
    const system = new Tridiagonal(workspace, scheme.psi.length);
    return marchOnMesh(
      plan,
      () => scheme.psi,
      (n, u) => scheme.advance(system, n, u, model.wall(plan.stations[n])),
      monitor,
    );
  });
}

/**
 * The discrete adjoint is the transpose of the march, and gives the exact gradient of the cost. The continuous one is
 * q_x + νu q_ψψ + v₀q_ψ + p′q/u² = 0 by backward Euler, and gives it to the scheme's order.
 */
function gradientOf(
  scheme: ThetaScheme,
  speeds: Float64Array[],
  wall: Float64Array,
  gaps: Float64Array,
  isContinuous: boolean,
): Float64Array {
  const { widths, steps } = scheme;
  const gradient = new Float64Array(speeds.length);
  const source = gaps.map((gap, i) => 2 * widths[i] * gap);
  withWorkspace((workspace) => {
    const system = new Tridiagonal(workspace, gaps.length);
    for (let n = speeds.length - 1; n > 0; n--) {
      const [before, after] = [speeds[n - 1], speeds[n]];
      const { length, theta, pressure } = steps[n];
      const q = isContinuous
        ? scheme.retreat(system, n, after, wall[n], 1, source, -pressure)
        : scheme.retreat(system, n, before, wall[n], theta, source);
      for (let i = 1; i < q.length - 1; i++) {
        gradient[n] -= (q[i] * (after[i + 1] - after[i - 1])) / 2;
        source[i] = (widths[i] * q[i]) / length;
        if (isContinuous) continue;
        source[i] += (widths[i] * pressure * q[i]) / (before[i] * before[i]);
        source[i] += (theta * after[i] + (1 - 2 * theta) * before[i]) * scheme.bend(q, i);
      }
    }
  });
  return gradient;
}

export function thetaControl(
  model: LayerModel,
  target: VelocityProfile,
  plan: MeshPlan,
  theta: number,
  isContinuous: boolean,
): ControlModel {
  const scheme = new ThetaScheme(model, plan, theta);
  const { psi, widths } = scheme;
  const [start, wanted] = [startOn(plan, psi), psi.map((at) => target.atPsi(at))];
  return {
    stations: plan.stations,
    evaluate(wall) {
      const speeds = [start];
      withWorkspace((workspace) => {
        const system = new Tridiagonal(workspace, psi.length);
        for (let n = 1; n < wall.length; n++) {
          const u = scheme.advance(system, n, speeds[n - 1], wall[n]);
          if (!isAttached(psi, u)) return;
          speeds.push(u);
        }
      });
      if (speeds.length < wall.length) return undefined;
      const last = speeds[speeds.length - 1];
      const gaps = last.map((value, i) => value - wanted[i]);
      return {
        cost: gaps.reduce((sum, gap, i) => sum + widths[i] * gap * gap, 0),
        gradient: () => gradientOf(scheme, speeds, wall, gaps, isContinuous),
        profile: () => sectionOnMesh(psi, last).profile(),
      };
    },
  };
}
