import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { bin, exports as entries } from '../../package.json';
import { problemKinds } from '../../src/study/kinds/registry';
import { describeWithInputs, inputPath } from '../resources';

const run = (args, input) => spawnSync(process.execPath, [bin.nabla4, ...args], { input, encoding: 'utf8' });

/** Under unit pressure with D = 1, so that the total reaction is the area. */
function solveFile(name, changes = {}) {
  const shape = { type: 'file', path: inputPath(name) };
  const problem = {
    kind: 'plate',
    shape,
    material: { D: 1, nu: 0.3 },
    edges: 'clamped',
    loads: [{ type: 'pressure', value: 1 }],
  };
  const { status, stdout, stderr } = run(['solve', '-', '--json'], JSON.stringify({ ...problem, ...changes }));
  return { status, stderr, result: status === 0 ? JSON.parse(stdout) : undefined };
}

describeWithInputs('third-party files through the built command', () => {
  test.each([
    ['gmsh/square.msh', 1],
    ['gmsh/annulus.msh', 0.7352671039],
    ['gmsh/tagged_gmsh4.msh', 0.55],
    ['gmsh/mixedtriquad.msh', 0.3864440765],
    ['gmsh/quadratic_tri.msh', 0.7853890707],
    ['gmsh/rect_quad.msh', 8],
    ['gmsh/cylinder_stokes.msh', 48.45047094],
    ['gmsh/test_2.2_bin.msh', 2],
    ['dxf/issue21.dxf', 107147.5708 - 1141.564363 - 435.2156087],
  ])('%s, taken literally, solves and its reactions balance the load', (name, area) => {
    const { status, stderr, result } = solveFile(name, { options: { fitCurves: false } });
    expect(status, stderr).toBe(0);
    expect(result.report.errorEstimate).toBeLessThan(1e-4);
    expect(result.reactions.total / area).toBeCloseTo(1, 6);
  });

  test.each(['annulus', 'tagged_gmsh4', 'mixedtriquad', 'rect_quad', 'cylinder_stokes', 'test_2.2_bin'])(
    '%s.msh solves with default options',
    (name) => {
      const { status, stderr, result } = solveFile(`gmsh/${name}.msh`);
      expect(status, stderr).toBe(0);
      expect(result.report.errorEstimate).toBeLessThan(1e-4);
    },
  );

  // The clamped square's series value, and qR⁴/64D for the disc.
  test.each([
    ['square', 0.00126531908748],
    ['quadratic_tri', 0.5 ** 4 / 64],
  ])('%s.msh, clamped, has the known deflection', (name, expected) => {
    const { result, stderr } = solveFile(`gmsh/${name}.msh`);
    expect(Math.abs(result?.maxDeflection.value / expected - 1), stderr).toBeLessThan(1e-4);
  });

  test('a hole that touches the outline is refused with the touching point', () => {
    expect(solveFile('dxf/squareandcircle.dxf')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/\((5, 0|5, 10|0, 5|10, 5)\)/),
    });
  });

  test('a volume mesh is not a plate', () => {
    expect(solveFile('gmsh/beams.msh').status).toBe(2);
  });
});

function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'nabla4-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

test.each(problemKinds())('the starter file of %s gives every output', (kind) => {
  const folder = temporaryFolder();
  const file = run(['init', kind]).stdout;
  const solve = (formats) =>
    run(['solve', '-', ...formats.flatMap((format) => [`--${format}`, join(folder, `${format}.vtu`)])], file);
  const starts = { svg: /^<svg/, vtk: /^<\?xml/, csv: /^(x|curve),/, report: /^<!doctype/ };
  const { stdout } = solve(Object.keys(starts));
  expect(stdout).toContain('Error estimate');
  const texts = Object.keys(starts).map((format) => readFileSync(join(folder, `${format}.vtu`), 'utf8'));
  expect(texts.map((text) => text.slice(0, 12))).toEqual(
    Object.values(starts).map((start) => expect.stringMatching(start)),
  );
  expect(/NaN|undefined|Infinity|\[object/.exec(stdout + texts)?.[0]).toBeUndefined();
});

test('the example slab solves, and its columns and walls carry the load', () => {
  const folder = temporaryFolder();
  const { stdout } = run(['solve', 'examples/slab/slab.json', '--json', '--svg', join(folder, 'slab.svg')]);
  const area = 18 * 11 - 16 + 4 * Math.PI - 3 * 2.5;
  expect(JSON.parse(stdout).reactions.total / (9250 * area + 4500 * 12 + 12000 * 3)).toBeCloseTo(1, 4);
  expect(readdirSync(folder)).toEqual(['slab.svg']);
});

test.each([
  ['module', 'await import'],
  ['commonjs', 'require'],
])('as a %s, all entries share one core', (type, load) => {
  const names = Object.keys(entries).filter((entry) => !/\.(json|wasm)$/.test(entry));
  const script = `
    const all = { ${names.map((entry) => `...${load}('nabla4${entry.slice(1)}')`)} };
    const result = all.runProblem(${JSON.stringify(run(['init', 'plate']).stdout)});
    console.log(all.plotSvg(result).slice(0, 4), all.writeCsv(result).slice(0, 3));
    try { all.readGmsh('?'); } catch (error) { console.log(String(error instanceof all.InputError)); }`;
  expect(execFileSync(process.execPath, [`--input-type=${type}`, '-e', script], { encoding: 'utf8' })).toBe(
    '<svg x,y\ntrue\n',
  );
});

test('the portable entries and the types import nothing from outside dist', () => {
  for (const name of readdirSync('dist').filter(
    (file) => /\.c?[jt]s$/.test(file) && !/^(cli|sweep(-thread)?)\.c?js$/.test(file),
  )) {
    const code = readFileSync(join('dist', name), 'utf8');
    expect(
      code.match(/(?:^(?:import|export|\}).* from |\brequire\(|\bimport\(|^import )['"][^.].*/gm),
      name,
    ).toBeNull();
  }
});
