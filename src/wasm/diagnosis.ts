// Why the kernels did not load, found by trying smaller modules.
import { LimitError, Nabla4Error } from '../core/errors';

/** The magic number and the version, which make an empty module. */
const header = [0, 97, 115, 109, 1, 0, 0, 0];
/** One function, which splats a zero into a v128 and returns it. */
const simdSections = [1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11];

const supported = 'Node 20, Deno 2, Chrome 93, Firefox 92, Safari 16.4 or later';

function compiles(sections: number[]): boolean {
  try {
    return Boolean(new WebAssembly.Module(Uint8Array.of(...header, ...sections)));
  } catch {
    return false;
  }
}

/** An error that names the cause of a failure to compile or instantiate, and the remedy. */
export function loadingError(cause: unknown): Nabla4Error {
  const said = `The runtime said: ${cause instanceof Error ? cause.message : cause}`;
  const explain = (text: string): Nabla4Error => new Nabla4Error(`${text} ${said}`, { cause });
  if (typeof WebAssembly === 'undefined') {
    return explain(
      'nabla4 needs WebAssembly, which this runtime lacks or has switched off. ' +
        "Run without --jitless, or allow WebAssembly in the browser's security settings.",
    );
  }
  if (!compiles([])) {
    return explain(
      "This runtime forbids compiling WebAssembly. On a page, add 'wasm-unsafe-eval' to script-src in the content " +
        'security policy. On an edge runtime, bundle with the "workerd" export condition, or import ' +
        'nabla4/nabla4.wasm and pass it to useWasmModule.',
    );
  }
  if (!compiles(simdSections)) {
    return explain(
      `nabla4 needs WebAssembly SIMD, which this runtime lacks. Use ${supported}, on a processor with SSE4.1 or NEON.`,
    );
  }
  if (cause instanceof RangeError && /memory/i.test(cause.message)) {
    const remedy = 'Raise or remove the limit on virtual memory (ulimit -v), or run fewer workers.';
    return new LimitError(`nabla4 could not reserve its WebAssembly memory. ${remedy} ${said}`, { cause });
  }
  return explain(`nabla4 could not load its WebAssembly module. It runs in ${supported}.`);
}
