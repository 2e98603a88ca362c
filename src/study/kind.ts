// What a kind of problem tells problem files, the command and the calculation sheet.
import type { Report } from '../core/options';
import type { PlotOptions } from '../plot/plot-svg';

export interface Result {
  report: Report;
  toJSON(): object;
}

export interface Table {
  title: string;
  header: string[];
  rows: (string | number)[][];
  notes?: string[];
}

/** A picture on the calculation sheet. */
export interface Figure {
  of: object;
  options: PlotOptions;
}

export interface Kind<Solved extends Result = Result> {
  title: string;
  /** A problem that solves as it stands, for `nabla4 init`. */
  starter: object;
  /** The solver checks both arguments, so they may come straight from a file. */
  solve(problem: never, options: never): Solved;
  /** Parts of the result that plots, files and probes can show too, by name. */
  cases?(result: Solved): Record<string, object>;
  tables(result: Solved): Table[];
  figures(result: Solved): Figure[];
}
