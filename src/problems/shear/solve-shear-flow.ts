import * as v from 'valibot';
import { evenly } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { commonOptions, Monitor, type Options, type Report } from '../../core/options';
import { finite, object, type Point, parse, positive } from '../../core/schema';
import { formatNumber } from '../../core/text';
import type { Attempt } from '../../methods/quads/adapt';
import { bisect } from '../../numerics/bisection';
import { type Body, bodySchema } from '../body';
import { mirrored, windowAround, windowPatches } from '../body-flow/outside';
import { type Section, sectionOf } from '../body-flow/section';
import { solveByStreamlines } from '../channel/by-streamlines';
import { type VonMisesMethod, vonMisesSchema } from '../channel/problem';
import { setUp } from '../channel/setup';
import { type Profile, profileSchema } from '../profile';
import { withView } from '../view';
import { chartOf, FlowUnits, fieldsOf, flowView, type ViscousFields } from '../viscous/fields';
import { defaultTolerance, deliver, type SpectralMethod, settingsOf, spectralSchema } from '../viscous/spectral';
import { type Box, reachOf, type Solved, solveByElements } from './by-elements';
import { type Stream, streamOf } from './stream';

export interface ShearFlowProblem {
  body: Body;
  /** u far ahead of the body, as a function of y. */
  upstream: Profile;
  /** Confines the flow to |x| ≤ halfLength and |y| ≤ halfHeight, on whose sides the stream is undisturbed. */
  box?: { halfLength: number; halfHeight: number };
}

export interface ShearFlowOptions extends Options {
  /** 'von-mises' needs a box and a symmetric stream. */
  method?:
    | SpectralMethod
    | Pick<VonMisesMethod, 'type' | 'nodes' | 'grid' | 'stretching' | 'streamStretching' | 'solver'>;
}

export interface ShearFlowSummary {
  /** The largest speed on the surface. */
  maxSpeed: { value: number; at: Point };
  report: Report;
}

export interface ShearFlowResult extends ViscousFields, ShearFlowSummary {
  /** By default on the upper side. */
  surfaceSpeed(x: number, side?: 'upper' | 'lower'): number;
  toJSON(): ShearFlowSummary;
}

const surfaceAt = (section: Section, angle: number): Point => section.at(0, angle, angle);
const heightAt = (section: Section, x: number): number =>
  surfaceAt(
    section,
    bisect((angle) => angle === 0 || surfaceAt(section, angle)[0] > x, 0, Math.PI),
  )[1];

/** The upper half of the box as an inviscid channel, whose lower wall is the axis and the body. */
function solveAsChannel(
  section: Section,
  stream: Stream,
  box: Box | undefined,
  options: ShearFlowOptions,
  monitor: Monitor,
): Attempt<Solved> {
  if (!box || !stream.isSymmetric) throw new InputError("The method 'von-mises' needs a box and a symmetric upstream.");
  const [nose, tail] = [Math.PI, 0].map((angle) => surfaceAt(section, angle)[0]);
  const lower = { y: (x: number): number => (x > nose && x < tail ? heightAt(section, x) : 0) };
  const ends = { inflow: stream.u, outflow: { u: stream.u } };
  const channel = setUp({ x: [box[0], box[1]], lower, upper: { y: box[2] }, ...ends, viscosity: 0 });
  const method: VonMisesMethod = { nodes: [201, 51], ...(options.method as VonMisesMethod) };
  if (method.stretching)
    method.stretching = { ...method.stretching, at: section.units.toLocal([method.stretching.at, 0])[0] };
  const { solution, unknowns, obstacle } = solveByStreamlines(
    channel,
    method,
    options.tolerance ?? defaultTolerance,
    monitor,
  );
  if (!solution) return { unknowns, obstacle };
  const probe = channel.units.convert(solution.probe);
  const surfaceSpeed = (x: number): number => {
    // The body's own slope takes the place of a difference.
    const slope = (lower.y(x + 1e-6) - lower.y(x - 1e-6)) / 2e-6;
    return x > nose && x < tail ? (probe([x, lower.y(x)])?.('u') ?? 0) * Math.hypot(1, slope) : 0;
  };
  return { solution: { probe: mirrored(probe, false), surfaceSpeed }, unknowns, obstacle };
}

function resultOf(
  solved: Solved,
  section: Section,
  stream: Stream,
  box: Box | undefined,
  report: Report,
): ShearFlowResult {
  const units = new FlowUnits(section.units.origin, section.units.length, stream.speed);
  const probe = units.convert(solved.probe);
  const [nose, tail] = [Math.PI, 0].map((angle) => surfaceAt(section, angle)[0]);
  const userX = (x: number): number => units.toUser([x, 0])[0];
  const surfaceSpeed: ShearFlowResult['surfaceSpeed'] = (x, side = 'upper') => {
    const [local] = units.toLocal([parse(finite, x, 'x'), 0]);
    if (local < nose - 1e-6 || local > tail + 1e-6) {
      throw new InputError(
        `x = ${x} is off the body, which runs from ${formatNumber(userX(nose))} to ${formatNumber(userX(tail))}.`,
      );
    }
    return (
      stream.speed *
      solved.surfaceSpeed(local, parse(v.picklist(['upper', 'lower']), side, 'side') === 'upper' ? 1 : -1)
    );
  };
  let maxSpeed = { value: 0, at: [0, 0] as Point };
  for (const sign of stream.isSymmetric ? [1] : [1, -1]) {
    let [best, width] = [Math.PI / 2, Math.PI / 2];
    const speedAt = (angle: number): number => solved.surfaceSpeed(surfaceAt(section, angle)[0], sign);
    for (const steps of [32, 8, 8, 8]) {
      const angles = evenly(Math.max(0, best - width), Math.min(Math.PI, best + width), steps);
      const speeds = angles.map(speedAt);
      [best, width] = [angles[speeds.indexOf(Math.max(...speeds))], (2 * width) / steps];
    }
    const [value, [x, y]] = [stream.speed * speedAt(best), surfaceAt(section, best)];
    if (value > maxSpeed.value) maxSpeed = { value, at: units.toUser([x, sign * y]) };
  }
  return withView({ ...fieldsOf(probe), surfaceSpeed, maxSpeed, report, toJSON: () => ({ maxSpeed, report }) }, () => {
    const [left, , top] = windowAround(section.halfLength, 1);
    const window = [left, -left, top].map((edge, k) => (box && Math.abs(box[k]) < Math.abs(edge) ? box[k] : edge));
    const x = evenly(Math.PI, 0, 200).map((angle) => userX(surfaceAt(section, angle)[0]));
    return flowView(probe, {
      title: 'Inviscid shear flow past a body',
      patches: windowPatches((u, angle) => section.at(u, angle, angle), window, 'slip', probe, units),
      charts: () => [
        chartOf('surfaceSpeed', 'Surface speed', 'x', x, {
          'Upper side': (at) => surfaceSpeed(at),
          'Lower side': (at) => surfaceSpeed(at, 'lower'),
        }),
      ],
    });
  });
}

/**
 * Inviscid plane flow of a sheared stream past a symmetric body, without circulation. `options.tolerance`, by default
 * 1e-3, bounds the error of the surface speed over its peak.
 */
export function solveShearFlow(given: ShearFlowProblem, options: ShearFlowOptions = {}): ShearFlowResult {
  const methods = v.variant('type', [spectralSchema, vonMisesSchema() as never]);
  const monitor = new Monitor(parse(object({ ...commonOptions, method: v.optional(methods) }), options, 'options'));
  const limits = v.optional(object({ halfLength: positive, halfHeight: positive }));
  const problem = parse(object({ body: bodySchema, upstream: profileSchema, box: limits }), given);
  const section = sectionOf(problem.body, false);
  const { units } = section;
  const corner = (sign: number): Point =>
    units.toLocal([sign * (problem.box?.halfLength ?? 0), problem.box?.halfHeight ?? 0]);
  const box: Box | undefined = problem.box && [corner(-1)[0], ...corner(1)];
  if (box && !(box[0] < surfaceAt(section, Math.PI)[0] && box[1] > surfaceAt(section, 0)[0] && box[2] > 1)) {
    throw new InputError('box must hold the whole body.');
  }
  const stream = streamOf(problem.upstream, units.length, box?.[2] ?? reachOf(section));
  const { method } = options;
  const attempt =
    method?.type === 'von-mises'
      ? solveAsChannel(section, stream, box, options, monitor)
      : solveByElements(section, stream, settingsOf(options, monitor, method), box);
  return deliver(attempt, method?.type ?? 'spectral-element', stream.warnings, (solved, report) =>
    resultOf(solved, section, stream, box, report),
  );
}
