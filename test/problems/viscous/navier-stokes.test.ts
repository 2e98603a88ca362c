import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ConvergenceError, InputError } from '../../../src/core/errors';
import { plotSvg } from '../../../src/plot/plot-svg';
import { solveNavierStokes } from '../../../src/problems/navier-stokes/solve-navier-stokes';
import { solveStokes } from '../../../src/problems/stokes/solve-stokes';
import { caught, cavity, circle, expectNear, kovasznay, sector, sectorEdges, squarePost } from './cases';

const annulus = { type: 'circle', radius: 2, holes: [circle] };
const exactEdges = { velocity: [kovasznay.u, kovasznay.v] };

test('the cavity at Re = 1000 matches Botella and Peyret (1998), within the estimate', () => {
  const flow = solveNavierStokes(cavity(1000));
  const { value, at } = flow.streamFunctionRange.min;
  expect(flow.report.errorEstimate).toBeLessThan(1e-3);
  expectNear(value, -0.1189366, flow.report.errorEstimate);
  expect(Math.hypot(at[0] - 0.5308, at[1] - 0.5652)).toBeLessThan(2e-4);
  expectNear(flow.vorticity(...at), -2.067753, 1e-3);
  expect(flow.velocity(0.5, 0.1719)[0]).toBeCloseTo(-0.3885691, 3);
  expect(plotSvg(flow)).toContain('Moving wall');
});

test("Kovasznay's flow round a hole has the exact velocity and pressure", () => {
  const shape = { ...circle, holes: [{ type: 'ellipse', radii: [0.3, 0.2], center: [-0.3, 0.1] }] };
  const flow = solveNavierStokes({ shape, viscosity: 1 / 40, edges: exactEdges });
  expect(flow.velocity(0.3, 0.2)[0]).toBeCloseTo(kovasznay.u(0.3, 0.2), 4);
  expect(flow.pressure(0.5, 0.3) - flow.pressure(-0.8, 0)).toBeCloseTo(
    kovasznay.pressure(0.5) - kovasznay.pressure(-0.8),
    3,
  );
  expect(() => flow.velocity(-0.3, 0.1)).toThrow(/outside the fluid/);
  expect(flow.velocity(0.6, 0.8)[1]).toBeCloseTo(kovasznay.v(0.6, 0.8), 3);
});

test('a source in a hole, and a turning hole in a slippery wall', () => {
  const source = solveNavierStokes({
    shape: annulus,
    viscosity: 0.1,
    edges: { velocity: ['x / (x^2 + y^2)', 'y / (x^2 + y^2)'] },
  });
  expect(source.velocity(-1.5, 0)[0]).toBeCloseTo(-2 / 3, 4);
  expect(source.pressure(0, 2) - source.pressure(1, 0)).toBeCloseTo(0.375, 4);
  const spin = solveNavierStokes({
    shape: annulus,
    viscosity: 0.01,
    edges: { holes: { velocity: ['-y', 'x'] }, outer: 'slip' },
  });
  expect(spin.velocity(1.5, 0)[1]).toBeCloseTo(1.5, 5);
});

test('a pressure or a force drives Poiseuille flow at any scale and place', () => {
  const size = fc.integer({ min: -3, max: 3 }).map((power) => 10 ** power);
  fc.assert(
    fc.property(size, size, fc.boolean(), (height, speed, byForce) => {
      const viscosity = (speed * height) / 30;
      const push = (8 * viscosity * speed) / height ** 2;
      const flow = solveNavierStokes({
        shape: { type: 'rectangle', width: 3 * height, height, origin: [7 * height, -height / 2] },
        viscosity,
        edges: { left: { pressure: byForce ? 0 : 3 * height * push }, right: 'outflow' },
        force: [byForce ? push : 0, 0],
      });
      expectNear(flow.velocity(8 * height, 0)[0], speed, 1e-6);
    }),
    { seed: 1, numRuns: 6 },
  );
});

test('a net flux is refused, and the time limit gives the Reynolds number reached', () => {
  expect(() => solveNavierStokes({ ...cavity(1), edges: { left: { velocity: [1, 0] } } })).toThrow(InputError);
  const stages = [];
  const error = caught(() =>
    solveNavierStokes(cavity(1e7), { timeLimitMs: 500, onProgress: ({ stage }) => stages.push(stage) }),
  );
  expect(error).toBeInstanceOf(ConvergenceError);
  expect(error.message).toMatch(/time ran out at Re = \d+/);
  expect(error.best.streamFunctionRange.min.value).toBeLessThan(-0.09);
  expect(stages[0]).toMatch(/Re = 250/);
});

const imbedding = (settings) => ({ method: { type: 'imbedding', ...settings } });

test("imbedding has second order on Kovasznay's flow", () => {
  const problem = {
    shape: { type: 'rectangle', width: 1.5, height: 2, origin: [-0.5, -0.5] },
    viscosity: 1 / 40,
    edges: exactEdges,
  };
  const points = [-0.3, 0, 0.3, 0.6, 0.8].flatMap((x) => [-0.3, -0.1, 0.2, 0.5, 0.9].map((y) => [x, y]));
  const [coarse, fine] = [25, 49].map((count) => {
    const flow = solveNavierStokes(problem, imbedding({ nodes: [count, count], stretching: 0 }));
    return Math.hypot(...points.map(([x, y]) => flow.velocity(x, y)[0] - kovasznay.u(x, y))) / 5;
  });
  expect(Math.log2(coarse / fine)).toBeGreaterThan(1.8);
  expect(fine).toBeLessThan(5e-3);
});

test('the four solvers of imbedding, and two time steps, find one flow with no residual', () => {
  const variants = [
    {},
    { solver: 'levenberg-marquardt' },
    { solver: 'five-field' },
    { solver: 'splitting' },
    { solver: 'splitting', timeStep: 0.01 },
  ];
  const flows = variants.map((variant) => solveNavierStokes(cavity(20), imbedding({ nodes: [11, 11], ...variant })));
  for (const flow of flows) {
    expect(flow.report.warnings).toEqual([]);
    expect(flow.imbedding.functional).toBeLessThan(1e-10);
    expect(Math.abs(flow.imbedding.residuals(0.3, 0.6).continuity)).toBeLessThan(1e-6);
    expect(flow.velocity(0.3, 0.6)[1]).toBeCloseTo(flows[0].velocity(0.3, 0.6)[1], 6);
    expect(flow.pressure(0.3, 0.6)).toBeCloseTo(flows[0].pressure(0.3, 0.6), 6);
  }
});

test('imbedding solves an annulus, and a half channel under a line of symmetry', () => {
  const couette = solveNavierStokes(
    { shape: annulus, viscosity: 0.1, edges: { holes: { velocity: ['-y', 'x'] } } },
    imbedding({ nodes: [25, 17] }),
  );
  expectNear(couette.velocity(1.5, 0)[1], (4 / 1.5 - 1.5) / 3, 1e-3);
  const ends = { velocity: ['y * (2 - y)', 0] };
  const half = solveNavierStokes(
    { ...cavity(10), edges: { left: ends, right: ends, top: 'slip' } },
    imbedding({ nodes: [17, 25] }),
  );
  expectNear(half.pressure(0.2, 0.5) - half.pressure(0.7, 0.5), 0.1, 0.01);
});

test('a curved open edge has the given normal stress', () => {
  // For u = 1/r and unit viscosity, the stress is p + 2/r², and p + u²/2 is the same everywhere.
  const flow = solveNavierStokes({ shape: sector, viscosity: 1, edges: sectorEdges(1.5, 1.5 / 4) });
  expect(flow.velocity(1, 1)[0]).toBeCloseTo(0.5, 4);
  expect(flow.pressure(1, 1)).toBeCloseTo(-0.25, 4);
});

test("the force on a square post is the rational basis's in creeping flow", () => {
  const problem = { ...squarePost, viscosity: 1e5 };
  const [found, wanted] = [solveNavierStokes(problem).forces.hole0, solveStokes(problem).forces.hole0];
  expectNear(found[0], wanted[0], 3e-4);
  expect(Math.abs(found[1] - wanted[1])).toBeLessThan(3e-4 * wanted[0]);
});

test("the force on a porous hole in Kovasznay's flow is the momentum that enters it", () => {
  const shape = { ...circle, holes: [{ type: 'rectangle', width: 0.4, height: 0.3, origin: [-0.3, 0.1] }] };
  const [force] = solveNavierStokes({ shape, viscosity: 1 / 40, edges: exactEdges }).forces.hole0;
  const { u, v } = kovasznay;
  const mean = (f) => Array.from({ length: 400 }, (_, i) => f((i + 0.5) / 400) / 400).reduce((a, b) => a + b);
  const across = (x) => 0.3 * mean((t) => u(x, 0.1 + 0.3 * t) ** 2);
  const along = (y) => 0.4 * mean((t) => u(0.4 * t - 0.3, y) * v(0.4 * t - 0.3, y));
  expectNear(force, across(0.1) - across(-0.3) + along(0.4) - along(0.1), 1e-4);
});
