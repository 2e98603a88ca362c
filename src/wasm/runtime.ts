// The one Wasm instance. It is compiled synchronously, on first use.
import { instantiateSync } from '@assemblyscript/loader';
import { binary } from './generated/binary';
import type { Kernels } from './generated/kernels';

export type { Kernels };

export interface Runtime {
  kernels: Kernels;
  memory: WebAssembly.Memory;
}

let loaded: Runtime | undefined;

function load(): Runtime {
  const text = atob(binary);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  // The raw exports: the loader's wrappers marshal strings and arrays, which pointers do not need.
  const { exports } = instantiateSync(bytes).instance;
  return { kernels: exports as unknown as Kernels, memory: exports.memory as WebAssembly.Memory };
}

export function runtime(): Runtime {
  loaded ??= load();
  return loaded;
}
