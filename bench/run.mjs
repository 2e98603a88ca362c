// Runs the suites in bench/suites, or those named as arguments. Each is bundled and gets a process of its own.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { buildSync } from 'esbuild';

const known = readdirSync('bench/suites').map((file) => file.replace(/\.ts$/, ''));
const named = process.argv.slice(2);
const unknown = named.find((name) => !known.includes(name));
if (unknown) {
  console.error(`Unknown suite "${unknown}". Known suites: ${known.join(', ')}.`);
  process.exit(2);
}

for (const name of named.length > 0 ? named : known) {
  const outfile = `build/bench/${name}.mjs`;
  buildSync({
    entryPoints: [`bench/suites/${name}.ts`],
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    external: ['benny', 'emlapack', 'mathjs', 'nurbs'],
  });
  if (spawnSync(process.execPath, [outfile], { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
