// Reads a table of points, as a spreadsheet, a logger or a person writes it.
import { InputError } from '../core/errors';
import { checkLimit } from '../core/limits';
import type { Point } from '../core/schema';
import { decodeText, type FileData, lineAt, parseNumber, quote, textLimits } from './decode';

const mostPoints = 1_000_000;
/** More than a spreadsheet has. */
const mostColumns = 20_000;

interface Line {
  number: number;
  text: string;
}

/** The cells of a line, unquoted and trimmed. */
function cellsOf(text: string, separator: string): string[] {
  if (separator === ' ')
    return text
      .trim()
      .split(/\s+/, mostColumns)
      .map((cell) => cell.replace(/^["']|["']$/g, ''));
  const cells: string[] = [];
  let isQuoted = false;
  for (let [start, at] = [0, 0]; at <= text.length && cells.length < mostColumns; at++) {
    if (text[at] === '"') isQuoted = !isQuoted;
    else if (at === text.length || (text[at] === separator && !isQuoted)) {
      cells.push(text.slice(start, at));
      start = at + 1;
    }
  }
  const trimmed = cells.map((cell) => cell.replaceAll('"', '').trim());
  while (trimmed.at(-1) === '') trimmed.pop();
  return trimmed;
}

const isNumber = (cell: string): boolean => !Number.isNaN(parseNumber(cell));

/** The separator that gives the most lines two numbers. Commas come last, since they may be decimal commas. */
function findSeparator(lines: Line[]): string {
  const sample = [...lines.slice(0, 400), ...lines.slice(400).slice(-100)];
  let [best, most] = [',', 0];
  for (const separator of [';', '\t', '|', ' ', ',']) {
    const count = sample.filter(({ text }) => {
      const cells = cellsOf(text, separator);
      // In "1, 2" the comma separates.
      return cells.filter(isNumber).length >= 2 && !(separator === ' ' && /,(\s|$)/.test(text));
    }).length;
    if (count > most) [best, most] = [separator, count];
  }
  return best;
}

/** The columns that a header calls x and y, with or without a unit. */
export function namedColumns(header: string[]): [number, number] | undefined {
  const [x, y] = [/^x(?![\p{L}\d])/iu, /^y(?![\p{L}\d])/iu].map((name) => header.findIndex((cell) => name.test(cell)));
  return x >= 0 && y >= 0 ? [x, y] : undefined;
}

/** Refuses numbers such as "1,234" and "1.234" where the rest of the table suggests that the mark is for thousands. */
export function checkMarks(cells: { line: number; cell: string }[], separator: string): void {
  const refuse = ({ line, cell }: (typeof cells)[number], cause: string): never => {
    throw new InputError(`Line ${line} has ${quote(cell)}, ${cause}. Save it without thousands marks.`);
  };
  const isGrouped = ({ cell }: (typeof cells)[number]): boolean => /^[+−-]?[1-9]\d{0,2}[,.]\d{3}$/.test(cell);
  const [commas, points] = [',', '.'].map((mark) => cells.filter(({ cell }) => cell.includes(mark)));
  const [comma, point] = [commas.find(isGrouped), points.find(isGrouped)];
  if (comma && points.length > 0) refuse(comma, 'and other numbers have decimal points');
  if (point && commas.length > 0) refuse(point, 'and other numbers have decimal commas');
  if (comma && separator === ',' && commas.every(isGrouped)) refuse(comma, 'whose comma may be decimal or not');
}

/** A line less its comment. A spreadsheet's errors, such as #N/A, are no comments. */
export const withoutComment = (text: string): string => text.replace(/(^|\s)(#(?!N\/A|[A-Z/0]+[!?])|%|!|\/\/).*/, '');

/** The cells of a header, less the units that blanks set apart. */
const headings = (cells: string[], separator: string): string[] =>
  separator === ' ' ? cells.filter((cell) => !/^[([]/.test(cell)) : cells;

/** Programs such as NumPy write the header as a comment, on the line before the numbers. */
function commentedColumns(text: string, separator: string, width: number): [number, number] | undefined {
  const cells = headings(cellsOf(text.replace(/^\s*[#%!]/, ''), separator), separator);
  return cells.length === width ? namedColumns(cells) : undefined;
}

/**
 * Points from text with commas, semicolons, tabs, bars or blanks between its columns. Titles and a header may come
 * first, and comments anywhere. A table of more than two columns needs a header that names x and y.
 */
export function readPoints(data: FileData): Point[] {
  const contents = decodeText(data, undefined, textLimits.table);
  checkLimit(lineAt(contents), 2 * mostPoints, 'lines in the file');
  const texts = contents.split('\n');
  const lines: Line[] = [];
  texts.forEach((raw, i) => {
    const text = withoutComment(raw);
    if (/[^\s,;|"]/.test(text)) checkLimit(lines.push({ number: i + 1, text }), mostPoints, 'lines of points');
  });
  const separator = findSeparator(lines);
  const rows = lines.map(({ number, text }) => ({ number, cells: cellsOf(text, separator) }));
  // A title may hold numbers too, as "NACA 0012 40" does, so the table starts where they fill a row or named columns.
  const numeric = rows.findIndex(
    ({ cells }) => cells.filter(isNumber).length > 1 && cells.every((cell) => !cell || isNumber(cell)),
  );
  const isHeader = ({ cells }: (typeof rows)[number]): boolean =>
    namedColumns(headings(cells, separator)) !== undefined;
  const header = numeric > 0 && isHeader(rows[numeric - 1]) ? numeric - 1 : 0;
  const isTitle = ({ cells }: (typeof rows)[number]): boolean => cells.filter(isNumber).length < 2;
  const start = rows.slice(0, header).every(isTitle) ? header : 0;
  let columns: [number, number] | undefined;
  const first = rows.findIndex(({ cells }, i) => {
    if (i < start) return false;
    const filled = cells.filter(Boolean);
    if (
      columns ? columns.some((column) => isNumber(cells[column] ?? '')) : isNumber(filled[0] ?? '') && filled.length > 1
    )
      return true;
    columns = namedColumns(headings(cells, separator)) ?? columns;
    return false;
  });
  if (first < 0) throw new InputError('The file has no points. Expected a line with two numbers, x and y, for each.');
  columns ??= commentedColumns(texts[rows[first].number - 2] ?? '', separator, rows[first].cells.length);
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
  checkMarks(picked, separator);
  return Array.from({ length: picked.length / 2 }, (_, i) => [
    parseNumber(picked[2 * i].cell),
    parseNumber(picked[2 * i + 1].cell),
  ]);
}
