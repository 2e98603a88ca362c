// Finds and starts the runtimes that the package's tests and benchmarks use. `npm run install:tools` installs those
// from npm. None of them is left to reach the network by itself.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { delimiter, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const requireTool = createRequire(import.meta.url);

/** The path of a file of an installed tool, such as 'vite/bin/vite.js'. */
export const toolPath = (path) => fileURLToPath(new URL(`node_modules/${path}`, import.meta.url));
export const hasTools = existsSync(toolPath('.package-lock.json'));

/** The command, arguments and environment that run Deno. */
export function denoCall(args, variables = {}) {
  const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1', ...variables };
  return [process.execPath, [toolPath('deno/bin.cjs'), ...args], { env }];
}

/** From NABLA4_CHROMIUM, or else from PATH. */
export const chromiumPath = [
  process.env.NABLA4_CHROMIUM ?? '',
  ...['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)),
  ),
].find(existsSync);

export function launchChromium() {
  return requireTool('playwright-core').chromium.launch({
    executablePath: chromiumPath,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--no-proxy-server',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });
}

const mediaTypes = { '.html': 'text/html', '.css': 'text/css', '.js': 'text/javascript', '.wasm': 'application/wasm' };

/** Serves a folder on loopback. Like many plain servers, it names no charset. */
export async function serveFolder(folder, headers = {}) {
  const server = createServer(async (request, response) => {
    const file = join(folder, new URL(request.url, 'http://127.0.0.1').pathname.replace(/\/$/, '/index.html'));
    const body = await readFile(file).catch(() => undefined);
    response.writeHead(body ? 200 : 404, { 'content-type': mediaTypes[extname(file)] ?? 'text/plain', ...headers });
    response.end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
