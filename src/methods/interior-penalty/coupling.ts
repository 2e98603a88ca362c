// The matrix and the load of the terms on a face or a ridge, in the bases of its one or two cells.

import { addUp } from '../../core/arrays';
import type { Frames } from '../../geometry/mapped/frames';
import type { Facet } from '../../geometry/mapped/reference';
import type { Basis } from '../../numerics/polynomials/basis';
import type { Pointer } from '../../wasm/workspace';
import type { Pair } from './form';
import { isSeparable, separableMatrix } from './separable';

/** F(u)·J(v) + λF(v)·(J(u) − datum) + σ(J(u) − datum)·J(v) − force·J(v), at one point. */
export interface Term {
  /** For each cell: its operators, and their factors in the jump and in the flux. */
  pairs: Pair[];
  jumps: readonly number[];
  fluxes: readonly number[];
  sign: number;
  penalty: number;
  datum: number;
  force: number;
}

export interface Coupling {
  cells: number[];
  frames: Frames[];
  weights: number[];
  /** The same number for each point. */
  terms: Term[][];
  /** For a face on the boundary, its part of the cell's side. */
  facet?: Facet;
}

/** The operators J and F of each term on one cell: at each point, or once if all points have the same terms. */
function operatorsOf({ terms }: Coupling, side: number, part: 'flux' | 'liftedFlux'): number[] {
  const operators: number[] = [];
  for (const list of terms[0] === terms[terms.length - 1] ? [terms[0]] : terms) {
    for (const { pairs, jumps, fluxes } of list) {
      for (const weight of pairs[side].jump) operators.push(part === 'flux' ? jumps[side] * weight : 0);
      for (const weight of pairs[side][part] as number[]) operators.push(fluxes[side] * weight);
    }
  }
  return operators;
}

/** From a table for each cell, with a column for each of its polynomials, to one in the space's own unknowns. */
export type Extractor = (tables: Pointer[], rows: number) => { table: Pointer; size: number };

export interface CouplingSettings {
  extract?: Extractor;
  /** For a lifted form, each cell's matrix from u to the projection of Δu. */
  liftings?: Pointer[];
  /** The block above the diagonal is not needed. */
  isLower?: boolean;
}

/** On a whole flat side the terms are the same at every point, but for their data. */
function sideMatrix({ frames: [frames], weights, terms: [list], facet }: Coupling, basis: Basis): Pointer {
  const area = addUp(weights);
  const rows = list.flatMap(({ pairs: [{ jump, flux }], fluxes: [share], penalty, sign }) => [
    { test: jump, trial: jump.map((weight, j) => area * (penalty * weight + share * flux[j])) },
    { test: flux, trial: jump.map((weight) => area * share * sign * weight) },
  ]);
  return separableMatrix(
    frames,
    basis,
    rows.map(({ test }) => test),
    rows.map(({ trial }) => trial),
    facet,
  );
}

export function couple(
  coupling: Coupling,
  bases: Basis[],
  { liftings, isLower, extract }: CouplingSettings,
): { matrix: Pointer; load?: Float64Array } {
  const { frames, weights, terms } = coupling;
  const { scratch } = frames[0];
  const { gemm, gemv, mixRowPairs } = scratch.kernels;
  const perPoint = 2 * terms[0].length;
  const rows = perPoint * terms.length;
  const first = bases[0].size;
  const [factors, data]: number[][] = [[], []];
  terms.forEach((list, q) => {
    for (const { penalty, sign, datum, force } of list) {
      factors.push(weights[q] * penalty, weights[q], weights[q] * sign);
      data.push(weights[q] * (penalty * datum + force), weights[q] * sign * datum);
    }
  });
  const isWholeSide = !liftings && !extract && !!coupling.facet?.id && isSeparable(frames[0].cell, bases[0]);
  const hasData = data.some(Boolean);
  if (isWholeSide && !hasData) return { matrix: sideMatrix(coupling, bases[0]) };
  const tests = bases.map((basis, side) => {
    const own = frames[side].ofBasis(operatorsOf(coupling, side, 'flux'), perPoint, basis);
    if (!liftings) return own;
    const lifted = frames[side].ofBasis(operatorsOf(coupling, side, 'liftedFlux'), perPoint, basis);
    gemm(0, 0, rows, basis.size, basis.size, 1, lifted, rows, liftings[side], basis.size, 1, own, rows);
    return own;
  });
  let load: Float64Array | undefined;
  if (hasData) {
    const sums = scratch.floats(first);
    gemv(1, rows, first, 1, tests[0], rows, scratch.putFloats(data), 0, sums);
    load = scratch.getFloats(sums, first);
  }
  if (isWholeSide) return { matrix: sideMatrix(coupling, bases[0]), load };
  const blocks = extract ? [extract(tests, rows)] : tests.map((table, side) => ({ table, size: bases[side].size }));
  const size = blocks[0].size + (blocks[1]?.size ?? 0);
  const [matrix, trials, mixing] = [
    scratch.floats(size * size),
    scratch.floats(rows * size),
    scratch.putFloats(factors),
  ];
  blocks.forEach((block, i) => {
    mixRowPairs(rows / 2, block.size, mixing, block.table, trials + 8 * i * blocks[0].size * rows);
  });
  blocks.forEach((block, i) => {
    const [columns, corner] = [isLower && i === 0 ? block.size : size, matrix + 8 * i * blocks[0].size];
    gemm(1, 0, block.size, columns, rows, 1, block.table, rows, trials, rows, 0, corner, size);
  });
  return { matrix, load };
}
