// The fastest npm peers: emlapack, which is LAPACK compiled to WebAssembly, and nurbs.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';

const require = createRequire(import.meta.url);

/** emlapack's WebAssembly build, or undefined if it does not load. */
async function loadLapack() {
  try {
    // Its script would fetch the binary, unless it finds one in a variable named Module.
    const lapack = { wasmBinary: readFileSync(require.resolve('emlapack/emlapack.wasm')), printErr() {} };
    const script = readFileSync(require.resolve('emlapack/wasm.js'), 'utf8');
    await new Promise((resolve) => {
      lapack.onRuntimeInitialized = resolve;
      compileFunction(script, ['Module', 'require', 'module'])(lapack, require, {});
    });
    return lapack;
  } catch {
    return undefined;
  }
}

/**
 * A call of a LAPACK routine with its copies in and out. Numbers are integer arguments, and the last array receives the
 * solution. Each call gets a module of its own, whose memory is fixed at 16 MiB.
 */
export async function lapackCall(routine: string, parameters: (number | Float64Array | Int32Array)[], x: Float64Array) {
  const lapack = await loadLapack();
  if (!lapack) return undefined;
  const pointers = [...parameters, 0].map((value) => lapack._malloc(value.byteLength ?? 4));
  const last = pointers[parameters.findLastIndex((value) => value instanceof Float64Array)] / 8;
  return () => {
    for (const [i, value] of parameters.entries()) {
      if (typeof value === 'number') lapack.HEAP32[pointers[i] / 4] = value;
      else if (value instanceof Float64Array) lapack.HEAPF64.set(value, pointers[i] / 8);
    }
    lapack[`_${routine}_`](...pointers);
    x.set(lapack.HEAPF64.subarray(last, last + x.length));
  };
}

export function nurbsCall(knots: Float64Array, coefficients: Float64Array, xs: Float64Array, out: Float64Array) {
  const curve = require('nurbs')({ points: Array.from(coefficients, (c) => [c]), degree: 3, knots: [...knots] });
  const value = [0];
  return () => {
    for (let i = 0; i < xs.length; i++) out[i] = curve.evaluate(value, xs[i])[0];
  };
}
