import { describe, expect, test } from 'vitest';
import {
  annulusPatches,
  boxMesh,
  ConvergenceError,
  convergenceStudy,
  extrudePatches,
  InputError,
  LimitError,
  measure,
  patchReconstruction,
  solveBiharmonic,
  toPatches,
  voronoiMesh,
} from '../../../../src';
import { writeVtk } from '../../../../src/io';
import { plotSvg } from '../../../../src/plot';
import {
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

const disc = { type: 'circle', radius: 1 };
const plate = (domain, changes = {}) => ({ domain, load: 1, boundary: 'clamped', ...changes });
const smooth = separable([wave(3, 1), wave(2, 0.5)]);

test('hp-adaptivity converges exponentially on the L-shape', () => {
  const passes = [];
  const onProgress = (progress) => progress.stage === 'refining' && passes.push(progress);
  const result = solveBiharmonic(cornerProblem, {
    tolerance: 4e-4,
    method: { type: 'dg', norm: 'energy' },
    onProgress,
  });
  expect(result.errorNorms(corner).energy).toBeLessThan(1e-3);
  // Any power of the unknowns would have one slope on logarithmic axes. Uniform cells have the slope 1/3.
  const slope = (a, b) =>
    Math.log(passes.at(a).errorEstimate / passes.at(b).errorEstimate) /
    Math.log(passes.at(b).unknowns / passes.at(a).unknowns);
  expect(slope(-4, -1)).toBeGreaterThan(Math.max(3, 2 * slope(3, 6)));
});

describe.each(['dg', 'c0-dg', 'patch-dg', 'isogeometric'])('%s meets its own estimate on a disc', (type) => {
  test.each([
    ['simple', 5.3 / 1.3 / 64],
    [{ value: 'x^2', laplacian: 2 }, 3 / 64],
  ])('with %o', (boundary, center) => {
    const { value, report } = solveBiharmonic(plate(disc, { boundary, nu: 0.3 }), {
      method: { type, form: 'hessian', meshSize: type === 'patch-dg' ? 0.4 : undefined },
    });
    expect(report.errorEstimate).toBeLessThan(1e-3);
    expectNear(value(0, 0), center, report.errorEstimate);
  });
});

test('a study gives the theoretical orders, a table and a plot', () => {
  const domain = moved(boxMesh(square, { counts: [3, 3] }), warp);
  const runs = [0, 1, 2].map((refinements) => ({ refinements }));
  const study = convergenceStudy(
    { domain, ...smooth.data },
    { exact: smooth.exact, method: { type: 'dg', degree: 3, form: 'lifted' }, runs },
  );
  expect(study.rows[2].orders.energy).toBeGreaterThan(1.8);
  expect(study.rows[2].orders.l2).toBeGreaterThan(3.7);
  expect(study.table().split('\n')[4]).toMatch(/^\| +2304 \|/);
  expect(plotSvg(study)).toContain(`energy, order ${study.rows[2].orders.energy.toFixed(1)}`);
});

test('the recovered derivatives and the reactions of a cubic are exact', () => {
  const { data, partial } = polynomial([
    [1, 3, 0],
    [2, 1, 2],
  ]);
  const { recovered, reactions } = solveBiharmonic(
    { domain: square, ...data },
    { method: { type: 'dg', degree: 3, cells: 'triangle' } },
  );
  const { gradient, laplacian, laplacianGradient } = recovered(0.3, 0.6);
  expect([gradient[1], laplacian, ...laplacianGradient]).toEqual(
    [partial(1)(0.3, 0.6), 3, 10, 0].map((value) => expect.closeTo(value, 6)),
  );
  expect(reactions().edges).toEqual({
    left: expect.closeTo(-10, 6),
    right: expect.closeTo(10, 6),
    top: expect.closeTo(0, 6),
    bottom: expect.closeTo(0, 6),
  });
});

test('the recovered q balances the load, as ∇Δu itself does not', () => {
  // Equation (3.6) with v = x(1 − x)y(1 − y), which vanishes on the boundary: ∫fv = −∫q·∇v.
  const { recovered } = solveBiharmonic(plate(square), { method: { type: 'dg', degree: 2, meshSize: 0.5 } });
  const line = [0.25, 0.75].flatMap((middle) =>
    [-1, 0, 1].map((side) => [middle + (side * Math.sqrt(0.6)) / 4, (side ? 5 : 8) / 36]),
  );
  const work = line.flatMap(([x, a]) =>
    line.map(([y, b]) => {
      const [qx, qy] = recovered(x, y).laplacianGradient;
      return -a * b * (qx * (1 - 2 * x) * y * (1 - y) + qy * x * (1 - x) * (1 - 2 * y));
    }),
  );
  expectNear(
    work.reduce((a, b) => a + b),
    1 / 36,
    1e-9,
  );
});

test.each(['dg', 'c0-dg', 'patch-dg', 'isogeometric'])("%s's interpolant has the order of its degree", (type) => {
  const approximate = (meshSize) =>
    solveBiharmonic(plate(square), { method: { type, degree: 3, meshSize } }).approximate(smooth.exact.value);
  const [coarse, fine] = [1 / 8, 1 / 16].map(approximate);
  expect(Math.log2(coarse.errorNorms(smooth.exact).l2 / fine.errorNorms(smooth.exact).l2)).toBeGreaterThan(3.7);
  // The H¹ projector keeps the vertices.
  if (type === 'dg') expect(coarse.value(0.25, 0.5)).toBeCloseTo(smooth.exact.value(0.25, 0.5), 12);
});

test('a point load on a vertex', () => {
  const { value } = solveBiharmonic(
    { domain: square, boundary: 'clamped', pointLoads: [{ at: [0.5, 0.5], force: 1 }] },
    { tolerance: 1e-4, method: { type: 'dg' } },
  );
  expectNear(value(0.5, 0.5), 5.61202402e-3, 1e-4);
});

test('a result in space has a Hessian, a slice and a file', () => {
  const result = solveBiharmonic(plate(cube), { method: { type: 'isogeometric', degree: 4, refinements: 2 } });
  expectNear(result.value(0.5, 0.5, 0.5), 8.45855e-4, 0.01);
  expectNear(result.hessian(0.5, 0.5, 0.5).zz, result.laplacian(0.5, 0.5, 0.5) / 3, 1e-8);
  expect(() => result.value(0.5, 0.5, 1.01)).toThrow(/outside/);
  expect(plotSvg(result)).toContain('plane at z = 0.5');
  expect(writeVtk(result)).toMatch(/CELL_TYPES \d+\n10\n/);
});

test('a disc that is one patch is solved in spite of its singular corners', () => {
  const s = Math.SQRT1_2;
  const points = [
    [-s, -s],
    [0, -2 * s],
    [s, -s],
    [-2 * s, 0],
    [0, 0],
    [2 * s, 0],
    [-s, s],
    [0, 2 * s],
    [s, s],
  ];
  const patch = {
    degrees: [2, 2],
    knots: [0, 1].map(() => [0, 0, 0, 1, 1, 1]),
    points,
    weights: [1, s, 1, s, 1, s, 1, s, 1],
  };
  expectNear(solveBiharmonic(plate({ type: 'patches', patches: [patch] })).value(0, 0), 1 / 64, 1e-6);
});

test('meshes and patches have the measure of their domain', () => {
  const box = { type: 'box', size: [2, 1, 0.5], origin: [1, 2, 3] };
  const holed = { ...lShape, holes: [{ type: 'rectangle', width: 0.1, height: 0.1, origin: [-0.5, 0.5] }] };
  for (const domain of [
    box,
    voronoiMesh(box, { cells: 20 }),
    boxMesh(box, { meshSize: 0.4, cells: 'tetrahedron' }),
    toPatches(box),
  ])
    expectNear(measure(domain), 1, 1e-9);
  for (const domain of [
    voronoiMesh(holed, { cells: 5 }),
    voronoiMesh(holed, { cells: 90, seed: 3 }),
    boxMesh(holed, { meshSize: 0.3 }),
    toPatches(holed),
  ])
    expectNear(measure(domain), 2.99, 1e-9);
  expectNear(measure(extrudePatches({ type: 'ellipse', radii: [2, 1] }, 3)), 6 * Math.PI, 1e-10);
  expectNear(measure(annulusPatches({ radii: [1, 2], anglesDeg: [10, 210] })), (5 * Math.PI) / 3, 1e-10);
});

describe('the reconstruction alone', () => {
  test("gives the paper's linear basis on a line", () => {
    const { apply, patches } = patchReconstruction([0, 0.2, 0.4, 0.6, 0.8, 1], { degree: 1 });
    expect(patches[2]).toEqual([2, 1, 3]);
    const bases = [1, 2, 3].map((cell) => apply([0, 1, 2, 3, 4].map((i) => Number(i === cell))));
    for (const [i, slope] of [-2.5, 0, 2.5].entries())
      expect([bases[i].value(0.5), ...bases[i].gradient(0.5)]).toEqual([
        expect.closeTo(1 / 3, 13),
        expect.closeTo(slope, 12),
      ]);
  });

  test('recovers a polynomial on squares, whose patches must grow at the boundary', () => {
    const { exact } = polynomial([
      [1, 4, 0],
      [1, 1, 3],
      [-1, 0, 2],
    ]);
    const { apply, points, patches, stability } = patchReconstruction(boxMesh(square, { counts: [8, 8] }), {
      degree: 4,
      patchSize: 15,
    });
    expect(apply(points.map((point) => exact.value(...point))).errorNorms(exact).max).toBeLessThan(1e-10);
    expect(patches[3].length).toBeGreaterThan(15);
    expect(stability()).toBeGreaterThan(1);
  });
});

const bilinear = (points) => ({
  type: 'patches',
  patches: [
    {
      degrees: [1, 1],
      knots: [
        [0, 0, 1, 1],
        [0, 0, 1, 1],
      ],
      points,
    },
  ],
});
const pulled = (cells) =>
  moved(boxMesh(square, { counts: [2, 2], cells }), (x, y) => (x === 0.5 && y === 0.5 ? [1.2, 0.6] : [x, y]));

test.each([
  [
    plate(
      bilinear([
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1.2],
      ]),
    ),
    undefined,
    /Patch 0 is folded/,
  ],
  [
    plate(
      bilinear([
        [0, 0],
        [1, 0],
        [1, 1],
      ]),
    ),
    undefined,
    /needs 4 points/,
  ],
  [plate(pulled('triangle')), { type: 'dg', degree: 2 }, /inverted cell/],
  [plate(pulled('quadrilateral')), { type: 'dg', degree: 2 }, /folded or inverted at/],
  [plate(square), { type: 'patch-dg', degree: 4, meshSize: 0.5 }, /too small or too thin/],
  [plate(square), { type: 'dg', degree: 3, penalty: 0.1 }, /penalty is too small/],
  [plate(square, { boundary: { left: 'simple', default: 'free' } }), { type: 'dg' }, /can tilt/],
  [plate(square, { boundary: 'simple' }), { type: 'dg', form: 'laplacian' }, /needs form: 'hessian'/],
  [plate(cube, { boundary: { fron: 'clamped', default: 'free' } }), undefined, /"front"/],
  [plate(square), { type: 'c0-dg', cells: 'voronoi' }, /take polygons/],
])('bad input is named: %#', (problem, method, message) => {
  const solve = () => solveBiharmonic(problem, { method });
  expect(solve).toThrow(InputError);
  expect(solve).toThrow(message);
});

test('too much work is refused, and a time limit gives the best attempt', () => {
  for (const type of ['dg', 'isogeometric', 'div-div'])
    expect(() => solveBiharmonic(plate(cube), { method: { type, degree: 3, meshSize: 1e-3 } })).toThrow(LimitError);
  const late = () => solveBiharmonic(cornerProblem, { tolerance: 1e-9, timeLimitMs: 1, method: { type: 'dg' } });
  expect(late).toThrow(ConvergenceError);
  expect(late).toThrow(/time limit/);
});

test.each([
  ['symmetric', undefined],
  ['non-symmetric', undefined],
  ['symmetric', 0.3],
])('one skewed brick of high degree reproduces a polynomial: %s, ν = %s', (variant, nu) => {
  const { exact, data } = polynomial([
    [1, 2, 1, 1],
    [-2, 0, 4, 0],
    [3, 1, 0, 2],
  ]);
  const skew = (x, y, z) => [2 * x + 0.4 * y, 0.3 * x + y - 0.2 * z, 0.1 * y + 0.7 * z];
  const domain = moved(boxMesh(cube, { counts: [1, 1, 1], cells: 'hexahedron' }), skew);
  const result = solveBiharmonic(
    { domain, ...data, nu },
    { method: { type: 'dg', degree: 5, refinements: 0, variant } },
  );
  expect(result.report.unknowns).toBe(216);
  expect(result.errorNorms(exact).max).toBeLessThan(1e-9);
});
