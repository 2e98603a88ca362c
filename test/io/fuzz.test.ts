import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError, LimitError } from '../../src/core/errors';
import { compileExpression } from '../../src/core/expression';
import { parse } from '../../src/core/schema';
import { anyDomainSchema } from '../../src/geometry/domain';
import { readAirfoil, readDxf, readGismo, readGmsh, readPoints } from '../../src/io';
import { parseJson } from '../../src/study/json';
import { loadJob } from '../../src/study/run';
import { readTable } from '../../src/sweep/table';
import { busyDrawing, fixture, sampleGismo } from './samples';

const words = [
  '0',
  '-1',
  '3',
  '1e308',
  '1e-320',
  '2147483648',
  '99999999999999',
  'NaN',
  '',
  '\n',
  '$',
  ...['"', ',', ';', '\\', '\0', '[', '{', '(', '^', '-', '1e999', '1,5', '\xff\xfe', '__proto__', 'constructor'],
  '\xff\xff\xff\x7f',
];
const mutation = fc.tuple(
  fc.constantFrom('byte', 'word', 'cut', 'repeat'),
  fc.nat(),
  fc.nat(255),
  fc.constantFrom(...words),
);

function mutate(text, [type, place, size, word]) {
  const [head, tail] = [text.slice(0, place % (text.length + 1)), text.slice(place % (text.length + 1))];
  if (type === 'byte') return head + String.fromCharCode(size) + tail.slice(1);
  if (type === 'word') return head.replace(/\S{0,24}$/, '') + word + tail.replace(/^\S{0,24}/, '');
  return head + (type === 'cut' ? tail.slice(size) : tail.slice(0, size) + tail);
}

const refused = Symbol('refused');

function attempt(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError || error instanceof LimitError) return refused;
    throw error;
  }
}

/** `read` must take the bytes as they are. Whatever it makes of damaged ones must pass `check`. */
function damage(bytes, read, check) {
  const text = Buffer.from(bytes).toString('latin1');
  expect(check(read(Buffer.from(bytes)))).not.toBe(false);
  const property = fc.property(fc.array(fc.noBias(mutation), { minLength: 1, maxLength: 3 }), (mutations) => {
    const outcome = attempt(() => read(Buffer.from(mutations.reduce(mutate, text), 'latin1')));
    return outcome === refused || check(outcome);
  });
  fc.assert(property, { numRuns: Number(process.env.NABLA4_FAULTS ?? 1000) });
}

const meshes = ['panel-22', 'panel-41-part', 'panel-22-bin-parametric', 'panel-41-bin-order2'];

test.each([
  ...meshes.map((name) => [name, fixture(`${name}.msh`), (data) => [readGmsh(data)]]),
  ['a drawing', Buffer.from(busyDrawing), (data) => readDxf(data).shapes],
  ['patches', Buffer.from(sampleGismo), (data) => [readGismo(data)]],
])('damage to %s gives valid geometry or a typed error', (_, bytes, read) => {
  damage(bytes, read, (domains) => {
    for (const domain of domains) parse(anyDomainSchema, domain);
  });
});

const outline = Array.from({ length: 17 }, (_, i) => [
  (1 + Math.cos((Math.PI * i) / 8)) / 2,
  0.06 * Math.sin((Math.PI * i) / 8),
]);
const rows = (points, separator) => points.map((point) => point.map((x) => x.toFixed(5)).join(separator)).join('\n');

test.each([
  ['comma-separated points', `"x","y"\n${rows(outline, ',')}\n`, readPoints],
  ['points with decimal commas', `Title\r\nx;y\r\n${rows(outline, ';').replaceAll('.', ',')}`, readPoints],
  ['points in UTF-16', Buffer.from(`\ufeff${rows(outline, '\t')}`, 'utf16le'), readPoints],
  ['a Selig airfoil', `Test\n${rows(outline, ' ')}\n`, (data) => readAirfoil(data).points],
  [
    'a Lednicer airfoil',
    `Test\n9. 9.\n\n${rows(outline.slice(0, 9).reverse(), ' ')}\n\n${rows(outline.slice(8), ' ')}\n`,
    (data) => readAirfoil(data, { thicknessOnly: true }).points,
  ],
])('damage to %s gives finite points or a typed error', (_, bytes, read) => {
  damage(
    bytes,
    read,
    (points) => points.length > 0 && points.every((point) => point.length === 2 && point.every(Number.isFinite)),
  );
});

const base = {
  kind: 'beam',
  title: 'A "short" span\\',
  length: 5.5,
  stiffness: 2e-7,
  ends: { left: 'simple', right: null },
  loads: [{ type: 'point', at: -1, force: true }, []],
};

test('a damaged problem file is read as JSON.parse reads it, or gives a typed error', () => {
  damage(
    JSON.stringify(base, null, 1),
    (data) => [data, parseJson(data).value, loadJob(data)],
    ([data, value]) => {
      // The reader decodes other bytes itself.
      if (data.every((byte) => (byte >= 32 ? byte < 127 : byte === 10)))
        expect(value).toEqual(JSON.parse(data.toString()));
    },
  );
});

test('a damaged expression gives a number or a typed error', () => {
  const text = 'x < 0.5 && y >= 0 ? - sin( pi * x ) ^ 2 : max( x , 1e-3 , y ** -2 ) / ( 1 + e ) % 3';
  const evaluate = (data) => compileExpression(data.toString('latin1'), ['x', 'y'], 'load')([0.7, 2]);
  damage(text, evaluate, (value) => typeof value === 'number');
});

test.each([
  'title,length,loads[0].force,ends\n"a, ""b"" c",4,1.5e3,clamped\nd,5,,"{""left"": ""free""}"\n',
  'Spans\r\n\r\nLength ; stiffness ; options.tolerance\r\n4,5 ; 2,1E7 ; 0,001\r\n# note\r\n6 ; 1D7 ; \r\n',
])('a damaged table of cases gives rows that fit the header, or a typed error: %#', (text) => {
  damage(
    text,
    (data) => readTable(data, base),
    ({ columns, rows }) =>
      rows.every(
        (row) => row.length <= columns.length && row.every((cell) => typeof cell !== 'number' || Number.isFinite(cell)),
      ),
  );
  expect(Object.keys(Object.prototype)).toEqual([]);
});

test.each([
  ['signs', `${'-'.repeat(9000)}x`],
  ['powers', `${'x^'.repeat(4900)}1`],
  ['sums', `${'x+'.repeat(4900)}1`],
  ['choices', `${'x?1:'.repeat(2400)}1`],
  ['arguments', `max(${'x,'.repeat(4900)}1)`],
])('an expression with thousands of %s does not overflow the stack', (_, text) => {
  const outcome = attempt(() => compileExpression(text, ['x'], 'load')([1]));
  expect(outcome === refused || Number.isFinite(outcome)).toBe(true);
});
