// The imbedding equations in fictitious time, by Douglas and Rachford's stabilising correction:
//
//   (I − τΛ₁) δ* = τ R(θ),     (I − τΛ₂) δ = δ*,     θ ← θ + δ.
//
// R is the whole residual, and Λ₁ and Λ₂ its linear terms along s and t. At a wall, X = 0 is met in the half that crosses it.
import type { Monitor } from '../../core/options';
import { formatNumber } from '../../core/text';
import type { LinearSolver } from '../../numerics/nonlinear/newton';
import { factorBanded, factorTriplets, TapeRunner } from '../../numerics/nonlinear/tape-runner';
import { withWorkspace } from '../../wasm/workspace';
import type { StaggeredSystem } from './equations';

/** The factors of I − τΛ along an axis. */
function factorLines(system: StaggeredSystem, axis: number, step: number, parameters: number[]): LinearSolver {
  const { size, nodes } = system;
  const terms = withWorkspace((workspace) =>
    new TapeRunner(workspace, system.recordSplit(axis), size + parameters.length)
      .load(new Float64Array(size), parameters)
      .jacobian(),
  );
  const diagonal = Int32Array.from({ length: size }, (_, k) => k);
  const diagonalOf = (k: number): number => {
    if (k === size - 1 || system.wallAxis(nodes[k]) !== axis) return 1;
    if (axis === 0) return 0;
    // This pressure also moves the fluid along the wall, a step later. Allowing for that keeps it from overshooting.
    const stiffness = 4 / (system.frameAt(nodes[k].i, nodes[k].j).scale * system.widthAt(0, nodes[k].i)) ** 2;
    return (-step * step * stiffness) / (1 + step * parameters[0] * stiffness);
  };
  // Next to a wall along s, the first half only carries X on to the second, in the pressure's place.
  const isCarried = (k: number): boolean => axis === 0 && system.wallAxis(nodes[k]) === 1;
  const entries = {
    size,
    rows: Int32Array.from([...terms.rows, ...diagonal]),
    columns: Int32Array.from([...terms.columns, ...diagonal]),
    values: Float64Array.from([
      ...terms.values.map((value, k) => (isCarried(terms.columns[k]) ? 0 : -step * value)),
      ...Array.from(diagonal, diagonalOf),
    ]),
  };
  if (axis === 1 && system.flow.coordinates.ends === 'periodic') return factorTriplets(entries, 'sparse');
  // Each line's unknowns come together: a component and its Φ, and the pressure too if it pushes along the line.
  const keyOf = (k: number): number => {
    const { field, i, j } = nodes[k];
    const [line, place] = axis === 0 ? [j, i] : [i, j];
    return (line * (system.last[axis] + 1) + place) * 5 + field;
  };
  const places = new Int32Array(size).fill(size - 1);
  for (const [place, k] of [...nodes.keys()].sort((a, b) => keyOf(a) - keyOf(b)).entries()) places[k] = place;
  return factorBanded(entries, places);
}

export interface MarchSettings {
  /** τ. The default is half the viscosity, and at most 0.1. */
  timeStep?: number;
  /** The march ends when no field changes faster. */
  rate: number;
  maxSteps: number;
}

/** Marches from `x`, which it changes, through falling viscosities. `share` scales the default step. `failure` says why it did not settle. */
export function march(
  system: StaggeredSystem,
  runner: TapeRunner,
  x: Float64Array,
  viscosities: number[],
  { timeStep, rate, maxSteps, share }: MarchSettings & { share: number },
  monitor: Monitor,
): { steps: number; failure?: string } {
  const pressures = system.nodes.filter(({ field }) => field === 2).map(({ index }) => index);
  let steps = 0;
  for (const viscosity of viscosities) {
    const parameters = system.parameters.with(0, viscosity);
    const step = timeStep ?? share * Math.min(0.1, viscosity / 2);
    const halves = [0, 1].map((axis) => factorLines(system, axis, step, parameters));
    const where = `at ${formatNumber(system.flow.viscosity / viscosity, 3)} times the Reynolds number`;
    try {
      for (let fastest = Infinity; fastest > (viscosity === system.flow.viscosity ? rate : 0.01); steps++) {
        if (steps >= maxSteps || monitor.isOutOfTime)
          return { steps, failure: `did not settle in ${steps} steps, ${where}` };
        if (steps % 100 === 0) monitor.report({ stage: `Step ${steps} in fictitious time`, unknowns: x.length });
        const residual = runner.load(x, parameters).residual();
        residual[x.length - 1] = 0;
        const change = halves[1].solve(halves[0].solve(residual) as Float64Array) as Float64Array;
        // The pressure's constant drifts for ever, and means nothing.
        const drift = pressures.reduce((sum, k) => sum + change[k], 0) / pressures.length;
        for (const k of pressures) change[k] -= drift;
        fastest = 0;
        for (let k = 0; k < x.length; k++) {
          x[k] += step * change[k];
          fastest = Math.max(fastest, Math.abs(change[k]));
        }
        if (!(fastest < 1e8)) return { steps, failure: `diverged after ${steps} steps, ${where}` };
      }
    } finally {
      for (const factors of halves) factors.dispose?.();
    }
  }
  return { steps };
}
