// Quadrature on a face, seen from the cells on both sides.

import { range } from '../../core/arrays';
import { combine, norm, times, type Vector } from '../../numerics/polynomials/vector';
import type { Workspace } from '../../wasm/workspace';
import type { Cell } from './cell';
import type { Face } from './faces';
import { Frames, invertMap, type Tables } from './frames';
import { sitesOf } from './reference';

export interface Trace {
  /** The one or two cells, and their frames at the same positions. */
  cells: number[];
  frames: Frames[];
  /** Out of the first cell. */
  normals: Vector[];
  weights: number[];
  /** At each point, each cell's width normal to the face. */
  widths: number[][];
}

/** The frames of a cell at the positions of other frames. */
export function framesAcross(near: Frames, cell: Cell): Frames {
  const points = invertMap(
    cell,
    range(near.count).map((q) => near.position(q)),
  );
  return new Frames(near.tables, near.scratch, cell, sitesOf(points), near.jets.order);
}

/** With `count` points along each axis of the face. */
export function traceOf(
  tables: Tables,
  scratch: Workspace,
  all: readonly Cell[],
  face: Face,
  count: number,
  order: number,
): Trace {
  const { cell, facet, other, otherFacet } = face;
  const rule = facet.rule(count);
  const near = new Frames(tables, scratch, all[cell], rule, order);
  const far =
    otherFacet &&
    (face.isMatched
      ? new Frames(tables, scratch, all[other], otherFacet.rule(count), order)
      : framesAcross(near, all[other]));
  const trace: Trace = {
    cells: far ? [cell, other] : [cell],
    frames: far ? [near, far] : [near],
    normals: [],
    weights: [],
    widths: [],
  };
  const isFlat = !all[cell].bend && !far?.cell.bend;
  for (let q = 0, area = 0; q < near.count; q++) {
    if (q > 0 && isFlat) {
      trace.normals.push(trace.normals[0]);
      trace.widths.push(trace.widths[0]);
    } else {
      const gradient = combine(near.inverse(q), facet.normal);
      area = norm(gradient) * Math.abs(near.determinant(q));
      trace.normals.push(times(gradient, 1 / norm(gradient)));
      trace.widths.push([
        facet.width / norm(gradient),
        ...(far ? [otherFacet.width / norm(combine(far.inverse(q), otherFacet.normal))] : []),
      ]);
    }
    trace.weights.push(rule.weights[q] * area);
  }
  return trace;
}
