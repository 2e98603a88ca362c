// docs/validation.md: writing it from the cases, and reading it back.
import { formatNumber } from '../../src/core/text';
import { type Case, errorOf, solveCase } from './case';
import { sections } from './sections';

const introduction = `# Validation

Each problem below is solved with default options, unless its row says otherwise, and compared with a value that does not come from nabla4. The tests assert these same cases, from [test/validation](../test/validation), and \`npm run docs:validation\` writes this page from them.

- **Source.** An author and a year mark a published value or formula. A method's name marks a value that a model computed with a separate program, by that method.
- **Error** is relative to the reference. It includes the reference's own error and rounding, which are often the larger part.
- **Allowed** is the error at which the test fails.
- **Estimate** is the solver's \`report.errorEstimate\`. It bounds the quantity that the solver's page names, such as a plate's deflection; moments and other derivatives can be less accurate.`;

const header = ['Problem', 'Kind', 'Source', 'Quantity', 'Reference', 'Computed', 'Error', 'Allowed', 'Estimate'];

/** Errors below this are rounding, and differ from machine to machine. */
export const roundingLevel = 1e-12;

const formatError = (error?: number): string =>
  error === undefined ? 'none' : error < roundingLevel ? `< ${roundingLevel}` : error.toExponential(0);

export const parseError = (cell: string): number => Number(cell.replace('<', ''));

/** Three digits past those that the check needs. */
const digitsFor = (tolerance: number): number => Math.min(12, Math.ceil(3 - Math.log10(tolerance)));

/** A row for each check, by column. What belongs to the whole case stands in its first row. */
export function rowsOf({ name, source, problem, checks }: Case, { values, estimate }): Record<string, string>[] {
  return checks.map(([quantity, , reference, tolerance], i) => ({
    Problem: i === 0 ? name : '',
    Kind: i === 0 ? problem.kind : '',
    Source: i === 0 ? source : '',
    Quantity: quantity,
    Reference: formatNumber(reference, digitsFor(tolerance)),
    Computed: formatNumber(values[i], digitsFor(tolerance)),
    Error: formatError(errorOf(values[i], reference)),
    Allowed: tolerance.toExponential(),
    Estimate: i === 0 ? formatError(estimate) : '',
  }));
}

export function writePage(solve = solveCase): string {
  const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  const parts = sections.flatMap(({ title, setting, cases }) => {
    const rows = cases.flatMap((each) => rowsOf(each, solve(each))).map(Object.values);
    return [`## ${title}`, setting, [header, header.map(() => '---'), ...rows].map(line).join('\n')];
  });
  return `${[introduction, ...parts].join('\n\n')}\n`;
}

/** A page's lines of prose, and the rows of its tables. */
export function readPage(text: string): { prose: string[]; rows: Record<string, string>[] } {
  const lines = text.split(/\r?\n/).filter(Boolean);
  const rows = lines
    .filter((line) => line.startsWith('|') && !/^\| *(-|Problem )/.test(line))
    .map((line) => Object.fromEntries(header.map((column, i) => [column, line.split('|')[i + 1].trim()])));
  return { prose: lines.filter((line) => !line.startsWith('|')), rows };
}
