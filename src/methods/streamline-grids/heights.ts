// Free boundaries in the variables (x, ψ), by Shepelenko (1968). The unknown z is the height of a streamline, or the square
// of its radius, and a·z_xx − 2b·z_xψ + c·z_ψψ = 0 with a = z_ψ², b = z_x·z_ψ, and c = 1 + z_x² or 4z + z_x².
import { ConvergenceError } from '../../core/errors';
import type { Monitor } from '../../core/options';
import { solveTridiagonal } from '../../linalg/lines/lines';
import type { Stream } from '../vortex-sheet/cavity';
import { growingSteps, LineSweep, type Net, secondDifferences, slopeAt } from './net';

export interface HeightSettings {
  /** Douglas's scheme with its first sweep along x or along ψ, or the stabilizing operator. */
  splitting: 'douglas-x' | 'douglas-psi' | 'stabilizing';
  update: 'pointwise' | 'implicit';
  /** The steps along the body, and across the stream. */
  columns: number;
  rows: number;
  /** How much a circle of the body's length would disturb the speed at the far boundary. */
  farError: number;
}

/** The zero streamline between its stagnation points, in lengths such that these are at x = ±1. */
export interface Contour {
  /** The ends, and the places between at which the condition changes. The grid crowds at each. */
  stops: number[];
  /** The height, which is only a start where the boundary is free. */
  height(x: number): number;
  /** The free stretch. */
  free: [number, number];
  /** The given pressure there, for a design. */
  pressure?(x: number): number;
  /** For a cavity: the nose's slope at the detachment, which sets σ, and the squared speed over the cavity's. */
  cavity?: { slope: number; share(x: number): number };
  isMirrored?: boolean;
}

export interface HeightFlow {
  net: Net;
  /** The columns of the two stagnation points. */
  ends: [number, number];
  sigma: number;
  /** The largest misfit of the squared speed on the free boundary, where it is off the axis. */
  residual: number;
  isSettled: boolean;
}

function columnsOf({ stops }: Contour, columns: number, reach: number): number[] {
  const inner = stops.slice(1).flatMap((to, k) => {
    const count = Math.max(6, Math.round((columns * Math.sqrt(to - stops[k])) / Math.sqrt(2 * (stops.length - 1))));
    const grade = (t: number): number => t - (0.9 * Math.sin(2 * Math.PI * t)) / (2 * Math.PI);
    return Array.from({ length: count }, (_, i) =>
      i === count - 1 ? to : stops[k] + (to - stops[k]) * grade((i + 1) / count),
    );
  });
  const beyond = growingSteps(reach - 1, Math.ceil(columns / 2.5), inner[0] + 1);
  return [...beyond.map((gap) => -1 - gap).reverse(), ...inner, ...beyond.slice(1).map((gap) => 1 + gap)];
}

class HeightGrid {
  readonly xs: number[];
  readonly psis: number[];
  readonly z: Float64Array;
  readonly timeSteps: number[];
  private readonly sweeps: LineSweep[];
  private readonly work: Float64Array[];
  private readonly along: ReturnType<typeof secondDifferences>;
  private readonly across: ReturnType<typeof secondDifferences>;

  constructor(
    contour: Contour,
    private readonly stream: Stream,
    private readonly settings: HeightSettings,
  ) {
    const { isAxisymmetric, wall } = stream;
    const far = settings.farError ** (isAxisymmetric ? -1 / 3 : -1 / 2);
    const top = wall ?? far;
    this.xs = columnsOf(contour, settings.columns, wall === undefined ? far : 2 + 2 * wall);
    const first = 0.25 / settings.rows;
    this.psis = isAxisymmetric
      ? growingSteps(top ** 2 / 2, settings.rows, first / 10)
      : growingSteps(top, settings.rows, first);
    const [count, power] = [this.xs.length, isAxisymmetric ? 2 : 1];
    // A ruled surface from the boundary to the far streamline.
    this.z = new Float64Array(count * this.psis.length).map((_, node) => {
      const [x, psi] = [this.xs[node % count], this.psis[Math.floor(node / count)]];
      const base = Math.abs(x) < 1 ? contour.height(x) ** power : 0;
      return base + power * psi * (1 - base / top ** power);
    });
    this.timeSteps = Array.from(
      { length: 6 },
      (_, k) => (first ** 2 * ((0.15 * top) / first) ** (0.4 * k)) / power ** 2,
    );
    this.sweeps = [0, 1].map((axis) => new LineSweep([count, this.psis.length], axis));
    this.work = [0, 0, 0, 0].map(() => new Float64Array(this.z.length));
    [this.along, this.across] = [secondDifferences(this.xs), secondDifferences(this.psis)];
  }

  /** One fractional step. Returns the largest change beside the boundary. */
  advance(tau: number): number {
    const { z, xs, psis, along, across, sweeps } = this;
    const { isAxisymmetric } = this.stream;
    const [change, half, as, cs] = this.work;
    const n = xs.length;
    change.fill(0);
    const rowPeaks = psis.map(() => 0);
    for (let j = 1; j < psis.length - 1; j++) {
      const byPsi = 1 / (psis[j + 1] - psis[j - 1]);
      for (let i = 1, p = j * n + 1; i < n - 1; i++, p++) {
        const byX = 1 / (xs[i + 1] - xs[i - 1]);
        const zx = (z[p + 1] - z[p - 1]) * byX;
        const zp = (z[p + n] - z[p - n]) * byPsi;
        as[p] = zp * zp;
        cs[p] = (isAxisymmetric ? 4 * z[p] : 1) + zx * zx;
        change[p] =
          tau *
          (as[p] * (along.before[i] * (z[p - 1] - z[p]) + along.after[i] * (z[p + 1] - z[p])) +
            cs[p] * (across.before[j] * (z[p - n] - z[p]) + across.after[j] * (z[p + n] - z[p])) -
            2 * zx * zp * (z[p + n + 1] - z[p + n - 1] - z[p - n + 1] + z[p - n - 1]) * byX * byPsi);
        rowPeaks[j] = Math.max(rowPeaks[j], cs[p]);
      }
    }
    const isStabilizing = this.settings.splitting === 'stabilizing';
    const peak = isStabilizing ? as.reduce((a, b) => Math.max(a, b)) : 0;
    for (let j = 1; j < psis.length - 1; j++) {
      for (let i = 1, p = j * n + 1; i < n - 1; i++, p++) {
        const a = tau * (isStabilizing ? 0.75 * peak : as[p]);
        const c = tau * (isStabilizing ? 0.75 * rowPeaks[j] : cs[p]);
        sweeps[0].set(p, a * along.before[i], a * along.after[i]);
        sweeps[1].set(p, c * across.before[j], c * across.after[j]);
      }
    }
    const first = Number(this.settings.splitting === 'douglas-psi');
    sweeps[first].solve(change, half);
    sweeps[1 - first].solve(half, change);
    let moved = 0;
    for (let p = n; p < z.length - n; p++) {
      z[p] += change[p];
      if (p < 4 * n) moved = Math.max(moved, Math.abs(change[p]));
    }
    return moved;
  }

  slopes(i: number, j: number): [byX: number, byPsi: number] {
    const n = this.xs.length;
    return [slopeAt(this.xs, (k) => this.z[j * n + k], i), slopeAt(this.psis, (k) => this.z[k * n + i], j)];
  }

  net(): Net {
    const { xs, psis, z } = this;
    const { isAxisymmetric } = this.stream;
    const heightAt = (i: number, j: number): number =>
      isAxisymmetric ? Math.sqrt(z[j * xs.length + i]) : z[j * xs.length + i];
    return {
      counts: [xs.length, psis.length],
      pointAt: (i, j) => [xs[i], heightAt(i, j)],
      readAt: (i, j) => {
        const [[byX, byPsi], y] = [this.slopes(i, j), heightAt(i, j)];
        const u = (isAxisymmetric ? 2 : 1) / byPsi;
        return [psis[j], u, y === 0 ? 0 : (u * byX) / (isAxisymmetric ? 2 * y : 1)];
      },
    };
  }

  /** T(κ₁ + κ₂) − Gy on the boundary. z_xx is taken over a length of 2T or more, as shorter waves would grow. */
  bodyForces(i: number): number {
    const { xs, z } = this;
    const { tension, gravity } = this.stream;
    if (tension === 0) return -gravity * z[i];
    let [low, high] = [i - 1, i + 1];
    while (low > 0 && xs[i] - xs[low] < 2 * tension) low--;
    while (high < xs.length - 1 && xs[high] - xs[i] < 2 * tension) high++;
    const zxx =
      (2 * ((z[high] - z[i]) / (xs[high] - xs[i]) - (z[i] - z[low]) / (xs[i] - xs[low]))) / (xs[high] - xs[low]);
    const [zx] = this.slopes(i, 0);
    return (4 * tension * (zx * zx + z[i] * (2 - zxx))) / (4 * z[i] + zx * zx + 1e-12) ** 1.5;
  }
}

export function solveOnHeightGrid(
  contour: Contour,
  stream: Stream,
  settings: HeightSettings,
  monitor: Monitor,
): HeightFlow {
  const grid = new HeightGrid(contour, stream, settings);
  const { xs, psis, z, timeSteps } = grid;
  const { isAxisymmetric } = stream;
  const { cavity, pressure } = contour;
  const free = [...xs.keys()].filter((i) => xs[i] > contour.free[0] && xs[i] < contour.free[1]);
  const given = free.map((i) => (pressure ? pressure(xs[i]) : (cavity?.share(xs[i]) as number)));
  // The weight of the boundary's own height in the one-sided z_ψ.
  const xi = -(1 / psis[1] + 1 / psis[2]);
  /** Bernoulli's condition is A + z_x² = V²·B·z_ψ². */
  const terms = (i: number): { a: number; b: number; zx: number; zp: number } => {
    const [zx, zp] = grid.slopes(i, 0);
    return isAxisymmetric ? { a: 4 * z[i], b: z[i], zx, zp } : { a: 1, b: 1, zx, zp };
  };
  let [sigma, residual, calm] = [0, 0, 0];
  const [lower, diagonal, upper, rhs] = [0, 0, 0, 0].map(() => new Float64Array(free.length));
  for (let k = 0; k < 12; k++) grid.advance(timeSteps[k % timeSteps.length]);
  for (let k = 1; k <= 20_000 && calm < 6; k++) {
    if (k % 100 === 0) {
      if (monitor.isOutOfTime) break;
      monitor.report({ stage: 'correcting the free boundary', unknowns: z.length });
    }
    let moved = Math.max(...[0, 3].map((offset) => grid.advance(timeSteps[(k + offset) % timeSteps.length])));
    if (!(moved < 1e3))
      throw new ConvergenceError('The streamline grid diverged. Choose another grid or update, or the default method.');
    if (cavity) {
      // σ is that which brings the first free node onto the nose's tangent.
      const [i] = free;
      const { a, b, zx, zp } = terms(i);
      const tangent = z[i - 1] + (xs[i] - xs[i - 1]) * cavity.slope * (isAxisymmetric ? 2 * Math.sqrt(z[i - 1]) : 1);
      sigma = (a + zx * zx) / (b * zp * Math.max(0.5 * zp, zp + xi * (tangent - z[i]))) - 1 - grid.bodyForces(i);
    }
    const ramp = 1 - 1.04 ** -k;
    residual = 0;
    free.forEach((i, m) => {
      const { a, b, zx, zp } = terms(i);
      const forces = grid.bodyForces(i);
      const squared = Math.max(1e-3, cavity ? (1 + sigma + forces) * given[m] : 1 - ramp * (given[m] - forces));
      const drift = zx / (xs[i + 1] - xs[i - 1]);
      diagonal[m] = (isAxisymmetric ? 4 : 0) - squared * b * Math.max(0.05, zp) * xi;
      // On a steep boundary the pointwise update must take shorter steps.
      if (settings.update === 'implicit') [lower[m], upper[m]] = [-drift, drift];
      else diagonal[m] += 4 * Math.abs(drift);
      rhs[m] = squared * b * zp * Math.abs(zp) - a - zx * zx;
      if (z[i] > 1e-9) residual = Math.max(residual, Math.abs(rhs[m]) / (b * zp * zp));
    });
    const steps = solveTridiagonal(lower.subarray(1), diagonal, upper.subarray(0, -1), rhs);
    free.forEach((i, m) => {
      // A whole step takes z_ψ to a constant over z_ψ, which swings for ever beside a stagnation point.
      const step = 0.5 * steps[contour.isMirrored ? Math.min(m, free.length - 1 - m) : m];
      const next = Math.max(isAxisymmetric ? 1e-12 : 0, z[i] + Math.max(-psis[1], Math.min(psis[1] / 2, step)));
      moved = Math.max(moved, Math.abs(next - z[i]));
      z[i] = next;
    });
    calm = moved < 2e-5 * psis[1] && ramp > 0.9999 ? calm + 1 : 0;
  }
  return { net: grid.net(), ends: [xs.indexOf(-1), xs.indexOf(1)], sigma, residual, isSettled: calm === 6 };
}
