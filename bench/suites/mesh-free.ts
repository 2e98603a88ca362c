// Least squares against the matrix product, and whole mesh-free solves beside the plate solver's.
import { solveBiharmonic, solvePlate } from '../../src/index';
import { denseMatrix, leastSquares, multiplyMatrices } from '../../src/numerics';
import { solveStokes } from '../../src/problems/stokes/solve-stokes';
import { generator } from '../../test/linalg/reference';
import { bestOf, printTable, race } from '../harness';

const random = generator(1);
const matrix = (rows: number, columns: number) =>
  denseMatrix({ rows, columns, values: Float64Array.from({ length: rows * columns }, random) });
const [square, product] = [matrix(480, 480), new Float64Array(480 * 480)];
const rates = [
  [2000, 500],
  [4000, 1000],
].map(([m, n]) => {
  const [a, b] = [matrix(m, n), Float64Array.from({ length: m }, random)];
  // They take turns, so they meet the same noise.
  const times = Array.from({ length: 6 }, () => [
    bestOf(1, () => leastSquares(a, b)),
    bestOf(4, () => multiplyMatrices(square, square, product)),
  ]);
  const [solving, multiplying] = [0, 1].map((k) => Math.min(...times.map((pair) => pair[k])));
  const [rate, peak] = [(2 * n * n * (m - n / 3)) / 1e6 / solving, (2 * 480 ** 3) / 1e6 / multiplying];
  return [`${m} × ${n}`, solving, rate, peak, (100 * rate) / peak];
});
printTable('Least squares', ['Matrix', 'Milliseconds', 'GFLOP/s', 'Product', 'Percent'], rates);

const shape = { type: 'rectangle', width: 1, height: 1 };
const deflections = {
  trefftz: (tolerance) =>
    solveBiharmonic({ domain: shape, load: 1, boundary: 'clamped' }, { tolerance, method: { type: 'trefftz' } }).value(
      0.5,
      0.5,
    ),
  solvePlate: (tolerance) =>
    solvePlate(
      { shape, material: { D: 1, nu: 0.3 }, edges: 'clamped', loads: [{ type: 'pressure', value: 1 }] },
      { tolerance },
    ).deflection(0.5, 0.5),
};
const rows = [];
for (const [name, solve] of Object.entries(deflections)) {
  const errorAt = (tolerance: number): number => Math.abs(solve(tolerance) / 0.00126531908748 - 1);
  const tolerance = [1e-6, 1e-7, 1e-8, 1e-9, 1e-10].find((each) => errorAt(each) < 1e-10) ?? 1e-10;
  rows.push([name, tolerance, errorAt(tolerance), (await race({ [name]: () => solve(tolerance) }))[name]]);
}
printTable('The clamped square to ten digits', ['Solver', 'Tolerance', 'Error', 'Milliseconds'], rows);

const channel = { type: 'rectangle', width: 8, height: 2, origin: [-4, -1], holes: [{ type: 'circle', radius: 0.5 }] };
const flows = {
  'Lid cavity': { shape, viscosity: 1, edges: { top: { velocity: [1, 0] } } },
  'Cylinder in a channel': {
    shape: channel,
    viscosity: 1,
    edges: { left: { velocity: ['1 - y^2', 0] }, right: 'outflow' },
  },
};
printTable(
  'Stokes flow',
  ['Flow', 'Unknowns', 'Error estimate', 'Milliseconds'],
  Object.entries(flows).map(([name, problem]) => {
    const { unknowns, errorEstimate } = solveStokes(problem).report;
    return [name, unknowns, errorEstimate, bestOf(8, () => solveStokes(problem))];
  }),
);
