// Reads a table of points, as a spreadsheet, a logger or a person writes it.
import { InputError } from '../core/errors';
import { checkLimit } from '../core/limits';
import type { Point } from '../core/schema';
import { decodeText, type FileData, parseNumber, quote } from './decode';

const mostPoints = 1_000_000;

interface Line {
  number: number;
  text: string;
}

/** The cells of a line, unquoted and trimmed. */
function cellsOf(text: string, separator: string): string[] {
  if (separator === ' ') return text.split(/\s+/).map((cell) => cell.replace(/^["']|["']$/g, ''));
  const cells = [''];
  let isQuoted = false;
  for (const character of text) {
    if (character === '"') isQuoted = !isQuoted;
    else if (character === separator && !isQuoted) cells.push('');
    else cells[cells.length - 1] += character;
  }
  const trimmed = cells.map((cell) => cell.trim());
  while (trimmed.at(-1) === '') trimmed.pop();
  return trimmed;
}

const isNumber = (cell: string): boolean => !Number.isNaN(parseNumber(cell));

/** The separator that gives the most lines two numbers. Commas come last, since they may be decimal commas. */
function findSeparator(lines: Line[]): string {
  const sample = lines.slice(0, 500);
  let [best, most] = [',', 0];
  for (const separator of [';', '\t', '|', ' ', ',']) {
    const count = sample.filter(({ text }) => {
      const cells = cellsOf(separator === ' ' ? text.trim() : text, separator);
      // In "1, 2" the comma separates.
      return cells.filter(isNumber).length >= 2 && !(separator === ' ' && /,(\s|$)/.test(text));
    }).length;
    if (count > most) [best, most] = [separator, count];
  }
  return best;
}

/** The columns that a header calls x and y, with or without a unit. */
function namedColumns(header: string[]): [number, number] | undefined {
  const [x, y] = [/^x(?![\p{L}\d])/iu, /^y(?![\p{L}\d])/iu].map((name) => header.findIndex((cell) => name.test(cell)));
  return x >= 0 && y >= 0 ? [x, y] : undefined;
}

/** "1,234" is a decimal comma in a file without decimal points, and a thousands mark in one with them. */
export function checkCommas(cells: { line: number; cell: string }[]): void {
  const comma = cells.find(({ cell }) => /^[+−-]?[1-9]\d{0,2},\d{3}$/.test(cell));
  if (comma && cells.some(({ cell }) => cell.includes('.'))) {
    throw new InputError(
      `Line ${comma.line} has ${quote(comma.cell)}, and other numbers have decimal points. Save it without thousands marks.`,
    );
  }
}

/**
 * Points from text with commas, semicolons, tabs, bars or blanks between its columns. Titles and a header may come
 * first, and comments anywhere. A table of more than two columns needs a header that names x and y.
 */
export function readPoints(data: FileData): Point[] {
  // A spreadsheet's errors, such as #N/A, are no comments.
  const lines = decodeText(data)
    .split('\n')
    .map((text, i) => ({ number: i + 1, text: text.replace(/(^|\s)(#(?!N\/A|[A-Z/0]+[!?])|%|!|\/\/).*/, '') }))
    .filter(({ text }) => /[^\s,;|"]/.test(text));
  checkLimit(lines.length, mostPoints, 'lines of points');
  const separator = findSeparator(lines);
  const rows = lines.map(({ number, text }) => ({
    number,
    cells: cellsOf(separator === ' ' ? text.trim() : text, separator),
  }));
  // A title may hold numbers too, as "NACA 0012 40" does, so the table starts where they fill a row or named columns.
  let columns: [number, number] | undefined;
  const first = rows.findIndex(({ cells }) => {
    const filled = cells.filter(Boolean);
    if (
      columns ? columns.some((column) => isNumber(cells[column] ?? '')) : isNumber(filled[0] ?? '') && filled.length > 1
    )
      return true;
    columns = namedColumns(separator === ' ' ? cells.filter((cell) => !/^[([]/.test(cell)) : cells) ?? columns;
    return false;
  });
  if (first < 0) throw new InputError('The file has no points. Expected a line with two numbers, x and y, for each.');
  const skipped = rows[first].cells.findIndex(Boolean);
  const picked = rows.slice(first).flatMap(({ number, cells }) => {
    if (!columns && cells.length > skipped + 2) {
      throw new InputError(
        `Line ${number} has ${cells.length - skipped} columns. Keep two, or add a header that names x and y.`,
      );
    }
    return (columns ?? [skipped, skipped + 1]).map((column, axis) => {
      const cell = cells[column] ?? '';
      if (isNumber(cell)) return { line: number, cell };
      throw new InputError(
        `Line ${number} has ${cell ? quote(cell) : 'nothing'} for ${'xy'[axis]}; expected a number.`,
      );
    });
  });
  checkCommas(picked);
  return Array.from({ length: picked.length / 2 }, (_, i) => [
    parseNumber(picked[2 * i].cell),
    parseNumber(picked[2 * i + 1].cell),
  ]);
}
