import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { version } from '../../package.json';
import { runCommand } from '../../src/cli/program';
import { progressDisplay } from '../../src/cli/terminal';
import { problemKinds } from '../../src/study/kinds/registry';
import { fixture } from '../io/samples';

let folder = '';
beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), 'nabla4-'));
});
afterEach(() => fs.rmSync(folder, { recursive: true }));

const at = (name) => join(folder, name);
const read = (name) => fs.readFileSync(at(name), 'utf8');

async function run(...args) {
  const streams = { out: '', error: '' };
  const append = (name) => (text) => {
    streams[name] += text;
  };
  const code = await runCommand(args, { out: append('out'), error: append('error') });
  return { code, ...streams };
}

/** A 2 × 1 cantilever with no Poisson effect, whose tip deflects by qL⁴/8D = 2. */
function writeCantilever(changes = {}) {
  fs.writeFileSync(at('panel.msh'), fixture('panel-41.msh'));
  const shape = { type: 'file', path: '.\\panel.msh' };
  const problem = {
    kind: 'plate',
    shape,
    material: { D: 1, nu: 0 },
    edges: { 70: 'clamped' },
    loads: [{ type: 'pressure', value: 1 }],
  };
  fs.writeFileSync(at('problem.json'), JSON.stringify({ ...problem, ...changes }));
  return at('problem.json');
}

test.each(problemKinds())('the starter file of %s solves', async (kind) => {
  fs.writeFileSync(at('a.json'), (await run('init', kind)).out);
  const { code, out } = await run('solve', at('a.json'), '--json');
  expect(code).toBe(0);
  // Flows have looser default tolerances than structures.
  expect(JSON.parse(out).report.errorEstimate).toBeLessThan(
    /^(plate|beam|bvp|\w+harmonic|stokes)/.test(kind) ? 1e-4 : 1e-2,
  );
});

test('probes and --case reach each load case', async () => {
  const cases = { dead: [{ type: 'pressure', value: 1 }] };
  const changes = {
    kind: 'plate-cases',
    loads: undefined,
    cases,
    combinations: { up: { dead: -3 } },
    probes: [[0, 0.5]],
  };
  const { out } = await run('solve', writeCantilever(changes), '--json', '--svg', at('a.svg'), '--case', 'dead');
  expect(JSON.parse(out).probes[0]).toMatchObject({
    deflectionLower: expect.closeTo(-6, 4),
    cases: { dead: { deflection: expect.closeTo(2, 4) } },
  });
  expect(read('a.svg')).toContain('dead · extreme 2 at');
});

test('--json prints the result and nothing else', async () => {
  const { code, out } = await run('solve', writeCantilever(), '--json', '--csv', at('a.csv'), '--field', 'momentXx');
  expect(code).toBe(0);
  expect(JSON.parse(out).maxDeflection.value).toBeCloseTo(2, 4);
  expect(read('a.csv')).toMatch(/^x,y,momentXx\n/);
});

test('the summary and the sheet hold the answer, and names stay text', async () => {
  const { out } = await run('solve', writeCantilever({ title: '<script>\x1b[2J' }), '--report', at('a.html'));
  expect(out).toMatch(/deflection +0 +2 +\(0, /);
  expect(out).toMatch(/total +2\n/);
  expect(out).not.toContain('\x1b');
  expect(read('a.html')).toContain('<h1>&lt;script&gt;');
  expect(read('a.html')).toContain('<td>pressure, value = 1</td>');
  expect(read('a.html')).not.toMatch(/<script|src=|href=/);
});

test('paths may hold blanks and accents, and a named file may be spelt as Windows and macOS allow', async () => {
  fs.mkdirSync(at('Büro 2'));
  fs.writeFileSync(at('Büro 2/Décke süd.MSH'), fixture('panel-41.msh'));
  const shape = { type: 'file', path: 'büro 2\\décke süd.msh'.normalize('NFD') };
  fs.renameSync(writeCantilever({ shape }), at('étage 1.json'));
  const { code } = await run('solve', at('étage 1.json'), '--csv', at('Büro 2/résultat final.csv'));
  expect(code).toBe(0);
  expect(read('Büro 2/résultat final.csv')).toMatch(/^x,y,deflection/);
});

test('no input is overwritten, by any name', async () => {
  const problem = writeCantilever();
  fs.linkSync(at('panel.msh'), at('link.svg'));
  for (const name of ['problem.json', 'panel.msh', 'link.svg']) {
    const before = read(name);
    expect(await run('solve', problem, '--svg', at(name))).toMatchObject({
      code: 2,
      error: expect.stringContaining('is an input'),
    });
    expect(read(name)).toBe(before);
  }
});

test('a failed run leaves earlier outputs as they were', async () => {
  fs.writeFileSync(at('a.vtk'), 'earlier');
  const { code, out, error } = await run(
    'solve',
    writeCantilever(),
    '--vtk',
    at('a.vtk'),
    '--svg',
    at('a.svg'),
    '--section',
    '5,5,6,6',
  );
  expect([code, out, read('a.vtk')]).toEqual([2, '', 'earlier']);
  expect(error).toContain('does not cross');
});

test('a problem that is not solved exits with 1', async () => {
  const options = { tolerance: 1e-12, timeLimitMs: 1e-6 };
  expect(await run('solve', writeCantilever({ material: { D: 1, nu: 0.3 }, options }))).toMatchObject({
    code: 1,
    out: '',
  });
});

test.each([
  [() => [], /Usage/],
  [() => ['slove'], /Did you mean solve/],
  [() => ['init', 'plates'], /Did you mean "plate"/],
  [() => ['solve', at('gone.json')], /no such file/],
  [() => ['solve', folder], /it is a folder/],
  [() => ['solve', writeCantilever({ edges: 'free' })], /^error: /],
  [() => ['solve', writeCantilever(), '--svg', at('no/a.svg')], /Cannot write .*no such file or folder/],
  [() => ['solve', writeCantilever(), '--svg', at('a'), '--csv', at('a')], /two outputs/],
  [() => ['solve', writeCantilever(), '--svg', '--json'], /--svg needs a file name/],
  [() => ['solve', writeCantilever(), '--field', 'deflection'], /--field needs --svg or --csv/],
  [() => ['solve', writeCantilever(), '--svg', at('a'), '--field', 'momentXX'], /Did you mean "momentXx"/],
  [() => ['solve', writeCantilever(), '--svg', at('a'), '--section', '1,2'], /x,y,x,y/],
])('bad usage %# exits with 2 and says why', async (args, message) => {
  expect(await run(...args())).toEqual({ code: 2, out: '', error: expect.stringMatching(message) });
});

test('the version is printed', async () => {
  for (const word of ['version', '--version'])
    expect(await run(word)).toEqual({ code: 0, out: `${version}\n`, error: '' });
});

test('a log shows progress on large work only, and a screen is left clean', () => {
  const shown = (columns) => {
    const texts = [];
    const display = progressDisplay({ error: (text) => texts.push(text), columns });
    for (const unknowns of [10, 1e6]) display.show({ stage: 'solving', unknowns });
    display.clear();
    return texts;
  };
  expect(shown(undefined).at(-1)).toMatch(/solving, 1000000 unknowns\n$/);
  expect(shown(80)).toEqual([expect.stringContaining('10 unknowns'), expect.any(String), '\r\x1b[K']);
});
