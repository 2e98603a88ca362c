// Orthonormal polynomials on the unit simplex and the unit cube, by one recurrence.

import { addUp, range } from '../../core/arrays';
import { remember } from '../../core/memo';
import type { Pointer, Workspace } from '../../wasm/workspace';
import { degreeOf, exponentFinder, type Jets, tensorExponents, totalExponents } from './jets';
import type { Vector } from './vector';

/** Dubiner's polynomials on a simplex; on a cube, Legendre products of a degree on each axis, or of a total degree. */
export type Family = 'simplex' | 'cube' | 'polytope';

/** Ordered by degree, so that each basis starts with those of lower degree. */
export interface Basis {
  id: number;
  family: Family;
  dimension: number;
  degree: number;
  size: number;
  exponents: Vector[];
  /** As `tabulateRecurrence` reads them. */
  steps: Float64Array;
}

/**
 * A function is Π yₖⁿ Pₙ^(α,0)(xₖ/yₖ) over the axes k, with xₖ = 2ξₖ − yₖ. On a cube y = 1 and α = 0. On a simplex yₖ is
 * 1 less the later coordinates, and α is k plus twice the earlier exponents. Jacobi's recurrence runs on the last axis
 * whose exponent is not zero.
 */
function recurrence(exponents: Vector[], dimension: number, isSimplex: boolean): Float64Array {
  const find = exponentFinder(exponents);
  const alphaOf = (exponent: Vector, k: number): number => (isSimplex ? k + 2 * addUp(exponent.slice(0, k)) : 0);
  const scales = exponents.map((exponent) =>
    Math.sqrt(range(dimension).reduce((product, k) => product * (2 * exponent[k] + alphaOf(exponent, k) + 1), 1)),
  );
  const steps = new Float64Array(10 * exponents.length);
  steps[2] = scales[0];
  exponents.forEach((exponent, f) => {
    const k = exponent.findLastIndex((power) => power > 0);
    if (k < 0) return;
    const [n, alpha] = [exponent[k], alphaOf(exponent, k)];
    const s = 2 * n + alpha;
    const divisor = 2 * n * (n + alpha) * (s - 2);
    const [slope, shift, decay] =
      n === 1
        ? [s / 2, alpha / 2, 0]
        : [(s - 1) * s * (s - 2), (s - 1) * alpha ** 2, 2 * (n + alpha - 1) * (n - 1) * s].map(
            (term) => term / divisor,
          );
    const [a, b] = [find(exponent, k, -1), Math.max(0, find(exponent, k, -2))];
    const y = range(4).map((i) => (i === 0 ? 1 : isSimplex && i > k + 1 ? -1 : 0));
    const first = y.map((term, i) => ((i === k + 1 ? 2 * slope : (shift - slope) * term) * scales[f]) / scales[a]);
    steps.set([a, b, ...first, ...y.map((term) => term * Math.sqrt((decay * scales[f]) / scales[b]))], 10 * f);
  });
  return steps;
}

/** The least degree of a basis of this family that holds a function. */
export const shellOf = (family: Family, exponent: Vector): number =>
  family === 'cube' ? Math.max(...exponent) : degreeOf(exponent);

const known = /* @__PURE__ */ new Map<number, Basis>();

export function basisOf(family: Family, dimension: number, degree: number): Basis {
  const id = 12 * degree + 4 * (family === 'simplex' ? 0 : family === 'cube' ? 1 : 2) + dimension;
  return remember(known, id, () => {
    const all = (family === 'cube' ? tensorExponents : totalExponents)(dimension, degree);
    const exponents = all.sort((a, b) => shellOf(family, a) - shellOf(family, b));
    return {
      id,
      family,
      dimension,
      degree,
      size: exponents.length,
      exponents,
      steps: recurrence(exponents, dimension, family === 'simplex'),
    };
  });
}

/** A column for each function, holding its jet at each point in turn. Points have three coordinates. */
export function tabulate(
  workspace: Workspace,
  { size, steps }: Basis,
  jets: Pick<Jets, 'size' | 'lower'>,
  points: ArrayLike<number>,
): Pointer {
  const count = points.length / 3;
  const table = workspace.floats(count * jets.size * size);
  const inputs = [
    workspace.putInts(jets.lower),
    workspace.putFloats(steps),
    workspace.putFloats(points),
    workspace.floats(count * jets.size),
  ];
  workspace.kernels.tabulateRecurrence(jets.size, inputs[0], size, inputs[1], count, inputs[2], table, inputs[3]);
  for (const input of inputs.reverse()) workspace.release(input);
  return table;
}

/** In the place of jets, for a table of values. */
export const valuesOnly = { size: 1, lower: [-1, -1, -1] };
