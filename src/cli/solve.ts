// nabla4 solve
import { InputError } from '../core/errors';
import { suggestName } from '../core/text';
import { writeCsv } from '../io/csv';
import { parseNumber, quote } from '../io/decode';
import { findField } from '../io/surface';
import { writeVtk } from '../io/vtk';
import { type PlotOptions, plotSvg } from '../plot/plot-svg';
import { fieldViewOf } from '../problems/view';
import { loadJob, type Solution, solveJob } from '../study/run';
import { writeSheet } from '../study/sheet';
import { formatSummary } from '../study/summary';
import { Files } from './files';
import { progressDisplay, type Terminal } from './terminal';

const formats = ['svg', 'vtk', 'csv', 'report'] as const;
type Format = (typeof formats)[number];

export interface SolveFlags extends Partial<Record<Format, string>> {
  json?: boolean;
  field?: string;
  mesh?: boolean;
  section?: string;
  chart?: string;
  slice?: string;
  case?: string;
}

/** The outputs that each flag changes. Without one of them the flag would silently do nothing. */
const flagTargets: [keyof SolveFlags, Format[]][] = [
  ['field', ['svg', 'csv']],
  ['mesh', ['svg']],
  ['section', ['svg']],
  ['chart', ['svg', 'csv']],
  ['slice', ['svg']],
  ['case', ['svg', 'vtk', 'csv']],
];

function checkFlags(flags: SolveFlags): void {
  const unnamed = formats.find((format) => flags[format] === '' || flags[format]?.startsWith('-'));
  if (unnamed) throw new InputError(`--${unnamed} needs a file name, but has ${quote(flags[unnamed] ?? '')}.`);
  for (const [flag, targets] of flagTargets) {
    if (flags[flag] !== undefined && targets.every((format) => flags[format] === undefined)) {
      throw new InputError(`--${flag} needs ${targets.map((format) => `--${format}`).join(' or ')}.`);
    }
  }
}

function parseSection(text: string): PlotOptions['section'] {
  const numbers = text.split(',').map((word) => parseNumber(word.trim()));
  if (numbers.length !== 4 || numbers.some(Number.isNaN)) {
    throw new InputError(`--section is ${quote(text)}; expected the two ends as x,y,x,y.`);
  }
  return { from: [numbers[0], numbers[1]], to: [numbers[2], numbers[3]] };
}

function parseSlice(text: string): PlotOptions['slice'] {
  const [, axis, place] = /^\s*([xyz])\s*(?:=(.*))?$/.exec(text.toLowerCase()) ?? [];
  const at = place === undefined ? undefined : parseNumber(place.trim());
  if (!axis || Number.isNaN(at)) throw new InputError(`--slice is ${quote(text)}; expected a plane such as z=0.5.`);
  return { axis: axis as 'x' | 'y' | 'z', at };
}

function chooseSubject({ result, cases }: Solution, name?: string): object {
  if (name === undefined) return result;
  if (!cases) throw new InputError('--case is for problems with load cases.');
  if (Object.hasOwn(cases, name)) return cases[name];
  throw new InputError(`--case cannot be ${quote(name)}. ${suggestName(name, Object.keys(cases))}`);
}

function renderers(solution: Solution, flags: SolveFlags, cuts: PlotOptions): Record<Format, () => string> {
  const subject = chooseSubject(solution, flags.case);
  const { mesh, chart } = flags;
  const field =
    flags.field === 'none' ? null : flags.field && findField(fieldViewOf(subject, '--field').fields, flags.field).name;
  return {
    svg: () => plotSvg(subject, { field, mesh, chart, ...cuts }),
    vtk: () => writeVtk(subject, { format: /\.vtu$/i.test(flags.vtk ?? '') ? 'xml' : 'legacy' }),
    csv: () => writeCsv(subject, { fields: field ? [field] : undefined, chart }),
    report: () => writeSheet(solution),
  };
}

/** Checks all that it can before solving, and writes no file until every output is ready. */
export function solveCommand(path: string, flags: SolveFlags, terminal: Terminal): void {
  checkFlags(flags);
  const section = flags.section === undefined ? undefined : parseSection(flags.section);
  const slice = flags.slice === undefined ? undefined : parseSlice(flags.slice);
  const files = new Files();
  const job = loadJob(files.read(path), (named) => files.readBeside(path, named));
  const outputs = formats.flatMap((format) => {
    const target = flags[format];
    return target === undefined ? [] : [{ format, target, write: files.reserve(target) }];
  });

  const progress = progressDisplay(terminal);
  let summary: string;
  let texts: string[];
  try {
    const solution = solveJob(job, progress.show);
    const render = renderers(solution, flags, { section, slice });
    texts = outputs.map(({ format, target }) => {
      progress.show({ stage: `preparing ${target}` });
      return render[format]();
    });
    summary = flags.json ? `${JSON.stringify(solution.result, null, 2)}\n` : formatSummary(solution);
  } finally {
    progress.clear();
  }
  terminal.out(summary);
  outputs.forEach(({ target, write }, i) => {
    write(texts[i]);
    if (!flags.json) terminal.error(`Wrote ${target}\n`);
  });
}
