import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bsplineBasis } from '../../../src/numerics/splines/basis';
import { interpolateGrid, interpolateSpline } from '../../../src/numerics/splines/interpolation';
import { bspline, tensorSpline } from '../../../src/numerics/splines/spline';
import { distance, generator, largest, table, vector } from '../../linalg/reference';

/** A derivative of one B-spline, from the recursive definition. */
function plainBasis(t, i, p, x, order) {
  if (p === 0) return Number(order === 0 && t[i] <= x && x < t[i + 1]);
  const term = (j, factor) =>
    t[j + p] > t[j] ? (factor * plainBasis(t, j, p - 1, x, Math.max(order - 1, 0))) / (t[j + p] - t[j]) : 0;
  return order > 0 ? term(i, p) - term(i + 1, p) : term(i, x - t[i]) + term(i + 1, t[i + p + 1] - x);
}

/** Uneven knots that often repeat, clamped or not. */
function randomBasis(degree, random) {
  let knot = 5 * random();
  const knots = vector(2 * degree + 8, (i) => (knot += i === degree + 3 || random() > -0.3 ? 1 + 0.9 * random() : 0));
  const size = degree + 7;
  const inside = () => knots[degree] + ((knots[size] - knots[degree]) * (1 + random())) / 2;
  return { degree, knots, size, inside };
}

const expectNear = (actual, expected, tolerance = 1e-12) => {
  expect(actual.length).toBe(expected.length);
  expect(distance([...expected], actual)).toBeLessThanOrEqual(tolerance * (1 + largest(expected)));
};

test('values and derivatives match the definition for any degree and knots, for few points and for many', () => {
  fc.assert(
    fc.property(fc.nat(8), fc.nat(4), fc.integer({ min: 1, max: 3 }), fc.nat(), (p, order, dimension, seed) => {
      const random = generator(seed);
      const { degree, knots, size, inside } = randomBasis(p, random);
      const coefficients = vector(size * dimension, random);
      const xs = [...knots.slice(p, size).filter((knot) => knot < knots[size]), ...vector(5, inside)];
      const basis = table(xs.length, size, (k, i) => plainBasis(knots, i, p, xs[k], order));
      const expected = basis.flatMap((row) =>
        vector(dimension, (c) => row.reduce((sum, b, i) => sum + b * coefficients[i * dimension + c], 0)),
      );
      const spline = bspline({ degree, knots, coefficients, dimension });
      expectNear(spline.evaluate(xs, order), expected);
      expectNear(spline.evaluate([...vector(4401, inside), ...xs], order).subarray(4401 * dimension), expected);
      const { first, values } = bsplineBasis({ degree, knots }, xs, order);
      expectNear(
        values,
        basis.flatMap((row, k) => row.slice(first[k], first[k] + p + 1)),
      );
    }),
  );
});

test('spans are found among strongly clustered knots, and both ends belong to the domain', () => {
  const sites = vector(400, (i) => 0.9 ** (399 - i));
  const spline = bspline({ degree: 0, knots: sites, coefficients: vector(399, (i) => i) });
  expect([...spline.evaluate(sites)]).toEqual(vector(400, (i) => Math.min(i, 398)));
  expect([...spline.evaluate([sites[7], 1 + 2e-16])]).toEqual([7, 398]);
});

const arc = {
  degree: 2,
  knots: [0, 0, 0, 1, 1, 1],
  coefficients: [1, 0, 1, 1, 0, 1],
  weights: [1, 1, 2],
  dimension: 2,
};

test.each([7, 5001])('a NURBS arc and its derivatives match the closed form at %i points', (count) => {
  // The arc is x + iy = (1 + it)/(1 − it) = 2/(1 − it) − 1, whose k-th derivative is 2·k!·iᵏ/(1 − it)ᵏ⁺¹.
  const ts = vector(count, (i) => i / (count - 1));
  for (const [k, factorial] of [1, 1, 2, 6].entries()) {
    const expected = ts.flatMap((t) => {
      const [size, angle] = [(2 * factorial) / Math.hypot(1, t) ** (k + 1), (k * Math.PI) / 2 + (k + 1) * Math.atan(t)];
      return [size * Math.cos(angle) - Number(k === 0), size * Math.sin(angle)];
    });
    expectNear(bspline(arc).evaluate(ts, k), expected, 1e-14);
  }
});

test('a tensor product of curves, rational or not, has the products of their derivatives', () => {
  const axes = fc.array(fc.tuple(fc.nat(4), fc.nat(3)), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(axes, fc.boolean(), fc.nat(), (axes, isRational, seed) => {
      const random = generator(seed);
      const bases = axes.map(([degree]) => randomBasis(degree, random));
      const curves = bases.map(({ degree, knots, size }) => {
        const weights = isRational ? vector(size, () => 2 + random()) : undefined;
        return bspline({ degree, knots, coefficients: vector(size, random), weights });
      });
      const outer = (key) =>
        curves.reduce((list, curve) => [...curve[key]].flatMap((b) => list.map((a) => a * b)), [1]);
      const spline = tensorSpline({
        degrees: curves.map(({ degree }) => degree),
        knots: curves.map(({ knots }) => knots),
        coefficients: outer('coefficients'),
        weights: isRational ? outer('weights') : undefined,
      });
      const points = table(6, axes.length, (_, a) => bases[a].inside());
      const orders = axes.map(([, order]) => order);
      const expected = points.map((point) =>
        point.reduce((value, x, a) => value * curves[a].evaluate([x], orders[a])[0], 1),
      );
      expectNear(spline.evaluate(points.flat(), orders), expected, 1e-9);
      const axis = seed % axes.length;
      const refined = spline.insertKnot(axis, bases[axis].inside());
      expect(refined.knots[axis].length).toBe(spline.knots[axis].length + 1);
      expectNear(refined.evaluate(points.flat()), spline.evaluate(points.flat()));
    }),
  );
});

test('a knot inserted degree times puts a control point on the curve, also at the end of unclamped knots', () => {
  const split = bspline(arc).insertKnot(0.5, 2);
  expectNear(split.coefficients.subarray(4, 6), [0.6, 0.8]);
  const uniform = bspline({ degree: 2, knots: [0, 1, 2, 3, 4, 5], coefficients: [1, 5, 2] });
  const clamped = uniform.insertKnot(3, 2).insertKnot(2, 2);
  expectNear(clamped.evaluate([2, 2.3, 3]), uniform.evaluate([2, 2.3, 3]));
  expect(() => split.insertKnot(0.5, 2)).toThrow(/more than 3 times/);
});

const uneven = (n) => vector(n + 1, (i) => i / n + 0.05 * Math.sin((2 * Math.PI * i) / n));

test.each([1, 2, 3, 4, 5])('interpolation of degree %i converges at the next order', (degree) => {
  const probes = vector(1001, (i) => i / 1000);
  const f = (x) => Math.exp(2 * x);
  const [coarse, fine] = [40, 80].map((n) => {
    const spline = interpolateSpline({ x: uneven(n), values: uneven(n).map(f), degree });
    expectNear(spline.evaluate(uneven(n)), uneven(n).map(f), 1e-14);
    return distance(probes.map(f), spline.evaluate(probes));
  });
  expect(Math.abs(Math.log2(coarse / fine) - degree - 1)).toBeLessThan(0.2);
});

test.each([1, 1e-9])('a cubic meets its end conditions at a scale of %d', (scale) => {
  for (const n of [1, 2, 9]) {
    const x = uneven(n).map((site) => site * scale);
    const values = vector(2 * n + 2, generator(n));
    const ends = { left: { slope: [2 / scale, -1 / scale] }, right: 'natural' };
    const spline = interpolateSpline({ x, values, dimension: 2, ends });
    expectNear(spline.evaluate(x), values);
    expectNear(spline.evaluate([0], 1), ends.left.slope);
    expect(largest(spline.evaluate([x[n]], 2)) * scale ** 2).toBeLessThan(1e-11);
  }
  const cubic = (t) => t ** 3 - t;
  const ends = { left: 'not-a-knot', right: { slope: 26 } };
  expectNear(interpolateSpline({ x: [0, 1, 3], values: [0, 0, 24], ends }).evaluate([2]), [cubic(2)]);
});

test('interpolation on a grid reproduces polynomials of its degrees', () => {
  const axes = [uneven(6), uneven(2), uneven(9)];
  const f = (x, y, z) => [x ** 3 * y ** 2 * z - z ** 3, x + y];
  const values = axes[2].flatMap((z) => axes[1].flatMap((y) => axes[0].flatMap((x) => f(x, y, z))));
  const spline = interpolateGrid({ axes, values, dimension: 2 });
  expect(spline.degrees).toEqual([3, 2, 3]);
  expectNear(spline.evaluate([0.3, 0.8, 0.45]), f(0.3, 0.8, 0.45));
  expectNear(spline.evaluate([0.3, 0.8, 0.45], [1, 1, 1]), [6 * 0.09 * 0.8, 0]);
});

test('a spline keeps its own data, and out may be the points', () => {
  const coefficients = Float64Array.of(0, 2);
  const splines = vector(40, () => bspline({ degree: 1, knots: [0, 0, 1, 1], coefficients }));
  coefficients.fill(9);
  splines[0].coefficients.fill(9);
  for (const spline of [...splines, ...splines]) {
    const xs = Float64Array.of(0.25, 1);
    expect([...spline.evaluate(xs, 0, xs)]).toEqual([0.5, 2]);
  }
});

test('bad definitions and points are named', () => {
  expect(() => bspline({ ...arc, knots: [0, 0, 1, 0, 1, 1] })).toThrow(/must not decrease/);
  expect(() => bspline({ ...arc, knots: [0, 0, 0, 0, 0, 0] })).toThrow(/no interval/);
  expect(() => bspline({ ...arc, dimension: 3 })).toThrow(/length 9/);
  expect(() => bspline({ ...arc, weights: [1, 0, 1] })).toThrow(/weights\[1\]/);
  expect(() => bspline({ ...arc, degree: 1.5 })).toThrow(/degree/);
  expect(() => bspline(arc).evaluate([0.5, 1.001])).toThrow(/xs\[1\] is 1.001, outside/);
  expect(() => bspline(arc).evaluate([NaN])).toThrow(/xs\[0\] is NaN/);
  expect(() => bspline(arc).evaluate([0], -1)).toThrow(/derivative/);
  expect(() => interpolateSpline({ x: [0, 1, 1], values: [1, 2, 3] })).toThrow(/ascend/);
  expect(() => interpolateSpline({ x: [0, 1], values: [1, 2], degree: 3 })).toThrow(/at least 4/);
  expect(() => interpolateSpline({ x: [0, 1, 2], values: [1, 2, 3], degree: 2, ends: 'natural' })).toThrow(/cubics/);
});
