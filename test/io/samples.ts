import { readFileSync } from 'node:fs';

export const fixture = (name) => new Uint8Array(readFileSync(new URL(`fixtures/${name}`, import.meta.url)));
export const fixtureText = (name) => new TextDecoder().decode(fixture(name));

/** The same text as Windows, old Macs and editors save it. */
export const savedForms = {
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  'CR LF': (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'trailing blanks and no last line ending': (text) => Buffer.from(text.replaceAll('\n', ' \t\n').trimEnd()),
};

/** A DXF record from its type and its group codes and values in turn. */
export const record = (type, ...pairs) => [0, type, ...pairs.flat(Infinity)];
export const xy = ([x, y], code = 10) => [code, x, code + 10, y];
export const line = (from, to, ...more) => record('LINE', xy(from), xy(to, 11), more);
export const circle = (center, radius, ...more) => record('CIRCLE', xy(center), 40, radius, more);
export const arc = (center, radius, from, to, ...more) => record('ARC', xy(center), 40, radius, 50, from, 51, to, more);
/** A closed polyline through vertices [x, y, bulge?]. */
export const polyline = (vertices, ...more) =>
  record(
    'LWPOLYLINE',
    70,
    1,
    more,
    vertices.map(([x, y, bulge = 0]) => [10, x, 20, y, 42, bulge]),
  );
export const box = (x, y, width, height, ...more) =>
  polyline(
    [
      [x, y],
      [x + width, y],
      [x + width, y + height],
      [x, y + height],
    ],
    more,
  );
export const block = (name, base, ...entities) => [record('BLOCK', 2, name, xy(base)), entities, record('ENDBLK')];
export const insert = (name, at, ...more) => record('INSERT', 2, name, xy(at), more);

export function drawing(entities, { header = [], tables = [], blocks = [] } = {}) {
  const sections = Object.entries({ HEADER: header, TABLES: tables, BLOCKS: blocks, ENTITIES: entities });
  const records = sections.map(([name, body]) => [record('SECTION', 2, name), body, record('ENDSEC')]);
  return `${[records, record('EOF')].flat(Infinity).join('\n')}\n`;
}

/** A drawing with every kind of entity that is read. */
export const busyDrawing = drawing(
  [
    line([0, 0], [20.5, 0], 8, 'Süd'),
    arc([20.5, 5], 5, 270, 90),
    record(
      'SPLINE',
      71,
      2,
      [0, 0, 0, 1, 1, 1].map((knot) => [40, knot]),
      xy([20.5, 10]),
      xy([10, 14]),
      xy([0, 10]),
    ),
    record('SPLINE', xy([0, 10], 11), xy([-1, 5], 11), xy([0, 0], 11)),
    record('ELLIPSE', xy([18, 5]), xy([1, 1], 11), 40, 0.5),
    insert('slot', [2, 2], 41, 2, 70, 2, 44, 6),
    record('POLYLINE', 70, 1),
    [
      [5, 6],
      [8, 6],
      [8, 8],
    ].map((at) => record('VERTEX', xy(at))),
    record('SEQEND'),
  ],
  {
    header: [9, '$INSUNITS', 70, 6],
    blocks: block(
      'slot',
      [0, 0],
      polyline([
        [0, 0],
        [1, 0, 1],
        [1, 1],
        [0, 1],
      ]),
    ),
  },
);

/** A quarter of the annulus between the radii 1 and 2. */
export const sampleGismo = `<?xml version="1.0" encoding="UTF-8"?>
<xml>
  <Geometry type="TensorNurbs2" id="7">
    <Basis type="TensorNurbsBasis2">
      <Basis type="TensorBSplineBasis2">
        <Basis type="BSplineBasis" index="0"><KnotVector degree="2">0 0 0 1 1 1</KnotVector></Basis>
        <Basis type="BSplineBasis" index="1"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>
      </Basis>
      <weights>1 ${Math.SQRT1_2} 1 1 ${Math.SQRT1_2} 1</weights>
    </Basis>
    <!-- In the plane z = 0 -->
    <coefs geoDim="3">1 0 0  1 1 0  0 1 0  2 0 0  2 2 0  0 2 0</coefs>
  </Geometry>
  <MultiPatch parDim="2" id="0">
    <patches type="id_range">7 7</patches>
    <boundary name="rim é">7 3 7 4</boundary>
  </MultiPatch>
</xml>`;
