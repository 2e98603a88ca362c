// Values without a source are model-computed, by independent sixth-order differences.
import { expect, test } from 'vitest';
import { solveDrop } from '../../../src/problems/drop/solve-drop';
import { evolveDrop } from '../../../src/problems/wall-drop/evolve-drop';
import { caught, expectNear } from '../viscous/cases';
import { drop } from './cases';

test.each([
  [0.5, 0.5, 0, 34.73, 1.0617],
  [2, 2, 0, 10.514, 1.237],
  [100, 4, 0, 0.799, 1.777],
  [10, 4, 4, 4.33, 1.566],
  [100, 4, 1, 0.875, 1.599],
])('Re = %f, We = %f and a viscosity ratio of %d', (reynolds, weber, ratio, drag, aspect) => {
  const flow = solveDrop(drop(reynolds, weber, ratio, ratio && 0.91));
  expectNear(flow.dragCoefficient, drag, 2e-3);
  expectNear(flow.aspectRatio, aspect, 1e-3);
});

test.each([
  [0, 0],
  [1, 3],
])("a slow drop with the ratios %d and %d has Taylor and Acrivos's shape and drag", (viscosityRatio, densityRatio) => {
  const { aspectRatio, dragCoefficient, correlations } = solveDrop(drop(0.02, 2e-4, viscosityRatio, densityRatio));
  expectNear(aspectRatio - 1, correlations.taylorAcrivosAspectRatio - 1, 0.01);
  expectNear(dragCoefficient, correlations.taylorAcrivos, 1e-3);
});

test('ADI on 61 × 61 nodes is within 3%, and agrees with Newton', () => {
  const [adi, newton] = ['adi', 'newton'].map((solver) =>
    solveDrop(drop(100, 4, 4, 0.91), { method: { type: 'orthogonal', solver } }),
  );
  expectNear(adi.dragCoefficient, 1.104, 0.03);
  expectNear(adi.dragCoefficient, newton.dragCoefficient, 2e-4);
  const iterated = solveDrop(drop(100, 4, 4, 0.91), {
    method: { type: 'orthogonal', solver: 'newton', linear: 'gmres' },
  });
  expectNear(iterated.dragCoefficient, newton.dragCoefficient, 1e-8);
});

test.each([
  [0.5, 0.5, 1.33, 0.91],
  [2, 2, 0, 0],
  [100, 4, 1000, 0.91],
])('ADI settles at Re = %f, We = %f and a viscosity ratio of %f', (...numbers) => {
  const [adi, newton] = ['adi', 'newton'].map((solver) =>
    solveDrop(drop(...numbers), { method: { type: 'orthogonal', solver, nodes: [31, 31] } }),
  );
  expectNear(adi.dragCoefficient, newton.dragCoefficient, 2e-4);
});

test('ADI lowers a relaxation that is too high', () => {
  const solve = (relaxation) => solveDrop(drop(2, 2), { method: { type: 'orthogonal', nodes: [21, 21], relaxation } });
  expectNear(solve(0.25).dragCoefficient, solve(0.02).dragCoefficient, 2e-4);
});

test.each([
  ['weber', 0],
  ['reynolds', 20],
  ['viscosityRatio', 1],
  ['densityRatio', 3],
])('arclength along %s ends on the same drop', (parameter, from) => {
  const flow = solveDrop({ ...drop(60, 4, 4, 0.91), continuation: { parameter, from } });
  expect(flow.branch.points[0].parameter).toBe(from);
  expectNear(flow.dragCoefficient, 1.466, 1e-3);
  expect(flow.report.errorEstimate).toBeLessThan(1e-3);
});

test('arclength goes round the fold of a flattened drop, to a second shape', () => {
  const problem = drop(20, 10, 4, 0.91);
  const second = solveDrop({ ...problem, continuation: { parameter: 'weber', from: 9, afterFolds: 1 } });
  const [fold] = second.branch.folds;
  const first = solveDrop(problem);
  expect(first.aspectRatio).toBeLessThan(fold.aspectRatio);
  expect(second.aspectRatio).toBeGreaterThan(fold.aspectRatio);
  expectNear(second.dissipationDrag, second.dragCoefficient, 1e-3);
  // The plain march, on other grids, ends just short of the fold.
  const { best } = caught(() => solveDrop({ ...problem, weber: 1.05 * fold.parameter }));
  expect(best.weber).toBeLessThan(fold.parameter);
  expectNear(best.weber, fold.parameter, 0.03);
});

test.each([
  [2, 15, 0, 0],
  [10, 20, 0.3, 1],
])('Re = %d and We = %d give a dimple, whose flow dissipates what buoyancy supplies', (...numbers) => {
  const flow = solveDrop(drop(...numbers));
  expectNear(flow.dissipationDrag, flow.dragCoefficient, 1e-3);
  const floor = flow.outline.at(-1)[0];
  expect(Math.max(...flow.outline.map(([x]) => x)) - floor).toBeGreaterThan(0.25);
  // The surface is a streamline of the moved mesh too.
  for (const [x, y] of flow.outline.filter((_, k) => k % 32 === 16))
    expect(flow.streamFunction(x, y)).toBeCloseTo(0, 3);
  expect(Math.abs(flow.velocity(floor + 0.05, 0.01)[0])).toBeLessThan(0.05);
});

test('without a steady shape, the last one is in the error', () => {
  const { message, best } = caught(() => solveDrop(drop(100, 100, 1, 1)));
  expect(message).toMatch(/stalled at Re = 100, We = \d/);
  expect(best.aspectRatio).toBeGreaterThan(2);
});

test('a plume keeps its volume, and a heavy drop pinches off', () => {
  const shape = { type: 'gaussian', contactRadius: 2, height: 0.6, width: 1 };
  const plume = evolveDrop({
    shape,
    viscosityRatio: 0.2,
    surfaceTension: 0.05,
    buoyancy: 1,
    injection: { rate: 0.1, radius: 0.4 },
    time: 30,
  });
  expect(Math.abs(plume.volumeDrift)).toBeLessThan(1e-3);
  expect(plume.neckRadius).toBeLessThan(0.3);
  const drip = evolveDrop({
    shape: { type: 'cap', contactRadius: 1, height: 1.2 },
    viscosityRatio: 1,
    surfaceTension: 1,
    buoyancy: 2.8,
    time: 200,
  });
  expect(drip.end).toBe('pinch-off');
  expect(Math.abs(drip.volumeDrift)).toBeLessThan(1e-3);
});

test.each([20, 70, 140])('a plume whose contact line slides to %d° keeps its volume', (angleDeg) => {
  const { volumeDrift, volume, history } = evolveDrop({
    shape: { type: 'cap', contactRadius: 1, height: 1 },
    viscosityRatio: 0.1,
    surfaceTension: 1,
    buoyancy: 0.3,
    injection: { rate: 0.3, radius: 0.2 },
    contactLine: { angleDeg },
    time: 12,
  });
  expect(Math.abs(volumeDrift)).toBeLessThan(1e-3);
  expectNear(volume, history[0].volume + 3.6, 1e-9);
});
