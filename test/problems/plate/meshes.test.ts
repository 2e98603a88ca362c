import { expect, test } from 'vitest';
import { InputError } from '../../../src/index';
import { gridMesh, ringMesh } from '../../geometry/meshes';
import { expectClose, solve } from './plates';

test.each(['triangle', 'quadrilateral'])('a mesh of %ss is solved on its outline, or on its own vertices', (kind) => {
  const shape = gridMesh(12, { kind });
  const result = solve({ shape, edges: 'clamped' });
  expectClose(result.deflection(0.5, 0.5), 0.00126531908748, 1e-4);
  expect(result.report.warnings).toEqual([]);
  const own = solve({ shape, edges: 'clamped' }, { method: { type: 'hhj', degree: 3 } });
  expectClose(own.deflection(0.5, 0.5), 0.00126531908748, 1e-4);
  // 11² inner vertices, and five unknowns on each inner edge.
  expect(own.report.unknowns).toBe(11 * 11 + 5 * (3 * 144 - 24));
});

test('groups name edges, inner lines and regions', () => {
  const shape = gridMesh(8);
  const beam = { shape, material: { D: 1, nu: 0 } };
  const { reactions } = solve({ ...beam, edges: { left: 'simple', right: 'simple', middle: 'simple' } });
  expectClose(reactions.edges.middle, 5 / 8, 1e-8);
  expect(Object.keys(reactions.edges).sort()).toEqual(['left', 'middle', 'outer', 'right']);
  const patch = solve({
    ...beam,
    edges: { left: 'clamped' },
    loads: [{ type: 'pressure', value: 1, region: 'leftHalf' }],
  });
  expectClose(patch.deflection(1, 0.5), 7 / 384, 1e-8);
  expect(() => solve({ shape, edges: { lft: 'simple' } })).toThrow(/Did you mean "left"/);
  expect(() => solve({ shape, loads: [{ type: 'pressure', value: 1, region: 'half' }] })).toThrow(
    /unknown group of cells, "half"/,
  );
});

test.each([
  ['straight edges', { around: 24 }],
  ['seven straight edges', { around: 7 }],
  ['second-order edges', { around: 8, isSecondOrder: true }],
  ['coordinates of six digits', { around: 60, digits: 6 }],
  ['very many edges', { around: 8000 }],
])('a ring of %s is solved as the annulus', (_, options) => {
  const result = solve({ shape: ringMesh(options), edges: { outer: 'simple' } });
  expectClose(result.deflection(0.5, 0), 0.06244171726, 1e-4);
  expect(result.report.warnings.join()).toMatch(/smooth curves/);
});

test('a point of the mesh that the fitted hole has taken is still on the plate', () => {
  const result = solve({ shape: ringMesh({ around: 12 }), edges: { outer: 'simple' } });
  expectClose(result.deflection(0.25 + 0.25 * Math.cos(Math.PI / 6), 0.125), 0.06244171726, 1e-4);
});

test('an elliptical outline is fitted by a spline', () => {
  const problem = { edges: { outer: 'simple' } };
  const fitted = solve({ ...problem, shape: ringMesh({ around: 96, stretch: 1.5 }) });
  const holes = [{ type: 'ellipse', radii: [0.75, 0.5] }];
  const exact = solve({ ...problem, shape: { type: 'ellipse', radii: [1.5, 1], holes } });
  expectClose(fitted.deflection(0, 0.6), exact.deflection(0, 0.6), 1e-4);
});

test('without fitCurves a mesh is literal', () => {
  const options = { fitCurves: false };
  const straight = solve({ shape: ringMesh({ around: 12 }), edges: { outer: 'clamped' } }, options);
  expectClose(straight.reactions.total, 3 * 0.75, 1e-9);
  const curved = solve({ shape: ringMesh({ around: 24, isSecondOrder: true }), edges: { outer: 'simple' } }, options);
  expectClose(curved.deflection(0.5, 0), 0.06244171726, 2e-4);
});

const triangles = (coordinates, nodes) => ({
  type: 'mesh',
  dimension: 2,
  coordinates,
  blocks: [{ kind: 'triangle', nodesPerElement: 3, nodes }],
  groups: {},
});

test.each([
  [{ ...triangles([0, 0, 0], []), dimension: 3 }, /three-dimensional/],
  [triangles([0, 0], []), /no triangles or quadrilaterals/],
  [triangles([0, 0, 1, 0, 1, 1, -1, 0, -1, -1], [0, 1, 2, 0, 3, 4]), /touches itself at \(0, 0\)/],
  [triangles([0, 0, 1, 0, 1, 1, 0, 1], [0, 1, 2, 0, 2, 3, 0, 2, 3]), /cells that overlap/],
])('a broken mesh is refused: %#', (shape, message) => {
  expect(() => solve({ shape, edges: 'clamped' })).toThrow(InputError);
  expect(() => solve({ shape, edges: 'clamped' })).toThrow(message);
});

test('each part of a mesh needs its own supports', () => {
  const shape = triangles([0, 0, 1, 0, 0, 1, 2, 0, 3, 0, 2, 1], [0, 1, 2, 3, 5, 4]);
  expectClose(solve({ shape, edges: 'simple' }).reactions.total, 1, 1e-9);
  const supports = [
    [0, 0],
    [1, 0],
    [0, 1],
  ].map((at) => ({ type: 'point', at }));
  expect(() => solve({ shape, supports })).toThrow(/The part of the plate at \([23], .\) is a mechanism/);
});
