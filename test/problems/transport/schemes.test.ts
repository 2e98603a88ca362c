// Reference values are Table 1 of Marinova and others, and a separate computation of their schemes.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { solveTransport } from '../../../src/problems/transport/solve-transport';
import { expectWithin } from '../biharmonic/examples';
import { distance, nodalError, pulse, rangeOf, unitSquare, vortices } from './cases';

const solve = (problem, type, nodes, step) => solveTransport(problem, { method: { type, nodes, step } });

test.each([
  ['central', 40, 0.9474, 0.6791],
  ['central', 80, 0.9949, 0.6939],
  ['central', 160, 0.9997, 0.6984],
  ['central', 320, 1, 0.6996],
  ['pole', 40, 0.7735, 0.7257],
  ['pole', 80, 0.9492, 0.7103],
  ['pole', 160, 0.9931, 0.703],
  ['pole', 320, 0.9992, 0.7008],
  ['upwind', 80, 0.5007, 0.6969],
])('%s on %d cells carries the pulse to %d at %d', (type, cells, value, at) => {
  const { peak, report } = solve(pulse, type, cells + 1, 0.01);
  expect([peak.value, ...peak.at]).toEqual([value, at, at].map((each) => expect.closeTo(each, 3.7)));
  expect(report).toEqual({ method: type, unknowns: (cells + 1) ** 2, warnings: [] });
});

test.each([
  ['central', 0.01996, 0.00551],
  ['pole', 0.0105, 0.0014],
])('%s has the known errors among the vortices', (type, ...errors) => {
  const exact = ([x, y], t) => (Math.cos(x) + Math.sin(y)) * Math.exp(-1e-5 * t);
  for (const [k, error] of errors.entries()) {
    expectWithin(nodalError(solve(vortices(1e-5, 1), type, 16 * 2 ** k + 1, 0.01), exact), error, 0.05);
  }
});

test('the vortices converge at second order in time', () => {
  const runs = [0.2, 0.1, 0.05, 0.025].map((step) => solve(vortices(0.01, 1.2), 'central', 65, step));
  for (const [k, gap] of [0.02207, 0.005794, 0.001465].entries())
    expectWithin(distance(runs[k], runs[k + 1]), gap, 0.01);
});

/** A plane wave, with the source and the data that make it the solution. */
function wave(velocity, diffusivity) {
  const numbers = [1.3, 2.1, -1.7].slice(0, velocity.length);
  const phase = (point, t) => numbers.reduce((sum, k, axis) => sum + k * point[axis], -3 * t);
  const exact = (point, t) => Math.sin(phase(point, t));
  const source = (point, t) =>
    numbers.reduce(
      (sum, k, axis) =>
        sum +
        k * (velocity[axis].call?.(0, point, t) ?? velocity[axis]) * Math.cos(phase(point, t)) +
        diffusivity * k * k * exact(point, t),
      -3 * Math.cos(phase(point, t)),
    );
  const mixed = { right: { normalDerivative: (point, t) => 1.3 * Math.cos(phase(point, t)) }, default: exact };
  const problem = {
    box: numbers.map(() => [0, 1]),
    velocity,
    diffusivity,
    initial: exact,
    source,
    boundary: exact,
    time: 0.4,
  };
  return { exact, problem, mixed: { ...problem, boundary: mixed } };
}

const compressible = [(p) => 1 + p[0] / 2 + p[1] ** 2, (p, t) => Math.cos(3 * p[0] + t) * p[1] + 0.2];

test.each([
  [[1], 1, 65],
  [[1, -0.5], 1, 49],
  [[1, -0.5], 0, 33],
  [compressible, 0.05, 33],
  [[1, -0.5, 0.3], 0.3, 13],
])('changing boundary data keep the second order in time, with the velocity %j and ν = %d', (velocity, nu, nodes) => {
  const { problem, mixed } = wave(velocity, nu);
  for (const each of [problem, mixed]) {
    const [a, b, c] = [0.02, 0.01, 0.005].map((step) => solve(each, 'central', nodes, step));
    expect(Math.abs(Math.log2(distance(a, b) / distance(b, c)) - 2)).toBeLessThan(0.15);
  }
});

test.each([
  ['upwind', 0.9],
  ['bounded', 0.9],
  ['central', 1.9],
  ['quick', 1.9],
  ['pole', 1.9],
  ['fourth-order', 1.9],
])('%s converges for a velocity that has a divergence', (type, order) => {
  const { exact, mixed } = wave(compressible, 0.05);
  const [coarse, fine] = [1, 2].map((k) => nodalError(solve(mixed, type, [16 * k + 1, 20 * k + 1], 0.008 / k), exact));
  expect(Math.log2(coarse / fine)).toBeGreaterThan(order);
  expect(fine).toBeLessThan(order > 1 ? 1e-3 : 0.03);
});

test('central notices a divergence that is confined to a small patch', () => {
  const velocity = ['0.2 + exp(-400 * ((x - 0.6)^2 + (y - 0.3)^2))', 0];
  const result = solve(
    { box: unitSquare, velocity, diffusivity: 0, initial: 1, boundary: 'periodic', time: 1 },
    'central',
    41,
    0.01,
  );
  expect(nodalError(result, () => 1)).toBeLessThan(1e-12);
});

test('central keeps the norm at any step, for any periodic flow without divergence', () => {
  const waves = fc.integer({ min: 1, max: 3 });
  const property = fc.property(
    waves,
    waves,
    fc.integer({ min: 7, max: 30 }),
    fc.integer({ min: -2, max: 2 }),
    (m, n, nodes, power) => {
      const velocity = [`${n} * sin(${m}*x) * cos(${n}*y) + t`, `-${m} * cos(${m}*x) * sin(${n}*y)`];
      const problem = { ...vortices(0, 6 * 10 ** power), velocity, outputTimes: [0] };
      const { norm, snapshots } = solve(problem, 'central', [nodes, nodes + 4], 10 ** power);
      expectWithin(norm, snapshots[0].norm, 1e-12);
    },
  );
  fc.assert(property, { seed: 12, numRuns: 30 });
});

test('at a mesh Reynolds number of 5, POLE is monotone where central and QUICK oscillate', () => {
  const layer = { box: [[0, 1]], velocity: [1], diffusivity: 0.01, initial: 0, boundary: { right: 1 }, time: 20 };
  const [pole, central, quick] = ['pole', 'central', 'quick'].map((type) => rangeOf(solve(layer, type, 21, 0.02))[0]);
  expect(pole).toBeGreaterThan(-1e-8);
  expect(Math.max(central, quick)).toBeLessThan(-0.1);
});

test('bounded makes no new extremes, whatever the flow and the step', () => {
  const flows = fc.constantFrom([0.3, -0.7], ['0.5 - y', 'x - 0.5'], ['sin(7*x + t)', 'cos(9*x*y)']);
  const boundaries = fc.constantFrom('periodic', 0, { normalDerivative: 0 }, { left: 1, top: { normalDerivative: 0 } });
  const property = fc.property(
    flows,
    boundaries,
    fc.constantFrom(0, 1e-3, 1),
    fc.constantFrom(0.01, 0.25),
    (velocity, boundary, diffusivity, step) => {
      const initial = 'abs(x - 0.4) < 0.2 && abs(y - 0.5) < 0.3';
      const [least, most] = rangeOf(
        solve({ box: unitSquare, velocity, diffusivity, initial, boundary, time: 0.5 }, 'bounded', [24, 19], step),
      );
      expect(least).toBeGreaterThan(-1e-14);
      expect(most).toBeLessThan(1 + 1e-14);
    },
  );
  fc.assert(property, { seed: 5, numRuns: 40 });
});

test('bounded keeps the mass, and far more of the peak than upwind', () => {
  const result = solve({ ...pulse, boundary: 'periodic', outputTimes: [0] }, 'bounded', 81, 0.05);
  expectWithin(result.mass, result.snapshots[0].mass, 1e-12);
  expect(result.peak.value).toBeGreaterThan(0.93);
});

test('fourth-order is of third order or better at a given slope', () => {
  const { exact, mixed } = wave([1], 1);
  const [coarse, fine] = [33, 65].map((nodes) => nodalError(solve(mixed, 'fourth-order', nodes, 2e-4), exact));
  expect(Math.log2(coarse / fine)).toBeGreaterThan(2.9);
});
