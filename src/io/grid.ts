// Any result's fields on one grid, for files.
import { armsOf, determinant, padded } from '../numerics/polynomials/vector';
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

/** Viewers expect tetrahedra of positive volume. */
function turnedPositive(points: Float64Array, cells: Int32Array): Int32Array {
  const turned = cells.slice();
  for (let i = 0; i < cells.length; i += 4) {
    const corners = Array.from(cells.subarray(i, i + 4), (point) => padded(points, 3 * point, 3));
    if (determinant(armsOf(corners)) < 0) turned.set([cells[i + 1], cells[i]], i);
  }
  return turned;
}

export function gridOf(view: FieldView): Grid {
  if (view.type === 'volume') {
    const { points, cells, values } = view.tessellate();
    return { dimension: 3, points, cells: turnedPositive(points, cells), values };
  }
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
