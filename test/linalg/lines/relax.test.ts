import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ConvergenceError } from '../../../src/core/errors';
import { relax } from '../../../src/linalg/lines/relax';
import { distance, generator, largest, table, vector } from '../reference';
import { pivotOf } from './matrices';

const cross = (axes) => [
  vector(axes, () => 0),
  ...[-1, 1].flatMap((d) => table(axes, axes, (i, j) => (i === j ? d : 0))),
];
const laplacian = (n) => ({ shape: [n, n], terms: cross(2).map((offset, t) => ({ offset, weight: t ? -1 : 4 })) });

/** One sweep by its definition: each group in turn is solved exactly, by many inner passes, and then over-relaxed. */
function referenceSweep({ shape, terms, blockSize: m }, f, start, { ordering, axis, omega }) {
  const strides = shape.map((_, a) => shape.slice(0, a).reduce((p, q) => p * q, 1));
  const groups = new Map();
  for (let node = 0; node < f.length / m; node++) {
    const index = shape.map((size, a) => Math.floor(node / strides[a]) % size);
    if (terms.some(({ offset }) => offset.some((d, a) => index[a] + d < 0 || index[a] + d >= shape[a]))) continue;
    const color = ordering === 'red-black' ? index.reduce((p, q) => p + q) % 2 : 0;
    const key = ordering === 'line' ? node - index[axis] * strides[axis] : color * f.length + node;
    groups.set(key, [...(groups.get(key) ?? []), ...vector(m, (i) => node * m + i)]);
  }
  const u = [...start];
  function correction(row) {
    const [node, i] = [Math.floor(row / m), row % m];
    const entry = ({ weight }, j) => weight[(weight.length > m * m ? node * m * m : 0) + i * m + j];
    let rest = f[row];
    for (const term of terms) {
      const neighbor = term.offset.reduce((sum, d, a) => sum + d * strides[a], node);
      for (let j = 0; j < m; j++) rest -= entry(term, j) * u[neighbor * m + j];
    }
    return rest / entry(terms[0], i);
  }
  for (const [, rows] of [...groups].sort(([a], [b]) => a - b)) {
    for (let pass = 0; pass < 25; pass++) for (const row of rows) u[row] += correction(row);
    for (const row of rows) u[row] = start[row] + omega * (u[row] - start[row]);
  }
  return u;
}

test('every ordering matches its definition, for constant, variable and block stencils', () => {
  const shapes = fc.array(fc.integer({ min: 1, max: 8 }), { minLength: 1, maxLength: 3 });
  const orderings = fc.constantFrom('point', 'red-black', 'line');
  const choices = [
    fc.oneof(shapes, fc.tuple(fc.nat(14), fc.nat(9))),
    orderings,
    fc.constantFrom(1, 1, 2, 3),
    fc.nat(2),
  ];
  fc.assert(
    fc.property(...choices, fc.boolean(), fc.nat(), (shape, ordering, m, variety, isWide, seed) => {
      const random = generator(seed);
      const nodes = shape.reduce((a, b) => a * b);
      const offsets = [
        ...cross(shape.length),
        ...(isWide ? [shape.map((_, a) => (a ? 0 : -2)), shape.map((_, a) => (a ? 1 : 2))] : []),
      ];
      const terms = offsets.map((offset, t) => {
        const length = m * m * (variety === 2 || (variety === 1 && t % 2) ? nodes : 1);
        return {
          offset,
          weight: vector(length, (k) => random() + (t === 0 && (k % (m * m)) % (m + 1) === 0 ? 30 : 0)),
        };
      });
      const stencil = { shape, terms, blockSize: m };
      const [f, start] = table(2, m * nodes, random);
      const options = { ordering, axis: seed % shape.length, omega: 1.3 };
      expect(distance(referenceSweep(stencil, f, start, options), relax(stencil, f, start, options))).toBeLessThan(
        1e-13,
      );
    }),
    { numRuns: 400 },
  );
});

// Young's theory for the five-point Laplacian: Gauss-Seidel contracts by the square of Jacobi's factor.
test.each([
  ['point', (c) => c],
  ['red-black', (c) => c],
  ['line', (c) => c / (2 - c)],
])('%s sweeps contract at the theoretical rate, and the best omega is far quicker', (ordering, jacobi) => {
  const n = 17;
  const factor = jacobi(Math.cos(Math.PI / (n - 1)));
  const zeros = new Float64Array(n * n);
  const start = zeros.map((_, k) => Number([k % n, Math.floor(k / n)].every((i) => i > 0 && i < n - 1)));
  const after = (sweeps, omega) => largest(relax(laplacian(n), zeros, start, { ordering, sweeps, omega }));
  expect(after(201) / after(200)).toBeCloseTo(factor ** 2, 5);
  expect(after(80, 2 / (1 + Math.sqrt(1 - factor ** 2)))).toBeLessThan(1e-10);
});

test.each([
  [3100, 49],
  [3100, 16],
  [2051, 34],
  [7, 10_001],
])('single red-black sweeps of %i × %i, in place or not, add up to a double one', (...shape) => {
  const stencil = { ...laplacian(0), shape };
  const [f, start] = [1, 2].map((seed) => Float64Array.from({ length: shape[0] * shape[1] }, generator(seed)));
  const options = { ordering: 'red-black', omega: 1.4 };
  const u = relax(stencil, f, start, options);
  expect(distance(relax(stencil, f, u, options, u), relax(stencil, f, start, { ...options, sweeps: 2 }))).toBe(0);
});

test('a tolerance gives the solution for boundary data, and accepts a start that is already there', () => {
  const n = 20;
  const exact = vector(n * n, (k) => (k % n) ** 2 - Math.floor(k / n) ** 2);
  const start = exact.map((value, k) => ([k % n, Math.floor(k / n)].some((i) => i === 0 || i === n - 1) ? value : 0));
  const solve = (from, more) =>
    relax(laplacian(n), new Float64Array(n * n), from, { omega: 1.7, tolerance: 1e-13, ...more });
  const u = solve(start);
  expect(distance(exact, u)).toBeLessThan(1e-9);
  expect(solve(u)).toEqual(u);
  expect(() => solve(start, { sweeps: 5 })).toThrow(ConvergenceError);
});

test('bad stencils, options and divergence are reported', () => {
  const ones = vector(25, () => 1);
  const withCenter = (weight) => ({ shape: [5, 5], terms: laplacian(5).terms.with(0, { offset: [0, 0], weight }) });
  expect(pivotOf(() => relax(withCenter(ones.with(13, 0)), ones, ones))).toBe(13);
  expect(() => relax(withCenter(0.01), ones, ones, { sweeps: 500 })).toThrow(/diverged/);
  expect(() => relax(withCenter(0.01), ones, ones, { tolerance: 1e-6 })).toThrow(/diverged/);
  expect(() => relax(withCenter([1, 2]), ones, ones)).toThrow(/weight must have length 25/);
  expect(() => relax({ shape: [5, 5], terms: laplacian(5).terms.slice(1) }, ones, ones)).toThrow(/zero offset/);
  expect(() => relax(laplacian(5), ones, ones, { omega: 2 })).toThrow(/omega/);
  for (const ordering of ['point', 'red-black', 'line']) {
    for (const tolerance of [undefined, 1e-6]) {
      expect(() => relax(laplacian(5), ones.with(8, NaN), ones, { ordering, tolerance })).toThrow('rhs[8]');
    }
    for (const node of [0, 2, 9, 12, 24]) {
      expect(() => relax(laplacian(5), ones, ones.with(node, Infinity), { ordering })).toThrow(`start[${node}]`);
    }
  }
});
