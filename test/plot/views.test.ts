import { expect, test } from 'vitest';
import { InputError } from '../../src';
import { writeCsv, writeVtk } from '../../src/io';
import { plotSvg } from '../../src/plot';
import { regionsAbove } from '../../src/plot/contours';
import { sliceOf } from '../../src/plot/slice';
import { gridView, volumeGridView } from '../../src/problems/grid-view';
import { withView } from '../../src/problems/view';

const fields = [{ name: 'psi', label: 'Stream function' }];
// Half an annulus, numbered clockwise.
const pointAt = (i, j) => [(1 + j / 10) * Math.cos((Math.PI * i) / 60), (1 + j / 10) * Math.sin((Math.PI * i) / 60)];
const ring = gridView([{ counts: [61, 21], pointAt, valueAt: (_, i, j) => pointAt(i, j)[0] + 2 * pointAt(i, j)[1] }], {
  title: 'Ring',
  fields,
  isolines: [{ field: 'psi' }],
  charts: () => [
    { name: 'wall', title: 'On the <wall>', series: [{ label: '=a', x: [0, 1], y: [2, 3] }], xAxis: {}, yAxis: {} },
  ],
});
const box = volumeGridView(
  { counts: [3, 4, 5], pointAt: (i, j, k) => [i, j, k], valueAt: (_, i, j, k) => i + 2 * j + 3 * k },
  { title: 'Box', fields, sample: (_, at) => new Float64Array(at.length / 3).fill(NaN) },
);

test('a mapped grid reproduces a linear field, and is NaN outside', () => {
  const [inside, outside] = ring.sample('psi', [0.3, 1.7, 0, 0.5]);
  expect(inside).toBeCloseTo(3.7, 12);
  expect(outside).toBeNaN();
});

test('an isoline runs unbroken from boundary to boundary', () => {
  const surface = ring.tessellate();
  const lines = regionsAbove(surface, surface.values('psi'), false)(4);
  expect(lines).toHaveLength(1);
  for (const [x, y] of lines[0]) expect(x + 2 * y).toBeCloseTo(4, 12);
  for (const end of [lines[0][0], lines[0].at(-1)]) expect(Math.hypot(...end)).toBeCloseTo(3, 2);
});

test('a chart is drawn and written by name, and its text stays text', () => {
  const result = withView({}, () => ring);
  expect(plotSvg(result, { chart: 'wall' })).toContain('On the &lt;wall&gt;');
  expect(writeCsv(result, { chart: 'wall' })).toBe("curve,x,y\n'=a,0,2\n'=a,1,3\n");
  expect(() => plotSvg(result, { chart: 'wal' })).toThrow(/"wall"/);
});

test.each([0, 1.3, 2, 3])('the slice at y = %d covers the section and holds the field', (at) => {
  const { points, triangles, values } = sliceOf(box, { axis: 'y', at }).tessellate();
  let area = 0;
  for (let i = 0; i < triangles.length; i += 3) {
    const [a, b, c] = Array.from(triangles.subarray(i, i + 3), (p) => points.subarray(2 * p));
    area += ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
  }
  expect(area).toBeCloseTo(8, 9);
  for (const [i, value] of values('psi').entries())
    expect(value).toBeCloseTo(points[2 * i] + 2 * at + 3 * points[2 * i + 1], 6);
});

test('a result in space is written as tetrahedra', () => {
  const result = withView({}, () => box);
  expect(writeVtk(result)).toContain('CELL_TYPES 144\n10\n');
  expect(writeCsv(result)).toMatch(/^x,y,z,psi\n0,0,0,0\n1,0,0,1\n/);
  expect(() => plotSvg(result, { slice: { axis: 'x', at: 9 } })).toThrow(InputError);
});

test('a result with only curves gives them as VTK segments, broken at NaN', () => {
  const series = [
    { label: 'a', x: [0, 1, 2, 3], y: [5, 6, NaN, 7] },
    { label: 'b', x: [0, 1], y: [8, 9] },
  ];
  const charts = () => [{ name: 'outline', title: 'Outline', series, xAxis: {}, yAxis: {} }];
  const text = writeVtk(withView({}, () => ({ type: 'chart', title: 'Drop', charts })));
  expect(text).toContain('POINTS 5 double\n0 5 0\n1 6 0\n3 7 0\n0 8 0\n1 9 0\nCELLS 2 6\n2 0 1\n2 3 4\n');
  expect(text).toMatch(/curve double 1\nLOOKUP_TABLE default\n0\n0\n0\n1\n1\n$/);
});
