// What the nonlinear solvers share: checked calls of the user's function, and its Jacobian by differences.

import { largest } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { checkArray } from '../../linalg/checks';
import { type DenseMatrix, denseMatrix } from '../../linalg/dense/matrix';
import { keepChecked } from '../../linalg/lines/method';

export type Residual = (x: Float64Array) => Float64Array;

/** A copy of what a callback returned, which may reuse its array. Without a length, any is accepted. */
export function keepResult(name: string, values: ArrayLike<number>, length?: number): Float64Array {
  checkArray(`The result of ${name}`, values, length);
  return new Float64Array(values);
}

export function checkStart(start: ArrayLike<number>): Float64Array {
  checkArray('start', start);
  return keepChecked('start', start);
}

/** Elsewhere a residual that is not finite only shortens the step. */
export function checkFirstResidual(values: Float64Array): Float64Array {
  const i = values.findIndex((value) => !Number.isFinite(value));
  if (i >= 0) throw new InputError(`The residual must be finite at the start, but its entry ${i} is ${values[i]}.`);
  return values;
}

/** The square root of the rounding error balances it against the error of a one-sided difference. */
export const differenceStep = 2 ** -26;

/** A forward difference, or a backward one at the edge of the function's domain. `at` evaluates at a changed value. */
export function difference(
  at: (value: number) => Float64Array,
  value: number,
  step: number,
  f: Float64Array,
): Float64Array {
  for (const moved of [value + step, value - step]) {
    const slope = at(moved).map((entry, i) => (entry - f[i]) / (moved - value));
    if (Number.isFinite(largest(slope))) return slope;
  }
  throw new InputError(`The residual is not finite on either side of ${value}, so it has no derivative there.`);
}

/** The Jacobian at x, where the residual is f. It needs no typical sizes of the unknowns. */
export function differenceJacobian(residual: Residual, x: Float64Array, f: Float64Array): DenseMatrix {
  const fallback = largest(x) || 1;
  const steps = x.map((value) => differenceStep * (Math.abs(value) > 1e-290 ? Math.abs(value) : fallback));
  const columnAt = (j: number): Float64Array => difference((value) => residual(x.with(j, value)), x[j], steps[j], f);
  const columns = Array.from(x, (_, j) => columnAt(j));
  // An unknown that happens to be near zero gets a step whose effect is lost beside each equation's other terms.
  const terms = f.map((value, i) =>
    columns.reduce((sum, column, j) => sum + Math.abs(column[i] * x[j]), Math.abs(value)),
  );
  const values = new Float64Array(f.length * x.length);
  for (let j = 0; j < x.length; j++) {
    const isLost = (): boolean => columns[j].every((slope, i) => Math.abs(slope) * steps[j] <= 1e-11 * terms[i]);
    const most = differenceStep * Math.max(fallback, 1);
    while (steps[j] < most && isLost()) {
      steps[j] = Math.min(most, Math.max(1e3 * steps[j], 1e-20 * most));
      columns[j] = columnAt(j);
    }
    for (let i = 0; i < f.length; i++) values[i * x.length + j] = columns[j][i];
  }
  return denseMatrix({ rows: f.length, columns: x.length, values });
}
