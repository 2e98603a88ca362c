// Asserts a case against its reference values, and against what docs/validation.md shows for it.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { type Case, errorOf, solveCase } from './case';
import { parseError, readPage, roundingLevel } from './page';
import { sections } from './sections';

export const page = readPage(readFileSync('docs/validation.md', 'utf8'));
export const cases = sections.flatMap((section) => section.cases);
export const remedy = 'docs/validation.md is out of step; run `npm run docs:validation`';

/** The default tolerance, for kinds whose estimate the cases hold to it. */
const defaultTolerances = { plate: 1e-4, 'plate-modes': 1e-4, 'plate-buckling': 1e-4, 'navier-stokes': 1e-3 };

export function assertCase(each: Case): void {
  const { values, estimate } = solveCase(each);
  for (const [i, [quantity, , reference, tolerance]] of each.checks.entries())
    expect(errorOf(values[i], reference), `${quantity} is ${values[i]}, for ${reference}`).toBeLessThanOrEqual(
      tolerance,
    );
  const most = defaultTolerances[each.problem.kind];
  if (most) expect(estimate).toBeLessThanOrEqual(most);

  // Another machine rounds otherwise, so the page must be near, and need not be the same.
  const first = page.rows.findIndex(({ Problem }) => Problem === each.name);
  expect(first, remedy).toBeGreaterThanOrEqual(0);
  for (const [i, [, , , tolerance]] of each.checks.entries())
    expect(errorOf(Number(page.rows[first + i].Computed), values[i]), remedy).toBeLessThan(tolerance / 4);
  const shown = page.rows[first].Estimate;
  if (estimate === undefined) expect(shown, remedy).toBe('none');
  else {
    const [was, is] = [parseError(shown), estimate].map((error) => Math.max(error, 100 * roundingLevel));
    expect(Math.abs(Math.log10(was / is)), remedy).toBeLessThan(1);
  }
}
