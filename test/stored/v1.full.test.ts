// Files as version 1 stored them. They are never edited: a later format must go on opening them.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runProblem } from '../../src/study';
import { Journal } from '../../src/sweep/journal';
import { Cases } from '../../src/sweep/study';
import { readRows, scratchPaths } from '../sweep/studies';

const folder = 'test/stored/v1';

test.each(readdirSync(`${folder}/problems`))('the problem file %s solves', (name) => {
  const result = runProblem(readFileSync(`${folder}/problems/${name}`));
  expect(result.toJSON().report.method).toEqual(expect.any(String));
});

test('a sweep is found complete, its failed cases too, and is left as it is', () => {
  const path = scratchPaths();
  cpSync(`${folder}/sweep`, path(), { recursive: true });
  const cases = new Cases(JSON.parse(readFileSync(path('study.json'), 'utf8')), (name) => readFileSync(path(name)));
  const journal = new Journal(path('results.jsonl'), cases.fingerprint, cases.count);
  journal.close();
  expect([cases.count, journal.done, journal.failed]).toEqual([4, 4, 2]);
  const rows = readRows(path('results.jsonl'));
  expect(rows).toEqual(readRows(`${folder}/sweep/results.jsonl`));
  for (const row of rows) expect(cases.parameters(row.case)).toEqual(row.parameters);
});
