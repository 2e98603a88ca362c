// A first-fit allocator over the Wasm memory. Few blocks are alive at once, so a sorted list is enough.
import { runtime } from './runtime';

/** A byte address in the Wasm memory. Element i of an f64 array is at pointer + 8i. */
export type Pointer = number;

const pageBytes = 65_536;
/** Blocks start on cache lines, and are followed by at least 16 spare bytes, which a SIMD load may overrun into. */
const alignment = 64;
const spareBytes = 16;

const starts: Pointer[] = [];
const ends: Pointer[] = [];
let base = 0;
let buffer: ArrayBuffer = new ArrayBuffer(0);

let floats: Float64Array = new Float64Array(0);

const roundUp = (bytes: number): number => Math.ceil(bytes / alignment) * alignment;

function growTo(bytes: number): boolean {
  const { memory } = runtime();
  const needed = Math.ceil((bytes - memory.buffer.byteLength) / pageBytes);
  // Each growth costs a garbage collection, so ask for some room ahead first.
  for (const pages of [needed + Math.min(memory.buffer.byteLength / pageBytes, 1024), needed]) {
    try {
      if (needed > 0) memory.grow(pages);
      buffer = memory.buffer;
      floats = new Float64Array(buffer);
      return true;
    } catch {
      // The runtime has no more memory to give; the caller reports it.
    }
  }
  return false;
}

/** The memory's present buffer. Any allocation may replace it, which detaches its views. */
export function heapBuffer(): ArrayBuffer {
  return buffer;
}

/** All of that buffer, as f64. */
export const heapFloats = (): Float64Array => floats;

/** The address of an uninitialised block, or undefined if memory has run out. */
export function tryAllocate(bytes: number): Pointer | undefined {
  base ||= roundUp(runtime().kernels.heapStart());
  const size = roundUp(bytes + spareBytes);
  let index = 0;
  let start = base;
  while (index < starts.length && starts[index] - start < size) start = ends[index++];
  if (!(start + size < 2 ** 32) || (start + size > buffer.byteLength && !growTo(start + size))) return undefined;
  // Blocks mostly come and go at the end, where these loops cost far less than splice.
  for (let i = starts.length; i > index; i--) {
    starts[i] = starts[i - 1];
    ends[i] = ends[i - 1];
  }
  starts[index] = start;
  ends[index] = start + size;
  return start;
}

export function free(pointer: Pointer): void {
  let index = starts.length - 1;
  while (index > 0 && starts[index] !== pointer) index--;
  for (; index < starts.length - 1; index++) {
    starts[index] = starts[index + 1];
    ends[index] = ends[index + 1];
  }
  starts.pop();
  ends.pop();
}

export function heapUsage(): { usedBytes: number; memoryBytes: number } {
  return { usedBytes: ends.reduce((sum, end, i) => sum + end - starts[i], 0), memoryBytes: buffer.byteLength };
}
