import fc from 'fast-check';
import { expect, test } from 'vitest';
import { weldedSurface } from '../../src/io/surface';
import { plotSvg } from '../../src/plot';
import { colorScale } from '../../src/plot/color-scale';
import { regionsAbove } from '../../src/plot/contours';
import { lineChart } from '../../src/plot/line-chart';
import { viewOf } from '../../src/problems/view';
import { gridResult } from './grid-result';

const textsOf = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)/g)].map(([, text]) => text);
const signedArea = (loops) =>
  loops
    .flatMap((loop) => loop.slice(1).map(([x, y], i) => (loop[i][0] * y - loop[i][1] * x) / 2))
    .reduce((a, b) => a + b, 0);
const hill = (x, y) => 3 - (x - 0.77) ** 2 - (y - 0.31) ** 2;

test('the region above a level has the right area, with holes and along the boundary', () => {
  const surface = weldedSurface(
    viewOf(gridResult({ radius: (x, y) => Math.hypot(x - 1, y - 0.5), x: (x) => x }, { cells: 100 })),
  );
  const ring = regionsAbove(surface, surface.values('radius'))(0.4);
  expect(ring).toHaveLength(2);
  expect(signedArea(ring)).toBeCloseTo(2 - 0.16 * Math.PI, 3);
  for (const level of [0.5, 0.777])
    expect(signedArea(regionsAbove(surface, surface.values('x'))(level))).toBeCloseTo(2 - level, 12);
});

test('a seam between triangles that divide their shared side differently is not traced', () => {
  const points = new Float64Array([0, 0, 6, 0, 3, 3, 3, -3, 2, 0, 4, 0, 3, 0]);
  const triangles = new Int32Array([0, 4, 2, 4, 5, 2, 5, 1, 2, 0, 3, 6, 6, 3, 1]);
  const loops = regionsAbove({ points, triangles }, new Float64Array(7))(0);
  expect([loops.map((loop) => loop.length), signedArea(loops)]).toEqual([[5], 18]);
});

test('levels cover any range with distinct labels, and zero is a level of a diverging scale', () => {
  const end = fc.integer({ min: -1000, max: 1000 });
  fc.assert(
    fc.property(end, end, fc.integer({ min: -30, max: 30 }), (a, b, power) => {
      const [low, high] = [Math.min(a, b) * 10 ** power, Math.max(a, b) * 10 ** power];
      const { levels, colors } = colorScale(low, high);
      const slack = 0.021 * (levels[1].value - levels[0].value);
      expect(levels[0].value - slack).toBeLessThanOrEqual(low);
      expect(levels.at(-1).value + slack).toBeGreaterThanOrEqual(high);
      expect(new Set(levels.map(({ label }) => label)).size).toBe(colors.length + 1);
      if (low < 0 && high > 0) expect(levels.map(({ label }) => label)).toContain('0');
    }),
  );
});

test('the extreme is found between the points of the tessellation, and the picture is compact', () => {
  const svg = plotSvg(gridResult({ hill }, { cells: 100 }));
  expect(textsOf(svg)).toContain('Plate · extreme 3 at (0.77, 0.31)');
  expect(svg.length).toBeLessThan(15_000);
});

test('the scale does not follow a field into a singular point', () => {
  const result = gridResult(
    { spike: (x, y) => 1 / (Math.hypot(x - 1, y - 0.5) + 1e-9) },
    { singularPoints: [[1, 0.5]] },
  );
  const texts = textsOf(plotSvg(result));
  expect(Math.max(...texts.map(Number).filter(Number.isFinite))).toBeLessThan(30);
  expect(texts[1]).toMatch(/singular/);
  expect(plotSvg(result, { section: { from: [0, 0], to: [2, 1] } })).toContain('unbounded');
});

test.each([[[0, 0, 1000, 1]], [[0, 0, 1e-9, 1e-6]], [[5e6, 5e6, 5e6 + 3, 5e6 + 2]]])(
  'the box %j gives a finite picture of any field',
  (box) => {
    const result = gridResult({ zero: () => 0, constant: () => -7, x: (x) => x }, { box, cells: 4 });
    for (const field of ['zero', 'constant', 'x', null]) {
      const svg = plotSvg(result, { field, mesh: true });
      expect(svg).not.toMatch(/NaN|Infinity|undefined/);
      expect(svg.includes('stretched')).toBe(box[0] === 0);
    }
  },
);

test.each([
  [1e305, true],
  [1e-300, true],
  [1e308, false],
  [1e-320, false],
])('values of size %d are drawn without NaN, or refused', (size, isDrawn) => {
  const result = gridResult({ wave: (x) => size * (x - 1) }, { cells: 4 });
  for (const options of [{}, { section: { from: [0, 0], to: [2, 1] } }]) {
    if (isDrawn) expect(plotSvg(result, options)).not.toMatch(/NaN|Infinity/);
    else expect(() => plotSvg(result, options)).toThrow(/too large or too small to draw/);
  }
});

test('the legend lists the marks that are drawn, and names stay text', () => {
  const marks = [
    { type: 'point-load', at: [1, 0.5], force: 1 },
    {
      type: 'edge',
      style: 'clamped',
      path: [
        [0, 0],
        [2, 0],
      ],
    },
  ];
  const svg = plotSvg(gridResult({ hill }, { marks, title: '<script>&\0' }));
  expect(textsOf(svg).slice(-2)).toEqual(['Clamped', 'Point load']);
  expect(svg).toContain('&lt;script&gt;&amp;\ufffd');
});

test('a section is a chart, and must cross the domain', () => {
  const result = gridResult({ hill });
  expect(textsOf(plotSvg(result, { section: { from: [-1, 0.5], to: [2, 0.5] } }))).toContain(
    'Distance along the section',
  );
  expect(() => plotSvg(result, { section: { from: [3, 0], to: [4, 0] } })).toThrow(/does not cross/);
  expect(() => plotSvg(result, { field: 'hil' })).toThrow(/Did you mean "hill"/);
});

test('a power law is one straight stroke on logarithmic axes, and a curve breaks at NaN', () => {
  const x = [1, 2, 5, 20, 100];
  const series = [
    { label: 'law', x, y: x.map((value) => value ** -3) },
    { label: 'broken', x, y: [1, 1, NaN, 1, 1] },
  ];
  const [chart, legend] = lineChart({ series, xAxis: { isLog: true }, yAxis: { isLog: true } }, 600);
  const strokes = [...chart.body.matchAll(/d="([^"]*)"[^>]*stroke-width="2"/g)].map(([, d]) => d);
  expect(strokes[0]).toBe('M80 26l490 280');
  expect(strokes[1].match(/M/g)).toHaveLength(2);
  expect(textsOf(chart.body)).toContain('1e−6');
  expect(textsOf(legend.body)).toEqual(['law', 'broken']);
});
