// The layer below the public line solvers. Each kind of matrix gives a `FactorMethod` whose entries come from a
// `Source`. A solver inside the library passes pointers, takes a block of `bytes` from its workspace, and calls `factor`
// and `solve` itself. It may refill its arrays and call `factor` again: they are only read.
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';
import { checkArray, checkFinite, getChecked, putChecked } from '../checks';
import type { FactorMethod } from '../matrix';

/** Numbers that are in the Wasm memory already, or an array whose length has been checked. */
export type Source = Pointer | ArrayLike<number>;

export function copyIn(workspace: Workspace, source: Source, target: Pointer, length: number): void {
  if (typeof source === 'number') workspace.copyFloats(source, target, length);
  else workspace.floatView(target, length).set(source);
}

/** A part of a user's array, without a copy if it is a typed one. */
export function partOf(values: ArrayLike<number>, from: number, to: number): ArrayLike<number> {
  return (values as Float64Array).subarray?.(from, to) ?? (values as number[]).slice(from, to);
}

/** Whether writing to `out` leaves these arrays alone. */
export function areApart(inputs: ArrayLike<number>[], out: Float64Array): boolean {
  return inputs.every(
    (input) =>
      !ArrayBuffer.isView(input) ||
      input.buffer !== out.buffer ||
      input.byteOffset >= out.byteOffset + out.byteLength ||
      out.byteOffset >= input.byteOffset + input.byteLength,
  );
}

/** The sum of squares is the quickest test, and only numbers past 1e154 need the exact one. */
export function isAllFinite({ kernels }: Workspace, values: Pointer, length: number): boolean {
  return Number.isFinite(kernels.dot(length, values, values)) || kernels.firstNonFinite(length, values) < 0;
}

/** Runs `work` on the numbers in the Wasm memory, once they are known to be finite. Copies are freed afterwards. */
export function withSources<Result>(
  sources: [name: string, source: Source, length: number][],
  work: (...pointers: Pointer[]) => Result,
): Result {
  return withWorkspace((workspace) => {
    const pointers = sources.map(([name, source, length]) => {
      const pointer = typeof source === 'number' ? source : workspace.putFloats(source);
      if (!isAllFinite(workspace, pointer, length)) checkFinite(workspace, name, pointer, length);
      return pointer;
    });
    return work(...pointers);
  });
}

/** A checked copy of a user's array. */
export function keepChecked(name: string, values: ArrayLike<number>): Float64Array {
  return withWorkspace((workspace) =>
    workspace.getFloats(putChecked(workspace, name, values, values.length), values.length),
  );
}

/** Factors and solves in scratch memory. */
export function solveOnce(method: FactorMethod, rhs: ArrayLike<number>, out?: Float64Array): Float64Array {
  checkArray('rhs', rhs, method.size);
  return withWorkspace((workspace) => {
    const block = workspace.bytes(method.bytes);
    method.factor(workspace, block);
    const x = putChecked(workspace, 'rhs', rhs, method.size);
    method.solve(workspace, block, x);
    return getChecked(workspace, x, method.size, out);
  });
}
