// A large system with a few more unknowns and equations, such as those of a free surface, by its Schur complement.

import { plus } from '../../core/arrays';
import { denseMatrix } from '../../linalg/dense/matrix';
import { lu } from '../../linalg/matrix';
import { type LinearSolver, solveWith } from './newton';
import { differenceStep } from './residual';

export interface BorderedSystem {
  /** The number of the large system's unknowns, which come first. The others have sizes near 1. */
  size: number;
  residual(x: Float64Array): Float64Array;
  /** The last equations alone. */
  border(x: Float64Array): Float64Array;
  /** The typical size of each unknown. */
  scales: Float64Array;
}

/** `inner` solves with the large system's own Jacobian at x, where the residual is f. The rest is differences. */
export function borderedSolver(
  system: BorderedSystem,
  inner: LinearSolver,
  x: Float64Array,
  f: Float64Array,
): LinearSolver {
  const { size, scales } = system;
  const count = x.length - size;
  const inside = (rhs: Float64Array): Float64Array => {
    const solution = new Float64Array(x.length);
    solution.set(solveWith(inner, rhs.subarray(0, size)));
    return solution;
  };
  const slopeOfBorder = (direction: Float64Array, step: number): Float64Array =>
    system.border(plus(x, step, direction)).map((value, k) => (value - f[size + k]) / step);
  try {
    // How all unknowns move with each of the last, while the large system stays solved.
    const values = new Float64Array(count * count);
    const responses = Array.from({ length: count }, (_, k) => {
      const response = inside(plus(f, -1, system.residual(x.with(size + k, x[size + k] + differenceStep))));
      for (let i = 0; i < size; i++) response[i] /= differenceStep;
      response[size + k] = 1;
      for (const [row, slope] of slopeOfBorder(response, differenceStep).entries()) values[row * count + k] = slope;
      return response;
    });
    const schur = lu(denseMatrix({ rows: count, columns: count, values }));
    return {
      solve(rhs) {
        const solution = inside(rhs);
        let length = 1e-300;
        for (let i = 0; i < size; i++) length = Math.max(length, Math.abs(solution[i]) / scales[i]);
        const moves = schur.solve(plus(rhs.subarray(size), -1, slopeOfBorder(solution, differenceStep / length)));
        responses.forEach((response, k) => {
          for (let i = 0; i < x.length; i++) solution[i] += moves[k] * response[i];
        });
        return solution;
      },
      dispose() {
        inner.dispose?.();
        schur.dispose();
      },
    };
  } catch (error) {
    inner.dispose?.();
    throw error;
  }
}
