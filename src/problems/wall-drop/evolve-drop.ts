import { evenly, largestGap } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { Monitor, type PlainOptions, parsePlainOptions, type Report } from '../../core/options';
import { finite, type Point, parse } from '../../core/schema';
import { formatNumber, formatPoint } from '../../core/text';
import { orificeFlow, times } from '../../methods/stokes-rings/interface';
import { layersOf } from '../../methods/stokes-rings/layers';
import type { Meridian } from '../../methods/stokes-rings/meridian';
import { contactAngleOf, pushOf } from '../../methods/stokes-rings/motion';
import { neckOf } from '../../methods/stokes-rings/remesh';
import { cubicAt } from '../../numerics/differences';
import { withView } from '../view';
import { chartOf } from '../viscous/fields';
import { deliver } from '../viscous/spectral';
import { outlineChart } from './outline-chart';
import { type DropFrame, type EvolveDropProblem, type EvolveDropResult, problemSchema } from './problem';
import { type Run, runDrop } from './run';
import { type Setup, setUp } from './setup';

/** The nodes, with points between them, so that straight lines follow the curve. */
function traceOf(meridian: Meridian, parts: number): Point[] {
  const between = Array.from({ length: meridian.last * parts }, (_, k) =>
    meridian.pointAt(meridian.blendAt(Math.floor(k / parts), (k % parts) / parts)),
  );
  return [...between.map(({ r, z }): Point => [r, z]), [meridian.r[meridian.last], meridian.z[meridian.last]]];
}

const parts = 4;

function velocityAt({ last: { meridian, velocity } }: Run, { physics }: Setup, point: Point): Point {
  const trace = traceOf(meridian, 16);
  const gaps = trace.map(([r, z]) => Math.hypot(r - point[0], z - point[1]));
  const nearest = gaps.indexOf(Math.min(...gaps));
  const node = Math.min(meridian.last - 1, nearest >> 4);
  const blend = meridian.blendAt(node, nearest / 16 - node);
  // The velocity is continuous, so right at the surface it is the surface's own.
  if (gaps[nearest] < 1e-5)
    return [0, 1].map((part) =>
      meridian.mix(
        blend.first,
        blend.values,
        velocity.filter((_, k) => k % 2 === part),
        2 * part - 1,
      ),
    ) as Point;
  const { r, z, nr, nz } = meridian.pointAt(blend);
  const isInside = (point[0] - r) * nr + (point[1] - z) * nz < 0;
  const { viscosityRatio: ratio, orifice } = physics;
  if (isInside && ratio === 0)
    throw new InputError('The point is inside a drop without viscosity, whose flow is not defined.');
  const own = orifice ? orificeFlow(orifice, point) : [0, 0];
  const { normal, double } = layersOf(meridian, 6, [point]);
  const [pushed, dragged] = [times(normal, pushOf(meridian, physics)), times(double, velocity)];
  return own.map((part, k) => (ratio * part + pushed[k] + (ratio - 1) * dragged[k]) / (isInside ? ratio : 1)) as Point;
}

function resultOf(run: Run, setup: Setup, viscosity: number, report: Report): EvolveDropResult {
  const { radius } = setup;
  const history = run.frames.map(({ time, meridian, ascentRate }): DropFrame => {
    const { volume, centroid } = meridian.measure();
    const outline = traceOf(meridian, parts).map(([r, z]): Point => [radius * r, radius * z]);
    return {
      time,
      outline,
      height: Math.max(...outline.map(([, z]) => z)),
      centroid: radius * centroid,
      volume: radius ** 3 * volume,
      ascentRate: radius * ascentRate,
    };
  });
  const { outline, ...state } = history[history.length - 1];
  const { meridian, surface, velocity } = run.last;
  const summary = {
    ...state,
    end: run.end,
    contactRadius: meridian.isAttached ? radius * meridian.r[meridian.last] : null,
    contactAngleDeg: meridian.isAttached ? (contactAngleOf(meridian) * 180) / Math.PI : null,
    neckRadius: neckOf(meridian) < Infinity ? radius * neckOf(meridian) : null,
    volumeDrift: run.drift,
    report,
  };
  const result: EvolveDropResult = {
    ...summary,
    outline,
    history,
    velocity(r, z) {
      if (parse(finite, r, 'r') < 0 || parse(finite, z, 'z') < 0)
        throw new InputError(`The point ${formatPoint([r, z])} is outside the fluid, where r ≥ 0 and z ≥ 0.`);
      return velocityAt(run, setup, [r / radius, z / radius]).map((part) => radius * part) as Point;
    },
    traction() {
      const traction = surface.traction(velocity);
      const sides = [0, 1].map((part) => traction.filter((_, k) => k % 2 === part));
      return outline.map((_, k) => {
        const node = Math.min(meridian.last - 1, Math.floor(k / parts));
        const { first, values } = meridian.blendAt(node, k / parts - node);
        return sides.map((side, part) => viscosity * meridian.mix(first, values, side, 2 * part - 1)) as Point;
      });
    },
    toJSON: () => summary,
  };
  return withView(result, () => {
    const times = history.map(({ time }) => time);
    const shown = evenly(0, state.time, 4).map((time) => history.find((frame) => frame.time >= time) as DropFrame);
    return {
      type: 'chart',
      title: 'Drop at a wall',
      charts: () => [
        outlineChart(Object.fromEntries(shown.map((frame) => [`t = ${formatNumber(frame.time, 3)}`, frame.outline]))),
        chartOf('height', 'Height', 'Time', times, {
          Top: (_, k) => history[k].height,
          Centroid: (_, k) => history[k].centroid,
        }),
        chartOf('ascentRate', 'Ascent rate', 'Time', times, { Top: (_, k) => history[k].ascentRate }),
      ],
    };
  });
}

/** The change between two runs in the drop's top, centroid and width, at the last time that both reached. */
function runDifference(coarse: Run, fine: Run): number {
  const time = Math.min(...[coarse, fine].map(({ frames }) => frames[frames.length - 1].time));
  const [before, after] = [coarse, fine].map(({ frames }) => {
    const mix = cubicAt(
      frames.map((frame) => frame.time),
      time,
    );
    const measures = [
      ({ z }: Meridian) => z[0],
      (meridian: Meridian) => meridian.measure().centroid,
      (meridian: Meridian) => Math.max(...traceOf(meridian, parts).map(([r]) => r)),
    ];
    return measures.map((measure) => mix((k) => measure(frames[k].meridian)));
  });
  const start = fine.frames[0].meridian;
  const size = Math.max(1, start.isAttached ? after[0] : Math.abs(after[0] - start.z[0]));
  return largestGap(before, after) / size;
}

/**
 * A drop at a plane wall in creeping flow, through time. `options.tolerance`, by default 5e-3, bounds the error of its
 * top, its centroid and its width at the end, over its radius or the distance that it has risen. A fifth of it
 * bounds the drift of its volume.
 */
export function evolveDrop(
  given: EvolveDropProblem,
  options: PlainOptions<'boundary-integral'> = {},
): EvolveDropResult {
  const monitor = new Monitor(parsePlainOptions(options, 'boundary-integral'));
  const problem = parse(problemSchema(), given);
  const setup = setUp(problem);
  const { tolerance = 5e-3 } = options;
  let coarse: Run | undefined;
  for (let resolution = 1; ; resolution *= 1.5) {
    const fine = runDrop(setup, problem.time, resolution, monitor);
    const errorEstimate = coarse && !fine.obstacle ? runDifference(coarse, fine) : undefined;
    const isMet = (errorEstimate ?? Infinity) <= tolerance;
    const isLeaking = Math.abs(fine.drift) > tolerance / 5;
    if (
      (isMet && (!isLeaking || monitor.isOutOfTime)) ||
      (fine.obstacle && (resolution > 1 || monitor.isOutOfTime)) ||
      resolution > 5
    ) {
      const obstacle =
        fine.obstacle ??
        (isMet
          ? undefined
          : `The finest run has an estimated error of ${formatNumber(errorEstimate ?? 1, 2)}. Loosen the tolerance.`);
      const warnings =
        fine.end === 'time'
          ? []
          : [`The run ended at the time ${formatNumber(fine.frames[fine.frames.length - 1].time)}, by ${fine.end}.`];
      if (isLeaking)
        warnings.push(`The steps changed the volume by ${formatNumber(fine.drift, 2)}, which was restored.`);
      const attempt = { solution: fine, unknowns: 2 * fine.last.surface.count, errorEstimate, obstacle };
      return deliver(attempt, 'boundary-integral', warnings, (run, report) =>
        resultOf(run, setup, problem.viscosity ?? 1, report),
      );
    }
    coarse = fine.obstacle ? undefined : fine;
  }
}
