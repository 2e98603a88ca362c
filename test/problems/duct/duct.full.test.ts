import { expect, test } from 'vitest';
import { Monitor } from '../../../src/core/options';
import { StreamBox } from '../../../src/methods/stream-box/box';
import { settle } from '../../../src/methods/stream-box/cycles';
import { bestEquations, coordinateOf, sweep } from '../../../src/methods/stream-box/planes';
import { plotSvg } from '../../../src/plot/plot-svg';
import { solveDuctFlow } from '../../../src/problems/duct/solve-duct-flow';
import { solveStreamBox } from '../../../src/problems/duct/solve-stream-box';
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
  const sweeps = { equations: bestEquations(box), ordering: 'line', omega: 1.4 };
  expect(sweeps.equations).toEqual([23, 24, 32]);
  settle(box, () => sweeps.equations.map((equation) => sweep(box, equation, sweeps, false)), 1e-11, new Monitor({}));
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
  for (const options of [{}, { chart: 'flowNet' }, { chart: 'spaceNet' }])
    expect(plotSvg(flow, options)).not.toMatch(/NaN/);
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

const bump = (gravity) => ({ width: 1, depth: 1, speed: 1, top: { gravity }, bed: '0.001*exp(-4*x^2)' });

/** Linear theory's rise over that bump between uniform ends `span` apart, as a cosine series. */
function standingRise(gravity, span, x) {
  let sum = 0;
  for (let n = 1; n < span * 8; n += 2) {
    const k = (n * Math.PI) / span;
    sum += (Math.exp((-k * k) / 16) * k * Math.cos(k * x)) / (k * Math.cosh(k) - gravity * Math.sinh(k));
  }
  return (0.001 * Math.sqrt(Math.PI) * sum) / span;
}

test.each([
  [2, { surface: 'line-newton' }, 0.03],
  [2, { surface: 'line-newton', integration: 'speed' }, 0.03],
  [2, { surface: 'pointwise' }, 0.1],
  [0.3, { surface: 'pointwise', integration: 'continuity' }, 0.01],
  [0.3, {}, 0.01],
])('under the gravity %d, the surface of %j has the standing waves of linear theory', (gravity, settings, most) => {
  const flow = solveDuctFlow(bump(gravity), planes({ counts: [41, 11, 7], span: 6.5, ...settings }));
  for (const x of [-2, -1, 0, 1.5])
    expectWithin(
      flow.surfaceHeight(x, 0.2) - 1,
      standingRise(gravity, 6.5, x),
      most * Math.abs(standingRise(gravity, 6.5, 0)),
    );
});

test.each(['line-newton', 'pointwise'])('the %s surface has the depth of hydraulics, and shapes a lid', (surface) => {
  const narrowing = solveDuctFlow(
    { ...channel, width: '9.7 - 0.3*tanh(x/15)' },
    planes({ counts: [25, 6, 7], surface }),
  );
  // The root of y + (10/(9.7·y))² · 50 = 10.5.
  expectWithin(narrowing.surfaceHeight(0, 1), 9.96484, 2e-4);
  const problem = { width: 2, depth: 1, speed: 1, x: [-3, 3], top: { speed: '1.1 + 0.1*tanh(x)' } };
  const flow = solveDuctFlow(problem, planes({ counts: [33, 6, 7], surface }));
  expectNear(Math.hypot(...flow.velocity(0, flow.surfaceHeight(0, 0.5), 0.5)), 1.1, 0.002);
});

test('a supercritical stream swells over a bump, and stays level in a long, shallow flume', () => {
  const flow = solveDuctFlow(bump(0.3));
  for (const x of [-1, 0, 1.5]) expectNear(flow.surfaceHeight(x, 0.2) - 1, standingRise(0.3, 60, x), 0.01);
  const flume = { width: 2, depth: 0.2, speed: 3, top: { gravity: 9.81 } };
  const past = solveDuctFlow({ ...flume, strut: { length: 0.5, halfThickness: '0.01*(1 - 16*x^2)' } });
  expect(past.report.warnings).toEqual([]);
  const heights = Array.from({ length: 50 }, (_, k) => past.surfaceHeight(25, (k + 0.5) / 50));
  expectWithin(heights.reduce((a, b) => a + b) / 50, 0.2, 1e-5);
});

/** A source, turned about the axis `a` so that its stream surfaces lean against the other two. */
const turnedSource = (a, angle) => (phi, psi, chi) => {
  const [x, y, z] = [Math.sqrt(1 - psi * psi) * Math.cos(chi), psi, Math.sqrt(1 - psi * psi) * Math.sin(chi)];
  const turned = [x, y * Math.cos(angle) - z * Math.sin(angle), y * Math.sin(angle) + z * Math.cos(angle)];
  return [0, 1, 2].map((axis) => -turned[(axis - a + 3) % 3] / phi);
};

test.each([35, 36, 37, 38, 39, 40])('equation %i, across the flow, is of second order', (equation) => {
  const source = turnedSource(coordinateOf(equation), 0.7);
  const [coarse, fine] = [11, 21].map((n) => {
    const box = new StreamBox(
      [n, n, n],
      [0.5, 0.8, 0.8].map((range) => range / (n - 1)),
    );
    const exact = box.all.map(
      (_, p) =>
        source(...box.indexOf(p % box.size).map((i, axis) => [-1, -0.4, -0.4][axis] + i * box.steps[axis]))[
          Math.floor(p / box.size)
        ],
    );
    box.all.set(exact);
    for (let round = 0; round < 20; round++) sweep(box, equation, { ordering: 'line', omega: 1.6 }, false);
    return exact.reduce((most, value, p) => Math.max(most, Math.abs(value - box.all[p])), 0);
  });
  expect(fine).toBeLessThan(5e-4);
  expect(Math.log2(coarse / fine)).toBeGreaterThan(1.75);
});

test.each([
  [[39, 24, 32], 0.4],
  [[23, 24, 32], 0.78],
])('the equations %j find a source that is turned by %d', (equations, angle) => {
  const source = turnedSource(0, angle);
  const position = [0, 1, 2].map(
    (axis) =>
      (...at) =>
        source(...at)[axis],
  );
  const box = [
    [-1, -0.5],
    [-0.4, 0.4],
    [-0.4, 0.4],
  ];
  const found = solveStreamBox({ box, position }, { equations }).position(-0.75, 0.2, 0.1);
  for (const [axis, part] of source(-0.75, 0.2, 0.1).entries()) expectWithin(found[axis], part, 2e-4);
});
