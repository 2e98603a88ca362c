import * as v from 'valibot';
import { object, parse } from '../core/schema';
import { type Chart, viewOf } from '../problems/view';
import { gridOf, rowsOf } from './grid';
import { findChart, findField } from './surface';

export interface CsvOptions {
  /** The fields to write, in this order. Default: all. */
  fields?: string[];
  /** Writes the curves of this chart, in place of fields. */
  chart?: string;
}

/** Quotes text where RFC 4180 requires it, and keeps a spreadsheet from reading it as a formula. */
export function csvText(text: string): string {
  const inert = /^([\t\r\n]|\s*[=+\-@＝＋－＠])/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

function chartCsv({ series, xAxis, yAxis }: Chart): string {
  const header = ['curve', xAxis.label ?? 'x', yAxis.label ?? 'y'].map(csvText).join(',');
  const lines = series.flatMap(({ label, x, y }) =>
    Array.from(x).flatMap((at, i) => (Number.isFinite(at + y[i]) ? [`${csvText(label)},${at},${y[i]}`] : [])),
  );
  return `${header}\n${lines.join('\n')}\n`;
}

/** A result as comma-separated values: a header, then the coordinates and each field at points that cover the domain. */
export function writeCsv(result: object, options: CsvOptions = {}): string {
  const schema = object({ fields: v.optional(v.array(v.string())), chart: v.optional(v.string()) });
  const { fields, chart } = parse(schema, options, 'options');
  const view = viewOf(result);
  if (view.type === 'chart' || chart !== undefined) return chartCsv(findChart(view, chart));
  const names = (fields?.map((name) => findField(view.fields, name)) ?? view.fields).map(({ name }) => name);
  const { dimension, points, values } = gridOf(view);
  const columns = names.map(values);
  const header = [...['x', 'y', 'z'].slice(0, dimension), ...names].map(csvText).join(',');
  const lines = rowsOf(points, dimension, ',').map((point, i) =>
    [point, ...columns.map((column) => column[i])].join(','),
  );
  return `${header}\n${lines.join('\n')}\n`;
}
