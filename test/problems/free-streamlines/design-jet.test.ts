import { describe, expect, test } from 'vitest';
import { plotSvg } from '../../../src/plot/plot-svg';
import { designProfile } from '../../../src/problems/free-streamlines/design-profile';
import { solveCavity } from '../../../src/problems/free-streamlines/solve-cavity';
import { solveJet } from '../../../src/problems/free-streamlines/solve-jet';
import { axisymmetric, ellipsePressure, expectNear, expectWithin } from './cases';

describe('designProfile', () => {
  test("an ellipse's pressure gives the ellipse", () => {
    const { halfWidth, maxHalfWidth, pressureError } = designProfile({ pressure: ellipsePressure, x: [-1, 1] });
    for (const x of [-0.99, -0.3, 0.8]) expectWithin(halfWidth(x), 0.2 * Math.sqrt(1 - x * x), 1e-6);
    expectWithin(maxHalfWidth, 0.2, 1e-6);
    expect(pressureError).toBeLessThan(1e-6);
  });

  test('a sphere under surface tension', () => {
    const { halfWidth } = designProfile({
      pressure: '1.1 - 2.25*(1 - x^2)',
      x: [-1, 1],
      surfaceTension: 0.025,
      ...axisymmetric,
    });
    expectWithin(halfWidth(0.6), 0.8, 1e-5);
  });

  test('a profile gives its pressure back', () => {
    const pressure = (x) => 1 - ((1.5 - 0.05 * (x - 3)) * ((x - 3) * (7 - x))) / ((x - 3) * (7 - x) + 0.15);
    const { outline } = designProfile({ pressure, x: [3, 7] });
    const { surface } = solveCavity({ body: { type: 'points', points: outline }, detachment: 'none' });
    for (const point of surface.filter(({ at }) => Math.abs(at[0] - 5) < 1.9))
      expectWithin(point.pressure, pressure(point.at[0]), 2e-3);
  });

  test.each([
    [0.2, /negative thickness as a whole/],
    ['-0.3 + 0.8*x', /negative thickness from about x = 0\.\d+ to/],
    ['1.5 - 3*x^2', /cannot pass 1/],
  ])('refuses the pressure %s', (pressure, message) => {
    expect(() => designProfile({ pressure, x: [-1, 1] })).toThrow(message);
  });
});

describe('solveJet', () => {
  // Kirchhoff's slot and Borda's momentum theorem; the others are from an independent boundary integral.
  test.each([
    [{ wall: { type: 'flat' } }, Math.PI / (Math.PI + 2)],
    [{ wall: { type: 'borda' } }, 0.5],
    [{ wall: { type: 'borda' }, ...axisymmetric }, 0.5],
    [{ wall: { type: 'funnel', halfAngleDeg: 45 }, ...axisymmetric }, 0.723329],
    [{ wall: { type: 'pipe', radius: 2 }, ...axisymmetric }, 0.605026],
    [
      {
        wall: {
          type: 'points',
          points: [
            [-10, 6],
            [5, 6],
            [5, 3],
          ],
        },
        ...axisymmetric,
      },
      0.605026,
    ],
  ])('%j', (problem, contraction) => {
    expectWithin(solveJet(problem).contraction, contraction, 2e-5);
  });

  test('an orifice has its radii, its momentum balance and a true flow net', () => {
    const jet = solveJet({ wall: { type: 'flat' }, ...axisymmetric });
    expectWithin(jet.contraction, 0.591368, 1e-6);
    for (const [z, r] of [
      [0, 1],
      [0.14, 0.8765],
      [0.57, 0.7928],
      [1.2, 0.7722],
      [50, 0.769],
    ])
      expectWithin(jet.radius(z), r, 1e-4);
    // C = ½ + ∫ q² r dr along the wall, with r = 1/(1 − t²).
    const ts = Array.from({ length: 100 }, (_, i) => (i + 0.5) / 100);
    const suction = ts.reduce(
      (sum, t) => sum + (jet.velocity(0, 1 / (1 - t * t))[1] ** 2 * 2 * t) / (1 - t * t) ** 3 / 100,
      0,
    );
    expectWithin(0.5 + suction, jet.contraction, 1e-4);
    const { points, streamFunctions } = jet.flowNet();
    expectWithin(jet.streamFunction(...points[25][8]), streamFunctions[8], 1e-5);
    const [[uz, ur], [vz, vr]] = jet.velocityGradient(-0.2, 0.5);
    expectWithin(uz + vr + jet.velocity(-0.2, 0.5)[1] / 0.5, 0, 1e-5);
    expectWithin(ur, vz, 1e-5);
    expect(plotSvg(jet)).not.toMatch(/NaN/);
  });

  test('gravity', () => {
    const jet = solveJet({ wall: { type: 'flat' }, gravity: 0.1, ...axisymmetric });
    expectWithin(jet.discharge / Math.PI, 0.6017, 1e-4);
    expectWithin(jet.radius(2), 0.7135, 2e-4);
    expectWithin(jet.pressure(2, jet.radius(2)), 0, 1e-5);
  });

  test('the potential grid', () => {
    const jet = solveJet({ wall: { type: 'flat' }, ...axisymmetric }, { method: { type: 'potential-grid', rows: 16 } });
    expectWithin(jet.contraction, 0.591368, 0.005);
    for (const [z, r] of [
      [0.14, 0.8765],
      [0.57, 0.7928],
      [1.2, 0.7722],
    ])
      expectWithin(jet.radius(z), r, 0.005);
    expectNear(jet.velocity(2, 0.3)[0], 1, 0.02);
    expect(jet.mismatch).toBeLessThan(0.005);
  });
});
