// A study: a problem file, and the values that its fields take from case to case.
import { createHash } from 'node:crypto';
import * as v from 'valibot';
import { InputError, Nabla4Error } from '../core/errors';
import { checkLimit } from '../core/limits';
import { finite, integerFrom, isRecord, object, parse } from '../core/schema';
import type { FileData } from '../io/decode';
import type { ReadFile } from '../study/geometry-files';
import { parseJson, withLines } from '../study/json';
import { withKeywords } from '../study/keywords';
import { loadJob, solveJob } from '../study/run';
import { type Key, readField, resolvePath, withField } from './fields';
import { readTable, type Table } from './table';
import type { Task } from './task';

/** `count` values from one end to the other, in equal steps or, with 'log', in equal ratios. */
export interface Range {
  from: number;
  to: number;
  count: number;
  spacing?: 'linear' | 'log';
}

export interface Study {
  version?: 1;
  /** A problem file. */
  base: object;
  /** By the path of a field, its values. Every combination is a case. */
  vary?: Record<string, unknown[] | Range>;
  /** The path of a CSV file with a column for each field, or its rows. Each is combined with each case of `vary`. */
  cases?: string | { type: 'file'; path: string } | Record<string, unknown>[];
}

const mostCases = 10_000_000;

const record = v.custom<Record<string, unknown>>(isRecord, 'an object');
const rangeSchema = v.pipe(
  object({
    from: finite,
    to: finite,
    count: integerFrom(2, mostCases),
    spacing: v.optional(v.picklist(['linear', 'log'])),
  }),
  v.check(({ from, to, spacing }) => spacing !== 'log' || from * to > 0, '!needs ends of one sign for log spacing.'),
);
const listOf = <Item>(item: v.GenericSchema<Item>): v.GenericSchema<Item[]> =>
  v.pipe(v.array(item), v.minLength(1, 'at least one entry'));
const studySchema = object({
  $schema: v.optional(v.string()),
  version: v.optional(v.literal(1, '1, the only version that this release of nabla4 reads')),
  base: record,
  vary: v.optional(record, {}),
  cases: v.optional(
    v.lazy(
      (input): v.GenericSchema<Study['cases']> =>
        Array.isArray(input)
          ? listOf(record)
          : isRecord(input)
            ? object({ type: v.literal('file'), path: v.string() })
            : v.string(),
    ),
  ),
});

const parseAxis = (given: unknown, field: string): unknown[] | Range =>
  isRecord(given) ? parse(rangeSchema, given, field) : parse(listOf(v.unknown()), given, field);

function valuesOf(axis: unknown[] | Range): unknown[] {
  if (Array.isArray(axis)) return axis;
  const { from, to, count, spacing } = axis;
  const at = (t: number): number => (spacing === 'log' ? from * (to / from) ** t : from + t * (to - from));
  return Array.from({ length: count }, (_, i) => Number(at(i / (count - 1)).toPrecision(13)));
}

function tableOf(cases: Study['cases'], base: object, readFile: ReadFile): Table {
  if (cases === undefined) return { columns: [], rows: [[]] };
  if (Array.isArray(cases)) {
    const names = [...new Set(cases.flatMap(Object.keys))];
    return {
      columns: names.map((name) => ({ name, keys: resolvePath(base, name, 'cases') })),
      rows: cases.map((row) => names.map((name) => row[name])),
    };
  }
  const path = typeof cases === 'string' ? cases : cases.path;
  try {
    return readTable(readFile(path), base);
  } catch (error) {
    if (error instanceof Nabla4Error) error.message = `cases "${path}": ${error.message}`;
    throw error;
  }
}

/** The paths of the geometry files that a value names. */
function filesIn(value: unknown, depth = 0): string[] {
  if (value === null || typeof value !== 'object' || depth > 64 || ArrayBuffer.isView(value)) return [];
  if (isRecord(value) && value.type === 'file' && typeof value.path === 'string') return [value.path];
  return Object.values(value).flatMap((item) => filesIn(item, depth + 1));
}

/** As JSON keeps it, since cases travel as JSON. */
function toData(study: unknown): unknown {
  const keep = (key: string, value: unknown): unknown => {
    if (typeof value === 'function')
      throw new InputError(`A study is data, so "${key}" cannot be a function. Give an expression.`);
    return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
  };
  return JSON.parse(JSON.stringify(study, keep) ?? 'null');
}

const sortKeys = (_: string, value: unknown): unknown =>
  isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;

/** The cases of a study, by number. The table's rows change slowest, and the last field of `vary` fastest. */
export class Cases {
  readonly count: number;
  /** Tells this study from every other: by its base, its values and the contents of its files. Stored results rely on it. */
  readonly fingerprint: string;
  /** Of all its geometry files, in bytes. */
  readonly fileBytes: number;
  private readonly base: object;
  private readonly table: Table;
  private readonly axes: { name: string; keys: Key[]; values: unknown[] }[];
  private readonly files = new Map<string, string>();

  constructor(study: Study | FileData, readFile: ReadFile) {
    const isText = typeof study === 'string' || study instanceof ArrayBuffer || ArrayBuffer.isView(study);
    const { value, lines } = isText
      ? parseJson(study as FileData, 'Study')
      : { value: toData(study), lines: undefined };
    const check = ({ study: given }: { study: unknown }) => {
      const { vary, ...rest } = parse(studySchema, given, 'study');
      const axes = Object.entries(vary).map(([name, axis]) => ({
        name,
        keys: resolvePath(rest.base, name, 'study.vary'),
        axis: parseAxis(axis, `study.vary.${name}`),
      }));
      return { ...rest, axes };
    };
    const { base, axes, cases } = withLines(lines, () => withKeywords({ study: value }, check), 'Study');
    this.base = base;
    this.table = tableOf(cases, base, readFile);
    this.count = axes.reduce(
      (product, { axis }) => product * (Array.isArray(axis) ? axis.length : axis.count),
      this.table.rows.length,
    );
    checkLimit(this.count, mostCases, 'cases');
    this.axes = axes.map(({ name, keys, axis }) => ({ name, keys, values: valuesOf(axis) }));
    const { columns, rows } = this.table;
    const fields = [...columns.map((column, i) => ({ ...column, values: rows.map((row) => row[i]) })), ...this.axes];
    const twice = this.axes.find(({ keys }) => fields.filter((field) => field.keys.join() === keys.join()).length > 1);
    if (twice) throw new InputError(`The study varies ${twice.name} twice.`);
    const mayNameFiles = ({ keys, values }: (typeof fields)[number]): unknown[] =>
      [...new Set(values)].filter((value) => typeof value === 'object' || keys.at(-1) === 'path');
    const variants = [
      base,
      ...fields.flatMap((field) => mayNameFiles(field).map((value) => withField(base, field.keys, value))),
    ];
    for (const path of new Set(variants.flatMap((variant) => filesIn(variant))))
      this.files.set(path, Buffer.from(readFile(path) as Uint8Array).toString('base64'));
    this.fileBytes = [...this.files.values()].reduce((sum, { length }) => sum + length, 0);
    const identity = [
      base,
      columns.length,
      fields.map(({ keys, values }) => [keys, values]),
      Object.fromEntries(this.files),
    ];
    this.fingerprint = `v1-${createHash('sha256').update(JSON.stringify(identity, sortKeys)).digest('hex').slice(0, 16)}`;
    this.checkKeys(fields);
  }

  /** A misspelt field would fail every case, so a solver's own checks run first. They end at its first report. */
  private checkKeys(fields: { name: string; keys: Key[] }[]): void {
    const { problem, files } = this.task(0);
    const added = fields.filter(({ keys }) => readField(this.base, keys) === undefined);
    const checked = new Error('checked');
    const stop = (): never => {
      throw checked;
    };
    try {
      const job = loadJob(problem, (path) => Buffer.from(files[path], 'base64'));
      if (added.length > 0) solveJob(job, stop);
    } catch (error) {
      const isShared =
        error instanceof InputError && /has an unknown key|^kind cannot be|has no "kind"/.test(error.message);
      if (isShared) throw new InputError(`The study's first case is not valid: ${error.message}`);
    }
  }

  private settings(index: number): { name: string; keys: Key[]; value: unknown }[] {
    let rest = index;
    const varied = this.axes.toReversed().map(({ name, keys, values }) => {
      const value = values[rest % values.length];
      rest = Math.floor(rest / values.length);
      return { name, keys, value };
    });
    const listed = this.table.columns.map((column, i) => ({ ...column, value: this.table.rows[rest][i] }));
    return [...listed.filter(({ value }) => value !== undefined), ...varied.reverse()];
  }

  parameters(index: number): Record<string, unknown> {
    return Object.fromEntries(this.settings(index).map(({ name, value }) => [name, value]));
  }

  task(index: number): Task {
    const problem = this.settings(index).reduce(
      (root, { keys, value }) => withField(root, keys, value),
      this.base as unknown,
    ) as Task['problem'];
    return {
      version: 1,
      problem,
      files: Object.fromEntries(
        filesIn(problem).flatMap((path) => (this.files.has(path) ? [[path, this.files.get(path) as string]] : [])),
      ),
    };
  }
}
