// The least and greatest values of a field, for plots and summaries.
import type { Point } from '../core/schema';
import { formatNumber } from '../core/text';
import type { Box } from '../geometry/plane/vector';
import { boundsOf, sidesOf } from '../io/box';
import type { FieldInfo, SurfaceView, Tessellation } from '../problems/view';

export interface Extreme {
  value: number;
  at: Point;
  /** Set if the field grows on towards this singular point. `value` is then the extreme outside the clearance. */
  singularAt?: Point;
}

export interface Extremes {
  least: Extreme;
  greatest: Extreme;
  /** The distance from singular points within which an unbounded field is not trusted. */
  clearance: number;
}

/**
 * A pattern search on the solver's own field, since the extreme seldom lies on a point of the tessellation. It stays
 * in `box`, since a picture may show only a part of the field.
 */
function climb(view: SurfaceView, field: string, start: Extreme, sign: number, reach: number, box: Box): Extreme {
  const isShown = ([x, y]: Point): boolean => x >= box[0] && y >= box[1] && x <= box[2] && y <= box[3];
  let best = start;
  for (let step = reach, round = 0; round < 40 && step > reach / 1000; round++) {
    const [x, y] = best.at;
    const trials = [-step, 0, step]
      .flatMap((dx) => [-step, 0, step].map((dy): Point => [x + dx, y + dy]))
      .filter(isShown);
    const before = best;
    view.sample(field, trials.flat()).forEach((value, i) => {
      if (sign * (value - best.value) > 1e-9 * Math.abs(best.value)) best = { value, at: trials[i] };
    });
    if (best === before) step /= 2;
  }
  return best;
}

export function findExtremes(
  view: SurfaceView,
  { points }: Tessellation,
  field: FieldInfo,
  values: Float64Array,
): Extremes {
  const box = boundsOf(points);
  const [width, height] = sidesOf(box);
  const size = Math.min(Math.max(width, height), 4 * Math.min(width, height));
  const clearance = Number((size / 50).toPrecision(1));
  const singularPoints = field.isUnbounded ? view.singularPoints : [];
  const singularNear = ([x, y]: Point): Point | undefined =>
    singularPoints.find(([sx, sy]) => (x - sx) ** 2 + (y - sy) ** 2 < clearance ** 2);
  const pointAt = (i: number): Point => [points[2 * i], points[2 * i + 1]];

  const find = (sign: number): Extreme => {
    let [overall, trusted] = [0, -1];
    for (let i = 0; i < values.length; i++) {
      if (sign * values[i] > sign * values[overall]) overall = i;
      if ((trusted < 0 || sign * values[i] > sign * values[trusted]) && !singularNear(pointAt(i))) trusted = i;
    }
    const index = trusted < 0 ? overall : trusted;
    const start = { value: values[index], at: pointAt(index) };
    const singularAt = singularNear(pointAt(overall));
    if (singularAt) return { ...start, singularAt };
    const top = climb(view, field.name, start, sign, clearance / 2, box);
    return singularNear(top.at) ? start : top;
  };
  return { least: find(-1), greatest: find(1), clearance };
}

/** The extreme of larger size. */
export const dominant = ({ least, greatest }: Extremes): Extreme =>
  -least.value > greatest.value * (1 + 1e-6) ? least : greatest;

/** The place of an extreme, to about a thousandth of the domain's size. */
export function formatPlace(at: Point, { clearance }: Extremes): string {
  const step = 10 ** Math.floor(Math.log10(clearance / 10));
  return `(${at.map((coordinate) => formatNumber(Math.round(coordinate / step) * step, 13)).join(', ')})`;
}
