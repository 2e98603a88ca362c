// A duct or an open channel as users write it, and as its methods take it.
import * as v from 'valibot';
import { InputError, LimitError } from '../../core/errors';
import type { Fn2 } from '../../core/functions';
import { commonOptions, type Options } from '../../core/options';
import {
  fn2,
  integerFrom,
  isRecord,
  nonNegative,
  object,
  type Point,
  type Point3,
  point,
  positive,
} from '../../core/schema';
import { formatNumber } from '../../core/text';
import { hydraulicRise, type Layout } from '../../methods/duct/plan';
import type { Duct, Section } from '../../methods/duct/space';
import { coordinateOf, firstEquation, lastEquation } from '../../methods/stream-box/planes';
import { type Profile, profileSchema, toProfile } from '../profile';

/** x runs with the stream, y up from the upstream bed, and z across from the middle. */
export interface DuctProblem {
  /** By x. It stays constant past the stretch in which it varies. */
  width: Profile;
  /** Upstream. */
  depth: number;
  speed: number;
  /** A flat lid, a free surface under this acceleration, or for 'plane-by-plane' a lid to be shaped for a speed by x and z. */
  top: 'lid' | { gravity: number } | { speed: Fn2 };
  /** Upright, in the middle, and centered on x = 0. */
  strut?: { length: number; halfThickness: Profile };
  /** The bed's height by x, which is 0 upstream. */
  bed?: Profile;
  /** The stretch in which the width and the bed vary. Default: found by sampling them. */
  x?: [number, number];
}

export interface FittedGridSettings {
  type: 'fitted-grid';
  /** How far behind the duct's last change the flow is wanted. Default: eight wavelengths or more. */
  wakeLength?: number;
  /** Waves fall by about exp(−2π · damping) in each wavelength. Default: 0, or the least that keeps them from breaking. */
  damping?: number;
}

export interface SweepSettings {
  /** The report's equations for x, y and z, from 23 to 40. Those from 35 on lie across the flow, and seldom serve. */
  equations?: Point3;
  /** Default 'line'. */
  ordering?: 'point' | 'line';
  /** Default 1.4. */
  omega?: number;
}

/** With `counts` and no tolerance, its error is not estimated. */
export interface PlaneByPlaneSettings extends SweepSettings {
  type: 'plane-by-plane';
  /** The nodes along, up, and across the whole width. */
  counts?: Point3;
  /** The potential from the inlet to the outlet, over the speed. */
  span?: number;
  /** Whether the top is fitted across by a smooth curve. Default false. */
  smoothing?: boolean;
  /**
   * How the top is found: from its speed, averaged along the stream (the default), or by the report's equation 78 on each
   * line, or by its equation 59 at each point. The last two leave standing waves.
   */
  surface?: 'averaged' | 'line-newton' | 'pointwise';
  /**
   * What gives the top's x: the spacing of the stream surfaces, as on the bed, or its speed, by equations 60 and 61.
   * Default: 'speed' for the surface 'pointwise', and else 'continuity'.
   */
  integration?: 'continuity' | 'speed';
}

export interface DuctOptions extends Options {
  method?: FittedGridSettings | PlaneByPlaneSettings;
}

const top = v.lazy((input): v.GenericSchema<DuctProblem['top']> => {
  if (!isRecord(input)) return v.picklist(['lid'], "'lid' or { gravity }");
  return 'speed' in input ? object({ speed: fn2 }) : object({ gravity: positive });
});

export const ductSchema: v.GenericSchema<DuctProblem> = object({
  width: profileSchema,
  depth: positive,
  speed: positive,
  top,
  strut: v.optional(object({ length: positive, halfThickness: profileSchema })),
  bed: v.optional(profileSchema),
  x: v.optional(
    v.pipe(
      point,
      v.check(([from, to]) => from < to, '!must ascend.'),
    ),
  ),
});

const equation = integerFrom(firstEquation, lastEquation);
export const sweepEntries = {
  equations: v.optional(
    v.pipe(
      v.strictTuple([equation, equation, equation], 'three equations'),
      v.check(
        (list) => list.every((each, axis) => coordinateOf(each) === axis),
        '!must give x, y and z in turn, as [23, 24, 32] do.',
      ),
    ),
  ),
  ordering: v.optional(v.picklist(['point', 'line'])),
  omega: v.optional(v.pipe(positive, v.ltValue(2, 'a number below 2'))),
};
const count = integerFrom(4, 400);
export const countsSchema: v.GenericSchema<Point3> = v.strictTuple([count, count, count], 'three counts');
export const mostBoxNodes = 300_000;
const mostRatio = 200_000;

export const ductOptionsSchema: v.GenericSchema<DuctOptions> = object({
  ...commonOptions,
  method: v.optional(
    v.variant('type', [
      object({ type: v.literal('fitted-grid'), wakeLength: v.optional(positive), damping: v.optional(nonNegative) }),
      object({
        type: v.literal('plane-by-plane'),
        ...sweepEntries,
        counts: v.optional(countsSchema),
        span: v.optional(positive),
        smoothing: v.optional(v.boolean()),
        surface: v.optional(v.picklist(['averaged', 'line-newton', 'pointwise'])),
        integration: v.optional(v.picklist(['continuity', 'speed'])),
      }),
    ]),
  ),
});

/** The stretch outside which a datum is constant, to a hundred-thousandth of its range. */
function stretchOf(datum: Profile, field: string, depth: number): Point | undefined {
  if (typeof datum === 'number') return undefined;
  if (Array.isArray(datum)) return [Math.min(...datum.map(([x]) => x)), Math.max(...datum.map(([x]) => x))];
  const { value } = toProfile(datum, 'x', field);
  const xs = Array.from({ length: 4001 }, (_, i) => 0.1 * depth * Math.sinh((i - 2000) / 200));
  const values = xs.map((x) => value(x));
  const range = Math.max(...values) - Math.min(...values);
  if (range === 0) return undefined;
  const from = values.findIndex((each) => Math.abs(each - values[0]) > 1e-5 * range) - 1;
  const to = values.findLastIndex((each) => Math.abs(each - values[4000]) > 1e-5 * range) + 1;
  if (from > 20 && to < 3980) return [xs[from], xs[to]];
  throw new InputError(
    `${field} does not become constant upstream and downstream. Give the stretch in which it varies as x.`,
  );
}

function refuseChoking(duct: Duct, from: number, to: number, depth: number): void {
  const inlet = { ...duct.sectionAt(from), inner: 0 };
  if (Math.abs(inlet.bed) > 1e-4)
    throw new InputError(
      `bed is ${formatNumber(inlet.bed * depth)} upstream; heights are measured from there, so it must be 0.`,
    );
  for (let i = 0; i <= 1000; i++) {
    const x = from + ((to - from) * i) / 1000;
    const section = duct.sectionAt(x);
    const at = `at x = ${formatNumber(x * depth, 4)}`;
    if (section.inner < -1e-9) throw new InputError(`strut.halfThickness is negative ${at}.`);
    if (section.inner >= section.outer || section.bed >= 1)
      throw new InputError(`The duct is closed ${at}: nothing is left of its section.`);
    // A supercritical stream throws a short strut's wave aside, and is not choked by it.
    if (hydraulicRise(duct, inlet, (duct.gravity ?? 1) < 1 ? { ...section, inner: 0 } : section) === undefined) {
      throw new InputError(
        `The channel is choked ${at}: with this head, no depth passes the flow there. Widen it, or change the speed.`,
      );
    }
  }
}

/** In units of the depth and the speed. */
export function toDuct({ width, depth, speed, top: lid, strut, bed = 0, x }: DuctProblem): {
  duct: Duct;
  layout: Pick<Layout, 'varying' | 'strut'>;
} {
  const [breadth, floor] = (['width', 'bed'] as const).map((field) => {
    const datum = field === 'width' ? width : bed;
    const stretch =
      typeof datum === 'number' ? undefined : Array.isArray(datum) || !x ? stretchOf(datum, field, depth) : x;
    const { value } = toProfile(datum, 'x', field, stretch);
    return {
      stretch,
      at: (place: number): number =>
        value(stretch ? Math.max(stretch[0], Math.min(stretch[1], place * depth)) : 0) / depth,
    };
  });
  const half = strut ? strut.length / 2 : 0;
  const thickness = strut && toProfile(strut.halfThickness, 'x', 'strut.halfThickness', [-half, half]).value;
  const isBlunt = thickness && [-half, half].some((end) => Math.abs(thickness(end * (1 - 1e-12))) > 2e-3 * half);
  if (isBlunt) throw new InputError(`strut.halfThickness must fall to 0 at both ends, x = ±${formatNumber(half)}.`);
  const sectionAt = (place: number): Section => ({
    inner: thickness && Math.abs(place * depth) < half * (1 - 1e-12) ? thickness(place * depth) / depth : 0,
    outer: breadth.at(place) / 2,
    bed: floor.at(place),
  });
  const duct = {
    sectionAt,
    gravity: lid !== 'lid' && 'gravity' in lid ? (lid.gravity * depth) / speed ** 2 : undefined,
  };
  const ends = [breadth, floor].flatMap(({ stretch }) => stretch ?? []).map((end) => end / depth);
  const varying: Point | undefined =
    ends.length > 0
      ? [Math.min(...ends), Math.max(...ends)]
      : strut
        ? undefined
        : x
          ? [x[0] / depth, x[1] / depth]
          : [-1, 1];
  const sizes = [1, 2 * breadth.at(Math.min(0, ...ends)), ...(strut ? [strut.length / depth] : [])].filter(
    (size) => size > 0,
  );
  if (Math.max(...sizes) > mostRatio * Math.min(...sizes))
    throw new LimitError(
      `The depth, the width and the strut's length differ by more than the limit of ${mostRatio} times. Check their units.`,
    );
  if (strut) refuseChoking(duct, Math.min(-half / depth, ...ends), Math.max(half / depth, ...ends), depth);
  else refuseChoking(duct, ...(varying as Point), depth);
  return { duct, layout: { varying, strut: strut && half / depth } };
}
