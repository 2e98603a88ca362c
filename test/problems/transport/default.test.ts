import { expect, test } from 'vitest';
import { ConvergenceError, InputError, LimitError } from '../../../src/core/errors';
import { plotSvg } from '../../../src/plot/plot-svg';
import { solveTransport } from '../../../src/problems/transport/solve-transport';
import { expectWithin } from '../biharmonic/examples';
import { distance, gaussian, nodalError, pulse, unitSquare } from './cases';

function expectHonest(result, exact) {
  expect(result.report.errorEstimate).toBeLessThan(1e-3);
  for (const snapshot of result.snapshots) {
    expect(nodalError(snapshot, exact) / Math.abs(snapshot.peak.value)).toBeLessThan(result.report.errorEstimate);
  }
}

test.each([1, 2])('a diffusing pulse in %d dimensions has the closed form at every output time', (dimension) => {
  const [exact, each] = [gaussian(0.01), (entry) => new Array(dimension).fill(entry)];
  const problem = {
    box: each([-1, 2.4]),
    velocity: each(0.1),
    diffusivity: 0.01,
    initial: exact,
    time: 4,
    outputTimes: [2.5, 1],
  };
  const result = solveTransport(problem);
  expectHonest(result, exact);
  expect(result.snapshots.map(({ time }) => time)).toEqual([1, 2.5, 4]);
  expectWithin(result.peak.value, 17 ** (-dimension / 2), 1e-3);
  expect(result.peak.at).toEqual(each(expect.closeTo(0.7, 3)));
  expectWithin(result.mass, (Math.PI / 100) ** (dimension / 2), 1e-6);
  expectWithin(result.norm, (Math.PI / 3400) ** (dimension / 4), 1e-3);
  expectWithin(result.value(each(0.912)), exact(each(0.912), 4), 1e-3);
  expect(plotSvg(result.snapshots[0])).toContain('t = 1');
});

test('three dimensions, with data on the faces', () => {
  const exact = (point, t) => gaussian(0.01)(point, t + 2);
  const result = solveTransport({
    box: [...unitSquare, [0.2, 0.9]],
    velocity: [0.1, 0.1, 0.1],
    diffusivity: 0.01,
    initial: exact,
    boundary: exact,
    time: 2,
  });
  expectHonest(result, exact);
  expect(plotSvg(result)).toContain('<svg');
});

test('a rotating pulse, whose velocity is a function, an expression or an array', () => {
  const problem = {
    box: [
      [-1.2, 1.2],
      [-1.2, 1.2],
    ],
    diffusivity: 0.001,
    initial: 'exp(-((x1 - 0.5)^2 + x2^2) / 0.02)',
    time: Math.PI / 2,
  };
  const result = solveTransport({ ...problem, velocity: [(p, _t) => -p[1], (p) => p[0]] });
  expectWithin(result.peak.value, 0.7609427763893117, 1e-3);
  expect(result.peak.at).toEqual([expect.closeTo(0, 3), expect.closeTo(0.5, 3)]);
  const arrays = [
    [1.2, 1.2, -1.2, -1.2],
    [-1.2, 1.2, -1.2, 1.2],
  ].map((values) => ({ shape: [2, 2], values }));
  const [a, b] = [arrays, ['-y', 'x']].map((velocity) =>
    solveTransport({ ...problem, velocity }, { method: { type: 'pole', nodes: 31, step: 0.05 } }),
  );
  expect(distance(a, b)).toBeLessThan(1e-13);
});

test('a velocity that starts late, or hides its time in a default parameter, is followed', () => {
  const problem = { box: [[0, 1]], diffusivity: 0, initial: 'exp(-200 * (x - 0.3)^2)', time: 1 };
  const late = (_point, t = 0) => 2.4 * Math.max(0, t - 0.5);
  expect(solveTransport({ ...problem, velocity: [late] }).peak.at[0]).toBeCloseTo(0.6, 3);
});

test('a velocity with a divergence carries values, and does not dilute them', () => {
  const problem = {
    box: [
      [-1, 1],
      [-1, 1],
    ],
    velocity: ['x', 'y/2'],
    diffusivity: 0,
    initial: 'exp(-30 * (x^2 + y^2))',
    time: 0.7,
  };
  expectHonest(solveTransport(problem), ([x, y], t) =>
    Math.exp(-30 * (x * x * Math.exp(-2 * t) + y * y * Math.exp(-t))),
  );
});

test('units and position do not matter, with a diffusivity for each axis', () => {
  for (const [length, time] of [
    [1e-6, 1e-3],
    [4e3, 1e5],
  ]) {
    const exact = ([x, y], t) =>
      300 +
      Math.cos((Math.PI * x) / length) *
        Math.sin((2 * Math.PI * y) / length - t / time) *
        Math.exp((-0.14 * Math.PI ** 2 * t) / time);
    const result = solveTransport({
      box: [
        [7 * length, 8 * length],
        [0, length],
      ],
      velocity: [0, length / time / (2 * Math.PI)],
      diffusivity: [0.1, 0.01].map((nu) => (nu * length ** 2) / time),
      boundary: { x: { normalDerivative: 0 }, y: 'periodic' },
      initial: exact,
      time,
    });
    expect(nodalError(result, exact)).toBeLessThan(1e-3);
    expectWithin(result.mass, 300 * length ** 2, 1e-9);
  }
});

test('rough data meet the estimate: a cooling square, and a spreading block', () => {
  const cooled = (x) =>
    [1, 3, 5, 7].reduce(
      (sum, k) => sum + (4 / (Math.PI * k)) * Math.sin(k * Math.PI * x) * Math.exp(-0.05 * (k * Math.PI) ** 2),
      0,
    );
  expectHonest(
    solveTransport({ box: unitSquare, velocity: [0, 0], diffusivity: 1, initial: 1, time: 0.05 }),
    ([x, y]) => cooled(x) * cooled(y),
  );
  const block = solveTransport({
    ...pulse,
    diffusivity: 0.002,
    initial: 'abs(x - 0.41) < 0.1 && abs(y - 0.4) < 0.07',
    time: 1,
  });
  expectWithin(block.mass, 0.028, 1e-3);
});

test('a jump in the boundary values, and a layer too thin to resolve, give warnings', () => {
  const hot = solveTransport({
    box: unitSquare,
    velocity: [0, 0],
    diffusivity: 1,
    initial: 0,
    time: 5,
    boundary: { top: 1 },
  });
  expect([hot.value([0.5, 0.5]), hot.peak.value]).toEqual([expect.closeTo(0.25, 4), expect.closeTo(1, 9)]);
  expect(hot.report.warnings).toEqual([expect.stringMatching(/values jump/)]);
  const layer = (diffusivity) =>
    solveTransport({ box: [[0, 1]], velocity: [1], diffusivity, initial: 0, time: 5, boundary: { right: 1 } });
  expectHonest(layer(0.01), ([x]) => Math.exp((x - 1) / 0.01));
  expect(layer(1e-6).report.warnings).toEqual([expect.stringMatching(/leaves through right is too thin/)]);
});

test('what the options leave open is refined, and failure carries the best attempt', () => {
  const result = solveTransport(pulse, { method: { type: 'central', nodes: 41 }, tolerance: 1e-4 });
  expect(result.peak.value).toBeCloseTo(0.9474, 3.7);
  expect(result.report.warnings).toEqual([expect.stringMatching(/time steps alone/)]);
  expect(Object.keys(result.toJSON())).toEqual(['time', 'peak', 'mass', 'norm', 'snapshots', 'cycles', 'report']);
  expect(() => solveTransport(pulse, { tolerance: 1e-9, timeLimitMs: 50 })).toThrow(ConvergenceError);
  expect(() => result.value([0.5, 1.1])).toThrow(/outside/);
  expect(() => result.value([0.5])).toThrow(/2 finite coordinates/);
  expect(() => solveTransport(pulse, { method: { type: 'central', nodes: 1e5 } })).toThrow(LimitError);
});

test.each([
  [{ velocity: [1] }, /velocity has 1 entries/],
  [{ diffusivity: -1 }, /diffusivity/],
  [
    {
      box: [
        [1, 0],
        [0, 1],
      ],
    },
    /box\[0\]/,
  ],
  [{ initial: 'z' }, /initial.*"z"/],
  [{ source: '1 / (x - x)' }, /source gave/],
  [{ boundary: { left: 'periodic' } }, /left periodic, but not right/],
  [{ boundary: { lfet: 1 } }, /Did you mean "left"/],
  [{ boundary: { value: 1, normalDerivative: 0 } }, /either/],
  [{ outputTimes: [5] }, /after the time/],
  [{ initial: { shape: [2, 2], values: [1] } }, /needs 4/],
])('%j is refused', (change, message) => {
  const attempt = () => solveTransport({ ...pulse, ...change });
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});
