// Values without a source are model-computed, by independent sixth-order differences.
import { expect, test } from 'vitest';
import { ConvergenceError, InputError } from '../../../src/core/errors';
import { plotSvg } from '../../../src/plot/plot-svg';
import { findEddyRange } from '../../../src/problems/body-flow/find-eddy-range';
import { solveBodyFlow } from '../../../src/problems/body-flow/solve-body-flow';
import { solveWallApproach } from '../../../src/problems/wall-drop/solve-wall-approach';
import { caught, circle, expectNear } from '../viscous/cases';

const symmetry = 'axisymmetric';
const spheroid = (ratio) => ({ type: 'ellipse', radii: [1 / ratio, 1] });
const sampled = (curve) => ({
  type: 'points',
  points: Array.from({ length: 61 }, (_, k) =>
    curve(-Math.cos((Math.PI * k) / 60), k % 60 && Math.sin((Math.PI * k) / 60)),
  ),
});
const bodies = {
  egg: sampled((x, y) => [1.5 * x, y * (1 - 0.3 * x)]),
  peanut: sampled((x, y) => [x, y].map((part) => part * (0.6 + 0.8 * x * x))),
  'dimpled cap': sampled((x, y) => [0.6 * (x + y * y), y]),
};

test.each([
  ['no-slip', 20, 2.719, null],
  ['no-slip', 100, 1.088, 126.8],
  ['shear-free', 20, 1.409, null],
  ['shear-free', 100, 0.3742, null],
])('a %s sphere at Re = %d', (surface, reynolds, drag, angle) => {
  const flow = solveBodyFlow({ body: circle, symmetry: 'axisymmetric', reynolds, surface });
  expectNear(flow.dragCoefficient, drag, 1e-3);
  expect(flow.separationAngleDeg).toEqual(angle && expect.closeTo(angle, 1));
});

test.each(Object.keys(bodies))('the %s has the drag of the boundary integrals in creeping flow', (name) => {
  const body = bodies[name];
  for (const [surface, viscosityRatio] of [
    ['no-slip', 'rigid'],
    ['shear-free', 0],
    [{ viscosityRatio: 2, densityRatio: 1 }, 2],
  ]) {
    const { dragCoefficient } = solveBodyFlow({ body, symmetry, reynolds: 1e-4, surface });
    expectNear((1e-4 * dragCoefficient) / 24, solveWallApproach({ gap: 1e9, viscosityRatio, body }).dragFactor, 2e-4);
  }
  const fast = solveBodyFlow({ body, symmetry, reynolds: 100 });
  expectNear(fast.dissipationDrag, fast.dragCoefficient, 5e-4);
});

test('a sphere of a second fluid is a drop that cannot deform', () => {
  const surface = { viscosityRatio: 4, densityRatio: 0.91 };
  expectNear(solveBodyFlow({ body: circle, symmetry, reynolds: 10, surface }).dragCoefficient, 3.917, 3e-4);
  const slow = solveBodyFlow({ body: circle, symmetry, reynolds: 1e-4, surface });
  expectNear(slow.velocity(0, 0)[0], -0.1, 1e-3);
  expect(plotSvg(slow)).not.toContain('NaN');
});

test('the flow leaves a blunt base at its corner', () => {
  const outline = (...points) => ({ type: 'points', points: [[0, 0], ...points, [2, 1], [2, 0]] });
  for (const [body, reynolds, surface] of [
    [outline(), 100, 'no-slip'],
    [outline([0, 1]), 30, 'no-slip'],
    [outline(), 30, 'shear-free'],
  ]) {
    const flow = solveBodyFlow({ body, symmetry, reynolds, surface }, { tolerance: 3e-3 });
    expectNear(flow.dissipationDrag, flow.dragCoefficient, 3e-3);
    expect(flow.separation).toEqual([expect.closeTo(2, 1), expect.closeTo(1, 1)]);
  }
});

test("an oblate spheroid's drag tends to Moore's two terms as Re grows", () => {
  const [near, nearer] = [1000, 8000].map((reynolds) => {
    const { dragCoefficient, correlations } = solveBodyFlow({
      body: spheroid(1.25),
      symmetry,
      reynolds,
      surface: 'shear-free',
    });
    expectNear(dragCoefficient, correlations.mooreLeading, 3 / Math.sqrt(reynolds));
    return Math.abs(dragCoefficient / correlations.moore - 1);
  });
  expect(near).toBeLessThan(0.01);
  // What is left falls faster than the second term, which would give √8.
  expect(near / nearer).toBeGreaterThan(5);
});

test('an eddy behind a slip spheroid comes and goes, from an axis ratio near 1.68', () => {
  const problem = (ratio) => ({ body: spheroid(ratio), symmetry, surface: 'shear-free' });
  const rangesOf = (ratio) => findEddyRange({ ...problem(ratio), reynolds: [20, 1000] }).ranges;
  expect(rangesOf(1.65)).toEqual([]);
  const [narrow] = rangesOf(1.68);
  expect([narrow.from < 130, narrow.to > 130, narrow.to < 1.5 * narrow.from]).toEqual([true, true, true]);
  const [{ from, to }] = rangesOf(1.84);
  const hasEddy = (reynolds) => solveBodyFlow({ ...problem(1.84), reynolds }).eddyEnd !== null;
  expect([0.97 * from, 1.03 * from, 0.97 * to, 1.03 * to].map(hasEddy)).toEqual([false, true, true, false]);
});

test("a solid sphere's eddy starts just above Re = 20, and stays", () => {
  const result = findEddyRange({ body: circle, symmetry, reynolds: [5, 100] });
  expect(result.ranges).toEqual([{ from: expect.closeTo(20.5, 0), to: 100 }]);
  expectNear(result.samples.at(-1).eddyEnd, 2.738, 2e-3);
  expect(plotSvg(result)).toContain('Length of the eddy');
  expect(() => findEddyRange({ body: circle, reynolds: [9, 3] })).toThrow(InputError);
  expect(caught(() => findEddyRange({ body: circle, reynolds: [3, 90] }, { timeLimitMs: 1 }))).toBeInstanceOf(
    ConvergenceError,
  );
});
