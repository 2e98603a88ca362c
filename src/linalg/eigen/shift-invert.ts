// Eigenvalues of Kx = λMx near a shift σ. They are the largest of μ = 1/(λ − σ), which Lanczos finds quickly.
import * as v from 'valibot';
import { ConvergenceError, InputError, SingularMatrixError } from '../../core/errors';
import { commonOptions } from '../../core/options';
import { finite, integerFrom, object, parse } from '../../core/schema';
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';
import { getColumns } from '../checks';
import type { Eigensystem } from '../dense/decompositions';
import { factorIn } from '../matrix';
import { factorCholeskyIn } from '../sparse/cholesky';
import { sparseLu } from '../sparse/lu';
import { rowsOf, type SparseMatrix } from '../sparse/matrix';
import { checkSymmetric, identity, multiplyRows, type SparseRows, unite } from '../sparse/rows';
import { largestEigenpairs, type Pencil } from './lanczos';

export interface EigenOptions {
  /** How many eigenvalues to find. */
  count: number;
  /** They are the nearest to this. Default 0. */
  shift?: number;
  /** M in Kx = λMx: symmetric and positive definite. Default the identity. */
  mass?: SparseMatrix;
  /** The relative accuracy of each λ − shift. Default 1e-12. The vectors have about its square root. */
  tolerance?: number;
}

/** The result, or undefined if a factorisation failed. */
function unlessSingular<Result>(factor: () => Result): Result | undefined {
  try {
    return factor();
  } catch (error) {
    if (error instanceof SingularMatrixError) return undefined;
    throw error;
  }
}

/** A pencil with the eigenvalues μ, or undefined if S = K − σM is singular. */
function invertedPencil(
  workspace: Workspace,
  stiffness: SparseRows,
  mass: SparseRows,
  shift: number,
): Pencil | undefined {
  const { size } = stiffness;
  const [shifted, massValues] = unite(workspace, stiffness, mass);
  workspace.kernels.axpy(shifted.count, -shift, massValues, shifted.values);
  const multiply = (x: Pointer, y: Pointer, count: number): void => multiplyRows(workspace, mass, x, y, count);
  const solveDefinite = unlessSingular(() => factorCholeskyIn(workspace, shifted));
  if (solveDefinite) return { size, multiply, solve: solveDefinite };

  // Inside the spectrum S is indefinite, so the inner product is M's: MS⁻¹Mx = μMx.
  const solveShifted = unlessSingular(() => sparseLu(shifted, (method) => factorIn(workspace, method)));
  if (!solveShifted) return undefined;
  const solve = unlessSingular(() => factorCholeskyIn(workspace, mass));
  if (!solve)
    throw new InputError('options.mass must be positive definite, unless the shift is below all eigenvalues.');
  const between = workspace.floats(size);
  return {
    size,
    solve,
    byMagnitude: true,
    multiply(x, y, count) {
      for (let offset = 0; offset < 8 * size * count; offset += 8 * size) {
        multiply(x + offset, between, 1);
        solveShifted(between);
        multiply(between, y + offset, 1);
      }
    },
  };
}

function energyOf(workspace: Workspace, matrix: SparseRows, x: Pointer, work: Pointer): number {
  multiplyRows(workspace, matrix, x, work);
  return workspace.kernels.dot(matrix.size, x, work);
}

/** The eigenpairs, with the distances from the shift of the nearest and the farthest. Undefined if S is singular. */
function searchAt(
  stiffness: SparseRows,
  mass: SparseRows,
  shift: number,
  count: number,
  tolerance: number,
): (Eigensystem & { nearest: number; farthest: number }) | undefined {
  return withWorkspace((workspace) => {
    const { size } = mass;
    const pencil = invertedPencil(workspace, stiffness, mass, shift);
    if (!pencil) return undefined;
    const { values: inverted, vectors } = largestEigenpairs(workspace, pencil, count, tolerance);
    const work = workspace.floats(size);
    let farthest = 0;
    for (let c = 0, x = vectors; c < count; c++, x += 8 * size) {
      const energy = energyOf(workspace, mass, x, work);
      if (!(energy > 0)) throw new InputError('options.mass must be positive definite.');
      workspace.kernels.divide(size, Math.sqrt(energy), x);
      // The Rayleigh quotient shows the true distance even where μ is only rounding error.
      farthest = Math.max(farthest, Math.abs(energyOf(workspace, stiffness, x, work) - shift));
    }
    const columns = getColumns(workspace, vectors, size, count);
    const order = [...inverted.keys()].sort((i, j) => 1 / inverted[i] - 1 / inverted[j]);
    const values = Float64Array.from(order, (i) => shift + 1 / inverted[i]);
    return { values, vectors: order.map((i) => columns[i]), nearest: 1 / Math.abs(inverted[0]), farthest };
  });
}

/**
 * The eigenpairs of Kx = λMx nearest to a shift, for a symmetric K, by shift-invert block Lanczos. Repeated eigenvalues
 * come with all their copies. The shift may be an eigenvalue, as 0 is for a free structure.
 */
export function eigenNear(matrix: SparseMatrix, options: EigenOptions): Eigensystem {
  const entries = {
    count: integerFrom(0),
    shift: v.optional(finite),
    mass: v.optional(v.unknown()),
    tolerance: commonOptions.tolerance,
  };
  const { count, shift = 0, tolerance = 1e-12 } = parse(object(entries), options, 'options');
  return withWorkspace((workspace) => {
    const stiffness = checkSymmetric(workspace, rowsOf(workspace, 'matrix', matrix));
    const { size } = stiffness;
    const mass =
      options.mass === undefined
        ? identity(workspace, size)
        : checkSymmetric(workspace, rowsOf(workspace, 'options.mass', options.mass));
    if (mass.size !== size) throw new InputError(`options.mass must have size ${size}, but has size ${mass.size}.`);
    const [stiffest, heaviest] = [stiffness, mass].map((part) =>
      workspace.kernels.largestMagnitude(part.count, part.values),
    );
    const leastOffset = 1e-13 * (stiffest / heaviest || 1);
    // A shift on an eigenvalue makes one μ so large that the others drown in its rounding. Then the shift steps aside.
    for (let attempt = 0, offset = 0; attempt < 8; attempt++) {
      const found = searchAt(stiffness, mass, shift - offset, count, tolerance);
      if (found && !(found.farthest > 1e6 * found.nearest)) return { values: found.values, vectors: found.vectors };
      offset = Math.max(leastOffset, found ? 1e-4 * found.farthest : 100 * offset);
    }
    throw new ConvergenceError(`The matrices have fewer than ${count} finite eigenvalues. Check options.mass.`);
  });
}
