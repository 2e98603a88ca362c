import { expect, test } from 'vitest';
import { toProfile } from '../../src/problems/profile';

test('points on a cubic give it back, in either order', () => {
  const points = [0, 0.3, 1, 1.2, 2].map((x): [number, number] => [x, x ** 3 - x]);
  for (const list of [points, points.toReversed()]) {
    const { value, derivative } = toProfile(list, 'x', 'wall', [0, 2]);
    expect(value(0.7)).toBeCloseTo(0.343 - 0.7, 12);
    expect(derivative(0.7)).toBeCloseTo(0.47, 12);
    expect(derivative(2, 2)).toBeCloseTo(12, 11);
  }
});

test('two points at one x are a jump', () => {
  const step = toProfile(JSON.parse('[[0, 1], [2, 1], [2, 0], [6, 0]]'), 'x', 'wall');
  expect([step.value(1.99), step.value(2), step.breaks]).toEqual([1, 0, [2]]);
});

test('differences of an expression stay in the interval, at any scale', () => {
  const { derivative } = toProfile('sin(1000 * y) + 0 * sqrt(y)', 'y', 'inflow', [0, 0.01]);
  expect(derivative(0) / 1000).toBeCloseTo(1, 9);
  expect(derivative(0.001, 2) / 1e6).toBeCloseTo(-Math.sin(1), 7);
});

test('points must be in order and cover the interval', () => {
  expect(() => toProfile(JSON.parse('[[0, 1], [2, 1], [1, 0], [3, 0]]'), 'x', 'wall')).toThrow(/turns back at 2/);
  expect(() => toProfile(JSON.parse('[[0, 1], [2, 1]]'), 'x', 'wall', [0, 3])).toThrow(/needed from 0 to 3/);
});

test('the floor before and after a measured bump stays level', () => {
  const bump = (x) => 0.2 * (1 - x * x) ** 2;
  const measured = Array.from({ length: 21 }, (_, i) => [i / 10 - 1, bump(i / 10 - 1)]);
  const { value } = toProfile([[-5, 0], ...measured, [10, 0]], 'x', 'lower.y');
  expect([value(-3), value(4)]).toEqual([0, 0]);
  expect(value(0.55)).toBeCloseTo(bump(0.55), 5);
});
