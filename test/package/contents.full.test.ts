import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { beforeAll, expect, inject, test } from 'vitest';
import { entries, portableEntries } from '../../scripts/entries.mjs';
import { toolPath } from '../../scripts/tools/launch.mjs';
import { createApp, describeWithTools, expectDeflection, newFolder, plate, run, specifierOf } from './app';

const mostGzippedBytes = 120_000;

const typedProgram = `
  ${Object.keys(entries)
    .map((entry) => `export * as ${entry} from '${specifierOf(entry)}';`)
    .join('\n')}
  import { solvePlate } from 'nabla4';
  import { plotSvg } from 'nabla4/plot';
  export const picture: string = plotSvg(solvePlate(${JSON.stringify(plate)}));
  export const takesAnything: 0 extends 1 & Parameters<typeof solvePlate>[0] ? true : false = false;`;

let cwd = '';
beforeAll(() => {
  cwd = createApp({
    'index.html': '<script type="module" src="./main.js"></script>',
    'main.js': `import { solvePlate } from 'nabla4'; console.log(String(solvePlate(${JSON.stringify(plate)}).deflection(0.5, 0.5)));`,
    'typed.ts': typedProgram,
    'typed.cts': typedProgram,
  });
});

function bundle(contents, options = {}) {
  const settings = { bundle: true, minify: true, format: 'esm', write: false, logLevel: 'error', ...options };
  return buildSync({ stdin: { contents, resolveDir: cwd }, ...settings }).outputFiles;
}

function expectWithinBudget(title, files) {
  const bytes = files.reduce((sum, file) => sum + gzipSync(file).length, 0);
  console.log(`solvePlate by ${title}: ${bytes} bytes gzipped`);
  expect(bytes).toBeLessThanOrEqual(mostGzippedBytes);
}

test('an app that only solves plates fits the budget, and works once minified', () => {
  const [{ text }] = bundle("import './main.js';");
  expectWithinBudget('esbuild', [text]);
  expectDeflection(Number(run(process.execPath, ['--input-type=module'], { input: text })));
});

test('so does a workerd app, with its .wasm file', () => {
  const files = bundle("import './main.js';", { conditions: ['workerd'], loader: { '.wasm': 'copy' }, outdir: cwd });
  expect(files).toHaveLength(2);
  expectWithinBudget(
    'esbuild for workerd',
    files.map(({ contents }) => contents),
  );
});

test('importing leaves a bundler nothing to keep, even without the sideEffects field', () => {
  const copy = newFolder();
  cpSync(join(cwd, 'node_modules/nabla4/dist'), copy, { recursive: true });
  const [{ text }] = bundle(portableEntries.map((entry) => `import ${JSON.stringify(join(copy, entry))};`).join(''));
  expect(text.slice(0, 2000)).toBe('');
});

test('an app that needs no kernel carries no Wasm', () => {
  const [{ text }] = bundle("export { InputError } from 'nabla4'; export { readGmsh } from 'nabla4/io';");
  expect(text.length).toBeLessThan(40_000);
});

test('the package has one dependency, and the notices of what it bundles', () => {
  expect(readdirSync(join(cwd, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual([
    'nabla4',
    'tinypool',
  ]);
  const notices = readFileSync(join(cwd, 'node_modules/nabla4/dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
  for (const name of ['assemblyscript', 'commander', 'delaunator', 'flatqueue', 'jsep', '@kninnug/constrainautor']) {
    expect(notices).toContain(readFileSync(`node_modules/${name}/LICENSE`, 'utf8').trim());
  }
});

test.each([
  ['node10', 'commonjs', ['typed.ts']],
  ['node16', 'node16', ['typed.ts', 'typed.cts']],
  ['bundler', 'esnext', ['typed.ts']],
])('the types compile under %s resolution, with neither DOM nor Node types', (resolution, module, files) => {
  const flags = ['--strict', '--noEmit', '--lib', 'es2022', '--module', module, '--moduleResolution', resolution];
  expect(run(process.execPath, [resolve('node_modules/typescript/bin/tsc'), ...flags, ...files], { cwd })).toBe('');
});

describeWithTools('other tools', () => {
  test("Vite's build of the plate app fits the budget", () => {
    run(process.execPath, [toolPath('vite/bin/vite.js'), 'build'], { cwd });
    const assets = join(cwd, 'dist/assets');
    expectWithinBudget(
      'Vite',
      readdirSync(assets).map((name) => readFileSync(join(assets, name))),
    );
  });

  test('publint passes', () => {
    expect(run(toolPath('.bin/publint'), ['--strict', inject('tarball')])).toContain('All good');
  });

  test('@arethetypeswrong/cli passes for every entry point', () => {
    const printed = run(toolPath('.bin/attw'), [inject('tarball'), '--no-definitely-typed', '--format', 'ascii']);
    expect(printed).toContain('No problems found');
    for (const entry of Object.keys(entries)) expect(printed).toContain(`"${specifierOf(entry)}"`);
  });
});
