// Values without a source are model-computed, by independent sixth-order differences.
import { expect, test } from 'vitest';
import { plotSvg } from '../../../src/plot/plot-svg';
import { solveBodyFlow } from '../../../src/problems/body-flow/solve-body-flow';
import { solveShearFlow } from '../../../src/problems/shear/solve-shear-flow';
import { circle, expectNear } from './cases';

test('a small cylinder has the flow of a large one, mirrored in the axis and undisturbed far away', () => {
  const flow = solveBodyFlow({ body: { type: 'circle', radius: 0.01 }, reynolds: 20 });
  expectNear(flow.dragCoefficient, 1.999, 2e-3);
  expectNear(flow.eddyEnd, 0.02809, 2e-3);
  expect(flow.velocity(0.03, -0.02)[1]).toBe(-flow.velocity(0.03, 0.02)[1]);
  expect(flow.velocity(-1e9, 0)).toEqual([1, 0]);
  expect(() => flow.vorticity(0, 0)).toThrow(/outside the fluid/);
});

test("a slow cylinder has Lamb's drag", () => {
  const flow = solveBodyFlow({ body: circle, reynolds: 0.001 });
  expectNear(flow.dragCoefficient, (8 * Math.PI) / 0.001 / (0.5 - 0.5772157 + Math.log(8 / 0.001)), 0.02);
  expect([flow.separation, flow.eddyEnd]).toEqual([null, null]);
});

test.each([0.3, 3])('points on an ellipse of length %f give its flow', (along) => {
  const points = Array.from({ length: 41 }, (_, i) => [
    5 + along * Math.cos((Math.PI * i) / 40),
    Math.sin((Math.PI * i) / 40),
  ]);
  const [exact, fitted] = [
    { type: 'ellipse', radii: [along, 1] },
    { type: 'points', points },
  ].map((body) => solveBodyFlow({ body, reynolds: 40 }));
  expectNear(fitted.dragCoefficient, exact.dragCoefficient, 1e-4);
  expectNear(fitted.eddyEnd - 5, exact.eddyEnd, 1e-3);
  expect(plotSvg(fitted)).not.toContain('NaN');
});

const wedge = (halfAngleDeg, halfWidth = 1) => ({ type: 'wedge', halfAngleDeg, halfWidth });

test('an open or a hollow body is refused', () => {
  const open = {
    type: 'points',
    points: [
      [0, 0],
      [1, 1],
    ],
  };
  expect(() => solveBodyFlow({ body: open, reynolds: 10 })).toThrow(/must end on the axis/);
  expect(() => solveBodyFlow({ body: wedge(120), reynolds: 10 })).toThrow(/halfAngleDeg is 120/);
});

test.each(['no-slip', 'shear-free'])("a %s disc has Oseen's drag", (surface) => {
  const flow = solveBodyFlow({ body: wedge(90, 0.003), symmetry: 'axisymmetric', reynolds: 0.01, surface });
  const drag = (6400 / Math.PI) * (1 + 0.01 / (2 * Math.PI));
  expectNear(flow.dragCoefficient, drag, flow.report.errorEstimate);
  expectNear(flow.dissipationDrag, drag, 1e-3);
});

test.each([
  [10, 'plane'],
  [30, 'axisymmetric'],
  [88, 'plane'],
])('a %d° wedge (%s) has the flow of its three corners, which take another map', (angle, symmetry) => {
  const rim = [2 / Math.tan((angle * Math.PI) / 180), 2];
  const corners = { type: 'points', points: [[0, 0], rim, rim, [rim[0], 0]] };
  const [flow, other] = [wedge(angle, 2), corners].map((body) => solveBodyFlow({ body, symmetry, reynolds: 20 }));
  expectNear(other.dragCoefficient, flow.dragCoefficient, 1e-4);
  expectNear(flow.dissipationDrag, flow.dragCoefficient, 1e-4);
  expectNear(other.eddyEnd, flow.eddyEnd, 2e-3);
  expectNear(other.velocity(-1, 1)[0], flow.velocity(-1, 1)[0], 1e-3);
  expect(() => flow.velocity(0.9 * rim[0], 1)).toThrow(/outside the fluid/);
});

test("a picture's fastest point lies in the picture", () => {
  const svg = plotSvg(solveBodyFlow({ body: wedge(30), reynolds: 40 }));
  // The speed still rises at the picture's edge, y = ±2.2.
  expect(svg).toMatch(/extreme 1\.15\d* at \([\d.]+, −?2\.2\)/);
});

test('in creeping flow an arrowhead has the same drag either way round', () => {
  const [ahead, astern] = [1, -1].map((sign) => {
    const points = [
      [0, 0],
      [2 * sign, 1],
      [2 * sign, 1],
      [1.6 * sign, 0],
    ];
    return solveBodyFlow({ body: { type: 'points', points }, symmetry: 'axisymmetric', reynolds: 1e-3 })
      .dragCoefficient;
  });
  expectNear(ahead, astern, 1e-4);
});

test('imbedding round both halves of an ellipse comes near the default', () => {
  const problem = { body: { type: 'ellipse', radii: [2, 1] }, reynolds: 20 };
  const flow = solveBodyFlow(problem, { method: { type: 'imbedding', nodes: [49, 25], fullCircle: true } });
  expectNear(flow.dragCoefficient, solveBodyFlow(problem).dragCoefficient, 0.04);
  expect(flow.toJSON().imbedding.functional).toBeLessThan(1e-15);
});

const small = { type: 'circle', radius: 0.5 };
const cosh = 'cosh(sqrt(0.1) * y)';

test('a cylinder in a cosh stream has the speed of the Bessel series, and more in a box', () => {
  const free = solveShearFlow({ body: small, upstream: cosh });
  expectNear(free.surfaceSpeed(0), 2.07, 1e-4);
  expectNear(free.surfaceSpeed(0.45), 0.89344, 1e-4);
  const boxed = { body: small, upstream: cosh, box: { halfLength: 5, halfHeight: 2.29356 } };
  expectNear(solveShearFlow(boxed).maxSpeed.value, 2.12654, 1e-4);
  expectNear(solveShearFlow(boxed, { method: { type: 'von-mises', grid: 'uniform' } }).surfaceSpeed(0), 2.12654, 5e-3);
});

test('a cylinder in linear shear, and an ellipse in none, have their closed forms', () => {
  const sheared = solveShearFlow({ body: small, upstream: '3 * (1 + 0.4 * y)' });
  expectNear(sheared.surfaceSpeed(0), 3 * 2.3, 1e-4);
  expectNear(sheared.surfaceSpeed(0, 'lower'), 3 * 1.7, 1e-4);
  const uniform = solveShearFlow({ body: { type: 'ellipse', radii: [3, 1] }, upstream: 2 });
  expectNear(uniform.surfaceSpeed(0), 8 / 3, 1e-4);
  expectNear(uniform.pressure(-3, 0), 2, 1e-4);
  expect(() => uniform.surfaceSpeed(3.1)).toThrow(/off the body/);
});
