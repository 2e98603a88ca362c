// A solution as tables, and those tables as text for a terminal.
import { formatNumber, formatPoint } from '../core/text';
import { gridOf } from '../io/grid';
import { weldedSurface } from '../io/surface';
import { type Extreme, findExtremes, formatPlace } from '../plot/extremes';
import { fieldViewOf, type LineView, type VolumeView } from '../problems/view';
import type { Table } from './kind';
import { probeTables } from './probes';
import type { Solution } from './run';

export const formatCell = (cell: string | number): string => (typeof cell === 'number' ? formatNumber(cell, 5) : cell);
export const isNumeric = ({ rows }: Table, column: number): boolean =>
  rows.some((row) => typeof row[column] === 'number');

function sampledExtremes(view: LineView | VolumeView, isShown: (field: string) => boolean): Table['rows'] {
  const { dimension, points, values } = gridOf(view);
  const placeOf = (i: number): string =>
    dimension === 1 ? formatNumber(points[i], 4) : formatPoint([...points.subarray(3 * i, 3 * i + 3)]);
  return view.fields
    .filter(({ name }) => isShown(name))
    .map(({ name }) => {
      const y = values(name);
      const extremes = [y.reduce((a, b) => Math.min(a, b)), y.reduce((a, b) => Math.max(a, b))];
      const isZero = (value: number): boolean => Math.abs(value) <= 1e-9 * Math.max(-extremes[0], extremes[1]);
      return [name, ...extremes.flatMap((value) => (isZero(value) ? [0, ''] : [value, placeOf(y.indexOf(value))]))];
    });
}

/** The least and greatest value of each field that passes the test. */
export function extremesTable(result: object, title: string, isShown: (field: string) => boolean): Table {
  const view = fieldViewOf(result, 'extremes');
  const header = ['Field', 'Least', 'at', 'Greatest', 'at'];
  if (view.type !== 'surface') return { title, header, rows: sampledExtremes(view, isShown) };
  const surface = weldedSurface(view);
  const notes = new Set<string>();
  const rows = view.fields
    .filter(({ name }) => isShown(name))
    .map((field) => {
      const extremes = findExtremes(view, surface, field, surface.values(field.name));
      const { least, greatest, clearance } = extremes;
      const size = Math.max(-least.value, greatest.value);
      const cells = ({ value, at, singularAt }: Extreme): (string | number)[] => {
        if (singularAt) {
          notes.add(
            `* Grows on towards a singular point. This is the extreme ${formatNumber(clearance)} or more from such points.`,
          );
        }
        // What is left of a zero on a support is rounding error.
        const isZero = Math.abs(value) < 1e-7 * size;
        return isZero ? [0, ''] : [value, `${formatPlace(at, extremes)}${singularAt ? ' *' : ''}`];
      };
      return [field.name, ...cells(least), ...cells(greatest)];
    });
  return { title, header, rows, notes: [...notes] };
}

export function resultTables({ job, result, readings }: Solution): Table[] {
  return [...job.kind.tables(result), ...probeTables(readings, result)].filter(({ rows }) => rows.length > 0);
}

/** How the answer was found, as pairs of a label and a text. */
export function facts({ job, result: { report } }: Solution): [string, string][] {
  const { method, unknowns, errorEstimate } = report;
  return [
    ...job.sources.map((source): [string, string] => ['Geometry', source]),
    ['Method', `${method}; ${unknowns} unknowns`],
    [
      'Error estimate',
      errorEstimate === undefined
        ? 'none, as the options fix the discretisation'
        : `${formatNumber(errorEstimate, 2)} (relative)`,
    ],
  ];
}

/** Text from a user's file must not move the cursor of a terminal, or recolor it. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

function tableLines(table: Table): string[] {
  const cells = [table.header, ...table.rows].map((row) => row.map(formatCell));
  const columns = table.header.map((_, column) => ({
    width: cells.reduce((widest, row) => Math.max(widest, row[column].length), 0),
    isRight: isNumeric(table, column),
  }));
  const pad = (cell: string, i: number): string => cell[columns[i].isRight ? 'padStart' : 'padEnd'](columns[i].width);
  const lines = [...cells.map((row) => row.map(pad).join('  ')), ...(table.notes ?? [])];
  return ['', table.title, ...lines.map((line) => `  ${line}`.trimEnd())];
}

function wrap(text: string): string[] {
  return (text.match(/\S.{0,94}(?=\s|$)|\S+/gs) ?? []).map((line, i) => `${i === 0 ? '  - ' : '    '}${line}`);
}

export function formatSummary(solution: Solution): string {
  const { job, result } = solution;
  const { warnings } = result.report;
  const lines = [
    job.title ?? job.kind.title,
    ...facts(solution).map(([label, fact]) => `  ${label.padEnd(16)}${fact}`),
    ...resultTables(solution).flatMap(tableLines),
    ...(warnings.length > 0 ? ['', 'Warnings', ...warnings.flatMap(wrap)] : []),
  ];
  return `${lines.map(printable).join('\n')}\n`;
}
