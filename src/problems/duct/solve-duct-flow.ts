import { ConvergenceError, InputError } from '../../core/errors';
import { toSampler } from '../../core/functions';
import { Monitor, type Report } from '../../core/options';
import { type Point, type Point3, parse } from '../../core/schema';
import { formatNumber, formatPoint } from '../../core/text';
import { volumeGridView } from '../grid-view';
import { type Chart, type FieldInfo, findField, withView } from '../view';
import { byFittedGrid, byPlanes, type SpaceNet } from './methods';
import { type DuctOptions, type DuctProblem, ductOptionsSchema, ductSchema, toDuct } from './problem';

export interface DuctSummary {
  maxSpeed: number;
  /** The force along x on the strut, over the density. */
  strutDrag: number;
  /** Of the longest steady waves downstream, by linear theory. Absent under a lid. */
  wavelength?: number;
  /** From 'plane-by-plane': what is left of the first-order equations, relative to their size. */
  residual?: number;
  report: Report;
}

/** Each function raises InputError outside the fluid. */
export interface DuctResult extends DuctSummary {
  velocity(x: number, y: number, z: number): Point3;
  /** Over the density. It is 0 on a free surface, and upstream under a lid. */
  pressure(x: number, y: number, z: number): number;
  /** y of the surface or the lid. */
  surfaceHeight(x: number, z: number): number;
  /** For z ≥ 0. */
  flowNet(): SpaceNet;
  toJSON(): DuctSummary;
}

const fields: FieldInfo[] = [
  { name: 'speed', label: 'Speed' },
  { name: 'pressure', label: 'Pressure over density' },
  { name: 'velocityX', label: 'Velocity u' },
  { name: 'velocityY', label: 'Velocity v' },
  { name: 'velocityZ', label: 'Velocity w' },
  { name: 'surfaceHeight', label: 'Height of the surface' },
];

/** A point may lie outside by this share of the section, as it does on a wall that the grid follows only nearly. */
const slack = 1e-3;

/**
 * Solves ideal flow in a duct or an open channel of rectangular section, with a strut. `options.tolerance` bounds the root
 * mean square error of the velocity on the top, over the upstream speed. It defaults to 2e-3, or to 1e-2 with waves.
 */
export function solveDuctFlow(problem: DuctProblem, options: DuctOptions = {}): DuctResult {
  const checked = parse(ductSchema, problem);
  const { method = { type: 'fitted-grid' }, tolerance, ...common } = parse(ductOptionsSchema, options, 'options');
  const { depth, speed, top } = checked;
  const { duct, layout } = toDuct(checked);
  const given = top !== 'lid' && 'speed' in top ? toSampler(top.speed, ['x', 'z'], 'top.speed') : undefined;
  const task = {
    duct,
    layout,
    depth,
    tolerance,
    monitor: new Monitor(common),
    topSpeed: given && ((x: number, z: number) => given(x * depth, z * depth) / speed),
  };
  const answer = method.type === 'fitted-grid' ? byFittedGrid(task, method) : byPlanes(task, method);
  const { range, shown, unknowns, errorEstimate, warnings, wavelength, residual, failure } = answer;
  const within = (share: number): number => Math.max(0, Math.min(1, share));
  const isKnown = (x: number): boolean => x / depth >= range[0] - 1e-9 && x / depth <= range[1] + 1e-9;

  /** The values of `fields`, on the surface if there is no y. Undefined outside the fluid. */
  function read(x: number, y: number | undefined, z: number): number[] | undefined {
    const { inner, outer, bed } = duct.sectionAt(x / depth);
    const across = (Math.abs(z) / depth - inner) / (outer - inner);
    if (!isKnown(x) || !(Math.abs(across - 0.5) <= 0.5 + slack)) return undefined;
    const column = answer.columnAt(x / depth, within(across));
    const height = y === undefined ? column.top : y / depth;
    const upward = (height - bed) / (column.top - bed);
    if (!(Math.abs(upward - 0.5) <= 0.5 + slack)) return undefined;
    const [u, v, w] = column.velocity(within(upward)).map((part) => speed * part);
    const pressure = (speed ** 2 - u * u - v * v - w * w) / 2 + (duct.gravity ?? 0) * speed ** 2 * (1 - height);
    return [Math.hypot(u, v, w), pressure, u, v, z < 0 ? -w : w, depth * column.top];
  }

  function readInside(x: number, y: number | undefined, z: number): number[] {
    const point = y === undefined ? [x, z] : [x, y, z];
    if (!point.every(Number.isFinite))
      throw new InputError(`Expected ${point.length} finite coordinates, but got ${point.map(String).join(', ')}.`);
    const values = read(x, y, z);
    if (values) return values;
    if (isKnown(x)) throw new InputError(`The point ${formatPoint(point)} is outside the fluid.`);
    const remedy = method.type === 'fitted-grid' ? 'Raise options.method.wakeLength.' : 'Raise options.method.span.';
    throw new InputError(
      `x = ${formatNumber(x)} is past the grid, which ends at ${formatNumber(depth * range[x / depth < range[0] ? 0 : 1], 4)}. ${remedy}`,
    );
  }

  const summary: DuctSummary = {
    maxSpeed: speed * answer.maxSpeed,
    strutDrag: answer.drag * (speed * depth) ** 2,
    ...(wavelength === undefined ? {} : { wavelength: wavelength * depth }),
    ...(residual === undefined ? {} : { residual }),
    report: { method: method.type, unknowns, ...(errorEstimate === undefined ? {} : { errorEstimate }), warnings },
  };
  const flowNet = (): SpaceNet => {
    const { potentials, points } = answer.net();
    const scaled = (point: Point3): Point3 => point.map((part) => depth * part) as Point3;
    return {
      potentials: potentials.map((potential) => speed * depth * potential),
      points: points.map((plane) => plane.map((row) => row.map(scaled))),
    };
  };
  const result: DuctResult = {
    ...summary,
    velocity: (x, y, z) => readInside(x, y, z).slice(2, 5) as Point3,
    pressure: (x, y, z) => readInside(x, y ?? Number.NaN, z)[1],
    surfaceHeight: (x, z) => readInside(x, undefined, z)[5],
    flowNet,
    toJSON: () => summary,
  };

  const stationOf = (share: number): number => shown[0] + share * (shown[1] - shown[0]);
  function charts(): Chart[] {
    const xs = Array.from({ length: 601 }, (_, i) => stationOf(i / 600));
    const along = (pick: (column: ReturnType<typeof answer.columnAt>) => number): Chart['series'] =>
      ['In the middle', 'At the wall'].map((label, share) => ({
        label,
        x: xs.map((x) => depth * x),
        y: xs.map((x) => pick(answer.columnAt(x, share))),
      }));
    const { points: nodes } = flowNet();
    const plan = nodes.map((plane) => plane[plane.length - 1]);
    const lines = (
      label: string,
      paths: Point3[][],
      project = ([x, , z]: Point3): Point => [x, z],
    ): Chart['series'][number] => {
      const points = paths.flatMap((path) => [...path, [Number.NaN, Number.NaN, Number.NaN]]);
      const drawn = points.map((point) => project(point as Point3));
      return { label, x: drawn.map(([x]) => x), y: drawn.map(([, y]) => y) };
    };
    const columnsOf = (rows: Point3[][]): Point3[][] => rows[0].map((_, k) => rows.map((row) => row[k]));
    const net = [lines('Streamlines', columnsOf(plan)), lines('Equipotentials', plan)];
    // The faces that are seen: the middle plane with the strut's side, the top, and the outlet.
    const rim = nodes.map((plane) => [...plane.map((row) => row[0]), ...plane[plane.length - 1].slice(1)]);
    const outlet = nodes[nodes.length - 1];
    const oblique = ([x, y, z]: Point3): Point => [x + 0.5 * z, y + 0.5 * z];
    return [
      {
        name: 'surface',
        title: 'Height of the surface',
        xAxis: { label: 'x' },
        yAxis: { label: 'y' },
        series: along((column) => depth * column.top),
      },
      {
        name: 'topSpeed',
        title: 'Speed on the top',
        xAxis: { label: 'x' },
        yAxis: { label: 'Speed' },
        series: along((column) => speed * Math.hypot(...column.velocity(1))),
      },
      {
        name: 'flowNet',
        title: 'Flow net on the top',
        xAxis: { label: 'x' },
        yAxis: { label: 'z' },
        series: net,
        isToScale: true,
      },
      {
        name: 'spaceNet',
        title: 'Flow net of half the duct',
        xAxis: { label: 'x + z/2' },
        yAxis: { label: 'y + z/2' },
        series: [
          lines('Streamlines', columnsOf(rim), oblique),
          lines('Equipotentials', [...rim, ...outlet, ...columnsOf(outlet)], oblique),
        ],
        isToScale: true,
      },
    ];
  }
  withView(result, () => {
    const counts: Point3 = [wavelength ? 161 : 81, 9, 13];
    const pointAt = (i: number, j: number, k: number): Point3 => {
      const x = stationOf(i / (counts[0] - 1));
      const [{ inner, outer, bed }, share] = [duct.sectionAt(x), k / (counts[2] - 1)];
      const height = bed + (answer.columnAt(x, share).top - bed) * Math.sin((Math.PI * j) / (2 * counts[1] - 2));
      return [depth * x, depth * height, depth * (inner + share * (outer - inner))];
    };
    const valueAt = (name: string, [x, y, z]: number[]): number =>
      read(x, y, z)?.[fields.indexOf(findField(fields, name))] ?? Number.NaN;
    const sample = (name: string, points: ArrayLike<number>): Float64Array =>
      new Float64Array(points.length / 3).map((_, i) =>
        valueAt(name, [points[3 * i], points[3 * i + 1], points[3 * i + 2]]),
      );
    return volumeGridView(
      { counts, pointAt, valueAt: (name, ...node) => valueAt(name, pointAt(...node)) },
      { title: 'Duct flow', fields, sample, charts },
    );
  });
  if (failure) throw new ConvergenceError(failure, result);
  return result;
}
