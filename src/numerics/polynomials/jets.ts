// Jets, which are a function's Taylor coefficients at a point, and differential operators as weights on their entries.

import { range } from '../../core/arrays';
import { remember } from '../../core/memo';
import { axes, type Vector } from './vector';

export const degreeOf = ([i, j, k]: Vector): number => i + j + k;

/** Every exponent that is at most `most` on each axis. Axis 0 varies fastest. */
export function tensorExponents(dimension: number, most: number): Vector[] {
  const count = most + 1;
  return range(count ** dimension).map((n) => [n % count, Math.floor(n / count) % count, Math.floor(n / count ** 2)]);
}

/** Those of total degree at most `most`, by degree. */
export function totalExponents(dimension: number, most: number): Vector[] {
  return tensorExponents(dimension, most)
    .filter((exponent) => degreeOf(exponent) <= most)
    .sort((a, b) => degreeOf(a) - degreeOf(b));
}

/** Finds an exponent in a list, after adding `step` to it along an axis. One that is not there gives −1. */
export function exponentFinder(exponents: Vector[]): (exponent: Vector, axis?: number, step?: number) => number {
  const keyOf = ([i, j, k]: Vector): number => i + 128 * (j + 128 * k);
  const indices = new Map(exponents.map((exponent, index) => [keyOf(exponent), index]));
  return (exponent, axis = 0, step = 0) => indices.get(keyOf(exponent) + step * 128 ** axis) ?? -1;
}

export class Jets {
  readonly size: number;
  readonly exponents: Vector[];
  /** As assembly/galerkin/jets.ts reads them. */
  readonly lower: number[];
  readonly products: number[];
  private readonly higher: number[];

  constructor(
    readonly dimension: number,
    readonly order: number,
  ) {
    const exponents = totalExponents(dimension, order);
    const find = exponentFinder(exponents);
    const neighbours = (step: number): number[] =>
      exponents.flatMap((exponent) => range(3).map((axis) => find(exponent, axis, step)));
    [this.exponents, this.size, this.lower, this.higher] = [exponents, exponents.length, neighbours(-1), neighbours(1)];
    this.products = exponents.flatMap((sum, k) =>
      exponents.flatMap((part, i) => {
        const j = find([sum[0] - part[0], sum[1] - part[1], sum[2] - part[2]]);
        return j < 0 ? [] : [i, j, k];
      }),
    );
  }

  /** Adds to an operator the derivative along each direction in turn, times a factor. Returns the operator. */
  derivative(directions: readonly Vector[], factor = 1, operator: number[] = new Array(this.size).fill(0)): number[] {
    const descend = (entry: number, weight: number, depth: number): void => {
      if (depth === directions.length) operator[entry] += weight;
      for (let axis = 0; depth < directions.length && axis < this.dimension; axis++) {
        const next = this.higher[3 * entry + axis];
        // The exponents multiply up to the factorials that a Taylor coefficient lacks.
        if (directions[depth][axis] !== 0)
          descend(next, weight * directions[depth][axis] * this.exponents[next][axis], depth + 1);
      }
    };
    descend(0, factor, 0);
    return operator;
  }

  /** The same for that derivative of the Laplacian. */
  laplacian(
    directions: readonly Vector[] = [],
    factor = 1,
    operator: number[] = new Array(this.size).fill(0),
  ): number[] {
    for (let axis = 0; axis < this.dimension; axis++)
      this.derivative([axes[axis], axes[axis], ...directions], factor, operator);
    return operator;
  }
}

const known = /* @__PURE__ */ new Map<number, Jets>();

/** `order` is at least 1. */
export const jetsOf = (dimension: number, order: number): Jets =>
  remember(known, 4 * order + dimension, () => new Jets(dimension, order));
