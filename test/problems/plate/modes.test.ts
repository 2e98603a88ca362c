// The values are closed forms. test/validation has the classic frequencies and buckling factors.
import { expect, test } from 'vitest';
import { InputError, LimitError, plateBuckling, plateModes } from '../../../src/index';
import { edgesOf, expectClose, square } from './plates';

const plate = { shape: square, material: { D: 1, nu: 0.3, massPerArea: 1 } };
const angular = (problem, count) =>
  plateModes({ ...plate, ...problem }, { count }).frequencies.map((frequency) => 2 * Math.PI * frequency);

test('thirty orthotropic modes on a foundation match the sine modes', () => {
  const material = { D11: 10, D22: 1, D12: 0.25, D66: 0.5, massPerArea: 3 };
  const waves = Array.from({ length: 400 }, (_, i) => [((i % 20) + 1) / 2, Math.floor(i / 20) + 1]);
  const exact = waves
    .map(([m, n]) => Math.sqrt((Math.PI ** 4 * (10 * m ** 4 + 2.5 * (m * n) ** 2 + n ** 4) + 200) / 3))
    .sort((a, b) => a - b);
  const found = angular({ shape: { ...square, width: 2 }, material, edges: 'simple', foundation: 200 }, 30);
  for (const [i, value] of found.entries()) expectClose(value, exact[i], 1e-4);
});

test('frequencies are in hertz, and shapes peak at one', () => {
  const material = { E: 210e9, nu: 0.3, thickness: 0.01, density: 7850 };
  const { frequencies, shapes, report } = plateModes(
    { shape: { ...square, width: 2 }, material, edges: 'simple' },
    { count: 2 },
  );
  expectClose(frequencies[0], (Math.PI / 2) * 1.25 * Math.sqrt((210e9 * 1e-4) / (12 * 0.91 * 7850)), 1e-5);
  expect(shapes[0].deflection(0.5, 0.25)).toBeCloseTo(0.5, 4);
  expect(Math.abs(shapes[1].deflection(0.5, 0.5))).toBeCloseTo(1, 4);
  expect(report.errorEstimate).toBeLessThanOrEqual(1e-4);
});

test('a free plate has three rigid modes, and a hinged one has one', () => {
  expect(angular({}, 4).map(Math.sign)).toEqual([0, 0, 0, 1]);
  const [rigid, first] = angular({ edges: edgesOf('SFFF') }, 2);
  expect(rigid).toBe(0);
  // The antisymmetric twisting mode of the free 2 × 1 plate.
  expectClose(first, angular({ shape: { ...square, width: 2 } }, 5)[4], 1e-4);
});

test('higher buckling factors, and membrane forces that vary', () => {
  const { factors } = plateBuckling({ ...plate, edges: 'simple', membrane: { xx: -1, yy: -1 } }, { count: 4 });
  for (const [i, value] of [2, 5, 5, 8].entries()) expectClose(factors[i] / Math.PI ** 2, value, 1e-4);
  // Greenhill's column under its own weight: 9/4 times the square of the first zero of J₋₁/₃.
  const column = { ...plate, material: { D: 1, nu: 0 }, edges: edgesOf('CFFF'), membrane: { xx: 'x - 1' } };
  expectClose(plateBuckling(column).factors[0], 2.25 * 1.8663508588738951 ** 2, 1e-5);
});

test.each([
  [
    () => plateModes({ shape: square, material: { E: 1, nu: 0.3, thickness: 1 } }),
    InputError,
    /material.density is missing/,
  ],
  [() => plateModes({ shape: square, material: { D: 1, nu: 0.3 } }), InputError, /material.massPerArea is missing/],
  [() => plateModes(plate, { count: 0 }), InputError, /options.count is 0/],
  [() => plateModes(plate, { count: 1e6 }), LimitError, /modes/],
  [
    () => plateModes({ ...plate, edges: 'clamped' }, { method: { type: 'hhj', degree: 1, meshSize: 0.5 } }),
    InputError,
    /only 1 of the 6 modes/,
  ],
  [() => plateBuckling({ ...plate, edges: 'simple', membrane: { xx: 1, yy: 2, xy: 1 } }), InputError, /cannot buckle/],
  [() => plateBuckling({ ...plate, edges: 'simple', membrane: {} }), InputError, /cannot buckle/],
  [() => plateBuckling({ ...plate, membrane: { xx: -1 } }), InputError, /mechanism/],
])('bad input %# is refused', (attempt, type, message) => {
  expect(attempt).toThrow(type);
  expect(attempt).toThrow(message);
});
