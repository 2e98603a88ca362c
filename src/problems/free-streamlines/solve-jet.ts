import * as v from 'valibot';
import { range } from '../../core/arrays';
import { ConvergenceError, InputError } from '../../core/errors';
import { commonOptions, Monitor, type Options, type Report } from '../../core/options';
import { integerFrom, nonNegative, object, type Point, parse, positive } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { distance, minus, radians, turn } from '../../geometry/plane/vector';
import type { Net } from '../../methods/streamline-grids/net';
import { solveOnPotentialGrid } from '../../methods/streamline-grids/potential-plane';
import type { Reading } from '../../methods/vortex-sheet/field';
import { judgeGrid } from '../../methods/vortex-sheet/shape-solver';
import { intervalOf } from '../../numerics/differences';
import { type Symmetry, symmetrySchema } from '../body';
import { withView } from '../view';
import { type Flow, type FlowFields, flowFields, flowView, readerOf } from './flow';
import { type JetAnswer, type JetTask, jetBySheet } from './jet-by-sheet';
import { toUser } from './stream';
import { type JetWall, jetWallSchema, vesselOf } from './vessel';

export interface JetProblem {
  wall: JetWall;
  /** Default 'plane', which is a slot. An orifice is 'axisymmetric'. */
  symmetry?: Symmetry;
  /** g/V², along the jet, where V is the speed at the lip. The jet's surface has the speed √(1 + 2·gravity·z). */
  gravity?: number;
}

/** The difference scheme in φ and ψ. With `rows` and no tolerance, its error is not estimated. */
export interface PotentialGridSettings {
  type: 'potential-grid';
  /** The steps in ψ. Default 24. */
  rows?: number;
  /** The factor of over-relaxation. Default 1.55. */
  omega?: number;
  /** Whether nodes are relaxed one by one, as in the paper, or in whole lines, the default. */
  ordering?: 'point' | 'line';
}

export interface JetOptions extends Options {
  method?: { type: 'vortex-sheet' } | PotentialGridSettings;
}

export interface JetSummary {
  /** The jet's final area over the orifice's. Under gravity, where it thins for ever, the discharge over that area. */
  contraction: number;
  /** The volume that leaves in unit time, per unit depth of a slot. */
  discharge: number;
  /** From 'potential-grid': the largest difference between the two ways to integrate z. */
  mismatch?: number;
  report: Report;
}

/** Points are (z, r). The speed at the lip is 1, and the pressure is 0 on the jet. */
export interface JetResult extends JetSummary, FlowFields {
  radius(z: number): number;
  /** The derivatives by z and r of both components, by differences. */
  velocityGradient(z: number, r: number): [Point, Point];
  pressureGradient(z: number, r: number): Point;
  /** `points[i][j]` has the potential `potentials[i]` and the stream function `streamFunctions[j]`. */
  flowNet(): { potentials: number[]; streamFunctions: number[]; points: Point[][] };
  toJSON(): JetSummary;
}

const problemSchema = object({
  wall: jetWallSchema,
  symmetry: v.optional(symmetrySchema),
  gravity: v.optional(nonNegative),
});
const optionsSchema = object({
  ...commonOptions,
  method: v.optional(
    v.variant('type', [
      object({ type: v.literal('vortex-sheet') }),
      object({
        type: v.literal('potential-grid'),
        rows: v.optional(integerFrom(4, 64)),
        omega: v.optional(v.pipe(positive, v.ltValue(2, 'a number below 2'))),
        ordering: v.optional(v.picklist(['point', 'line'])),
      }),
    ]),
  ),
});

function jetByGrid(
  task: JetTask,
  wall: JetWall,
  { rows, omega = 1.55, ordering = 'line' }: PotentialGridSettings,
): JetAnswer {
  const { gravity, monitor, tolerance } = task;
  const halfAngleDeg =
    wall.type === 'funnel' ? wall.halfAngleDeg : wall.type === 'flat' || wall.type === 'pipe' ? 90 : Infinity;
  if (!task.isAxisymmetric || halfAngleDeg > 90) {
    throw new InputError(
      "The method 'potential-grid' takes an axisymmetric jet from a flat wall, a pipe, or a funnel of up to 90°.",
    );
  }
  const orifice = { halfAngle: radians(halfAngleDeg), pipe: wall.type === 'pipe' ? wall.radius : undefined, gravity };
  const { net, potentials, lip, level, mismatch } = solveOnPotentialGrid(
    orifice,
    rows ?? 24,
    { ordering, omega },
    monitor,
  );
  const top = net.counts[1] - 1;
  const surface = potentials.map((_, i) => ({
    at: net.pointAt(i, top),
    speed: Math.hypot(...net.readAt(i, top).slice(1)),
    isFree: i >= lip,
  }));
  const jet = surface.slice(lip).map(({ at }) => at);
  const radius = (z: number): number | undefined => {
    const [[z0, r0], [z1, r1]] = jet.slice(
      intervalOf(
        jet.map(([at]) => at),
        z,
      ),
    );
    return z > z1 ? undefined : r0 + ((r1 - r0) * (z - z0)) / (z1 - z0 || 1);
  };
  const answer = {
    level,
    radius,
    read: readerOf(net, 1e-4),
    net: () => ({ ...net, potentials }),
    surface,
    mismatch,
    unknowns: net.counts[0] * top,
  };
  if (rows !== undefined && tolerance === undefined) return answer;
  const errorEstimate = Math.abs(level / jetBySheet({ ...task, tolerance: undefined }).level - 1);
  return { ...answer, ...judgeGrid(errorEstimate, task, 'Raise rows') };
}

/** The derivatives of some numbers by z and by r, one-sided beside the boundary. */
function differentiate(read: (z: number, r: number) => number[], z: number, r: number, step: number): number[][] {
  const here = read(z, r);
  const tryRead = (dz: number, dr: number): number[] | undefined => {
    try {
      return read(z + dz, r + dr);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
  return [
    [step, 0],
    [0, step],
  ].map(([dz, dr]) => {
    const [ahead, behind] = [tryRead(dz, dr), tryRead(-dz, -dr)];
    return here.map(
      (value, k) => ((ahead?.[k] ?? value) - (behind?.[k] ?? value)) / (ahead && behind ? 2 * step : step),
    );
  });
}

/** Equipotentials shun a still corner, so for the picture the nearest one is drawn into it. */
function intoCorners(net: Net, surface: JetAnswer['surface']): Net {
  const top = net.counts[1] - 1;
  const corners = new Map<number, Point>();
  surface.slice(1, -1).forEach(({ at, isFree }, k) => {
    if (isFree || turn(minus(at, surface[k].at), minus(surface[k + 2].at, at)) > -0.3) return;
    const gaps = range(net.counts[0]).map((i) => distance(net.pointAt(i, top), at));
    corners.set(gaps.indexOf(Math.min(...gaps)), at);
  });
  return {
    counts: net.counts,
    pointAt: (i, j) => (j === top && corners.get(i)) || net.pointAt(i, j),
    readAt: (i, j) => (j === top && corners.has(i) ? [net.readAt(i, j)[0], 0, 0] : net.readAt(i, j)),
  };
}

/**
 * Finds the jet of an ideal fluid that leaves a vessel at a sharp lip. `options.tolerance` bounds the relative error of the
 * discharge and the radius. It defaults to 1e-4, or to 1e-3 for a curved wall.
 */
export function solveJet(problem: JetProblem, options: JetOptions = {}): JetResult {
  const { wall, symmetry, gravity = 0 } = parse(problemSchema, problem);
  const { method = { type: 'vortex-sheet' }, tolerance, ...common } = parse(optionsSchema, options, 'options');
  const { vessel, scale } = vesselOf(wall);
  const { origin, unit } = scale;
  const isAxisymmetric = symmetry === 'axisymmetric';
  const task = { vessel, isAxisymmetric, gravity: gravity * unit, tolerance, monitor: new Monitor(common) };
  const answer = method.type === 'vortex-sheet' ? jetBySheet(task) : jetByGrid(task, wall, method);
  const { level, unknowns, errorEstimate, mismatch, failure } = answer;
  const area = unit ** (isAxisymmetric ? 2 : 1);
  const scaled = ([stream, u, w]: Reading): Reading => [area * stream, u, w];
  const pressureAt: Flow['pressureAt'] = ([z], speed) => 1 + 2 * gravity * (z - origin) - speed * speed;
  const inUnits = ({ counts, pointAt, readAt }: Net): Net => ({
    counts,
    pointAt: (i, j) => toUser(scale, pointAt(i, j)),
    readAt: (i, j) => scaled(readAt(i, j)),
  });
  const net = (): Net => inUnits(intoCorners(answer.net(), answer.surface));
  const flow: Flow = {
    read([z, r]) {
      const reading = answer.read([(z - origin) / unit, r / unit]);
      return reading && scaled(reading);
    },
    pressureAt,
    surface: answer.surface.map(({ at, speed, isFree }) => ({
      at: toUser(scale, at),
      speed,
      pressure: pressureAt(toUser(scale, at), speed),
      isFree,
    })),
    isAxisymmetric,
    net,
  };
  const fields = flowFields(flow);
  const potentials = (): number[] => answer.net().potentials.map((potential) => unit * potential);
  const summary: JetSummary = {
    contraction: (isAxisymmetric ? 2 : 1) * level,
    discharge: 2 * (isAxisymmetric ? Math.PI : 1) * area * level,
    ...(mismatch === undefined ? {} : { mismatch }),
    report: { method: method.type, unknowns, ...(errorEstimate === undefined ? {} : { errorEstimate }), warnings: [] },
  };
  const step = unit * (method.type === 'vortex-sheet' ? 1e-3 : 0.03);
  const result: JetResult = {
    ...summary,
    ...fields,
    radius(z) {
      const radius = z >= origin && z < Infinity ? answer.radius((z - origin) / unit) : undefined;
      if (radius === undefined)
        throw new InputError(
          `z = ${z} is not on the jet, which starts at ${formatNumber(origin)}${z > origin ? ' and ends with the grid' : ''}.`,
        );
      return unit * radius;
    },
    velocityGradient(z, r) {
      const [byZ, byR] = differentiate(fields.velocity, z, r, step);
      return [
        [byZ[0], byR[0]],
        [byZ[1], byR[1]],
      ];
    },
    pressureGradient: (z, r) => differentiate((a, b) => [fields.pressure(a, b)], z, r, step).flat() as Point,
    flowNet() {
      const { counts, pointAt, readAt } = inUnits(answer.net());
      const rows = range(counts[1]);
      return {
        potentials: potentials(),
        streamFunctions: rows.map((j) => readAt(counts[0] - 1, j)[0]),
        points: potentials().map((_, i) => rows.map((j) => pointAt(i, j))),
      };
    },
    toJSON: () => summary,
  };
  withView(result, () => {
    const [values, { counts, pointAt }] = [potentials(), net()];
    // Only the part of the boundary that the net reaches is drawn.
    const [from, to] = [0, counts[0] - 1].map((i) => {
      const gaps = flow.surface.map(({ at, isFree }) =>
        isFree === i > 0 ? distance(at, pointAt(i, counts[1] - 1)) : Infinity,
      );
      return gaps.indexOf(Math.min(...gaps));
    });
    const ends = [
      { ...flow.surface[from], at: pointAt(0, counts[1] - 1) },
      { ...flow.surface[to], at: pointAt(counts[0] - 1, counts[1] - 1) },
    ];
    const surface = [ends[0], ...flow.surface.slice(from + 1, to), ends[1]];
    const levels = Array.from(
      { length: 40 },
      (_, k) => values[0] + ((values[values.length - 1] - values[0]) * (k + 0.5)) / 40,
    );
    return flowView({ ...flow, surface }, { title: 'Jet', isInside: true, potentials: { values, levels } });
  });
  if (failure) throw new ConvergenceError(failure, result);
  return result;
}
