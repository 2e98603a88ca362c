// A table of cases, as a spreadsheet saves it: a column for each field, and a row for each case.
import { dsvFormat } from 'd3-dsv';
import { InputError } from '../core/errors';
import { checkLimit } from '../core/limits';
import { decodeText, type FileData, lineAt, parseNumber, quote, textLimits, westernOnly } from '../io/decode';
import { checkMarks } from '../io/points';
import { parseJson } from '../study/json';
import { type Key, readField, resolvePath } from './fields';

export interface Table {
  columns: { name: string; keys: Key[] }[];
  /** Undefined keeps the base's value. */
  rows: unknown[][];
}

const mostLines = 2_000_000;

interface Row {
  line: number;
  cells: string[];
}

function rowsOf(text: string, separator: string): Row[] {
  let line = 1;
  const rows = dsvFormat(separator).parseRows(text, (cells): Row => {
    const row = { line, cells: cells.map((cell) => cell.trim()) };
    line += cells.join('').split('\n').length;
    while (row.cells.at(-1) === '') row.cells.pop();
    return row;
  });
  return rows.filter(({ cells }) => cells.length > 0 && !cells[0].startsWith('#') && !/^sep=/i.test(cells[0]));
}

/** How many of a row's cells start with a field of the base. */
function fieldCount({ cells }: Row, base: object): number {
  const known = [...Object.keys(base), 'options', 'title'].map((key) => key.toLowerCase());
  return cells.filter((cell) => !/[;,\t|]/.test(cell) && known.includes(cell.toLowerCase().split(/[.[]/)[0])).length;
}

function readCell(cell: string, old: unknown, where: string): unknown {
  if (cell === '') return undefined;
  const number = parseNumber(cell);
  if (!Number.isNaN(number)) return number;
  if (/^(true|false)$/i.test(cell)) return cell.toLowerCase() === 'true';
  if (typeof old === 'number' && /^([\d\s.,'’%+−-]+|#.*)$/.test(cell))
    throw new InputError(`${where} has ${quote(cell)}; expected a number, without thousands marks.`);
  if (!/^[[{]/.test(cell)) return cell;
  try {
    return (parseJson(`{"cell": ${cell}}`).value as { cell: unknown }).cell;
  } catch (error) {
    throw new InputError(`${where} has ${quote(cell)}, which is not valid JSON.`, { cause: error });
  }
}

/** Titles and comments may come before the header, which is the first row that names a field of the base. */
export function readTable(data: FileData, base: object): Table {
  const text = decodeText(data, westernOnly, textLimits.table);
  checkLimit(lineAt(text), mostLines, 'lines in the table');
  const readings = [';', '\t', '|', ','].map((separator) => {
    const rows = rowsOf(text.slice(0, 1e5), separator);
    const start = rows.findIndex((row) => fieldCount(row, base) > 0);
    return { separator, start, count: start < 0 ? 0 : fieldCount(rows[start], base) };
  });
  const { separator, start } = readings.reduce((best, reading) => (reading.count > best.count ? reading : best));
  if (start < 0)
    throw new InputError(
      'The table has no header. Its first row names fields of the base, such as material.thickness.',
    );
  const [header, ...body] = rowsOf(text, separator).slice(start);
  const columns = header.cells.map((name) => ({ name, keys: resolvePath(base, name, `Line ${header.line}`) }));
  const twice = columns.find(({ keys }, i) => columns.findIndex((other) => other.keys.join() === keys.join()) < i);
  if (twice) throw new InputError(`Line ${header.line} names ${quote(twice.name)} twice.`);
  if (body.length === 0) throw new InputError('The table has a header, but no cases.');
  checkMarks(
    body.flatMap(({ line, cells }) =>
      cells.filter((cell) => !Number.isNaN(parseNumber(cell))).map((cell) => ({ line, cell })),
    ),
    separator,
  );
  const olds = columns.map(({ keys }) => readField(base, keys));
  const rows = body.map(({ line, cells }) => {
    if (cells.length > columns.length)
      throw new InputError(`Line ${line} has ${cells.length} cells, but the header has ${columns.length}.`);
    return cells.map((cell, i) =>
      columns[i].keys[0] === 'title' ? cell || undefined : readCell(cell, olds[i], `Line ${line}`),
    );
  });
  // A name is reported as the base spells it.
  return { columns: columns.map(({ name, keys }) => ({ keys, name: respell(name, keys) })), rows };
}

const respell = (name: string, keys: Key[]): string =>
  name.includes('[')
    ? keys
        .map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`))
        .join('')
        .slice(1)
    : keys.join('.');
