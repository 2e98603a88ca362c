// A plane cut through a result in space, as a view of its own.
import { InputError } from '../core/errors';
import { formatNumber } from '../core/text';
import { weldedSurface } from '../io/surface';
import type { Mark, SurfaceView, VolumeView } from '../problems/view';
import { regionsAbove } from './contours';

export interface Slice {
  /** The plane is normal to this axis. */
  axis: 'x' | 'y' | 'z';
  /** Default: the middle of the domain. */
  at?: number;
}

/** The sides of a tetrahedron that a plane cuts, in order round the cut, as pairs of a corner above and one below. */
function cutSides(above: number[], below: number[]): number[][] {
  const sides = above.flatMap((from) => below.map((to) => [from, to]));
  return sides.length === 4 ? [sides[0], sides[1], sides[3], sides[2]] : sides;
}

export function sliceOf(view: VolumeView, { axis, at }: Slice = { axis: 'z' }): SurfaceView {
  const { points, cells, values } = view.tessellate();
  const normal = 'xyz'.indexOf(axis);
  const [across, up] = [0, 1, 2].filter((other) => other !== normal);
  const heights = points.filter((_, i) => i % 3 === normal);
  const [low, high] = [heights.reduce((a, b) => Math.min(a, b)), heights.reduce((a, b) => Math.max(a, b))];
  const asked = at ?? (low + high) / 2;
  const margin = 1e-9 * (high - low);
  if (asked < low - margin || asked > high + margin) {
    throw new InputError(
      `The slice misses the domain, in which ${axis} runs from ${formatNumber(low)} to ${formatNumber(high)}.`,
    );
  }
  // Off the faces that lie in the plane, so that the cells on just one side of them are cut.
  const level = asked + (asked + 2 * margin < high ? margin : -2 * margin);
  const crossings: number[][] = [];
  const triangles: number[] = [];
  const mix = ([from, to]: number[], read: (point: number) => number): number =>
    read(from) + ((read(to) - read(from)) * (heights[from] - level)) / (heights[from] - heights[to]);
  const flat: number[] = [];
  for (let i = 0; i < cells.length; i += 4) {
    const corners = [cells[i], cells[i + 1], cells[i + 2], cells[i + 3]];
    const sides = cutSides(
      corners.filter((c) => heights[c] > level),
      corners.filter((c) => heights[c] <= level),
    );
    const first = crossings.length;
    for (const side of sides) {
      crossings.push(side);
      flat.push(
        mix(side, (p) => points[3 * p + across]),
        mix(side, (p) => points[3 * p + up]),
      );
    }
    const offset = (point: number, axis: number): number => flat[2 * point + axis] - flat[2 * first + axis];
    for (let b = first + 1; b + 1 < crossings.length; b++) {
      const isAnticlockwise = offset(b, 0) * offset(b + 1, 1) > offset(b, 1) * offset(b + 1, 0);
      triangles.push(first, isAnticlockwise ? b : b + 1, isAnticlockwise ? b + 1 : b);
    }
  }
  if (triangles.length === 0) throw new InputError(`The slice at ${axis} = ${formatNumber(asked)} misses the domain.`);
  const slice: SurfaceView = {
    type: 'surface',
    title: `${view.title} · ${'xyz'[across]}–${'xyz'[up]} plane at ${axis} = ${formatNumber(asked)}`,
    fields: view.fields,
    tessellate: () => ({
      points: Float64Array.from(flat),
      triangles: Int32Array.from(triangles),
      values(field) {
        const all = values(field);
        return Float64Array.from(crossings, (side) => mix(side, (point) => all[point]));
      },
    }),
    sample(field, plane) {
      const lifted = new Float64Array(1.5 * plane.length).fill(asked);
      for (let i = 0; 2 * i < plane.length; i++)
        [lifted[3 * i + across], lifted[3 * i + up]] = [plane[2 * i], plane[2 * i + 1]];
      return view.sample(field, lifted);
    },
    meshLines: () => [],
    marks() {
      const surface = weldedSurface(slice);
      const loops = regionsAbove(surface, new Float64Array(surface.points.length / 2))(0);
      return loops.map((path): Mark => ({ type: 'edge', style: 'plain', path }));
    },
    singularPoints: [],
  };
  return slice;
}
