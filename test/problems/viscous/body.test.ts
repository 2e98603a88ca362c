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

test('an open body is refused', () => {
  expect(() => solveBodyFlow({ body: { type: 'wedge', halfAngleDeg: 30, halfWidth: 1 }, reynolds: 10 })).toThrow(
    /no rear/,
  );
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
