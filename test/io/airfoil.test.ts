import { expect, test } from 'vitest';
import { readAirfoil } from '../../src/io/airfoil';
import { solveCavity } from '../../src/problems/free-streamlines/solve-cavity';

// An ellipse of half-thickness 0.06 on a parabolic camber line.
const xs = Array.from({ length: 21 }, (_, i) => Math.sin((Math.PI * i) / 40) ** 2);
const thickness = (x) => 0.12 * Math.sqrt(x * (1 - x));
const side = (sign) =>
  xs.map((x) => [x, 0.1 * x * (1 - x) + sign * thickness(x)].map((value) => Number(value.toFixed(7))));
const [upper, lower] = [side(1), side(-1)];
const points = [...upper.toReversed(), ...lower.slice(1)];
const rows = (list, separator = '  ') => list.map((point) => point.join(separator)).join('\n');
const selig = `Test 12\n${rows(points)}\n`;
const lednicer = `Test 12\n21. 21.\n\n${rows(upper)}\n\n${rows(lower)}\n`;

test.each([
  ['Selig', selig],
  ['Lednicer', lednicer],
  ['Lednicer without counts', lednicer.replace('21. 21.', '')],
  ['clockwise', `Test 12\n${rows(points.toReversed())}`],
  ['notes, a grid line and CRLF', `Test 12\r\nfrom a report of 1950\r\n-2 3 -2.5 3.5\r\n${rows(points)}\r\nThe end`],
  ['commas', `Test 12\n${rows(points, ',')}`],
  ['decimal commas', `Test 12\n${rows(points, ';').replaceAll('.', ',')}`],
])('reads %s', (_, text) => {
  expect(readAirfoil(text)).toEqual({ name: 'Test 12', points });
});

test.each([
  [lednicer.replace('21. 21.', '21. 20.'), /Line 2 declares 21 and 20 points, but 42 follow/],
  [lednicer.replace('21. 21.', '22. 20.'), /Line 2 declares 22 points on the first surface/],
  [selig.replace('\n1  0', '\n1.0000  ......'), /Line 2 has "1.0000 {2}......"/],
  [`${selig}100.00 0.0000`, /Line 43 has x = 100/],
  [rows(upper), /trailing edge round the leading edge/],
  ['Only a name', /0 points/],
])('refuses a damaged file %#', (text, message) => {
  expect(() => readAirfoil(text)).toThrow(message);
});

test('a cambered section is refused by a symmetric solver, and its thickness is not', () => {
  const flowPast = (options) =>
    solveCavity({ body: { type: 'points', points: readAirfoil(selig, options).points }, detachment: 'none' });
  expect(() => flowPast()).toThrow(/must be symmetric.*thicknessOnly/);
  expect(flowPast({ thicknessOnly: true }).velocity(0.5, 0.06)[0]).toBeCloseTo(1.12, 3);
});

test.each([
  ['an open trailing edge', [[1, 0.002], ...points.slice(1, -1), [1, -0.002]]],
  ['no point at the origin', points.filter(([x]) => x > 0)],
])('keeps %s, and drops a repeated point', (_, given) => {
  expect(readAirfoil(rows(given.flatMap((point, i) => (i === 7 ? [point, point] : [point])))).points).toEqual(given);
});
