import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { beforeAll, expect, test } from 'vitest';
import { problemSchema } from '../../scripts/schema/problem-schema.mjs';
import { problemKinds, starterFile } from '../../src/study';
import { starters, variants } from '../faults/problems';

let validate = (_) => false;
beforeAll(async () => {
  validate = new Ajv({ strictTuples: false, inlineRefs: false, code: { optimize: false } }).compile(
    await problemSchema(),
  );
});

const starter = (kind) => JSON.parse(starterFile(kind));
const errorsOf = (file) => (validate(file) ? [] : validate.errors);
const file = { type: 'file', path: 'outline.dxf', scale: 0.001 };

test.each(problemKinds())('the schema takes the starter of %s, but no unknown key', (kind) => {
  const own = starter(kind);
  expect(errorsOf({ ...own, $schema: 'problem.schema.json', title: 'A title' })).toEqual([]);
  expect(validate({ ...own, extra: 1 })).toBe(false);
  expect(validate({ ...own, options: { extra: 1 } })).toBe(false);
  expect(validate({ ...own, options: { tolerance: -1 } })).toBe(false);
});

test('it takes the example, and problems that use the other methods', () => {
  const files = { ...starters(), ...variants(), slab: JSON.parse(readFileSync('examples/slab/slab.json', 'utf8')) };
  for (const [name, own] of Object.entries(files)) expect(errorsOf(own), name).toEqual([]);
});

test.each([
  ['plate', { material: { D: 1, nu: 0.3 }, edges: { type: 'clamped', slope: 'x' } }],
  ['plate', { material: { D11: 2, D22: 1, D12: 0.3, D66: 0.4 }, shape: file }],
  ['plate', { shape: { type: 'circle', radius: 1, holes: [file] }, probes: [{ name: 'edge', at: [1, 0] }] }],
  ['biharmonic', { load: { x: [0, 1], values: [1, 2] }, boundary: { value: 0, gradient: [0, 'x'] } }],
  ['stokes', { edges: { left: { pressure: 1 }, default: 'slip' } }],
  ['navier-stokes', { edges: { velocity: ['y', 0] } }],
  [
    'boundary-layer',
    {
      outerVelocity: file,
      start: {
        psi: [
          [0, 0],
          [1, 1],
        ],
      },
    },
  ],
  ['transport', { initial: { shape: [2, 2], values: [0, 1, 2, 3] }, boundary: { normalDerivative: 0 } }],
  ['cavity', { body: { type: 'polar', radius: 1 }, detachment: { x: 0 } }],
  ['cavity', { body: { ...file, airfoil: 'thickness' }, detachment: { angleDeg: 60 } }],
  ['duct-flow', { top: { speed: 1 } }],
])('it takes a %s with %j', (kind, changes) => {
  expect(errorsOf({ ...starter(kind), ...changes })).toEqual([]);
});

test.each([
  { kind: undefined },
  { kind: 'slab' },
  { version: 2 },
  { loads: undefined },
  { edges: { left: 'hinged' } },
  { shape: { type: 'rectangle', width: 0, height: 1 } },
  { shape: { type: 'file' } },
  { material: { E: 1, nu: 0.6, thickness: 1 } },
  { material: { E: 1, nu: 0.3, thickness: -1 } },
  { probes: [[1, 2, 3, 4]] },
  { options: { method: { type: 'hhj', degree: 1.5 } } },
])('it refuses a plate with %j', (changes) => {
  expect(validate({ ...starter('plate'), ...changes })).toBe(false);
});
