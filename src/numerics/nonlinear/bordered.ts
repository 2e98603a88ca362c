// A large system with a few more unknowns and equations, such as those of a free surface, by its Schur complement.

import { innerProduct, plus } from '../../core/arrays';
import { denseMatrix } from '../../linalg/dense/matrix';
import { type Factorization, lu } from '../../linalg/matrix';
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

export interface SchurEstimate {
  /** The columns of the Schur complement, for unknowns that are counted in their typical sizes. */
  slopes: Float64Array[];
  /** The share of a step that may lie in directions whose columns are only estimates. */
  share: number;
}

/**
 * `inner` solves with the large system's own Jacobian at x, where the residual is f. The rest is differences, at the
 * cost of a solve for each direction in which the last unknowns move. Given the `slopes` from a point nearby, it takes
 * only the directions that its steps need, and mends the slopes along them. An empty list is filled.
 */
export function borderedSolver(
  system: BorderedSystem,
  inner: LinearSolver,
  x: Float64Array,
  f: Float64Array,
  { slopes, share }: SchurEstimate = { slopes: [], share: 0 },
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
  /** Orthonormal directions, and how all unknowns move along each while the large system stays solved. */
  const known: { direction: Float64Array; response: Float64Array }[] = [];
  const explore = (direction: Float64Array): Float64Array => {
    const [move, trial] = [direction.map((part, k) => part * scales[size + k]), x.slice()];
    trial.set(plus(x.subarray(size), differenceStep, move), size);
    const response = inside(plus(f, -1, system.residual(trial)));
    for (let i = 0; i < size; i++) response[i] /= differenceStep;
    response.set(move, size);
    known.push({ direction, response });
    return slopeOfBorder(response, differenceStep);
  };
  let schur: Factorization | undefined;
  const movesFor = (rhs: Float64Array): Float64Array => {
    schur ??= lu(denseMatrix(slopes.map((_, row) => slopes.map((column) => column[row]))));
    return schur.solve(rhs);
  };
  const dispose = (): void => {
    inner.dispose?.();
    schur?.dispose();
  };
  try {
    if (slopes.length === 0)
      slopes.push(...Array.from({ length: count }, (_, k) => explore(new Float64Array(count).with(k, 1))));
  } catch (error) {
    dispose();
    throw error;
  }
  return {
    solve(rhs) {
      const solution = inside(rhs);
      let length = 1e-300;
      for (let i = 0; i < size; i++) length = Math.max(length, Math.abs(solution[i]) / scales[i]);
      const left = plus(rhs.subarray(size), -1, slopeOfBorder(solution, differenceStep / length));
      let moves = movesFor(left);
      while (known.length < count) {
        const rest = [...known, ...known].reduce(
          (all, { direction }) => plus(all, -innerProduct(all, direction), direction),
          moves,
        );
        const norm = Math.hypot(...rest);
        if (!(norm > share * Math.hypot(...moves))) break;
        const direction = rest.map((part) => part / norm);
        const miss = slopes.reduce((all, column, k) => plus(all, -direction[k], column), explore(direction));
        for (let k = 0; k < count; k++) slopes[k] = plus(slopes[k], direction[k], miss);
        schur?.dispose();
        schur = undefined;
        moves = movesFor(left);
      }
      for (const { direction, response } of known) {
        const part = innerProduct(moves, direction);
        for (let i = 0; i < x.length; i++) solution[i] += part * response[i];
      }
      return solution;
    },
    dispose,
  };
}
