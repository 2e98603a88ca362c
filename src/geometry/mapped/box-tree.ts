// Boxes in space, and a tree that finds those which meet another. Plane work has Flatbush, in plane/box-index.ts.

import { range } from '../../core/arrays';
import type { Vector } from '../../numerics/polynomials/vector';

export interface Bounds {
  low: Vector;
  high: Vector;
}

/** `margin` is a share of the longest side. */
export function boundsAround(points: readonly Vector[], margin = 0): Bounds {
  const [low, high]: Vector[] = [[...points[0]], [...points[0]]];
  for (const point of points) {
    for (let a = 0; a < 3; a++) {
      low[a] = Math.min(low[a], point[a]);
      high[a] = Math.max(high[a], point[a]);
    }
  }
  const room = margin * extentOf({ low, high });
  for (let a = 0; a < 3; a++) {
    low[a] -= room;
    high[a] += room;
  }
  return { low, high };
}

export const extentOf = ({ low, high }: Bounds): number =>
  Math.max(high[0] - low[0], high[1] - low[1], high[2] - low[2]);

const meets = (a: Bounds, b: Bounds): boolean =>
  a.low[0] <= b.high[0] &&
  a.low[1] <= b.high[1] &&
  a.low[2] <= b.high[2] &&
  b.low[0] <= a.high[0] &&
  b.low[1] <= a.high[1] &&
  b.low[2] <= a.high[2];

/** A branch is split when a query first enters it, so a few queries cost little. */
interface Branch extends Bounds {
  items: number[];
  halves?: Branch[];
}

/** Lists the boxes that meet a query, by their index. */
export function boxTree(boxes: readonly Bounds[]): (query: Bounds) => number[] {
  const branchOf = (items: number[]): Branch => {
    const { low } = boundsAround(items.map((item) => boxes[item].low));
    return { low, high: boundsAround(items.map((item) => boxes[item].high)).high, items };
  };
  const split = ({ low, high, items }: Branch): Branch[] => {
    const axis = range(3).reduce((best, a) => (high[a] - low[a] > high[best] - low[best] ? a : best));
    const middle = (item: number): number => boxes[item].low[axis] + boxes[item].high[axis];
    const [below, above] = [
      items.filter((item) => middle(item) < low[axis] + high[axis]),
      items.filter((item) => middle(item) >= low[axis] + high[axis]),
    ];
    if (below.length > 0 && above.length > 0) return [branchOf(below), branchOf(above)];
    items.sort((a, b) => middle(a) - middle(b));
    return [branchOf(items.slice(0, items.length >> 1)), branchOf(items.slice(items.length >> 1))];
  };
  const roots = boxes.length > 0 ? [branchOf(range(boxes.length))] : [];
  return (query) => {
    const found: number[] = [];
    for (let open = [...roots], branch = open.pop(); branch; branch = open.pop()) {
      if (!meets(branch, query)) continue;
      if (branch.items.length > 8) {
        branch.halves ??= split(branch);
        open.push(...branch.halves);
      } else for (const item of branch.items) if (meets(boxes[item], query)) found.push(item);
    }
    return found;
  };
}
