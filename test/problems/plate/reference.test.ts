// The values are model-computed, by Lévy series and rational least squares. test/validation has the classic plates.
import { expect, test } from 'vitest';
import { solvePlate } from '../../../src';
import { expectClose, rhombus, rhombusCenter, solve } from './plates';

const middle = [0.5, 0.5];

test.each([
  [1, 0.420471, 0.0649647],
  [2, 0.503354, 0.0925341],
])('the edge reaction and corner force of a simple 1 × %d plate', (height, reaction, cornerForce) => {
  const result = solve({ shape: { type: 'rectangle', width: 1, height }, edges: 'simple' });
  const twist = (y) => result.moments(0, y).xy;
  const twistRate = (twist(height / 2 + 1e-3) - twist(height / 2 - 1e-3)) / 2e-3;
  expectClose(result.shear(0, height / 2)[0] + twistRate, reaction, 0.01);
  expectClose(-2 * twist(0), cornerForce, 0.01);
});

test('the Stokes cavity, whose slopes jump at the corners of its lid', () => {
  const edges = { default: 'clamped', top: { type: 'clamped', slope: 1 } };
  const result = solve({ material: { D: 1, nu: 0 }, edges, loads: [] });
  expectClose(result.deflection(...middle), -0.05895115559, 1e-4);
  expectClose(result.slope(...middle)[1], -0.205191713, 1e-4);
  expectClose(result.moments(...middle).xx + result.moments(...middle).yy, -0.78109057, 1e-4);
  expectClose(result.maxDeflection.value, -0.100076266, 1e-4);
  expectClose(result.maxDeflection.at[1], 0.76502654, 1e-4);
  expect(result.report.warnings.join()).toMatch(/slopes of the edges that meet at \(., 1\), \(., 1\) disagree/);
});

test.each([1e-2, 1e-6, 1e-9])('a tolerance of %d is met', (tolerance) => {
  const result = solve({ edges: 'clamped' }, { tolerance });
  expect(result.report.errorEstimate).toBeLessThanOrEqual(tolerance);
  expectClose(result.deflection(...middle), 0.00126531908748, result.report.errorEstimate + 1e-11);
});

test('the strong corners of the rhombus are no bar to a tight tolerance', () => {
  const result = solve({ shape: rhombus, edges: 'simple' }, { tolerance: 1e-8 });
  expectClose(result.deflection(...rhombusCenter), 0.000407844983, 1e-8);
});

test.each([0.3, 0.5, 0.6, 0.97])('a round load of radius %d may touch the rim of a disc from within', (radius) => {
  const c = 1 - radius;
  const { deflection, reactions } = solvePlate({
    shape: { type: 'circle', radius: 1 },
    material: { D: 1, nu: 0.3 },
    edges: 'clamped',
    loads: [{ type: 'pressure', value: 1, region: { type: 'circle', radius, center: [0.6 * c, 0.8 * c] } }],
  });
  expect(reactions.total / (Math.PI * radius ** 2)).toBeCloseTo(1, 5);
  if (radius > c) return;
  // The mean of a biharmonic function over a disc, applied to Michell's Green function.
  const mean = 1 - c * c + 2 * c * c * Math.log(c) + (radius ** 2 / 8) * (4 + 8 * Math.log(c));
  expect(deflection(0, 0) / ((radius ** 2 * mean) / 16)).toBeCloseTo(1, 4);
});
