import { expect, test } from 'vitest';
import { solveCavity, solveShearFlow } from '../../src/flow';
import { bodyOutline } from '../../src/problems/body';

const outlineOf = (points) => bodyOutline({ type: 'points', points });
const ellipse = (count, turn) =>
  Array.from({ length: count + 1 }, (_, i) => [2 * Math.cos((turn * i) / count), Math.sin((turn * i) / count)]);

test.each([
  ['the upper half', ellipse(30, Math.PI)],
  ['the lower half', ellipse(30, -Math.PI)],
  ['the whole', ellipse(60, 2 * Math.PI)],
])('points on %s of an ellipse give its upper half, nose first', (_, points) => {
  const { curve, corners, halfWidth, isClosed } = outlineOf(points);
  expect([corners, isClosed]).toEqual([[], true]);
  expect(halfWidth).toBeCloseTo(1, 6);
  expect(curve.at(0)[0]).toBeCloseTo(-2, 12);
  expect(curve.derivative(0)[0]).toBeCloseTo(0, 8);
  for (const t of [0.01, 0.3, 0.77]) expect((curve.at(t)[0] / 2) ** 2 + curve.at(t)[1] ** 2).toBeCloseTo(1, 4);
});

test('a cone on a cylinder keeps its tip and its shoulder', () => {
  const { curve, corners, isClosed } = outlineOf([0, 1, 2, 3, 4, 5, 6].map((x) => [x, Math.min(x, 3)]));
  expect(isClosed).toBe(false);
  expect(corners.map((t) => curve.at(t))).toEqual([[3, 3]]);
  expect(curve.at(0.1)[1]).toBeCloseTo(curve.at(0.1)[0], 12);
});

test('a wedge of 90° is a plate', () => {
  expect(bodyOutline({ type: 'wedge', halfAngleDeg: 90, halfWidth: 2 }).curve.at(1)).toEqual([0, 2]);
});

test('a cambered or a floating outline is refused', () => {
  expect(() => outlineOf(ellipse(60, 2 * Math.PI).map(([x, y]) => [x, y + 0.1]))).toThrow(/must be symmetric/);
  expect(() => outlineOf(ellipse(9, 2).map(([x, y]) => [x, y + 1]))).toThrow(/must start at its nose/);
});

test('a body or a stream that would overflow is refused', () => {
  expect(() => bodyOutline({ type: 'circle', radius: 1.79e308 })).toThrow(/beyond floating point/);
  const problem = { body: { type: 'circle', radius: 1 }, upstream: 1e300 };
  expect(() => solveShearFlow(problem)).toThrow(/upstream gives a pressure beyond/);
});

test.each([1, 4, 50])('a straight side of %d steps between round ends does not bulge', (steps) => {
  const nose = Array.from({ length: 21 }, (_, i) => [-Math.cos((i * Math.PI) / 40), Math.sin((i * Math.PI) / 40)]);
  const side = Array.from({ length: steps - 1 }, (_, i) => [(4 * (i + 1)) / steps, 1]);
  const points = [...nose, ...side, ...nose.toReversed().map(([x, y]) => [4 - x, y])];
  const { curve, corners } = outlineOf(points);
  expect(corners).toEqual([]);
  for (let i = 0; i <= 200; i++) {
    const [x, y] = curve.at(i / 200);
    expect(Math.hypot(x - Math.max(0, Math.min(4, x)), y)).toBeCloseTo(1, 5);
  }
  const attached = solveCavity({ body: { type: 'points', points }, detachment: 'none' });
  expect(Math.abs(attached.dragCoefficient)).toBeLessThan(1e-4);
});
