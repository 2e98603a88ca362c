import { expect, test } from 'vitest';
import { beamModes, InputError, LimitError } from '../../../src/index';

const { PI, cos, sin, cosh, tanh } = Math;
const modes = (beam, count, method) =>
  beamModes({ length: 1, stiffness: 1, massPerLength: 1, ...beam }, { count, method });

/** The root of g within 1 of a guess. */
function root(g, guess) {
  let [low, high] = [guess - 1, guess + 1];
  for (let i = 0; i < 60; i++) {
    const middle = (low + high) / 2;
    if (g(middle) * g(low) > 0) low = middle;
    else high = middle;
  }
  return low;
}
const clampedRoot = (i) => root((b) => cos(b) - 1 / cosh(b), (i + 1.5) * PI);
const proppedRoot = (i) => root((b) => sin(b) - cos(b) * tanh(b), (i + 1.25) * PI);

function expectAngular({ frequencies }, exact, within = 1e-10) {
  for (const [i, frequency] of frequencies.entries()) {
    expect(Math.abs(2 * PI * frequency - exact(i))).toBeLessThanOrEqual(within * exact(i));
  }
}

test.each([
  ['clamped', 'clamped', clampedRoot],
  ['simple', 'simple', (i) => (i + 1) * PI],
  ['clamped', 'free', (i) => root((b) => cos(b) + 1 / cosh(b), (i + 0.5) * PI)],
  ['clamped', 'simple', proppedRoot],
  ['free', 'free', (i) => (i < 2 ? 0 : clampedRoot(i - 2))],
  ['free', 'simple', (i) => (i < 1 ? 0 : proppedRoot(i - 1))],
  ['guided', 'guided', (i) => i * PI],
])('fifty frequencies with %s and %s ends', (left, right, wavenumber) => {
  expectAngular(modes({ ends: { left, right } }, 50), (i) => wavenumber(i) ** 2);
});

test('any units', () => {
  expectAngular(
    modes({ length: 1e-6, stiffness: 1e12, massPerLength: 1e-6, ends: 'clamped' }, 10),
    (i) => 1e21 * clampedRoot(i) ** 2,
  );
});

test('a stiff foundation, soft springs and two spans', () => {
  expectAngular(modes({ ends: 'simple', foundation: 1e10 }, 10), (i) => Math.hypot(1e5, ((i + 1) * PI) ** 2));
  expectAngular(modes({ ends: { type: 'free', stiffness: 1e-9 } }, 2), (i) => Math.sqrt([2e-9, 6e-9][i]));
  const spans = modes({ length: 2, ends: 'simple', supports: [{ type: 'point', at: 1 }] }, 6);
  expectAngular(spans, (i) => (i % 2 ? proppedRoot(i >> 1) : (i / 2 + 1) * PI) ** 2);
});

test('a beam whose stiffness and mass both grow like x⁴ has the frequencies of a uniform one', () => {
  // With w = v/x², the equation becomes v⁗ = λv.
  expectAngular(
    modes({ stiffness: '(0.1+x)^4', massPerLength: '(0.1+x)^4', ends: 'clamped' }, 10),
    (i) => clampedRoot(i) ** 2,
  );
});

test('shapes peak at +1, and rigid ones move and turn', () => {
  const { shapes } = modes({ ends: 'simple' }, 3);
  expect(shapes[2].deflection(0.1)).toBeCloseTo(sin(0.3 * PI), 7);
  expect(shapes[0].moment(0.5)).toBeCloseTo(PI ** 2, 7);
  const [moving, turning] = modes({}, 2).shapes;
  expect([moving.deflection(0.2), turning.deflection(0), turning.deflection(0.5)]).toEqual(
    [1, 1, 0].map((value) => expect.closeTo(value, 12)),
  );
});

test('the compact method gives Table 1 of Ben-Artzi and Katriel (2018), and converges', () => {
  const table = [500.521885, 3800.689969, 14567.617771, 39493.816015];
  expectAngular(modes({ ends: 'clamped' }, 4, { type: 'compact', intervals: 10 }), (i) => Math.sqrt(table[i]), 1e-9);
  expectAngular(modes({ ends: 'clamped' }, 4, { type: 'compact' }), (i) => clampedRoot(i) ** 2, 1e-8);
});

test('bad input', () => {
  expect(() => modes({ massPerLength: undefined }, 1)).toThrow(InputError);
  expect(() => modes({ massPerLength: '0 * x' }, 1)).toThrow(/zero everywhere/);
  expect(() => modes({}, 1000)).toThrow(LimitError);
});
