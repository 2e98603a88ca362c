// The one Wasm instance. It is compiled synchronously, on first use.
import { instantiateSync } from '@assemblyscript/loader';
import { InputError } from '../core/errors';
import { loadingError } from './diagnosis';
import { buildSection, type Kernels } from './generated/kernels';
import { defaultModule } from './inlined';

export type { Kernels };

export interface Runtime {
  kernels: Kernels;
  memory: WebAssembly.Memory;
}

let loaded: Runtime | undefined;
let precompiled: WebAssembly.Module | undefined;

function load(): Runtime {
  try {
    // The raw exports: the loader's wrappers marshal strings and arrays, which pointers do not need.
    const { exports } = instantiateSync(precompiled ?? defaultModule()).instance;
    return { kernels: exports as unknown as Kernels, memory: exports.memory as WebAssembly.Memory };
  } catch (error) {
    throw loadingError(error);
  }
}

export function runtime(): Runtime {
  loaded ??= load();
  return loaded;
}

/**
 * Makes every entry point use a `WebAssembly.Module` of `nabla4/nabla4.wasm`, for runtimes that forbid compiling bytes.
 * Call it before the first solve. Once the kernels are loaded it changes nothing, since they are the same.
 */
export function useWasmModule(module: object): void {
  if (typeof WebAssembly === 'undefined' || !(module instanceof WebAssembly.Module)) {
    throw new InputError(
      'useWasmModule expects a WebAssembly.Module compiled from nabla4/nabla4.wasm, not its bytes, address or instance.',
    );
  }
  // Kernels of another version would take the same pointers and give wrong answers.
  if (WebAssembly.Module.customSections(module, buildSection).length === 0) {
    throw new InputError('The module is not from this version of nabla4. Compile the installed nabla4/nabla4.wasm.');
  }
  precompiled = module;
}
