// An axisymmetric jet in the plane of φ and ψ, by Jeppson (1970), "Inverse formulation and finite difference solution for
// flow from a circular orifice". The radius obeys r³r_ψψ + r·r_φφ + r²r_ψ² − r_φ² = 0, and z_φ = r·r_ψ, z_ψ = −r_φ/r.
import { ConvergenceError } from '../../core/errors';
import type { Monitor } from '../../core/options';
import { type DenseMatrix, denseMatrix } from '../../linalg/dense/matrix';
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
    private readonly omega: number,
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
        r[p] = Math.sqrt(squares.reduce((a, b) => a + b) / 4);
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

  /** Over-relaxation, with Newton's method on each node's quartic. Mirror points serve the wall and the outlet. */
  relax(): void {
    const { r, rows, count, phis, omega, orifice } = this;
    const ghosted = [...phis, 2 * phis[count - 1] - phis[count - 2]];
    const { before, after } = secondDifferences(ghosted);
    const step = this.level / rows;
    for (let sweep = 0, moved = 1; moved > 1e-10; sweep++) {
      if (sweep === 200_000 || !(moved < 1e3))
        throw new ConvergenceError(
          "The potential grid's relaxation did not settle. Choose fewer rows, or a lower omega.",
        );
      if (orifice.gravity > 0) this.traceSurface();
      [moved, this.clamped] = [0, 0];
      for (let j = rows; j > 0; j--) {
        for (let i = j === rows ? this.corner + 1 : 1, p = j * count + i; i < count; i++, p++) {
          const span = ghosted[i + 1] - ghosted[i - 1];
          const west = r[p - 1];
          // At the outlet r²V is constant along the jet.
          const east =
            i < count - 1 ? r[p + 1] : west - (span * orifice.gravity * r[p]) / (2 * this.speedSquared(i) ** 1.5);
          const byPhi = (east - west) / span;
          const south = r[p - count];
          const north = j < rows ? r[p + count] : south + (2 * step * this.rise(i, byPhi)) / r[p];
          const c4 = -2 / step ** 2;
          const c3 = (north + south) / step ** 2;
          const c2 = ((north - south) / (2 * step)) ** 2 - before[i] - after[i];
          const c1 = before[i] * west + after[i] * east;
          let root = r[p];
          for (let inner = 0; inner < 8; inner++) {
            const value = (((c4 * root + c3) * root + c2) * root + c1) * root - byPhi * byPhi;
            const slope = ((4 * c4 * root + 3 * c3) * root + 2 * c2) * root + c1;
            // The largest root is wanted, and the quartic falls through it.
            const change = slope < 0 ? Math.max(-0.2 * root, Math.min(0.2 * root, -value / slope)) : 0.2 * root;
            root += change;
            if (Math.abs(change) < 1e-5) break;
          }
          moved = Math.max(moved, Math.abs(root - r[p]));
          r[p] += (j === rows && i > this.lip ? 1 : omega) * (root - r[p]);
        }
      }
    }
    this.traceSurface();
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
export function solveOnPotentialGrid(orifice: Orifice, rows: number, omega: number, monitor: Monitor): PotentialJet {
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
    if (monitor.isOutOfTime) throw new ConvergenceError('The jet was not found: the time ran out. Raise timeLimitMs.');
    const fine = new PotentialGrid(orifice, count, omega);
    fine.place(start[0], start[1]);
    fine.fill(grid);
    const residual = ([discharge, drop]: Float64Array): number[] => {
      if (!(discharge > 0 && drop > 0)) return [Number.NaN, Number.NaN];
      fine.place(discharge, drop);
      fine.relax();
      return fine.lipMisfits();
    };
    const jacobian = (x: Float64Array): DenseMatrix => {
      const [base, ...moved] = [x, x.with(0, x[0] * 1.0001), x.with(1, x[1] * 1.0001)].map(residual);
      return denseMatrix([0, 1].map((row) => moved.map((values, k) => (values[row] - base[row]) / (1e-4 * x[k]))));
    };
    try {
      start = newton({ residual, jacobian, start }, { tolerance: 1e-4, maxIterations: 20 }).solution;
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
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
