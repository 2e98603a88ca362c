import { expect, test } from 'vitest';
import { problemKinds } from '../../src/study';
import { assertCase, cases, page, remedy } from './assert';
import { readPage, writePage } from './page';

test.each(cases.filter(({ isSlow }) => !isSlow))('$name', assertCase);

test('every kind of problem has a case, and every case a name of its own', () => {
  expect([...new Set(cases.map(({ problem }) => problem.kind))].sort()).toEqual(problemKinds().sort());
  expect(new Set(cases.map(({ name }) => name)).size).toBe(cases.length);
});

test('the page has exactly these cases, references and tolerances', () => {
  const unsolved = readPage(writePage(({ checks }) => ({ values: checks.map(() => 0) })));
  const given = ({ Computed: _value, Error: _error, Estimate: _estimate, ...rest }) => rest;
  expect(page.prose, remedy).toEqual(unsolved.prose);
  expect(page.rows.map(given), remedy).toEqual(unsolved.rows.map(given));
});
