import fc from 'fast-check';
import { expect, test } from 'vitest';
import { solvePlate } from '../../../src/index';
import { expectClose, polygon, solve } from './plates';
import { expectManufactured, expectWithinTolerance } from './random-check';

test('random plates meet the tolerance, and their reactions balance the load', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => expectWithinTolerance(seed, 1e-3)),
    { numRuns: 4, endOnFailure: true },
  );
});

test('random polygons with edges of every kind reproduce a manufactured solution', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => expectManufactured(seed, 1e-5)),
    { numRuns: 10, endOnFailure: true },
  );
});

test('answers survive a change of units, position, rotation, direction and first point', () => {
  const points = [
    [0, 0],
    [2, 0],
    [2.3, 1],
    [1, 0.8],
    [0.2, 1.5],
  ];
  const types = ['clamped', 'free', 'simple', 'simple', 'free'];
  const solveMoved = (size, shift, angle, isReversed, first) => {
    const move = ([x, y]) => [
      size * (shift + x * Math.cos(angle) - y * Math.sin(angle)),
      size * (x * Math.sin(angle) + y * Math.cos(angle) - shift),
    ];
    const order = points.map((_, i) => (first + (isReversed ? 5 - i : i)) % 5);
    const names = order.map((i) => types[isReversed ? (i + 4) % 5 : i]);
    const result = solvePlate({
      shape: polygon(
        order.map((i) => move(points[i])),
        { names },
      ),
      material: { D: size ** 2, nu: 0.3 },
      edges: { clamped: 'clamped', simple: 'simple' },
      loads: [
        { type: 'pressure', value: size ** -2 },
        { type: 'point', at: move([0.4, 1]), force: 1 },
      ],
    });
    return [result.maxDeflection.value, result.moments(...move([1.2, 0.4])).max, result.reactions.total];
  };
  const expected = solveMoved(1, 0, 0, false, 0);
  const motions = [
    fc.constantFrom(1e-7, 1e-3, 1, 1e6),
    fc.constantFrom(0, 3, 1e5),
    fc.double({ min: 0, max: 7, noNaN: true }),
    fc.boolean(),
    fc.nat(4),
  ];
  fc.assert(
    fc.property(...motions, (...motion) => {
      const [deflection, moment, reaction] = solveMoved(...motion);
      expectClose(deflection, expected[0], 1e-4);
      expectClose(moment, expected[1], 1e-3);
      expectClose(reaction, expected[2], 1e-9);
    }),
    { numRuns: 8 },
  );
});

test("Maxwell's reciprocity holds for any two points", () => {
  const coordinate = fc.integer({ min: 5, max: 100 }).map((percent) => percent / 100);
  const under = (at) =>
    solve({ edges: { left: 'clamped', bottom: 'simple' }, loads: [{ type: 'point', at, force: 1 }] });
  fc.assert(
    fc.property(fc.tuple(coordinate, coordinate), fc.tuple(coordinate, coordinate), (a, b) => {
      const [first, second] = [under(a), under(b)];
      const allowed = 1e-4 * (first.maxDeflection.value + second.maxDeflection.value);
      expect(Math.abs(first.deflection(...b) - second.deflection(...a))).toBeLessThan(allowed);
    }),
    { numRuns: 8 },
  );
});

test('the problem is left unchanged, and a result outlives later solves', () => {
  const freeze = (value) =>
    typeof value === 'object' ? Object.freeze(Object.values(value).map(freeze) && value) : value;
  const result = solve(
    freeze({
      shape: polygon([
        [0, 0],
        [1, 0],
        [0, 1],
      ]),
      edges: { edge0: 'clamped' },
    }),
  );
  const before = result.deflection(0.2, 0.2);
  solve({ edges: 'clamped' }, { method: { type: 'hhj', degree: 4, meshSize: 0.03 } });
  expect(result.deflection(0.2, 0.2)).toBe(before);
  expect(Object.keys(JSON.parse(JSON.stringify(result)))).toEqual(['maxDeflection', 'reactions', 'report']);
});

test('a load function may itself call the library, and make its memory grow', () => {
  let inner = null;
  let calls = 0;
  const value = () => {
    if (++calls === 9000) inner = solve({ edges: 'clamped' }, { method: { type: 'hhj', degree: 5, meshSize: 0.015 } });
    return 1;
  };
  expectClose(
    solve({ edges: 'simple', loads: [{ type: 'pressure', value }] }, { tolerance: 1e-6 }).deflection(0.5, 0.5),
    0.004062352661,
    1e-6,
  );
  expectClose(inner.deflection(0.5, 0.5), 0.00126531908748, 1e-8);
});
