// Domains whose sides all lie along the axes, as the cells of a tensor grid that they hold.

import { addUp, range } from '../../core/arrays';
import { checkLimit, limits } from '../../core/limits';
import type { Point } from '../../core/schema';
import { padded, type Vector } from '../../numerics/polynomials/vector';
import { type Box, boxSideNames } from '../box';
import type { Naming } from '../mapped/mapped-mesh';
import { checkLoops } from '../meshing/layout';
import { listEdgeNames, type PlaneDomain } from '../plane/domain';

export interface AlignedDomain {
  /** For each axis, the ascending coordinates of the corners. */
  breaks: number[][];
  /** For the center of a cell of any grid through the breaks. */
  contains(center: Vector): boolean;
  naming: Naming;
  /** The part of the boundary at the center of a cell's side 2 · axis + end. */
  partAt(center: Vector, side: number): number;
}

export function alignedBox({ size, origin = size.map(() => 0) }: Box): AlignedDomain {
  const names = boxSideNames.slice(0, 2 * size.length);
  return {
    breaks: size.map((length, axis) => [origin[axis], origin[axis] + length]),
    contains: () => true,
    naming: {
      parts: names.map((name) => ({ names: [name, 'outer', 'default'], label: name })),
      known: listEdgeNames(names),
    },
    partAt: (_, side) => side,
  };
}

export const planeNaming = ({ edges, edgeNames }: PlaneDomain): Naming => ({ parts: edges, known: edgeNames });

/** Undefined unless every edge is straight and lies along an axis. */
export function alignedPlane(domain: PlaneDomain): AlignedDomain | undefined {
  const { edges, frame } = domain;
  const slack = 1e-10 * frame.extent;
  const ends = edges.map(({ curve }): Point[] => [frame.toUser(curve.at(0)), frame.toUser(curve.at(1))]);
  const isLevel = ([a, b]: Point[], axis: number): boolean => Math.abs(a[axis] - b[axis]) < slack;
  if (!edges.every(({ curve }, i) => curve.isStraight && (isLevel(ends[i], 0) || isLevel(ends[i], 1))))
    return undefined;
  checkLoops(domain);
  const spans = ([a, b]: Point[], at: Vector, axis: number): boolean => a[axis] < at[axis] !== b[axis] < at[axis];
  return {
    breaks: [0, 1].map((axis) =>
      ends
        .flat()
        .map((end) => end[axis])
        .sort((a, b) => a - b)
        .filter((x, i, all) => !(x - all[i - 1] < slack)),
    ),
    contains: (center) => ends.filter((edge) => spans(edge, center, 1) && edge[0][0] > center[0]).length % 2 === 1,
    naming: planeNaming(domain),
    partAt: (center, side) =>
      ends.findIndex(
        (edge) => spans(edge, center, 1 - (side >> 1)) && Math.abs(edge[0][side >> 1] - center[side >> 1]) < 4 * slack,
      ),
  };
}

/** The coordinates of a grid through the breaks whose steps are at most `size`. */
export function gridLines({ breaks }: AlignedDomain, size: number): number[][] {
  const counts = breaks.map((list) => list.slice(1).map((end, i) => Math.ceil((end - list[i]) / size - 1e-9) || 1));
  checkLimit(
    counts.reduce((product, list) => product * addUp(list), 1),
    limits.cells,
    'cells',
    'Choose a larger meshSize.',
  );
  return breaks.map((list, axis) => [
    list[0],
    ...counts[axis].flatMap((count, i) =>
      range(count).map((k) => list[i] + ((list[i + 1] - list[i]) * (k + 1)) / count),
    ),
  ]);
}

/** Fractions from 0 to 1, which start at `first` from each end and grow by a ratio, round any in the middle. */
export function gradedCuts(first: number, ratio: number, middle: number[] = []): number[] {
  const half = [0];
  for (let cut = Math.max(first, 1e-3); cut < 0.3; cut *= ratio) half.push(cut);
  return [...half, ...middle, ...half.toReversed().map((cut) => 1 - cut)];
}

/** The multi-indices of a tensor grid, with axis 0 fastest. */
export function multiIndices(counts: readonly number[]): Vector[] {
  const [nx, ny = 1, nz = 1] = counts;
  return range(nx * ny * nz).map((n) => [n % nx, Math.floor(n / nx) % ny, Math.floor(n / (nx * ny))]);
}

export const gridPoint = (lines: number[][], index: Vector): Vector =>
  padded(lines.map((line, axis) => line[index[axis]]));
