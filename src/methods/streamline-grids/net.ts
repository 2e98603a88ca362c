// What the difference schemes for free streamlines share.
import type { Point } from '../../core/schema';
import { solveLines } from '../../linalg/lines/lines';

/** A flow on a mapped grid. Index i runs with the stream, and j across it. */
export interface Net {
  counts: [number, number];
  pointAt(i: number, j: number): Point;
  /** ψ, u and v. */
  readAt(i: number, j: number): [number, number, number];
}

/** For each node of a graded line, the weights of its two neighbors in the second derivative. They are 0 at the ends. */
export function secondDifferences(nodes: number[]): { before: number[]; after: number[] } {
  const weight = (i: number, side: number): number =>
    i === 0 || i === nodes.length - 1 ? 0 : 2 / (Math.abs(nodes[i + side] - nodes[i]) * (nodes[i + 1] - nodes[i - 1]));
  return { before: nodes.map((_, i) => weight(i, -1)), after: nodes.map((_, i) => weight(i, 1)) };
}

/** The derivative at a node of a line, by the parabola through it and two more. */
export function slopeAt(nodes: ArrayLike<number>, value: (i: number) => number, i: number): number {
  const m = Math.max(1, Math.min(nodes.length - 2, i));
  const [left, right] = [m - 1, m].map((k) => (value(k + 1) - value(k)) / (nodes[k + 1] - nodes[k]));
  return left + ((right - left) * (2 * nodes[i] - nodes[m - 1] - nodes[m])) / (nodes[m + 1] - nodes[m - 1]);
}

/** `count` steps from 0 to `length` that grow by a constant factor from about `first`. */
export function growingSteps(length: number, count: number, first: number): number[] {
  let rate = 1e-6;
  for (let i = 0; i < 40 && first * count < length; i++)
    rate = Math.log(1 + (length / first) * Math.expm1(Math.max(rate, 1) / count));
  return Array.from({ length: count + 1 }, (_, i) => (length * Math.expm1((rate * i) / count)) / Math.expm1(rate));
}

/** Solves (1 − before·shift⁻ − after·shift⁺ + before + after) x = rhs on every line of a grid, in place. */
export class LineSweep {
  readonly lower: Float64Array;
  readonly diagonal: Float64Array;
  readonly upper: Float64Array;

  constructor(
    private readonly shape: [number, number],
    private readonly axis: number,
  ) {
    [this.lower, this.diagonal, this.upper] = [0, 1, 0].map((value) =>
      new Float64Array(shape[0] * shape[1]).fill(value),
    );
  }

  set(node: number, before: number, after: number): void {
    this.lower[node] = -before;
    this.diagonal[node] = 1 + before + after;
    this.upper[node] = -after;
  }

  solve(rhs: Float64Array, out: Float64Array): void {
    solveLines({ shape: this.shape, axis: this.axis, diagonals: [this.lower, this.diagonal, this.upper] }, rhs, out);
  }
}
