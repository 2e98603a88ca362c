// What every viscous result offers, whichever method computed it.

import { InputError } from '../../core/errors';
import type { Point } from '../../core/schema';
import { formatPoint } from '../../core/text';
import { type GridBlock, gridView } from '../grid-view';
import type { Chart, FieldInfo, SurfaceView } from '../view';

export interface ViscousFields {
  /** ψ, with u = ∂ψ/∂y and v = −∂ψ/∂x. About an axis, those are y·u and y·v. */
  streamFunction(x: number, y: number): number;
  velocity(x: number, y: number): Point;
  /** ∂v/∂x − ∂u/∂y. */
  vorticity(x: number, y: number): number;
  /** For a density of 1, unless the problem gives one. */
  pressure(x: number, y: number): number;
}

export type FieldName = 'streamFunction' | 'u' | 'v' | 'vorticity' | 'pressure';

/** The fields at one point. */
export type Reading = (field: FieldName) => number;

/** Undefined outside the fluid. */
export type Probe = (point: Point) => Reading | undefined;

/** The solver's lengths count from `origin` in `length`s, and its velocities in `speed`s. */
export class FlowUnits {
  constructor(
    readonly origin: Point,
    readonly length: number,
    readonly speed: number,
    readonly isAxisymmetric = false,
    private readonly density = 1,
  ) {}

  toLocal([x, y]: Point): Point {
    return [(x - this.origin[0]) / this.length, (y - this.origin[1]) / this.length];
  }

  toUser([x, y]: Point): Point {
    return [this.origin[0] + x * this.length, this.origin[1] + y * this.length];
  }

  of(field: FieldName): number {
    const { length, speed } = this;
    if (field === 'streamFunction') return speed * length * (this.isAxisymmetric ? length : 1);
    return field === 'vorticity' ? speed / length : field === 'pressure' ? this.density * speed * speed : speed;
  }

  /** A probe in the user's units, from one in the solver's. */
  convert(probe: Probe): Probe {
    return (point) => {
      const read = probe(this.toLocal(point));
      return read && ((field) => this.of(field) * read(field));
    };
  }
}

export function fieldsOf(probe: Probe): ViscousFields {
  const at = (x: number, y: number): Reading => {
    if (!Number.isFinite(x) || !Number.isFinite(y))
      throw new InputError(`x and y must be finite numbers, but are ${x} and ${y}.`);
    const read = probe([x, y]);
    if (!read) throw new InputError(`The point ${formatPoint([x, y])} is outside the fluid.`);
    return read;
  };
  return {
    streamFunction: (x, y) => at(x, y)('streamFunction'),
    velocity(x, y) {
      const read = at(x, y);
      return [read('u'), read('v')];
    },
    vorticity: (x, y) => at(x, y)('vorticity'),
    pressure: (x, y) => at(x, y)('pressure'),
  };
}

const fieldList: FieldInfo[] = [
  // The speed overshoots in the last cell at a corner where it jumps.
  { name: 'speed', label: 'Speed', isUnbounded: true },
  { name: 'streamFunction', label: 'Stream function' },
  { name: 'velocityX', label: 'Velocity u' },
  { name: 'velocityY', label: 'Velocity v' },
  { name: 'vorticity', label: 'Vorticity', isUnbounded: true },
  { name: 'pressure', label: 'Pressure', isUnbounded: true },
];

function readAny(read: Reading | undefined, field: string): number {
  if (!read) return NaN;
  if (field === 'speed') return Math.hypot(read('u'), read('v'));
  return read(field === 'velocityX' ? 'u' : field === 'velocityY' ? 'v' : (field as FieldName));
}

/** A grid to draw, in the user's units. */
export interface Patch extends Omit<GridBlock, 'valueAt'> {
  readAt(i: number, j: number): Reading | undefined;
}

export interface Picture {
  title: string;
  patches: Patch[];
  /** The least and greatest ψ of the stream that passes through. Eddies lie outside them. */
  through?: Point;
  isAxisymmetric?: boolean;
  /** The lower half is a mirror image, and `through` speaks of the upper one. */
  isMirrored?: boolean;
  charts?(): Chart[];
  meshLines?(): Point[][];
  singularPoints?: Point[];
}

/** Even steps through the stream, and a few lines in each eddy, however weak that is. */
function streamlineLevels(values: Float64Array, { through, isAxisymmetric, isMirrored }: Picture): number[] {
  const [low, high] = [Math.min, Math.max].map((pick) => values.reduce((best, value) => pick(best, value || 0)));
  const steps = (count: number): number[] => Array.from({ length: count }, (_, k) => (k + 0.5) / count);
  const [from, to] = (through ?? [low, high]).map((value) => Math.max(low, Math.min(high, value)));
  const noise = 1e-6 * (high - low);
  const stream = to - from > noise ? steps(isMirrored ? 9 : 16) : [];
  const eddies = [
    [from, low],
    [to, high],
  ].flatMap(([edge, core]) => {
    const strength = Math.abs(core - edge);
    const count = strength > 0.3 * (high - low) && !isMirrored ? 12 : 4;
    return strength > noise ? [0.01, ...steps(count)].map((share) => edge + share * (core - edge)) : [];
  });
  return [...stream.map((share) => from + (isAxisymmetric ? share ** 2 : share) * (to - from)), ...eddies];
}

export function flowView(probe: Probe, picture: Picture): SurfaceView {
  const { title, patches, charts, meshLines, singularPoints = [] } = picture;
  const blocks = patches.map((patch): GridBlock => {
    const readings: (Reading | undefined)[] = [];
    const valueAt = (field: string, i: number, j: number): number => {
      readings[i + j * patch.counts[0]] ??= patch.readAt(i, j);
      return readAny(readings[i + j * patch.counts[0]], field);
    };
    return { ...patch, valueAt };
  });
  const view = gridView(blocks, {
    title,
    fields: fieldList,
    singularPoints,
    sample: (field, points) =>
      new Float64Array(points.length / 2).map((_, i) => readAny(probe([points[2 * i], points[2 * i + 1]]), field)),
    ...(charts && { charts }),
    ...(meshLines && { meshLines }),
  });
  return {
    ...view,
    get isolines() {
      const { points, values } = view.tessellate();
      const levels = streamlineLevels(
        values('streamFunction').filter((_, i) => !picture.isMirrored || points[2 * i + 1] > 0),
        picture,
      );
      if (picture.isMirrored && !picture.isAxisymmetric) levels.push(...levels.map((level) => -level));
      return [{ field: 'streamFunction', levels }];
    },
  };
}

/** A chart of curves that share their x. */
export function chartOf(
  name: string,
  title: string,
  xLabel: string,
  x: number[],
  curves: Record<string, (x: number, i: number) => number>,
): Chart {
  const series = Object.entries(curves).map(([label, value]) => ({ label, x, y: x.map(value) }));
  return { name, title, series, xAxis: { label: xLabel }, yAxis: { label: title } };
}
