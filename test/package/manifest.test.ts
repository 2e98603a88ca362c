import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { exports, typesVersions } from '../../package.json';
import { entries, manifestFields } from '../../scripts/entries.mjs';

test('every file at the top of src is listed in scripts/entries.mjs', () => {
  const files = readdirSync('src').filter((name) => name.endsWith('.ts'));
  expect(files.map((name) => name.slice(0, -3)).sort()).toEqual(Object.keys(entries).sort());
});

test('package.json has the entry points that `npm run format` writes', () => {
  // As text, because the order of conditions matters.
  expect(JSON.stringify({ typesVersions, exports }, null, 1)).toBe(JSON.stringify(manifestFields(), null, 1));
});
