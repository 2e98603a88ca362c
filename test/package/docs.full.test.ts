// Runs every js block of the README and the manual against the packed package.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { createApp, plate, run, writeFiles } from './app';

const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const blocks = pages.flatMap((page) => {
  const text = readFileSync(page, 'utf8');
  return [...text.matchAll(/^```(?:js|javascript)\n(.*?)^```$/gms)].map(({ 1: code, index }) => ({
    place: `${page}:${text.slice(0, index).split('\n').length}`,
    code,
  }));
});

/** Node imports no compiled module from a .wasm file. edge.full.test.ts does the same in workerd. */
const needsAnotherRuntime = ({ code }) => /^import .*\.wasm'/m.test(code);

/** Prints each call of console.log as its line and the numbers in it, and stands in for a worker's globals. */
const prelude = `
  const numbersIn = (value) =>
    typeof value === 'object' && value !== null ? Object.values(value).flatMap(numbersIn) : typeof value === 'number' ? [String(value)] : [];
  console.log = (...values) => {
    const line = Number(/block\\.mjs:(\\d+)/.exec(new Error().stack)?.[1]);
    process.stdout.write('\\n@' + JSON.stringify({ line, numbers: numbersIn(values) }) + '\\n');
  };
  globalThis.onmessage = undefined;
  globalThis.postMessage = structuredClone;`;

/** A worker and a request handler are given a plate. */
const main = `
  import './prelude.mjs';
  const { default: handler } = await import('./block.mjs');
  const data = ${JSON.stringify(plate)};
  globalThis.onmessage?.({ data });
  await handler?.fetch({ json: async () => data });`;

/** The numbers that a comment starts with, such as "// 0.6, −1.5e-3", each with a unit of its last digit. */
function claimsIn(line) {
  const [, list = ''] = /console\.log.*; \/\/ ((?:[-−]?\d+(?:\.\d+)?(?:e-?\d+)?…?(?:, |(?=[: ]|$)))+)/.exec(line) ?? [];
  return [...list.replaceAll('−', '-').matchAll(/-?\d+(?:\.(\d+))?(?:e(-?\d+))?/g)].map(
    ([text, decimals = '', power = 0]) => ({
      value: Number(text),
      unit: 10 ** (Number(power) - decimals.length),
    }),
  );
}

let cwd = '';
beforeAll(() => {
  cwd = createApp({ 'prelude.mjs': prelude, 'main.mjs': main });
  cpSync('examples/slab', join(cwd, 'examples/slab'), { recursive: true });
});

test('the blocks and their figures are found, and only one needs another runtime', () => {
  expect(blocks[0].place).toMatch(/^README/);
  expect(blocks.flatMap(({ code }) => code.split('\n').flatMap(claimsIn)).length).toBeGreaterThan(30);
  expect(blocks.filter(needsAnotherRuntime)).toHaveLength(1);
});

test.each(blocks.filter((block) => !needsAnotherRuntime(block)))('$place runs, and prints what it says', ({ code }) => {
  writeFiles(cwd, { 'block.mjs': code });
  const printed = run(process.execPath, ['main.mjs'], { cwd })
    .split('\n')
    .filter((line) => line.startsWith('@'))
    .map((line) => JSON.parse(line.slice(1)));
  for (const [i, text] of code.split('\n').entries()) {
    const numbers = printed.filter(({ line }) => line === i + 1).flatMap((call) => call.numbers.map(Number));
    const unmet = claimsIn(text).filter(
      ({ value, unit }) => !numbers.some((number) => Math.abs(number - value) < unit),
    );
    expect.soft(unmet, `${text} printed ${numbers.slice(0, 12).join(', ')}`).toEqual([]);
  }
});

test('the package has the JSON Schema of problem files', () => {
  const script = "console.log(require('nabla4/problem.schema.json').properties.kind.enum.join())";
  const kinds = "console.log(require('nabla4/study').problemKinds().join())";
  expect(run(process.execPath, ['--input-type=commonjs', '-e', script], { cwd })).toBe(
    run(process.execPath, ['--input-type=commonjs', '-e', kinds], { cwd }),
  );
});
