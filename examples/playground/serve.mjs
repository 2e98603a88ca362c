// Builds the playground into site/, and serves it on this machine unless --build is given.
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { context } from 'esbuild';

const { values } = parseArgs({
  options: { build: { type: 'boolean' }, port: { type: 'string', default: '8044' }, out: { type: 'string' } },
});
const folder = fileURLToPath(new URL('.', import.meta.url));
const outdir = values.out ?? `${folder}site`;
const builder = await context({
  absWorkingDir: folder,
  entryPoints: ['index.html', 'style.css', 'src/main.ts', 'src/worker.ts'],
  entryNames: '[name]',
  loader: { '.html': 'copy' },
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  outdir,
});
await builder.rebuild();
if (values.build) {
  await builder.dispose();
  console.log(`Wrote ${outdir}`);
} else {
  const { port } = await builder.serve({ servedir: outdir, host: '127.0.0.1', port: Number(values.port) });
  console.log(`The playground is at http://127.0.0.1:${port}/`);
}
