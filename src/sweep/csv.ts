// A sweep's output as a table, with a row for each case in the study's order.
import * as fs from 'node:fs';
import { csvText } from '../io/csv';
import { linesOf, parseRow, type SweepRow } from './journal';

/** A longer list, such as an outline, stays in the JSON. */
const longestList = 32;

function addCells(cells: Map<string, unknown>, name: string, value: unknown): void {
  if (value === null || typeof value !== 'object') cells.set(name, value);
  else if (!Array.isArray(value))
    for (const [key, item] of Object.entries(value)) addCells(cells, name ? `${name}.${key}` : key, item);
  else if (name.endsWith('warnings')) cells.set(name, value.join(' '));
  else if (value.length <= longestList) for (const [i, item] of value.entries()) addCells(cells, `${name}[${i}]`, item);
}

/** The parameters, the result's numbers and the error. A parameter's name wins over a result's. */
function cellsOf(row: SweepRow): Map<string, unknown>[] {
  const [parameters, results] = [new Map(Object.entries(row.parameters)), new Map<string, unknown>()];
  if ('result' in row) addCells(results, '', row.result);
  return [parameters, results, new Map([['error', 'error' in row ? row.error : '']])];
}

function formatCell(value: unknown): string {
  if (value === undefined || value === null) return '';
  return typeof value === 'number' ? String(value) : csvText(typeof value === 'string' ? value : JSON.stringify(value));
}

/** The lines of the table. Only their places are held in memory. */
export function* csvLines(path: string, count: number): Generator<string> {
  const descriptor = fs.openSync(path, 'r');
  try {
    const [starts, lengths] = [new Float64Array(count), new Int32Array(count)];
    const columns = [0, 1, 2].map(() => new Set<string>());
    for (const { text, start, length } of linesOf(descriptor)) {
      const row = parseRow(text);
      if (!row) continue;
      [starts[row.case], lengths[row.case]] = [start, length];
      for (const [group, cells] of cellsOf(row).entries()) for (const name of cells.keys()) columns[group].add(name);
    }
    const names = columns.map((group) => [...group]);
    yield `${names.flatMap((group, g) => group.map((name) => csvText(g === 1 && columns[0].has(name) ? `result.${name}` : name))).join(',')}\n`;
    for (let index = 0; index < count; index++) {
      const bytes = Buffer.allocUnsafe(lengths[index]);
      fs.readSync(descriptor, bytes, 0, bytes.length, starts[index]);
      const cells = cellsOf(parseRow(bytes.toString().trim()) as SweepRow);
      yield `${names.flatMap((group, g) => group.map((name) => formatCell(cells[g].get(name)))).join(',')}\n`;
    }
  } finally {
    fs.closeSync(descriptor);
  }
}
