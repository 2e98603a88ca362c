// Scoped Wasm memory: the way that the rest of the library reaches the kernels.
import { Nabla4Error } from '../core/errors';
import { free, heapBuffer, heapFloats, type Pointer } from './heap';
import { allocate, type Resident } from './resident';
import { type Kernels, runtime } from './runtime';

export type { Pointer };

const shortList = 64;

/**
 * Owns blocks of Wasm memory until its scope ends. A pointer stays valid for that long. A view does not: any
 * allocation, and so any user callback, may detach it. Take a view where it is used, and do not keep it.
 */
export class Workspace {
  readonly kernels: Kernels = runtime().kernels;
  private readonly blocks: Pointer[] = [];
  private readonly pinned: Resident[] = [];

  /** An uninitialised block. */
  bytes(count: number): Pointer {
    const pointer = allocate(count);
    this.blocks.push(pointer);
    return pointer;
  }

  /** An uninitialised f64 array. */
  floats(length: number): Pointer {
    return this.bytes(8 * length);
  }

  /** An uninitialised i32 array. */
  ints(length: number): Pointer {
    return this.bytes(4 * length);
  }

  zeros(length: number): Pointer {
    const pointer = this.floats(length);
    this.floatView(pointer, length).fill(0);
    return pointer;
  }

  putFloats(values: ArrayLike<number>): Pointer {
    const pointer = this.floats(values.length);
    // A loop copies a short list faster than a new view does.
    if (values.length > shortList) this.floatView(pointer, values.length).set(values);
    else for (let i = 0, all = heapFloats(), first = pointer / 8; i < values.length; i++) all[first + i] = values[i];
    return pointer;
  }

  putInts(values: ArrayLike<number>): Pointer {
    const pointer = this.ints(values.length);
    this.intView(pointer, values.length).set(values);
    return pointer;
  }

  /** Copies an f64 array out, into `out` if that is given. */
  getFloats(pointer: Pointer, length: number, out: Float64Array = new Float64Array(length)): Float64Array {
    out.set(this.floatView(pointer, length));
    return out;
  }

  copyFloats(from: Pointer, to: Pointer, length: number): void {
    this.floatView(to, length).set(this.floatView(from, length));
  }

  floatView(pointer: Pointer, length: number): Float64Array {
    return new Float64Array(heapBuffer(), pointer, length);
  }

  intView(pointer: Pointer, length: number): Int32Array {
    return new Int32Array(heapBuffer(), pointer, length);
  }

  byteView(pointer: Pointer, length: number): Uint8Array {
    return new Uint8Array(heapBuffer(), pointer, length);
  }

  /** The address of a long-lived block, which stays in place until this scope ends. */
  pin(resident: Resident): Pointer {
    const pointer = resident.pin();
    this.pinned.push(resident);
    return pointer;
  }

  /** Frees one of this workspace's blocks early. */
  release(pointer: Pointer): void {
    this.blocks.splice(this.blocks.lastIndexOf(pointer), 1);
    free(pointer);
  }

  close(): void {
    const { blocks, pinned } = this;
    while (blocks.length > 0) free(blocks.pop() as Pointer);
    while (pinned.length > 0) pinned.pop()?.unpin();
  }
}

/** Runs `work` with a workspace, and frees it however that ends. Scopes nest, so a callback may call the library. */
export function withWorkspace<Result>(work: (workspace: Workspace) => Result): Result {
  const workspace = new Workspace();
  try {
    return work(workspace);
  } catch (error) {
    if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    throw new Nabla4Error(`A kernel failed (${error.message}). This is a bug in nabla4.`, { cause: error });
  } finally {
    workspace.close();
  }
}
