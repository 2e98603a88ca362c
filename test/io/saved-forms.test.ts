// Every reader, on its file as people save and type it.
import { describe, expect, test } from 'vitest';
import { readAirfoil, readDxf, readGismo, readGmsh, readPoints } from '../../src/io';
import { parseJson } from '../../src/study/json';
import { readTable } from '../../src/sweep/table';
import { busyDrawing, fixtureText, savedForms } from './samples';

const foil = 'Göttingen 0\n1.0 0.0\n0.5 0.061\n0.1 0.042\n0.0 0.0\n0.1 -0.031\n0.5 -0.025\n1.0 0.0\n';
const axis = '<Basis><KnotVector degree="1">0 0 1.5 1.5</KnotVector></Basis>\n';
const patch = `<xml>
<Geometry type="TensorBSpline2" id="0"><Basis>\n${axis}${axis}</Basis>
<coefs geoDim="2">0 0 2.5 0 0 1.25 2.5 1.25</coefs></Geometry>
<MultiPatch><patches type="id_range">0 0</patches><boundary name="Süd">0 3</boundary></MultiPatch>
</xml>\n`;
const base = { title: '', material: { E: 1, thickness: 1 }, supports: [{ at: [0, 0] }] };
const readCases = (data) => readTable(data, base);
const cases = 'title\tmaterial.thickness\tmaterial.E\nBüro\t0.25\t1.5\nHalle\t0.5\t30\n';

const readers = {
  'Gmsh 2.2': [readGmsh, fixtureText('panel-22.msh')],
  'Gmsh 4.1': [readGmsh, fixtureText('panel-41.msh')],
  DXF: [readDxf, busyDrawing],
  'G+Smo': [readGismo, patch],
  airfoil: [readAirfoil, foil],
  points: [readPoints, 'Höhe\nx\ty\n0.5\t1.25\n2\t-3.5\n'],
  'table of cases': [readCases, cases],
};

/** Rewrites each number that has a decimal point, but for a Gmsh file's version. */
const numbers = (spell) => (text) => text.replace(/(?<!MeshFormat\n)\b\d+\.\d+\b(?![e.])/g, spell);

const typedForms = {
  'decimal commas': numbers((number) => number.replace('.', ',')),
  'Fortran exponents': numbers((number) => `${number}D+00`),
  'empty lines at both ends': (text) => `\n\n${text}\n\n`,
  'the end mark of DOS': (text) => `${text}\x1a`,
};

describe.each(Object.entries(readers))('%s', (_, [read, text]) => {
  test.each(Object.entries({ ...savedForms, ...typedForms }))('with %s', (_, save) => {
    expect(read(save(text))).toEqual(read(text));
  });

  test('in capitals', () => {
    const lower = (value) => JSON.stringify(value).toLowerCase();
    expect(lower(read(text.toUpperCase()))).toBe(lower(read(text)));
  });
});

test.each(Object.entries(savedForms))('JSON with %s', (_, save) => {
  expect(parseJson(save('{\n"title": "Büro",\n"E": 3e9\n}\n')).value).toEqual({ title: 'Büro', E: 3e9 });
});

test('G+Smo text is read in the code page that it declares', () => {
  const text = `<?xml version="1.0" encoding="windows-1251"?>${patch.replace('Süd', '\xce\xf1\xfc')}`;
  expect(readGismo(Buffer.from(text, 'latin1')).patches[0].names[2]).toEqual(['Ось']);
});

describe('an airfoil from a spreadsheet', () => {
  const { name, points } = readAirfoil(foil);
  const table = (header, row) => [name, header, ...points.map(row)].join('\n');

  test.each([
    ['sep=;\nx;y', (at) => at.join(';').replaceAll('.', ',')],
    ['y/c,x/c', ([x, y]) => `${y},${x}`],
    ['id,x,y,note', (at, i) => `${i},${at},ok`],
    ['', ([x, y]) => `${x} ${y} 0.0`],
  ])('with the header %j', (header, row) => expect(readAirfoil(table(header, row))).toEqual({ name, points }));

  test('has no name if it has only a header', () => expect(readAirfoil(`x,y\n${points.join('\n')}`).name).toBe(''));

  test.each(['NaN', '#N/A', '#DIV/0!'])('is refused if its first point has %s', (cell) => {
    expect(() => readAirfoil(foil.replace('1.0', cell))).toThrow(/^Line 2 has/);
  });
});

test('a cell of a table may hold a list', () => {
  expect(readCases('supports[0].at;material\n[2, 1];"{""E"": 3}"').rows).toEqual([[[2, 1], { E: 3 }]]);
});

test.each(['material.E;material.thickness\n30.000;0,25', 'material.E,material.thickness\n"30,000",1'])(
  'a thousands mark in %j is not taken for a decimal one',
  (text) => expect(() => readCases(text)).toThrow(/Line 2 .* thousands marks/),
);
