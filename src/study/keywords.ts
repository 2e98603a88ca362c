// Keywords as people type them, such as "Clamped". The solvers know their keywords, and name the nearest one when they
// refuse a word, so a refusal that differs only in letter case or outer blanks is mended and the step tried again.
import { InputError } from '../core/errors';
import { isRecord } from '../core/schema';

const withoutIndices = (field: string): string => field.replace(/\[\d+\]/g, '[]');

/** The value with the word replaced at this field, in every entry of its lists. It is the same object if none is. */
function respell(value: unknown, here: string, field: string, typed: string, keyword: string): unknown {
  if (here === field && value === typed) return keyword;
  if (!field.startsWith(here) || !(isRecord(value) || Array.isArray(value)) || ArrayBuffer.isView(value)) return value;
  const entries = Object.entries(value);
  const items = entries.map(([key, item]) => {
    const inner = Array.isArray(value) ? `${here}[]` : withoutIndices(here ? `${here}.${key}` : key);
    return respell(item, inner, field, typed, keyword);
  });
  if (items.every((item, i) => Object.is(item, entries[i][1]))) return value;
  return Array.isArray(value) ? items : Object.fromEntries(entries.map(([key], i) => [key, items[i]]));
}

/** Runs a step on the fields of a problem file, taking keywords in any letter case. */
export function withKeywords<Fields extends object, Value>(given: Fields, step: (fields: Fields) => Value): Value {
  for (let fields = given; ; ) {
    try {
      return step(fields);
    } catch (error) {
      const refusal =
        error instanceof InputError && /^(.+?) cannot be "(.*?)"\. Did you mean "(.*?)"/.exec(error.message);
      if (!refusal) throw error;
      const [, field, typed, keyword] = refusal;
      const isSameWord = typed !== keyword && typed.trim().toLowerCase() === keyword.toLowerCase();
      const mended = isSameWord ? respell(fields, '', withoutIndices(field), typed, keyword) : fields;
      if (mended === fields) throw error;
      fields = mended as Fields;
    }
  }
}
