// The projected errors on the square are from Table 4.1 of Hu, Ma and Zhang (2021). The other figures are
// model-computed by a separate program, or closed forms.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { boxMesh, solveBiharmonic } from '../../../../src';
import { divDivSequence } from '../../../../src/numerics';
import { cube, expectNear, growth, moved, polynomial, separable, shuffled, square, warp, wave } from './cases';

const solve = ({ data }, domain, method, changes = {}) =>
  solveBiharmonic({ domain, ...data, ...changes }, { method: { type: 'div-div', ...method } });
const quartic = (x) => [x * x * (1 - x) ** 2, 2 * x - 6 * x * x + 4 * x ** 3, 2 - 12 * x + 12 * x * x, 24 * x - 12, 24];
const bubble = separable([quartic, quartic]);

test('the square at degree 3', () => {
  const results = [4, 8, 16].map((n) => solve(bubble, square, { degree: 3, meshSize: 1 / n }));
  const errors = results.map((result) => result.errorNorms(bubble.exact));
  for (const [i, reference] of [1.7841e-4, 1.3361e-5, 9.1053e-7].entries())
    expectNear(errors[i].projectedMesh, reference, 1e-3);
  expect(results[2].report.unknowns).toBe(6467 + 1536);
  const last = {
    moments: 2.1257e-6,
    divDiv: 0.018583,
    raw: 6.7359e-6,
    projected: 3.1595e-8,
    mesh: 2.1197e-6,
    l2: 3.1596e-8,
  };
  for (const [name, reference] of Object.entries(last)) expectNear(errors[2][name], reference, 0.005);
});

test.each([
  ['degree 4', bubble, square, 4, 4, 827 + 192, 3.7568e-5, 3.9775e-5],
  ['non-zero data', separable([growth, wave(2)]), square, 3, 4, 467 + 96, 1.8998e-4, 1.8213e-4],
  ['the cube', separable([growth, wave(2), wave(1, Math.PI / 2)]), cube, 3, 2, 2222 + 192, 3.5302e-3, 3.3729e-3],
])('%s', (_, known, domain, degree, n, unknowns, moments, mesh) => {
  const result = solve(known, domain, { degree, meshSize: 1 / n });
  const errors = result.errorNorms(known.exact);
  expect(result.report.unknowns).toBe(unknowns);
  expectNear(errors.moments, moments, 0.01);
  expectNear(errors.mesh, mesh, 0.01);
});

test.each([3, 4, 5])('the moments of degree %d have one order more on a warped mesh', (degree) => {
  const known = separable([wave(3, 1), wave(2)]);
  const mesh = moved(boxMesh(square, { counts: [3, 3], cells: 'triangle' }), warp);
  const [coarse, fine] = [0, 1].map((refinements) =>
    solve(known, mesh, { degree, refinements }).errorNorms(known.exact),
  );
  expect(Math.log2(coarse.moments / fine.moments)).toBeGreaterThan(degree + 0.75);
});

test.each([
  [2, 3],
  [2, 4],
  [2, 5],
  [3, 3],
  [3, 4],
  [3, 5],
])(
  'in %d dimensions, degree %d is exact for a deflection of two degrees more, in any numbering',
  (dimension, degree) => {
    const known = polynomial(
      [
        [1, degree + 2, 0, 0],
        [1, 2, degree - dimension + 2, dimension - 2],
        [-1, 1, 1, 0],
        [1, 0, 0, 0],
      ].map((term) => term.slice(0, dimension + 1)),
    );
    const mesh =
      dimension === 2
        ? moved(boxMesh(square, { counts: [2, 2], cells: 'triangle' }), warp)
        : boxMesh(cube, { counts: [1, 1, 1], cells: 'tetrahedron' });
    const at = [0.3, 0.45, 0.6];
    const check = (seed) => {
      const { value, moments, shear } = solve(known, shuffled(mesh, seed), { degree }, { nu: 0.3 });
      expect(value(...at)).toBeCloseTo(known.exact.value(...at), 9);
      expect(moments(...at).xy).toBeCloseTo(-0.7 * known.exact.hessian.xy(...at), 8);
      expect(shear(...at)[1]).toBeCloseTo(
        -[0, 1, 2].slice(0, dimension).reduce((sum, a) => sum + known.partial(1, a, a)(...at), 0),
        7,
      );
    };
    fc.assert(fc.property(fc.nat(1e6), check), { numRuns: dimension === 2 ? 4 : 1 });
  },
);

test('a simply supported plate, and one with two free edges', () => {
  const plate = (boundary) =>
    solveBiharmonic(
      { domain: square, load: 1, nu: 0.3, boundary },
      { method: { type: 'div-div', degree: 5, meshSize: 1 / 8 } },
    );
  expectNear(plate('simple').value(0.5, 0.5), 4.06235266e-3, 1e-6);
  const { value, moments } = plate({ left: 'simple', right: 'simple', default: 'free' });
  expectNear(value(0.5, 0), 1.5011257e-2, 1e-6);
  expect(moments(0.3, 1).yy).toBeCloseTo(0, 8);
});

test.each([
  [{ type: 'circle', radius: 1 }, {}, /curved sides.*'dg'/],
  [boxMesh(square, { counts: [2, 2] }), {}, /other cells.*'dg'/],
  [square, { degree: 2 }, /3 to 5.*'hhj'/],
])('what it cannot take names a method that can', (domain, method, message) => {
  expect(() => solve(bubble, domain, method)).toThrow(message);
});

describe.each([3, 4, 5])('the sequence of degree %d', (k) => {
  const sequence = divDivSequence(shuffled(moved(boxMesh(square, { counts: [2, 2], cells: 'triangle' }), warp), k), {
    degree: k,
  });
  const expectSame = (a, b) => {
    for (const at of [
      [0.2, 0.3],
      [0.9, 0.15],
      [0.45, 0.8],
    ])
      for (const [c, value] of a(...at).entries()) expect(value).toBeCloseTo(b(...at)[c], 7);
  };

  test('has the dimensions of an exact one', () => {
    const [vertices, edges, cells] = [9, 16, 8];
    const { vectors, tensors, scalars } = sequence.sizes;
    expect(tensors).toBe(3 * vertices + (3 * k - 2) * edges + (3 * k * (k - 3) * cells) / 2);
    expect(vectors).toBe(6 * vertices + (3 * k - 5) * edges + (k - 1) * (k - 3) * cells);
    expect(vectors - 3 + scalars).toBe(tensors);
  });

  test('commutes with its interpolants', () => {
    const curl = sequence.symCurl(sequence.interpolateVector(['x^5 * y^3', 'x^7 - x^2 * y^6']));
    expectSame(
      curl,
      sequence.interpolateTensor(['3 * x^5 * y^2', '2 * x * y^6 - 7 * x^6', '-(6 * x^2 * y^5 + 5 * x^4 * y^3) / 2']),
    );
    expectSame(sequence.divDiv(curl), () => [0]);
    for (const averaged of [false, true]) {
      const tensor = sequence.interpolateTensor(['x^7 * y', 'x^2 * y^6', 'x^4 * y^3'], { averaged });
      expectSame(sequence.divDiv(tensor), sequence.project('42 * x^5 * y + 30 * x^2 * y^4 + 24 * x^3 * y^2'));
    }
  });
});

test('on tetrahedra, both interpolants commute with div div', () => {
  const sequence = divDivSequence(boxMesh(cube, { counts: [1, 1, 1], cells: 'tetrahedron' }), { degree: 4 });
  const [expected] = sequence.project('20 * x^3 * z + 18 * y^2 * z^2')(0.2, 0.5, 0.7);
  for (const averaged of [false, true]) {
    const tensor = sequence.interpolateTensor(['x^5 * z', 'x^6', 'y', 0, 'x * y^4', 'y^3 * z^3'], { averaged });
    expect(sequence.divDiv(tensor)(0.2, 0.5, 0.7)[0]).toBeCloseTo(expected, 8);
  }
});
