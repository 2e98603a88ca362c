import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { boxMesh, extrudePatches, solveBiharmonic, toPatches, voronoiMesh } from '../../../../src';
import { cube, lShape, moved, polynomial, shuffled, square, warp } from './cases';

const cubics = {
  2: polynomial([
    [1, 3, 0],
    [1, 2, 1],
    [-2, 0, 3],
    [1, 1, 1],
    [1, 0, 0],
  ]),
  3: polynomial([
    [1, 3, 0, 0],
    [1, 1, 1, 1],
    [-2, 0, 1, 2],
    [1, 0, 2, 0],
    [1, 0, 0, 0],
  ]),
};

/** Two by two cells, of which the first is cut in four and its first quarter again. */
function hangingMesh() {
  const boxes = [
    [4, 0, 4],
    [0, 4, 4],
    [4, 4, 4],
    [2, 0, 2],
    [0, 2, 2],
    [2, 2, 2],
    [0, 0, 1],
    [1, 0, 1],
    [0, 1, 1],
    [1, 1, 1],
  ];
  const nodes = boxes.flatMap(([i, j, size]) => [0, size, 10 * size, 9 * size].map((step) => i + 9 * j + step));
  const coordinates = Array.from({ length: 81 }, (_, n) => [(n % 9) / 8, Math.floor(n / 9) / 8]).flat();
  return {
    type: 'mesh',
    dimension: 2,
    coordinates,
    blocks: [{ kind: 'quadrilateral', nodesPerElement: 4, nodes }],
    groups: {},
  };
}

const skew = (x, y, z) => [x + 0.2 * y + 0.1 * x * y * z, y - 0.1 * z, 0.7 * z + 0.1 * x * y];
const meshes = {
  triangles: () => moved(boxMesh(square, { counts: [5, 4], cells: 'triangle' }), warp),
  quadrilaterals: () => moved(boxMesh(square, { counts: [6, 6] }), warp),
  polygons: () =>
    voronoiMesh(
      { ...lShape, holes: [{ type: 'circle', radius: 0.2, center: [-0.4, 0.4] }] },
      { cells: 60, iterations: 3 },
    ),
  'hanging nodes': hangingMesh,
  tetrahedra: () => moved(boxMesh(cube, { counts: [2, 2, 3], cells: 'tetrahedron' }), skew),
  hexahedra: () => moved(boxMesh(cube, { counts: [2, 2, 2] }), skew),
  polyhedra: () => voronoiMesh(cube, { cells: 12, iterations: 2 }),
};
const spaces = [
  ...Object.keys(meshes).map((name) => ['dg', name, 0]),
  ...['triangles', 'quadrilaterals', 'hanging nodes', 'tetrahedra', 'hexahedra'].map((name) => ['c0-dg', name, 0]),
  ...['triangles', 'quadrilaterals', 'polygons', 'tetrahedra'].map((name) => ['patch-dg', name, 0]),
  ['patch-dg', 'hanging nodes', 1],
  ['patch-dg', 'hexahedra', 1],
];
const variant = fc.constantFrom('symmetric', 'non-symmetric', 'symmetric-value', 'symmetric-slope');
const form = fc.constantFrom('laplacian', 'hessian', 'lifted');

function expectExact(domain, method, changes = {}) {
  const { exact, data } = cubics[domain.dimension ?? domain.size?.length ?? domain.patches?.[0].degrees.length ?? 2];
  const result = solveBiharmonic({ domain, nu: 0.3, ...data, ...changes }, { method });
  const { max, h2, energy = h2 } = result.errorNorms(exact);
  expect(max).toBeLessThan(1e-8);
  expect(energy).toBeLessThan(1e-6);
  return result;
}

test.each(spaces)('%s reproduces a cubic on %s, in any numbering and orientation', (type, name, refinements) => {
  const mesh = meshes[name]();
  const check = (seed, variant, chosen) => {
    // Lifting is exact only where Δu is one of the cell's polynomials, as it is for a cubic.
    expectExact(shuffled(mesh, seed), { type, degree: 3, refinements, variant, form: chosen });
  };
  fc.assert(fc.property(fc.nat(1e6), variant, form, check), {
    numRuns: mesh.dimension === 2 ? 4 : 1,
    endOnFailure: true,
  });
});

test('a degree for each cell, inherited across hanging nodes', () => {
  expectExact(hangingMesh(), { type: 'dg', degree: [3, 4, 5, 6, 3, 5, 4, 3, 3, 7], refinements: 1 });
});

/** Reverses a patch along some axes, and may swap the first two. */
function reoriented({ degrees, knots, points }, flips) {
  const index = (i) => {
    const flipped = (i ^ flips) % points.length;
    return flips & 8 ? (flipped & 4) + ((flipped & 1) << 1) + ((flipped & 2) >> 1) : flipped;
  };
  return { degrees, knots, points: points.map((_, i) => points[index(i)]) };
}

test.each([2, 3])(
  'splines reproduce a cubic in %d dimensions, with any orientations, knots and degrees',
  (dimension) => {
    const { patches } = dimension === 2 ? toPatches(lShape) : extrudePatches(lShape, 0.8);
    const each = (value) => fc.array(value, { minLength: 3, maxLength: 3 });
    const perAxis = (value) => each(fc.array(value, { minLength: dimension, maxLength: dimension }));
    const check = (flips, degree, refinements, variant, chosen) => {
      const domain = { type: 'patches', patches: patches.map((patch, i) => reoriented(patch, flips[i])) };
      expectExact(domain, { type: 'isogeometric', degree, refinements, variant, form: chosen });
    };
    const property = fc.property(
      each(fc.nat(15)),
      perAxis(fc.integer({ min: 3, max: 4 })),
      perAxis(fc.nat(4 - dimension)),
      variant,
      form,
      check,
    );
    fc.assert(property, { numRuns: dimension === 2 ? 6 : 2, endOnFailure: true });
  },
);

test('patches may meet along part of a side, and have kinks inside', () => {
  const [base] = toPatches({ type: 'rectangle', width: 0.55, height: 1, origin: [0.3, 1] }).patches;
  const kinked = {
    degrees: [1, 1],
    knots: [
      [0, 0, 0.7, 1, 1],
      [0, 0, 1, 1],
    ],
    points: [
      [0, 0],
      [0.4, -0.2],
      [1, 0],
      [0, 1],
      [0.4, 1],
      [1, 1],
    ],
  };
  const { reactions } = expectExact(
    { type: 'patches', patches: [base, kinked] },
    { type: 'isogeometric', degree: 3, meshSize: 0.35 },
  );
  expect(Object.keys(reactions().edges)).toContain('patch1.north');
});

describe.each([
  { type: 'dg', degree: 3, meshSize: 0.5 },
  { type: 'dg', degree: 3, meshSize: 0.5, cells: 'voronoi' },
  { type: 'c0-dg', degree: 3, meshSize: 0.5 },
  { type: 'isogeometric', degree: 3, refinements: 1 },
  { type: 'div-div', degree: 3, meshSize: 0.5 },
])('every condition with non-zero data, by %o', (method) => {
  test.each([square, cube])('on a $type', (domain) => {
    const nu = 0.3;
    const dimension = domain === cube ? 3 : 2;
    const { partial, data } = cubics[dimension];
    const others = (axis) => [0, 1, 2].slice(0, dimension).filter((a) => a !== axis);
    const sum =
      (terms) =>
      (...at) =>
        terms.reduce((total, [factor, ...by]) => total + factor * partial(...by)(...at), 0);
    const moment = (n) => sum([[-1, n, n], ...others(n).map((t) => [-nu, t, t])]);
    const shear = (n) => sum([[-1, n, n, n], ...others(n).map((t) => [nu - 2, n, t, t])]);
    const { value } = data.boundary;
    const boundary = {
      left: { value, laplacian: sum([[1, 0, 0], ...others(0).map((t) => [1, t, t])]) },
      right: { moment: moment(0), shear: shear(0) },
      top: { value, moment: moment(1) },
      default: data.boundary,
    };
    expectExact(domain, method, { boundary });
    expectExact(domain, method, {
      boundary: { ...boundary, right: { normalDerivative: partial(0), shear: shear(0) } },
    });
  });
});

test('results follow a change of units and of place', () => {
  const solve = (scale, shift) => {
    const domain = moved(meshes.quadrilaterals(), (x, y) => [shift + scale * x, shift + scale * y]);
    const { value } = solveBiharmonic(
      { domain, load: scale ** -4, boundary: { left: 'clamped', default: 'free' } },
      { method: { type: 'dg', degree: 3 } },
    );
    return value(shift + 0.7 * scale, shift + 0.4 * scale);
  };
  for (const [scale, shift] of [
    [1e-6, 0],
    [1e5, 0],
    [1, 1e4],
  ])
    expect(solve(scale, shift) / solve(1, 0)).toBeCloseTo(1, 6);
});
