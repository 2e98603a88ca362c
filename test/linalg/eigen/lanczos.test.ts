import fc from 'fast-check';
import { expect, test } from 'vitest';
import { largestEigenpairs } from '../../../src/linalg/eigen/lanczos';
import { withWorkspace } from '../../../src/wasm/workspace';
import { departureFromIdentity, distance, generator, largest, table, times, vector, withSpectrum } from '../reference';

/** Solves the pencil (SMS, S²), which has M's spectrum, for a diagonal S. Checks the vectors and the values. */
function check(spectrum, count, { tolerance = 1e-10, decades = 1, unit = 1, isDiagonal = false, start = false } = {}) {
  const size = spectrum.length;
  const random = generator(size + count);
  const scales = vector(size, () => unit * 10 ** (decades * random()));
  const m = isDiagonal ? table(size, size, (i, j) => (i === j ? spectrum[i] : 0)) : withSpectrum(spectrum, random);
  return withWorkspace((workspace) => {
    const a = workspace.putFloats(m.flatMap((row, i) => row.map((value, j) => value * scales[i] * scales[j])));
    let solves = 0;
    const pencil = {
      size,
      multiply: (x, y, columns) => workspace.kernels.gemm(0, 0, size, columns, size, 1, a, size, x, size, 0, y, size),
      solve(x, columns) {
        const view = workspace.floatView(x, size * columns);
        for (let i = 0; i < view.length; i++) view[i] /= scales[i % size] ** 2;
        solves++;
      },
    };
    const read = ({ vectors }) => workspace.getFloats(vectors, size * count);
    let result = largestEigenpairs(workspace, pencil, count, tolerance);
    if (start) {
      const vectors = workspace.putFloats(read(result).map((value, i) => value * scales[i % size] ** 2));
      solves = 0;
      result = largestEigenpairs(workspace, pencil, count, tolerance, { vectors, count });
    }
    const flat = read(result);
    const vectors = table(count, size, (c, i) => flat[i + c * size] * scales[i]);
    expect(departureFromIdentity(vectors)).toBeLessThan(1e-10);
    const expected = spectrum.toSorted((x, y) => y - x);
    for (const [c, value] of result.values.entries()) {
      expect(Math.abs(value - expected[c])).toBeLessThanOrEqual(
        tolerance * Math.abs(value) + 1e-13 * largest(spectrum),
      );
      const residual = distance(
        times(m, vectors[c]),
        vectors[c].map((entry) => value * entry),
      );
      expect(residual).toBeLessThanOrEqual(Math.sqrt(tolerance) * largest(spectrum));
    }
    return solves;
  });
}

const decaying = vector(150, (i) => 1 / (i + 1) ** 2);

test.each([1, 2, 6, 20])('finds the %i largest in few solves', (count) => {
  expect(check(decaying, count)).toBeLessThan(12 + count);
});

test.each([2, 4, 5, 11])('finds all %i copies of a value', (copies) => {
  check([...vector(copies, () => 0.3), ...decaying], copies + 3);
  check([...vector(copies, () => 0.3), ...decaying], copies + 3, { isDiagonal: true, tolerance: 1e-5 });
});

test.each([1e-3, 1e-5, 1e-7])('resolves a cluster of width %d', (width) => {
  for (const count of [1, 3, 9]) check([...vector(7, (i) => 2 + i * width), ...decaying], count, { tolerance: 1e-8 });
});

test('meets the tolerance among clusters of random size and width', () => {
  const property = (seed, count, digits) => {
    const random = generator(seed);
    const spectrum = vector(40, (i) => {
      const [members, width] = [random() > 0.4 ? 4 + Math.round(2 * random()) : 1, 10 ** (4 * random() - 6)];
      return vector(members, () => (1 + width * random()) / (i + 1));
    });
    check(spectrum.flat(), count, { tolerance: 10 ** -digits, isDiagonal: true });
  };
  fc.assert(fc.property(fc.nat(), fc.integer({ min: 1, max: 10 }), fc.integer({ min: 4, max: 10 }), property));
});

test('passes over larger negative values', () => {
  check([...decaying, ...decaying.slice(0, 50).map((value) => -30 * value)], 5);
});

test('finds values that negative ones dwarf, even where they crowd towards zero', () => {
  check([2e-6, 1e-6, ...vector(250, (i) => -1 / (i + 1) ** 2)], 4, { isDiagonal: true, tolerance: 1e-6 });
});

test('restarts on an evenly spread spectrum', () => {
  check(
    vector(300, (i) => 1 + i / 300),
    3,
  );
});

test.each([true, false])('survives low rank, the identity and zero; diagonal: %s', (isDiagonal) => {
  check(
    vector(80, (i) => (i < 3 ? 3 - i : 0)),
    6,
    { isDiagonal },
  );
  check(
    vector(80, () => 1),
    6,
    { isDiagonal },
  );
  check(
    vector(80, () => 0),
    6,
    { isDiagonal },
  );
});

test('does not depend on units or on the scaling of the unknowns', () => {
  for (const unit of [1e-60, 1e60]) check(decaying, 5, { unit });
  check(decaying, 5, { decades: 6 });
});

test('a good start saves solves', () => {
  expect(check(decaying, 6, { start: true })).toBeLessThan(check(decaying, 6));
});

test('handles any small spectrum, up to all of it', () => {
  const spectra = fc.array(fc.integer({ min: -4, max: 9 }), { minLength: 1, maxLength: 60, size: 'max' });
  const property = (spectrum, count, isDiagonal) => void check(spectrum, count % (spectrum.length + 1), { isDiagonal });
  fc.assert(fc.property(spectra, fc.nat(), fc.boolean(), property));
});
