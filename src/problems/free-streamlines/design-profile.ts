import * as v from 'valibot';
import { ConvergenceError, InputError } from '../../core/errors';
import { commonOptions, Monitor, type Options, type Report } from '../../core/options';
import { object, parse, point } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { solveOnHeightGrid } from '../../methods/streamline-grids/heights';
import type { Stream } from '../../methods/vortex-sheet/cavity';
import { type DesignTrial, designModel, ellipseState, stationOf } from '../../methods/vortex-sheet/design';
import { SheetField } from '../../methods/vortex-sheet/field';
import { climb, describeShortfall, judgeGrid, type Solved, solveShape } from '../../methods/vortex-sheet/shape-solver';
import { intervalOf } from '../../numerics/differences';
import { peakOf } from '../../numerics/peak';
import { type Profile, profileSchema, toProfile } from '../profile';
import { withView } from '../view';
import { type Flow, type FlowFields, flowFields, flowView } from './flow';
import {
  gridFlow,
  heightSettings,
  type Scale,
  type StreamData,
  type StreamlineGridSettings,
  sheetFlow,
  streamEntries,
  streamlineGridSchema,
  toStream,
} from './stream';

export interface ProfileProblem extends StreamData {
  /** The pressure coefficient on the surface, by x. With surface tension it is that inside. */
  pressure: Profile;
  /** The nose and the tail. */
  x: [number, number];
}

export interface ProfileOptions extends Options {
  method?: { type: 'vortex-sheet' } | StreamlineGridSettings;
}

export interface ProfileSummary {
  maxHalfWidth: number;
  /** The largest difference between the profile's pressure and the given one, but for a twentieth at each end. */
  pressureError: number;
  report: Report;
}

export interface ProfileResult extends ProfileSummary, FlowFields {
  halfWidth(x: number): number;
  toJSON(): ProfileSummary;
}

const problemSchema = object({
  pressure: profileSchema,
  x: v.pipe(
    point,
    v.check(([from, to]) => from < to, '!must ascend.'),
  ),
  ...streamEntries,
});
const optionsSchema = object({
  ...commonOptions,
  method: v.optional(v.variant('type', [object({ type: v.literal('vortex-sheet') }), streamlineGridSchema])),
});

/** In lengths such that the ends are at x = ±1. */
interface Task {
  data: StreamData;
  scale: Scale;
  stream: Stream;
  pressure(x: number): number;
  tolerance?: number;
  monitor: Monitor;
}

interface Design {
  halfWidth(x: number): number;
  pressureError: number;
  flow: Flow;
  unknowns: number;
  errorEstimate?: number;
  failure?: string;
}

const shares = Array.from({ length: 199 }, (_, i) => (i + 1) / 200);
const stations = shares.map(stationOf);
const gapBetween = (a: Pick<Design, 'halfWidth'>, b: Pick<Design, 'halfWidth'>): number =>
  Math.max(...stations.map((x) => Math.abs(a.halfWidth(x) - b.halfWidth(x)) * Math.min(1, 10 * (1 - x * x)))) /
  Math.max(...stations.map(b.halfWidth));

function refuseThickness({ scale }: Task, where?: number[]): never {
  const [from, to] = (where ? [where[0], where[where.length - 1]] : []).map((x) =>
    formatNumber(scale.origin + scale.unit * x, 3),
  );
  const place = where ? `from about x = ${from} to ${to}` : 'as a whole';
  throw new InputError(`The pressure needs a negative thickness ${place}: no body has it. Lower the pressure there.`);
}

/** About the half-width of the ellipse whose mean speed is that of the pressure. */
function thicknessFor(task: Task): number {
  const { pressure, stream } = task;
  const speeds = stations.map((x) => Math.sqrt(Math.max(0, 1 - pressure(x))));
  const excess =
    speeds.reduce((sum, speed, i) => sum + (speed - 1) * (1 - stations[i] ** 2), 0) / 100 +
    Math.min(0.3, stream.tension);
  if (excess <= 1e-9 && (!stream.isAxisymmetric || Math.max(...speeds) <= 1)) refuseThickness(task);
  const open = stream.isAxisymmetric
    ? Math.sqrt(Math.max(excess, (Math.max(...speeds) - 1) / 3)) + 0.5 * Math.max(0, excess)
    : 1.15 * excess;
  return stream.wall === undefined ? open : Math.min(open, (0.7 * stream.wall * open) / (open + 0.7 * stream.wall));
}

function bySheet(task: Task): Design {
  const { pressure, stream, monitor } = task;
  const thickness = thicknessFor(task);
  const model = designModel(pressure, stream, thickness);
  monitor.report({ stage: 'shaping the profile' });
  const coarse = solveShape(model, ellipseState(), { terms: 12 });
  if (!coarse) throw new ConvergenceError('No profile was found: the iteration stalled. Check the pressure.');
  const misfitOf = ({ built, strengths }: Solved<DesignTrial>): number =>
    Math.max(...shares.filter((t) => Math.abs(stationOf(t)) < 0.9).map((t) => Math.abs(built.misfit(strengths, t))));
  const tolerance = task.tolerance ?? 3e-3;
  const ladder = { rungs: [18, 28, 42, 62, 90], tolerance, aim: task.tolerance ?? 1e-6, cheapTerms: 45, monitor };
  const best = climb(model, coarse, { ...ladder, distance: (a, b) => gapBetween(a.built, b.built), isRough: true });
  const { halfWidth } = best.built;
  const peak = Math.max(...stations.map((x) => Math.abs(halfWidth(x))));
  const [pressureError, range] = [
    misfitOf(best),
    Math.max(...stations.map((x) => (Math.abs(x) < 0.9 ? Math.abs(pressure(x)) : 0))),
  ];
  // Where the body has pinched, its pressure stays below the given one.
  const pinched = shares.filter(
    (t) =>
      halfWidth(stationOf(t)) < 0.03 * peak * Math.sin(Math.PI * t) &&
      best.built.misfit(best.strengths, t) < -0.03 * range,
  );
  if (pinched.some((t) => Math.abs(stationOf(t)) < 0.95)) refuseThickness(task, pinched.map(stationOf));
  if (stream.wall !== undefined && peak >= stream.wall)
    throw new InputError('The channel is choked: the profile would be wider than it.');
  const mean = Math.hypot(...shares.map((t) => best.built.misfit(best.strengths, t) * Math.sin(Math.PI * t) ** 2)) / 14;
  const stalled =
    mean > 0.03 * range
      ? `No profile was found: the nearest misses the pressure by ${formatNumber(pressureError, 2)}. There may be none.`
      : undefined;
  return {
    halfWidth: (x) => Math.abs(halfWidth(x)),
    pressureError,
    flow: sheetFlow(new SheetField(best.built.sheet, best.strengths), task.data, task.scale, 0),
    unknowns: best.terms * (1 + best.built.sheet.arcs.length),
    errorEstimate: best.errorEstimate,
    failure:
      stalled ??
      describeShortfall(
        best.errorEstimate,
        tolerance,
        monitor,
        'the shape does not settle. Loosen tolerance, or smooth the pressure',
      ),
  };
}

function byGrid(task: Task, settings: StreamlineGridSettings): Design {
  const { pressure, stream, monitor, tolerance } = task;
  const thickness = thicknessFor(task);
  // The square of a radius cannot grow from zero.
  const height = (x: number): number => (stream.isAxisymmetric ? thickness * Math.sqrt(1 - x * x) : 0);
  const { net, ends, isSettled, residual } = solveOnHeightGrid(
    { stops: [-1, 1], height, free: [-1, 1], pressure },
    stream,
    heightSettings(settings),
    monitor,
  );
  const nodes = Array.from({ length: ends[1] - ends[0] + 1 }, (_, k) => net.pointAt(ends[0] + k, 0));
  const pinched = nodes.filter(([x, y]) => Math.abs(x) < 0.9 && y < 1e-5).map(([x]) => x);
  if (pinched.length > 0) refuseThickness(task, pinched);
  const xs = nodes.map(([x]) => x);
  const halfWidth = (x: number): number => {
    const [[x0, y0], [x1, y1]] = nodes.slice(intervalOf(xs, x));
    return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
  };
  const design: Design = {
    halfWidth,
    pressureError: residual,
    flow: gridFlow(net, task.data, task.scale, ends, () => false),
    unknowns: net.counts[0] * net.counts[1],
  };
  if (!isSettled)
    return {
      ...design,
      failure:
        'The profile on the streamline grid did not settle. Choose another grid or update, or raise timeLimitMs.',
    };
  if ((settings.columns ?? settings.rows) !== undefined && tolerance === undefined) return design;
  const errorEstimate = gapBetween(design, bySheet({ ...task, tolerance: undefined }));
  return { ...design, ...judgeGrid(errorEstimate, task, 'Refine it') };
}

/**
 * Finds the symmetric body that has a given pressure in an ideal stream of speed 1. `options.tolerance` bounds the error of
 * the half-width over its peak. It defaults to 3e-3, and the solver then goes on to 1e-6 if the pressure is smooth.
 */
export function designProfile(problem: ProfileProblem, options: ProfileOptions = {}): ProfileResult {
  const { pressure: given, x, ...data } = parse(problemSchema, problem);
  const { method = { type: 'vortex-sheet' }, tolerance, ...common } = parse(optionsSchema, options, 'options');
  const scale = { origin: (x[0] + x[1]) / 2, unit: (x[1] - x[0]) / 2 };
  const stream = toStream(data, scale.unit);
  const { value } = toProfile(given, 'x', 'pressure', x);
  const pressure = (at: number): number => value(scale.origin + scale.unit * at);
  const high = stations.find((at) => Math.abs(at) < 0.99 && pressure(at) > 1 + 1e-3);
  if (high !== undefined && stream.tension === 0) {
    throw new InputError(
      `pressure is ${formatNumber(pressure(high), 4)} at x = ${formatNumber(scale.origin + scale.unit * high, 4)}. It cannot pass 1, which is that of fluid at rest.`,
    );
  }
  const task = { data, scale, stream, pressure, tolerance, monitor: new Monitor(common) };
  const { halfWidth, pressureError, flow, unknowns, errorEstimate, failure } =
    method.type === 'vortex-sheet' ? bySheet(task) : byGrid(task, method);
  const isBlunt = [-1, 1].some((end) => pressure(end * (1 - 1e-12)) < 0);
  const warnings = [
    ...(isBlunt
      ? ['The flow must stagnate at each end, where the pressure is 1, so it departs from the given pressure there.']
      : []),
    ...(pressureError > 0.02
      ? [
          `The profile's pressure misses the given one by up to ${formatNumber(pressureError, 2)}, where that jumps or kinks.`,
        ]
      : []),
  ];
  const summary = {
    maxHalfWidth: scale.unit * peakOf((t) => halfWidth(stationOf(t))).value,
    pressureError,
    report: { method: method.type, unknowns, ...(errorEstimate === undefined ? {} : { errorEstimate }), warnings },
  };
  const result: ProfileResult = {
    ...summary,
    ...flowFields(flow),
    halfWidth(at) {
      const local = (at - scale.origin) / scale.unit;
      if (!(Math.abs(local) <= 1 + 1e-9))
        throw new InputError(`x = ${at} is outside the profile, which runs from ${x[0]} to ${x[1]}.`);
      return scale.unit * halfWidth(Math.max(-1, Math.min(1, local)));
    },
    toJSON: () => summary,
  };
  withView(result, () => flowView(flow, { title: 'Designed profile', far: data.channelHalfWidth ? 'wall' : 'open' }));
  if (failure) throw new ConvergenceError(failure, result);
  return result;
}
