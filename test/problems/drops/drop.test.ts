// Values without a source are model-computed, by independent sixth-order differences.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { largest, plus } from '../../../src/core/arrays';
import { ConvergenceError } from '../../../src/core/errors';
import { dot, minus, norm } from '../../../src/geometry/plane/vector';
import { QuadSpace } from '../../../src/methods/quads/space';
import { gaussLegendre } from '../../../src/numerics/quadrature/gauss';
import { plotSvg } from '../../../src/plot/plot-svg';
import { solveBodyFlow } from '../../../src/problems/body-flow/solve-body-flow';
import { correlationsOf } from '../../../src/problems/drop/correlations';
import { DropDifferences } from '../../../src/problems/drop/differences';
import { orthogonalGrid } from '../../../src/problems/drop/orthogonal-grid';
import { crowded, outlineOf } from '../../../src/problems/drop/outline';
import { sphereMesh } from '../../../src/problems/drop/shape';
import { solveDrop } from '../../../src/problems/drop/solve-drop';
import { solveSlipLayer } from '../../../src/problems/drop/solve-slip-layer';
import { spheroidCorrection } from '../../../src/problems/drop/spheroid';
import { DropSystem } from '../../../src/problems/drop/system';
import { caught, circle, expectNear } from '../viscous/cases';
import { drop } from './cases';

const coarse = { method: { type: 'spectral-element', degree: 6 } };

test("a slow sphere has Hadamard and Rybczynski's flow, at any viscosity ratio", () => {
  fc.assert(
    fc.property(fc.double({ min: 0, max: 50, noNaN: true }), (ratio) => {
      const flow = solveDrop(drop(1e-3, 0, ratio + 0.01, 1), coarse);
      const speed = 1 / (2 * (1.01 + ratio));
      expectNear(flow.dragCoefficient, flow.correlations.hadamardRybczynski, 1e-3);
      expectNear(flow.surface.speed[128], speed, 2e-3);
      expectNear(flow.velocity(0, 0)[0], -speed, 2e-3);
      expectNear(flow.surface.shearStress[128], 6000 * (ratio + 0.01) * speed, 5e-3);
    }),
    { seed: 2, numRuns: 2 },
  );
});

test('the drop at Re = 100 and We = 4 has a detached eddy', () => {
  const flow = solveDrop(drop(100, 4, 4, 0.91));
  expectNear(flow.dragCoefficient, 1.104, 1e-3);
  expectNear(flow.dissipationDrag, flow.dragCoefficient, 1e-4);
  expectNear(flow.aspectRatio, 1.505, 1e-3);
  expect(flow.eddies).toEqual([{ from: expect.closeTo(0.979, 2), to: expect.closeTo(2.447, 2), isAttached: false }]);
  expect(flow.separation).toBeNull();
  const [x, y] = flow.outline[100];
  expect(flow.velocity(0.999 * x, 0.999 * y)[0]).toBeCloseTo(flow.velocity(x, y)[0], 2);
  expect(flow.pressure(-1e5, 0)).toBeCloseTo(0, 6);
  expect(plotSvg(flow)).not.toContain('NaN');
});

test('a free bubble finds the speed at which drag balances buoyancy', () => {
  const [diameter, gravity, surfaceTension] = [0.01, 9.81, 0.063];
  const flow = solveDrop(
    { diameter, outer: { density: 1260, viscosity: 1 }, inner: { density: 0, viscosity: 0 }, surfaceTension, gravity },
    coarse,
  );
  expectNear(flow.eotvos, (1260 * gravity * diameter ** 2) / surfaceTension, 1e-6);
  expectNear(flow.terminalSpeed, flow.reynolds / 12.6, 1e-12);
  expectNear(flow.dragCoefficient, solveDrop(drop(flow.reynolds, flow.weber), coarse).dragCoefficient, 1e-4);
  expectNear(flow.velocity(-1e3, 0)[0], flow.terminalSpeed, 1e-4);
  expect(() => flow.velocity(0, 0)).toThrow(/outside the fluid/);
});

test("Newton's method converges quadratically", () => {
  const parameters = drop(20, 1.5, 2, 0.9);
  const sphere = sphereMesh(parameters, 1e-2);
  const system = new DropSystem(new QuadSpace(sphere.mesh, 4), sphere, parameters);
  let x = system.start(undefined, 1);
  const steps = Array.from({ length: 6 }, () => {
    // Without estimates, every column of the Jacobian is computed.
    system.estimate.slopes = [];
    const residual = system.residual(x, 1);
    const step = system.factor(x, 1, residual).solve(residual);
    x = plus(x, -1, step);
    return largest(step.map((move, k) => move / system.scales[k]));
  });
  const first = steps.findIndex((size) => size < 0.02);
  expect(steps[first + 1]).toBeLessThan(20 * steps[first] ** 2);
  expect(steps[first + 2]).toBeLessThan(Math.max(1e-9, 20 * steps[first + 1] ** 2));
});

test("ADI and each form of Newton's method agree on one grid", () => {
  const solve = (settings) =>
    solveDrop(drop(10, 1, 2, 0.9), { method: { type: 'orthogonal', nodes: [17, 21], ...settings } });
  const adi = solve({});
  for (const settings of [{}, { linear: 'banded', chord: false }, { linear: 'gmres', fill: 2 }]) {
    const newton = solve({ solver: 'newton', ...settings });
    expectNear(newton.dragCoefficient, adi.dragCoefficient, 2e-4);
    expectNear(newton.aspectRatio, adi.aspectRatio, 1e-4);
  }
  const best = solveDrop(drop(10, 1, 2, 0.9), coarse);
  for (const at of [
    [0.1, 0.4],
    [-0.5, 1.5],
  ])
    expect(Math.abs(adi.velocity(...at)[0] - best.velocity(...at)[0])).toBeLessThan(0.02);
});

test.each(['arclength', 'natural'])('%s steps on an orthogonal grid end on the same drop', (steps) => {
  const [problem, method] = [drop(20, 3, 2, 0.9), { type: 'orthogonal', solver: 'newton', nodes: [13, 17] }];
  const flow = solveDrop({ ...problem, continuation: { parameter: 'reynolds', from: 10, steps } }, { method });
  expect(flow.branch.points[0].parameter).toBe(10);
  expectNear(flow.dragCoefficient, solveDrop(problem, { method }).dragCoefficient, 1e-6);
  expectNear(flow.branch.points.at(-1).aspectRatio, flow.aspectRatio, 1e-12);
});

test("a deformed drop's grids obey the strong and the weak constraint", () => {
  const [rings, rays, clustering] = [81, 121, 0.4];
  const grids = new DropDifferences(drop(1, 1, 1, 1), [rings, rays], clustering);
  const x = grids.start();
  x.set([1, -0.12, 0.04], grids.size);
  const [outer, inner] = grids.phasesOf(x);
  for (const j of [14, 60, 100]) {
    const [[outerSkew, distortion], [innerSkew]] = [outer, inner].map(({ x, y }) => {
      const k = 60 + rings * j;
      const [along, around] = [1, rings].map((step) => [x[k + step] - x[k - step], y[k + step] - y[k - step]]);
      return [dot(along, around) / norm(along) / norm(around), (norm(around) * (rays - 1)) / norm(along) / (rings - 1)];
    });
    expect(Math.abs(outerSkew) + Math.abs(innerSkew)).toBeLessThan(2e-3);
    expectNear(distortion, Math.PI * 0.75 * (1 - clustering * Math.cos((Math.PI * j) / (rays - 1))), 3e-3);
    for (const part of ['x', 'y']) expect(inner[part][inner.surface(j)]).toBeCloseTo(outer[part][outer.surface(j)], 4);
  }
});

test('any numbers give a closed meridian that turns as they say', () => {
  const mode = fc.double({ min: -0.3, max: 0.3, noNaN: true });
  fc.assert(
    fc.property(mode, mode, fc.constantFrom(1, 2.2), (second, third, crowding) => {
      const outline = outlineOf(Float64Array.of(0, second, third, 0, 0, 0, 0, 0, 0), crowding);
      expect(outline(0)[0]).toBeCloseTo(-outline(Math.PI)[0], 12);
      // What is left of the normal's angle is a multiple of the first mode.
      const [a, b] = [0.7, 2].map((angle) => {
        const [[dx, dy], [turn]] = [minus(outline(angle + 1e-5), outline(angle - 1e-5)), crowded(angle, crowding)];
        const rest = Math.atan2(-dx, dy) - angle - second * Math.sin(2 * turn) - third * Math.sin(3 * turn);
        return rest / Math.sin(turn);
      });
      expect(a).toBeCloseTo(b, 6);
    }),
    { seed: 3, numRuns: 20 },
  );
});

test('the time limit gives the last drop that was reached', () => {
  const error = caught(() => solveDrop(drop(100, 100, 1, 1), { timeLimitMs: 700 }));
  expect(error).toBeInstanceOf(ConvergenceError);
  expect(error.message).toMatch(/time ran out/);
});

test.each([
  [1, 100, 'no-slip', 1.088, 2.738],
  [1.84, 90, 'shear-free', 0.6893, 1.154],
])('a spheroid of ratio %f at Re = %d, %s', (ratio, reynolds, surface, drag, eddyEnd) => {
  const flow = solveBodyFlow({
    body: { type: 'ellipse', radii: [1 / ratio, 1] },
    symmetry: 'axisymmetric',
    reynolds,
    surface,
  });
  expectNear(flow.dragCoefficient, drag, 1e-3);
  expectNear(flow.dissipationDrag, drag, 1e-3);
  expectNear(flow.eddyEnd, eddyEnd, 2e-3);
});

test("a shear-free sphere has Moore's drag", () => {
  const flow = solveBodyFlow({ body: circle, symmetry: 'axisymmetric', reynolds: 300, surface: 'shear-free' });
  expectNear(flow.dragCoefficient, flow.correlations.moore, 3e-3);
  expect([flow.separation, flow.eddyEnd]).toEqual([null, null]);
});

test("the layer's dissipation gives Moore's second term for a sphere", () => {
  expectNear(spheroidCorrection(1), -48 * 2.211, 2e-4);
});

test('the slip layer reports its progress', () => {
  const steps = [];
  solveSlipLayer({ length: 3, radius: 'sin(x)', outerVelocity: 'sin(x)' }, { onProgress: (step) => steps.push(step) });
  expect(steps.at(-1).errorEstimate).toBeLessThan(1e-5);
});

test("Harper and Moore's formula is half of the column in Dandy's Table II", () => {
  expectNear(correlationsOf(drop(350, 1, 2.5, 0.91)).harperMoore, 0.5502 / 2, 1e-3);
});

test("the slip layer on a sphere has Moore's speed, and balances its energy", () => {
  const layer = solveSlipLayer({ length: Math.PI, radius: 'sin(x)', outerVelocity: '1.5 * sin(x)' });
  for (const [k, value] of [-1.0875446, -2.2567583, -4.3805342].entries())
    expectNear(layer.correction(((k + 1) * Math.PI) / 4), value, 1e-6);
  // d/dx (r uₑ³ ∫u₁²) + 2 r uₑ² ∫(∂u₁/∂Y)² = −2 r uₑ² u₁ f on the surface.
  const { points, weights } = gaussLegendre(16, [0, 5]);
  const across = (f) => weights.reduce((sum, weight, k) => sum + weight * f(points[k]) ** 2, 0);
  const energy = (x) => 3.375 * Math.sin(x) ** 4 * across((y) => layer.correction(x, y));
  const loss = across((y) => (layer.correction(1, y + 1e-4) - layer.correction(1, y - 1e-4)) / 2e-4);
  const factor = 4.5 * Math.sin(1) ** 3;
  expectNear(
    (energy(1.001) - energy(0.999)) / 0.002 + factor * loss,
    -factor * layer.correction(1) * 3 * Math.sin(1),
    5e-3,
  );
});

const bulged = { type: 'scale-factor', value: 'sqrt(1.16 + 0.8 * cos(2 * pi * eta))' };

test('a scale factor gives the map w + 0.2w², exactly by series and to second order by differences', () => {
  const { points } = orthogonalGrid({ boundary: bulged, nodes: [4, 8] }, { tolerance: 1e-11 });
  expect(points[1][2]).toEqual([expect.closeTo(-0.05, 11), expect.closeTo(0.5, 11)]);
  const [rough, fine] = [16, 32].map(
    (rings) =>
      orthogonalGrid({ boundary: bulged, nodes: [rings, 2 * rings] }, { method: { type: 'differences' } }).points[
        rings - 1
      ][0][0] - 1.2,
  );
  expect(Math.log2(rough / fine)).toBeGreaterThan(1.75);
});

test("a grid outside an ellipse is Joukowski's, and one by differences keeps the boundary's nodes", () => {
  const problem = { boundary: { type: 'ellipse', radii: [0.6, 1] }, side: 'exterior', nodes: [20, 64] };
  expect(orthogonalGrid(problem).points[9][16][1]).toBeCloseTo(1.6 + 0.1, 6);
  const { points, skewness, overlaps } = orthogonalGrid(problem, { method: { type: 'differences' } });
  expect(points[19][8]).toEqual([expect.closeTo(0.6 * Math.SQRT1_2, 9), expect.closeTo(Math.SQRT1_2, 9)]);
  expect(skewness).toBeLessThan(0.01);
  expect(overlaps).toBe(false);
});

test('a curvature gives its outline, and an overlap is reported', () => {
  expect(orthogonalGrid({ boundary: { type: 'curvature', value: 0.5 } }).points[20][12][1]).toBeCloseTo(2, 9);
  expect(() => orthogonalGrid({ boundary: { type: 'curvature', value: '2 + cos(angle)' } })).toThrow(/does not close/);
  expect(
    orthogonalGrid({ boundary: { type: 'scale-factor', value: 'exp(4 * cos(2 * pi * eta))' }, nodes: [5, 200] })
      .overlaps,
  ).toBe(true);
});
