import { expect, test } from 'vitest';
import { curvatureAt, pointAt } from '../../src/geometry/plane/curve';
import { fitCurves } from '../../src/geometry/plane/fit-curves';

const steps = (count, at) => Array.from({ length: count }, (_, i) => at(i / count));
const straight = (count, [x0, y0], [x1, y1]) => steps(count, (t) => [x0 + t * (x1 - x0), y0 + t * (y1 - y0)]);
const round = (count, [x, y], radius, from, to) =>
  steps(count, (t) => [
    x + radius * Math.cos(Math.PI * (from + t * (to - from))),
    y + radius * Math.sin(Math.PI * (from + t * (to - from))),
  ]);

/** The curvature of each distinct curve, from the one that holds the first edge. */
function curvatures(points) {
  const spans = fitCurves({ points, isClosed: true });
  const distinct = spans.filter(({ curve }, i) => spans.findIndex((span) => span.curve === curve) === i);
  return distinct.map((span) => Number(curvatureAt(span, 0.5).toFixed(4)) + 0);
}

test.each([1, 2, 9])('a stadium with %d edges along each side is two lines and two arcs', (count) => {
  const points = [
    ...straight(count, [-0.3, -0.2], [0.3, -0.2]),
    ...round(8, [0.3, 0], 0.2, -0.5, 0.5),
    ...straight(count, [0.3, 0.2], [-0.3, 0.2]),
    ...round(8, [-0.3, 0], 0.2, 0.5, 1.5),
  ];
  expect(curvatures(points)).toEqual([0, 5, 0, 5]);
});

test('a slight corner between straight sides stays a corner', () => {
  const corners = [
    [0, 0],
    [0.5, -0.04],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  expect(curvatures(corners.flatMap((corner, i) => straight(5, corner, corners[(i + 1) % 5])))).toEqual([
    0, 0, 0, 0, 0,
  ]);
});

test('hexagons and chamfers stay as they are', () => {
  expect(curvatures(round(6, [0, 0], 0.5, 0, 2))).toEqual([0, 0, 0, 0, 0, 0]);
  expect(
    curvatures([
      [0, 0],
      [0.9, 0],
      [1, 0.1],
      [1, 1],
      [0, 1],
    ]),
  ).toEqual([0, 0, 0, 0, 0]);
});

test('a sector keeps its corners, and tangent arcs their radii', () => {
  expect(
    curvatures([...straight(3, [0, 0], [1, 0]), ...round(5, [0, 0], 1, 0, 0.5), ...straight(3, [0, 1], [0, 0])]),
  ).toEqual([0, 1, 0]);
  expect(
    curvatures([...round(9, [0, 0], 0.5, 0, 0.5), ...round(6, [0, 0.25], 0.25, 0.5, 1), [-0.25, 0.25], [0, -0.2]]),
  ).toEqual([2, 4, 0, 0]);
});

test('a wavy edge is followed to fourth order', () => {
  const wave = (x) => 0.1 * Math.sin(2 * Math.PI * x);
  const [coarse, fine] = [20, 40].map((count) => {
    const spans = fitCurves({ points: [...steps(count, (x) => [x, wave(x)]), [1, 0]], isClosed: false });
    return Math.max(...spans.map((span) => Math.abs(pointAt(span, 0.5)[1] - wave(pointAt(span, 0.5)[0]))));
  });
  expect(fine).toBeLessThan(1e-5);
  expect(coarse / fine).toBeGreaterThan(14);
});
