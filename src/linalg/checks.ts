// Checks on the arrays that users hand to the matrices and solvers.
import * as v from 'valibot';
import { InputError } from '../core/errors';
import type { Pointer, Workspace } from '../wasm/workspace';

/** An array inside a schema. Its entries are left to `putChecked`, which is much faster. */
export const arraySchema = /* @__PURE__ */ v.custom<ArrayLike<number>>(
  (input) => Array.isArray(input) || ArrayBuffer.isView(input),
  'a typed array or an array of numbers',
);

/** Refuses anything but a whole number from `least` up. */
export function checkCount(name: string, value: number, least = 0): void {
  if (!Number.isInteger(value) || value < least) {
    throw new InputError(`${name} must be a whole number, at least ${least}, but is ${String(value)}.`);
  }
}

/** Refuses anything but a typed array or an array of numbers, and another length than `length` if that is given. */
export function checkArray(name: string, values: ArrayLike<number>, length?: number): void {
  if (Array.isArray(values)) {
    const index = values.findIndex((value) => typeof value !== 'number');
    if (index >= 0) throw new InputError(`${name}[${index}] must be a number, but is of type ${typeof values[index]}.`);
  } else if (!ArrayBuffer.isView(values) || values.length === undefined || typeof values[0] === 'bigint') {
    throw new InputError(`${name} must be a typed array or an array of numbers.`);
  }
  if (length !== undefined && values.length !== length) {
    throw new InputError(`${name} must have length ${length}, but has length ${values.length}.`);
  }
}

/** Refuses a NaN or an infinity in an array that is already in the Wasm memory. */
export function checkFinite(workspace: Workspace, name: string, pointer: Pointer, length: number): void {
  const index = workspace.kernels.firstNonFinite(length, pointer);
  if (index >= 0) {
    throw new InputError(`${name}[${index}] must be finite, but is ${workspace.floatView(pointer, length)[index]}.`);
  }
}

/** Copies a user's array to `target`, or to a new block, and checks its length and that it is finite. */
export function putChecked(
  workspace: Workspace,
  name: string,
  values: ArrayLike<number>,
  length: number,
  target?: Pointer,
): Pointer {
  checkArray(name, values, length);
  const pointer = target ?? workspace.floats(length);
  workspace.floatView(pointer, length).set(values);
  checkFinite(workspace, name, pointer, length);
  return pointer;
}

/** Refuses an `out` that is given but is not a Float64Array of this length. */
export function checkOut(out: Float64Array | undefined, length: number): void {
  if (out === undefined) return;
  // Unlike instanceof, the tag also recognises arrays from another realm, such as an iframe.
  if (out?.[Symbol.toStringTag] !== 'Float64Array') throw new InputError('out must be a Float64Array.');
  checkArray('out', out, length);
}

/** Copies a result out, into `out` if that is given. A result that overflowed is an error, and leaves `out` alone. */
export function getChecked(workspace: Workspace, pointer: Pointer, length: number, out?: Float64Array): Float64Array {
  checkOut(out, length);
  const index = workspace.kernels.firstNonFinite(length, pointer);
  if (index >= 0) {
    throw new InputError(`Entry ${index} of the result overflows. Rescale the data, or check for a singular matrix.`);
  }
  return workspace.getFloats(pointer, length, out);
}

/** Copies out `count` consecutive columns, each as an array of its own. */
export function getColumns(workspace: Workspace, pointer: Pointer, length: number, count: number): Float64Array[] {
  return Array.from({ length: count }, (_, c) => getChecked(workspace, pointer + 8 * c * length, length));
}
