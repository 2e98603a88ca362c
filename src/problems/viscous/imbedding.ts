// Variational imbedding as a method of solveNavierStokes and solveBodyFlow.
import * as v from 'valibot';
import { addUp } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { type Fn2, toSampler } from '../../core/functions';
import { checkLimit } from '../../core/limits';
import { finite, fn2, integerFrom, object, type Point, positive } from '../../core/schema';
import { formatPoint } from '../../core/text';
import { preimage } from '../../geometry/plane/joukowski';
import { along, distance, minus, rightOf, times } from '../../geometry/plane/vector';
import type { StaggeredFlow } from '../../methods/imbedding/equations';
import { type StaggeredFields, toCartesian } from '../../methods/imbedding/fields';
import type { Coordinates, Frame } from '../../methods/imbedding/lattice';
import {
  type Imbedded,
  type ImbeddingSettings,
  type ImbeddingSolver,
  solveImbedded,
} from '../../methods/imbedding/solve';
import type { Attempt } from '../../methods/quads/adapt';
import type { FlowUnits, Probe } from './fields';

export interface ImbeddingMethod {
  type: 'imbedding';
  /**
   * 'newton', the default, solves the flow's own equations, and 'levenberg-marquardt' descends on the functional.
   * 'five-field' solves the imbedding's equations by Newton's method, and 'splitting' by a march in fictitious time.
   */
  solver?: ImbeddingSolver;
  /** Radial and angular, or along x and y. */
  nodes?: [number, number];
  /** In a rectangle or an annulus, how much shorter the steps at a wall are than the mean: from 0 to below 1. Default 0.6. */
  stretching?: number;
  /** Of a body: the outer radius in half-widths, by default 88, and whether to solve both halves. */
  outerRadius?: number;
  fullCircle?: boolean;
  /** A velocity to start from. */
  start?: [Fn2, Fn2];
  /** Of the march: its step, the rate of change at which it ends, by default 1e-7, and its most steps, 20,000. */
  timeStep?: number;
  rate?: number;
  maxSteps?: number;
}

export interface ImbeddingSummary {
  /** J = ∫ (|N|² + X²) dA, in units of the flow's length and speed. N and X are the residuals of momentum and of mass. */
  functional: number;
  /** Factorisations, or steps of the march. */
  iterations: number;
}

export interface ImbeddingReport extends ImbeddingSummary {
  /** N along x and y, and X, in the same units. */
  residuals(x: number, y: number): { momentum: Point; continuity: number };
}

export const imbeddingSchema = /* @__PURE__ */ object({
  type: v.literal('imbedding'),
  solver: v.optional(v.picklist(['newton', 'levenberg-marquardt', 'five-field', 'splitting'])),
  nodes: v.optional(v.strictTuple([integerFrom(9), integerFrom(9)], 'two counts')),
  stretching: v.optional(
    v.pipe(finite, v.minValue(0, 'a number from 0 to 0.95'), v.maxValue(0.95, 'a number from 0 to 0.95')),
  ),
  outerRadius: v.optional(positive),
  fullCircle: v.optional(v.boolean()),
  start: v.optional(v.strictTuple([fn2, fn2], 'two components')),
  timeStep: v.optional(positive),
  rate: v.optional(positive),
  maxSteps: v.optional(integerFrom(1)),
});

/** z = w + c/w, where w = radius · exp(s + it). */
export function conformal(radius: number, c: number): Pick<Coordinates, 'frameAt' | 'invert'> {
  return {
    frameAt(s, t): Frame {
      const [size, cos, sin] = [radius * Math.exp(s), Math.cos(t), Math.sin(t)];
      const at: Point = [(size + c / size) * cos, (size - c / size) * sin];
      const slope: Point = [(size - c / size) * cos, (size + c / size) * sin];
      const scale = Math.hypot(...slope);
      const growth: Point = [at[0] * slope[0] + at[1] * slope[1], c === 0 ? 0 : at[0] * slope[1] - at[1] * slope[0]];
      return { at, scale, along: times(slope, 1 / scale), growth: times(growth, scale ** -2) };
    },
    invert([x, y]) {
      const [angle, log] = preimage([x, Math.abs(y)], c);
      return [log - Math.log(radius), y < 0 ? 2 * Math.PI - angle : angle];
    },
  };
}

export function probeOf({ nodes, frameAt, invert }: Coordinates, fields: StaggeredFields, datum: number): Probe {
  return (point) => {
    const [s, t] = invert(point);
    if (
      ![s, t].every(
        (value, axis) => value > nodes[axis][0] - 2e-6 && value < nodes[axis][nodes[axis].length - 1] + 2e-6,
      )
    )
      return undefined;
    return (field) => {
      if (field === 'u' || field === 'v')
        return toCartesian(
          fields.velocity.map((part) => part(s, t)),
          frameAt(s, t).along,
        )[field === 'u' ? 0 : 1];
      return field === 'pressure'
        ? fields.pressure(s, t) - datum
        : (field === 'vorticity' ? fields.vorticity : fields.stream)(s, t);
    };
  };
}

/** The force of the fluid on the side s = first, by the midpoint rule: from the pressure, and from friction. */
export function forceOnBody(
  { coordinates, viscosity }: StaggeredFlow,
  { pressure, vorticity }: StaggeredFields,
): Point[] {
  const [[s], t] = coordinates.nodes;
  const forces: Point[] = [
    [0, 0],
    [0, 0],
  ];
  for (let j = 1; j < t.length; j++) {
    const middle = (t[j] + t[j - 1]) / 2;
    // Chords close exactly, so that a constant pressure gives no force.
    const chord = minus(coordinates.frameAt(s, t[j]).at, coordinates.frameAt(s, t[j - 1]).at);
    forces[0] = along(forces[0], rightOf(chord), -pressure(s, middle));
    forces[1] = along(forces[1], chord, viscosity * vorticity(s, middle));
  }
  return forces;
}

export interface Imbedding {
  flow: StaggeredFlow;
  fields: StaggeredFields;
  report: ImbeddingReport;
}

/** Solves on the method's grid, from a solution on one with twice the steps, which also gives an estimate of the error. */
export function solveOnGrids(
  flowOn: (nodes: number[]) => StaggeredFlow,
  nodes: number[],
  method: ImbeddingMethod,
  given: Pick<ImbeddingSettings, 'monitor' | 'easyStrength' | 'describe' | 'guess'>,
  units: FlowUnits,
  warnings: string[],
): Attempt<Imbedding> {
  const { solver = 'newton', timeStep, rate = 1e-7, maxSteps = 20_000, start } = method;
  checkLimit(nodes[0] * nodes[1], solver === 'newton' ? 70_000 : 30_000, 'nodes');
  const parts = start?.map((datum, axis) => toSampler(datum, ['x', 'y'], `options.method.start[${axis}]`));
  const guess = parts
    ? (at: Point): Point => parts.map((part) => part(...units.toUser(at)) / units.speed) as Point
    : given.guess;
  const settings = { ...given, guess, trustsGuess: !!start, solver, timeStep, rate, maxSteps };
  const solve = (counts: number[], isLast: boolean): [Imbedded, StaggeredFields?] => {
    const half = counts.map((count) => Math.ceil(count / 2));
    const before = Math.min(...half) >= (isLast ? 9 : 24) ? solve(half, false)[0] : undefined;
    const coarse = before?.obstacle ? undefined : before?.fields;
    return [
      solveImbedded(
        flowOn(counts),
        { ...settings, solver: solver === 'splitting' && !isLast ? 'five-field' : solver },
        coarse,
      ),
      coarse,
    ];
  };
  const [{ fields, unknowns, iterations, obstacle, warnings: notes }, coarse] = solve(nodes, true);
  warnings.push(...notes);
  const flow = flowOn(nodes);
  const {
    nodes: [ss, ts],
    frameAt,
    invert,
  } = flow.coordinates;
  const velocityOf = ({ velocity }: StaggeredFields, s: number, t: number): Point => [
    velocity[0](s, t),
    velocity[1](s, t),
  ];
  // Far from a body the grid is not meant to resolve the flow.
  const near = ss.flatMap((s) => ts.map((t) => [s, t])).filter(([s]) => s < 2 || ss[ss.length - 1] < 3);
  const changes = coarse && near.map(([s, t]) => distance(velocityOf(fields, s, t), velocityOf(coarse, s, t)) ** 2);
  const residuals: ImbeddingReport['residuals'] = (x, y) => {
    const at = units.toLocal([x, y]);
    const sign = at[1] < 0 && Math.abs(ts[ts.length - 1] - Math.PI) < 1e-9 ? -1 : 1;
    const local: Point = [at[0], sign * at[1]];
    if (!probeOf(flow.coordinates, fields, 0)(local))
      throw new InputError(`The point ${formatPoint([x, y])} is outside the grid.`);
    const [s, t] = invert(local);
    const [forward, up] = toCartesian(
      fields.residuals.map((part) => part(s, t)),
      frameAt(s, t).along,
    );
    return { momentum: [forward, sign * up], continuity: fields.residuals[2](s, t) };
  };
  return {
    solution: { flow, fields, report: { functional: fields.functional, iterations, residuals } },
    unknowns,
    errorEstimate: changes && Math.sqrt(addUp(changes) / changes.length) / 3,
    obstacle,
  };
}

/** A result's scalars as plain data. */
export function withoutResiduals<Summary extends { imbedding?: ImbeddingSummary }>(
  summary: Summary,
): Omit<Summary, 'imbedding'> & { imbedding?: ImbeddingSummary } {
  const { imbedding } = summary;
  return imbedding
    ? { ...summary, imbedding: { functional: imbedding.functional, iterations: imbedding.iterations } }
    : summary;
}
