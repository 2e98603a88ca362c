// The built command, with processes that are killed on the way.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { resolve } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { bin } from '../../package.json';
import { describeNeeding } from '../resources';
import { base, readRows, scratchPaths } from './studies';

function start(command, args, options = {}) {
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const ended = once(child, 'exit').then(([status]) => status);
  const kill = (signal = 'SIGKILL') => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(() => kill());
  const output = [];
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => output.push(chunk));
  return { ended, kill, printed: () => output.join('') };
}

const nabla4 = (...args) => start(process.execPath, [resolve(bin.nabla4), ...args], { cwd: '/' });
const until = (isMet) => vi.waitUntil(isMet, { timeout: 120_000, interval: 10 });

/** The first case fails, since its rigidity is 0. */
function prepare(count, changes = {}) {
  const path = scratchPaths();
  writeFileSync(
    path('study.json'),
    JSON.stringify({ base: { ...base, ...changes }, vary: { 'material.D': { from: 0, to: count - 1, count } } }),
  );
  const rows = () => (existsSync(path('out.jsonl')) ? readRows(path('out.jsonl')) : []);
  const grows = () => {
    const before = rows().length;
    return until(() => rows().length > before + 10);
  };
  const expectComplete = () => {
    const [first, ...rest] = rows().sort((a, b) => a.case - b.case);
    expect(first.error).toMatch(/material.D/);
    expect(rest.map((row) => row.parameters['material.D'])).toEqual(Array.from({ length: count - 1 }, (_, i) => i + 1));
    for (const { parameters, result } of rest)
      expect((parameters['material.D'] * result.maxDeflection.value) / rest[0].result.maxDeflection.value).toBeCloseTo(
        1,
        9,
      );
  };
  return {
    path,
    rows,
    grows,
    expectComplete,
    sweep: (...flags) => nabla4('sweep', path('study.json'), '--out', path('out.jsonl'), ...flags),
  };
}

test('a sweep in which nothing is solved shows the first error', async () => {
  const run = prepare(2, { edges: 'free' }).sweep('--workers', '1');
  expect(await run.ended).toBe(1);
  await until(() => /No case was solved.*the first is: material.D/.test(run.printed()));
});

test('a sweep on threads resumes after Ctrl-C, a kill and half a line', async () => {
  const { path, rows, grows, sweep, expectComplete } = prepare(900);
  for (const signal of ['SIGINT', 'SIGKILL']) {
    const run = sweep();
    await grows();
    expect(await run.kill(signal)).toBe(signal === 'SIGINT' ? 1 : null);
  }
  expect(rows().length).toBeLessThan(900);
  appendFileSync(path('out.jsonl'), '{"study":"v1-');
  expect(await sweep('--csv', path('out.csv')).ended).toBe(0);
  expectComplete();
  expect(readFileSync(path('out.csv'), 'utf8').split('\n')[2]).toMatch(/^1,0\.001265/);
  writeFileSync(path('study.json'), JSON.stringify({ base }));
  expect(await sweep().ended).toBe(2);
  expectComplete();
});

test.each([
  ['module', 'nabla4/sweep'],
  ['commonjs', './dist/sweep.cjs'],
])('runSweep works in a %s', (type, name) => {
  const out = scratchPaths()('out.jsonl');
  const call = `runSweep(${JSON.stringify({ base, vary: { 'material.D': [1, 2] } })}, { out: ${JSON.stringify(out)} })`;
  const script = `(${type === 'module' ? 'await import' : 'require'}('${name}')).${call}.then((summary) => console.log(JSON.stringify(summary)))`;
  expect(JSON.parse(execFileSync(process.execPath, [`--input-type=${type}`, '-e', script]))).toEqual({
    total: 2,
    done: 2,
    failed: 0,
    resumed: 0,
  });
});

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

describeNeeding('redis-server', spawnSync('redis-server', ['--version']).status === 0, 'on Redis', () => {
  /** It saves nothing, so a restart loses every job. */
  async function startRedis(port, cwd) {
    const server = start('redis-server', ['--port', String(port), '--bind', '127.0.0.1', '--save', ''], { cwd });
    await until(() => server.printed().includes('Ready to accept'));
    return server;
  }

  test('a sweep survives the loss of a worker, of Redis and of the coordinator', async () => {
    const { path, rows, grows, sweep, expectComplete } = prepare(700, {
      shape: { type: 'file', path: 'panel.msh' },
      options: { tolerance: 0.01 },
    });
    copyFileSync('test/io/fixtures/panel-22.msh', path('panel.msh'));
    const port = await freePort();
    const url = `redis://127.0.0.1:${port}`;
    const redis = await startRedis(port, path());
    const coordinator = sweep('--redis', url, '--workers', '0');
    const first = nabla4('worker', '--redis', url, '--workers', '1');
    await grows();
    await first.kill();
    const second = nabla4('worker', '--redis', url, '--workers', '1');
    await grows();
    await redis.kill();
    await startRedis(port, path());
    await grows();
    await coordinator.kill();
    expect(rows().length).toBeLessThan(700);
    expect(await sweep('--redis', url).ended).toBe(0);
    expectComplete();
    expect(await second.kill('SIGTERM')).toBe(0);
  });

  test('a Redis that is not there is named, without its password', async () => {
    const run = prepare(2).sweep('--redis', `redis://:secret@127.0.0.1:${await freePort()}`);
    expect(await run.ended).toBe(2);
    expect(run.printed()).toMatch(/Cannot reach Redis at 127.0.0.1/);
    expect(run.printed()).not.toContain('secret');
  });
});
