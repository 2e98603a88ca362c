// What users of similar software have been caught by, where no single solver's tests would show it.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as main from '../../src';
import { readGmsh, writeCsv, writeGmsh } from '../../src/io';
import * as numerics from '../../src/numerics';
import { runProblem } from '../../src/study';
import { heapUsage } from '../../src/wasm/heap';
import { withWorkspace } from '../../src/wasm/workspace';
import { starters } from './problems';

const files = starters();

test.each([
  ['plate', { edges: { north: 'clamped' } }],
  ['biharmonic', { boundary: { north: 'clamped', default: 'simple' } }],
  ['polyharmonic', { boundary: { north: 'clamped', default: 'simple' } }],
  ['stokes', { edges: { north: 'slip' } }],
  ['navier-stokes', { edges: { north: 'slip' } }],
  ['transport', { boundary: { north: 0 } }],
])('an unknown boundary name of a %s is refused with the known ones', (kind, changes) => {
  expect(() => runProblem({ ...files[kind], ...changes })).toThrow(/"north".*\bbottom\b/);
});

test('results outlive later solves, and memory that grows and is written over', () => {
  const kinds = ['plate-modes', 'beam', 'bvp', 'biharmonic', 'navier-stokes', 'boundary-layer'];
  const expected = kinds.map((kind) => writeCsv(runProblem(files[kind])));
  const results = kinds.map((kind) => runProblem(files[kind]));
  withWorkspace((workspace) => {
    for (let left = heapUsage().memoryBytes; left >= 0; left -= 8000)
      workspace.putFloats(new Float64Array(1000).fill(Number.NaN));
  });
  for (const [i, result] of results.entries()) expect(writeCsv(result) === expected[i], kinds[i]).toBe(true);
});

test('nothing frees everything', () => {
  expect(
    Object.keys({ ...main, ...numerics }).filter((name) => /^(free|dispose|destroy|reset|clear|init)/i.test(name)),
  ).toEqual([]);
});

test('no kernel computes in single precision', () => {
  const kernels = readdirSync('assembly', { recursive: true }).filter((name) => name.endsWith('.ts'));
  expect(kernels.filter((name) => /\bf32/.test(readFileSync(`assembly/${name}`, 'utf8')))).toEqual([]);
});

test.each([1e-6, -1e-6])(
  'a guess that solves the equation but misses an end by %f is not taken for the solution',
  (miss) => {
    const problem = { interval: [0, 1], f: 0, left: { u: 0, du: 1 }, right: { u: 1 + miss, du: 1 }, guess: 'x' };
    for (const type of ['collocation', 'off-step']) {
      expect(main.solveBvp(problem, { method: { type } }).value(0.5)).toBeCloseTo(0.5 + miss / 2, 11);
    }
  },
);

test.each([
  ['dg', 3],
  ['dg', 6],
  ['c0-dg', 3],
  ['c0-dg', 5],
])('the default penalty of %s at degree %i holds on cells fifty times as long as wide', (type, degree) => {
  const domain = main.boxMesh({ type: 'rectangle', width: 50, height: 1 }, { cells: 'triangle', counts: [3, 3] });
  const exact = '(x / 50)^3 + y^3';
  const boundary = { value: exact, gradient: ['3 * x^2 / 50^3', '3 * y^2'] };
  const result = main.solveBiharmonic({ domain, load: 0, boundary }, { method: { type, degree, refinements: 0 } });
  expect(result.value(25, 0.5)).toBeCloseTo(0.25, 6);
});

test('an element that an old mesh file repeats for each of its groups is one element, and one may have no group', () => {
  const mesh = readGmsh(
    [
      '$MeshFormat\n2.2 0 8\n$EndMeshFormat',
      '$PhysicalNames\n2\n2 1 "slab"\n2 2 "bay"\n$EndPhysicalNames',
      '$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes',
      '$Elements\n3\n1 2 2 1 1 1 2 3\n2 2 2 2 1 1 2 3\n3 2 2 0 2 1 4 3\n$EndElements\n',
    ].join('\n'),
  );
  for (const read of [mesh, readGmsh(writeGmsh(mesh))]) {
    expect(main.measure(read)).toBeCloseTo(1, 14);
    expect(Object.keys(read.groups).sort()).toEqual(['bay', 'slab']);
    expect(read.groups.bay.elements).toHaveLength(1);
    expect(read.groups.bay.elements).toEqual(read.groups.slab.elements);
  }
});
