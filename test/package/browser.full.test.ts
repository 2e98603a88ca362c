import { join } from 'node:path';
import { afterAll, beforeAll, onTestFinished, test } from 'vitest';
import { chromiumPath, hasTools, launchChromium, serveFolder, toolPath } from '../../scripts/tools/launch.mjs';
import { describeNeeding } from '../resources';
import { createApp, expectRefused, expectSolved, importAll, outcome, run, startServer } from './app';

/** A page that solves on its own thread and in a Web Worker, and shows each outcome. */
function pageFiles(specifier, charset = 'utf-8') {
  const program = `${importAll(specifier)}${outcome}`;
  return {
    'index.html': `<!doctype html><meta charset="${charset}"><script type="module" src="./main.js"></script>`,
    'main.js': `${program}
      const show = (id, textContent) => document.body.append(Object.assign(document.createElement('p'), { id, textContent }));
      show('page', outcome());
      const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
      worker.onmessage = ({ data }) => show('worker', data);`,
    'worker.js': `${program}postMessage(outcome());`,
  };
}

const byPath = (entry) => `./node_modules/nabla4/dist/${entry}.js`;
const vite = toolPath('vite/bin/vite.js');
const policy = (sources) => ({ 'content-security-policy': `default-src 'none'; script-src ${sources}` });

async function serve(folder, headers) {
  const { url, close } = await serveFolder(folder, headers);
  onTestFinished(close);
  return url;
}

describeNeeding('Chromium and `npm run install:tools`', hasTools && Boolean(chromiumPath), 'Chromium', () => {
  let browser = null;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  /** The outcomes of the page and of its worker. */
  async function visit(url) {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    page.setDefaultTimeout(120_000);
    const failure = new Promise((_, reject) => page.on('pageerror', reject));
    const read = page.goto(url).then(() => Promise.all([page.textContent('#page'), page.textContent('#worker')]));
    return Promise.race([read, failure]);
  }

  async function expectBothSolve(url) {
    for (const json of await visit(url)) expectSolved(json);
  }

  test('a Vite app in development, with no configuration', async () => {
    const argsFor = (port) => [vite, '--host', '127.0.0.1', '--port', String(port), '--strictPort'];
    await expectBothSolve(await startServer(process.execPath, argsFor, createApp(pageFiles())));
  });

  test('a Vite app in production, with no configuration', async () => {
    const cwd = createApp(pageFiles());
    run(process.execPath, [vite, 'build'], { cwd, env: { ...process.env, NODE_ENV: 'production' } });
    await expectBothSolve(await serve(join(cwd, 'dist')));
  });

  test.each(['utf-8', 'shift_jis'])('a module script with no bundler, on a page in %s', async (charset) => {
    await expectBothSolve(await serve(createApp(pageFiles(byPath, charset))));
  });

  test("a page whose policy allows only its own scripts and 'wasm-unsafe-eval'", async () => {
    await expectBothSolve(await serve(createApp(pageFiles(byPath)), policy("'self' 'wasm-unsafe-eval'")));
  });

  test('a policy that forbids compiling gives an error that names the remedy', async () => {
    for (const json of await visit(await serve(createApp(pageFiles(byPath)), policy("'self'")))) {
      expectRefused(json, /forbids compiling.*add 'wasm-unsafe-eval' to script-src/);
    }
  });
});
