// Values without a source are model-computed, by an independent Chebyshev spectral-element solver.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/core/errors';
import { wallWeights } from '../../../src/methods/von-mises/grid';
import { plotSvg } from '../../../src/plot/plot-svg';
import { gridQuality } from '../../../src/problems/channel/grid-quality';
import { solveChannelFlow } from '../../../src/problems/channel/solve-channel-flow';
import { solveStokes } from '../../../src/problems/stokes/solve-stokes';
import { constriction, expansion, expectNear, kovasznay, step } from './cases';

const vonMises = (settings = {}) => ({ method: { type: 'von-mises', ...settings } });
const straight = { ...expansion(10), lower: { y: 0 } };

test.each([{}, vonMises({ nodes: [11, 9] })])('Poiseuille flow is exact with the options %j', (options) => {
  const flow = solveChannelFlow(straight, options);
  expect(flow.wallVorticity('lower', 1.3)).toBeCloseTo(-3, 10);
  expect(flow.pressure(2, 0.3) - flow.pressure(1, 0.8)).toBeCloseTo(-0.3, 10);
  expect(flow.velocity(2, 0.5)[0]).toBeCloseTo(1.125, 10);
  expect(flow.gridQuality.maxDistortion.value).toBeLessThan(1e-8);
});

test('the expanding channel separates from its lower wall only', () => {
  const flow = solveChannelFlow(expansion(10));
  expect(flow.separations.map(({ wall }) => wall)).toEqual(['lower']);
  expect(flow.wallVorticityError('lower', [[1 / 3, -1.7]])).toBeLessThan(1e-3);
  expect(plotSvg(flow, { chart: 'wallVorticity' })).toContain('Upper wall');
});

test.each([
  [1 / 24, 0, 2.6877, 1.06607],
  [1 / 24, 20, 2.832, 1.04782],
  [1 / 12, 40, 4.2151, 1.09335],
])('a constriction of %f at Re = %d stays attached', (height, reynolds, vorticity, speed) => {
  const flow = solveChannelFlow(constriction(height, reynolds));
  expect(flow.separations).toEqual([]);
  expectNear(flow.wallVorticity('upper', 0), vorticity, 1e-3);
  expectNear(flow.velocity(0, 0)[0], speed, 1e-4);
  expectNear(flow.gridQuality.maxDistortion.value, Math.sin(Math.atan(height * Math.PI)), 2e-3);
});

test('the eddy behind a step starts at the step, in any units and on either wall', () => {
  const flow = solveChannelFlow(step);
  expect(flow.separations).toHaveLength(1);
  expect(flow.separations[0].from).toBeCloseTo(2, 9);
  expect(flow.separations[0].to - 2).toBeCloseTo(0.863, 2);
  expect(flow.streamFunction(2.4, flow.streamline(0, 2.4))).toBeCloseTo(0, 7);
  expect(flow.streamline(0, 2.4)).toBeGreaterThan(0.2);
  const points = JSON.parse('[[0, -400], [2000, -400], [2000, 0], [6000, 0]]');
  const inflow = (y) => 3e-6 * (y + 400) * (-1400 - y) * 6;
  const flipped = solveChannelFlow({ x: [0, 6000], lower: { y: -1400 }, upper: { y: points }, inflow, viscosity: 60 });
  expect(flipped.separations[0].wall).toBe('upper');
  expectNear(flipped.separations[0].to, 1000 * flow.separations[0].to, 1e-3);
});

test("Jeffery and Hamel's flow keeps its shape", () => {
  // F‴ + 2aRe F F′ + 4a²F′ = 0 at Re = 50, by Runge-Kutta from the known F″(0).
  const angle = Math.PI / 36;
  const rates = ([f, df, ddf]) => [df, ddf, -100 * angle * f * df - 4 * angle ** 2 * df];
  const shape = (s) => {
    let state = [1, 0, -3.5394156];
    for (let k = 0; k < 24; k++) {
      const from = state;
      const moved = (by, rate) => from.map((value, i) => value + (by * s * rate[i]) / 24);
      const a = rates(from);
      const b = rates(moved(0.5, a));
      const c = rates(moved(0.5, b));
      state = moved(
        1 / 6,
        rates(moved(1, c)).map((d, i) => a[i] + 2 * b[i] + 2 * c[i] + d),
      );
    }
    return state[0];
  };
  const part = (x, y, along) => (shape(Math.atan2(y, x) / angle) * along) / (x * x + y * y);
  const end = (x) => ({ u: (y) => part(x, y, x), v: (y) => part(x, y, y) });
  const walls = { lower: { y: (x) => -x * Math.tan(angle) }, upper: { y: (x) => x * Math.tan(angle) } };
  for (const options of [{}, vonMises({ nodes: [21, 61] })]) {
    const flow = solveChannelFlow(
      { x: [1, 2], ...walls, inflow: end(1), outflow: end(2), viscosity: angle / 50 },
      options,
    );
    expectNear(flow.wallVorticity('upper', 1.5 * Math.cos(angle)) * 1.5 ** 2 * angle, 1.1093265, 5e-3);
  }
});

test('inviscid flow keeps its vorticity through a contraction', () => {
  const problem = {
    x: [0, 10],
    lower: { y: '0.1 * (1 + tanh(3 * (x - 5)))' },
    upper: { y: 1 },
    inflow: '1 + y',
    viscosity: 0,
  };
  for (const options of [{}, vonMises({ nodes: [41, 21] })])
    expectNear(solveChannelFlow(problem, options).velocity(9, 0.8)[0], 2.075, 1e-3);
});

test('bad walls and inflows are refused', () => {
  expect(() => solveChannelFlow({ ...straight, lower: { y: 'x / 2' } })).toThrow(/walls cross or touch at x = 2/);
  expect(() => solveChannelFlow({ ...straight, inflow: 'y - 0.3' })).toThrow(/inflow is reversed/);
  expect(() => solveChannelFlow({ ...straight, outflow: { u: 2 } })).toThrow(/flux of 2, but inflow one of 1/);
  expect(() => solveChannelFlow(straight).wallVorticity('lower', 4)).toThrow(InputError);
});

test('creeping flow is symmetric fore and aft over any bump', () => {
  fc.assert(
    fc.property(fc.integer({ min: -30, max: 50 }), fc.constantFrom('no-slip', 'slip'), (percent, condition) => {
      const lower = { y: `${percent / 100} * exp(-3 * x^2)` };
      const inflow = condition === 'slip' ? 'y * (2 - y)' : 'y * (1 - y)';
      const flow = solveChannelFlow({
        x: [-4, 4],
        lower,
        upper: { y: 1, condition },
        inflow,
        viscosity: 1,
        inertia: false,
        outflow: 'developed',
      });
      expect(flow.wallVorticity('lower', 0.4)).toBeCloseTo(flow.wallVorticity('lower', -0.4), 6);
    }),
    { seed: 3, numRuns: 3 },
  );
});

test("von Mises coordinates have second order on Kovasznay's flow", () => {
  const end = (x) => ({ u: (y) => kovasznay.u(x, y), vorticity: (y) => kovasznay.vorticity(x, y) });
  const [lower, upper] = [0, 0.5].map((y) => ({ y, condition: 'symmetry' }));
  const problem = { x: [0.5, 2], lower, upper, inflow: end(0.5), outflow: end(2), viscosity: 1 / 40 };
  const [coarse, fine] = [17, 33].map((count) => {
    const flow = solveChannelFlow(problem, vonMises({ nodes: [count, count] }));
    const drop = flow.pressure(1.7, 0.2) - flow.pressure(0.8, 0.3) - kovasznay.pressure(1.7) + kovasznay.pressure(0.8);
    return Math.hypot(drop, ...[0.1, 0.2, 0.3, 0.4].map((y) => flow.velocity(1.25, y)[0] - kovasznay.u(1.25, y)));
  });
  expect(Math.log2(coarse / fine)).toBeGreaterThan(1.8);
  expect(fine).toBeLessThan(3e-3);
});

test('von Mises coordinates meet the tolerance, and give way where the flow reverses', () => {
  const attached = solveChannelFlow(constriction(1 / 24, 20), vonMises());
  expect(attached.report.method).toBe('von-mises');
  expectNear(attached.wallVorticity('upper', 0), 2.832, 2 * attached.report.errorEstimate);
  const separated = solveChannelFlow(expansion(10), vonMises());
  expect(separated.report.warnings[0]).toMatch(/flow reverses/);
  expectNear(separated.separations[0].to, 1.76, 1e-3);
});

test.each([
  { grid: 'clustered', wallFormula: 'blend' },
  { convection: 'upwind-3', stretching: { at: 0, strength: 3 } },
  { grid: 'uniform', streamStretching: 1, convection: 'upwind-2', inlet: 'added-slope' },
])("line relaxation finds Newton's solution with %j", (settings) => {
  const solve = (solver) =>
    solveChannelFlow(constriction(1 / 24, 20), vonMises({ nodes: [33, 13], solver, ...settings }));
  const [newton, lines] = [solve({ type: 'newton' }), solve({ type: 'line-relaxation' })];
  expect(lines.iterations).toBeGreaterThan(10);
  expect(lines.wallVorticity('upper', 0)).toBeCloseTo(newton.wallVorticity('upper', 0), 3);
});

test("Carson's scheme gives the wall vorticity of his Table 3.3.2.1", () => {
  const flow = solveChannelFlow(expansion(10), vonMises({ grid: 'uniform', nodes: [21, 21], onReversal: 'keep' }));
  for (const [i, value] of [1.164, 0.99, -0.15, -0.718].entries())
    expect(-flow.wallVorticity('lower', (i + 1) / 6)).toBeCloseTo(value, 2);
});

test("the wall formulas have Carson's weights", () => {
  const expectWeights = (formula, divisor, weights) => {
    for (const [k, weight] of weights.entries())
      expect(divisor * wallWeights(formula, [0, 1, 2, 3, 4])[k + 1]).toBeCloseTo(weight, 10);
  };
  expectWeights([0, 2, 3], 6, [0, 9, -4, 0]);
  expectWeights([1, 2, 3, 4], 6, [-26, 57, -42, 11]);
  expectWeights('blend', 36, [104, -48, 8, 1]);
  expectWeights('mean-3', 6, [1, 1, 1, 0]);
});

test('the dividing-streamline model says that it is an approximation', () => {
  const flow = solveChannelFlow(step, { method: { type: 'dividing-streamline', lineVorticity: 'zero' } });
  expect(flow.report.warnings[0]).toMatch(/approximation/);
  expect(flow.correlationLength).toBeCloseTo(0.43398, 4);
  const [line, first, second] = [0, 0.028, 0.104].map((share) => flow.streamline(share, 2.5));
  expect(line).toBeCloseTo((5.4 * first - 2.8 * second) / 2.6, 3);
});

test("a user's grid gets its metric, and warnings of steep and crossing streamlines", () => {
  const [x, streamFunction] = [Float64Array.of(0, 1, 3), [0, 1, 2]];
  const quality = gridQuality({
    x,
    streamFunction,
    y: [...x].map((at) => streamFunction.map((stream) => 2 * at + 3 * stream)),
  });
  expect(quality.node(1, 1).metric).toEqual({ E: expect.closeTo(5), F: expect.closeTo(6), G: 9 });
  expect(quality.node(1, 1).aspectRatio).toBeCloseTo(2 / Math.sqrt(5), 12);
  expect(quality.warnings).toEqual([expect.stringMatching(/63.4°/)]);
  expect(gridQuality({ x, streamFunction, y: [streamFunction, [0, 2, 1], streamFunction] }).isFolded).toBe(true);
  expect(() => gridQuality({ x, streamFunction, y: [streamFunction] })).toThrow(/each of the 3 stations/);
});

test("creeping flow over a slippery step is the rational basis's", () => {
  const inflow = '1.5 * (1 - y^2)';
  const lower = { y: 'x < 0 ? 0 : -1', condition: 'slip' };
  const flow = solveChannelFlow({ x: [-3, 5], lower, upper: { y: 1 }, inflow, viscosity: 1, inertia: false });
  const exact = solveStokes({
    shape: {
      type: 'polygon',
      points: [
        [-3, 0],
        [0, 0],
        [0, -1],
        [5, -1],
        [5, 1],
        [-3, 1],
      ],
    },
    viscosity: 1,
    edges: { default: 'slip', edge3: 'outflow', edge4: 'no-slip', edge5: { velocity: [inflow, 0] } },
  });
  expectNear(flow.velocity(0.3, 0.6)[0], exact.velocity(0.3, 0.6)[0], 1e-3);
  expectNear(flow.pressureDrop, exact.pressure(-3, 0.5), 1e-3);
});
