// How a method's error falls under refinement.
import * as v from 'valibot';
import { InputError } from '../../core/errors';
import type { Report } from '../../core/options';
import { isRecord, object, parse } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { dimensionOf } from '../../geometry/domain';
import { type Chart, withView } from '../view';
import type { ErrorNorms, ExactSolution } from './error-norms';
import { type BiharmonicOptions, type BiharmonicProblem, solveBiharmonic } from './solve-biharmonic';

type Settings = NonNullable<BiharmonicOptions['method']>;

export interface StudyOptions extends Omit<BiharmonicOptions, 'tolerance'> {
  exact: ExactSolution;
  method: Settings;
  /** The settings that change from run to run, such as [{ refinements: 0 }, { refinements: 1 }]. */
  runs: Partial<Settings>[];
}

export interface StudyRow {
  settings: object;
  unknowns: number;
  errors: ErrorNorms;
  /** In the cell size, from the run before. Where that size is not given, it is taken from the number of unknowns. */
  orders?: ErrorNorms;
}

export interface ConvergenceStudy {
  rows: StudyRow[];
  /** Of the last run. */
  report: Report;
  /** The rows as a Markdown table. */
  table(): string;
  toJSON(): { rows: StudyRow[]; report: Report };
}

/** How many times smaller the cells of a run are than those of the one before. */
function shrinkage(
  [before, after]: { settings: Record<string, unknown>; unknowns: number }[],
  dimension: number,
): number {
  const sizeOf = ({ meshSize = 1, refinements = 0 }: Record<string, unknown>): number =>
    Number(meshSize) / 2 ** Number(refinements);
  const ratio = sizeOf(before.settings) / sizeOf(after.settings);
  return Math.abs(Math.log(ratio)) > 0 ? ratio : (after.unknowns / before.unknowns) ** (1 / dimension);
}

function tableOf(rows: StudyRow[], names: string[]): string {
  const header = ['unknowns', ...names.flatMap((name) => [name, 'order'])];
  const body = rows.map(({ unknowns, errors, orders }) => [
    String(unknowns),
    ...names.flatMap((name) => [formatNumber(errors[name], 4), orders?.[name].toFixed(2) ?? '']),
  ]);
  const widths = header.map((title, i) => Math.max(title.length, ...body.map((row) => row[i].length)));
  return [header, widths.map((width) => '-'.repeat(width)), ...body]
    .map((row) => `| ${row.map((cell, i) => cell.padStart(widths[i])).join(' | ')} |\n`)
    .join('');
}

/** Solves a problem whose solution is known once for each run. `plotSvg` draws the errors on logarithmic axes. */
export function convergenceStudy(problem: BiharmonicProblem, options: StudyOptions): ConvergenceStudy {
  const { exact, method, runs, ...rest } = { ...options };
  const record = v.custom<Record<string, unknown>>(isRecord, 'an object');
  const checked = parse(
    object({ method: record, runs: v.pipe(v.array(record), v.minLength(2, 'two or more runs')) }),
    { method, runs },
    'options',
  );
  if (exact === undefined) throw new InputError('options.exact is missing.');
  const solved = checked.runs.map((run) => {
    const settings = { ...checked.method, ...run };
    const { errorNorms, report } = solveBiharmonic(problem, { ...rest, method: settings as never });
    return { settings, unknowns: report.unknowns, errors: errorNorms(exact), report };
  });
  const names = Object.keys(solved[0].errors);
  const rows = solved.map(({ settings, unknowns, errors }, i): StudyRow => {
    const orderOf = (name: string): number =>
      Math.log(solved[i - 1].errors[name] / errors[name]) /
      Math.log(shrinkage(solved.slice(i - 1, i + 1), dimensionOf(problem.domain)));
    return {
      settings,
      unknowns,
      errors,
      ...(i > 0 && { orders: Object.fromEntries(names.map((name) => [name, orderOf(name)])) as ErrorNorms }),
    };
  });
  const { report } = solved[solved.length - 1];
  const chart: Chart = {
    name: 'errors',
    title: 'Convergence',
    series: names.map((name) => ({
      label: `${name}, order ${rows[rows.length - 1].orders?.[name].toFixed(1)}`,
      x: rows.map(({ unknowns }) => unknowns),
      y: rows.map(({ errors }) => errors[name]),
      hasDots: true,
    })),
    xAxis: { label: 'Unknowns', isLog: true },
    yAxis: { label: 'Error', isLog: true },
  };
  return withView({ rows, report, table: () => tableOf(rows, names), toJSON: () => ({ rows, report }) }, () => ({
    type: 'chart',
    title: `Method ${report.method}`,
    charts: () => [chart],
  }));
}
