import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError, LimitError } from '../../src/core/errors';
import { formatJson, parseJson } from '../../src/study/json';
import { savedForms } from '../io/samples';

test('any JSON object reads as JSON.parse reads it, also after formatting', () => {
  fc.assert(
    fc.property(fc.json({ maxDepth: 4, stringUnit: 'grapheme' }), (inner) => {
      const text = `{"value": ${inner}}`;
      expect(parseJson(text).value).toEqual(JSON.parse(text));
      expect(parseJson(formatJson(JSON.parse(text))).value).toEqual(JSON.parse(text));
    }),
  );
});

test('damaged JSON is refused exactly when JSON.parse refuses it', () => {
  const text = '{"a": [1, -2.5e3, {"bb": "x\\n\\"y"}],\n"ccc": null}';
  const outcome = (read) => {
    try {
      return read();
    } catch (error) {
      return error instanceof SyntaxError || error instanceof InputError ? 'refused' : error;
    }
  };
  for (let i = 0; i < text.length; i++) {
    for (const sign of ['', ...'{}[]",:\\0.e- \n']) {
      const damaged = text.slice(0, i) + sign + text.slice(i + 1);
      expect(
        outcome(() => parseJson(damaged).value),
        damaged,
      ).toEqual(outcome(() => JSON.parse(damaged)));
    }
  }
});

test.each(Object.keys(savedForms))('JSON saved as %s reads the same', (form) => {
  const { value, lines } = parseJson(savedForms[form]('{\n"Größe": [\n{"a": 1}]}\n'));
  expect(value).toEqual({ Größe: [{ a: 1 }] });
  expect(lines.get('Größe[0].a')).toBe(3);
});

test.each([
  ['{\n"a": 1,\n}', /line 3: .*comma too many/],
  ['{\n"a": 1\n"b": 2}', /line 3: expected "," or "}"/],
  ['{\n// note\n}', /line 2: .*no comments/],
  ['{“a”: 1}', /straight double quotes/],
  ['{"a": .5}', /numbers like 0.5/],
  ['{"a": 1,\n"a": 2}', /line 2: the key "a" appears twice/],
  ['{"path": "C:\\meshes"}', /backslash/],
  ['{"a": [1,', /cut off/],
  ['', /empty/],
  [Buffer.from('{\n"a": "\xd1\xf2\xe5\xed\xe0"}', 'latin1'), /Line 2 .* code page/],
])('bad JSON %# names the cause', (text, message) => {
  expect(() => parseJson(text)).toThrow(message);
});

test('deep nesting is refused', () => {
  expect(() => parseJson(`{"a": ${'['.repeat(1e5)}`)).toThrow(LimitError);
});
