// Reads an airfoil's coordinates, in the layout of Selig or of Lednicer.
import * as v from 'valibot';
import { InputError } from '../core/errors';
import { checkLimit } from '../core/limits';
import { object, type Point, parse } from '../core/schema';
import { formatNumber } from '../core/text';
import { interpolateSpline } from '../numerics/splines/interpolation';
import { boundsOf } from './box';
import { decodeText, type FileData, lineAt, parseNumber, quote, textLimits } from './decode';
import { namedColumns, withoutComment } from './points';

export interface Airfoil {
  /** The first line of text that is not a header of columns, or nothing. */
  name: string;
  /** In Selig's order: from the trailing edge over the upper surface to the leading edge, and back underneath. */
  points: Point[];
}

export interface AirfoilOptions {
  /** Gives the symmetric section of the same thickness, for solvers that need one. */
  thicknessOnly?: boolean;
}

interface Row {
  line: number;
  point: Point;
}

const mostLines = 100_000;
/** What follows this on a line is padding or prose. */
const longestLine = 1000;

/** A comma separates only if nothing else does, since it may be a decimal comma. */
function wordsOf(text: string): string[] {
  const plain = text.replace(/["']/g, '').replace(/^[\s,;|]+|[\s,;|]+$/g, '');
  const words = plain.split(/\s*[;|]\s*|\s*,\s+|\s+,\s*|\s+/);
  return words.length === 1 ? plain.split(',') : words;
}

function readRows(data: FileData): { name: string; rows: Row[] } {
  const contents = decodeText(data, undefined, textLimits.airfoil);
  checkLimit(lineAt(contents), mostLines, 'lines of an airfoil file');
  const rows: Row[] = [];
  let name = '';
  let header: { columns: number[]; width: number } | undefined;
  let note: { line: number; text: string } | undefined;
  const refuse = (line: number, text: string): never => {
    throw new InputError(`Line ${line} has ${quote(text)}; expected two numbers, x and y.`);
  };
  contents.split('\n').forEach((raw, i) => {
    const text = withoutComment(raw.slice(0, longestLine)).trim();
    if (!/[^\s,;|"]/.test(text)) return;
    const words = wordsOf(text);
    const numbers = (words.length === header?.width ? header.columns.map((column) => words[column]) : words).map(
      parseNumber,
    );
    // Curves for CAD have a third coordinate, which is zero.
    if (numbers.length === 3 && numbers[2] === 0) numbers.pop();
    const isDamaged = /^([-+]?(nan|inf|infinity)|#?n\/a|#\S+)$/i.test(words[0]) && Number.isFinite(numbers[1]);
    if (isDamaged) refuse(i + 1, text);
    if (numbers.length === 2 && numbers.every(Number.isFinite)) {
      // Text may come before the points and after them, but between them it is a damaged point.
      if (note && !/^\W*(upper|lower|top|bottom)/i.test(note.text)) refuse(note.line, note.text);
      rows.push({ line: i + 1, point: numbers as Point });
      note = undefined;
    } else if (Number.isFinite(numbers[0]) && (rows.length > 0 || name) && !/\p{L}{2}/u.test(text)) {
      // The ISES layout has a line of four or five numbers for its grid.
      if (rows.length > 0 || numbers.length < 4 || !numbers.every(Number.isFinite)) refuse(i + 1, text);
    } else if (rows.length > 0) note ??= { line: i + 1, text };
    else {
      const headings = words.filter((word) => !/^[([]/.test(word));
      const columns = namedColumns(headings);
      if (columns) header = { columns, width: headings.length };
      const isLabel = /^sep=/i.test(text) || (columns && (columns.includes(0) || headings.length <= 3));
      if (!isLabel) name ||= text.replace(/^"(.*)"$|[,;]+$/g, '$1');
    }
  });
  return { name, rows };
}

/** Lednicer's layout counts the points of each surface, and lists both from the leading edge. */
function inSeligOrder(rows: Row[]): Row[] {
  const [{ line, point: counts }, ...rest] = rows;
  const reach = rest.reduce((most, { point }) => Math.max(most, Math.abs(point[1])), 0);
  const isCounted =
    counts.every((count) => Number.isInteger(count) && count >= 2) &&
    (counts[1] > 2 * reach || counts[0] + counts[1] === rest.length);
  if (isCounted && counts[0] + counts[1] !== rest.length) {
    throw new InputError(`Line ${line} declares ${counts[0]} and ${counts[1]} points, but ${rest.length} follow.`);
  }
  const listed = isCounted ? rest : rows;
  const xs = listed.map(({ point }) => point[0]);
  const [left, , right] = boundsOf(listed.flatMap(({ point }) => point));
  const chord = right - left;
  const restart = xs.findIndex((x, i) => i > 1 && xs[i - 1] > xs[0] + 0.8 * chord && x < xs[0] + 0.2 * chord);
  if (isCounted && restart !== counts[0]) {
    throw new InputError(
      `Line ${line} declares ${counts[0]} points on the first surface, but the second does not start after them.`,
    );
  }
  return restart > 0 && xs[1] >= xs[0] ? [...listed.slice(0, restart).reverse(), ...listed.slice(restart)] : listed;
}

/** Half the distance between the surfaces, at the upper one's stations. */
function thicknessOf(points: Point[], nose: number): Point[] {
  const [start] = points[nose];
  const [upper, lower] = [points.slice(0, nose + 1).reverse(), points.slice(nose)].map((side) =>
    side.filter(([x], i) => i === 0 || x > side[i - 1][0]),
  );
  // A round nose is smooth in the root of the distance from it.
  const roots = lower.map(([x]) => Math.sqrt(x - start));
  const spline = interpolateSpline({ x: roots, values: lower.map(([, y]) => y) });
  const below = spline.evaluate(upper.map(([x]) => Math.min(Math.sqrt(x - start), roots[roots.length - 1])));
  const half = upper.map(([x, y], i): Point => [x, i === 0 ? 0 : Math.max(0, (y - below[i]) / 2)]);
  return [...half.toReversed(), ...half.slice(1).map(([x, y]): Point => [x, -y || 0])];
}

/** Reads either layout. The points keep the file's units, and a point that directly repeats is dropped. */
export function readAirfoil(data: FileData, options: AirfoilOptions = {}): Airfoil {
  const { thicknessOnly } = parse(object({ thicknessOnly: v.optional(v.boolean()) }), options, 'options');
  const { name, rows: listed } = readRows(data);
  if (listed.length < 5)
    throw new InputError(
      `The file has ${listed.length} points; an airfoil needs a line of x and y for each of five or more.`,
    );
  const rows = inSeligOrder(listed).filter(
    ({ point }, i, all) => i === 0 || String(point) !== String(all[i - 1].point),
  );
  const xs = rows.map(({ point }) => point[0]);
  const nose = xs.indexOf(xs.reduce((a, b) => Math.min(a, b)));
  const chord = Math.min(xs[0], xs[xs.length - 1]) - xs[nose];
  if (!(chord > 0))
    throw new InputError(
      'The points must run from the trailing edge round the leading edge and back, or along each surface in turn.',
    );
  const stray = rows.find(
    ({ point: [x] }, i) =>
      i > 0 && ((x - xs[i - 1]) * (i <= nose ? 1 : -1) > 0.02 * chord || x - xs[nose] > 1.2 * chord),
  );
  if (stray)
    throw new InputError(
      `Line ${stray.line} has x = ${formatNumber(stray.point[0])}, which does not follow the outline.`,
    );
  const given = rows.map(({ point }) => point);
  const area = given.reduce(
    (sum, [x, y], i) => sum + x * given[(i + 1) % given.length][1] - y * given[(i + 1) % given.length][0],
    0,
  );
  const points = area < 0 ? given.toReversed() : given;
  return { name, points: thicknessOnly ? thicknessOf(points, area < 0 ? given.length - 1 - nose : nose) : points };
}
