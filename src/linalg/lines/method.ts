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

/** Runs `work` on the numbers in the Wasm memory, once they are known to be finite. */
export function withSource(
  workspace: Workspace,
  name: string,
  source: Source,
  length: number,
  work: (pointer: Pointer) => void,
): void {
  const pointer = typeof source === 'number' ? source : workspace.putFloats(source);
  checkFinite(workspace, name, pointer, length);
  work(pointer);
  if (pointer !== source) workspace.release(pointer);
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
