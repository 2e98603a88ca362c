import { expect, test, vi } from 'vitest';
import { InputError, LimitError } from '../../src/core/errors';
import { limits } from '../../src/core/limits';
import { decodeText, parseNumber } from '../../src/io/decode';
import { savedForms } from './samples';

test.each(Object.keys(savedForms))('text saved as %s reads the same', (form) => {
  const lines = decodeText(savedForms[form]('Süd\n\nwall\n')).trimEnd().split('\n');
  expect(lines.map((line) => line.trimEnd())).toEqual(['Süd', '', 'wall']);
});

test('Windows-1252 has its own signs, and a declared code page is used', () => {
  expect(decodeText(Uint8Array.of(0x80, 0x9c, 0x96))).toBe('€œ–');
  expect(decodeText(Uint8Array.of(0xce, 0xf1, 0xfc), () => 1251)).toBe('Ось');
});

test('numbers may be spelled as Fortran and other locales do', () => {
  expect(['1.5D+03', '-.5d-1', '1.25-103', '2,5', '−3', '+4.', '1E2'].map(parseNumber)).toEqual([
    1500, -0.05, 1.25e-103, 2.5, -3, 4, 100,
  ]);
  for (const word of ['', '0x10', 'Infinity', '1e999', '1.2.3', '1,234.5', '1-2']) expect(parseNumber(word)).toBeNaN();
});

test('what is not a file, or is past the size limit, is refused', () => {
  expect(() => decodeText({})).toThrow(InputError);
  const limit = vi.spyOn(limits, 'fileBytes', 'get').mockReturnValue(4);
  expect(() => decodeText(new Uint8Array(5))).toThrow(LimitError);
  limit.mockRestore();
});
