import { expect, test } from 'vitest';
import { InputError, measure } from '../../src';
import { readGismo } from '../../src/io';
import { runProblem } from '../../src/study';
import { sampleGismo as file } from './samples';

test('a rational patch keeps its weights and the names of its sides', () => {
  const domain = readGismo(file);
  expect(measure(domain)).toBeCloseTo((3 * Math.PI) / 4, 12);
  expect(domain.patches[0].names).toEqual([[], [], ['rim é'], ['rim é']]);
});

test('encodings, line endings and letter case make no difference', () => {
  const variants = [
    Buffer.from(`\ufeff${file}`, 'utf16le'),
    Buffer.from(file, 'latin1'),
    file.replaceAll('\n', '\r\n'),
    file.replaceAll('KnotVector', 'KNOTVECTOR'),
  ];
  for (const variant of variants) expect(readGismo(variant)).toEqual(readGismo(file));
});

test.each([
  [file.slice(0, 400), /not valid XML.*line \d+/],
  [file.replace('2 2 0', '2 x 0'), /Line 12: <coefs> holds "x"/],
  [file.replace('TensorNurbs2', 'THBSpline2'), /Line 3.*THBSpline2/],
  [file.replace('7 7', '7 99999999999'), /the id 8/],
  [file.replace('0 0 1 1<', '0 0 0.5 1 1<'), /needs 9 points/],
  ['<a>'.repeat(1e5), /not valid XML/],
])('a broken file is named: %#', (text, message) => {
  expect(() => readGismo(text)).toThrow(InputError);
  expect(() => readGismo(text)).toThrow(message);
});

test('a problem file can name one', () => {
  const problem = {
    kind: 'biharmonic',
    domain: { type: 'file', path: 'ring.xml', scale: 2 },
    boundary: { value: 'x', gradient: [1, 0] },
  };
  expect(runProblem(problem, { readFile: () => file }).value(2, 2)).toBeCloseTo(2, 5);
});
