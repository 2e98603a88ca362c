import * as v from 'valibot';
import { evenly, innerProduct } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { Monitor, type PlainOptions, parsePlainOptions, type Report } from '../../core/options';
import { nonNegative, object, type Point, parse, positive } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { Interface, solveEach } from '../../methods/stokes-rings/interface';
import { Meridian } from '../../methods/stokes-rings/meridian';
import { bisect } from '../../numerics/bisection';
import { type Body, bodyOutline, bodySchema } from '../body';
import { withView } from '../view';
import { deliver } from '../viscous/spectral';
import { outlineChart } from './outline-chart';

export interface WallApproachProblem {
  /** From the wall to the nearest point of the body, in its units. */
  gap: number;
  /** Inner over outer. */
  viscosityRatio: number | 'rigid';
  /** Turned about its x axis, with its nose toward the wall. Default: the sphere of radius 1. */
  body?: Body;
}

export interface WallApproachSummary {
  /** The drag over 6πμaU, where a is the largest radius. A drop keeps its shape. */
  dragFactor: number;
  /** The speed of the centroid if the shape is free to change under buoyancy, in units of ga²|Δρ|/μ. */
  centroidSpeed: number;
  report: Report;
}

export interface WallApproachResult extends WallApproachSummary {
  /** The meridian as [r, z], from its top, with the wall at z = 0. */
  outline: Point[];
  toJSON(): WallApproachSummary;
}

function forcesOn(meridian: Meridian, ratio: number | 'rigid'): Omit<WallApproachSummary, 'report'> {
  const surface = new Interface(meridian, 8);
  const { count, normals } = surface;
  const { volume, centroid } = meridian.measure();
  if (ratio === 'rigid') {
    const traction = surface.traction(normals.map((_, k) => k % 2));
    const force = -innerProduct(
      meridian.weightsOf(() => 1),
      traction.filter((_, k) => k % 2 === 1),
    );
    return { dragFactor: force / (6 * Math.PI), centroidSpeed: volume / force };
  }
  // The normal force that moves the surface rigidly. Its mean is free, and is set to zero.
  const units = Array.from({ length: count }, (_, k) => new Float64Array(count).fill(1, k, k + 1));
  const responses = surface.velocities(ratio, units).map((velocity) => surface.normalPart(velocity));
  const mobility = new Float64Array(count * count).map(
    (_, k) => responses[k % count][Math.floor(k / count)] + 1 / count / (1 + ratio),
  );
  const [push] = solveEach(mobility, [normals.filter((_, k) => k % 2 === 1)]);
  const rising = surface.normalPart(surface.velocities(ratio, [meridian.z.map((z) => z - centroid)])[0]);
  return {
    dragFactor:
      innerProduct(
        meridian.weightsOf(({ nz }) => nz),
        push,
      ) /
      (6 * Math.PI),
    centroidSpeed:
      innerProduct(
        meridian.weightsOf(({ z }) => z - centroid),
        rising,
      ) / volume,
  };
}

/**
 * The drag on a drop or a rigid body of revolution that moves at right angles to a plane wall, in creeping flow.
 * `options.tolerance`, by default 1e-5, bounds the relative errors of both results.
 */
export function solveWallApproach(
  problem: WallApproachProblem,
  options: PlainOptions<'boundary-integral'> = {},
): WallApproachResult {
  const monitor = new Monitor(parsePlainOptions(options, 'boundary-integral'));
  const ratios = v.union([nonNegative, v.literal('rigid')], 'a ratio from 0 up, or "rigid"');
  const { gap, viscosityRatio, body } = parse(
    object({ gap: positive, viscosityRatio: ratios, body: v.optional(bodySchema) }),
    problem,
  );
  const { curve, halfWidth, isClosed, corners } = bodyOutline(body ?? { type: 'circle', radius: 1 });
  if (!isClosed) throw new InputError('body must be closed: a circle, an ellipse, or points from the axis back to it.');
  const { tolerance = 1e-5 } = options;
  const nose = Math.min(...evenly(0, 1, 200).map((t) => curve.at(t)[0]));
  // The nodes crowd toward the film under the nose, with a like share for each length from the body's to the film's.
  const film = Math.max(1e-4, Math.min(1, 1.5 * Math.sqrt(gap / halfWidth)));
  const crowdings = [1, ...evenly(0, 1, Math.max(1, Math.ceil(-Math.log(film)))).map((power) => film ** power)];
  const shareAt = (t: number): number =>
    crowdings.reduce((sum, crowding) => sum + Math.atan(Math.tan((Math.PI * t) / 2) / crowding), 0) /
    ((crowdings.length * Math.PI) / 2);
  const length = (curve.at(1)[0] - nose) / halfWidth;
  const clearance = Math.min(gap / halfWidth, 150 * Math.max(2, length));
  // Great heights would cost the kernels their digits. From this far on, the wall slows a body as it does a point force.
  const relief = (9 / 8) * (1 / (clearance + length / 2) - 1 / (gap / halfWidth + length / 2));
  const pointAt = (share: number): Point => {
    const [x, y] = curve.at(share % 1 === 0 ? share : bisect((t) => shareAt(t) < share, 0, 1, 60));
    return [share % 1 === 0 ? 0 : y / halfWidth, (x - nose) / halfWidth];
  };
  const warnings: string[] = [];
  let [before, errorEstimate]: [number[] | undefined, number | undefined] = [undefined, undefined];
  for (let intervals = 24; ; intervals = Math.round(1.5 * intervals)) {
    monitor.report({ stage: 'Solving the boundary integral equation', unknowns: 2 * intervals + 2, errorEstimate });
    const points = evenly(1, 0, intervals).map(pointAt);
    const meridian = Meridian.through(
      points.map(([r, z]) => [r, z + clearance]),
      false,
    );
    const near = forcesOn(meridian, viscosityRatio);
    const forces = {
      dragFactor: 1 / (1 / near.dragFactor + relief),
      centroidSpeed: near.centroidSpeed + (relief * meridian.measure().volume) / (6 * Math.PI),
    };
    const values = [forces.dragFactor, forces.centroidSpeed];
    errorEstimate = before && Math.max(...before.map((value, k) => Math.abs(value / values[k] - 1)));
    before = values;
    const isMet = (errorEstimate ?? Infinity) <= tolerance;
    if (!isMet && intervals < 500 && !monitor.isOutOfTime) continue;
    const obstacle = isMet
      ? undefined
      : monitor.isOutOfTime
        ? 'The time ran out. Raise timeLimitMs.'
        : `${intervals + 1} nodes leave an estimated error of ${formatNumber(errorEstimate ?? 1, 2)}. Loosen the tolerance${corners.length > 0 ? ", or round the body's corners" : ''}.`;
    return deliver(
      { solution: forces, unknowns: 2 * intervals + 2, errorEstimate, obstacle },
      'boundary-integral',
      warnings,
      (solved, report) => {
        const outline = points.map(([r, z]): Point => [r * halfWidth, z * halfWidth + gap]);
        return withView({ ...solved, outline, report, toJSON: () => ({ ...solved, report }) }, () => ({
          type: 'chart',
          title: 'Approach to a wall',
          charts: () => [outlineChart({ Body: outline })],
        }));
      },
    );
  }
}
