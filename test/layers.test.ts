import { readdirSync, readFileSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

// Lowest first. A folder may import from its own row and from rows before it. Biome rejects import cycles.
const layers = [
  ['core'],
  ['wasm'],
  ['linalg'],
  ['numerics'],
  ['geometry'],
  ['methods'],
  ['problems'],
  ['io', 'plot'],
  ['study'],
  ['cli', 'sweep'],
];
const folderOf = (path) => path.split('/')[0];
const rankOf = (path) => layers.findIndex((row) => row.includes(folderOf(path)));

const files = readdirSync('src', { recursive: true })
  .map((path) => path.replaceAll('\\', '/'))
  .filter((path) => path.endsWith('.ts'))
  .map((path) => ({ path, text: readFileSync(`src/${path}`, 'utf8') }));
const inFolders = files.filter(({ path }) => path.includes('/'));
const imports = inFolders.flatMap(({ path, text }) =>
  [...text.matchAll(/(?:\bfrom |\bimport\(|^import )'([^']+)'/gm)].map(([, target]) => ({ path, target })),
);

test('every folder belongs to a layer', () => {
  expect(inFolders.filter(({ path }) => rankOf(path) < 0).map(({ path }) => path)).toEqual([]);
});

test('imports never point up, nor at an entry file', () => {
  const upward = imports.filter(({ path, target }) => {
    if (!target.startsWith('.') || target.endsWith('package.json')) return false;
    const resolved = posix.join(posix.dirname(path), target);
    return !resolved.includes('/') || rankOf(resolved) > rankOf(path);
  });
  expect(upward).toEqual([]);
});

test('only the top layer touches Node', () => {
  const builtins = imports.filter(({ target }) => target.startsWith('node:') || builtinModules.includes(target));
  expect(builtins.filter(({ path }) => rankOf(path) < layers.length - 1)).toEqual([]);
});

test('entry files hold only explicit exports', () => {
  for (const { path, text } of files.filter((file) => !inFolders.includes(file))) {
    expect(text.replace(/export (type )?\{[^}]*\} from '[^']+';|\/\/.*/g, '').trim(), path).toBe('');
  }
});
