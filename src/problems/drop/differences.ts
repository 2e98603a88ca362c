// A drop's difference equations on two orthogonal grids. The outer grid is the image of a disc under z = c/w + Σ aₖwᵏ,
// whose coefficients are the shape. The inner one meets it node for node. The unknowns are ψ and ω of the outer fluid,
// the same of the inner one, the shape and the hydrostatic gradient.

import { evenly } from '../../core/arrays';
import { type FivePoint, fivePoint, Phase } from '../../methods/orthogonal/phase';
import { interiorMap, SymmetricMap } from '../../methods/orthogonal/series';
import type { Fluid } from '../../methods/stream-vorticity/model';
import type { Triplets } from '../../numerics/nonlinear/tape-runner';
import { fluidsOf } from '../body-flow/interior';
import { balanceOf, type DropParameters, type SurfacePoint } from './balance';

export class DropDifferences {
  readonly angles: number[];
  readonly rings: number;
  /** The nodes of one fluid, the fluids, and the unknowns of their flow. */
  readonly count: number;
  readonly sides: number[];
  readonly size: number;
  readonly modes: number;
  readonly weights: FivePoint;
  private known: { shape: Float64Array; phases: Phase[] } | undefined;

  constructor(
    /** A continuation changes them. */
    public parameters: DropParameters,
    [rings, rays]: number[],
    clustering: number,
  ) {
    this.rings = rings;
    this.angles = evenly(0, Math.PI, rays - 1).map((angle) => angle - clustering * Math.sin(angle));
    this.count = rings * rays;
    this.sides = fluidsOf(parameters).map((_, side) => side);
    this.size = 2 * this.count * this.sides.length;
    this.modes = Math.min(12, Math.floor(rays / 4));
    this.weights = fivePoint(this.count);
  }

  /** The sphere, at rest in the stream. */
  start(): Float64Array {
    const x = new Float64Array(this.size + this.modes + 1);
    x[this.size] = 1;
    const [outer] = this.phasesOf(x);
    for (let k = 0; k < this.count; k++) x[k] = -outer.base(k) * ((k % this.rings) / (this.rings - 1)) ** 3;
    return x;
  }

  /** ψ and ω of a fluid, as views. */
  fieldsOf(x: Float64Array, side: number): Float64Array[] {
    return [0, 1].map((field) => x.subarray((2 * side + field) * this.count, (2 * side + field + 1) * this.count));
  }

  mapOf(x: Float64Array): SymmetricMap {
    return new SymmetricMap([x[this.size], 0, ...x.subarray(this.size + 1, this.size + this.modes)], -1);
  }

  phasesOf(x: Float64Array): Phase[] {
    const shape = x.slice(this.size, this.size + this.modes);
    if (this.known?.shape.every((value, k) => value === shape[k])) return this.known.phases;
    const phases = [new Phase(this.mapOf(x), this.rings, this.angles, -1)];
    if (this.sides.length > 1) {
      const { map, angles } = interiorMap(
        this.angles.map((_, j) => [phases[0].x[phases[0].surface(j)], phases[0].y[phases[0].surface(j)]]),
        this.modes + 4,
      );
      phases.push(new Phase(map, this.rings, angles, 1));
    }
    this.known = { shape, phases };
    return phases;
  }

  /** The surface's points off the axis, with no flow on them. */
  surfaceOf(x: Float64Array): SurfacePoint[] {
    const { angles } = this;
    const map = this.mapOf(x);
    return angles.slice(1, -1).map((angle, k) => {
      const [re, im, a, b, c, d] = map.at(1, Math.cos(angle), -Math.sin(angle));
      const size = Math.hypot(a, b);
      const length = (size * (angles[k + 2] - angles[k])) / 2;
      const curvature = -(a * c + b * d) / size ** 3;
      return {
        angle,
        rate: -1 / size,
        length,
        x: re,
        y: im,
        tangentX: -b / size,
        tangentY: a / size,
        curvature,
        speed: 0,
        speedSlope: 0,
        push: 0,
      };
    });
  }

  /** The speed of a fluid along the surface, on each ray. */
  speedsOf(x: Float64Array, side: number, phases = this.phasesOf(x)): number[] {
    const [stream, vorticity] = this.fieldsOf(x, side);
    return this.angles.map((_, j) =>
      j % (this.angles.length - 1) === 0 ? 0 : phases[side].speed(stream, vorticity, j),
    );
  }

  border(x: Float64Array, fluids: Fluid[], phases = this.phasesOf(x)): Float64Array {
    // Until the two speeds agree, that of the more viscous fluid is the one whose stress counts.
    const speeds = this.speedsOf(x, this.parameters.viscosityRatio > 1 ? 1 : 0, phases);
    const points = this.surfaceOf(x).map((point, k) => {
      const [outer, inner = 0] = this.sides.map(
        (side) => fluids[side].viscosity * phases[side].pressureStep(this.fieldsOf(x, side)[1], k + 1),
      );
      return {
        ...point,
        speed: speeds[k + 1],
        speedSlope: (speeds[k] - speeds[k + 2]) / 2 / point.length,
        push: point.y * (inner - outer),
      };
    });
    return balanceOf(points, fluids, this.parameters.weber, x[this.size + this.modes], this.modes);
  }

  /**
   * The flow's equations, which are linear in ψ and ω but for convection. `add` takes the weight of an unknown in an
   * equation, and `shift` a constant term.
   */
  private write(
    x: Float64Array,
    fluids: Fluid[],
    add: (row: number, column: number, weight: number) => void,
    shift: (row: number, value: number) => void,
  ): void {
    const { count, rings, angles } = this;
    const phases = this.phasesOf(x);
    const five = (row: number, k: number, { inward, outward, before, after, own }: FivePoint): void => {
      add(row, row - 1, inward[k]);
      add(row, row + 1, outward[k]);
      add(row, row - rings, before[k]);
      add(row, row + rings, after[k]);
      add(row, row, own[k]);
    };
    phases.forEach((phase, side) => {
      const [stream, spin] = [2 * side * count, (2 * side + 1) * count];
      const transport = phase.transport(x.subarray(stream), fluids[side].viscosity, fluids[side].density, this.weights);
      phase.eachInner((k) => {
        five(stream + k, k, phase.operator);
        add(stream + k, spin + k, phase.area[k]);
        five(spin + k, k, transport);
      });
      for (let k = 0; k < count; k++) {
        const isOnAxis = k % rings === 0 || k < rings || k >= count - rings;
        if (isOnAxis) add(spin + k, spin + k, 1);
        if (isOnAxis || (k + 1) % rings === 0) add(stream + k, stream + k, 1);
        if ((k + 1) % rings === 0) shift(stream + k, phase.base(k));
      }
    });
    const { viscosityRatio: ratio } = this.parameters;
    const points = this.surfaceOf(x);
    for (let j = 1; j < angles.length - 1; j++) {
      const k = phases[0].surface(j);
      const addSpeed = (row: number, side: number, factor: number): void => {
        const [ofStream, ofVorticity] = phases[side].speedWeights(j);
        add(row, 2 * side * count + k - 1, factor * ofStream);
        add(row, (2 * side + 1) * count + k, factor * ofVorticity);
        shift(row, factor * ofStream * phases[side].base(k - 1));
      };
      // The shear stress is continuous, and so is the speed.
      add(count + k, count + k, 1);
      addSpeed(count + k, 0, 2 * (1 - ratio) * points[j - 1].curvature);
      if (phases.length === 1) continue;
      add(count + k, 3 * count + k, -ratio);
      addSpeed(3 * count + k, 0, 1);
      addSpeed(3 * count + k, 1, -1);
    }
  }

  residual(x: Float64Array, fluids: Fluid[]): Float64Array {
    const residual = new Float64Array(x.length);
    if (!(Math.abs(x[this.size] - 1) < 0.9)) return residual.fill(NaN);
    this.write(
      x,
      fluids,
      (row, column, weight) => {
        residual[row] += weight * x[column];
      },
      (row, value) => {
        residual[row] += value;
      },
    );
    residual.set(this.border(x, fluids), this.size);
    return residual;
  }

  /** The flow's Jacobian. `places` numbers its unknowns ring by ring, from the center to infinity. */
  jacobian(x: Float64Array, fluids: Fluid[], places: Int32Array): Triplets {
    const { count, rings, size } = this;
    const [rows, columns, values]: number[][] = [[], [], []];
    const add = (row: number, column: number, weight: number): void => {
      rows.push(places[row]);
      columns.push(places[column]);
      values.push(weight);
    };
    this.write(x, fluids, add, () => {});
    this.phasesOf(x).forEach((phase, side) => {
      const [[, spin], first, { y, byRing, byRay }] = [this.fieldsOf(x, side), 2 * side * count, phase];
      phase.eachInner((k) => {
        const factor = (fluids[side].density * phase.sign) / y[k] / 2;
        const along = factor * ((spin[k + 1] - spin[k - 1]) / 2 - (spin[k] * byRing[k]) / y[k]);
        const around = factor * ((spin[k + rings] - spin[k - rings]) / 2 - (spin[k] * byRay[k]) / y[k]);
        for (const step of [1, -1]) {
          add(first + count + k, first + k + step * rings, -step * along);
          add(first + count + k, first + k + step, step * around);
        }
      });
    });
    return { size, rows: Int32Array.from(rows), columns: Int32Array.from(columns), values: Float64Array.from(values) };
  }

  ringOrder(): Int32Array {
    const { count, rings, angles, sides } = this;
    return new Int32Array(this.size).map((_, unknown) => {
      const [block, k] = [Math.floor(unknown / count), unknown % count];
      const ring = block < 2 ? sides.length * rings - 1 - (k % rings) : k % rings;
      return 2 * (ring * angles.length + Math.floor(k / rings)) + (block % 2);
    });
  }
}
