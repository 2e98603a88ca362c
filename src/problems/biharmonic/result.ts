// One result for every method.

import { addUp } from '../../core/arrays';
import { ConvergenceError, InputError } from '../../core/errors';
import type { Report } from '../../core/options';
import { formatPoint } from '../../core/text';
import { withView } from '../view';
import { type ErrorNorms, type ExactSolution, errorNorms, hessianNames } from './error-norms';
import type { Solution } from './method';

/** The entries with z are there in three dimensions. */
export interface Hessian {
  xx: number;
  yy: number;
  xy: number;
  zz?: number;
  xz?: number;
  yz?: number;
}

export interface BiharmonicSummary {
  /** The value of the largest magnitude, with its sign, if the method looks for it. */
  peak?: { value: number; at: number[] };
  report: Report;
}

/** Each function of a point raises InputError outside the domain. */
export interface BiharmonicFields extends BiharmonicSummary {
  value(x: number, y?: number, z?: number): number;
  gradient(x: number, y?: number, z?: number): number[];
  hessian(x: number, y?: number, z?: number): Hessian;
  laplacian(x: number, y?: number, z?: number): number;
  errorNorms(exact: ExactSolution): ErrorNorms;
  toJSON(): BiharmonicSummary;
}

/** Reads a point's jet, or says why it cannot. */
export function readJet(point: (number | undefined)[], read: (point: number[]) => ArrayLike<number>): number[] {
  if (!point.every(Number.isFinite)) {
    throw new InputError(`Expected ${point.length} finite coordinates, but got ${point.map(String).join(', ')}.`);
  }
  const jet = Array.from(read(point as number[]));
  if (!Number.isNaN(jet[0])) return jet;
  throw new InputError(`The point ${formatPoint(point as number[])} is outside the domain.`);
}

/** Returns the result, or raises ConvergenceError with it as the best attempt. */
export function buildResult(method: string, dimension: number, solution: Solution): BiharmonicFields {
  const { unknowns, errorEstimate, warnings, failure } = solution;
  const report = { method, unknowns, ...(errorEstimate === undefined ? {} : { errorEstimate }), warnings };
  const summary = { ...solution.summary, report };
  const reader =
    <Found>(order: 0 | 1 | 2, pick: (jet: number[]) => Found) =>
    (x: number, y?: number, z?: number): Found =>
      pick(readJet([x, y, z].slice(0, dimension), (point) => solution.field(point, order)));
  const names = hessianNames(dimension);
  const result: BiharmonicFields = {
    value: reader(0, ([value]) => value),
    gradient: reader(1, (jet) => jet.slice(1)),
    hessian: reader(2, (jet) => Object.fromEntries(names.map((name, k) => [name, jet[1 + dimension + k]])) as never),
    laplacian: reader(2, (jet) => addUp(jet.slice(1 + dimension, 1 + 2 * dimension))),
    errorNorms: (exact) => errorNorms(solution, dimension, exact),
    ...solution.extras,
    ...summary,
    toJSON: () => summary,
  };
  withView(result, () => solution.view());
  if (failure !== undefined) throw new ConvergenceError(failure, result);
  return result;
}
