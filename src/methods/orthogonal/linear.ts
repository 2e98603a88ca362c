// The linear solvers of Newton's method on an orthogonal grid.
import { type FillPattern, filledGmres, fillPattern } from '../../linalg/krylov/filled';
import { sparseMatrix } from '../../linalg/sparse/matrix';
import type { LinearSolver } from '../../numerics/nonlinear/newton';
import { factorTriplets, type Triplets } from '../../numerics/nonlinear/tape-runner';

/** It serves Jacobians whose entries have the same places, zero or not. `fill` is the k of ILU(k). */
export function linearMethod(method: 'sparse' | 'banded' | 'gmres', fill: number): (entries: Triplets) => LinearSolver {
  if (method !== 'gmres') return (entries) => factorTriplets(entries, method);
  let pattern: FillPattern | undefined;
  return (entries) => {
    const { size, rows, values } = entries;
    const scales = new Float64Array(size);
    for (let k = 0; k < values.length; k++) scales[rows[k]] = Math.max(scales[rows[k]], Math.abs(values[k]));
    const matrix = sparseMatrix({ ...entries, values: values.map((value, k) => value / scales[rows[k]]) });
    pattern ??= fillPattern(matrix, fill);
    const solver = filledGmres(matrix, pattern, 1e-7);
    return { solve: (rhs) => solver.solve(rhs.map((value, i) => value / scales[i])), dispose: solver.dispose };
  };
}
