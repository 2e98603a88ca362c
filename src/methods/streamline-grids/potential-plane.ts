// An axisymmetric jet in the plane of φ and ψ, by Jeppson (1970), "Inverse formulation and finite difference solution for
// flow from a circular orifice". The radius obeys r³r_ψψ + r·r_φφ + r²r_ψ² − r_φ² = 0, and z_φ = r·r_ψ, z_ψ = −r_φ/r.

import { addUp } from '../../core/arrays';
import { ConvergenceError } from '../../core/errors';
import type { Monitor } from '../../core/options';
import { type DenseMatrix, denseMatrix } from '../../linalg/dense/matrix';
import { relax } from '../../linalg/lines/relax';
import { newton } from '../../numerics/nonlinear/newton';
import { growingSteps, type Net, secondDifferences, slopeAt } from './net';

export interface Orifice {
  /** Between the wall and the axis, up to a right angle. */
  halfAngle: number;
  /** The radius of a pipe that the wall closes. */
  pipe?: number;
  gravity: number;
}

export interface PotentialJet {
  net: Net;
  potentials: number[];
  /** The lip's column. */
  lip: number;
  /** ψ on the jet, from the radius and the speed at the outlet. */
  level: number;
  /** The largest difference between the two ways to integrate z. */
  mismatch: number;
}

export interface JetSweeps {
  ordering: 'point' | 'line';
  omega: number;
}

const neighbors = [
  [-1, 0],
  [1, 0],
  [0, -1],
  [0, 1],
  [0, 0],
];
const [inletDistance, jetPotential] = [5, 4];

class PotentialGrid {
  r: Float64Array;
  phis: number[] = [];
  level = 0.3;
  /** The columns of a pipe's corner and of the lip. */
  readonly corner: number;
  readonly lip: number;
  readonly count: number;
  /** z on the wall and the jet. */
  readonly surface: Float64Array;
  /** The most by which the root's argument was below zero in the last sweep. */
  clamped = 0;

  constructor(
    readonly orifice: Orifice,
    readonly rows: number,
    private readonly sweeps: JetSweeps,
    private readonly monitor: Monitor,
  ) {
    this.corner = orifice.pipe === undefined ? 0 : rows;
    this.lip = this.corner + 2 * rows;
    this.count = this.lip + 2 * rows + 1;
    this.r = new Float64Array(this.count * (rows + 1));
    this.surface = new Float64Array(this.count);
  }

  /** `drop` is the potential from the inlet, or the pipe's corner, to the lip. */
  place(level: number, drop: number): void {
    const { rows, orifice, r, count } = this;
    const { pipe, halfAngle } = orifice;
    // The steps shrink toward the lip, and toward the inlet, where the whole reservoir is a short range of φ.
    const wall = Array.from(
      { length: 2 * rows },
      (_, i) => -drop * (1 - i / (2 * rows) + (0.8 * Math.sin((Math.PI * i) / rows)) / (2 * Math.PI)),
    );
    const upstream = pipe === undefined ? [] : growingSteps((3 * level) / pipe, rows, wall[1] - wall[0]).slice(1);
    this.phis = [
      ...upstream.map((gap) => -drop - gap).reverse(),
      ...wall,
      ...growingSteps(jetPotential * (1 + 3 * orifice.gravity), 2 * rows, 0.05 / rows),
    ];
    this.level = level;
    for (let j = 0; j <= rows; j++) {
      const cosine = 1 - (j / rows) * (1 - Math.cos(halfAngle));
      r[j * count] =
        pipe === undefined
          ? (inletDistance * Math.sqrt(1 - cosine ** 2)) / Math.sin(halfAngle)
          : pipe * Math.sqrt(j / rows);
    }
    for (let i = 0; pipe !== undefined && i <= this.corner; i++) r[rows * count + i] = pipe;
  }

  /** A sink flow that blends into a uniform jet, or else a coarser grid's solution. */
  fill(coarse?: PotentialGrid): void {
    const { r, rows, count, lip, corner, phis } = this;
    for (let p = count; p < r.length; p++) {
      const [i, j] = [p % count, Math.floor(p / count)];
      if (i === 0 || (j === rows && i <= corner)) continue;
      if (coarse) {
        const squares = [Math.floor, Math.ceil].flatMap((byI) =>
          [Math.floor, Math.ceil].map((byJ) => coarse.r[byJ(j / 2) * coarse.count + byI(i / 2)] ** 2),
        );
        r[p] = Math.sqrt(addUp(squares) / 4);
        continue;
      }
      const [outer, final] = [r[rows * count], Math.sqrt(2 * this.level)];
      const share = Math.max(0, (phis[i] - phis[corner]) / -phis[corner]);
      r[p] =
        Math.sqrt(j / rows) *
        (i <= lip ? 1 / (1 / outer + share * (1 - 1 / outer)) : final + (1 - final) * Math.exp(-4 * phis[i]));
    }
  }

  private speedSquared(i: number): number {
    return 1 + 2 * this.orifice.gravity * this.surface[i];
  }

  /** r·r_ψ, which is z_φ, on the wall and on the jet. The root is guarded. */
  private rise(i: number, byPhi: number): number {
    if (i <= this.lip) return -byPhi / Math.tan(this.orifice.halfAngle);
    const argument = 1 / this.speedSquared(i) - byPhi * byPhi;
    this.clamped = Math.max(this.clamped, -argument);
    return Math.sqrt(Math.max(0, argument));
  }

  private traceSurface(): void {
    const { r, phis, surface, lip, count } = this;
    const top = this.rows * count;
    for (let i = lip + 1; i < count; i++) {
      const step = phis[i] - phis[i - 1];
      const squared = (this.speedSquared(i) + this.speedSquared(i - 1)) / 2;
      surface[i] = surface[i - 1] + Math.sqrt(Math.max(0, step ** 2 / squared - (r[top + i] - r[top + i - 1]) ** 2));
    }
    for (let i = lip - 1; i >= 0; i--) {
      const isPipe = i < this.corner;
      const rise = (k: number): number => (r[top + k] * ((r[top + k] - r[top - count + k]) * this.rows)) / this.level;
      surface[i] = isPipe
        ? surface[i + 1] - (phis[i + 1] - phis[i]) * rise(i)
        : (r[top + lip] - r[top + i]) / Math.tan(this.orifice.halfAngle);
    }
  }

  /**
   * Each node's quartic, linearised for Newton's method in the node and its four neighbors: west, east, south, north and
   * center, and then the right side. Mirror points serve the wall and the outlet, so the arrays have one more column and row.
   */
  private linearize(stencil: Float64Array[], isAlong: boolean): void {
    const { r, rows, count, phis, orifice, lip } = this;
    const [byWest, byEast, bySouth, byNorth, byCenter, rhs] = stencil;
    const ghosted = [...phis, 2 * phis[count - 1] - phis[count - 2]];
    const { before, after } = secondDifferences(ghosted);
    const step = this.level / rows;
    const stiffness = 1 / (step * step);
    this.clamped = 0;
    for (let j = 1; j <= rows; j++) {
      for (let i = j === rows ? this.corner + 1 : 1, p = j * count + i, n = p + j; i < count; i++, p++, n++) {
        const span = ghosted[i + 1] - ghosted[i - 1];
        const here = r[p];
        const west = r[p - 1];
        // At the outlet r²V is constant along the jet.
        const east =
          i < count - 1 ? r[p + 1] : west - (span * orifice.gravity * here) / (2 * this.speedSquared(i) ** 1.5);
        const byPhi = (east - west) / span;
        const south = r[p - count];
        const rise = j < rows ? 0 : this.rise(i, byPhi);
        const north = j < rows ? r[p + count] : south + (2 * step * rise) / here;
        const c3 = (north + south) * stiffness;
        const c2 = 0.25 * (north - south) * (north - south) * stiffness - before[i] - after[i];
        const c1 = before[i] * west + after[i] * east;
        const squared = here * here * stiffness;
        rhs[n] = byPhi * byPhi - (((c3 - 2 * stiffness * here) * here + c2) * here + c1) * here;
        byCenter[n] = ((3 * c3 - 8 * stiffness * here) * here + 2 * c2) * here + c1;
        bySouth[n] = squared * (here - (north - south) / 2);
        byNorth[n] = squared * (here + (north - south) / 2);
        let drift = (-2 * byPhi) / span;
        if (j === rows) {
          const turning = i <= lip ? -1 / Math.tan(orifice.halfAngle) : -byPhi / Math.max(rise, 0.05);
          drift += (byNorth[n] * 2 * step * turning) / (here * span);
          byCenter[n] -= (byNorth[n] * (north - south)) / here;
          bySouth[n] += byNorth[n];
          byNorth[n] = 0;
        }
        byWest[n] = Math.max(0, before[i] * here - drift);
        byEast[n] = Math.max(0, after[i] * here + drift);
        byNorth[n] = Math.max(0, byNorth[n]);
        bySouth[n] = Math.max(0, bySouth[n]);
        if (i === count - 1) [byWest[n], byEast[n]] = [byWest[n] + byEast[n], 0];
        // The largest root is wanted, where the quartic falls. A center that dominates also keeps the sweeps stable.
        byCenter[n] = Math.min(byCenter[n], -(byWest[n] + byEast[n] + bySouth[n] + byNorth[n]));
        // The wall and the jet bear over-relaxation only as a whole line, and beside the lip the root is steep.
        if (j === rows) byCenter[n] *= (isAlong ? 1 : this.sweeps.omega) * (i === lip + 1 ? 1.5 : 1);
      }
    }
  }

  /** Newton's method on the quartics, with some sweeps of over-relaxation for each step. False if it does not settle. */
  relax(): boolean {
    const { r, rows, count, monitor } = this;
    const { omega, ordering } = this.sweeps;
    const shape = [count + 1, rows + 2];
    const stencil = [0, 0, 0, 0, 1, 0].map((value) => new Float64Array(shape[0] * shape[1]).fill(value));
    const terms = neighbors.map((offset, k) => ({ offset, weight: stencil[k] }));
    const changes = new Float64Array(shape[0] * shape[1]);
    for (let round = 0, moved = 1; moved > 1e-8; round++) {
      if (monitor.isOutOfTime)
        throw new ConvergenceError('The jet was not found: the time ran out. Raise timeLimitMs.');
      if (this.orifice.gravity > 0) this.traceSurface();
      // Lines run along the flow and across it by turns, since the steps are short in either direction somewhere.
      const axis = ordering === 'line' ? round % 2 : 0;
      this.linearize(stencil, ordering === 'line' && axis === 0);
      if (round === (ordering === 'line' ? 1000 : 5000) || !(moved < 1e3) || !stencil[5].every(Number.isFinite))
        return false;
      const sweeps = round < 2 ? 2 : ordering === 'line' ? 14 : 2 * rows;
      relax({ shape, terms }, stencil[5], changes.fill(0), { ordering, omega, axis, sweeps }, changes);
      moved = 0;
      for (let j = 1; j <= rows; j++) {
        for (let p = j * count + 1; p < (j + 1) * count; p++) {
          moved = Math.max(moved, Math.abs(changes[p + j]));
          r[p] += Math.max(-0.2 * r[p], Math.min(0.2 * r[p], changes[p + j]));
        }
      }
    }
    this.traceSurface();
    return true;
  }

  /** The lip must have radius 1, and the wall's speed, which changes as a square root, must reach the jet's there. */
  lipMisfits(): number[] {
    const { r, phis, lip } = this;
    const top = this.rows * this.count;
    const [near, far] = [lip, lip - 1].map((i) => ({
      root: Math.sqrt(-(phis[i] + phis[i - 1]) / 2),
      slowness: (r[top + i - 1] - r[top + i]) / (phis[i] - phis[i - 1]) / Math.sin(this.orifice.halfAngle),
    }));
    return [
      r[top + lip] - 1,
      near.slowness - ((far.slowness - near.slowness) * near.root) / (far.root - near.root) - 1,
    ];
  }

  result(): PotentialJet {
    const { r, phis, rows, count, level, surface } = this;
    const step = level / rows;
    const radius = (i: number, j: number): number => r[j * count + i];
    const byPhi = (i: number, j: number): number => slopeAt(phis, (k) => radius(k, j), i);
    // Inward along each equipotential.
    const z = new Float64Array(r.length);
    z.set(surface, rows * count);
    const drift = (i: number, j: number): number =>
      j === 0 ? 2 * drift(i, 1) - drift(i, 2) : byPhi(i, j) / radius(i, j);
    for (let j = rows - 1; j >= 0; j--)
      for (let i = 0; i < count; i++)
        z[j * count + i] = z[(j + 1) * count + i] + (step * (drift(i, j) + drift(i, j + 1))) / 2;
    // And back from the outlet along the middle streamline, as far as the lip.
    const middle = rows >> 1;
    const rise = (i: number): number => (radius(i, middle + 1) ** 2 - radius(i, middle - 1) ** 2) / (4 * step);
    let [other, mismatch] = [z[middle * count + count - 1], 0];
    for (let i = count - 2; i >= this.lip; i--) {
      other -= ((phis[i + 1] - phis[i]) * (rise(i) + rise(i + 1))) / 2;
      mismatch = Math.max(mismatch, Math.abs(other - z[middle * count + i]));
    }
    const outlet = (radius(count - 1, rows) ** 2 * Math.sqrt(this.speedSquared(count - 1))) / 2;
    const net: Net = {
      counts: [count, rows + 1],
      pointAt: (i, j) => [z[j * count + i], radius(i, j)],
      readAt(i, j) {
        const [along, outward] = [slopeAt(phis, (k) => z[j * count + k], i), byPhi(i, j)];
        return [(outlet * j) / rows, along / (along ** 2 + outward ** 2), outward / (along ** 2 + outward ** 2)];
      },
    };
    return { net, potentials: phis, lip: this.lip, level: outlet, mismatch };
  }
}

/** `rows` is the number of steps in ψ. It is reached by doubling, from 4 to 7. */
export function solveOnPotentialGrid(
  orifice: Orifice,
  rows: number,
  sweeps: JetSweeps,
  monitor: Monitor,
): PotentialJet {
  const ladder = [rows];
  while (ladder[0] % 2 === 0 && ladder[0] >= 8) ladder.unshift(ladder[0] / 2);
  const { halfAngle, pipe } = orifice;
  const level = 0.5 - 0.2 * Math.sin(halfAngle) ** 1.2;
  const sink = (level * Math.sin(halfAngle)) / (1 - Math.cos(halfAngle));
  let start: Float64Array = Float64Array.of(
    level,
    pipe === undefined ? 1.05 * sink * Math.sin(halfAngle) ** -0.1 : 0.4 * (1 - 1 / pipe) ** 1.5,
  );
  let grid: PotentialGrid | undefined;
  for (const count of ladder) {
    monitor.report({ stage: 'relaxing the grid', unknowns: 4 * count * count });
    const fine = new PotentialGrid(orifice, count, sweeps, monitor);
    fine.place(start[0], start[1]);
    fine.fill(grid);
    const residual = ([discharge, drop]: Float64Array): number[] => {
      if (!(discharge > 0 && drop > 0)) return [Number.NaN, Number.NaN];
      const before = fine.r.slice();
      fine.place(discharge, drop);
      if (fine.relax()) return fine.lipMisfits();
      fine.r.set(before);
      return [Number.NaN, Number.NaN];
    };
    const jacobian = (x: Float64Array): DenseMatrix => {
      const [base, ...moved] = [x, x.with(0, x[0] * 1.0001), x.with(1, x[1] * 1.0001)].map(residual);
      if (moved.flat().some(Number.isNaN)) throw new ConvergenceError('Its relaxation did not settle.');
      return denseMatrix([0, 1].map((row) => moved.map((values, k) => (values[row] - base[row]) / (1e-4 * x[k]))));
    };
    if (Number.isNaN(residual(start)[0]))
      throw new ConvergenceError(
        "The potential grid's relaxation did not settle. Choose fewer rows, or a lower omega.",
      );
    try {
      start = newton({ residual, jacobian, start }, { tolerance: 1e-4, maxIterations: 20 }).solution;
    } catch (error) {
      if (!(error instanceof ConvergenceError) || monitor.isOutOfTime) throw error;
      throw new ConvergenceError(`The potential grid found no jet that leaves the lip smoothly. ${error.message}`);
    }
    residual(start);
    grid = fine;
  }
  const last = grid as PotentialGrid;
  if (last.clamped > 0)
    throw new ConvergenceError(
      "The potential grid's jet cannot keep its speed beside the lip: the guard on the square root is still active. Choose other rows.",
    );
  return last.result();
}
