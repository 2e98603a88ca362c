// The calculation sheet: one HTML page with no scripts and no links to anything else.
import { version } from '../../package.json';
import { isRecord } from '../core/schema';
import { escapeMarkup } from '../io/markup';
import { plotSvg } from '../plot/plot-svg';
import { inlineJson } from './json';
import type { Table } from './kind';
import type { Solution } from './run';
import { facts, formatCell, isNumeric, resultTables } from './summary';

const style = `
body { max-width: 760px; margin: 2rem auto; padding: 0 1rem; font: 15px/1.45 Helvetica, Arial, sans-serif; color: #1f2933 }
h1 { margin-bottom: 0.2rem; font-size: 1.6rem }
h2 { margin: 1.8rem 0 0.5rem; font-size: 1.1rem; break-after: avoid }
table { min-width: 55%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
th, td { padding: 0.25rem 0.6rem; border-bottom: 1px solid #e4e7eb; text-align: left; vertical-align: top }
th { border-color: #1f2933 }
td { overflow-wrap: break-word }
.number { text-align: right; white-space: nowrap }
.note { margin: 0.3rem 0; font-size: 13px; color: #616e7c }
.warnings { padding: 0.6rem 1rem 0.6rem 2rem; border-left: 4px solid #e69f00; background: #fff8e6 }
figure { margin: 0.8rem 0; break-inside: avoid }
svg { max-width: 100%; height: auto }
@media print { body { margin: 0 auto } tr { break-inside: avoid } }`;

const tag = (name: string, text: string, className?: string): string =>
  `<${name}${className ? ` class="${className}"` : ''}>${escapeMarkup(text)}</${name}>`;

function tableHtml(table: Table): string {
  const classes = table.header.map((_, column) => (isNumeric(table, column) ? 'number' : undefined));
  const row = (cells: (string | number)[], name: string): string =>
    `<tr>${cells.map((cell, column) => tag(name, formatCell(cell), classes[column])).join('')}</tr>`;
  return [
    tag('h2', table.title),
    `<table><thead>${row(table.header, 'th')}</thead><tbody>`,
    ...table.rows.map((cells) => row(cells, 'td')),
    '</tbody></table>',
    ...(table.notes ?? []).map((note) => tag('p', note, 'note')),
  ].join('\n');
}

function describe(value: unknown): string {
  if (typeof value === 'string') return value;
  if (!isRecord(value)) return inlineJson(value);
  if (value.type === 'mesh') return 'a mesh, listed in the problem file';
  const entries = Object.entries(value).map(([key, item]) =>
    key === 'type' ? describe(item) : `${key} = ${describe(item)}`,
  );
  return entries.join(', ');
}

const isListOfRecords = (value: unknown): value is unknown[] => Array.isArray(value) && value.some(isRecord);

/** A row for each support, load, hole and so on, under the name that messages use for it. */
function inputRows(value: unknown, path: string): string[][] {
  if (isListOfRecords(value)) return value.flatMap((item, i) => inputRows(item, `${path}[${i}]`));
  if (!isRecord(value) || value.type === 'mesh') return [[path, describe(value)]];
  const isNested = ([, item]: [string, unknown]): boolean => path === '' || isRecord(item) || isListOfRecords(item);
  const plain = Object.entries(value).filter((entry) => !isNested(entry));
  const nested = Object.entries(value).filter(isNested);
  return [
    ...(plain.length > 0 ? [[path, describe(Object.fromEntries(plain))]] : []),
    ...nested.flatMap(([key, item]) => inputRows(item, path ? `${path}.${key}` : key)),
  ];
}

export function writeSheet(solution: Solution): string {
  const { job, result } = solution;
  const title = job.title ?? job.kind.title;
  const warnings = result.report.warnings.map((warning) => tag('li', warning));
  const figures = job.kind.figures(result).map(({ of, options }) => `<figure>${plotSvg(of, options)}</figure>`);
  return [
    '<!doctype html>',
    '<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">',
    `${tag('title', title)}<style>${style}</style></head><body>`,
    tag('h1', title),
    tag('p', `Calculation sheet from nabla4 ${version}. Results are in the units of the inputs.`, 'note'),
    tableHtml({ title: 'Inputs', header: ['Input', 'Value'], rows: inputRows(job.inputs, '') }),
    tableHtml({ title: 'Solution', header: ['Item', 'Value'], rows: facts(solution) }),
    tag('h2', 'Warnings'),
    warnings.length > 0 ? `<ul class="warnings">${warnings.join('')}</ul>` : tag('p', 'None.'),
    ...resultTables(solution).map(tableHtml),
    tag('h2', 'Pictures'),
    ...figures,
    '</body></html>\n',
  ].join('\n');
}
