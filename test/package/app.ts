// Apps outside the checkout that have installed the package, and the programs that they run.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { expect, inject, onTestFinished, vi } from 'vitest';
import { portableEntries } from '../../scripts/entries.mjs';
import { hasTools } from '../../scripts/tools/launch.mjs';
import { describeNeeding } from '../resources';

export const describeWithTools = (title, body) => describeNeeding('`npm run install:tools`', hasTools, title, body);

/** A new folder, which goes when the tarball does. */
export const newFolder = () => mkdtempSync(join(dirname(inject('tarball')), 'app-'));

/** Runs a command that must succeed, and returns what it printed. */
export function run(command, args, options) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: 'utf8', ...options });
  expect(status, `${error ?? ''}${stdout}${stderr}`).toBe(0);
  return stdout;
}

export function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
}

export function createApp(files = {}, source = inject('tarball')) {
  const cwd = newFolder();
  writeFiles(cwd, { 'package.json': '{ "private": true, "type": "module" }', ...files });
  run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', '--no-update-notifier', source], { cwd });
  return cwd;
}

/** Starts a server on a free loopback port until the test ends. Returns its address once it answers. */
export async function startServer(command, argsFor, cwd) {
  const probe = createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');

  const server = spawn(command, argsFor(port), { cwd, stdio: ['ignore', 'ignore', 'inherit'] });
  const exit = once(server, 'exit');
  onTestFinished(async () => {
    server.kill('SIGKILL');
    await exit;
  });
  const url = `http://127.0.0.1:${port}/`;
  await vi.waitFor(async () => (await fetch(url)).text(), { timeout: 60_000, interval: 200 });
  return url;
}

/** The clamped unit square. Its unit pressure is an expression, which must be read without generating code. */
export const plate = {
  shape: { type: 'rectangle', width: 1, height: 1 },
  material: { D: 1, nu: 0.3 },
  edges: 'clamped',
  loads: [{ type: 'pressure', value: 'sin(x)^2 + cos(x)^2' }],
};

/** Compares with the series value of the centre deflection, to the default tolerance. */
export const expectDeflection = (value) => expect(Math.abs(value / 0.00126531908748 - 1)).toBeLessThan(1e-4);

export const specifierOf = (entry) => (entry === 'index' ? 'nabla4' : `nabla4/${entry}`);

export const importAll = (specifier = specifierOf) =>
  portableEntries.map((entry) => `import * as ${entry} from '${specifier(entry)}';`).join('\n');
export const requireAll = portableEntries
  .map((entry) => `const ${entry} = require('${specifierOf(entry)}');`)
  .join('\n');

/** Defines `outcome()`, which uses the entry points together. It returns JSON for `expectSolved`, or the error. */
export const outcome = `
function caught(work) {
  try { return work(); } catch (error) { return error; }
}
function solve() {
  const plate = ${JSON.stringify(plate)};
  const result = index.solvePlate(plate);
  const matrix = (value) => numerics.denseMatrix({ rows: 1, columns: 1, values: Float64Array.of(value) });
  return {
    deflection: result.deflection(0.5, 0.5),
    fromFile: study.runProblem({ kind: 'plate', ...plate }).toJSON().maxDeflection.value,
    picture: plot.plotSvg(result).slice(0, 4),
    quotient: numerics.cholesky(matrix(4)).solve(Float64Array.of(8))[0],
    errorsAreShared: [
      caught(() => io.readGmsh('?')) instanceof index.InputError,
      caught(() => numerics.cholesky(matrix(-1))) instanceof index.SingularMatrixError,
    ],
    message: caught(() => index.solvePlate({ ...plate, material: { D: 1, nu: -2 } })).message,
  };
}
function outcome() {
  const value = caught(solve);
  return JSON.stringify(value instanceof Error ? { error: String(value), isOurs: value instanceof index.Nabla4Error } : value);
}
`;

export function expectSolved(json) {
  const { deflection, fromFile, ...rest } = JSON.parse(json);
  expect(rest).toEqual({
    picture: '<svg',
    quotient: 2,
    errorsAreShared: [true, true],
    message: expect.stringContaining('above −1'),
  });
  expectDeflection(deflection);
  expectDeflection(fromFile);
}

export function expectRefused(json, pattern) {
  expect(JSON.parse(json)).toEqual({ error: expect.stringMatching(pattern), isOurs: true });
}
