// Points and vectors in one to three dimensions. Unused coordinates are zero.
import type { Point3 } from '../../core/schema';

export type Vector = Point3;

export const zero: Vector = [0, 0, 0];
export const axes: Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export const padded = (values: ArrayLike<number>, start = 0, length = values.length): Vector => [
  values[start],
  length > 1 ? values[start + 1] : 0,
  length > 2 ? values[start + 2] : 0,
];
/** a + factor · b. */
export const along = (a: Vector, b: Vector, factor = 1): Vector => [
  a[0] + factor * b[0],
  a[1] + factor * b[1],
  a[2] + factor * b[2],
];
export const minus = (a: Vector, b: Vector): Vector => along(a, b, -1);
export const times = (a: Vector, factor: number): Vector => along(zero, a, factor);
export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
export const norm = (a: Vector): number => Math.sqrt(dot(a, a));
export const unit = (a: Vector): Vector => times(a, 1 / norm(a));
export const distance = (a: Vector, b: Vector): number => norm(minus(a, b));
/** The part of `a` that is normal to a unit vector. */
export const across = (a: Vector, direction: Vector): Vector => along(a, direction, -dot(a, direction));

/** start + Σ weights[i] · vectors[i]. */
export function combine(vectors: readonly Vector[], weights: ArrayLike<number>, start = zero): Vector {
  const sum: Vector = [start[0], start[1], start[2]];
  for (let i = 0; i < vectors.length; i++) for (let a = 0; a < 3; a++) sum[a] += weights[i] * vectors[i][a];
  return sum;
}

export const mean = (points: readonly Vector[]): Vector =>
  times(
    points.reduce((sum, point) => along(sum, point)),
    1 / points.length,
  );

export function diameter(points: readonly Vector[]): number {
  let most = 0;
  for (let i = 1; i < points.length; i++)
    for (let j = 0; j < i; j++) most = Math.max(most, distance(points[i], points[j]));
  return most;
}

/** The vectors from the first point to the others. */
export const armsOf = (points: readonly Vector[]): Vector[] => points.slice(1).map((point) => minus(point, points[0]));

/** Of the matrix whose columns are given, filled up with the remaining axes. */
export function determinant([a, b = axes[1], c = axes[2]]: readonly Vector[]): number {
  return dot(a, cross(b, c));
}

/** The rows of that matrix's inverse. */
export function inverseOf([a, b = axes[1], c = axes[2]]: readonly Vector[]): Vector[] {
  const scale = 1 / determinant([a, b, c]);
  return [times(cross(b, c), scale), times(cross(c, a), scale), times(cross(a, b), scale)];
}

/** The matrix with these rows, times a vector. */
export const transform = (rows: readonly Vector[], a: Vector): Vector => [
  dot(rows[0], a),
  dot(rows[1], a),
  dot(rows[2], a),
];

/** A vector normal to the d − 1 given ones in d dimensions, as long as their parallelogram's measure. */
export function normalTo(tangents: readonly Vector[]): Vector {
  return tangents.length === 0 ? axes[0] : cross(tangents[0], tangents[1] ?? axes[2]);
}

/** Unit vectors that make an orthogonal frame with a unit normal. */
export function tangentsOf(normal: Vector, dimension: number): Vector[] {
  if (dimension < 3) return dimension === 2 ? [cross(axes[2], normal)] : [];
  const first = unit(across(axes[Math.abs(normal[0]) < 0.7 ? 0 : 1], normal));
  return [first, cross(normal, first)];
}
