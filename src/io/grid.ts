// Any result's fields on one grid, for files.
import type { FieldView } from '../problems/view';
import { weldedSurface } from './surface';

export interface Grid {
  /** 1 for segments along the x axis, 2 for triangles in the plane, and 3 for tetrahedra. */
  dimension: number;
  /** `dimension` coordinates for each point. */
  points: Float64Array;
  /** `dimension` + 1 points for each cell. */
  cells: Int32Array;
  values(field: string): Float64Array;
}

export function gridOf(view: FieldView): Grid {
  if (view.type === 'volume') return { dimension: 3, ...view.tessellate() };
  if (view.type === 'surface') {
    const { points, triangles, values } = weldedSurface(view);
    return { dimension: 2, points, cells: triangles, values };
  }
  const { x, values } = view.trace();
  const cells = Array.from(x).flatMap((at, i) => (x[i + 1] > at ? [i, i + 1] : []));
  return { dimension: 1, points: x, cells: Int32Array.from(cells), values };
}

/** A flat list cut into rows of equal length, each joined into one text. */
export function rowsOf(list: Float64Array | Int32Array, length: number, separator: string): string[] {
  return Array.from({ length: list.length / length }, (_, i) =>
    list.subarray(length * i, length * (i + 1)).join(separator),
  );
}
