import { expect, test } from 'vitest';
import { Monitor } from '../../../src/core/options';
import { StreamBox } from '../../../src/methods/stream-box/box';
import { settle } from '../../../src/methods/stream-box/cycles';
import { plotSvg } from '../../../src/plot/plot-svg';
import { solveDuctFlow } from '../../../src/problems/duct/solve-duct-flow';
import { solveCavity } from '../../../src/problems/free-streamlines/solve-cavity';
import { expectNear, expectWithin } from '../free-streamlines/cases';
import { channel, strut } from './cases';

const planes = (settings) => ({ method: { type: 'plane-by-plane', ...settings } });

test.each([1, 2])('the planes return to uniform flow from a perturbed start, with steps of %i', (step) => {
  const count = 10 / step + 1;
  const box = new StreamBox([20, count, count], [step, step, step]);
  const exact = box.all.map((_, p) => step * box.indexOf(p % box.size)[Math.floor(p / box.size)]);
  box.all.set(
    exact.map(
      (value, p) =>
        value +
        0.01 *
          box
            .indexOf(p % box.size)
            .reduce((bump, index, axis) => bump * Math.sin((Math.PI * index) / (box.counts[axis] - 1)), 1),
    ),
  );
  const sweeps = { equations: box.bestEquations(), ordering: 'line', omega: 1.4 };
  expect(sweeps.equations).toEqual([23, 24, 32]);
  settle(box, () => sweeps.equations.map((equation) => box.sweep(equation, sweeps, false)), 1e-11, new Monitor({}));
  expect(Math.max(...exact.map((value, p) => Math.abs(value - box.all[p])))).toBeLessThan(1e-8);
});

test("the report's example has its length", () => {
  const flow = solveDuctFlow({ ...channel, strut: strut(0.3) }, planes({ counts: [20, 11, 11], span: 19 }));
  const { points } = flow.flowNet();
  expectWithin(points[19][0][0][0] - points[0][0][0][0], 18.4, 0.5);
  expect(flow.report.warnings[0]).toMatch(/outlet is uniform/);
});

test('a lid is shaped for a speed', () => {
  const problem = { width: 2, depth: 1, speed: 1, x: [-3, 3], top: { speed: '1.1 + 0.1*tanh(x)' } };
  const flow = solveDuctFlow(problem, planes({ counts: [33, 6, 7], smoothing: true }));
  expectNear(Math.hypot(...flow.velocity(0, flow.surfaceHeight(0, 0.5), 0.5)), 1.1, 0.005);
  expectNear(flow.surfaceHeight(3, 0), 1 / 1.2, 0.01);
});

test('breaking waves are damped, with a warning', () => {
  const flow = solveDuctFlow({ ...channel, strut: strut(0.3) });
  expect(flow.report.warnings[0]).toMatch(/would break/);
  for (const options of [{}, { chart: 'flowNet' }]) expect(plotSvg(flow, options)).not.toMatch(/NaN/);
});

test('a slow stream dips by its velocity head', () => {
  const flow = solveDuctFlow({ ...channel, speed: 0.3, strut: strut(0.3) });
  expectNear(10 - flow.surfaceHeight(0, 0.3), (0.09 * (1.137229 ** 2 - 1)) / 64.4, 0.01);
});

test("a low bump trails Lamb's wave", () => {
  // With U = d = 1, linear theory gives the amplitude 2k·b̂(k)/(cosh k − g·sech k), where k = g·tanh k.
  const flow = solveDuctFlow({ width: 1, depth: 1, speed: 1, top: { gravity: 2 }, bed: '0.001*exp(-4*x^2)' });
  const k = (2 * Math.PI) / flow.wavelength;
  const transform = 0.001 * Math.sqrt(Math.PI / 4) * Math.exp((-k * k) / 16);
  const heights = Array.from({ length: 200 }, (_, i) => flow.surfaceHeight(6 + i * 0.03, 0.2));
  expectNear(
    (Math.max(...heights) - Math.min(...heights)) / 2,
    (2 * k * transform) / (Math.cosh(k) - 2 / Math.cosh(k)),
    0.02,
  );
});

test('a round strut agrees with the vortex sheet', () => {
  const flow = solveDuctFlow({
    width: 6,
    depth: 2,
    speed: 1,
    top: 'lid',
    strut: { length: 4, halfThickness: 'sqrt(1 - x^2/4)' },
  });
  const plane = solveCavity({ body: { type: 'ellipse', radii: [2, 1] }, detachment: 'none', channelHalfWidth: 3 });
  const [u, , w] = flow.velocity(-1.5, 0.4, -1.2);
  expectWithin(u, plane.velocity(-1.5, -1.2)[0], 2e-3);
  expectWithin(w, plane.velocity(-1.5, -1.2)[1], 2e-3);
});

test('a gradual narrowing has the depth of hydraulics', () => {
  const flow = solveDuctFlow({ ...channel, width: '9.7 - 0.3*tanh(x/15)' });
  expectWithin(flow.surfaceHeight(1000, 1), 9.92562, 1e-4);
});
