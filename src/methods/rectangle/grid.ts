// A uniform grid over a rectangle. Values at its nodes come row by row, the boundary included, with x varying fastest.
import type { Point } from '../../core/schema';

export interface Box {
  origin: Point;
  size: Point;
}

export interface Grid extends Box {
  intervals: [nx: number, ny: number];
}

/** Left, right, bottom and top. Wall w is normal to axis w >> 1, and lies at its far end if w is odd. */
export const walls = [0, 1, 2, 3];

/** Values at the nodes of each wall, corners included, by rising x or y. */
export type Edges = Float64Array[];

export type Plane = (x: number, y: number) => number;

export const stepOf = ({ size, intervals }: Grid, axis: number): number => size[axis] / intervals[axis];
export const nodeCount = ({ intervals: [nx, ny] }: Grid): number => (nx + 1) * (ny + 1);
export const unknownCount = ({ intervals: [nx, ny] }: Grid): number => (nx - 1) * (ny - 1);
/** The grid of half the steps. */
export const halve = (grid: Grid): Grid => ({ ...grid, intervals: grid.intervals.map((n) => 2 * n) as Point });
export const axisAlong = (wall: number): number => 1 - (wall >> 1);

export function coordinatesOf({ origin, size, intervals }: Grid, axis: number): Float64Array {
  return new Float64Array(intervals[axis] + 1).map((_, i) => origin[axis] + size[axis] * (i / intervals[axis]));
}

/** The point at a fraction of a wall's length. */
export function pointOnWall({ origin, size }: Box, wall: number, fraction: number): Point {
  const [across, up] = wall < 2 ? [wall, fraction] : [fraction, wall - 2];
  return [origin[0] + across * size[0], origin[1] + up * size[1]];
}

/** The index of a wall's node i, or of the node that lies `depth` steps inside it. */
export function nodeOnWall({ intervals: [nx, ny] }: Grid, wall: number, i: number, depth = 0): number {
  const across = wall & 1 ? (wall < 2 ? nx : ny) - depth : depth;
  return wall < 2 ? across + (nx + 1) * i : i + (nx + 1) * across;
}

export function zeroEdges({ intervals }: Grid): Edges {
  return walls.map((wall) => new Float64Array(intervals[axisAlong(wall)] + 1));
}

export function readEdges(grid: Grid, values: Float64Array): Edges {
  return zeroEdges(grid).map((edge, wall) => edge.map((_, i) => values[nodeOnWall(grid, wall, i)]));
}

export function writeEdges(grid: Grid, edges: Edges, values: Float64Array): void {
  for (const wall of walls) {
    for (let i = 0; i < edges[wall].length; i++) values[nodeOnWall(grid, wall, i)] = edges[wall][i];
  }
}

/** The second difference along a wall at its node i, divided by the step squared. */
export function bendAt(grid: Grid, wall: number, edge: Float64Array, i: number): number {
  return (edge[i - 1] - 2 * edge[i] + edge[i + 1]) / stepOf(grid, axisAlong(wall)) ** 2;
}
