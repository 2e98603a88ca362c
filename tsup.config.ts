import { copyFileSync, mkdirSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Plugin } from 'esbuild';
import { defineConfig, type Options } from 'tsup';
import { entries, portableEntries } from './scripts/entries.mjs';
import { pureModules } from './scripts/pure-modules.mjs';

const sources = (names: string[]): string[] => names.map((name) => `src/${name}.ts`);

// Splitting gives all entries one copy of the core, so errors, results and Wasm memory pass between them.
const library: Options = { target: 'es2022', splitting: true };

const importedBinary: Plugin = {
  name: 'imported-binary',
  setup(build) {
    build.onResolve({ filter: /^\.\/inlined$/ }, () => ({ path: resolve('src/wasm/imported.ts') }));
    build.onResolve({ filter: /\.wasm$/ }, () => ({ path: '../nabla4.wasm', external: true }));
  },
};

// The builds below run side by side, so none of them can be the one that cleans.
rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
copyFileSync('build/nabla4.wasm', 'dist/nabla4.wasm');

export default defineConfig([
  {
    ...library,
    entry: sources(Object.keys(entries)),
    format: ['esm', 'cjs'],
    dts: true,
    esbuildOptions(options, { format }) {
      // A sweep finds its thread's file from its own.
      if (format === 'cjs') options.define = { ...options.define, 'import.meta.url': '__filename' };
    },
    esbuildPlugins: [pureModules],
  },
  {
    ...library,
    entry: sources(portableEntries),
    format: 'esm',
    outDir: 'dist/workerd',
    esbuildPlugins: [importedBinary, pureModules],
  },
  {
    // The command and a sweep's thread are each one file, which starts without the library's chunks.
    entry: { cli: 'src/cli/main.ts', 'sweep-thread': 'src/sweep/thread.ts' },
    format: 'esm',
    target: 'node20',
    splitting: false,
    // Commander is CommonJS, and requires Node's modules.
    banner: { js: "import { createRequire } from 'node:module';\nconst require = createRequire(import.meta.url);" },
  },
]);
