// Compiles assembly/ to build/nabla4.wasm, and writes src/wasm/generated/: the binary as text, and its signatures.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeBinary } from './encode-binary.mjs';

const generated = 'src/wasm/generated';
const wasm = 'build/nabla4.wasm';
const stamp = 'build/sources.sha256';

function hashSources() {
  const kernels = readdirSync('assembly', { recursive: true }).filter((name) => name.endsWith('.ts'));
  const settings = ['asconfig.json', 'scripts/build-wasm.mjs', 'scripts/encode-binary.mjs'];
  const files = [...settings, ...kernels.sort().map((name) => join('assembly', name))];
  return files.reduce((hash, file) => hash.update(file).update(readFileSync(file)), createHash('sha256')).digest('hex');
}

async function compile() {
  const { default: asc } = await import('assemblyscript/asc');
  // --debug keeps function names, for profiles.
  const { error } = await asc.main(process.argv.slice(2), { stderr: process.stderr });
  if (error) process.exit(1);
}

/** Appends an empty custom section, named for the binary's hash, by which a precompiled module is recognised. */
function markBinary() {
  const bytes = readFileSync(wasm);
  const name = `nabla4-${createHash('sha256').update(bytes).digest('hex').slice(0, 12)}`;
  writeFileSync(wasm, Buffer.concat([bytes, Buffer.of(0, name.length + 1, name.length), Buffer.from(name)]));
  return name;
}

function writeModules(buildSection) {
  // A record is passed by its address.
  const declarations = readFileSync('build/nabla4.d.ts', 'utf8').replace(/__Record\d+<\w+>/g, 'number');
  const signatures = [...declarations.matchAll(/export function (\w+\(.*\): \w+);/g)].map(([, text]) => `  ${text};`);
  const { text, codes } = encodeBinary(readFileSync(wasm));
  mkdirSync(generated, { recursive: true });
  writeFileSync(
    `${generated}/kernels.ts`,
    `export const buildSection = '${buildSection}';\n\nexport interface Kernels {\n${signatures.join('\n')}\n}\n`,
  );
  writeFileSync(
    `${generated}/binary.ts`,
    `export const codes: string = '${codes}';\nexport const text: string = '${text}';\n`,
  );
}

const hash = hashSources() + process.argv.slice(2).join(' ');
if (![`${generated}/binary.ts`, wasm, stamp].every(existsSync) || readFileSync(stamp, 'utf8') !== hash) {
  await compile();
  writeModules(markBinary());
  writeFileSync(stamp, hash);
}
