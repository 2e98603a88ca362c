// Compiles assembly/ and writes src/wasm/generated/: the binary as text, and the kernels' signatures.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const generated = 'src/wasm/generated';
const stamp = 'build/sources.sha256';

function hashSources() {
  const kernels = readdirSync('assembly', { recursive: true }).filter((name) => name.endsWith('.ts'));
  const files = ['asconfig.json', 'scripts/build-wasm.mjs', ...kernels.sort().map((name) => join('assembly', name))];
  return files.reduce((hash, file) => hash.update(file).update(readFileSync(file)), createHash('sha256')).digest('hex');
}

async function compile() {
  const { default: asc } = await import('assemblyscript/asc');
  // --debug keeps function names, for profiles.
  const { error } = await asc.main(process.argv.slice(2), { stderr: process.stderr });
  if (error) process.exit(1);
}

function writeModules() {
  // A record is passed by its address.
  const declarations = readFileSync('build/nabla4.d.ts', 'utf8').replace(/__Record\d+<\w+>/g, 'number');
  const signatures = [...declarations.matchAll(/export function (\w+\(.*\): \w+);/g)].map(([, text]) => `  ${text};`);
  const binary = readFileSync('build/nabla4.wasm').toString('base64');
  mkdirSync(generated, { recursive: true });
  writeFileSync(`${generated}/kernels.ts`, `export interface Kernels {\n${signatures.join('\n')}\n}\n`);
  writeFileSync(`${generated}/binary.ts`, `export const binary: string = '${binary}';\n`);
}

const hash = hashSources() + process.argv.slice(2).join(' ');
if (!existsSync(`${generated}/binary.ts`) || !existsSync(stamp) || readFileSync(stamp, 'utf8') !== hash) {
  await compile();
  writeModules();
  writeFileSync(stamp, hash);
}
