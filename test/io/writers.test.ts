import { expect, test } from 'vitest';
import { writeCsv, writeVtk } from '../../src/io';
import { gridResult } from '../plot/grid-result';

const result = gridResult({ sum: (x, y) => x + 10 * y, '=<é>, "b"': () => 1 }, { cells: 2 });
const numbers = (text) => text.trim().split(/\s+/).map(Number);

function expectGrid(points, corners, sums) {
  expect(sums).toEqual(Array.from({ length: 9 }, (_, i) => points[3 * i] + 10 * points[3 * i + 1]));
  let area = 0;
  for (let i = 0; i < corners.length; i += 3) {
    const [a, b, c] = corners.slice(i, i + 3).map((corner) => points.slice(3 * corner));
    area += ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
  }
  expect(area).toBe(2);
}

test('CSV has each point once, and names stay text', () => {
  const [header, ...rows] = writeCsv(result).trimEnd().split('\n');
  expect(header).toBe(`x,y,sum,"'=<é>, ""b"""`);
  expect(rows).toHaveLength(9);
  for (const [x, y, sum] of rows.map((row) => row.split(',').map(Number))) expect(sum).toBe(x + 10 * y);
  expect(writeCsv(result, { fields: ['sum'] })).toMatch(/^x,y,sum\n/);
});

test('legacy VTK holds the grid and the fields', () => {
  const text = writeVtk(result);
  const after = (heading) => numbers(text.split(heading)[1].split(/[A-Z]/)[0]);
  const corners = after('CELLS 8 32').filter((_, i) => i % 4 > 0);
  expectGrid(after('POINTS 9 double'), corners, after('SCALARS sum double 1\nLOOKUP_TABLE default'));
  expect(text).toContain('SCALARS =<%c3%a9>,%20"b" double');
});

test('XML VTK holds the grid and the fields', () => {
  const text = writeVtk(result, { format: 'xml' });
  const array = (name) => numbers(new RegExp(`Name="${name}"[^>]*>([^<]*)`).exec(text)[1]);
  expectGrid(array('Points'), array('connectivity'), array('sum'));
  expect(array('offsets').at(-1)).toBe(24);
  expect(text).toContain('Name="=&lt;é&gt;, &quot;b&quot;"');
});

test('an unknown field and a copy of a result are refused', () => {
  expect(() => writeCsv(result, { fields: ['sun'] })).toThrow(/Did you mean "sum"/);
  expect(() => writeVtk({ ...result })).toThrow(/solver returned/);
});
