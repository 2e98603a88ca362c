// A list of exact biharmonic functions in Goursat's form Re(z̄f + g), as the kernel `goursatTerms` reads it.
import type { Point } from '../../core/schema';
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';
import { type Complex, conjugate, product } from './complex';

/**
 * The parts of a function at a point are seven complex numbers: z̄f⁽ᵏ⁾ + g⁽ᵏ⁾ for k = 0 to 3, and f, f′, f″. Every
 * derivative up to the third is the real part of a weighted sum of them.
 */
export const partsLength = 14;

/** With w = scale · (z − center), plus 1 if it is shifted: w, constant + 1/w, log w, or w to the power `constant`. */
export interface Factor {
  kind: 'linear' | 'pole' | 'log' | 'power';
  center: Point;
  scale: Complex;
  constant?: Complex;
  isShifted?: boolean;
}

const kinds = { linear: 0, pole: 1, log: 2, power: 3 };
const recordLength = 8;
export const zero: Complex = [0, 0];
export const one: Complex = [1, 0];
const minusI: Complex = [0, -1];

/** Columns are built from a current analytic function φ, which `start` and `multiply` change. */
export class Basis {
  size = 0;
  private readonly records: number[] = [];
  private lastStep = 0;

  private step({ kind, center, scale, constant = zero, isShifted }: Factor, flags: number): void {
    this.lastStep = this.records.length;
    this.records.push(kinds[kind] + flags + (isShifted ? 8 : 0), 0, ...center, ...scale, ...constant);
  }

  /** φ becomes the factor, or 1. */
  start(factor: Factor = { kind: 'linear', center: zero, scale: zero, isShifted: true }): void {
    this.step(factor, 0);
  }

  multiply(factor: Factor): void {
    this.step(factor, 4);
  }

  /** Adds Re(aφ + b · conj(z − center) · φ) to a column, by default a new one, and returns that. */
  use(a: Complex, b: Complex = zero, center: Point = zero, column = this.size++): number {
    this.records[this.lastStep + 1]++;
    this.records.push(column, 0, ...a, ...b, ...center);
    return column;
  }

  /** The real and imaginary parts of φ and of conj(z − center) · φ. */
  useAll(center: Point): void {
    for (const part of [one, minusI]) {
      this.use(part);
      this.use(zero, part, center);
    }
  }

  /** Multiplies φ = log w by w, and adds factor · |w|² ln|w| to a column. */
  useFundamental(source: Point, scale: Complex, factor = 1, column?: number): number {
    this.multiply({ kind: 'linear', center: source, scale });
    return this.use(zero, product([factor, 0], conjugate(scale)), source, column);
  }

  /** Adds the matrix of `rowsPerPoint` functionals at each point to `out`, whose columns are `stride` apart. */
  fill(
    workspace: Workspace,
    points: ArrayLike<number>,
    weights: ArrayLike<number>,
    out: Pointer,
    stride: number,
  ): void {
    const [at, rows, steps] = [points, weights, this.records].map((values) => workspace.putFloats(values));
    const count = points.length / 2;
    const end = steps + 8 * this.records.length;
    workspace.kernels.goursatTerms(count, at, steps, end, weights.length / partsLength / count, rows, out, stride);
    for (const block of [at, rows, steps]) workspace.release(block);
  }

  /** The function with the given coefficients. It gives the parts of each point in turn. */
  combine(coefficients: ArrayLike<number>): Parts {
    const { records } = this;
    const merged: number[] = [];
    for (let i = 0; i < records.length; ) {
      const step = merged.length;
      merged.push(...records.slice(i, i + recordLength));
      merged[step + 1] = 0;
      let uses = records[i + 1];
      for (i += recordLength; uses > 0; uses--, i += recordLength) {
        let last = merged.length - recordLength;
        const isHarmonic = records[i + 4] === 0 && records[i + 5] === 0;
        if (
          last === step ||
          !(isHarmonic || (merged[last + 6] === records[i + 6] && merged[last + 7] === records[i + 7]))
        ) {
          const isFree = last > step && merged[last + 4] === 0 && merged[last + 5] === 0;
          if (!isFree) {
            last = merged.push(0, 0, 0, 0, 0, 0, 0, 0) - recordLength;
            merged[step + 1]++;
          }
          [merged[last + 6], merged[last + 7]] = [records[i + 6], records[i + 7]];
        }
        for (let k = 2; k < 6; k++) merged[last + k] += coefficients[records[i]] * records[i + k];
      }
    }
    const list = Float64Array.from(merged);
    return (points) =>
      withWorkspace((workspace) => {
        const count = points.length / 2;
        const [at, steps, out] = [
          workspace.putFloats(points),
          workspace.putFloats(list),
          workspace.zeros(partsLength * count),
        ];
        workspace.kernels.goursatTerms(count, at, steps, steps + 8 * list.length, 0, 0, out, 0);
        return workspace.getFloats(out, partsLength * count);
      });
  }
}

/** A function, as the parts of points that are given as x and y in turn. */
export type Parts = (points: ArrayLike<number>) => Float64Array;

export const sumOf =
  (first: Parts, second: Parts | undefined): Parts =>
  (points) => {
    const [sum, added] = [first(points), second?.(points) ?? []];
    for (let i = 0; i < added.length; i++) sum[i] += added[i];
    return sum;
  };
