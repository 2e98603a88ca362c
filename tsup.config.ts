import { defineConfig } from 'tsup';

export default defineConfig({
  // Splitting gives all entries one copy of the core, so errors, results and Wasm memory pass between them.
  entry: ['src/*.ts'],
  format: ['esm', 'cjs'],
  target: 'es2022',
  dts: true,
  splitting: true,
  clean: true,
});
