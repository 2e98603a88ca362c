// Flow past a star-shaped body on the grid η = r/R(θ), by Christov and Todorov, "Numerical investigation of separated or
// cavitating inviscid flows". θ runs from the rear. With s = R′/R, Laplace's equation is
// η²(1 + s²)ψ_ηη − 2ηs·ψ_ηθ + ψ_θθ + η(1 − R″/R + 2s²)ψ_η = 0.

import { largest } from '../../core/arrays';
import { ConvergenceError } from '../../core/errors';
import type { Monitor } from '../../core/options';
import { LineSweep, type Net, slopeAt } from './net';

export interface PolarSettings {
  angles: number;
  rings: number;
  outerRatio: number;
  /** The rings are even in ln η, and not in η. */
  isLogarithmic: boolean;
  relaxation: number;
}

export interface PolarFlow {
  net: Net;
  /** The node at which the flow leaves the body, counted from the rear; 0 if it does not. */
  detachment: number;
  radii: number[];
  speeds: number[];
  /** Over ½ρU², on both halves. */
  drag: number;
  /** The largest misfit of the squared speed on the free boundary. */
  residual: number;
  isSettled: boolean;
}

/** Each step damps its own band of wavelengths. */
const timeSteps = [0.002, 0.01, 0.05, 0.25, 1.2];

class PolarGrid {
  /** Ring 0 and the last lie half a step beyond the boundaries. */
  readonly psi: Float64Array;
  readonly rows: number;
  readonly step: number;
  readonly angleStep: number;

  constructor(
    readonly settings: PolarSettings,
    public radii: number[],
  ) {
    const { angles, rings, outerRatio, isLogarithmic } = settings;
    this.rows = rings + 1;
    this.step = (isLogarithmic ? Math.log(outerRatio) : outerRatio - 1) / (rings - 1);
    this.angleStep = Math.PI / (angles - 1);
    this.psi = new Float64Array(this.rows * angles).map((_, node) => {
      const [eta, j] = [this.etaAt(node % this.rows), Math.floor(node / this.rows)];
      return (eta - 1 / eta) * radii[j] * Math.sin(j * this.angleStep);
    });
  }

  etaAt(i: number): number {
    return this.settings.isLogarithmic ? Math.exp((i - 0.5) * this.step) : 1 + (i - 0.5) * this.step;
  }

  /** R′/R. */
  slope(j: number): number {
    const { radii } = this;
    return j === 0 || j === radii.length - 1 ? 0 : (radii[j + 1] - radii[j - 1]) / (2 * this.angleStep * radii[j]);
  }

  /** T = ∂ψ/∂η on the boundary. */
  flux(j: number): number {
    return (2 * this.psi[j * this.rows + 1]) / this.step;
  }

  private setGhosts(): void {
    const { psi, rows, radii } = this;
    radii.forEach((radius, j) => {
      psi[j * rows] = -psi[j * rows + 1];
      psi[(j + 1) * rows - 1] =
        2 * this.settings.outerRatio * radius * Math.sin(j * this.angleStep) - psi[(j + 1) * rows - 2];
    });
  }

  /** The method of stabilizing correction, until a cycle of steps changes ψ by less than `tolerance` of the body's size. */
  relax(tolerance: number): void {
    const { psi, rows, radii, step, angleStep } = this;
    const [inner, outer, mixed, change, half] = [0, 0, 0, 0, 0].map(() => new Float64Array(psi.length));
    const nodes: number[] = [];
    for (let j = 1; j < radii.length - 1; j++) {
      const [s, bend] = [this.slope(j), (radii[j + 1] - 2 * radii[j] + radii[j - 1]) / (angleStep ** 2 * radii[j])];
      for (let i = 1, node = j * rows + 1; i < rows - 1; i++, node++) {
        const eta = this.settings.isLogarithmic ? 1 : this.etaAt(i);
        const drift = this.settings.isLogarithmic ? s * s - bend : eta * (1 - bend + 2 * s * s);
        const spread = (eta * eta * (1 + s * s)) / step ** 2;
        [inner[node], outer[node], mixed[node]] = [
          spread - drift / (2 * step),
          spread + drift / (2 * step),
          (-eta * s) / (2 * step * angleStep),
        ];
        nodes.push(node);
      }
    }
    const sweeps = timeSteps.map((tau) => {
      const [radial, angular] = [0, 1].map((axis) => new LineSweep([rows, radii.length], axis));
      for (const node of nodes) {
        radial.set(node, tau * inner[node], tau * outer[node]);
        angular.set(node, tau / angleStep ** 2, tau / angleStep ** 2);
      }
      for (let j = 0; j < radii.length; j++) [radial.upper[j * rows], radial.lower[(j + 1) * rows - 1]] = [1, 1];
      return { tau, radial, angular };
    });
    for (let cycle = 0, moved = Infinity; moved > tolerance * largest(Float64Array.from(radii)); cycle++) {
      if (cycle === 2000 || (cycle > 0 && moved > 1e6))
        throw new ConvergenceError(
          "The polar grid's splitting did not settle. Choose another grid, or the default method.",
        );
      moved = 0;
      for (const { tau, radial, angular } of sweeps) {
        this.setGhosts();
        change.fill(0);
        for (const n of nodes) {
          const cross = psi[n + rows + 1] - psi[n + rows - 1] - psi[n - rows + 1] + psi[n - rows - 1];
          const round = (psi[n + rows] - 2 * psi[n] + psi[n - rows]) / angleStep ** 2;
          change[n] =
            tau * (inner[n] * (psi[n - 1] - psi[n]) + outer[n] * (psi[n + 1] - psi[n]) + mixed[n] * cross + round);
        }
        radial.solve(change, half);
        angular.solve(half, change);
        for (const n of nodes) psi[n] += change[n];
        moved = Math.max(moved, largest(change));
      }
    }
    this.setGhosts();
  }
}

function netOf(grid: PolarGrid): Net {
  const { psi, rows, radii, angleStep, settings } = grid;
  const etas = Array.from({ length: rows - 1 }, (_, i) => (i === 0 ? 1 : grid.etaAt(i)));
  const last = radii.length - 1;
  const at = (i: number, j: number): number =>
    i === 0 ? 0 : j < 0 ? -at(i, -j) : j > last ? -at(i, 2 * last - j) : psi[j * rows + i];
  return {
    counts: [settings.angles, etas.length],
    pointAt: (k, i) => [
      etas[i] * radii[last - k] * Math.cos((last - k) * angleStep),
      etas[i] * radii[last - k] * Math.sin((last - k) * angleStep) * Number(k > 0),
    ],
    readAt(k, i) {
      const j = last - k;
      const byEta = i === 0 ? grid.flux(j) : slopeAt(etas, (m) => at(m, j), i);
      const byR = byEta / radii[j];
      const byAngle =
        ((at(i, j + 1) - at(i, j - 1)) / (2 * angleStep) - etas[i] * grid.slope(j) * byEta) / (etas[i] * radii[j]);
      const [cos, sin] = [Math.cos(j * angleStep), Math.sin(j * angleStep)];
      return [at(i, j), byR * sin + byAngle * cos, byAngle * sin - byR * cos];
    },
  };
}

/** `body` holds R at each angle. Without a σ the flow stays attached. */
export function solveOnPolarGrid(
  body: number[],
  sigma: number | undefined,
  settings: PolarSettings,
  monitor: Monitor,
): PolarFlow {
  const grid = new PolarGrid(settings, body);
  const { angleStep } = grid;
  const squared = 1 + (sigma ?? 0);
  let [detachment, isSettled] = [0, sigma === undefined];
  grid.relax(1e-6);
  for (let round = 0; !isSettled && round < 300 && !monitor.isOutOfTime; round++) {
    monitor.report({ stage: 'marching the free boundary', unknowns: grid.psi.length });
    const { radii } = grid;
    // Bernoulli's condition gives w = (R′/R)². The zone ends where that turns negative.
    const w = (j: number, k: number): number =>
      squared * ((radii[j] + radii[k]) / (grid.flux(j) + grid.flux(k))) ** 2 - 1;
    // A detachment that lies between two nodes would hop to and fro for ever, so in the end it is held.
    if (round < 100)
      for (detachment = 1; detachment < body.length - 2 && w(detachment + 1, detachment + 1) > 0; ) detachment++;
    if (detachment === body.length - 2)
      throw new ConvergenceError(
        `The polar grid finds no detachment: ${round === 0 ? "the speed on the body nowhere reaches the cavity's" : 'its zone grows until it covers the body'}. Lower sigma, or choose the default method.`,
      );
    const marched = [...body];
    for (let j = detachment - 1; j >= 0; j--)
      marched[j] = Math.max(body[j], marched[j + 1] * (1 + angleStep * Math.sqrt(Math.max(0, w(j, j + 1)))));
    marched[detachment] += (marched[detachment - 1] - body[detachment - 1]) / 4;
    grid.radii = radii.map((radius, j) => radius + settings.relaxation * (marched[j] - radius));
    isSettled = radii.every((radius, j) => Math.abs(grid.radii[j] / radius - 1) <= 1e-3);
    grid.relax(1e-5);
  }
  const { radii } = grid;
  const speeds = radii.map((radius, j) => (grid.flux(j) * Math.hypot(1, grid.slope(j))) / radius);
  const drag = radii.reduce((sum, radius, j) => {
    const share = j < detachment ? 0 : j === detachment || j === radii.length - 1 ? 0.5 : 1;
    const rise = radius * (Math.cos(j * angleStep) + grid.slope(j) * Math.sin(j * angleStep));
    return sum - 2 * share * angleStep * (squared - speeds[j] ** 2) * rise;
  }, 0);
  const residual = Math.max(0, ...speeds.slice(1, detachment).map((speed) => Math.abs(speed ** 2 - squared)));
  return { net: netOf(grid), detachment, radii, speeds, drag, residual, isSettled };
}
