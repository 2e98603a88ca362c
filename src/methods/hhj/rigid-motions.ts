// The rigid motions that the supports leave free. A mechanism often factorises all the same, so this is checked apart.
import type { Point } from '../../core/schema';
import type { Layout } from '../../geometry/meshing/layout';
import { pointAt, tangentAt } from '../../geometry/plane/curve';
import { along, minus, rightOf } from '../../geometry/plane/vector';
import { latticePoints } from '../cell-field';
import { type Model, valueAt } from './model';

/** The deflection a + bx + cy, or a condition on a, b and c. */
export type Motion = [number, number, number];

export interface LoosePart {
  /** A point of it, if the plate has several parts. */
  at: Point | undefined;
  /** An orthonormal basis of its free motions. */
  motions: Motion[];
}

/** Supports that leave a line by less than this hold nothing against turning about it. */
const leastLever = 1e-5;

/** Adds to an orthonormal basis, the largest remainder first, whatever the candidates span beyond it. */
function extend(basis: Motion[], candidates: Motion[]): Motion[] {
  const remainder = (row: Motion): Motion =>
    basis.reduce((rest, unit) => {
      const overlap = rest[0] * unit[0] + rest[1] * unit[1] + rest[2] * unit[2];
      return rest.map((value, i) => value - overlap * unit[i]) as Motion;
    }, row);
  const length = ([a, b, c]: Motion): number => Math.sqrt(a * a + b * b + c * c);
  const largest = candidates.map(remainder).reduce((a, b) => (length(b) > length(a) ? b : a), [0, 0, 0]);
  const size = length(largest);
  return size < leastLever ? basis : extend([...basis, largest.map((value) => value / size) as Motion], candidates);
}

/** For each vertex, the lowest vertex of the connected part that holds it. */
function findParts({ points, triangles }: Layout): (vertex: number) => number {
  const parents = points.map((_, vertex) => vertex);
  const root = (start: number): number => {
    let vertex = start;
    while (parents[vertex] !== vertex) vertex = parents[vertex] = parents[parents[vertex]];
    return vertex;
  };
  for (const { vertices } of triangles) {
    const roots = vertices.map(root);
    for (const vertex of roots) parents[vertex] = Math.min(...roots);
  }
  return root;
}

export function findLooseParts(model: Model): LoosePart[] {
  const { points, triangles } = model.layout;
  const partOf = findParts(model.layout);
  const conditions = new Map(triangles.map(({ vertices }) => [partOf(vertices[0]), [] as Motion[]]));
  const bedded = model.foundation === 0 ? [] : latticePoints(typeof model.foundation === 'number' ? 1 : 8);
  for (const { vertices, sides } of triangles) {
    const rows = conditions.get(partOf(vertices[0])) as Motion[];
    for (const segment of sides) {
      const restraint = segment && model.restraintAlong(segment);
      if (!segment || !restraint) continue;
      for (const fraction of segment.curve.isStraight ? [0, 1] : [0, 0.5, 1]) {
        if (restraint.holdsValue || restraint.spring > 0) rows.push([1, ...pointAt(segment, fraction)]);
        if (restraint.holdsSlope || restraint.rotationalSpring !== 0)
          rows.push([0, ...rightOf(tangentAt(segment, fraction))]);
      }
    }
    const [a, b, c] = vertices.map((vertex) => points[vertex]);
    for (const [xi, eta] of bedded) {
      // Drawn in toward the centroid, since a chord may lie outside the plate.
      const at = along(along(a, minus(b, a), 0.1 + 0.7 * xi), minus(c, a), 0.1 + 0.7 * eta);
      if (valueAt(model.foundation, ...at) > 0) rows.push([1, ...at]);
    }
  }
  for (const { vertex, stiffness } of model.pointSupports) {
    if (stiffness !== 0) conditions.get(partOf(vertex))?.push([1, ...points[vertex]]);
  }
  return [...conditions].flatMap(([vertex, rows]) => {
    const held = extend([], rows);
    const motions = extend(held, [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ]).slice(held.length);
    return motions.length > 0 ? { at: conditions.size > 1 ? points[vertex] : undefined, motions } : [];
  });
}
