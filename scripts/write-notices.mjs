// Writes the licences of the libraries in dist, which it finds from the comment that esbuild puts before each module.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const read = (...path) => readFileSync(join(...path), 'utf8');

const code = readdirSync('dist')
  .filter((name) => name.endsWith('.js'))
  .map((name) => read('dist', name));
const bundled = [...code.join('\n').matchAll(/^\/\/ (\S*node_modules\/(?:@[^/]+\/)?[^/]+)\//gm)].map(
  ([, path]) => path,
);
// The kernels contain parts of AssemblyScript's standard library.
const folders = [...new Set([...bundled, 'node_modules/assemblyscript'])].sort();

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(read(folder, 'package.json'));
  const title = `${'='.repeat(80)}\n${name} ${version} (${license})`;
  if (name === '@assemblyscript/loader') return `${title}\n\nA part of assemblyscript, whose terms are in this file.`;
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file.`);
  return [title, ...files.map((file) => read(folder, file).trim())].join('\n\n');
}

const preface = 'nabla4 contains these libraries. Bundling changes their files, and leaves out the unused parts.';
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', `${[preface, ...folders.map(noticeOf)].join('\n\n')}\n`);
