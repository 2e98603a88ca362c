import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ConvergenceError, InputError } from '../../../src/core/errors';
import { plotSvg } from '../../../src/plot/plot-svg';
import { solveStokes } from '../../../src/problems/stokes/solve-stokes';
import { ringMesh } from '../../geometry/meshes';

const rectangle = (width, height, origin = [0, 0]) => ({ type: 'rectangle', width, height, origin });
const circle = (radius, center = [0, 0]) => ({ type: 'circle', radius, center });
const moving = (u, v = 0) => ({ velocity: [u, v] });
const expectNear = (found, wanted, relative) => expect(Math.abs(found / wanted - 1)).toBeLessThan(relative);

describe('the lid cavity', () => {
  const problem = { shape: rectangle(1, 1), viscosity: 1, edges: { top: moving(1) } };
  const flow = solveStokes(problem);

  test('matches an independent rational solution', () => {
    expectNear(flow.streamFunction(0.5, 0.5), -0.05895115559, 1e-9);
    expectNear(flow.velocity(0.5, 0.5)[0], -0.205191713, 1e-8);
    expectNear(flow.vorticity(0.5, 0.5), -0.78109057, 1e-8);
    expectNear(flow.streamFunction(0.5, 0.76502654), -0.100076266, 1e-8);
    expect(flow.pressure(0.5, 0.3)).toBeCloseTo(0, 5);
    expect(flow.report.warnings[0]).toMatch(/velocity jumps at \(1, 1\), \(0, 1\)/);
  });

  test("has two corner eddies in Moffatt's ratios", () => {
    const extreme = (from, sign) => {
      const along = Array.from({ length: 400 }, (_, i) => from * (1 + i / 400));
      const values = along.map((s) => sign * flow.streamFunction(s, s));
      return [along[values.indexOf(Math.max(...values))], Math.max(...values)];
    };
    const [first, second] = [extreme(0.025, 1), extreme(0.0016, -1)];
    // The exponent is 3.739593 + 1.119025i.
    const ratio = Math.exp(Math.PI / 1.119025);
    expectNear(first[0] / second[0], ratio, 0.01);
    expectNear(first[1] / second[1], ratio ** 3.739593, 0.01);
  });

  test('is read at its corners, refused outside, and drawn', () => {
    expect(flow.velocity(0, 0)[0]).toBeCloseTo(0, 8);
    expect(flow.streamFunction(1, 1)).toBeCloseTo(0, 8);
    expect(() => flow.pressure(1.01, 0.5)).toThrow(InputError);
    expect(plotSvg(flow, { field: 'vorticity' })).not.toMatch(/NaN/);
    expect(Object.keys(flow.toJSON())).toEqual(['forces', 'torques', 'fluxes', 'report']);
  });

  test('an impossible tolerance raises an error that carries the best attempt', () => {
    let error: unknown;
    try {
      solveStokes(problem, { tolerance: 1e-15, timeLimitMs: 1 });
    } catch (thrown) {
      error = thrown;
    }
    expect(error).toBeInstanceOf(ConvergenceError);
    expectNear(error.best.streamFunction(0.5, 0.5), -0.05895, 1e-2);
  });
});

test('Couette flow between cylinders has its torque, in any units and position', () => {
  const cases = fc.tuple(
    fc.integer({ min: -6, max: 6 }),
    fc.integer({ min: 1, max: 9 }),
    fc.integer({ min: -20, max: 20 }),
  );
  const check = ([power, tenths, shift]) => {
    const [b, viscosity] = [10 ** power, 3 ** power];
    const [a, cx] = [(b * tenths) / 10, shift * b];
    const shape = { ...circle(b, [cx, 0]), holes: [circle(a, [cx, 0])] };
    const flow = solveStokes({ shape, viscosity, edges: { hole0: moving('-y', (x) => x - cx) } });
    const r = (a + b) / 2;
    expectNear(flow.velocity(cx + r, 0)[1], (a * a * ((b * b) / r - r)) / (b * b - a * a), 1e-9);
    expectNear(flow.torques.hole0, (-4 * Math.PI * viscosity * a * a * b * b) / (b * b - a * a), 1e-8);
  };
  fc.assert(fc.property(cases, check), { seed: 1, numRuns: 8 });
});

test('a cylinder that moves inside another has its closed-form drag, also from a mesh', () => {
  const drag = (-4 * Math.PI) / (Math.log(2) - 3 / 5);
  for (const shape of [{ ...circle(1), holes: [circle(0.5)] }, ringMesh({ around: 32 })]) {
    expectNear(solveStokes({ shape, viscosity: 1, edges: { holes: moving(1) } }).forces.holes[0], drag, 1e-8);
  }
});

test('a slipping cylinder exerts no torque', () => {
  const shape = { ...circle(2), holes: [circle(0.5)] };
  const flow = solveStokes({ shape, viscosity: 1, edges: { outer: moving('-y', 'x'), hole0: 'slip' } });
  expect(flow.velocity(0.5, 0)[1]).toBeCloseTo(0.5, 9);
});

test('a pressure drop drives Poiseuille flow', () => {
  const flow = solveStokes({
    shape: rectangle(10, 1),
    viscosity: 2,
    edges: { left: { pressure: 17 }, right: { pressure: 5 } },
  });
  expect(flow.fluxes.right).toBeCloseTo(0.05, 10);
  expect(flow.pressure(2.5, 0.2)).toBeCloseTo(14, 8);
  expect(flow.forces.top[0]).toBeCloseTo(6, 8);
  expect(flow.torques.bottom).toBeCloseTo(-450, 6);
});

test('fluid may leave through a hole', () => {
  const radial = moving('x/(x^2 + y^2)', 'y/(x^2 + y^2)');
  const flow = solveStokes({ shape: { ...circle(2), holes: [circle(1)] }, viscosity: 1, edges: radial });
  expect(flow.velocity(0, 1.6)[1]).toBeCloseTo(0.625, 9);
  expect(flow.fluxes.outer).toBeCloseTo(2 * Math.PI, 9);
  expect(flow.report.warnings[0]).toMatch(/through a hole/);
});

test("stick-slip flow has Richardson's surface speed", () => {
  const shape = {
    type: 'polygon',
    points: [
      [0, 1],
      [-4, 1],
      [-4, 0],
      [4, 0],
      [4, 1],
    ],
  };
  const edges = { default: 'slip', edge0: 'no-slip', edge1: moving('1.5*(1 - y^2)'), edge3: moving(1) };
  expect(solveStokes({ shape, viscosity: 1, edges }).velocity(0.2, 1)[0]).toBeCloseTo(0.571958, 6);
});

test('a jump inside an edge is found', () => {
  const solve = (shape, edges) => solveStokes({ shape, viscosity: 1, edges }).velocity(0.5, 0.7)[0];
  const split = {
    type: 'polygon',
    points: [
      [0, 0],
      [1, 0],
      [1, 1],
      [0.4, 1],
      [0, 1],
    ],
  };
  expectNear(solve(rectangle(1, 1), { top: moving('x < 0.4 ? 1 : 0') }), solve(split, { edge3: moving(1) }), 1e-8);
});

test('forces on a square and on a thin lens obey the reciprocal theorem', () => {
  const lens = {
    type: 'polygon',
    points: [
      [-0.5, 0],
      [0.5, 0.2],
    ],
    bulges: [0.15, 0.15],
  };
  for (const hole of [rectangle(0.5, 0.5, [0, 0.1]), lens]) {
    const forceOf = (u, v) =>
      solveStokes(
        { shape: { ...circle(2), holes: [hole] }, viscosity: 1, edges: { hole0: moving(u, v) } },
        { tolerance: 1e-5 },
      ).forces;
    const [first, second] = [forceOf(1, 0), forceOf(0, 1)];
    expect(Math.abs(first.hole0[1] - second.hole0[0])).toBeLessThan(1e-4);
    expectNear(first.outer[0], -first.hole0[0], 1e-7);
  }
});

test('a net flux is refused', () => {
  const edges = { left: moving(1), right: moving(0.99) };
  expect(() => solveStokes({ shape: rectangle(2, 1), viscosity: 1, edges })).toThrow(/net flux of -0.01/);
});
