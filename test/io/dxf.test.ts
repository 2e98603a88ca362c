import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError, LimitError } from '../../src/core/errors';
import { readDxf } from '../../src/io';
import { areaAndCentroid, outlinePoints } from './outline-points';
import {
  arc,
  block,
  box,
  busyDrawing,
  circle,
  drawing,
  insert,
  line,
  polyline,
  record,
  savedForms,
  xy,
} from './samples';

const shapesOf = (entities, sections, options) => readDxf(drawing(entities, sections), options).shapes;
const expectOutline = (outline, expected) =>
  expect(areaAndCentroid(outline).slice(0, expected.length)).toEqual(expected.map((value) => expect.closeTo(value, 4)));
const tagged = (code, values) => values.map((value) => [code, value]);
const mirrored = [230, -1];
// The half of the unit disc above the x axis, and the height of its centroid.
const halfDisc = polyline([
  [1, 0, 1],
  [-1, 0],
]);
const rise = 4 / (3 * Math.PI);

describe('entities', () => {
  test.each([0.3, -0.3, 2.5, -2.5])('a bulge of %f lies on the right side', (bulge) => {
    const angle = 4 * Math.atan(Math.abs(bulge));
    const [area, , y] = areaAndCentroid(
      shapesOf([
        polyline([
          [0, 0, bulge],
          [2, 0],
        ]),
      ])[0],
    );
    expect(area).toBeCloseTo((angle - Math.sin(angle)) / (2 * Math.sin(angle / 2) ** 2), 4);
    expect(Math.sign(y)).toBe(-Math.sign(bulge));
  });

  test('a mirrored system reverses x for arcs, circles and polylines, but not for lines', () => {
    expectOutline(shapesOf([arc([3, 0], 1, 270, 90, mirrored), line([-3, -1], [-3, 1], mirrored)])[0], [
      Math.PI / 2,
      -3 - rise,
      0,
    ]);
    expectOutline(
      shapesOf([
        polyline(
          [
            [3, -1, 1],
            [3, 1],
          ],
          mirrored,
        ),
      ])[0],
      [Math.PI / 2, -3 - rise, 0],
    );
    expect(shapesOf([circle([3, 4], 2, mirrored)])).toEqual([
      { type: 'circle', radius: 2, center: [-3, 4], name: '0' },
    ]);
  });

  test.each([1, -1])('an elliptical arc turns about its normal, z = %i', (z) => {
    const half = record('ELLIPSE', xy([5, 1]), xy([0, 4], 11), 40, 0.5, 41, 0, 42, Math.PI, 230, z);
    expectOutline(shapesOf([half, line([5, 5], [5, -3])])[0], [4 * Math.PI, 5 - 2 * z * rise, 1]);
  });

  test('a whole ellipse stays an ellipse', () => {
    const [shape] = shapesOf([record('ELLIPSE', xy([5, 1]), xy([3, 3], 11), 40, 0.5, 41, 0, 42, 6.283185)]);
    expect(shape).toMatchObject({ type: 'ellipse', center: [5, 1], rotationDeg: expect.closeTo(45, 9) });
    expectOutline(shape, [9 * Math.PI]);
  });

  test('a rational spline is exact, whatever the weights of its ends', () => {
    const controls = [
      [1, 0],
      [1, 1],
      [0, 1],
      [-1, 1],
      [-1, 0],
    ].map((at) => xy(at));
    const weights = [3, 3 * Math.SQRT2, 12, 12 * Math.SQRT1_2, 12];
    const spline = record('SPLINE', 71, 2, tagged(40, [0, 0, 0, 1, 1, 2, 2, 2]), tagged(41, weights), controls);
    const [shape] = shapesOf([spline, line([-1, 0], [1, 0])]);
    for (const [x, y] of outlinePoints(shape, 7).slice(0, 14)) expect(Math.hypot(x, y)).toBeCloseTo(1, 14);
  });

  test('a periodic spline closes: the quadratic one on a square has 5/6 of its area', () => {
    const controls = [
      [0, 0],
      [2, 0],
      [2, 2],
      [0, 2],
      [0, 0],
      [2, 0],
    ].map((at) => xy(at));
    expectOutline(shapesOf([record('SPLINE', 71, 2, tagged(40, [0, 1, 2, 3, 4, 5, 6, 7, 8]), controls)])[0], [
      10 / 3,
      1,
      1,
    ]);
  });

  test('a closed spline of one span is kept', () => {
    const controls = [
      [0, 0],
      [1, 0],
      [0, 1],
      [0, 0],
    ].map((at) => xy(at));
    expectOutline(shapesOf([record('SPLINE', 71, 3, tagged(40, [0, 0, 0, 0, 1, 1, 1, 1]), controls)])[0], [3 / 20]);
  });

  test('a spline through fit points follows the circle that they lie on', () => {
    const fits = Array.from({ length: 40 }, (_, i) =>
      xy([Math.cos((i * Math.PI) / 20), Math.sin((i * Math.PI) / 20)], 11),
    );
    expectOutline(shapesOf([record('SPLINE', 70, 1, fits)])[0], [Math.PI, 0, 0]);
    const open = record('SPLINE', xy([0, 1], 12), xy([0, -1], 13), fits.slice(0, 21));
    expectOutline(shapesOf([open, line([-1, 0], [1, 0])])[0], [Math.PI / 2, 0, rise]);
  });

  test('text, dimensions, paper space and hidden layers are ignored', () => {
    const tables = [record('LAYER', 2, 'Grid', 70, 1), record('LAYER', 2, 'off', 62, -7)];
    const clutter = [
      record('TEXT', 1, 'EOF'),
      record('DIMENSION', 2, '*D1'),
      ...[
        [67, 1],
        [8, 'GRID'],
        [8, 'off'],
      ].map((pair) => line([0, 0], [9, 9], pair)),
    ];
    expect(shapesOf([clutter, box(0, 0, 2, 1)], { tables })).toEqual(shapesOf([box(0, 0, 2, 1)]));
  });
});

describe('blocks', () => {
  test('any nesting of scaled, turned and mirrored inserts maps area and centroid', () => {
    const scale = fc.constantFrom(1, -1, 2, -0.5);
    const placing = fc.tuple(scale, scale, fc.integer({ min: -180, max: 360 }), fc.constantFrom(1, -1));
    const codes = ([sx, sy, turn, z]) => [41, sx, 42, sy, 50, turn, 230, z];
    const move = ([area, x, y], [sx, sy, turn, z]) => {
      const [cos, sin] = [Math.cos((turn * Math.PI) / 180), Math.sin((turn * Math.PI) / 180)];
      const [px, py] = [sx * (x - 1), sy * (y - 2)];
      return [area * Math.abs(sx * sy), z * (3 + cos * px - sin * py), 4 + sin * px + cos * py];
    };
    const curves = fc.constantFrom([halfDisc, [Math.PI / 2, 0, rise]], [circle([2, 0], 1), [Math.PI, 2, 0]]);
    const property = fc.property(curves, placing, placing, ([curve, moments], inner, outer) => {
      const blocks = [block('a', [1, 2], curve), block('b', [1, 2], insert('A', [3, 4], codes(inner)))];
      expectOutline(shapesOf([insert('b', [3, 4], codes(outer))], { blocks })[0], move(move(moments, inner), outer));
    });
    fc.assert(property, { numRuns: 40 });
  });

  test('an array turns with its insert, keeps its spacing, and passes on its layer', () => {
    const array = insert('pin', [0, 0], 8, 'pins', 41, 2, 42, 2, 50, 90, 70, 2, 71, 2, 44, 10, 45, 5);
    const [{ holes }] = shapesOf([box(-20, -20, 40, 40), array], { blocks: block('pin', [0, 0], circle([0, 0], 1)) });
    expect(holes).toEqual(
      [
        [0, 0],
        [0, 10],
        [-5, 0],
        [-5, 10],
      ].map((center) => ({ type: 'circle', radius: 2, center, name: 'pins' })),
    );
  });

  test('blocks that multiply past the limit are refused', () => {
    const blocks = [block('a', [0, 0]), block('b', [0, 0], insert('a', [0, 0], 70, 1000, 71, 1000))];
    expect(() => shapesOf([insert('b', [0, 0], 70, 1000)], { blocks })).toThrow(LimitError);
  });
});

describe('loops', () => {
  const sides = [
    [
      [0, 1],
      [0, 0],
    ],
    [
      [0, 0],
      [2, 0],
    ],
    [
      [2, 1],
      [0, 1],
    ],
  ];

  test('loose pieces join in any order and direction, and repeats count once', () => {
    const flips = fc.array(fc.boolean(), { minLength: 3, maxLength: 3 });
    fc.assert(
      fc.property(flips, fc.shuffledSubarray([0, 1, 2, 3, 1, 3], { minLength: 6 }), (isFlipped, order) => {
        const lines = sides.map((ends, i) => line(...(isFlipped[i] ? [...ends].reverse() : ends), 8, `side ${i}`));
        const pieces = [...lines, arc([2, 0.5], 0.5, 270, 90, 8, 'nose')];
        const [shape] = shapesOf(order.map((i) => pieces[i]));
        expectOutline(shape, [2 + Math.PI / 8]);
        expect(shape.names[shape.bulges.findIndex(Boolean)]).toBe('nose');
      }),
      { numRuns: 30 },
    );
  });

  test('a line over a side of a polyline names that side', () => {
    const shapes = shapesOf([line([2, 1], [2, 0], 8, 'wall'), box(0, 0, 2, 1, 8, 'slab'), box(0, 0, 2, 1)]);
    expect(shapes.map(({ names }) => names)).toEqual([['slab', 'wall', 'slab', 'slab']]);
  });

  test('loops nest by the even-odd rule, even where they touch', () => {
    const shapes = shapesOf([
      circle([5, 5], 1),
      circle([5, 5], 5),
      box(20, 0, 3, 3),
      box(0, 0, 10, 10),
      circle([5, 5], 5),
    ]);
    expect(shapes.map(({ type, holes }) => [type, holes?.map(({ radius }) => radius)])).toEqual([
      ['polygon', [5]],
      ['polygon', undefined],
      ['circle', undefined],
    ]);
  });

  test('a gap is reported with its place, and a tolerance closes it', () => {
    const entities = [...sides.map((ends) => line(...ends)), line([2, 0], [2, 0.99])];
    expect(() => shapesOf(entities)).toThrow(/open at \(2, 1\).*0\.01 away, at \(2, 0\.99\)/);
    expectOutline(shapesOf(entities, {}, { tolerance: 0.02 })[0], [2]);
  });

  test('layers can be chosen in any letter case', () => {
    const entities = [box(0, 0, 2, 1, 8, 'S\\U+00FCd'), line([0, 0], [5, 5], 8, 'axes')];
    expect(shapesOf(entities, {}, { layers: ['SÜD'] })[0].names[0]).toBe('Süd');
    expect(() => shapesOf(entities, {}, { layers: ['Sud'] })).toThrow(/Did you mean "Süd"/);
  });
});

test.each(Object.keys(savedForms))('a drawing saved as %s reads the same', (form) => {
  const read = readDxf(savedForms[form](busyDrawing));
  expect(read).toEqual(readDxf(busyDrawing));
  expect([read.units, read.shapes.length, read.shapes[0].holes.length]).toEqual(['m', 1, 4]);
});

test.each([
  [busyDrawing.slice(0, -40), /line \d+: the file is cut off/],
  [drawing([circle([0, 0], 'big')]), /line 30: expected a number for group code 40, but found "big"/],
  [drawing([circle([0, 0], 1, 210, 1, 230, 0)]), /CIRCLE is not parallel/],
  [drawing([insert('a', [0, 0])]), /missing block "a"/],
  [drawing([insert('a', [0, 0])], { blocks: block('a', [0, 0], insert('a', [0, 0])) }), /inside itself/],
  [drawing([arc([0, 0], 1, 0, 180), arc([0, 0], 1, 180, 0), line([1, 0], [-1, 0])]), /3 curves that meet at \(1, 0\)/],
  [drawing([record('ELLIPSE', xy([0, 0]), xy([1, 0], 11), 40, 0)]), /flattened/],
  [drawing([record('REGION')]), /no outline.*REGION/],
  ['AC1032\0\0\0', /DWG/],
])('bad drawing %# names the cause', (text, message) => {
  expect(() => readDxf(text)).toThrow(InputError);
  expect(() => readDxf(text)).toThrow(message);
});
