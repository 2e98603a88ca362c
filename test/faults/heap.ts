// A heap that misbehaves on request. A test file puts it in the place of src/wasm/heap with vi.mock.
import { runtime } from '../../src/wasm/runtime';

export const faults = {
  /** Allocations since this was last set. */
  count: 0,
  /** The number of the allocation that finds no memory. */
  failAt: -1,
  /** Whether allocations detach all views, move all residents, and give a block full of NaN. */
  isRestless: false,
  /** Moves every idle resident out. It is set by ./checks, since the heap cannot import its own users. */
  evictAll: () => {},
  isFull: false,
};

export function faultyHeap(heap) {
  const sizes = new Map();
  const spoil = (pointer) => new Uint8Array(heap.heapBuffer(), pointer, sizes.get(pointer)).fill(0xff);
  return {
    ...heap,
    tryAllocate(bytes) {
      if (faults.isFull) return undefined;
      const fails = faults.count++ === faults.failAt;
      if (fails || faults.isRestless) faults.evictAll();
      if (fails) return undefined;
      // Growth by nothing detaches views as any growth does.
      // It is slow, so a long solve gets it on only some of its later allocations.
      if (faults.isRestless && (faults.count < 3000 || faults.count % 23 === 0)) runtime().memory.grow(0);
      const pointer = heap.tryAllocate(bytes);
      if (pointer !== undefined) sizes.set(pointer, bytes);
      if (pointer !== undefined && faults.isRestless) spoil(pointer);
      return pointer;
    },
    free(pointer) {
      if (!sizes.has(pointer)) throw new Error(`The block at ${pointer} was freed twice.`);
      if (faults.isRestless) spoil(pointer);
      sizes.delete(pointer);
      heap.free(pointer);
    },
  };
}
