// JSON with messages that name the line, which JSON.parse does not give on every runtime.
import { InputError } from '../core/errors';
import { checkLimit } from '../core/limits';
import { isRecord } from '../core/schema';
import { decodeText, type FileData, quote, textLimits, westernOnly } from '../io/decode';

export const deepestNesting = 64;
const mostKeys = 1_000_000;

export interface JsonDocument {
  value: unknown;
  /** The line of each key, and of each object in a list, by a path such as "loads[0].value". */
  lines: Map<string, number>;
}

/** What people who write JSON by hand most often meant. */
function hintFor(found: string): string {
  if (/^(\/[/*]|#)/.test(found)) return ' JSON has no comments.';
  if (/^['‘’“”„]/.test(found)) return ' JSON needs straight double quotes.';
  if (/^[\]}]/.test(found)) return ' Is there a comma too many, or a bracket that does not match?';
  if (/^(true|false|null)\b/i.test(found)) return ' Write true, false and null in lower case.';
  return /^[-+.]?\d|^-\./.test(found) ? ' Write numbers like 0.5 or -2.1e11.' : '';
}

/** Parses strict JSON. A key that appears twice is an error, since one of its values would be lost. */
export function parseJson(data: FileData, name = 'Problem file'): JsonDocument {
  const text = decodeText(data, westernOnly, textLimits.tree);
  const lines = new Map<string, number>();
  const scalar = /(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)(?![\w.])/y;
  let [position, line, keys] = [0, 1, 0];

  function fail(message: string): never {
    throw new InputError(`${name}, line ${line}: ${message}`);
  }
  function unexpected(expected: string, hasHint = true): never {
    if (position >= text.length) fail(`the file is cut off; expected ${expected}.`);
    const found = text.slice(position, position + 60).split('\n')[0];
    fail(`expected ${expected}, but found ${quote(found)}.${hasHint ? hintFor(found) : ''}`);
  }
  function peek(): string {
    for (; /\s/.test(text[position] ?? ''); position++) if (text[position] === '\n') line++;
    return text[position];
  }
  function accept(sign: string): boolean {
    if (peek() !== sign) return false;
    position++;
    return true;
  }

  function setLine(path: string): void {
    checkLimit(++keys, mostKeys, 'keys and objects in the file');
    // A very long key would be hashed again for everything under it.
    if (path.length < 1000 && !lines.has(path)) lines.set(path, line);
  }

  function readString(): string {
    const start = position++;
    while (text[position] !== '"') {
      if (position >= text.length || text[position] === '\n') fail('a string lacks its closing quote.');
      position += text[position] === '\\' ? 2 : 1;
    }
    try {
      return JSON.parse(text.slice(start, ++position));
    } catch {
      fail('a string has a tab or a stray backslash. Write paths with "/".');
    }
  }

  function readItems(close: string, readItem: () => void): void {
    if (accept(close)) return;
    do readItem();
    while (accept(','));
    if (!accept(close)) unexpected(`"," or "${close}"`, !/\d/.test(text[position] ?? ''));
  }

  function readValue(path: string, depth: number): unknown {
    checkLimit(depth, deepestNesting, 'levels of nesting in the problem file');
    if (accept('[')) {
      const items: unknown[] = [];
      readItems(']', () => items.push(readValue(`${path}[${items.length}]`, depth + 1)));
      return items;
    }
    if (accept('{')) {
      const entries = new Map<string, unknown>();
      setLine(path);
      readItems('}', () => {
        const key = peek() === '"' ? readString() : unexpected('a key in double quotes');
        if (entries.has(key)) fail(`the key ${quote(key)} appears twice.`);
        const inner = path ? `${path}.${key}` : key;
        setLine(inner);
        if (!accept(':')) unexpected('":"', false);
        entries.set(key, readValue(inner, depth + 1));
      });
      return Object.fromEntries(entries);
    }
    if (peek() === '"') return readString();
    scalar.lastIndex = position;
    const [word] = scalar.exec(text) ?? unexpected('a value');
    position += word.length;
    return JSON.parse(word);
  }

  if (peek() !== '{') unexpected('a JSON object, which starts with "{"');
  const value = readValue('', 0);
  if (peek() !== undefined) unexpected('the end of the file');
  return { value, lines };
}

/** Adds the line of the field that an InputError's message starts with. */
export function withLines<Value>(
  lines: JsonDocument['lines'] | undefined,
  action: () => Value,
  name = 'Problem file',
): Value {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError) || !lines) throw error;
    // A name may hold blanks, as an edge's often does.
    const message = error.message.replace(/^(The problem|study\b)/, '.');
    const [, path = '', key] =
      /^(.+?)(?: has an unknown key "([^"]*)"| cannot be | is )/.exec(message) ?? /^(\S+)/.exec(message) ?? [];
    let field = `${path}${key === undefined ? '' : `.${key}`}`.replace(/^\.+/, '');
    while (field && !lines.has(field))
      field = field.slice(0, Math.max(0, ...['.', '[', ' '].map((mark) => field.lastIndexOf(mark))));
    if (field) error.message = `${name}, line ${lines.get(field)}: ${error.message}`;
    throw error;
  }
}

/** JSON on one line, with large round numbers as people write them. */
export function inlineJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inlineJson).join(', ')}]`;
  if (isRecord(value)) {
    const entries = Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}: ${inlineJson(item)}`);
    return `{ ${entries.join(', ')} }`;
  }
  if (typeof value === 'number' && /0{6}$/.test(String(value))) return value.toExponential().replace('+', '');
  return JSON.stringify(value);
}

/** Indented JSON, in which whatever fits on a line stays on one. */
export function formatJson(value: unknown, indent = ''): string {
  const inline = inlineJson(value);
  if (typeof value !== 'object' || value === null || (indent !== '' && inline.length <= 88)) return inline;
  const isList = Array.isArray(value);
  const items = Object.entries(value).map(
    ([key, item]) => `${indent}  ${isList ? '' : `${JSON.stringify(key)}: `}${formatJson(item, `${indent}  `)}`,
  );
  return `${isList ? '[' : '{'}\n${items.join(',\n')}\n${indent}${isList ? ']' : '}'}`;
}
