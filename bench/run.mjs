// Runs the suites in bench/suites, or those named as arguments, in the runtime that --runtime names.
// Each suite is bundled and gets a process of its own.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { buildSync } from 'esbuild';
import { chromiumPath, denoCall, hasTools } from '../scripts/tools/launch.mjs';
import { runInChromium } from './chromium/run.mjs';

function bundle(entry) {
  const outfile = `build/bench/${basename(entry, '.ts')}.mjs`;
  const external = ['benny', 'emlapack', 'mathjs', 'nurbs'];
  buildSync({ entryPoints: [entry], outfile, bundle: true, format: 'esm', platform: 'node', external });
  return outfile;
}

const succeeds = (command, args, options) => spawnSync(command, args, { ...options, stdio: 'inherit' }).status === 0;

const runners = {
  node: (entry) => succeeds(process.execPath, [bundle(entry)]),
  deno: (entry) => succeeds(...denoCall(['run', '--allow-all', '--no-lock', '--cached-only', bundle(entry)])),
  chromium: runInChromium,
};

function refuse(message) {
  console.error(message);
  process.exit(2);
}

function readArguments() {
  try {
    return parseArgs({ options: { runtime: { type: 'string', default: 'node' } }, allowPositionals: true });
  } catch (error) {
    return refuse(`${error.message}\nUsage: npm run bench -- [--runtime NAME] [SUITE...]`);
  }
}

function checkName(what, name, known) {
  if (!known.includes(name)) refuse(`Unknown ${what} "${name}". Known ${what}s: ${known.join(', ')}.`);
}

const suites = readdirSync('bench/suites').map((file) => basename(file, '.ts'));
const { values, positionals: named } = readArguments();
const { runtime } = values;
checkName('runtime', runtime, Object.keys(runners));
for (const name of named) checkName('suite', name, suites);
if (runtime !== 'node' && !hasTools) refuse(`To run in ${runtime}, first run \`npm run install:tools\`.`);
if (runtime === 'chromium' && !chromiumPath) refuse('Chromium is not on PATH. Install it, or set NABLA4_CHROMIUM.');

for (const name of named.length > 0 ? named : suites) {
  if (!(await runners[runtime](`bench/suites/${name}.ts`))) process.exitCode = 1;
}
