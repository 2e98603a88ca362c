// What the two schemes of Assassa, Brauner and Gay share. They march u on a mesh in ψ, with one tridiagonal solve a step.
import { checkLimit } from '../../core/limits';
import type { Monitor } from '../../core/options';
import { differenceWeights, intervalOf } from '../../numerics/differences';
import type { Pointer, Workspace } from '../../wasm/workspace';
import { extrapolateToZero, type Layer, type LayerModel, type Section } from './model';
import { pastLeadingEdge, similarityProfile } from './start';
import { tabulatedProfile, type VelocityProfile } from './velocity-profile';

export interface MeshSettings {
  cells: number;
  steps: number;
  /** The mesh's outer edge at the last station. */
  psiMax?: number;
  /** Of the nodes, and of the steps from a given start. Since u goes as √ψ at the wall, the default is 'quadratic'. */
  spacing?: 'quadratic' | 'uniform';
}

export interface MeshPlan {
  stations: number[];
  /** U at each station, and the mesh's edge there. */
  outers: number[];
  edges: number[];
  /** The nodes, from 0 to 1. */
  fractions: Float64Array;
  start: VelocityProfile;
}

const mostNodes = 2 ** 25;

/** `widening` multiplies the edge that is chosen, which leaves room for the fluid that `blowing` adds. */
export function planMesh(model: LayerModel, settings: MeshSettings, widening = 1, blowing = model.wall): MeshPlan {
  const { from, to, viscosity } = model;
  const { cells, steps, psiMax, spacing } = settings;
  checkLimit(cells * steps, mostNodes, 'cells times steps');
  const power = spacing === 'uniform' ? 1 : 2;
  let stations = Array.from({ length: steps + 1 }, (_, n) => Math.min(to, from + (to - from) * (n / steps) ** power));
  let { start } = model;
  if (!start) {
    // A mesh in ψ cannot hold a layer of no thickness, so the march starts a little downstream, with short steps.
    const { x, distance, ...law } = pastLeadingEdge(model, 1e-3);
    start = similarityProfile(viscosity, law, distance, model.outer(x));
    const root = Math.cbrt(distance / (to - from));
    stations = stations.map((_, n) => Math.min(to, from + (to - from) * (1 - (1 - root) * (1 - n / steps)) ** 3));
  }
  const outers = stations.map((x) => model.outer(x));
  let [spread, added] = [(start.outer * start.thickness) ** 2 / 2, 0];
  const edges = stations.map((x, n) => {
    const step = n > 0 ? x - stations[n - 1] : 0;
    spread += viscosity * Math.max(0, outers[n]) * step;
    added += step && Math.max(0, blowing(x)) * step;
    return widening * (9 * Math.sqrt(spread) + added);
  });
  const fractions = new Float64Array(cells + 1).map((_, i) => (i / cells) ** power);
  return {
    stations,
    outers,
    edges: edges.map((edge) => (psiMax ? (edge * psiMax) / edges[steps] : edge)),
    fractions,
    start,
  };
}

export const startOn = ({ start, outers }: MeshPlan, psi: Float64Array): Float64Array =>
  psi.map((at, i) => (i < psi.length - 1 ? start.atPsi(at) : outers[0]));

/** A system for the values at all nodes. Its first and last rows give the values there. */
export class Tridiagonal {
  private readonly block: Pointer;

  constructor(
    private readonly workspace: Workspace,
    private readonly size: number,
  ) {
    this.block = workspace.floats(4 * size);
  }

  /** `write` fills each inner node's factors on the node below, itself and the node above, and its right side. */
  solve(
    edge: number,
    write: (below: Float64Array, own: Float64Array, above: Float64Array, right: Float64Array) => void,
  ): Float64Array | undefined {
    const { workspace, block, size } = this;
    const all = workspace.floatView(block, 4 * size);
    const [below, own, above, right] = [0, 1, 2, 3].map((k) => all.subarray(k * size, (k + 1) * size));
    write(below, own, above, right);
    below[size - 1] = above[0] = right[0] = 0;
    own[0] = own[size - 1] = 1;
    right[size - 1] = edge;
    const isSolved = workspace.kernels.solveTridiagonal(
      size,
      block + 8,
      block + 8 * size,
      block + 16 * size,
      block + 24 * size,
    );
    return isSolved ? right.slice().fill(0, 0, 1) : undefined;
  }
}

/** From the fit u²/2 = aψ + bψ^(3/2) on the first two nodes, in which a is ∂u/∂y. */
function wallGradientOf(psi: Float64Array, u: Float64Array): number {
  const [near, far] = [Math.sqrt(psi[1]), Math.sqrt(psi[2])];
  return (far * (u[1] / near) ** 2 - near * (u[2] / far) ** 2) / (2 * (far - near));
}

/**
 * The same from four nodes further out, with a constant and ψ² in the fit too. The first nodes carry an error of first
 * order, since u is not smooth in ψ there, and the constant takes most of it up.
 */
function refinedWallGradient(psi: Float64Array, u: Float64Array): number {
  const gap = Math.ceil(Math.sqrt(psi.length) / 6);
  const roots = [1, 2, 3, 4].map((k) => Math.sqrt(psi[k * gap]));
  // The cubic through the nodes, plus the multiple of their quartic that removes its linear term.
  const [slope, bend] = [1, 2].map((order) =>
    differenceWeights(roots, 0, order).reduce((sum, weight, k) => sum + (weight * u[(k + 1) * gap] ** 2) / 2, 0),
  );
  const [sum, squares] = [1, 2].map((power) => roots.reduce((total, root) => total + root ** -power, 0));
  return bend / 2 + (slope * (sum * sum - squares)) / (2 * sum);
}

export function isAttached(psi: Float64Array, u: Float64Array | undefined): u is Float64Array {
  if (!u) return false;
  for (let i = 1; i < u.length; i++) if (!(u[i] > 0)) return false;
  return wallGradientOf(psi, u) > 0;
}

export function sectionOnMesh(psi: Float64Array, u: Float64Array): Section {
  const outer = u[u.length - 1];
  const y = new Float64Array(u.length);
  let momentumThickness = 0;
  for (let i = 1; i < u.length; i++) {
    // This is exact where u² is linear in ψ, as it is at the wall.
    y[i] = y[i - 1] + (2 * (psi[i] - psi[i - 1])) / (u[i] + u[i - 1]);
    momentumThickness += ((psi[i] - psi[i - 1]) * (1 - (u[i] + u[i - 1]) / (2 * outer))) / outer;
  }
  const displacementThickness = y[u.length - 1] - psi[u.length - 1] / outer;
  return {
    wallGradient: refinedWallGradient(psi, u),
    displacementThickness,
    momentumThickness,
    profile: () => tabulatedProfile(y, psi, u),
  };
}

/** `advance` gives u at station n from that at the one before, and `meshAt` the nodes there. */
export function marchOnMesh(
  plan: MeshPlan,
  meshAt: (n: number) => Float64Array,
  advance: (n: number, u: Float64Array) => Float64Array | undefined,
  monitor: Monitor,
): Layer {
  const speeds = [startOn(plan, meshAt(0))];
  let [isTight, isLate] = [false, false];
  for (let n = 1; n < plan.stations.length && plan.outers[n] > 0 && !isLate; n++) {
    const u = advance(n, speeds[n - 1]);
    if (!isAttached(meshAt(n), u)) break;
    speeds.push(u);
    isTight ||= n % 16 === 0 && Math.abs(u[intervalOf(plan.fractions, 0.9)] / plan.outers[n] - 1) > 5e-4;
    isLate = monitor.isOutOfTime;
  }
  const stations = plan.stations.slice(0, speeds.length);
  const next = plan.stations[speeds.length];
  const shears = [...speeds.keys()].slice(-3).map((n) => wallGradientOf(meshAt(n), speeds[n]));
  const last = sectionOnMesh(meshAt(speeds.length - 1), speeds[speeds.length - 1]);
  // A step that fails while the shear is still high, over U/δ*, was too long for the linearisation.
  const isBroken =
    next !== undefined && last.wallGradient * last.displacementThickness > 0.3 * plan.outers[speeds.length - 1];
  return {
    stations,
    separation: next === undefined || isLate || isBroken ? null : Math.min(next, extrapolateToZero(stations, shears)),
    obstacle: isLate ? 'time' : isBroken ? 'breakdown' : isTight ? 'edge' : undefined,
    unknowns: speeds.length * (plan.fractions.length - 2),
    sectionAt(x) {
      const n = intervalOf(stations, x);
      const after = Math.min(n + 1, stations.length - 1);
      const share = Math.max(0, Math.min(1, (x - stations[n]) / (stations[after] - stations[n]) || 0));
      const blend = (a: Float64Array, b: Float64Array): Float64Array =>
        a.map((value, i) => value + share * (b[i] - value));
      return sectionOnMesh(blend(meshAt(n), meshAt(after)), blend(speeds[n], speeds[after]));
    },
  };
}
