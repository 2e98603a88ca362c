// The stream round a cavity or a designed profile, and its flow as the user's units see it.
import * as v from 'valibot';
import { InputError } from '../../core/errors';
import { integerFrom, nonNegative, object, type Point, positive } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { along, between, minus } from '../../geometry/plane/vector';
import type { HeightSettings } from '../../methods/streamline-grids/heights';
import type { Net } from '../../methods/streamline-grids/net';
import type { Stream } from '../../methods/vortex-sheet/cavity';
import type { Reading, SheetField } from '../../methods/vortex-sheet/field';
import { type Symmetry, symmetrySchema } from '../body';
import { type Flow, readerOf, type SurfacePoint } from './flow';

/** The stream has speed 1 and density 1. */
export interface StreamData {
  /** Default 'plane'. */
  symmetry?: Symmetry;
  /** The distance from the axis to the wall of a channel or a pipe. Default: an open stream. */
  channelHalfWidth?: number;
  /** g/U², which pulls toward the axis, as toward a floor. For plane flows. */
  gravity?: number;
  /** The tension over ρU². For axisymmetric flows. */
  surfaceTension?: number;
}

export const streamEntries = {
  symmetry: v.optional(symmetrySchema),
  channelHalfWidth: v.optional(positive),
  gravity: v.optional(nonNegative),
  surfaceTension: v.optional(nonNegative),
};

/** The difference scheme in x and ψ. With `columns` or `rows` and no tolerance, its error is not estimated. */
export interface StreamlineGridSettings extends Partial<HeightSettings> {
  type: 'streamline-grid';
}

export const streamlineGridSchema = object({
  type: v.literal('streamline-grid'),
  splitting: v.optional(v.picklist(['douglas-x', 'douglas-psi', 'stabilizing'])),
  update: v.optional(v.picklist(['pointwise', 'implicit'])),
  columns: v.optional(integerFrom(12, 600)),
  rows: v.optional(integerFrom(8, 200)),
  farError: v.optional(v.pipe(positive, v.minValue(1e-5, 'at least 1e-5'), v.maxValue(0.1, 'at most 0.1'))),
});

export const heightSettings = (given: StreamlineGridSettings): HeightSettings => ({
  splitting: given.splitting ?? 'douglas-x',
  update: given.update ?? 'implicit',
  columns: given.columns ?? 100,
  rows: given.rows ?? 40,
  farError: given.farError ?? 0.002,
});

/** A method's lengths are the user's, less `origin` along x, over `unit`. */
export interface Scale {
  origin: number;
  unit: number;
}

export const toUser = ({ origin, unit }: Scale, [x, y]: Point): Point => [origin + unit * x, unit * y];

export function toStream(
  { symmetry, channelHalfWidth, gravity = 0, surfaceTension = 0 }: StreamData,
  unit: number,
): Stream {
  const isAxisymmetric = symmetry === 'axisymmetric';
  if (isAxisymmetric && gravity > 0)
    throw new InputError('gravity across the stream would not leave the flow axisymmetric.');
  if (!isAxisymmetric && surfaceTension > 0) throw new InputError("surfaceTension is for the symmetry 'axisymmetric'.");
  return {
    isAxisymmetric,
    gravity: 2 * gravity * unit,
    tension: (2 * surfaceTension) / unit,
    wall: channelHalfWidth && channelHalfWidth / unit,
  };
}

const pressureOf =
  ({ gravity = 0 }: StreamData): Flow['pressureAt'] =>
  ([, y], speed) =>
    1 - speed * speed - 2 * gravity * y;

/** `speed` is the method's speed that counts as 1. */
function toUserReading(data: StreamData, { unit }: Scale, [stream, u, w]: Reading, speed = 1): Reading {
  return [(stream * unit ** (data.symmetry === 'axisymmetric' ? 2 : 1)) / speed, u / speed, w / speed];
}

/** Rays from the boundary and the axis beside it to a box, which point away from the boundary's middle. */
function netRound(surface: SurfacePoint[], read: Flow['read'], wall?: number): Net {
  const outline = surface.map(({ at }) => at);
  const [xs, height] = [outline.map(([x]) => x), Math.max(...outline.map(([, y]) => y))];
  const last = outline[outline.length - 1];
  const [left, right] = [Math.min(...xs), Math.max(...xs)];
  const isOpen = last[1] > 1e-6 * (right - left);
  const margin = Math.max(2 * height, 0.2 * (right - left));
  const [top, middle] = [wall ?? height + margin, isOpen ? last[0] : (left + right) / 2];
  const outer = outline.map(([x, y]): Point => {
    const reach = Math.min(
      top / y,
      (x < middle ? middle - left + margin : right + margin - middle) / Math.abs(x - middle),
    );
    return along([middle, 0], minus([x, y], [middle, 0]), Math.abs(reach));
  });
  // The rays nearest to the box's corners end in them.
  for (const corner of [left - margin, ...(isOpen ? [] : [right + margin])]) {
    const gaps = outer.map(([x, y]) => Math.hypot(x - corner, y - top));
    outer[gaps.indexOf(Math.min(...gaps))] = [corner, top];
  }
  const pointAt = (i: number, j: number): Point => between(outline[i], outer[i], (j / 24) ** 1.6);
  return { counts: [outline.length, 25], pointAt, readAt: (i, j) => read(pointAt(i, j)) ?? [0, 0, 0] };
}

const pointsPerArc = 80;

/** The flow of a sheet. An endless cavity is a long one, shown as far as `cut`, whose own `speed` counts as 1. */
export function sheetFlow(
  field: SheetField,
  data: StreamData,
  scale: Scale,
  freeCount: number,
  endless?: { cut: number; speed: number },
): Flow {
  const pressureAt = pressureOf(data);
  const { mirror } = field.sheet;
  const parts = field.parts.filter(({ arc }) => arc.role !== 'channel');
  const firstFree = parts.findIndex(({ arc }) => arc.role === 'free');
  const half = parts.flatMap((part, k) => {
    let last = 1;
    while (endless && field.pointOn(part, last)[0] > endless.cut) last *= 0.999;
    const isFree = k >= Math.max(0, firstFree) && k < Math.max(0, firstFree) + freeCount;
    return Array.from({ length: pointsPerArc + 1 }, (_, i) => {
      const t = (last * i) / pointsPerArc;
      const [x, y] = field.pointOn(part, t);
      const isTip = Math.abs(y) < 1e-9;
      return {
        local: [x, isTip ? 0 : Math.max(0, y)] as Point,
        speed: isTip && part.arc.role === 'wall' ? 0 : Math.abs(field.speedOn(part, t)),
        isFree,
      };
    }).filter((_, i) => (i > 0 || k === 0 || k === firstFree) && (i < pointsPerArc || k + 1 !== firstFree));
  });
  const image =
    mirror === undefined || endless
      ? []
      : half
          .slice(0, -1)
          .reverse()
          .map((point) => ({ ...point, local: [2 * mirror - point.local[0], point.local[1]] as Point }));
  const surface = [...half, ...image].map(({ local, speed: own, isFree }): SurfacePoint => {
    const [at, speed] = [toUser(scale, local), own / (endless?.speed ?? 1)];
    return { at, speed, pressure: pressureAt(at, speed), isFree };
  });
  const read: Flow['read'] = ([x, y]) => {
    const local: Point = [(x - scale.origin) / scale.unit, y / scale.unit];
    if (endless && Math.hypot(...local) > 5 * endless.cut) {
      throw new InputError(
        `The flow of an infinite wake is known within ${formatNumber(5 * endless.cut * scale.unit, 3)} of the body.`,
      );
    }
    const reading = field.read(local, 1e-4);
    return reading && toUserReading(data, scale, reading, endless?.speed);
  };
  return {
    read,
    pressureAt,
    surface,
    isAxisymmetric: field.sheet.isAxisymmetric,
    net: () => netRound(surface, read, data.channelHalfWidth),
  };
}

/** The flow on a grid whose row 0 is the boundary between two columns, and the axis beyond them. */
export function gridFlow(
  local: Net,
  data: StreamData,
  scale: Scale,
  [from, to]: Point,
  isFree: (column: number) => boolean,
): Flow {
  const pressureAt = pressureOf(data);
  const net: Net = {
    counts: local.counts,
    pointAt: (i, j) => toUser(scale, local.pointAt(i, j)),
    readAt: (i, j) => toUserReading(data, scale, local.readAt(i, j)),
  };
  const surface = Array.from({ length: to - from + 1 }, (_, k): SurfacePoint => {
    const [at, [, u, w]] = [net.pointAt(from + k, 0), net.readAt(from + k, 0)];
    return { at, speed: Math.hypot(u, w), pressure: pressureAt(at, Math.hypot(u, w)), isFree: isFree(from + k) };
  });
  const read = readerOf(net, 1e-6 * scale.unit);
  return {
    read,
    pressureAt,
    surface,
    isAxisymmetric: data.symmetry === 'axisymmetric',
    net: () => netRound(surface, read, data.channelHalfWidth),
  };
}
