// Values without a source are model-computed, by independent solvers.
import { expect, test } from 'vitest';
import { solveBodyFlow } from '../../../src/problems/body-flow/solve-body-flow';
import { solveChannelFlow } from '../../../src/problems/channel/solve-channel-flow';
import { solveNavierStokes } from '../../../src/problems/navier-stokes/solve-navier-stokes';
import { caught, cavity, circle, constriction, expectNear } from './cases';

test.each([
  [[0, 1], 1 / 24, 201, 0.117612, 2e-5],
  ['mean-2', 1 / 24, 201, 0.130447, 3e-4],
  ['mean-3', 1 / 24, 201, 0.148066, 3e-4],
  ['mean-4', 1 / 24, 201, 0.159754, 3e-4],
  [[0, 1, 2], 1 / 24, 201, 0.117634, 2e-5],
  [[0, 1, 2, 3], 1 / 24, 201, 0.117504, 2e-5],
  [[0, 1, 2, 3], 1 / 24, 401, 0.117883, 2e-5],
  [[0, 1, 2, 3], 1 / 18, 201, 0.155991, 2e-5],
])(
  'Table 1 of Hamdan and others (2018), with the formula %j at k = %f on %d stations',
  (wallFormula, height, stations, expected, slack) => {
    const method = { type: 'von-mises', grid: 'clustered', wallFormula, nodes: [stations, 51] };
    const { maxInteriorDistortion } = solveChannelFlow(constriction(height, 0), { method }).gridQuality;
    expect(Math.abs(maxInteriorDistortion.value - expected)).toBeLessThan(slack);
  },
);

test.each([
  ['clustered', 2.0551],
  ['uniform', 1.5205],
])("the %s grid has the paper's bias in a straight channel", (grid, expected) => {
  const flow = solveChannelFlow(constriction(0, 0), { method: { type: 'von-mises', grid, nodes: [33, 51] } });
  expect(flow.wallVorticity('upper', 0)).toBeCloseTo(expected, 3);
});

test('imbedding finds the cavity at Re = 1000 to 1%', () => {
  const flow = solveNavierStokes(cavity(1000), { method: { type: 'imbedding', nodes: [129, 129] } });
  expectNear(flow.streamFunctionRange.min.value, -0.1189366, 0.01);
});

test.each([
  [20, 2.0095, 2.84],
  [40, 1.4877, 5.47],
])('the five-field system at Re = %d is within 4% of Christov and Marinova (1997)', (reynolds, drag, length) => {
  const flow = solveBodyFlow(
    { body: circle, reynolds },
    { method: { type: 'imbedding', solver: 'five-field', nodes: [81, 41] } },
  );
  expectNear(flow.dragCoefficient, drag, 0.04);
  expectNear(flow.eddyEnd, length, 0.04);
});

test("the march round a cylinder ends on Newton's flow, for two time steps", () => {
  const solve = (settings) =>
    solveBodyFlow(
      { body: circle, reynolds: 10 },
      { method: { type: 'imbedding', nodes: [33, 13], outerRadius: 6, ...settings } },
    );
  for (const timeStep of [0.05, 0.03]) {
    const marched = solve({ solver: 'splitting', timeStep });
    expect(marched.report.warnings).toEqual([]);
    expectNear(marched.dragCoefficient, solve({}).dragCoefficient, 1e-6);
  }
  expect(solve({ solver: 'splitting', timeStep: 5 }).report.warnings[0]).toMatch(/march diverged/);
});

test('a continuation that stalls names the Reynolds number that it reached', () => {
  const error = caught(() => solveNavierStokes(cavity(1e6), { method: { type: 'spectral-element', degree: 4 } }));
  expect(error.message).toMatch(/Continuation stalled at Re = \d+/);
});
