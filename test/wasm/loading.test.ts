import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { encodeBinary } from '../../scripts/encode-binary.mjs';
import { InputError, Nabla4Error } from '../../src/core/errors';
import { decode } from '../../src/wasm/inlined';
import { runtime, useWasmModule } from '../../src/wasm/runtime';

const binary = readFileSync('build/nabla4.wasm');

afterEach(() => vi.unstubAllGlobals());

test('any bytes come back from their text, which needs no escapes', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 2000, size: 'max' }), (bytes) => {
      const { text, codes } = encodeBinary(bytes);
      expect(text + codes).not.toMatch(/[^ -~]|["'`\\$<]/);
      expect(decode(text, codes)).toEqual(bytes);
    }),
  );
});

test('only a module of this build is accepted', () => {
  for (const wrong of [binary, 'nabla4.wasm', undefined, {}]) expect(() => useWasmModule(wrong)).toThrow(InputError);
  // The binary ends with its hash.
  const other = new WebAssembly.Module(Uint8Array.from(binary).fill(0x78, -1));
  expect(() => useWasmModule(other)).toThrow(/not from this version/);
});

test('after a failure to compile, a precompiled module loads, and a later one changes nothing', () => {
  const module = new WebAssembly.Module(binary);
  const construct = () => {
    throw new WebAssembly.CompileError('disallowed');
  };
  vi.stubGlobal(
    'WebAssembly',
    Object.create(WebAssembly, { Module: { value: new Proxy(WebAssembly.Module, { construct }) } }),
  );
  expect(runtime).toThrow(Nabla4Error);
  expect(runtime).toThrow(/forbids compiling.*The runtime said: disallowed/);

  useWasmModule(module);
  const first = runtime();
  expect(first.kernels.heapStart()).toBeGreaterThan(0);
  useWasmModule(module);
  expect(runtime()).toBe(first);
});
