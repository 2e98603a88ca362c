// A result's fields on one connected set of triangles, for files and plots.
import { InputError } from '../core/errors';
import { suggestName } from '../core/text';
import type { Chart, FieldInfo, SurfaceView, Tessellation, View } from '../problems/view';
import { boundsOf, sidesOf } from './box';

/** The field of that name, or the first. */
export function findField(fields: FieldInfo[], name = fields[0].name): FieldInfo {
  const field = fields.find((candidate) => candidate.name === name);
  if (field) return field;
  const known = fields.map((candidate) => candidate.name);
  throw new InputError(`The result has no field "${name}". ${suggestName(name, known)}`);
}

/** The chart of that name, or the first. */
export function findChart(view: View, name?: string): Chart {
  const charts = view.charts?.() ?? [];
  const chart = charts.find((candidate) => candidate.name === (name ?? candidate.name));
  if (chart) return chart;
  const known = charts.map((candidate) => candidate.name);
  throw new InputError(
    `The result has no chart "${name}". ${known.length > 0 ? suggestName(name ?? '', known) : ''}`.trim(),
  );
}

/** The view's triangles with repeated points merged. Where cells disagree at a point, it has their mean. */
export function weldedSurface(view: SurfaceView): Tessellation {
  const source = view.tessellate();
  const box = boundsOf(source.points);
  const [width, height] = sidesOf(box);
  // Two grid indices below 2²⁶ make one exact key. The odd offset keeps round coordinates off the grid's lines.
  const steps = 2 ** 26 - 2;
  const indices = new Map<number, number>();
  const points: number[] = [];
  const copies: number[] = [];
  const welded = Int32Array.from({ length: source.points.length / 2 }, (_, i) => {
    const [x, y] = [source.points[2 * i], source.points[2 * i + 1]];
    const key =
      2 ** 26 * Math.floor(((x - box[0]) / width) * steps + 0.3183) +
      Math.floor(((y - box[1]) / height) * steps + 0.3183);
    let index = indices.get(key);
    if (index === undefined) {
      index = copies.push(0) - 1;
      indices.set(key, index);
      points.push(x, y);
    }
    copies[index]++;
    return index;
  });
  const triangles: number[] = [];
  for (let i = 0; i < source.triangles.length; i += 3) {
    const [a, b, c] = [welded[source.triangles[i]], welded[source.triangles[i + 1]], welded[source.triangles[i + 2]]];
    if (a !== b && b !== c && c !== a) triangles.push(a, b, c);
  }
  return {
    points: new Float64Array(points),
    triangles: new Int32Array(triangles),
    values(field) {
      const means = new Float64Array(copies.length);
      source.values(field).forEach((value, i) => {
        means[welded[i]] += value / copies[welded[i]];
      });
      return means;
    },
  };
}
