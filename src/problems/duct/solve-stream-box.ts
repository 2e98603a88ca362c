import * as v from 'valibot';
import { largest } from '../../core/arrays';
import { ConvergenceError, InputError } from '../../core/errors';
import { toSampler } from '../../core/functions';
import { checkLimit } from '../../core/limits';
import { commonOptions, Monitor, type Options, type Report } from '../../core/options';
import { object, type Point, type Point3, parse, point } from '../../core/schema';
import { formatPoint } from '../../core/text';
import { StreamBox } from '../../methods/stream-box/box';
import { findFixedPoint, settle } from '../../methods/stream-box/cycles';
import { bestEquations, checkElliptic, sweep } from '../../methods/stream-box/planes';
import { type Fn3, fn3 } from '../biharmonic/problem';
import { countsSchema, mostBoxNodes, type SweepSettings, sweepEntries } from './problem';

export interface StreamBoxProblem {
  /** The ranges of the potential phi and of the stream functions psi and chi. The velocity is ∇phi = ∇psi × ∇chi. */
  box: [Point, Point, Point];
  /** x, y and z on the box's faces, by phi, psi and chi. */
  position: [Fn3, Fn3, Fn3];
}

/** `tolerance` ends the cycles, as a share of the largest coordinate. Default 1e-10. */
export interface StreamBoxOptions extends Options, SweepSettings {
  /** Default [17, 17, 17]. */
  counts?: Point3;
}

export interface StreamBoxResult {
  position(phi: number, psi: number, chi: number): Point3;
  velocity(phi: number, psi: number, chi: number): Point3;
  /** The equations that were used. */
  equations: number[];
  /** `errorEstimate` is what is left of the first-order equations. It stays large if the faces belong to no flow. */
  report: Report;
  toJSON(): { equations: number[]; report: Report };
}

const range = v.pipe(
  point,
  v.check(([from, to]) => from < to, '!must ascend.'),
);
const problemSchema = object({
  box: v.strictTuple([range, range, range], 'three ranges'),
  position: v.strictTuple([fn3, fn3, fn3], 'three coordinates'),
});
const optionsSchema = object({ ...commonOptions, ...sweepEntries, counts: v.optional(countsSchema) });

/** Blends the faces' values into the box, one direction after another. */
function fillInside(box: StreamBox): void {
  for (const values of box.coordinates) {
    const blend = new Float64Array(box.size);
    box.strides.forEach((stride, axis) => {
      const [last, gaps] = [box.counts[axis] - 1, values.map((value, p) => value - blend[p])];
      for (let p = 0; p < box.size; p++) {
        const index = box.indexOf(p)[axis];
        blend[p] += ((last - index) * gaps[p - index * stride] + index * gaps[p + (last - index) * stride]) / last;
      }
    });
    values.set(blend);
  }
}

/** Finds the potential flow in a stream tube whose six faces are known, as a position for each potential and streamline. */
export function solveStreamBox(problem: StreamBoxProblem, options: StreamBoxOptions = {}): StreamBoxResult {
  const { box: ranges, position } = parse(problemSchema, problem);
  const {
    counts = [17, 17, 17],
    equations: chosen,
    ordering = 'line',
    omega = 1.4,
    tolerance = 1e-10,
    ...common
  } = parse(optionsSchema, options, 'options');
  checkLimit(counts[0] * counts[1] * counts[2], mostBoxNodes, 'nodes');
  const box = new StreamBox(counts, ranges.map(([from, to], axis) => (to - from) / (counts[axis] - 1)) as Point3);
  position.forEach((datum, axis) => {
    const sample = toSampler(datum, ['phi', 'psi', 'chi'], `position[${axis}]`);
    for (let p = 0; p < box.size; p++) {
      if ([0, 1, 2].some((face) => box.isOnFace(p, face)))
        box.coordinates[axis][p] = sample(...box.indexOf(p).map((index, k) => ranges[k][0] + index * box.steps[k]));
    }
  });
  fillInside(box);
  const sweeps = { equations: chosen ?? bestEquations(box), ordering, omega };
  const cycle = (): void => {
    for (const equation of sweeps.equations) sweep(box, equation, sweeps, false);
  };
  const [monitor, start] = [new Monitor(common), box.all.slice()];
  checkElliptic(box, sweeps.equations);
  try {
    settle(box, cycle, tolerance * largest(box.all), monitor);
  } catch (error) {
    // The cycles diverge if the stream surfaces lean far, and on planes across the flow.
    if (!(error instanceof ConvergenceError) || monitor.isOutOfTime) throw error;
    box.all.set(start);
    if (!findFixedPoint(box, cycle, Math.max(tolerance, 1e-8), monitor)) throw error;
  }
  const placeOf = (at: Point3): number[] => {
    const place = at.map((value, axis) => (value - ranges[axis][0]) / box.steps[axis]);
    if (place.every((index, axis) => index >= -1e-9 && index <= counts[axis] - 1 + 1e-9)) return place;
    throw new InputError(`The point ${formatPoint(at.map(Number))} is outside the box.`);
  };
  const [velocityAt, errorEstimate] = [box.velocities(), box.residual()];
  const warnings =
    errorEstimate > 0.05
      ? [
          'The positions do not meet the first-order equations, so the faces belong to no potential flow, or the grid is too coarse.',
        ]
      : [];
  const summary = {
    equations: sweeps.equations,
    report: { method: 'plane-by-plane', unknowns: 3 * box.size, errorEstimate, warnings },
  };
  return {
    ...summary,
    position: (...at) => box.coordinates.map((values) => box.interpolate(values, placeOf(at))) as Point3,
    velocity: (...at) => velocityAt(placeOf(at)),
    toJSON: () => summary,
  };
}
