import { defineConfig } from 'tsup';

export default defineConfig([
  {
    // Splitting gives all entries one copy of the core, so errors, results and Wasm memory pass between them.
    entry: ['src/*.ts'],
    format: ['esm', 'cjs'],
    target: 'es2022',
    dts: true,
    splitting: true,
    clean: ['!cli.js'],
  },
  {
    // The command is one file of its own, which keeps Node's modules out of the library's chunks.
    entry: { cli: 'src/cli/main.ts' },
    format: 'esm',
    target: 'node20',
    splitting: false,
    // Commander is CommonJS, and requires Node's modules.
    banner: { js: "import { createRequire } from 'node:module';\nconst require = createRequire(import.meta.url);" },
  },
]);
