import * as v from 'valibot';
import { object, parse } from '../core/schema';
import { viewOf } from '../problems/view';
import { gridOf, rowsOf } from './grid';
import { findField } from './surface';

export interface CsvOptions {
  /** The fields to write, in this order. Default: all. */
  fields?: string[];
}

/** Quotes text where RFC 4180 requires it, and keeps a spreadsheet from reading it as a formula. */
function csvText(text: string): string {
  const inert = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A result as comma-separated values: a header, then the coordinates and each field at points that cover the domain. */
export function writeCsv(result: object, options: CsvOptions = {}): string {
  const { fields } = parse(object({ fields: v.optional(v.array(v.string())) }), options, 'options');
  const view = viewOf(result);
  const names = (fields?.map((name) => findField(view.fields, name)) ?? view.fields).map(({ name }) => name);
  const { dimension, points, values } = gridOf(view);
  const columns = names.map(values);
  const header = [...['x', 'y'].slice(0, dimension), ...names].map(csvText).join(',');
  const lines = rowsOf(points, dimension, ',').map((point, i) =>
    [point, ...columns.map((column) => column[i])].join(','),
  );
  return `${header}\n${lines.join('\n')}\n`;
}
