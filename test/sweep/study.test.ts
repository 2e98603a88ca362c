import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError, LimitError } from '../../src';
import { csvLines } from '../../src/sweep/csv';
import { Journal } from '../../src/sweep/journal';
import { Cases } from '../../src/sweep/study';
import { solveTask } from '../../src/sweep/task';
import { savedForms } from '../io/samples';
import { base, readRows, scratchPaths } from './studies';

const casesOf = (study, files = {}) => new Cases({ base, ...study }, (path) => files[path]);
const listed = (cases) => Array.from({ length: cases.count }, (_, i) => cases.parameters(i));

test('a grid has every combination, and leaves the base as it is', () => {
  const vary = {
    'material.D': [1, 2],
    'loads[0].value': { from: 1, to: 100, count: 3, spacing: 'log' },
    'options.tolerance': [1e-3],
  };
  const cases = casesOf({ vary });
  expect(listed(cases).map(Object.values)).toEqual(
    [1, 2].flatMap((D) => [1, 10, 100].map((value) => [D, value, 1e-3])),
  );
  expect(solveTask(cases.task(4)).result.maxDeflection.value).toBeCloseTo(0.0063266, 5);
  expect(base.material.D).toBe(1);
});

const clean = 'material.D,edges.default,loads[0].value\n1.5,simple,2000\n2.25,clamped,\n';

test.each([
  ['semicolons and decimal commas', 'material.D;edges.default;loads[0].value\r\n1,5;simple;2000\r\n2,25;clamped;\r\n'],
  [
    'a title, empty rows and letter case',
    'Plates, run é,,\n\n MATERIAL.d ,Edges.Default,Loads[0].Value\n,,\n"1.5",simple,2.0D+03\n# note\n2.25,clamped',
  ],
  ['tabs in UTF-16', Buffer.from(`\ufeff${clean.replaceAll(',', '\t')}`, 'utf16le')],
  ["a spreadsheet's hint", `sep=;\n${clean.replaceAll(',', ';')}`],
])('a table with %s gives the same cases', (_, text) => {
  const [expected, found] = [clean, text].map((table) => casesOf({ cases: 'a.csv' }, { 'a.csv': table }));
  expect(listed(expected)).toEqual([
    { 'material.D': 1.5, 'edges.default': 'simple', 'loads[0].value': 2000 },
    { 'material.D': 2.25, 'edges.default': 'clamped' },
  ]);
  expect(listed(found)).toEqual(listed(expected));
  expect(found.fingerprint).toBe(expected.fingerprint);
});

test.each([
  [{ vary: { 'materal.D': [1] } }, /Did you mean "material"/],
  [{ vary: { 'material.DD': [1] } }, /unknown key "DD"/],
  [{ vary: { 'loads[1].value': [1] } }, /has 1 entries/],
  [{ vary: { '__proto__.polluted': [1] } }, /not a path/],
  [{ vary: { 'material.D': [] } }, /at least one/],
  [{ vary: { 'loads.0.value': [() => 1] } }, /cannot be a function/],
  [{ vary: { 'material.D': [1] }, cases: [{ 'material.D': 2 }] }, /twice/],
  [{ cases: 'wide.csv' }, /wide.csv.*Line 3 has 2 cells/],
  [{ cases: 'marks.csv' }, /Line 2 has "1.234,5"/],
])('a bad study is refused: %j', (study, message) => {
  const load = () => casesOf(study, { 'wide.csv': 'material.D\n1\n2;3', 'marks.csv': 'material.D;title\n1.234,5;a' });
  expect(load).toThrow(InputError);
  expect(load).toThrow(message);
});

test('too many cases are refused', () => {
  const range = { from: 1, to: 2, count: 1e4 };
  expect(() => casesOf({ vary: { 'material.D': range, 'shape.width': range } })).toThrow(LimitError);
});

test('a job carries its files, and can read no others', () => {
  const study = {
    base: { ...base, shape: { type: 'file', path: 'a.msh' } },
    vary: { 'shape.path': ['a.msh', 'b.msh'] },
  };
  const mesh = readFileSync('test/io/fixtures/panel-22.msh', 'utf8');
  const cases = casesOf(study, { 'a.msh': mesh, 'b.msh': 'broken' });
  expect(solveTask(cases.task(0))).toHaveProperty('result.maxDeflection');
  expect(solveTask(cases.task(1)).errorType).toBe('InputError');
  expect(casesOf(study, { 'a.msh': mesh, 'b.msh': 'changed' }).fingerprint).not.toBe(cases.fingerprint);
  const problem = { ...base, shape: { type: 'file', path: 'test/io/fixtures/panel-22.msh' } };
  expect(solveTask({ version: 1, problem, files: {} }).error).toMatch(/does not carry/);
  expect(
    solveTask({ version: 1, problem: { ...base, options: { onProgress: 'process.exit()' } }, files: {} }).error,
  ).toMatch(/expected a function/);
});

function fill(path, indices, fingerprint = 'v1-a') {
  const journal = new Journal(path, fingerprint, 3);
  for (const index of indices)
    journal.add(
      index,
      { name: `=é${index}` },
      index === 1 ? { error: 'no, "none"', errorType: 'InputError' } : { result: { at: [index, 2] } },
    );
  journal.close();
}

test('an output that is cut off anywhere resumes, with each case once', () => {
  const path = scratchPaths()('out.jsonl');
  fill(path, [2, 0, 1]);
  const whole = readFileSync(path);
  const check = (length) => {
    writeFileSync(path, whole.subarray(0, length));
    fill(path, [0, 1, 2, 0]);
    expect(
      readRows(path)
        .map((row) => row.case)
        .sort(),
    ).toEqual([0, 1, 2]);
  };
  fc.assert(fc.property(fc.nat(whole.length), check), { numRuns: 40 });
  expect([...csvLines(path, 3)].join('')).toBe(`name,at[0],at[1],error\n'=é0,0,2,\n'=é1,,,"no, ""none"""\n'=é2,2,2,\n`);
});

test('an output that an editor saved again resumes, or is left alone with the cause', () => {
  const path = scratchPaths()('out.jsonl');
  fill(path, [0, 1]);
  const text = readFileSync(path, 'utf8');
  for (const form of ['UTF-8 with a mark', 'CR LF']) {
    writeFileSync(path, savedForms[form](text));
    fill(path, [0, 1, 2]);
    expect([...csvLines(path, 3)]).toHaveLength(4);
    expect(readFileSync(path, 'utf8').match(/"case"/g)).toHaveLength(3);
  }
  for (const form of ['UTF-16', 'big-endian UTF-16 without a mark', 'CR']) {
    writeFileSync(path, savedForms[form](text));
    expect(() => fill(path, [2])).toThrow(/saved again, as UTF-16 or/);
    expect(readFileSync(path)).toEqual(savedForms[form](text));
  }
});

test('a message about a study gives the line, and its keywords may be in any letter case', () => {
  const text = (count) =>
    `{"base": ${JSON.stringify(base)},\n"vary": {\n"material.D": {"from": 1, "to": 4,\n"count": ${count}, "spacing": "Log"}}}`;
  expect(() => new Cases(text(1), () => '')).toThrow(/^Study, line 4: .*count is 1/);
  expect(new Cases(text(3), () => '').parameters(1)).toEqual({ 'material.D': 2 });
});

test("another study's output, another file, and a file in use are left alone", () => {
  const path = scratchPaths()('out.jsonl');
  fill(path, [0]);
  const open = new Journal(path, 'v1-a', 3);
  expect(() => fill(path, [1])).toThrow(/Another sweep/);
  open.close();
  for (const text of [readFileSync(path, 'utf8'), readFileSync(path, 'utf8').trim(), 'my notes', 'my notes\n']) {
    writeFileSync(path, text);
    expect(() => fill(path, [1], 'v1-b')).toThrow(/left as it is/);
    expect(readFileSync(path, 'utf8')).toBe(text);
  }
});
