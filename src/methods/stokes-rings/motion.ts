// Moves a drop's surface along its normal. Surface tension makes that stiff, so the steps are those of a Rosenbrock
// method of second order, whose matrix holds the response of the normal speed to the curvature.
//
// A wall without slip cannot let a contact line move. Where it should, the surface within a slip length ℓ of the wall
// also yields to its own push q, at the speed ℓ exp(−z/ℓ)(q − q̄)/(1 + λ), where the mean q̄ keeps the volume.
import { Interface, type Orifice, solveEach } from './interface';
import { Meridian } from './meridian';

/** The outer viscosity is 1. */
export interface DropPhysics {
  viscosityRatio: number;
  surfaceTension: number;
  /** The force per volume that lifts the drop off the wall. */
  buoyancy: number;
  orifice?: Orifice;
  /** The angle is through the drop, in radians. Without this, a contact line is pinned. */
  contact?: { angle: number; slipLength: number };
}

/** The angle through the drop at which its meridian meets the wall. */
export function contactAngleOf(meridian: Meridian): number {
  const { nr, nz } = meridian.shapeAt(meridian.last);
  return Math.PI / 2 - Math.atan2(nz, nr);
}

function curvatureAt(meridian: Meridian, node: number, { contact }: DropPhysics): number {
  const { curvature, speed } = meridian.shapeAt(node);
  // At a sliding line, the curve through the last five nodes is made to end at the given angle.
  return contact && node === meridian.last
    ? curvature + ((25 / 6) * (contact.angle - contactAngleOf(meridian))) / speed
    : curvature;
}

/** The force per area with which the surface pushes along its normal, but for a constant. */
export function pushOf(meridian: Meridian, physics: DropPhysics): Float64Array {
  return meridian.z.map(
    (z, node) => physics.buoyancy * (z - meridian.z[0]) - physics.surfaceTension * curvatureAt(meridian, node, physics),
  );
}

/** The meridian with `factor` times a move, given as r and z of each node in turn. */
function moved(meridian: Meridian, move: Float64Array, factor: number): Meridian {
  const [r, z] = [meridian.r, meridian.z].map((values, part) =>
    values.map((value, node) => value + factor * move[2 * node + part]),
  );
  return new Meridian(r, z, meridian.isAttached);
}

/** The state of a drop at the start of a step. */
export class Motion {
  readonly surface: Interface;
  /** The fluid's velocity at the nodes, and the nodes' own. */
  readonly velocity: Float64Array;
  readonly rates: Float64Array;
  /** How each node moves for a unit step along the normal. One on the wall stays there. */
  private readonly directions: Float64Array;
  /** The normal speeds that such a step of each node adds. */
  private readonly responses: Float64Array[];

  constructor(
    readonly meridian: Meridian,
    private readonly physics: DropPhysics,
    isStart = true,
  ) {
    const surface = new Interface(meridian);
    const { count, normals, fluxWeights } = surface;
    const { surfaceTension, viscosityRatio, contact, orifice } = physics;
    const directions = normals.slice();
    if (meridian.isAttached) directions.set([contact ? 1 / normals[2 * count - 2] : 0, 0], 2 * count - 2);
    const curvatures = meridian.z.map((_, node) => curvatureAt(meridian, node, physics));
    const changes = Array.from({ length: isStart && surfaceTension > 0 ? count : 0 }, (_, node) => {
      const trial = moved(
        meridian,
        directions.map((part, k) => (k >> 1 === node ? part : 0)),
        1e-7,
      );
      return curvatures.map((curvature, k) =>
        Math.abs(k - node) > 4 ? 0 : (surfaceTension * (curvature - curvatureAt(trial, k, physics))) / 1e-7,
      );
    });
    const pushes = [pushOf(meridian, physics), ...changes];
    const velocities = surface.velocities(viscosityRatio, pushes, orifice);
    const [speeds, ...responses] = velocities.map((velocity) => surface.normalPart(velocity));
    if (contact) {
      const mobilityAt = (z: number): number =>
        (contact.slipLength * Math.exp(-z / contact.slipLength)) / (1 + viscosityRatio);
      const [mobilities, areas] = [meridian.z.map(mobilityAt), meridian.weightsOf(() => 1)];
      const weighted = (values: Float64Array): number =>
        values.reduce((sum, value, k) => sum + value * mobilities[k] * areas[k], 0);
      [speeds, ...responses].forEach((list, at) => {
        const mean = weighted(pushes[at]) / weighted(areas.map(() => 1));
        for (let k = 0; k < count; k++) list[k] += mobilities[k] * (pushes[at][k] - mean);
      });
    }
    [this.surface, this.velocity, this.directions, this.responses] = [surface, velocities[0], directions, responses];
    // Along the surface, the nodes of a free drop go with its centroid.
    const { volume, centroid } = meridian.measure();
    const moment = fluxWeights.reduce(
      (sum, weight, k) => sum + weight * this.velocity[k] * (meridian.z[k >> 1] - centroid),
      0,
    );
    const drift = meridian.isAttached ? 0 : moment / volume;
    this.rates = directions.map((part, k) => (speeds[k >> 1] - drift * normals[k | 1]) * part + (k % 2) * drift);
  }

  /** (I − step · J)⁻¹ rates, where J acts on the normal part. */
  private damp(rates: Float64Array, step: number): Float64Array {
    const { responses, surface, directions } = this;
    if (responses.length === 0) return rates;
    const { count } = surface;
    const matrix = new Float64Array(count * count);
    for (let row = 0; row < count; row++)
      for (let k = 0; k < count; k++) matrix[row * count + k] = Number(row === k) - step * responses[k][row];
    const before = surface.normalPart(rates);
    const [after] = solveEach(matrix, [before]);
    return rates.map((rate, k) => rate + (after[k >> 1] - before[k >> 1]) * directions[k]);
  }

  /** The meridian a step later, and the largest normal error of a step of first order. Undefined if it leaves the fluid. */
  advance(step: number): { meridian: Meridian; error: number } | undefined {
    const { meridian, physics, surface } = this;
    const isValid = ({ r, z, last, isAttached }: Meridian): boolean =>
      r.every(
        (radius, k) =>
          (radius > 0 || k === 0 || (k === last && !isAttached)) && (z[k] > 0 || (k === last && isAttached)),
      );
    const first = this.damp(this.rates, step);
    const trial = moved(meridian, first, step);
    if (!isValid(trial)) return undefined;
    const rest = new Motion(trial, physics, false).rates.map((rate, k) => rate - 2 * first[k]);
    const correction = this.damp(rest, step).map((second, k) => (second + first[k]) / 2);
    const next = moved(trial, correction, step);
    // In a thin film or a thin neck, an error counts against its thickness.
    const rooms = meridian.z.map((z, k) =>
      Math.min(1, meridian.isAttached ? 1 : 10 * z, 10 / Math.abs(meridian.shapeAt(k).curvature)),
    );
    const error =
      step * surface.normalPart(correction).reduce((most, part, k) => Math.max(most, Math.abs(part) / rooms[k]), 0);
    return isValid(next) ? { meridian: next, error } : undefined;
  }
}
