// What can be checked of the manual without running it. docs.full.test.ts runs its code.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { problemKinds } from '../../src/study';

const read = (path) => readFileSync(path, 'utf8');
const inFolder = (folder) => readdirSync(folder).map((name) => join(folder, name));
const pages = ['README.md', ...inFolder('docs').filter((path) => path.endsWith('.md'))];

function linksOf(page) {
  const prose = read(page).replace(/^```.*?^```/gms, '');
  return [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    path: path ? join(dirname(page), path) : page,
    anchor,
  }));
}

const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, '')
      .replaceAll(' ', '-'),
  );

test.each(pages)('the links of %s lead somewhere', (page) => {
  const isBroken = ({ path, anchor }) => !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
  expect(linksOf(page).filter(isBroken)).toEqual([]);
});

test('the README lists every page, and the page on problem files every kind', () => {
  const listed = linksOf('README.md').map(({ path }) => path);
  expect(pages.slice(1).filter((page) => !listed.includes(page))).toEqual([]);
  expect(problemKinds().filter((kind) => !read('docs/command.md').includes(`\`${kind}\``))).toEqual([]);
});

test('every picture is shown, and is small', () => {
  const shown = pages.flatMap(linksOf).map(({ path }) => path);
  expect(inFolder('docs/images').filter((path) => !shown.includes(path) || statSync(path).size > 100_000)).toEqual([]);
});
