import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { denoCall, requireTool } from '../../scripts/tools/launch.mjs';
import {
  createApp,
  describeWithTools,
  expectRefused,
  expectSolved,
  importAll,
  newFolder,
  outcome,
  run,
  startServer,
  writeFiles,
} from './app';

describeWithTools('Deno', () => {
  test('solves a plate with no permissions', () => {
    const cwd = createApp({ 'main.js': `${importAll()}${outcome}console.log(outcome());` });
    const args = ['run', '--no-prompt', '--cached-only', 'main.js'];
    const [command, denoArgs, options] = denoCall(args, { DENO_DIR: newFolder() });
    expectSolved(run(command, denoArgs, { ...options, cwd }));
  });
});

/** Bundles a worker as Wrangler does, with .wasm files as modules of their own, and returns its answer to a request. */
async function askWorker({ conditions, date = '2026-12-01', prelude = '' }) {
  const cwd = createApp({
    'worker.js': `${importAll()}${prelude}${outcome}export default { fetch: () => new Response(outcome()) };`,
  });
  const outdir = join(cwd, 'out');
  buildSync({
    entryPoints: [join(cwd, 'worker.js')],
    outdir,
    bundle: true,
    format: 'esm',
    conditions,
    loader: { '.wasm': 'copy' },
  });
  const binaries = readdirSync(outdir).filter((name) => name.endsWith('.wasm'));
  const modules = binaries.map((name) => `, (name = "${name}", wasm = embed "${name}")`);
  writeFiles(outdir, {
    'config.capnp': `
      using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (
        services = [
          (name = "main", worker = (
            modules = [(name = "worker.js", esModule = embed "worker.js")${modules.join('')}],
            compatibilityDate = "${date}",
          )),
          (name = "internet", network = (allow = [])),
        ],
        sockets = [(name = "http", http = (), service = "main")],
      );`,
  });
  const argsFor = (port) => ['serve', 'config.capnp', '--socket-addr', `http=127.0.0.1:${port}`];
  const response = await fetch(await startServer(requireTool('workerd').default, argsFor, outdir));
  return { json: await response.text(), binaries };
}

describeWithTools('workerd', () => {
  test.each(['2024-09-01', '2026-12-01'])('solves a plate by its export condition, as of %s', async (date) => {
    const { json, binaries } = await askWorker({ conditions: ['workerd', 'worker', 'browser'], date });
    expectSolved(json);
    expect(binaries).toHaveLength(1);
  });

  test('without the condition, the error names both remedies', async () => {
    const { json } = await askWorker({ conditions: [] });
    expectRefused(json, /forbids compiling.*"workerd" export condition.*useWasmModule/);
  });

  test('without the condition, solves a plate with a precompiled module', async () => {
    const prelude = `import kernels from 'nabla4/nabla4.wasm'; index.useWasmModule(kernels);`;
    expectSolved((await askWorker({ conditions: [], prelude })).json);
  });
});
