// The percentages are Tables 1 and 2 of Cheng, Han and Huang (2000), against its rounded 0.001265 and 0.0056. The
// deflections are model-computed by a separate program.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { boxMesh, solveBiharmonic } from '../../../../src';
import { helmholtzDecomposition } from '../../../../src/numerics';
import { cube, expectNear, growth, lShape, moved, separable, shuffled, square, warp, wave } from './cases';

const loads = { A: { load: 1 }, B: { pointLoads: [{ at: [0.5, 0.5], force: 1 }] } };
const solve = (problem, method) =>
  solveBiharmonic(
    { domain: square, boundary: 'clamped', ...problem },
    { method: { type: 'perturbed-mixed', ...method } },
  );
const center = (problem, n, method) => solve(problem, { meshSize: 1 / n, ...method }).value(0.5, 0.5, 0.5);

test.each([
  ['projected', 'A', [93.62, 24.54, 6.45, 1.68]],
  ['reduced', 'A', [95.09, 24.66, 6.46, 1.68]],
  ['projected', 'B', [159.04, 48.26, 14.3, 4.24]],
  ['reduced', 'B', [241.51, 76.4, 23.25, 6.95]],
])('the %s scheme on example %s', (scheme, example, percentages) => {
  percentages.forEach((percentage, i) => {
    const error =
      100 * (center(loads[example], 8 << i, { scheme, alpha: 1 }) / { A: 0.001265, B: 0.0056 }[example] - 1);
    expect(Math.abs(error - percentage)).toBeLessThan(0.011);
  });
});

test.each([
  ['the default on squares', loads.A, 32, {}, 0.00126464],
  ['locking', loads.A, 32, { scheme: 'unprojected' }, 0.00017285182],
  ['triangles, A', loads.A, 32, { cells: 'triangle', alpha: 1, gamma: 1 }, 0.0012820232],
  ['triangles, B', loads.B, 32, { cells: 'triangle', epsilon: 1 / 1024 }, 0.0059973284],
  ['the default on triangles', loads.A, 32, { cells: 'triangle' }, 0.0012766096],
  ['a beam', { load: 1, domain: { type: 'box', size: [1] } }, 8, { alpha: 1 }, 0.0043945312],
  ['the cube', { load: 1, domain: cube }, 16, {}, 0.0008527395],
])('%s', (_, problem, n, method, reference) => {
  expectNear(center(problem, n, method), reference, 1e-6);
});

test('a quarter with two lines of symmetry gives the whole', () => {
  const quarter = {
    domain: { type: 'rectangle', width: 0.5, height: 0.5 },
    boundary: { left: 'clamped', bottom: 'clamped', default: 'guided' },
    pointLoads: [{ at: [0.5, 0.5], force: 0.25 }],
  };
  expectNear(center(quarter, 16, { alpha: 1 }), 0.0083026207, 1e-6);
});

const warped = moved(boxMesh(square, { counts: [7, 6], cells: 'triangle' }), warp);
const graded = moved(boxMesh(lShape, { meshSize: 0.25 }), (x, y) => [x + 0.3 * x * x, y - 0.2 * y * y]);

test.each([
  ['mixed', graded],
  ['mixed', warped],
  ['splitting', warped],
])('the %s form agrees with the direct one, in any numbering', (solver, domain) => {
  const direct = solve({ domain, load: '1 + x' }, { degree: 1 });
  const check = (seed) => {
    const other = solve({ domain: shuffled(domain, seed), load: '1 + x' }, { degree: 1, solver });
    for (const field of ['gradient', 'multiplier'])
      expectNear(other[field](0.41, 0.33)[1], direct[field](0.41, 0.33)[1], 1e-8);
    expectNear(other.value(0.41, 0.33), direct.value(0.41, 0.33), 1e-8);
  };
  fc.assert(fc.property(fc.nat(1e6), check), { numRuns: 3 });
});

test('the potentials of the splitting give the multiplier', () => {
  const { potentials, multiplier } = solve({ domain: warped, load: 1 }, { degree: 1, solver: 'splitting' });
  const [here, right, above] = [
    [0, 0],
    [1e-4, 0],
    [0, 1e-4],
  ].map(([dx, dy]) => potentials(0.41 + dx, 0.33 + dy));
  expectNear((right.r - here.r + above.p - here.p) / 1e-4, -multiplier(0.41, 0.33)[0], 1e-7);
});

test('with non-zero data on graded rectangles, both errors of the estimate are of first order', () => {
  const { exact, data } = separable([growth, wave(2)]);
  const [coarse, fine] = [1, 2].map((refinements) =>
    solve({ domain: graded, ...data }, { refinements }).errorNorms(exact),
  );
  for (const name of ['valueH1', 'slopeH1']) expect(Math.log2(coarse[name] / fine[name])).toBeGreaterThan(0.9);
  expect(Math.log2(coarse.l2 / fine.l2)).toBeGreaterThan(1.8);
});

test('any field that is constant on each triangle is a gradient plus a curl', () => {
  const vectors = fc.array(fc.tuple(fc.integer({ min: -9, max: 9 }), fc.integer({ min: -9, max: 9 })), {
    minLength: 84,
    maxLength: 84,
  });
  const check = (field) => {
    const { gradient, curl } = helmholtzDecomposition(warped, field);
    for (const [cell, vector] of field.entries())
      for (const c of [0, 1]) expect(gradient[cell][c] + curl[cell][c]).toBeCloseTo(vector[c], 9);
  };
  fc.assert(fc.property(vectors, check), { numRuns: 5 });
});

test.each([
  [
    { domain: { ...square, holes: [{ type: 'rectangle', width: 0.2, height: 0.2, origin: [0.4, 0.4] }] } },
    { solver: 'splitting' },
    /no holes.*'direct'/,
  ],
  [{ domain: moved(boxMesh(square, { counts: [3, 3] }), warp) }, {}, /rectangular cells.*'dg'/],
  [{ boundary: 'simple' }, {}, /does not take.*'hhj'/],
  [{}, { degree: 2 }, /only 1.*'c0-dg'/],
])('what it cannot take names what can', (problem, method, message) => {
  expect(() => solve({ load: 1, ...problem }, method)).toThrow(message);
});
