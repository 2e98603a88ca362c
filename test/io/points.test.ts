import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/core/errors';
import { readPoints } from '../../src/io/points';

const expected = [
  [0, 1.5],
  [2.25, -3],
];

test.each([
  '0,1.5\n2.25,-3',
  'x, y\r\n0, 1.5\r\n2.25, -3,\r\n\r\n',
  'Lower wall 3 of 12\n\nX [m];Y [m]\n0;1,5\n;\n2,25;−3',
  '# comment\n  0   1,5 # crest\n 2,25  -3',
  '"0"\t"1.5"\n"2.25"\t"-3D0"',
  '"0","1,5"\n"2,25","-3"',
  'name,y,x\na,1.5,0\nb,-3,2.25',
  'x (m)  y (m)\n0 1.5\n2.25 -3',
  ',0,1.5\n,2.25,-3',
  '2024 survey of the wall\nx y\n0 1.5\n2.25 -3',
  '# z y x\n7 1.5 0\n7 -3 2.25',
  '# x and y in metres\n0 1.5\n2.25 -3',
  '０,１．５\n2.25,-3',
])('reads %j', (text) => expect(readPoints(text)).toEqual(expected));

test('reads UTF-16', () => {
  expect(readPoints(Buffer.from('\ufeffx\ty\r\n0\t1.5\r\n2.25\t-3', 'utf16le'))).toEqual(expected);
});

test.each([
  ['x,y\n#N/A,1\n1,2', /Line 2 has "#N\/A"/],
  ['x,y\n', /no points/],
  ['0,1\n1,oops\n2,3', /Line 2 has "oops" for y/],
  ['0,1\n1\n2,3', /Line 2 has nothing for y/],
  ['0 1 2\n1 2 3', /Line 1 has 3 columns/],
  ['0.5;1\n1,234;2', /Line 2 has "1,234"/],
  ['0,5;1\n1.234;2', /Line 2 has "1.234", and other numbers have decimal commas/],
  ['500,1\n"1,500",2', /Line 2 has "1,500", whose comma may be decimal/],
])('refuses %j', (text, message) => {
  expect(() => readPoints(text)).toThrow(InputError);
  expect(() => readPoints(text)).toThrow(message);
});

test('any points come back from any separator', () => {
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  const points = fc.array(fc.tuple(number, number), { minLength: 1 });
  fc.assert(
    fc.property(points, fc.constantFrom(',', ', ', ';', '\t', '  ', '|'), (list, separator) => {
      expect(readPoints(list.map((at) => at.join(separator)).join('\n'))).toEqual(list);
    }),
    { seed: 1 },
  );
});
