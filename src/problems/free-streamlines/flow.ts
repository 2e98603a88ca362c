// A potential flow that is symmetric about the axis y = 0, as results and plots show it.

import { range } from '../../core/arrays';
import { lazily } from '../../core/memo';
import type { Point } from '../../core/schema';
import { distance } from '../../geometry/plane/vector';
import type { Net } from '../../methods/streamline-grids/net';
import type { Reading } from '../../methods/vortex-sheet/field';
import { readJet } from '../biharmonic/result';
import { gridView } from '../grid-view';
import { type Chart, type EdgeStyle, type FieldInfo, findField, type Mark, type SurfaceView } from '../view';

/** A point of the boundary, and the flow there. */
export interface SurfacePoint {
  at: Point;
  speed: number;
  pressure: number;
  /** Whether the boundary is free there, and not a wall. */
  isFree: boolean;
}

/** In the user's units, and for y ≥ 0. */
export interface Flow {
  /** Undefined outside the fluid. */
  read(point: Point): Reading | undefined;
  /** The pressure at a point that has the given speed. */
  pressureAt(point: Point, speed: number): number;
  /** Along the flow. */
  surface: SurfacePoint[];
  isAxisymmetric: boolean;
  /** A grid to draw on. */
  net(): Net;
}

/** Each function raises InputError outside the fluid. y is the height or the radius, on either side of the axis. */
export interface FlowFields {
  /** ψ, which is 0 on the axis. Round an axis, 2πψ is the flux within the radius y. */
  streamFunction(x: number, y: number): number;
  velocity(x: number, y: number): Point;
  /** Over ½ρ times the square of the reference speed. */
  pressure(x: number, y: number): number;
  /** The upper boundary, along the flow. */
  outline: Point[];
  surface: SurfacePoint[];
}

/** Reads a grid's flow by linear interpolation. A point that is just outside its polygon takes the nearest node's. */
export function readerOf(net: Net, slack: number): Flow['read'] {
  const { counts } = net;
  let view: SurfaceView | undefined;
  return (point) => {
    view ??= gridView([{ ...net, valueAt: (field, i, j) => net.readAt(i, j)[Number(field)] }], {
      title: '',
      fields: [],
    });
    const reading = ['0', '1', '2'].map((field) => (view as SurfaceView).sample(field, point)[0]) as Reading;
    if (!Number.isNaN(reading[0])) return reading;
    const rim = Array.from({ length: counts[0] }, (_, i): Point[] => [
      [i, 0],
      [i, counts[1] - 1],
    ]).flat();
    const near = rim.find((node) => distance(net.pointAt(...node), point) <= slack);
    return near && net.readAt(...near);
  };
}

/** ψ, u, v and the pressure on either side of the axis; NaN outside the fluid. */
function readBoth({ read, pressureAt, isAxisymmetric }: Flow, [x, y]: number[]): number[] {
  const point: Point = [x, Math.abs(y)];
  const [stream, u, v] = read(point) ?? [Number.NaN, Number.NaN, Number.NaN];
  return [y < 0 && !isAxisymmetric ? -stream : stream, u, y < 0 ? -v : v, pressureAt(point, Math.hypot(u, v))];
}

export function flowFields(flow: Flow): FlowFields {
  const at = (x: number, y: number): number[] => readJet([x, y], (point) => readBoth(flow, point));
  return {
    streamFunction: (x, y) => at(x, y)[0],
    velocity: (x, y) => at(x, y).slice(1, 3) as Point,
    pressure: (x, y) => at(x, y)[3],
    outline: flow.surface.map((point) => point.at),
    surface: flow.surface,
  };
}

const fields: FieldInfo[] = [
  { name: 'speed', label: 'Speed' },
  { name: 'pressure', label: 'Pressure coefficient' },
  { name: 'streamFunction', label: 'Stream function' },
  { name: 'velocityX', label: 'Velocity u' },
  { name: 'velocityY', label: 'Velocity v' },
];

const pick = (name: string, [stream, u, v, pressure]: number[]): number =>
  [Math.hypot(u, v), pressure, stream, u, v][fields.indexOf(findField(fields, name))];

/** The runs of the boundary that are free, and those that are walls. Each shares its ends with its neighbors. */
function runsOf(surface: Pick<SurfacePoint, 'at' | 'isFree'>[]): { isFree: boolean; path: Point[] }[] {
  const runs: { isFree: boolean; path: Point[] }[] = [];
  surface.slice(1).forEach(({ at, isFree }, i) => {
    const isBothFree = isFree && surface[i].isFree;
    if (runs.at(-1)?.isFree !== isBothFree) runs.push({ isFree: isBothFree, path: [surface[i].at] });
    runs[runs.length - 1].path.push(at);
  });
  return runs;
}

function chartsOf({ surface }: Flow): Chart[] {
  const outline = [false, true].flatMap((isFree) => {
    const paths = runsOf(surface)
      .filter((run) => run.isFree === isFree)
      .map(({ path }) => [...path, [Number.NaN, Number.NaN]]);
    const points = [1, -1].flatMap((side) => paths.flat().map(([x, y]) => [x, side * y]));
    return points.length > 0
      ? { label: isFree ? 'Free boundary' : 'Wall', x: points.map(([x]) => x), y: points.map(([, y]) => y) }
      : [];
  });
  const pressure = { label: 'Pressure', x: surface.map(({ at }) => at[0]), y: surface.map((point) => point.pressure) };
  return [
    {
      name: 'outline',
      title: 'Outline',
      series: outline,
      xAxis: { label: 'x' },
      yAxis: { label: 'y' },
      isToScale: true,
    },
    {
      name: 'surfacePressure',
      title: 'Pressure on the boundary',
      series: [pressure],
      xAxis: { label: 'x' },
      yAxis: { label: 'Pressure coefficient', isReversed: true },
    },
  ];
}

export interface Picture {
  title: string;
  /** The fluid lies between the boundary and the axis. */
  isInside?: boolean;
  /** The style of the top of the box round a body. */
  far?: EdgeStyle;
  /** The potential of each of the net's columns, if they are equipotentials, and the levels to draw. */
  potentials?: { values: number[]; levels: number[] };
}

export function flowView(flow: Flow, { title, isInside, far = 'open', potentials }: Picture): SurfaceView {
  const net = flow.net();
  const [across, up] = net.counts;
  const readings = lazily(() =>
    range(across * up).map((node) => {
      const [i, j] = [node % across, Math.floor(node / across)];
      const [stream, u, v] = net.readAt(i, j);
      return [stream, u, v, flow.pressureAt(net.pointAt(i, j), Math.hypot(u, v))];
    }),
  );
  const valueAt = (field: string, i: number, j: number): number =>
    field === 'potential' && potentials ? potentials.values[i] : pick(field, readings()[i + across * j]);
  const { surface } = flow;
  const isClosed = net.pointAt(across - 1, up - 1)[1] === 0;
  const sides: (EdgeStyle | null)[] = isInside
    ? ['axis', 'open', null, 'open']
    : [null, isClosed ? 'axis' : 'open', null, 'axis'];
  const view = gridView([{ ...net, valueAt, sides }], {
    title,
    fields: potentials ? [...fields, { name: 'potential', label: 'Potential' }] : fields,
  });
  const rim = Array.from({ length: isInside ? 0 : across }, (_, i) => net.pointAt(across - 1 - i, up - 1));
  const top = Math.max(...rim.map(([, y]) => y));
  const box = runsOf(rim.map((at) => ({ at, isFree: at[1] > (1 - 1e-9) * top })));
  return {
    ...view,
    sample: (field, points) =>
      field === 'potential' && potentials
        ? view.sample(field, points)
        : new Float64Array(points.length / 2).map((_, i) =>
            pick(field, readBoth(flow, [points[2 * i], points[2 * i + 1]])),
          ),
    marks: () => [
      ...view.marks(),
      ...box.map(({ isFree: isTop, path }): Mark => ({ type: 'edge', style: isTop ? far : 'open', path })),
      ...runsOf(surface).map(
        ({ isFree, path }): Mark => ({
          type: 'edge',
          style: isFree ? 'surface' : 'wall',
          path: isInside ? path.toReversed() : path,
        }),
      ),
    ],
    get isolines() {
      const most = Math.max(...readings().map(([stream]) => stream));
      const count = isInside ? 8 : 14;
      // Round an axis, the streamlines of a uniform stream are evenly spaced if ψ grows as a square.
      const levels = Array.from(
        { length: count - 1 },
        (_, k) => most * ((k + 1) / count) ** (flow.isAxisymmetric ? 2 : 1),
      );
      return [
        { field: 'streamFunction', levels },
        ...(potentials ? [{ field: 'potential', levels: potentials.levels }] : []),
      ];
    },
    charts: () => chartsOf(flow),
  };
}
