import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/core/errors';
import { plotSvg } from '../../../src/plot/plot-svg';
import { solveStokes } from '../../../src/problems/stokes/solve-stokes';
import { expectNear, sector, sectorEdges, squarePost } from '../viscous/cases';

const elements = { method: { type: 'spectral-element' } };
const circle = (radius, center = [0, 0]) => ({ type: 'circle', radius, center });

test.each([
  ['a square post', squarePost, [101, 7.6]],
  [
    'a turning shaft off the centre',
    { shape: { ...circle(2), holes: [circle(0.5, [0.4, 0])] }, edges: { hole0: { velocity: ['-y', 'x - 0.4'] } } },
    [-1, 0.3],
  ],
  [
    'a slipping cylinder in a channel',
    {
      shape: { type: 'rectangle', width: 6, height: 2, origin: [-3, -1], holes: [circle(0.5, [0, 0.2])] },
      edges: { left: { velocity: ['1 - y^2', 0] }, right: 'outflow', hole0: 'slip' },
    },
    [1, 0.5],
  ],
])('elements and the rational basis agree on %s', (_, given, at) => {
  const problem = { ...given, viscosity: 7 };
  const [flow, exact] = [solveStokes(problem, elements), solveStokes(problem)];
  expect(flow.report).toMatchObject({ method: 'spectral-element', warnings: exact.report.warnings });
  for (const field of ['streamFunction', 'pressure', 'vorticity'])
    expectNear(flow[field](...at), exact[field](...at), 1e-3);
  for (const table of ['forces', 'torques', 'fluxes']) {
    const [found, wanted] = [flow, exact].map((result) =>
      Object.keys(exact[table]).flatMap((name) => result[table][name]),
    );
    const bound = flow.report.errorEstimate * Math.max(...wanted.map(Math.abs));
    for (const [i, value] of wanted.entries()) expect(Math.abs(found[i] - value)).toBeLessThanOrEqual(bound);
  }
  expect(plotSvg(flow)).not.toMatch(/NaN/);
});

const step = {
  type: 'polygon',
  points: [
    [-3, 0],
    [0, 0],
    [0, -1],
    [3, -1],
    [3, 1],
    [-3, 1],
  ],
};

test.each([
  ['two slip walls', { edge0: 'slip', edge1: 'slip' }],
  ['a slip wall and a solid one', { edge0: 'slip' }],
])('the flux round a corner between %s is within the estimate', (_, walls) => {
  const problem = { shape: step, viscosity: 1, edges: { ...walls, edge5: { pressure: 1 }, edge3: 'outflow' } };
  const flow = solveStokes(problem, elements);
  expectNear(flow.fluxes.edge3, solveStokes(problem).fluxes.edge3, flow.report.errorEstimate);
});

test.each([1, 8, 55])('an outlet that leans by %d° from a slip wall has the right flux', (angle) => {
  const points = [
    [0, 0],
    [2, 0],
    [2 + Math.tan((angle * Math.PI) / 180), 1],
    [0, 1],
  ];
  const problem = {
    shape: { type: 'polygon', points },
    viscosity: 1,
    edges: { edge0: 'slip', edge1: 'outflow', edge3: { pressure: 1 } },
  };
  expectNear(solveStokes(problem, elements).fluxes.edge1, solveStokes(problem).fluxes.edge1, 1e-3);
});

test('so has an inlet with a dent', () => {
  const points = [
    [0, -1],
    [3, -1],
    [3, 1],
    [0, 1],
    [0.25, 0],
  ];
  const problem = {
    shape: { type: 'polygon', points },
    viscosity: 1,
    edges: { edge1: 'outflow', edge3: { pressure: 1 }, edge4: { pressure: 1 } },
  };
  expectNear(solveStokes(problem, elements).fluxes.edge1, solveStokes(problem).fluxes.edge1, 1e-3);
});

test('radial flow between curved open edges has its flux, in any units', () => {
  const check = (power) => {
    const viscosity = 10 ** power;
    const flow = solveStokes({ shape: sector, viscosity, edges: sectorEdges(5, 2) }, elements);
    expectNear(flow.fluxes.edge1, Math.PI / viscosity, 1e-6);
    expectNear(flow.pressure(1, 1), 1, 1e-4);
  };
  fc.assert(fc.property(fc.integer({ min: -9, max: 12 }), check), { seed: 1, numRuns: 6 });
});

test('elements refuse an open hole', () => {
  const problem = { shape: { ...circle(2), holes: [circle(1)] }, viscosity: 1, edges: { hole0: 'outflow' } };
  expect(() => solveStokes(problem, elements)).toThrow(InputError);
});
