import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  createApp,
  expectDeflection,
  expectRefused,
  expectSolved,
  importAll,
  newFolder,
  outcome,
  plate,
  requireAll,
  run,
} from './app';

const print = `${outcome}\nconsole.log(outcome());`;
const countModules = `
  globalThis.compiled = 0;
  WebAssembly.Module = new Proxy(WebAssembly.Module, { construct: (Module, args) => (compiled++, new Module(...args)) });
  process.on('exit', () => console.log(String(compiled)));`;

const files = {
  'main.mjs': `${importAll()}${print}`,
  'main.cjs': `${requireAll}${print}`,
  'idle.mjs': importAll(),
  'idle.cjs': requireAll,
  'count.cjs': countModules,
  'mixed.cjs': `import('nabla4').then(({ InputError }) => console.log(String(InputError === require('nabla4').InputError)));`,
  'precompiled.cjs': `${requireAll}
    index.useWasmModule(new WebAssembly.Module(require('node:fs').readFileSync(require.resolve('nabla4/nabla4.wasm'))));
    ${print}`,
  'plate.json': JSON.stringify({ kind: 'plate', ...plate }),
};

// Without this flag, a Node that can require ES modules never loads the CommonJS files.
const commonJsOnly = process.features.require_module ? ['--no-experimental-require-module'] : [];
const forms = [
  ['ESM', 'mjs', []],
  ['CommonJS', 'cjs', commonJsOnly],
  ['CommonJS, by default', 'cjs', []],
];

function expectCommandSolves(cwd) {
  const printed = run(join(cwd, 'node_modules/.bin/nabla4'), ['solve', 'plate.json', '--json'], {
    cwd,
    env: { ...process.env, NODE_OPTIONS: '--disallow-code-generation-from-strings' },
  });
  expectDeflection(JSON.parse(printed).maxDeflection.value);
}

describe('from the tarball', () => {
  let cwd = '';
  const node = (...args) => run(process.execPath, args, { cwd });
  beforeAll(() => {
    cwd = createApp(files);
  });

  describe.each(forms)('as %s', (_form, extension, flags) => {
    test('solves a plate', () => expectSolved(node(...flags, `main.${extension}`)));

    test('solves with code generation from strings disabled', () => {
      expectSolved(node(...flags, '--disallow-code-generation-from-strings', `main.${extension}`));
    });

    test('solves with the built-in objects frozen', () => {
      expectSolved(node(...flags, '--frozen-intrinsics', `main.${extension}`));
    });

    test('importing compiles nothing, and all entry points share one module', () => {
      expect(node(...flags, '-r', './count.cjs', `idle.${extension}`)).toBe('0\n');
      expect(node(...flags, '-r', './count.cjs', `main.${extension}`)).toMatch(/\}\n1\n$/);
    });
  });

  test.runIf(process.features.require_module)('import and require give one copy', () => {
    expect(node('mixed.cjs')).toBe('true\n');
  });

  test('a precompiled module is the only one compiled', () => {
    const [json, count] = node('-r', './count.cjs', 'precompiled.cjs').split('\n');
    expectSolved(json);
    expect(count).toBe('1');
  });

  test('the command solves a plate', () => expectCommandSolves(cwd));

  test('without WebAssembly the error says so', () => {
    expectRefused(node('--jitless', 'main.mjs'), /needs WebAssembly, which.*--jitless/);
  });

  // V8 offers SIMD on x64 only with SSE4.1.
  test.runIf(process.arch === 'x64')('without SIMD the error says so', () => {
    expectRefused(node('--no-enable-sse4-1', 'main.mjs'), /needs WebAssembly SIMD.*Use Node 20/);
  });

  test('without room for the memory the error says so', () => {
    expectRefused(node('--wasm-max-mem-pages=1', 'main.mjs'), /^LimitError.*could not reserve/);
  });
});

test('from a git URL, the library and the command solve a plate', () => {
  // A repository of the working tree, so that changes not yet committed are tested too.
  const repository = newFolder();
  const tracked = run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']).split('\0');
  for (const file of tracked.filter(existsSync)) cpSync(file, join(repository, file));
  const settings = ['user.name=nabla4', 'user.email=nabla4@example.invalid', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], ['commit', '--message', 'Test']]) {
    run('git', [...settings.flatMap((setting) => ['-c', setting]), ...args], { cwd: repository });
  }

  const cwd = createApp(files, `git+${pathToFileURL(repository)}`);
  for (const [, extension, flags] of forms)
    expectSolved(run(process.execPath, [...flags, `main.${extension}`], { cwd }));
  expectCommandSolves(cwd);
});
