// Theoretical orders on fine meshes, automatic accuracy in space, and real files.
import { expect, test } from 'vitest';
import { boxMesh, convergenceStudy, measure, solveBiharmonic, voronoiMesh } from '../../../../src';
import { readGismo, readGmsh } from '../../../../src/io';
import { describeWithInputs, readInput } from '../../../resources';
import {
  bump,
  corner,
  cornerProblem,
  cube,
  expectNear,
  lShape,
  moved,
  polynomial,
  separable,
  square,
  warp,
  wave,
} from './cases';

const { PI } = Math;
const oneBump = separable([bump(PI), bump(PI)]);
const twoBumps = separable([bump(2 * PI), bump(2 * PI)]);
const ordersOf = (problem, exact, method, runs) =>
  convergenceStudy(problem, { exact, method, runs }).rows.at(-1).orders;
const sizes = (n) => [{ meshSize: 1 / n }, { meshSize: 0.5 / n }];

test.each([
  ...[2, 3, 4, 5].map((degree) => [{ type: 'dg', degree }, degree < 5 ? 16 : 8, 0.2, twoBumps]),
  ...[2, 3].flatMap((degree) => ['dg', 'c0-dg'].map((type) => [{ type, degree, cells: 'triangle' }, 24, 0.4])),
  ...[2, 3, 4, 5, 6].map((degree) => [{ type: 'patch-dg', degree }, degree === 2 ? 32 : 14, 0.4]),
  ...[2, 3, 4].map((degree) => [{ type: 'patch-dg', degree, cells: 'voronoi' }, 20, 0.4]),
  ...[2, 3, 4, 5].map((degree) => [{ type: 'isogeometric', degree }, 12, 0.2]),
])('%o has its orders', (method, n, slack, { exact, data } = oneBump) => {
  const { energy, l2 } = ordersOf({ domain: square, load: data.load, boundary: 'clamped' }, exact, method, sizes(n));
  expect(energy).toBeGreaterThan(method.degree - 1 - slack);
  expect(l2).toBeGreaterThan((method.degree === 2 ? 2 : method.degree + 1) - slack);
});

test('patches on mixed cells, simply supported', () => {
  const {
    blocks: [{ nodes }],
    ...mesh
  } = moved(boxMesh(square, { counts: [20, 20] }), warp);
  const cells = Array.from({ length: 400 }, (_, i) => nodes.slice(4 * i, 4 * i + 4));
  const blocks = [
    { kind: 'quadrilateral', nodesPerElement: 4, nodes: cells.filter((_, i) => i % 5 > 1).flat() },
    {
      kind: 'triangle',
      nodesPerElement: 3,
      nodes: cells.filter((_, i) => i % 5 < 2).flatMap(([a, b, c, d]) => [a, b, c, a, c, d]),
    },
  ];
  const { exact, data } = separable([wave(2 * PI), wave(2 * PI)]);
  const problem = { domain: { ...mesh, blocks, groups: {} }, load: data.load, boundary: { value: 0, laplacian: 0 } };
  const { energy, l2 } = ordersOf(problem, exact, { type: 'patch-dg', degree: 3 }, [
    { refinements: 1 },
    { refinements: 2 },
  ]);
  expect(energy).toBeGreaterThan(1.6);
  expect(l2).toBeGreaterThan(3.6);
});

test('patches on the L-shape', () => {
  const { energy, l2 } = ordersOf(cornerProblem, corner, { type: 'patch-dg', degree: 3 }, sizes(16));
  expect(Math.abs(energy - 0.67)).toBeLessThan(0.07);
  expect(Math.abs(l2 - 1.2)).toBeLessThan(0.15);
});

test.each([
  [2, 0.0143, 4.59],
  [3, 0.00376, 2.19],
])(
  "patches of degree %d on 3072 tetrahedra, against Li, Ming, Sun, Yang and Yang's Table 4.4",
  (degree, l2, energy) => {
    const { exact, data } = separable([0, 1, 2].map(() => bump(PI)));
    const found = solveBiharmonic(
      { domain: cube, load: data.load, boundary: 'clamped' },
      { method: { type: 'patch-dg', degree, meshSize: 1 / 8 } },
    ).errorNorms(exact);
    expect(found.l2).toBeLessThan(5 * l2);
    expect(found.energy).toBeLessThan(1.5 * energy);
  },
);

test('patches on polyhedra reproduce a quadratic', () => {
  const { exact, data } = polynomial([
    [1, 2, 0, 0],
    [1, 0, 1, 1],
  ]);
  const domain = voronoiMesh(cube, { cells: 60, iterations: 4 });
  expect(
    solveBiharmonic({ domain, ...data }, { method: { type: 'patch-dg', degree: 2 } }).errorNorms(exact).max,
  ).toBeLessThan(1e-8);
});

test("H(div div) elements on the L-shape, against Hu, Ma and Zhang's Table 4.3", () => {
  // u = (1 − x²)²(1 − y²)² Re(z̄ A z^a + B z^(a + 1)), whose derivatives follow from those in z and z̄.
  const [a, w] = [0.544483736782464, 1.5 * PI];
  const g1 = Math.sin((a - 1) * w) / (a - 1) - Math.sin((a + 1) * w) / (a + 1);
  const g2 = Math.cos((a - 1) * w) - Math.cos((a + 1) * w);
  const singular = (i, j, x, y) => {
    const [r, t, n] = [Math.hypot(x, y), Math.atan2(y, x) + (y < -1e-13 ? 2 * PI : 0), i + j];
    const falling = (power, count) => (count === 0 ? 1 : power * falling(power - 1, count - 1));
    const part = (re, im, angle) => re * Math.cos(angle + (j * PI) / 2) - im * Math.sin(angle + (j * PI) / 2);
    const first =
      falling(a, n) * part(g1, g2 / (a - 1), (a - n - 1) * t) +
      (n > 0 ? (i - j) * falling(a, n - 1) * part(g1, g2 / (a - 1), (a - n + 1) * t) : 0);
    return r ** (a + 1 - n) * (first + falling(a + 1, n) * part(-g1, -g2 / (a + 1), (a + 1 - n) * t));
  };
  const cutoff = (x) => [(1 - x * x) ** 2, 4 * x ** 3 - 4 * x, 12 * x * x - 4, 24 * x, 24];
  const binomials = [[1], [1, 1], [1, 2, 1], [1, 3, 3, 1], [1, 4, 6, 4, 1]];
  const partial = (m, n) => (x, y) =>
    binomials[m].reduce(
      (sum, p, i) =>
        binomials[n].reduce(
          (own, q, j) => own + p * q * cutoff(x)[m - i] * cutoff(y)[n - j] * singular(i, j, x, y),
          sum,
        ),
      0,
    );
  const load = (x, y) => partial(4, 0)(x, y) + 2 * partial(2, 2)(x, y) + partial(0, 4)(x, y);
  expectNear(load(-0.5, 0.5), 323.8966896402143, 1e-10);
  const exact = {
    value: partial(0, 0),
    gradient: [partial(1, 0), partial(0, 1)],
    hessian: { xx: partial(2, 0), yy: partial(0, 2), xy: partial(1, 1) },
  };
  const [, { errors, orders }] = convergenceStudy(
    { domain: lShape, load, boundary: 'clamped' },
    { exact, method: { type: 'div-div', degree: 3 }, runs: sizes(4) },
  ).rows;
  expectNear(errors.projectedMesh, 0.1197, 0.01);
  expectNear(errors.moments, 0.761, 0.03);
  expect(orders.moments).toBeCloseTo(0.54, 1);
});

test('the cube with no method named', () => {
  const { value, report } = solveBiharmonic({ domain: cube, load: 1, boundary: 'clamped' });
  expect(report.errorEstimate).toBeLessThan(1e-3);
  expectNear(value(0.5, 0.5, 0.5), 8.45855e-4, report.errorEstimate);
});

describeWithInputs('third-party files', () => {
  test("G+Smo's square with a disc is the clamped square", () => {
    const domain = readGismo(readInput('multipatch/square_with_disk.xml'));
    expectNear(measure(domain), 16, 1e-12);
    expectNear(solveBiharmonic({ domain, load: 1, boundary: 'clamped' }).value(0, 0), 256 * 1.26531909e-3, 1e-6);
  });

  test("G+Smo's L-shape agrees with the plate's elements", () => {
    const { value, report } = solveBiharmonic({
      domain: readGismo(readInput('multipatch/lshape2d_3patches_tens.xml')),
      load: 1,
      boundary: 'clamped',
    });
    const reference = solveBiharmonic({ domain: lShape, load: 1, boundary: 'clamped' });
    expectNear(value(-0.3, -0.3), reference.value(-0.3, 0.3), report.errorEstimate);
  });

  test('the beams of tetrahedra, with no method named', () => {
    const { exact, data } = separable([wave(1, 0.3), wave(2, 1), wave(1.5, 2)]);
    const { errorNorms, report } = solveBiharmonic({ domain: readGmsh(readInput('gmsh/beams.msh')), ...data });
    expect(errorNorms(exact).max).toBeLessThan(report.errorEstimate);
  });
});
