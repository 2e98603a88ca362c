// Data that outlives a call, such as a factorisation. It stays in the Wasm memory while it is among the most recently
// used, and otherwise moves to an ordinary array, which the garbage collector frees. So nobody has to dispose of it.
import { InputError, LimitError } from '../core/errors';
import { free, heapBuffer, type Pointer, tryAllocate } from './heap';

const mostResidents = 32;
const mostResidentBytes = 512 * 2 ** 20;

/** In the Wasm memory now, least recently used first. */
const residents = new Set<Resident>();

function evictOne(): boolean {
  for (const resident of residents) if (resident.evict()) return true;
  return false;
}

function residentBytes(): number {
  let bytes = 0;
  for (const resident of residents) bytes += resident.bytes;
  return bytes;
}

function outOfMemory(bytes: number): LimitError {
  const size = Math.ceil(bytes / 2 ** 20);
  return new LimitError(`Out of memory: ${size} MiB more do not fit in WebAssembly's memory, which is at most 4 GiB.`);
}

/** An uninitialised block. Idle residents make way for it if they must. */
export function allocate(bytes: number): Pointer {
  if (bytes < 2 ** 32) {
    do {
      const pointer = tryAllocate(bytes);
      if (pointer !== undefined) return pointer;
    } while (evictOne());
  }
  throw outOfMemory(bytes);
}

/** A block that may move between uses, so it must hold offsets and no pointers. It starts uninitialised. */
export class Resident {
  private pointer: Pointer | undefined;
  private copy: Uint8Array | undefined;
  private users = 0;
  private isDisposed = false;

  constructor(readonly bytes: number) {}

  /** Brings the block into the Wasm memory and keeps it in place until `unpin`. `Workspace.pin` pairs the two. */
  pin(): Pointer {
    if (this.isDisposed) throw new InputError('This object was used after its dispose() was called.');
    if (this.pointer === undefined) {
      while (residents.size >= mostResidents || residentBytes() + this.bytes > mostResidentBytes) {
        if (!evictOne()) break;
      }
      this.pointer = allocate(this.bytes);
      if (this.copy) new Uint8Array(heapBuffer(), this.pointer, this.bytes).set(this.copy);
      this.copy = undefined;
    }
    residents.delete(this);
    residents.add(this);
    this.users++;
    return this.pointer;
  }

  unpin(): void {
    this.users--;
    if (this.isDisposed) this.dispose();
  }

  /** Moves the block out of the Wasm memory, unless it is in use. */
  evict(): boolean {
    if (this.users > 0 || this.pointer === undefined) return false;
    try {
      this.copy = new Uint8Array(heapBuffer(), this.pointer, this.bytes).slice();
    } catch {
      throw outOfMemory(this.bytes);
    }
    this.vacate();
    return true;
  }

  dispose(): void {
    this.isDisposed = true;
    this.copy = undefined;
    if (this.users === 0) this.vacate();
  }

  private vacate(): void {
    if (this.pointer !== undefined) free(this.pointer);
    this.pointer = undefined;
    residents.delete(this);
  }
}
