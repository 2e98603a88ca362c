// One rule applied to many integrands.
import { InputError } from '../../core/errors';
import { checkArray, getChecked, putChecked } from '../../linalg/checks';
import { withWorkspace } from '../../wasm/workspace';

/** Σᵢ weights[i]·values[i + j·weights.length] for each j: `values` holds one integrand's samples after another. */
export function weightedSums(weights: ArrayLike<number>, values: ArrayLike<number>, out?: Float64Array): Float64Array {
  checkArray('weights', weights);
  checkArray('values', values);
  const { length } = weights;
  const count = values.length / length;
  if (!Number.isInteger(count)) {
    throw new InputError(`values must hold ${length} samples for each integrand, but has length ${values.length}.`);
  }
  return withWorkspace((workspace) => {
    const rule = putChecked(workspace, 'weights', weights, length);
    const samples = putChecked(workspace, 'values', values, values.length);
    const sums = workspace.floats(count);
    workspace.kernels.gemv(1, length, count, 1, samples, length, rule, 0, sums);
    return getChecked(workspace, sums, count, out);
  });
}
