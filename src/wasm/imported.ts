// The module from a static import, for workerd, which compiles no bytes while it serves a request.
// The build puts this file in the place of inlined.ts, and leaves the import to the runtime.
import module from 'nabla4/nabla4.wasm';

export function defaultModule(): WebAssembly.Module {
  return module;
}
