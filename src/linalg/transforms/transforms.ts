// The public Fourier and sine transforms.
import * as v from 'valibot';
import { InputError } from '../../core/errors';
import { integerFrom, object, parse } from '../../core/schema';
import { type Workspace, withWorkspace } from '../../wasm/workspace';
import { checkArray, checkOut, getChecked, putChecked } from '../checks';
import { checkAxis, checkShape, type GridLines, linesAlong } from '../lines/grid';
import { type GridTransform, planFourier, planSine, type SineType } from './plan';

export interface TransformOptions {
  /** Whether to undo the transform, scaling included. Default false. */
  inverse?: boolean;
  /** The nodes along each axis of a grid, of which axis 0 varies fastest. By default the data are one line. */
  shape?: readonly number[];
  /** The one axis to transform along. By default all are transformed. */
  axis?: number;
}

export interface SineTransformOptions extends TransformOptions {
  /** 1 (the default), 2, 3 or 4. */
  type?: SineType;
}

const optionEntries = (): v.ObjectEntries => ({
  inverse: v.optional(v.boolean()),
  shape: v.optional(v.array(v.number())),
  axis: v.optional(v.number()),
});

function transformAxes(
  values: ArrayLike<number>,
  parts: number,
  options: TransformOptions,
  out: Float64Array | undefined,
  plan: (workspace: Workspace, lines: GridLines) => GridTransform,
): Float64Array {
  checkArray('values', values);
  if (values.length % parts !== 0) {
    throw new InputError(`values must hold real and imaginary parts in turn, but has length ${values.length}.`);
  }
  const { shape = [values.length / parts], axis } = options;
  const size = parts * checkShape(shape);
  if (axis !== undefined) checkAxis(axis, shape.length);
  checkOut(out, size);
  return withWorkspace((workspace) => {
    const grid = putChecked(workspace, 'values', values, size);
    for (const each of axis === undefined ? shape.keys() : [axis]) {
      if (size > 0) withWorkspace((scope) => plan(scope, linesAlong(shape, each))(grid));
    }
    return getChecked(workspace, grid, size, out);
  });
}

/**
 * The discrete Fourier transform Xₖ = Σ xⱼ·exp(−2πijk/n), of any length, in O(n log n). Complex numbers come as real and
 * imaginary parts in turn. The inverse has the opposite sign and divides by n. `out` may be `values`.
 */
export function fft(values: ArrayLike<number>, options: TransformOptions = {}, out?: Float64Array): Float64Array {
  parse(object(optionEntries()), options, 'options');
  const { inverse = false } = options;
  return transformAxes(values, 2, options, out, (workspace, lines) => planFourier(workspace, lines, inverse));
}

/**
 * The discrete sine transform of any length, scaled as in SciPy and FFTW. Type 1 is yₖ = 2 Σ xⱼ sin(π(j+1)(k+1)/(n+1)).
 * Types 2, 3 and 4 divide by n, and have j + ½, k + ½ or both; type 3 halves its last term. `out` may be `values`.
 */
export function sineTransform(
  values: ArrayLike<number>,
  options: SineTransformOptions = {},
  out?: Float64Array,
): Float64Array {
  parse(object({ ...optionEntries(), type: v.optional(integerFrom(1, 4)) }), options, 'options');
  const { type = 1, inverse = false } = options;
  return transformAxes(values, 1, options, out, (workspace, lines) => planSine(workspace, lines, type, inverse));
}
