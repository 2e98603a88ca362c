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
  const lines = kernels.flatMap((name) => readFileSync(`assembly/${name}`, 'utf8').split('\n'));
  // Transport keeps a rough divergence, which only chooses the form of its operator and enters no system.
  expect(lines.filter((line) => /\bf32/.test(line) && !line.includes('divergence'))).toEqual([]);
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

const square = { type: 'rectangle', width: 1, height: 1 };
const plate = { shape: square, material: { D: 1, nu: 0.3 }, loads: [{ type: 'pressure', value: 1 }] };

test('supports that only rounding keeps out of a line are a mechanism', () => {
  const [c, s] = [Math.cos(0.7), Math.sin(0.7)];
  const supports = [-0.3, 0.1, 0.4].map((t) => ({ type: 'point', at: [1e3 + t * c, 1e3 + t * s] }));
  const shape = { type: 'circle', radius: 1, center: [1e3, 1e3] };
  expect(() => main.solvePlate({ ...plate, shape, supports })).toThrow(/mechanism: .* about the line/);
});

test('a skewed mesh with shuffled nodes and cells of both orientations gives the same plate', () => {
  const n = 8;
  const count = (n + 1) ** 2;
  const node = (i, j) => (37 * (i + (n + 1) * j)) % count;
  const coordinates = new Float64Array(2 * count);
  const nodes = [];
  for (let j = 0; j <= n; j++) {
    for (let i = 0; i <= n; i++) {
      const [x, y] = [i / n, j / n];
      coordinates.set([x + 0.25 * Math.sin(Math.PI * x) * Math.cos(4 * y), y ** 1.7], 2 * node(i, j));
      if (i < n && j < n)
        nodes.push(node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j), node(i, j + 1), node(i + 1, j + 1));
    }
  }
  const blocks = [{ kind: 'triangle', nodesPerElement: 3, nodes }];
  const shape = { type: 'mesh', dimension: 2, coordinates, blocks, groups: {} };
  const result = main.solvePlate({ ...plate, shape, edges: 'clamped' }, { method: { type: 'hhj', degree: 5 } });
  expect(result.deflection(0.5, 0.5) / 0.00126531908748).toBeCloseTo(1, 5);
  expect(result.moments(0.5, 0.5).xx / 0.02290509078).toBeCloseTo(1, 3);
});

test('a turned cantilever has its moments and shears in global axes, and its clamp takes the load', () => {
  const [c, s] = [0.8, 0.6];
  const turn = ([x, y]) => [c * x - s * y, s * x + c * y];
  const points = [
    [0, 0],
    [2, 0],
    [2, 1],
    [0, 1],
  ].map(turn);
  const result = main.solvePlate({
    ...plate,
    shape: { type: 'polygon', points },
    material: { D: 1, nu: 0 },
    edges: { edge3: 'clamped' },
  });
  // As a beam, it hogs by (2 − x)²/2, and its shear is 2 − x.
  const { xx, yy, xy } = result.moments(...turn([1, 0.3]));
  expect([xx, yy, xy]).toEqual([c * c, s * s, c * s].map((share) => expect.closeTo(-share / 2, 6)));
  expect(result.shear(...turn([1, 0.3]))).toEqual([expect.closeTo(c, 6), expect.closeTo(s, 6)]);
  expect(result.reactions.edges.edge3).toBeCloseTo(2, 8);
});

test('a simply supported L is not split into two Poisson problems', () => {
  const domain = {
    type: 'polygon',
    points: [
      [-1, -1],
      [0, -1],
      [0, 0],
      [1, 0],
      [1, 1],
      [-1, 1],
    ],
  };
  const problem = { domain, load: 1, boundary: { value: 0, laplacian: 0 } };
  // The plate's value. Splitting gives a solution whose second derivatives are not square-integrable, and which is larger.
  expect(main.solveBiharmonic(problem, { tolerance: 1e-4 }).value(-0.5, 0.5) / 8.7392419e-3).toBeCloseTo(1, 3);
  for (const type of ['splitting', 'transform'])
    expect(() => main.solveBiharmonic(problem, { method: { type } })).toThrow(/rectangle/);
  expect(() => main.solvePolyharmonic({ domain, order: 2, load: 1, boundary: 'simple' })).toThrow(/rectangle/);
});

test('a failure at the cap on the mesh says so, how far it got, and what to change', () => {
  const problem = {
    domain: { ...square, width: 1000 },
    order: 3,
    load: 1,
    boundary: { left: 'clamped', default: 'simple' },
  };
  expect(() => main.solvePolyharmonic(problem)).toThrow(
    /would not fit in the limits. Loosen tolerance. The best error estimate was \d/,
  );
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
