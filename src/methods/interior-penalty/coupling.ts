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

/** For each term, the test rows are J and λF, and the trial rows F + σJ and J, times the weight. */
function rowsOf(
  { frames, weights, terms }: Coupling,
  side: number,
  part: 'flux' | 'liftedFlux',
): [Float64Array, Float64Array] {
  const { size } = frames[0].jets;
  const [test, trial] = [0, 1].map(() => new Float64Array(2 * size * terms.length * terms[0].length));
  let k = 0;
  terms.forEach((list, q) => {
    for (const { pairs, jumps, fluxes, sign, penalty } of list) {
      const [jump, flux] = [pairs[side].jump, pairs[side][part] as number[]];
      const [jumpFactor, fluxFactor, weight] = [part === 'flux' ? jumps[side] : 0, fluxes[side], weights[q]];
      for (let j = 0; j < size; j++, k++) {
        test[k] = jumpFactor * jump[j];
        test[k + size] = sign * fluxFactor * flux[j];
        trial[k] = weight * (fluxFactor * flux[j] + penalty * test[k]);
        trial[k + size] = weight * test[k];
      }
      k += size;
    }
  });
  return [test, trial];
}

/** `liftings` holds, for a lifted form, each cell's matrix from u to the projection of Δu. */
export function couple(
  coupling: Coupling,
  bases: Basis[],
  liftings?: Pointer[],
): { matrix: Pointer; load?: Float64Array } {
  const { frames, weights, terms } = coupling;
  const { scratch } = frames[0];
  const { gemm } = scratch.kernels;
  const perPoint = 2 * terms[0].length;
  const rows = perPoint * terms.length;
  const size = bases.reduce((sum, basis) => sum + basis.size, 0);
  const tables = bases.map((basis, side) => {
    const table = frames[side].tables.of(scratch, basis, frames[side].sites, frames[side].jets);
    const apply = (operators: Float64Array): Pointer => frames[side].apply(operators, perPoint, table, basis.size);
    const own = rowsOf(coupling, side, 'flux').map(apply);
    if (!liftings) return own;
    rowsOf(coupling, side, 'liftedFlux').forEach((operators, i) => {
      gemm(0, 0, rows, basis.size, basis.size, 1, apply(operators), rows, liftings[side], basis.size, 1, own[i], rows);
    });
    return own;
  });
  const matrix = scratch.floats(size * size);
  const first = bases[0].size;
  for (let i = 0; i < bases.length; i++) {
    for (let j = 0; j < bases.length; j++) {
      gemm(
        1,
        0,
        bases[i].size,
        bases[j].size,
        rows,
        1,
        tables[i][0],
        rows,
        tables[j][1],
        rows,
        0,
        matrix + 8 * first * (i + j * size),
        size,
      );
    }
  }
  if (terms.every((list) => list.every(({ datum, force }) => datum === 0 && force === 0))) return { matrix };
  const data = terms.flatMap((list, q) =>
    list.flatMap(({ penalty, datum, force }) => [weights[q] * (penalty * datum + force), weights[q] * datum]),
  );
  const load = scratch.floats(first);
  scratch.kernels.gemv(1, rows, first, 1, tables[0][0], rows, scratch.putFloats(data), 0, load);
  return { matrix, load: scratch.getFloats(load, first) };
}
