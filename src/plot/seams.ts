// The boundary of a set of triangles, and the seams inside it where neighbors divide a shared side differently.
import type { Point } from '../core/schema';
import { cross, dot, minus, unit } from '../geometry/plane/vector';
import type { Tessellation } from '../problems/view';

type Edge = [from: number, to: number];

/** The directed edges that no opposite edge cancels. */
function boundaryEdges(triangles: ArrayLike<number>, pointCount: number): Edge[] {
  const surplus = new Map<number, number>();
  for (let i = 0; i < triangles.length; i++) {
    const [from, to] = [triangles[i], triangles[i % 3 === 2 ? i - 2 : i + 1]];
    const key = Math.min(from, to) * pointCount + Math.max(from, to);
    const count = (surplus.get(key) ?? 0) + (from < to ? 1 : -1);
    if (count === 0) surplus.delete(key);
    else surplus.set(key, count);
  }
  return [...surplus].flatMap(([key, count]) => {
    const [low, high] = [Math.floor(key / pointCount), key % pointCount];
    return Array.from({ length: Math.abs(count) }, (): Edge => (count > 0 ? [low, high] : [high, low]));
  });
}

/**
 * The triangles with each straight seam closed by triangles of no area, and the boundary that remains.
 * An open seam is invisible, but every contour round it would trace both of its sides.
 */
export function closeSeams({ points, triangles }: Tessellation): { triangles: number[]; boundary: Edge[] } {
  const at = (index: number): Point => [points[2 * index], points[2 * index + 1]];
  const open = new Set(boundaryEdges(triangles, points.length / 2));
  const [leaving, arriving] = [new Map<number, Edge[]>(), new Map<number, Edge[]>()];
  const register = (edge: Edge): void => {
    if (!leaving.get(edge[0])?.push(edge)) leaving.set(edge[0], [edge]);
    if (!arriving.get(edge[1])?.push(edge)) arriving.set(edge[1], [edge]);
  };
  open.forEach(register);
  const direction = ([from, to]: Edge): Point => unit(minus(at(to), at(from)));
  const closed = Array.from(triangles);
  // Where the boundary doubles back, one triangle replaces its two edges by one. So a seam closes like a zip.
  for (const edge of open) {
    const heading = direction(edge);
    const isReturn = (other: Edge): boolean =>
      open.has(other) && dot(heading, direction(other)) < 0 && Math.abs(cross(heading, direction(other))) < 1e-6;
    const after = leaving.get(edge[1])?.find(isReturn);
    const other = after ?? arriving.get(edge[0])?.find(isReturn);
    if (!other) continue;
    const [from, tip, to] = after ? [...edge, other[1]] : [other[0], ...edge];
    open.delete(edge);
    open.delete(other);
    if (from === to) continue;
    closed.push(to, tip, from);
    const shortcut: Edge = [from, to];
    open.add(shortcut);
    register(shortcut);
  }
  return { triangles: closed, boundary: [...open] };
}
