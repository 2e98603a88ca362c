// Names from users' files stay text in every output.
import { parseXml, XmlElement } from '@rgrove/parse-xml';
import { csvParseRows } from 'd3-dsv';
import { describe, expect, test } from 'vitest';
import { readDxf, writeCsv, writeVtk } from '../../src/io';
import { csvText } from '../../src/io/csv';
import { plotSvg } from '../../src/plot';
import { loadJob, solveJob } from '../../src/study/run';
import { writeSheet } from '../../src/study/sheet';
import { formatSummary } from '../../src/study/summary';
import { box, drawing } from '../io/samples';
import { gridResult } from '../plot/grid-result';

const names = ['</title></svg><b onclick="a">&amp; ]]> -->', `=1+1,"x";'é\x1b[2J`, 'toString'];

/** Every element's name and attributes' names, and all text. */
function outlineOf(xml) {
  const tags = new Set();
  const visit = (element) => {
    for (const name of [element.name, ...Object.keys(element.attributes)]) tags.add(name);
    for (const child of element.children) if (child instanceof XmlElement) visit(child);
  };
  const { root } = parseXml(xml);
  visit(root);
  return { tags: [...tags].sort(), text: root.text };
}

/** The name is a title, a file, a layer, a load case, a combination and a probe. */
function solveNamed(name) {
  const problem = {
    kind: 'plate-cases',
    title: name,
    shape: { type: 'file', path: name },
    material: { D: 1, nu: 0.3 },
    edges: { [name]: 'simple' },
    cases: {
      [name]: [
        { type: 'edge', name, force: 1 },
        { type: 'pressure', value: 1 },
      ],
    },
    combinations: { [`${name}!`]: { [name]: 2 } },
    probes: [{ name, at: [0.5, 0.5] }],
    options: { method: { type: 'hhj', degree: 2, meshSize: 1 } },
  };
  return solveJob(loadJob(JSON.stringify(problem), () => drawing([box(0, 0, 1, 1, 8, name)])));
}

const asXml = (html) => html.replace('<!doctype html>', '').replace(/<meta[^>]*>/g, '');

describe.each(names)('the name %j', (name) => {
  const shown = name.replace('\x1b', '\ufffd');

  test('is read as it stands', () => {
    expect(readDxf(drawing([box(0, 0, 1, 1, 8, name)])).shapes[0].names[0]).toBe(name);
  });

  test('adds no markup to a picture or a sheet, and no control character to a summary', () => {
    const [plain, named] = [solveNamed('plain'), solveNamed(name)];
    const picture = ({ cases }) => plotSvg(Object.values(cases)[0], { width: 2000 });
    for (const write of [picture, (solution) => asXml(writeSheet(solution))]) {
      const { tags, text } = outlineOf(write(named));
      expect(tags).toEqual(outlineOf(write(plain)).tags);
      expect(text).toContain(shown);
    }
    expect(formatSummary(named)).not.toMatch(/[^\P{Cc}\n]/u);
    expect(JSON.stringify(named.result).split(JSON.stringify(name)).length).toBe(
      JSON.stringify(plain.result).split('"plain"').length,
    );
  });

  test('adds no line to a legacy VTK file, no markup to an XML one, and no cell to a table', () => {
    const [plain, named] = ['plain', `${name}\nPOINTS`].map((each) =>
      gridResult({ [each]: () => 1 }, { cells: 1, title: each }),
    );
    expect(writeVtk(named).split('\n')).toHaveLength(writeVtk(plain).split('\n').length);
    expect(outlineOf(writeVtk(named, { format: 'xml' })).tags).toEqual(
      outlineOf(writeVtk(plain, { format: 'xml' })).tags,
    );
    expect(csvParseRows(writeCsv(named)).map((row) => row.length)).toEqual([3, 3, 3, 3, 3]);
  });
});

test.each(['=A1', '+A1', '-A1', '@SUM(A1)', '\t=A1', '\r=A1', '\n=A1', ' =A1', '＝A1'])(
  'a spreadsheet does not take %j for a formula',
  (text) => expect(csvParseRows(csvText(text))).toEqual([[`'${text}`]]),
);

test('a tab cannot start a cell of its own', () => expect(csvText('a\t=A1')).toBe('"a\t=A1"'));
