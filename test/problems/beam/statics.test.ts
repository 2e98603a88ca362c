import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError, solveBeam } from '../../../src/index';

const uniform = [{ type: 'distributed', value: 1 }];
const force = (at, size = 1) => ({ type: 'point', at, force: size });
const prop = (at, rest = {}) => ({ type: 'point', at, ...rest });
const cantilever = { left: 'clamped' };
const solve = (beam, options) => solveBeam({ length: 1, stiffness: 1, loads: uniform, ...beam }, options);
const expectSame = (value, exact, within = 1e-9) => expect(Math.abs(value / exact - 1)).toBeLessThan(within);

describe('closed forms', () => {
  test.each([
    [1, 1],
    [1e-6, 1e12],
    [1e6, 1e-3],
  ])('a propped cantilever of length %f and stiffness %f', (length, stiffness) => {
    const beam = solve({ length, stiffness, ends: { left: 'clamped', right: 'simple' } });
    const t = (15 - Math.sqrt(33)) / 16;
    expectSame(beam.maxDeflection.at, t * length);
    expectSame(beam.maxDeflection.value, (length ** 4 * t * t * (3 - 5 * t + 2 * t * t)) / (48 * stiffness));
    expectSame(beam.slope(length), -(length ** 3) / (48 * stiffness));
    expectSame(beam.maxMoment.value, -(length ** 2) / 8);
    expectSame(beam.shear(0), (5 * length) / 8);
    expectSame(beam.reactions.ends.right, (3 * length) / 8);
  });

  test('a point force, with the shear on each side of it', () => {
    const beam = solve({ ends: 'simple', loads: [force(0.1 + 0.2)] });
    expectSame(beam.deflection(0.3), 0.21 ** 2 / 3);
    expectSame(beam.shear(0.3, 'left'), 0.7);
    expectSame(beam.shear(0.3), -0.3);
  });

  test('a point moment, end data and a guided end', () => {
    const turned = solve({ ends: cantilever, loads: [{ type: 'moment', at: 0.5, moment: 2 }] });
    expectSame(turned.slope(1), 1);
    expectSame(turned.moment(0.5, 'left'), -2);
    expectSame(solve({ ends: { type: 'simple', moment: 3 }, loads: [] }).deflection(0.5), 3 / 8);
    expectSame(
      solve({ ends: { left: 'clamped', right: { type: 'guided', shear: 1 } }, loads: [] }).deflection(1),
      1 / 12,
    );
    expectSame(solve({ ends: { left: { type: 'clamped', slope: 0.1, deflection: 1 } }, loads: [] }).deflection(1), 1.1);
  });

  test('settlement and springs', () => {
    expectSame(
      solve({ ends: 'simple', supports: [prop(0.5, { settlement: 1 })], loads: [] }).reactions.supports[0],
      -48,
    );
    expectSame(solve({ ends: 'simple', supports: [prop(0.5, { stiffness: 48 })] }).reactions.supports[0], 5 / 16);
    expectSame(solve({ ends: { type: 'simple', rotationalStiffness: 2 } }).moment(1), -1 / 24);
    for (const stiffness of [1e-9, 1e15]) expectSame(solve({ ends: { type: 'free', stiffness } }).moment(0.5), 1 / 8);
  });

  test('a thousand spans', () => {
    const beam = solve({ length: 1000, ends: 'clamped', supports: Array.from({ length: 999 }, (_, i) => prop(i + 1)) });
    expectSame(beam.deflection(777.5), 1 / 384);
    expectSame(beam.reactions.supports[500], 1);
  });

  test('two supports a billionth apart', () => {
    const gap = 2 ** -30;
    const beam = solve({ supports: [prop(0.25), prop(0.25 + gap)], loads: [force(1)] });
    expectSame(beam.deflection(1), ((0.75 - gap) ** 2 * 0.75) / 3);
    expectSame(beam.reactions.supports[0], -(0.75 - gap) / gap);
  });

  test.each([100, 1e4])('a foundation with a decay rate of %f', (rate) => {
    const beam = solve({ foundation: 4 * rate ** 4, loads: [force(0.4)] });
    expectSame(beam.deflection(0.4), 1 / (8 * rate ** 3));
    expectSame(beam.maxMoment.value, 1 / (4 * rate));
    expectSame(beam.reactions.foundation, 1);
  });

  test('stiffness that steps, tapers or vanishes at the tip', () => {
    const tip = (stiffness, load) => solve({ stiffness, ends: cantilever, loads: [load] });
    expectSame(tip((x) => (x < 0.37 ? 1e6 : 1), force(1)).deflection(1), (1 - 0.63 ** 3) / 3e6 + 0.63 ** 3 / 3);
    expectSame(tip('exp(-20*x)', { type: 'moment', at: 1, moment: 1 }).slope(1), Math.expm1(20) / 20);
    expectSame(tip('(1-x)^3', { type: 'distributed', value: '6*(1-x)' }).deflection(1), 0.5);
  });

  test('a narrow patch, as a range or hidden in a function, and self-weight', () => {
    const momentUnder = (load) => solve({ ends: cantilever, massPerLength: 'x', loads: [load] }).moment(0);
    expectSame(momentUnder({ type: 'distributed', value: 1000, from: 0.611, to: 0.612 }), -0.6115);
    expectSame(momentUnder({ type: 'distributed', value: '1000 * (x > 0.611 && x < 0.612)' }), -0.6115);
    expectSame(momentUnder({ type: 'self-weight', gravity: 9 }), -3);
  });
});

test('reactions balance the load, and deflections are reciprocal', () => {
  const place = fc.integer({ min: 1, max: 999 }).map((i) => i / 1000);
  const end = fc.constantFrom('clamped', 'simple', 'guided', 'free');
  const property = fc.property(end, end, place, place, place, place, (left, right, a, b, support, step) => {
    const beam = {
      stiffness: (x) => (x < step ? 1 + x : 30),
      foundation: '200 * x',
      ends: { left, right },
      supports: [prop(support, { stiffness: 50, rotationalStiffness: 2 })],
    };
    const [first, second] = [a, b].map((at) => solve({ ...beam, loads: [force(at)] }));
    expectSame(first.reactions.total, 1);
    expect(Math.abs(first.deflection(b) - second.deflection(a))).toBeLessThan(1e-9 * first.maxDeflection.value);
  });
  fc.assert(property, { numRuns: 40 });
});

test('the compact method agrees with the default, and says how well', () => {
  const beam = {
    length: 2,
    stiffness: 3,
    ends: { left: { type: 'clamped', slope: 0.01 }, right: 'clamped' },
    loads: [{ type: 'distributed', value: 'exp(x)' }, force(0.7)],
  };
  const [exact, coarse, fine] = [undefined, { type: 'compact', intervals: 16 }, { type: 'compact' }].map((method) =>
    solve(beam, { method }),
  );
  expectSame(coarse.maxDeflection.value, exact.maxDeflection.value, coarse.report.errorEstimate);
  expect(coarse.report.errorEstimate).toBeLessThan(1e-4);
  expectSame(fine.deflection(0.9), exact.deflection(0.9), 1e-8);
  expectSame(fine.moment(0.7), exact.moment(0.7), 1e-7);
  // The shear is of second order.
  const errorAt = (intervals) =>
    solve(beam, { method: { type: 'compact', intervals } }).reactions.total - exact.reactions.total;
  expect(Math.log2(errorAt(64) / errorAt(128))).toBeGreaterThan(1.9);
  expect(() => solve({ ends: 'simple' }, { method: { type: 'compact' } })).toThrow(/needs two clamped ends/);
});

test.each([
  [{}, /nothing supports it/],
  [{ supports: [prop(0.25)] }, /turn as a rigid body about x = 0\.25/],
  [{ ends: 'guided', foundation: '0 * x' }, /move along the load/],
  [{ ends: { left: 'clamp' } }, /ends\.left cannot be "clamp"/],
  [{ ends: { left: { type: 'clamped', moment: 1 } } }, /ends\.left\.moment does not apply/],
  [{ ends: 'simple', loads: [force(2)] }, /loads\[0\]\.at is 2/],
  [{ ends: 'simple', stiffness: '0.5 - x' }, /stiffness gave -/],
  [{ ends: 'simple', loads: [{ type: 'distributed', value: () => Number.NaN }] }, /loads\[0\]\.value gave NaN/],
  [{ ends: 'simple', supports: [prop(0, { settlement: 1 })] }, /different settlements/],
])('bad input %#', (beam, message) => {
  expect(() => solve(beam)).toThrow(InputError);
  expect(() => solve(beam)).toThrow(message);
});
