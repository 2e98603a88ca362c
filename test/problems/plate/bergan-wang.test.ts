// Reference values are from the Navier and Lévy series of the equation, and from sine transforms of its schemes.
import { expect, test } from 'vitest';
import { ConvergenceError, InputError } from '../../../src/core/errors';
import { plotSvg } from '../../../src/plot/plot-svg';
import { solvePlate } from '../../../src/problems/plate/solve-plate';
import { expectWithin, square } from '../biharmonic/examples';

const plate = (thickness, edges, more = {}) => ({
  shape: square,
  material: { D: 1, nu: 0.3, thickness },
  edges,
  loads: [{ type: 'pressure', value: 1 }],
  ...more,
});
const solve = (problem, settings = {}) => solvePlate(problem, { method: { type: 'bergan-wang', ...settings } });
const scsc = { left: 'clamped', right: 'clamped', default: 'simple' };

test.each([
  ['five-point', [0.0042854857, 0.0042713793, 0.0042608422]],
  ['compact', [0.0042628621, 0.0042600401, 0.0042598447]],
])('the %s scheme on simple and clamped edges', (scheme, centers) => {
  [16, 32, 128].forEach((intervals, i) => {
    expectWithin(solve(plate(0.1, 'simple'), { scheme, intervals }).deflection(0.5, 0.5), centers[i], 1e-7);
  });
  const result = solve(plate(0.1, scsc), { scheme, intervals: 256 });
  expectWithin(result.deflection(0.5, 0.5), 0.001435007, 0.01);
  expect(result.report.warnings.join()).toMatch(/unsound at clamped edges/);
});

test('it chooses its grid, labels its result, and balances the load', () => {
  const simple = solve(plate(0.1, 'simple'));
  expectWithin(simple.maxDeflection.value, 0.0042598439, simple.report.errorEstimate);
  expectWithin(simple.moments(0.5, 0.5).xx, 0.0478864, 1e-5);
  expect(simple.report).toMatchObject({ method: 'bergan-wang', warnings: [] });
  expect(plotSvg(simple)).toContain('Bergan-Wang');
  const mixed = solve(plate(0.1, scsc));
  expectWithin(mixed.deflection(0.5, 0.5), 0.001435007, mixed.report.errorEstimate);
  const clamped = solve(plate(0.1, 'clamped'), { intervals: [48, 40] });
  for (const { reactions } of [simple, mixed, clamped]) expectWithin(reactions.total, 1, 1e-7);
});

test('the five-point scheme is extrapolated to meet the tolerance', () => {
  const { deflection, report, reactions } = solvePlate(plate(0.1, 'simple'), {
    method: { type: 'bergan-wang', scheme: 'five-point' },
    tolerance: 1e-6,
  });
  expectWithin(deflection(0.5, 0.5), 0.0042598439, report.errorEstimate);
  expectWithin(reactions.total, 1, 1e-7);
});

test('a sine load on an oblong slab gives every field in closed form', () => {
  const [a, b, E, nu, t] = [Math.PI / 6, Math.PI / 4, 30e9, 0.2, 0.4];
  const [D, c, lambda] = [(E * t ** 3) / (12 * (1 - nu * nu)), (t * t) / (5 * (1 - nu)), a * a + b * b];
  const result = solve({
    shape: { type: 'rectangle', width: 6, height: 4, origin: [6, -4] },
    material: { E, nu, thickness: t },
    edges: 'simple',
    loads: [{ type: 'pressure', value: (x, y) => 1e4 * Math.sin(a * x) * Math.sin(b * y) }],
  });
  const [x, y, bending] = [7.3, -1.1, 1e4 / (D * lambda ** 2)];
  const [w, shape, slope] = [
    bending / (1 - c * lambda),
    Math.sin(a * x) * Math.sin(b * y),
    a * Math.cos(a * x) * Math.sin(b * y),
  ];
  expectWithin(result.deflection(x, y), w * shape, 1e-6);
  expectWithin(result.slope(x, y)[0], w * slope, 1e-6);
  expectWithin(result.rotation(x, y)[0], bending * slope, 1e-6);
  expectWithin(result.shear(x, y)[0], D * lambda * w * slope, 1e-6);
  expectWithin(result.moments(x, y).yy, D * bending * (b * b + nu * a * a) * shape, 1e-6);
  expectWithin(result.moments(x, y).xy, -D * (1 - nu) * bending * a * b * Math.cos(a * x) * Math.cos(b * y), 1e-6);
});

test('a thin plate under a patch load is the thin plate', () => {
  const loads = [{ type: 'pressure', value: 1, region: { ...square, width: 0.37 } }];
  const problem = plate(1e-4, { top: 'clamped', left: 'clamped', default: 'simple' }, { loads });
  const [found, wanted] = [solve(problem, { intervals: [100, 64] }), solvePlate(problem)];
  expectWithin(found.maxDeflection.value, wanted.maxDeflection.value, 0.03);
  const refined = solvePlate(problem, { tolerance: 1e-3, method: { type: 'bergan-wang' } });
  expectWithin(refined.maxDeflection.value, wanted.maxDeflection.value, 1e-3);
  expectWithin(refined.reactions.edges.left, wanted.reactions.edges.left, 0.01);
});

test.each([0.0842, 0.1021, 0.1168, 0.1404, 0.1883, 0.42])('it warns of the resonance near t/a = %d', (thickness) => {
  expect(solve(plate(thickness, 'simple'), { intervals: 64 }).report.warnings[0]).toMatch(/resonance/);
});

test('a failure names the resonance', () => {
  const attempt = () => solvePlate(plate(0.102128, 'simple'), { timeLimitMs: 30, method: { type: 'bergan-wang' } });
  expect(attempt).toThrow(ConvergenceError);
  expect(attempt).toThrow(/resonance/);
});

test.each([
  { shape: { type: 'circle', radius: 1 } },
  { edges: { bottom: 'clamped' } },
  { edges: { type: 'simple', moment: 1 } },
  { material: { D: 1, nu: 0.3 } },
  { foundation: 1 },
  { loads: [{ type: 'point', at: [0.5, 0.5], force: 1 }] },
])('%j is refused', (change) => {
  expect(() => solve(plate(0.1, 'simple', change))).toThrow(InputError);
});

test('in Mindlin theory a soft clamp lets its edge twist', () => {
  const thick = (edges) => solvePlate(plate(0.1, edges, { theory: 'mindlin' }), { tolerance: 1e-5 });
  expectWithin(thick({ bottom: 'clamped-soft' }).deflection(0.5, 1), 0.131664, 2e-5);
  expectWithin(thick({ ...scsc, left: 'clamped-soft', right: 'clamped-soft' }).deflection(0.5, 0.5), 0.00221804, 2e-5);
});

test('the stresses through the thickness are in equilibrium, and meet the load and the foundation', () => {
  const result = solvePlate(plate(0.1, scsc, { theory: 'mindlin', foundation: 50 }), { tolerance: 1e-8 });
  const [at, step] = [[0.3, 0.4, 0.02], 1e-4];
  const slope = (name, axis) => {
    const [ahead, behind] = [step, -step].map((by) => result.stressAtDepth(...at.with(axis, at[axis] + by))[name]);
    return (ahead - behind) / (2 * step);
  };
  expectWithin(slope('xx', 0) + slope('xy', 1), -slope('xz', 2), 1e-3);
  expectWithin(slope('xz', 0) + slope('yz', 1), -slope('zz', 2), 1e-3);
  expectWithin(result.stressAtDepth(0.3, 0.4, -0.05).zz, -1, 1e-12);
  expectWithin(result.stressAtDepth(0.3, 0.4, 0.05).zz, -50 * result.deflection(0.3, 0.4), 1e-12);
  expect(() => result.stressAtDepth(0.3, 0.4, 0.06)).toThrow(/faces/);
});
