// Values without a source are model-computed: by quadrature round the ring, by shooting, or by a spectral method.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ConvergenceError, InputError } from '../../../src/core/errors';
import { orificeFlow } from '../../../src/methods/stokes-rings/interface';
import { ringKernels } from '../../../src/methods/stokes-rings/layers';
import { plotSvg } from '../../../src/plot/plot-svg';
import { evolveDrop } from '../../../src/problems/wall-drop/evolve-drop';
import { solvePendantDrop } from '../../../src/problems/wall-drop/solve-pendant-drop';
import { solveWallApproach } from '../../../src/problems/wall-drop/solve-wall-approach';
import { caught, expectNear } from '../viscous/cases';

test('the ring kernels and the orifice have their values', () => {
  const expected = [0.01981418, -0.0016252, 0.03690264, 0.05326128, 0.09591109, 0.30962111, 0.5097166, 0.12927017];
  expect([...ringKernels([0.5, 0.6], [{ r: 0.8, z: 0.9, nr: 0.6, nz: 0.8 }])]).toEqual(
    expected.map((value) => expect.closeTo(value, 7)),
  );
  expect(orificeFlow({ rate: 1, radius: 0.5 }, [0.4, 0.7])).toEqual([
    expect.closeTo(0.175200351226, 10),
    expect.closeTo(0.433691504694, 10),
  ]);
});

test('the velocity kernel is reciprocal and zero on the wall, near the axis and far from it', () => {
  const length = fc.double({ min: -4, max: 1, noNaN: true }).map((log) => Math.exp(log));
  const kernel = (target, [r, z]) => ringKernels(target, [{ r, z, nr: 0, nz: 1 }]);
  fc.assert(
    fc.property(length, length, length, (r, radius, z) => {
      const [there, back] = [kernel([r, z], [radius, 1.3 * z]), kernel([radius, 1.3 * z], [r, z])];
      for (const [k, other] of [0, 2, 1, 3].entries()) expect(there[k]).toBeCloseTo(back[other], 10);
      for (const value of kernel([r, z], [radius, 0]).subarray(0, 4)) expect(value).toBeCloseTo(0, 10);
    }),
    { seed: 1 },
  );
});

/** Brenner's (1961) series for a rigid sphere. */
function brenner(gap) {
  const a = Math.acosh(1 + gap);
  const term = (n, m = 2 * n + 1) =>
    ((n * (n + 1)) / ((m - 2) * (m + 2))) *
    ((2 * Math.sinh(m * a) + m * Math.sinh(2 * a)) / (4 * Math.sinh((m * a) / 2) ** 2 - (m * Math.sinh(a)) ** 2) - 1);
  return (
    (4 / 3) *
    Math.sinh(a) *
    Array.from({ length: Math.ceil(25 / a) }, (_, n) => term(n + 1)).reduce((sum, value) => sum + value)
  );
}

test.each([30, 1, 0.05, 0.01])("a rigid sphere at a gap of %f has Brenner's drag", (gap) => {
  expectNear(solveWallApproach({ gap, viscosityRatio: 'rigid' }).dragFactor, brenner(gap), 1e-5);
});

test("a spherical drop has Bart's drag, and a far spheroid Oberbeck's", () => {
  const { dragFactor, centroidSpeed } = solveWallApproach({ gap: 0.5, viscosityRatio: 5 });
  expectNear(dragFactor, 2.774153, 1e-5);
  expectNear(centroidSpeed, 0.0860302, 1e-5);
  expectNear(solveWallApproach({ gap: 0.5, viscosityRatio: 1 }).dragFactor, 2.111001, 1e-5);
  expectNear(solveWallApproach({ gap: 1e9, viscosityRatio: 0 }).dragFactor, 2 / 3, 1e-5);
  const [e, body] = [Math.sqrt(0.75), { type: 'ellipse', radii: [6, 3] }];
  expectNear(
    solveWallApproach({ gap: 1e9, viscosityRatio: 'rigid', body }).dragFactor,
    ((16 / 3) * e ** 3) / ((1 + e * e) * Math.log((1 + e) / (1 - e)) - 2 * e),
    1e-5,
  );
});

test('a pendant drop has its shape, a fold, and a second shape beyond that', () => {
  const { height, contactAngleDeg, apexCurvature } = solvePendantDrop({ bond: 2.8, volume: 0.9 });
  expect([height, contactAngleDeg / 100, apexCurvature]).toEqual(
    [0.5809235, 0.4546432, 1.1250364].map((value) => expect.closeTo(value, 6)),
  );
  const error = caught(() => solvePendantDrop({ bond: 2.8, volume: 2.5 }));
  expect(error).toBeInstanceOf(ConvergenceError);
  expect(error.message).toMatch(/past the fold.*2\.18711/);
  const second = solvePendantDrop({ bond: 2.8, volume: 2, afterFolds: 1 });
  expectNear(second.folds[0], 2.187113, 1e-6);
  expect(second.height).toBeGreaterThan(error.best.height);
  expect(plotSvg(second)).toContain('Wall');
});

test('without gravity a pinned drop is a spherical cap', () => {
  fc.assert(
    fc.property(fc.double({ min: 0.01, max: 4, noNaN: true }), (height) => {
      expectNear(
        solvePendantDrop({ bond: 0, volume: (Math.PI * height * (3 + height ** 2)) / 6 }).height,
        height,
        1e-8,
      );
    }),
    { seed: 1, numRuns: 5 },
  );
});

test('a hanging cap relaxes to the static shape', () => {
  const drop = evolveDrop({
    shape: { type: 'cap', contactRadius: 1, height: 0.5248 },
    viscosityRatio: 1,
    surfaceTension: 1,
    buoyancy: 2.8,
    time: 100,
  });
  const still = solvePendantDrop({ bond: 2.8, volume: drop.volume });
  expectNear(drop.height, still.height, 1e-3);
  expectNear(drop.contactAngleDeg, still.contactAngleDeg, 5e-3);
});

test.each([0, 5])('a drop of viscosity ratio %d takes up what is injected', (viscosityRatio) => {
  const injection = { rate: 5e-10, radius: 3e-4 };
  const shape = { type: 'cap', contactRadius: 1e-3, height: 5e-4 };
  const drop = evolveDrop({ shape, viscosity: 10, viscosityRatio, surfaceTension: 0.01, injection, time: 2 });
  expectNear(drop.volume, drop.history[0].volume + 1e-9, 1e-9);
  expect(Math.abs(drop.volumeDrift)).toBeLessThan(1e-3);
  expectNear(drop.velocity(0, 1.001 * drop.height)[1], drop.ascentRate, 0.01);
});

test("a free drop far from the wall has Hadamard's flow and force", () => {
  const drop = evolveDrop({
    shape: { type: 'sphere', radius: 2, gap: 1e5 },
    viscosity: 3,
    viscosityRatio: 2,
    surfaceTension: 50,
    buoyancy: 9,
    time: 0.1,
  });
  expectNear(drop.ascentRate, 3, 1e-3);
  expectNear(drop.velocity(0, drop.centroid)[1], 3 * (1 + 1 / 6), 1e-3);
  // At the equator the traction is the shear stress alone.
  const widest = drop.outline.findIndex(([r]) => r === Math.max(...drop.outline.map(([other]) => other)));
  expectNear(drop.traction()[widest][1], -4.5, 0.01);
});

test('a sliding contact line finds its angle', () => {
  const drop = evolveDrop({
    shape: { type: 'cap', contactRadius: 1, height: 1 },
    viscosityRatio: 1,
    surfaceTension: 1,
    contactLine: { angleDeg: 60 },
    time: 100,
  });
  expectNear(drop.contactAngleDeg, 60, 5e-3);
  expectNear(drop.height / drop.contactRadius, Math.tan(Math.PI / 6), 5e-3);
});

test('an orifice needs an attached drop over it', () => {
  const problem = { viscosityRatio: 1, surfaceTension: 1, injection: { rate: 1, radius: 2 }, time: 1 };
  expect(() => evolveDrop({ ...problem, shape: { type: 'sphere', radius: 1, gap: 1 } })).toThrow(InputError);
  expect(() => evolveDrop({ ...problem, shape: { type: 'cap', contactRadius: 1, height: 1 } })).toThrow(
    /less than the contact radius/,
  );
});
