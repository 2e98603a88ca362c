// Solves the cases of test/validation and writes docs/validation.md.
import { writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

const outfile = 'build/validation.mjs';
buildSync({ entryPoints: ['test/validation/page.ts'], outfile, bundle: true, format: 'esm', platform: 'node' });
const { writePage } = await import(`../${outfile}`);
writeFileSync('docs/validation.md', writePage());
