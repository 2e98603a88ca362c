import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fft, sineTransform } from '../../../src/linalg/transforms/transforms';
import { distance, generator, largest, vector } from '../reference';

function plainFourier(x) {
  const n = x.length / 2;
  return vector(2 * n, (entry) => {
    let sum = 0;
    for (let j = 0; j < n; j++) {
      const angle = (2 * Math.PI * ((j * (entry >> 1)) % n)) / n + (entry % 2) * (Math.PI / 2);
      sum += x[2 * j] * Math.cos(angle) + x[2 * j + 1] * Math.sin(angle);
    }
    return sum;
  });
}

function plainSine(x, type) {
  const n = x.length;
  const [a, b, period] = [type > 2 ? 0.5 : 1, type % 2 ? 1 : 0.5, type === 1 ? 2 * n + 2 : 2 * n];
  const term = (j, k) =>
    (type === 3 && j === n - 1 ? 1 : 2) * Math.sin((2 * Math.PI * (((k + a) * (j + b)) % period)) / period);
  return vector(n, (k) => x.reduce((sum, value, j) => sum + value * term(j, k), 0));
}

// Every small length, then powers, products of odd primes, and primes for Bluestein's method.
const lengths = [...vector(37, (n) => n), 49, 64, 97, 100, 101, 106, 125, 128, 143, 211, 243, 250, 256, 360, 514];

test('the FFT of any length matches its definition, and its inverse undoes it', () => {
  for (const n of lengths) {
    const x = vector(2 * n, generator(n));
    const y = fft(x);
    expect(distance(plainFourier(x), y), `length ${n}`).toBeLessThanOrEqual(4e-15 * largest(y));
    expect(distance(x, fft(y, { inverse: true }, y)), `length ${n}`).toBeLessThan(4e-15);
  }
});

test.each([1, 2, 3, 4])('the sine transform of type %i matches its definition, and its inverse undoes it', (type) => {
  for (const n of lengths) {
    const x = vector(n, generator(n));
    const y = sineTransform(x, { type });
    expect(distance(plainSine(x, type), y), `length ${n}`).toBeLessThanOrEqual(4e-15 * largest(y));
    expect(distance(x, sineTransform(y, { type, inverse: true })), `length ${n}`).toBeLessThan(4e-15);
  }
});

test.each([65_536, 100_003])('a pure tone of length %i has one line in its spectrum', (n) => {
  const tone = new Float64Array(2 * n).map((_, i) =>
    (i % 2 ? Math.sin : Math.cos)((2 * Math.PI * ((777 * (i >> 1)) % n)) / n),
  );
  const spectrum = fft(tone);
  spectrum[2 * 777] -= n;
  expect(largest(spectrum) / n).toBeLessThan(2e-15);
});

test('a grid is transformed along one axis or all', () => {
  const shapes = fc.array(fc.constantFrom(1, 2, 3, 8, 11), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(fc.oneof(shapes, fc.constant([9, 103])), fc.nat(4), fc.nat(), (shape, type, seed) => {
      const parts = type ? 1 : 2;
      const transform = (x, options) => (type ? sineTransform(x, { type, ...options }) : fft(x, options));
      const x = vector(
        shape.reduce((a, b) => a * b, parts),
        generator(seed),
      );
      let expected = x;
      for (const [axis, n] of shape.entries()) {
        const before = expected;
        const step = shape.slice(0, axis).reduce((a, b) => a * b, parts);
        expected = [];
        for (let start = 0; start < x.length; start += parts) {
          if (Math.floor(start / step) % n !== 0) continue;
          const entries = vector(n * parts, (i) => start + Math.floor(i / parts) * step + (i % parts));
          const line = entries.map((entry) => before[entry]);
          for (const [i, value] of (type ? plainSine(line, type) : plainFourier(line)).entries())
            expected[entries[i]] = value;
        }
        expect(distance(expected, transform(before, { shape, axis }))).toBeLessThan(1e-14 * largest(expected));
      }
      expect(distance(expected, transform(x, { shape }))).toBeLessThan(1e-14 * largest(expected));
      expect(distance(x, transform(expected, { shape, inverse: true }))).toBeLessThan(1e-14);
    }),
    { numRuns: 60 },
  );
});

test('bad input is named', () => {
  expect(() => fft([1, 2, 3])).toThrow(/real and imaginary/);
  expect(() => fft([1, NaN])).toThrow(/values\[1\]/);
  expect(() => sineTransform([1, 2, 3], { shape: [2, 2] })).toThrow(/length 4/);
  expect(() => sineTransform([1], { type: 5 })).toThrow(/type/);
  expect(() => sineTransform([1], { axis: 1 })).toThrow(/axis/);
});
