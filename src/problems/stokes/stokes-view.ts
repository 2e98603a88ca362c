// A flow's fields as plots and files see them.
import type { Point } from '../../core/schema';
import { polyline, whole } from '../../geometry/plane/curve';
import type { FlowBoundary } from '../flow-edges';
import type { Interior } from '../interior';
import type { FieldInfo, SurfaceView } from '../view';
import { findField } from '../view';

/** For each point in turn: ψ, u, v, vorticity and pressure. NaN outside the domain. */
export type FlowField = (points: ArrayLike<number>, areInside?: boolean) => Float64Array;
export const flowLength = 5;

const fields: (FieldInfo & { entries: number[] })[] = [
  { name: 'speed', label: 'Speed', entries: [1, 2] },
  { name: 'streamFunction', label: 'Stream function', entries: [0] },
  { name: 'velocityX', label: 'Velocity u', entries: [1] },
  { name: 'velocityY', label: 'Velocity v', entries: [2] },
  { name: 'vorticity', label: 'Vorticity', entries: [3], isUnbounded: true },
  { name: 'pressure', label: 'Pressure', entries: [4], isUnbounded: true },
];

function pick(name: string, all: Float64Array): Float64Array {
  const [first, second] = findField(fields, name).entries;
  return new Float64Array(all.length / flowLength).map((_, i) =>
    second ? Math.hypot(all[flowLength * i + first], all[flowLength * i + second]) : all[flowLength * i + first],
  );
}

/** Equal steps of ψ, and finer ones in eddies that are weaker than a step, which lie just past the value of a wall. */
function streamlineLevels(values: Float64Array, walls: number[], noise: number): number[] {
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const step = (most - least) / 20;
  const eddies = [least, most].flatMap((extreme) => {
    const wall = walls.reduce((a, b) => (Math.abs(b - extreme) < Math.abs(a - extreme) ? b : a), Infinity);
    const depth = Math.abs(extreme - wall);
    return depth > noise * step && depth < step
      ? [0.05, 0.35, 0.75].map((share) => wall + share * (extreme - wall))
      : [];
  });
  return step > 0 ? [...Array.from({ length: 20 }, (_, k) => least + (k + 0.5) * step), ...eddies] : [];
}

export function stokesView(
  field: FlowField,
  interior: Interior,
  { loops }: FlowBoundary,
  singularPoints: Point[],
  error: number,
): SurfaceView {
  const { frame } = interior.domain;
  const sides = loops.flatMap(({ edges }) => edges);
  let drawn: { points: Float64Array; triangles: Int32Array; all: Float64Array } | undefined;
  const tessellate: SurfaceView['tessellate'] = () => {
    if (!drawn) {
      const mesh = interior.tessellate();
      drawn = { ...mesh, all: field(mesh.points, true) };
    }
    const { points, triangles, all } = drawn;
    return { points, triangles, values: (name) => pick(name, all) };
  };
  return {
    type: 'surface',
    title: 'Stokes flow',
    fields: fields.map(({ entries, ...info }) => info),
    tessellate,
    sample: (name, points) => pick(name, field(points)),
    meshLines: () => [],
    marks: () =>
      sides.map(({ style, curve }) => ({
        type: 'edge',
        style,
        path: polyline(whole(curve)).map((point) => frame.toUser(point)),
      })),
    singularPoints,
    get isolines() {
      const walls = sides.filter(({ style }) => style !== 'open').flatMap(({ curve }) => frame.toUser(curve.at(0.5)));
      const levels = streamlineLevels(
        tessellate().values('streamFunction'),
        [...pick('streamFunction', field(walls, true))],
        100 * error + 1e-9,
      );
      return [{ field: 'streamFunction', levels }];
    },
  };
}
