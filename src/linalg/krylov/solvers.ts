// The public iterative solvers for sparse matrices.
import * as v from 'valibot';
import { ConvergenceError, InputError } from '../../core/errors';
import { commonOptions } from '../../core/options';
import { integerFrom, object, parse } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { type Workspace, withWorkspace } from '../../wasm/workspace';
import { arraySchema, checkOut, getChecked, putChecked } from '../checks';
import { rowsOf, type SparseMatrix } from '../sparse/matrix';
import { checkSymmetric, multiplyRows } from '../sparse/rows';
import { incompleteLu } from './incomplete';
import { type Cycle, conjugateGradientCycle, gmresCycle, iterate, type KrylovSystem } from './iterations';

export interface IterativeOptions {
  /** The largest ‖rhs − Ax‖₂/‖rhs‖₂ to accept. Default 1e-10. */
  tolerance?: number;
  /** Default 10,000. */
  maxIterations?: number;
  /** The first guess. Default zero. */
  initial?: ArrayLike<number>;
  /** Default 'ilu': incomplete LU factors on the matrix's own pattern. */
  preconditioner?: 'ilu' | 'none';
}

export interface GmresOptions extends IterativeOptions {
  /** The iterations between restarts, each of which stores a vector. Default 60. */
  restart?: number;
}

export interface IterativeSolution {
  solution: Float64Array;
  iterations: number;
  /** ‖rhs − Ax‖₂/‖rhs‖₂. */
  residual: number;
}

type OptionEntries = { [Key in keyof IterativeOptions]-?: v.GenericSchema<IterativeOptions[Key]> };

interface Method {
  name: string;
  isDefinite: boolean;
  /** What to try if it does not converge, apart from the tolerance. */
  remedy: string;
  createCycle(workspace: Workspace, system: KrylovSystem): Cycle;
}

function optionEntries(): OptionEntries {
  return {
    tolerance: commonOptions.tolerance,
    maxIterations: v.optional(integerFrom(1)),
    initial: v.optional(arraySchema),
    preconditioner: v.optional(v.picklist(['ilu', 'none'])),
  };
}

function solveIteratively(
  method: Method,
  matrix: SparseMatrix,
  rhs: ArrayLike<number>,
  options: IterativeOptions,
  out?: Float64Array,
): IterativeSolution {
  const { tolerance = 1e-10, maxIterations = 10_000, initial, preconditioner = 'ilu' } = options;
  return withWorkspace((workspace) => {
    const a = rowsOf(workspace, 'matrix', matrix);
    const { size } = a;
    checkOut(out, size);
    const b = putChecked(workspace, 'rhs', rhs, size);
    const x = initial ? putChecked(workspace, 'options.initial', initial, size) : workspace.zeros(size);
    if (method.isDefinite) withWorkspace((scratch) => checkSymmetric(scratch, a));
    const system: KrylovSystem = {
      size,
      multiply: (from, to) => multiplyRows(workspace, a, from, to),
      precondition: preconditioner === 'ilu' ? incompleteLu(workspace, a, method.isDefinite) : () => {},
    };
    const outcome = iterate(workspace, system, method.createCycle(workspace, system), b, x, tolerance, maxIterations);
    if (outcome.residual <= tolerance) return { solution: getChecked(workspace, x, size, out), ...outcome };
    const stop = outcome.iterations < maxIterations ? 'stalled' : 'reached maxIterations';
    const residual = formatNumber(outcome.residual, 2);
    throw new ConvergenceError(
      `${method.name} ${stop} after ${outcome.iterations} iterations, at a residual of ${residual}. Loosen the tolerance, ${method.remedy}.`,
      Number.isFinite(outcome.residual) ? { solution: workspace.getFloats(x, size), ...outcome } : undefined,
    );
  });
}

/** Solves Ax = rhs for a symmetric positive definite matrix, by preconditioned conjugate gradients. */
export function conjugateGradient(
  matrix: SparseMatrix,
  rhs: ArrayLike<number>,
  options: IterativeOptions = {},
  out?: Float64Array,
): IterativeSolution {
  const refuse = (): never => {
    throw new InputError('The matrix is not positive definite. Use gmres or lu.');
  };
  const method: Method = {
    name: 'Conjugate gradients',
    isDefinite: true,
    remedy: 'raise maxIterations, or use cholesky',
    createCycle: (workspace, system) => conjugateGradientCycle(workspace, system, refuse),
  };
  return solveIteratively(method, matrix, rhs, parse(object(optionEntries()), options, 'options'), out);
}

/** Solves Ax = rhs for any square matrix, by restarted, preconditioned GMRES. */
export function gmres(
  matrix: SparseMatrix,
  rhs: ArrayLike<number>,
  options: GmresOptions = {},
  out?: Float64Array,
): IterativeSolution {
  const checked = parse(object({ ...optionEntries(), restart: v.optional(integerFrom(1), 60) }), options, 'options');
  const method: Method = {
    name: 'GMRES',
    isDefinite: false,
    remedy: 'raise restart or maxIterations, or use lu',
    createCycle: (workspace, system) => gmresCycle(workspace, system, Math.min(checked.restart, system.size)),
  };
  return solveIteratively(method, matrix, rhs, checked, out);
}
