import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/core/errors';
import { solveCavity } from '../../../src/problems/free-streamlines/solve-cavity';
import { angleOf, axisymmetric, circle, expectNear, expectWithin, plate, wedge } from './cases';

// Values are from the hodograph where the body is a wedge in the plane, and else from an independent boundary integral.
describe('mirror flows', () => {
  test.each([
    [
      { body: wedge(0.2), sigma: 0.4 },
      { halfLength: 0.817754, maxHalfWidth: 0.254083, dragCoefficient: 0.41499 },
    ],
    [
      { body: wedge(0.5773), halfLength: 1.5, channelHalfWidth: 2 },
      { sigma: 1.954993, maxHalfWidth: 0.775747 },
    ],
    [
      { body: wedge(0.5773), halfLength: 1.5, gravity: 0.3924 },
      { sigma: 1.442572, maxHalfWidth: 0.79292 },
    ],
    [
      { body: wedge(0.5773), halfLength: 1.5, ...axisymmetric },
      { sigma: 0.295522, maxHalfWidth: 0.811734, dragCoefficient: 0.520622 },
    ],
    [
      { body: plate, sigma: 0.2, ...axisymmetric },
      { dragCoefficient: 0.99866, halfLength: 6.975683, maxHalfWidth: 2.362801 },
    ],
    [
      { body: circle, sigma: 0.5 },
      { dragCoefficient: 0.76765, maxHalfWidth: 1.876619 },
    ],
  ])('%j', (problem, wanted) => {
    const result = solveCavity(problem);
    for (const [key, value] of Object.entries(wanted)) expectNear(result[key], value, 1e-5);
    expect(result.report.warnings).toEqual([]);
  });

  test('the flow off the boundary, in any units', () => {
    const check = (power) => {
      const size = 10 ** power;
      const flow = solveCavity({ body: { ...wedge(0.2), halfWidth: 0.2 * size }, sigma: 0.4 }, { tolerance: 1e-4 });
      const at = (x, y) => [(1.817754 + x) * size, y * size];
      expectWithin(flow.velocity(...at(2.326, 0))[0], 0.93939, 2e-5);
      expectWithin(flow.pressure(...at(0, 0.2541)), -0.4, 1e-4);
      expectWithin(flow.velocity(...at(-0.5, -0.4))[1], flow.velocity(...at(0.5, 0.4))[1], 1e-6);
      expect(() => flow.velocity(...at(0, 0.1))).toThrow(InputError);
    };
    fc.assert(fc.property(fc.integer({ min: -9, max: 9 }), check), { seed: 2, numRuns: 2 });
  });

  test("a rear body of another angle takes back the nose's drag", () => {
    const { surface, dragCoefficient, reattachment } = solveCavity({
      body: wedge(0.5773),
      rearBody: wedge(1.7),
      sigma: 0.6,
    });
    const rear = surface.slice(surface.findLastIndex(({ isFree }) => isFree));
    const thrust = rear
      .slice(1)
      .reduce(
        (sum, { at, pressure }, i) => sum + (0.6 + (pressure + rear[i].pressure) / 2) * (rear[i].at[1] - at[1]),
        0,
      );
    expectNear(thrust / 0.5773, dragCoefficient, 1e-3);
    expect(reattachment[1]).toBeLessThan(0.5773);
  });
});

test("Brodetsky's circle, and a cusped cavity", () => {
  const wake = solveCavity({ body: circle, sigma: 0 });
  expectWithin(angleOf(wake), 55.042, 0.02);
  expectWithin(wake.dragCoefficient, 0.498597, 2e-5);
  expect([wake.closure, wake.halfLength]).toEqual(['infinite', Infinity]);
  const cusp = solveCavity({ body: circle, closure: 'cusp', detachment: { angleDeg: 140 } });
  expectWithin(cusp.sigma, -0.26672, 1e-5);
  expectWithin(cusp.outline.at(-1)[0], 3.611, 1e-3);
  expectWithin(cusp.dragCoefficient, 0, 1e-6);
});

test('attached flow past a sphere is the doublet', () => {
  const flow = solveCavity({ body: circle, detachment: 'none', ...axisymmetric });
  expectWithin(flow.maxSpeed, 1.5, 1e-6);
  expectWithin(flow.streamFunction(0.5, 1.2), 0.72 * (1 - 1.3 ** -3), 1e-7);
  expectWithin(flow.velocity(-2, 0)[0], 0.875, 1e-6);
  expectWithin(flow.velocity(0, 1.001)[0], 1 + 0.5 / 1.001 ** 3, 1e-5);
});

test.each([
  [{ body: plate, sigma: -0.1, closure: 'mirror' }, /needs a positive one/],
  [{ body: circle, sigma: 4 }, /above 3 this body has no cavity/],
  [{ body: circle, sigma: -1.5 }, /above −1/],
  [{ body: plate, sigma: 0.5, channelHalfWidth: 3 }, /choked.* about 3\.9/],
  [{ body: plate, sigma: 0.5, channelHalfWidth: 0.9 }, /choked/],
  [{ body: plate, sigma: 0.5, halfLength: 2 }, /not both/],
  [{ body: plate, closure: 'cusp' }, /behind the body's widest part/],
  [{ body: circle, sigma: 0.5, detachment: { x: 3 } }, /must lie on the body/],
  [{ body: plate, sigma: 0.5, gravity: 1, ...axisymmetric }, /gravity/],
])('refuses %j', (problem, message) => {
  expect(() => solveCavity(problem)).toThrow(message);
});

test("the polar grid reproduces its paper's zone, and attached flow", () => {
  const zone = solveCavity({ body: circle, sigma: 0 }, { method: { type: 'polar-grid', angles: 37 } });
  expectWithin(180 - angleOf(zone), 40, 1e-6);
  expect(zone.report.warnings[0]).toMatch(/truncation error/);
  for (const along of [2, 0.5]) {
    const attached = solveCavity(
      { body: { type: 'ellipse', radii: [along, 1] }, detachment: 'none' },
      { method: { type: 'polar-grid' } },
    );
    expectNear(attached.maxSpeed, 1 + 1 / along, 0.01);
    expectWithin(attached.dragCoefficient, 0, 0.005);
    expectNear(attached.velocity(0, 1)[0], 1 + 1 / along, 0.01);
  }
});

test('the streamline grid in a channel', () => {
  const result = solveCavity(
    { body: wedge(0.5773), halfLength: 1.5, channelHalfWidth: 2 },
    { method: { type: 'streamline-grid' } },
  );
  expectNear(result.sigma, 1.954993, 0.015);
  expectNear(result.report.errorEstimate, 0.01, 0.7);
});
