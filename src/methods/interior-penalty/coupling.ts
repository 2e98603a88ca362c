// The matrix and the load of the terms on a face or a ridge, in the bases of its one or two cells.
import type { Frames } from '../../geometry/mapped/frames';
import type { Basis } from '../../numerics/polynomials/basis';
import type { Pointer } from '../../wasm/workspace';
import type { Pair } from './form';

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

export interface CouplingSettings {
  /** For a lifted form, each cell's matrix from u to the projection of Δu. */
  liftings?: Pointer[];
  /** The block above the diagonal is not needed. */
  isLower?: boolean;
}

export function couple(
  coupling: Coupling,
  bases: Basis[],
  { liftings, isLower }: CouplingSettings,
): { matrix: Pointer; load?: Float64Array } {
  const { frames, weights, terms } = coupling;
  const { scratch } = frames[0];
  const { gemm, gemv, mixRowPairs } = scratch.kernels;
  const perPoint = 2 * terms[0].length;
  const rows = perPoint * terms.length;
  const [first, size] = [bases[0].size, bases.reduce((sum, basis) => sum + basis.size, 0)];
  const tests = bases.map((basis, side) => {
    const own = frames[side].ofBasis(operatorsOf(coupling, side, 'flux'), perPoint, basis);
    if (!liftings) return own;
    const lifted = frames[side].ofBasis(operatorsOf(coupling, side, 'liftedFlux'), perPoint, basis);
    gemm(0, 0, rows, basis.size, basis.size, 1, lifted, rows, liftings[side], basis.size, 1, own, rows);
    return own;
  });
  const [factors, data]: number[][] = [[], []];
  terms.forEach((list, q) => {
    for (const { penalty, sign, datum, force } of list) {
      factors.push(weights[q] * penalty, weights[q], weights[q] * sign);
      data.push(weights[q] * (penalty * datum + force), weights[q] * sign * datum);
    }
  });
  const [matrix, trials, mixing] = [
    scratch.floats(size * size),
    scratch.floats(rows * size),
    scratch.putFloats(factors),
  ];
  for (let j = 0; j < bases.length; j++)
    mixRowPairs(rows / 2, bases[j].size, mixing, tests[j], trials + 8 * j * first * rows);
  for (let i = 0; i < bases.length; i++)
    gemm(
      1,
      0,
      bases[i].size,
      isLower && i === 0 ? first : size,
      rows,
      1,
      tests[i],
      rows,
      trials,
      rows,
      0,
      matrix + 8 * i * first,
      size,
    );
  if (!data.some(Boolean)) return { matrix };
  gemv(1, rows, first, 1, tests[0], rows, scratch.putFloats(data), 0, trials);
  return { matrix, load: scratch.getFloats(trials, first) };
}
