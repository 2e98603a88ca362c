// Runs a suite in a page of headless Chromium, and prints what it logs.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { launchChromium, serveFolder } from '../../scripts/tools/launch.mjs';
import { runPeer } from '../run-peer.mjs';

const folder = 'build/bench/chromium';
const nodeCalls = { runPeer, execFileSync, readBytes: (path) => [...readFileSync(path)] };
/** Only an isolated page has a clock finer than 0.1 ms. */
const isolation = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };

const standIns = {
  name: 'stand-ins',
  setup({ onResolve }) {
    onResolve({ filter: /^benny$/ }, () => ({ path: resolve('bench/chromium/benny.ts') }));
    onResolve({ filter: /^node:|\/run-peer\.mjs$/ }, () => ({ path: resolve('bench/chromium/node.ts') }));
  },
};

/** Answers within the browser's driver, so that no socket accepts commands. */
function answer(route) {
  const request = route.request();
  try {
    return route.fulfill({ json: { value: nodeCalls[request.url().split('/').pop()](...request.postDataJSON()) } });
  } catch (error) {
    return route.fulfill({ json: { error: error.message } });
  }
}

export async function runInChromium(entry) {
  const settings = Object.entries(process.env).filter(([name]) => name.startsWith('NABLA4_'));
  await build({
    entryPoints: [entry],
    outfile: `${folder}/suite.js`,
    bundle: true,
    format: 'esm',
    plugins: [standIns],
    // emlapack names these, and requires them only in Node.
    external: ['crypto', 'fs', 'path'],
    define: {
      'process.env': JSON.stringify(Object.fromEntries(settings)),
      'process.execPath': JSON.stringify(process.execPath),
    },
  });
  writeFileSync(`${folder}/index.html`, '<!doctype html><link rel="icon" href="data:,">');

  const browser = await launchChromium();
  const server = await serveFolder(folder, isolation);
  try {
    const page = await browser.newPage();
    page.on('console', (message) => message.type() === 'log' && console.log(message.text()));
    await page.route(`${server.url}node/*`, answer);
    await page.goto(server.url);
    await page.evaluate(() => import('./suite.js').then(() => {}));
    return true;
  } catch (error) {
    console.error(error.message);
    return false;
  } finally {
    server.close();
    await browser.close();
  }
}
