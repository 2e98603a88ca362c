// A drop by Peaceman and Rachford's alternating directions. Each step advances ω and ψ in a fictitious time, relaxes the
// vorticity on the surface, and corrects the shape a little from the balance of normal stress.
import type { Monitor } from '../../core/options';
import { formatNumber } from '../../core/text';
import { solveLines } from '../../linalg/lines/lines';
import { type Factorization, lu } from '../../linalg/matrix';
import { type FivePoint, fivePoint, type Phase } from '../../methods/orthogonal/phase';
import type { Fluid } from '../../methods/stream-vorticity/model';
import { differenceJacobian } from '../../numerics/nonlinear/residual';
import { fluidsOf } from '../body-flow/interior';
import { balanceOf } from './balance';
import type { DropDifferences } from './differences';

/** The inverse time steps of ψ, in turn. Each suits a band of wavelengths. */
const streamRates = [3, 20, 150, 1200];
/** The shape is corrected, and the grids are made anew, once in this many steps. */
const stride = 4;
/** The steps over which changes must shrink, and how often the steps may be shortened if they do not. */
const [spell, mostCutbacks] = [200, 5];

class Stepper {
  private readonly lines: FivePoint;
  private readonly rates: Float64Array;
  private readonly change: Float64Array;

  constructor(count: number) {
    this.lines = fivePoint(count);
    [this.rates, this.change] = [new Float64Array(count), new Float64Array(count)];
  }

  /**
   * (D − Λξ) D⁻¹ (D − Λη) δ = 2 (Λ values + source), where D holds the inverse time steps. Only the left side is
   * upwinded, so the steady state is that of central differences. Returns the largest change.
   */
  step(
    phase: Phase,
    weights: FivePoint,
    values: Float64Array,
    sourceAt: (k: number) => number,
    rateAt: (k: number) => number,
  ): number {
    const { lines, rates, change } = this;
    const shape = [phase.rings, phase.angles.length];
    change.fill(0);
    rates.fill(1);
    phase.eachInner((k) => {
      rates[k] = rateAt(k);
      change[k] = 2 * (phase.apply(weights, values, k) + sourceAt(k));
    });
    for (const axis of [0, 1]) {
      const [low, high] = axis === 0 ? (['inward', 'outward'] as const) : (['before', 'after'] as const);
      const [below, above, given, next] = [lines[low], lines[high], weights[low], weights[high]];
      lines.own.fill(1);
      phase.eachInner((k) => {
        const extra = Math.max(0, -given[k], -next[k]);
        below[k] = -given[k] - extra;
        above[k] = -next[k] - extra;
        lines.own[k] = rates[k] - below[k] - above[k];
        if (axis === 0) return;
        // Near the axis the vorticity decays fast, which must be implicit too.
        lines.own[k] += Math.max(0, -(weights.own[k] + weights.inward[k] + weights.outward[k] + given[k] + next[k]));
        change[k] *= rates[k];
      });
      solveLines({ shape, axis, diagonals: [below, lines.own, above] }, change, change);
    }
    let most = 0;
    for (let k = 0; k < change.length; k++) {
      values[k] += change[k];
      most = Math.max(most, Math.abs(change[k]));
    }
    return most;
  }
}

/** Sets the surface's vorticities toward equal speeds and equal shear stress. Returns the largest change. */
function relaxSurface(grids: DropDifferences, x: Float64Array, phases: Phase[]): number {
  const ratio = grids.parameters.viscosityRatio;
  const [outer, inner] = grids.sides.map((side) => grids.fieldsOf(x, side)[1]);
  const speeds = grids.sides.map((side) => grids.speedsOf(x, side, phases));
  let most = 0;
  grids.surfaceOf(x).forEach(({ curvature }, at) => {
    const k = phases[0].surface(at + 1);
    const [speed, other] = speeds.map((list) => list[at + 1]);
    // The speed of the more viscous fluid is the steadier one.
    const turning = -2 * curvature * (ratio > 1 ? other : speed);
    const stress = inner
      ? (outer[k] - turning + inner[k] - turning) / (1 + 1 / ratio) + 1.5 * (speed - other) * -Math.min(1, ratio)
      : 0;
    const change = 0.3 * (turning + stress - outer[k]);
    outer[k] += change;
    if (inner) inner[k] += 0.3 * (turning + stress / ratio - inner[k]);
    most = Math.max(most, Math.abs(change));
  });
  return most;
}

/** How the balance changes with the shape and the gradient, through surface tension and volume alone. */
function factorCapillarity(grids: DropDifferences, x: Float64Array, fluids: Fluid[]): Factorization {
  const { size, modes } = grids;
  const trial = x.slice();
  // The unknowns are shifted by 1, which gives each a step of a useful size.
  const balance = (shifted: Float64Array): Float64Array => {
    trial.set(
      shifted.map((value) => value - 1),
      size,
    );
    return balanceOf(grids.surfaceOf(trial), fluids, grids.parameters.weber, trial[size + modes], modes);
  };
  const shifted = x.slice(size).map((value) => value + 1);
  return lu(differenceJacobian(balance, shifted, balance(shifted)));
}

export interface AdiSettings {
  tolerance: number;
  relaxation: number;
  maxSteps: number;
  monitor: Monitor;
}

/**
 * Marches the densities up from a slow flow, and goes on until nothing changes. It changes x. When the changes stop
 * shrinking, it goes back to its calmest state, with less relaxation and shorter steps.
 */
export function solveByAdi(
  grids: DropDifferences,
  x: Float64Array,
  { tolerance, relaxation, maxSteps, monitor }: AdiSettings,
): { steps: number; strength: number; failure?: string } {
  const { parameters, size, rings } = grids;
  const stepper = new Stepper(grids.count);
  const easy = Math.min(1, 10 / parameters.reynolds, 0.5 / parameters.weber);
  // A nearly rigid surface makes more vorticity, and needs shorter steps.
  const caution = parameters.viscosityRatio > 10 ? 16 : 8;
  const kept = x.slice();
  let [cutbacks, calmest, before, lately, since] = [0, Infinity, Infinity, 0, 0];
  let [phases, strength] = [grids.phasesOf(x), easy];
  const cutBack = (steps: number): void => {
    x.set(kept);
    phases = grids.phasesOf(x);
    [calmest, before, lately, since] = [Infinity, Infinity, 0, steps];
    cutbacks++;
  };
  for (let [steps, most] = [1, 0]; ; steps++) {
    strength = Math.min(1, easy * 1.005 ** steps);
    const fluids = fluidsOf(parameters, strength);
    phases.forEach((phase, side) => {
      const [stream, vorticity] = grids.fieldsOf(x, side);
      const { viscosity, density } = fluids[side];
      const { y, area, turns } = phase;
      // The area of a cell in the plane of ln ξ and the angle, where the two directions nearly commute.
      const cell = (k: number): number => turns[(k / rings) | 0] / (k % rings);
      const pace = (k: number): number =>
        30 * viscosity * cell(k) + caution * 1.6 ** cutbacks * density * Math.sqrt(area[k] * cell(k));
      most = Math.max(
        most,
        stepper.step(phase, phase.transport(stream, viscosity, density, grids.weights), vorticity, () => 0, pace),
      );
      for (let j = 1; j < turns.length - 1; j++) stream[phase.surface(j)] = -phase.base(phase.surface(j));
      stepper.step(
        phase,
        phase.operator,
        stream,
        (k) => area[k] * vorticity[k],
        (k) => (streamRates[steps % 4] * cell(k)) / y[k],
      );
    });
    most = Math.max(most, relaxSurface(grids, x, phases));
    if (!(most < 1e4)) {
      cutBack(steps);
      most = 0;
      if (cutbacks <= mostCutbacks) continue;
      return {
        steps,
        strength,
        failure: `ADI diverged after ${steps} steps. Lower the relaxation, or use more nodes or Newton's method.`,
      };
    }
    if (steps % stride > 0) continue;
    const capillarity = factorCapillarity(grids, x, fluids);
    const moves = capillarity.solve(grids.border(x, fluids, phases));
    capillarity.dispose();
    const share = Math.min(1, (stride * relaxation) / 2.5 ** cutbacks);
    moves.forEach((move, k) => {
      // The shape waits until the flow has some likeness to a solution.
      if (k === grids.modes) x[size + k] -= move;
      else if (steps > 40) x[size + k] -= share * Math.max(-0.02, Math.min(0.02, move));
      most = Math.max(most, Math.abs(k < grids.modes ? move : move / (Math.abs(x[size + k]) + 0.1)));
    });
    const [old] = phases;
    phases = grids.phasesOf(x);
    // Near the surface the whole of ψ moves with the grid. Otherwise each correction would jolt the vorticity there.
    for (let k = 0; k < grids.count; k++) x[k] += (old.base(k) - phases[0].base(k)) * ((k % rings) / (rings - 1)) ** 3;
    if (strength === 1 && steps > 40 && most < tolerance) return { steps, strength };
    if (steps % 100 === 0)
      monitor.report({ stage: `ADI step ${steps}, with changes of ${formatNumber(most, 2)}`, unknowns: x.length });
    lately = Math.max(lately, most);
    if (steps - since >= spell) {
      if (lately < calmest) kept.set(x);
      calmest = Math.min(calmest, lately);
      if (strength === 1 && lately > before && cutbacks < mostCutbacks) cutBack(steps);
      else [before, lately, since] = [strength === 1 ? lately : Infinity, 0, steps];
    }
    if (steps >= maxSteps || monitor.isOutOfTime)
      return {
        steps,
        strength,
        failure: `ADI did not settle in ${steps} steps. Raise maxSteps, or lower the relaxation.`,
      };
    most = 0;
  }
}
