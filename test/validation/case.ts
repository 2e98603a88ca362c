// What a validation case is, and its outcome.
import { runProblem } from '../../src/study';

/** A quantity's name, how to read it from the result, its reference value, and the relative error allowed. */
export type Check = [quantity: string, read: (result) => number, reference: number, tolerance: number];

export interface Case {
  name: string;
  /** Where the reference values come from. Nothing of nabla4 may go into them. */
  source: string;
  /** A problem file, which may hold functions. */
  problem: { kind: string; options?: object; [field: string]: unknown };
  checks: Check[];
  /** Left to `npm run test:full`. */
  isSlow?: boolean;
}

export interface Section {
  title: string;
  /** What the cases share. */
  setting: string;
  cases: Case[];
}

export const closedForm = 'Closed form';

/** Checks on fields of the result that are plain numbers. */
export const fields = (references: Record<string, number>, tolerance: number): Check[] =>
  Object.entries(references).map(([name, reference]) => [name, (result) => result[name], reference, tolerance]);

/** A reference of zero takes the absolute error. */
export const errorOf = (value: number, reference: number): number =>
  Math.abs(value - reference) / (Math.abs(reference) || 1);

export function solveCase({ problem, checks }: Case): { values: number[]; estimate?: number } {
  const result = runProblem(problem);
  return { values: checks.map(([, read]) => read(result)), estimate: result.report.errorEstimate };
}
