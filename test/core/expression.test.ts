import { expect, test } from 'vitest';
import { InputError, LimitError } from '../../src/core/errors';
import { toSampler } from '../../src/core/functions';

const at = (text, x = 3, y = 2) => toSampler(text, ['x', 'y'], 'load')(x, y);

test.each([
  ['1 - x^2', -8],
  ['-x^2', -9],
  ['-x**2', -9],
  ['(-x)^2', 9],
  ['2*x^2', 18],
  ['2^x^y', 512],
  ['2^-y', 0.25],
  ['-2^-y^2 * 16', -1],
  ['x - -y', 5],
  ['x/y/2', 0.75],
  ['1e3 + .5', 1000.5],
  ['x > y && y > 0 ? 7 : 8', 7],
  ['max(x, y, 4) + hypot(x, 4) + atan2(0, 1)', 9],
  ['cos(pi) * ln(e)', -1],
])('%s is %d', (text, value) => expect(at(text)).toBeCloseTo(value, 13));

test.each([
  ['x + z', /Unknown name "z"/],
  ['sine(x)', /Did you mean "sin"/],
  ['sin(x, y)', /one argument/],
  ['2 x', /with \* for products/],
  ['(x', /Unclosed/],
  ['', /one formula/],
  ['constructor', /Unknown name/],
  ['x.constructor("1")', /Unknown function/],
  ['"text"', /one formula/],
  ['1/(x - 3)', /load gave Infinity at \(3, 2\)/],
])('%s is refused', (text, message) => {
  expect(() => at(text)).toThrow(InputError);
  expect(() => at(text)).toThrow(message);
});

test('the longest sum evaluates, and more length or depth is refused', () => {
  expect(at(`${'1+'.repeat(4999)}1`)).toBe(5000);
  expect(() => at('1+'.repeat(6000))).toThrow(LimitError);
  expect(() => at(`${'('.repeat(200)}1${')'.repeat(200)}`)).toThrow(LimitError);
});

test('a callback that returns no number is refused', () => {
  expect(() => at(() => undefined)).toThrow(/load gave undefined/);
});
