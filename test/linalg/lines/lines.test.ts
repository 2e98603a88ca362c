import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LimitError } from '../../../src/core/errors';
import { lineLu } from '../../../src/linalg/lines/batch';
import { factorLines, solveLines } from '../../../src/linalg/lines/lines';
import { withWorkspace } from '../../../src/wasm/workspace';
import { distance, generator, scaledResidual, table, vector } from '../reference';
import { pivotOf } from './matrices';

const count = (shape) => shape.reduce((a, b) => a * b, 1);

/** The worst scaled residual of any line, from its dense matrix. */
function worstResidual({ shape, axis = 0, diagonals, periodic }, x, rhs) {
  const [n, step] = [shape[axis], count(shape.slice(0, axis))];
  let worst = 0;
  for (let start = 0; start < rhs.length; start++) {
    if (Math.floor(start / step) % n !== 0) continue;
    const a = table(n, n, () => 0);
    for (const [d, values] of diagonals.entries()) {
      for (let i = 0; i < n; i++) {
        const j = i + d - (diagonals.length - 1) / 2;
        const value = values.length === rhs.length ? values[start + i * step] : (values[i] ?? values);
        if (periodic || (j >= 0 && j < n)) a[i][(j + 3 * n) % n] += value;
      }
    }
    const line = (values) => vector(n, (i) => values[start + i * step]);
    worst = Math.max(worst, scaledResidual(a, line(x), line(rhs)));
  }
  return worst;
}

function randomSystems(shape, axis, lengths, shift, periodic, random) {
  const diagonals = lengths.map((kind, d) => {
    const entry = () => random() + (2 * d + 1 === lengths.length ? shift : 0);
    return kind === 'number'
      ? entry()
      : Float64Array.from({ length: kind === 'line' ? shape[axis] : count(shape) }, entry);
  });
  return { shape, axis, diagonals, periodic };
}

test('lines of any width along any axis pass the residual test, periodic or not, with pivoting or without', () => {
  const kinds = fc.constantFrom('number', 'line', 'grid');
  const lengths = fc.constantFrom(1, 3, 3, 5, 7).chain((width) =>
    fc.oneof(
      fc.array(kinds, { minLength: width, maxLength: width }),
      kinds.map((kind) => vector(width, () => kind)),
    ),
  );
  const shapes = fc.array(fc.constantFrom(0, 1, 2, 3, 5, 8, 10, 17), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(shapes, lengths, fc.nat(6), fc.boolean(), fc.nat(), (shape, lengths, shift, periodic, seed) => {
      const random = generator(seed);
      const systems = randomSystems(shape, seed % shape.length, lengths, shift, periodic, random);
      const rhs = vector(count(shape), random);
      expect(worstResidual(systems, solveLines(systems, rhs), rhs)).toBeLessThan(30);
      const factors = factorLines(systems);
      factors.solve(vector(rhs.length, random));
      expect(worstResidual(systems, factors.solve(rhs), rhs)).toBeLessThan(30);
    }),
    { numRuns: 500 },
  );
});

test.each([0, 1, 2])(
  'a grid of many slabs is solved along axis %i, also in place and if its last line needs pivoting',
  (axis) => {
    const random = generator(axis);
    const shape = [21, 19, 31];
    const systems = randomSystems(shape, axis, ['grid', 'grid', 'grid'], 4, false, random);
    const rhs = Float64Array.from({ length: count(shape) }, random);
    for (const isPivoted of [false, true]) {
      if (isPivoted) systems.diagonals[1][rhs.length - 1 - (shape[axis] - 1) * count(shape.slice(0, axis))] = 0;
      const before = structuredClone([systems, rhs]);
      const x = solveLines(systems, rhs);
      expect(worstResidual(systems, x, rhs)).toBeLessThan(30);
      expect(distance(rhs, before[1]) + distance(systems.diagonals[1], before[0].diagonals[1])).toBe(0);
      expect(distance(solveLines(systems, before[1], before[1]), x)).toBeLessThan(1e-9);
    }
  },
);

test('a periodic line has the Fourier modes as eigenvectors', () => {
  const n = 50;
  const mode = vector(n, (i) => Math.cos((6 * Math.PI * i) / n + 1));
  const eigenvalue = 1 + 16 * Math.sin((3 * Math.PI) / n) ** 4;
  const x = solveLines({ shape: [n], diagonals: [1, -4, 7, -4, 1], periodic: true }, mode);
  expect(
    distance(
      mode,
      [...x].map((value) => value * eigenvalue),
    ),
  ).toBeLessThan(1e-14);
});

test('the periodic Laplacian is singular', () => {
  for (const n of [2, 3, 10, 64, 100, 999, 10_000]) {
    for (const lines of [1, 9]) {
      const systems = { shape: [n, lines], diagonals: [-0.3, 0.6, -0.3], periodic: true };
      expect(pivotOf(() => factorLines(systems))).toBe(Math.floor(n / 2));
    }
  }
});

test('errors name the node or the entry', () => {
  const shape = [9, 4, 3];
  const ones = () => new Float64Array(count(shape)).fill(1);
  const solve = (diagonals, rhs = ones()) => solveLines({ shape, axis: 1, diagonals }, rhs);
  const zeros = new Float64Array(count(shape));
  expect(pivotOf(() => solve([zeros, ones().with(59, 0), zeros]))).toBe(59);
  for (const bad of [NaN, Infinity]) {
    for (const node of [0, 59, 107]) {
      for (const d of [0, 1, 2]) {
        const diagonals = [ones(), ones().fill(4), ones()];
        diagonals[d][node] = bad;
        expect(() => solve(diagonals)).toThrow(`diagonals[${d}][${node}] must be finite`);
      }
      expect(() => solve([zeros, ones(), zeros], ones().with(node, bad))).toThrow(`rhs[${node}] must be finite`);
    }
  }
  expect(() => factorLines({ shape: [1e10], diagonals: [1] })).toThrow(LimitError);
  expect(() => solve([1, 2])).toThrow(/odd number/);
  expect(() => solve([1, [2, 2], 1])).toThrow(/a line \(4\) or of the grid \(108\)/);
  expect(() => solveLines({ shape, axis: 3, diagonals: [1] }, ones())).toThrow(/axis/);
  expect(() => solveLines({ shape, diagonals: [1], perodic: true }, ones())).toThrow(/Did you mean "periodic"/);
});

test('a solver can factor and solve on its own pointers, again and again', () => {
  withWorkspace((workspace) => {
    const values = workspace.floats(3);
    const method = lineLu({ length: 3, step: 1, count: 5 }, [{ values, isShared: true }]);
    const [block, x] = [workspace.bytes(method.bytes), workspace.putFloats(vector(15, () => 8))];
    for (const diagonal of [2, 4]) {
      workspace.floatView(values, 3).fill(diagonal);
      method.factor(workspace, block);
      method.solve(workspace, block, x);
    }
    expect([...workspace.getFloats(x, 15)]).toEqual(vector(15, () => 1));
  });
});
