// The Reynolds numbers at which an eddy stands behind a body. Behind a slip body it comes and goes again as Re grows.
import * as v from 'valibot';
import { evenly } from '../../core/arrays';
import { ConvergenceError, InputError } from '../../core/errors';
import { Monitor, type PlainOptions, parsePlainOptions, type Report } from '../../core/options';
import { object, parse } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { solveAdaptively } from '../../methods/quads/adapt';
import { withView } from '../view';
import { chartOf } from '../viscous/fields';
import { deliver } from '../viscous/spectral';
import { bodySection } from './body-section';
import { eddiesOf, eddyMargin } from './measures';
import { type BodyFlowProblem, bodyEntries, reynoldsSchema } from './problem';
import { bodyTask } from './task';

export interface EddyRangeProblem extends Omit<BodyFlowProblem, 'reynolds'> {
  /** The least and the greatest Reynolds number to search. */
  reynolds: [number, number];
}

export interface EddyRangeSummary {
  /** Ascending. One that goes on past the search ends where the search does. */
  ranges: { from: number; to: number }[];
  /** The flows that were solved, in ascending order, with the x at which the eddy ends. */
  samples: { reynolds: number; eddyEnd: number | null }[];
  report: Report;
}

export interface EddyRangeResult extends EddyRangeSummary {
  toJSON(): EddyRangeSummary;
}

/** `margin` is negative with an eddy, and changes smoothly with `log`, the logarithm of Re. */
interface Sample {
  log: number;
  margin: number;
  eddyEnd: number | null;
}
type Sampler = (log: number, tolerance: number) => Sample;

const widestStep = Math.log(2);
const [firstTolerance, lastTolerance] = [1e-3, 1e-6];

/** Adds samples where the margin has a positive minimum, for a narrow range may hide between two of them. */
function probeDips(samples: Sample[], sampleAt: Sampler, tolerance: number): void {
  for (let k = 1; k < samples.length - 1; k++) {
    const [a, b, c] = samples.slice(k - 1, k + 2);
    if (!(b.margin > 0 && b.margin <= a.margin && b.margin <= c.margin)) continue;
    const [left, right] = [(b.margin - a.margin) / (b.log - a.log), (c.margin - b.margin) / (c.log - b.log)];
    const bend = (right - left) / (c.log - a.log);
    const log = (a.log + b.log) / 2 - left / (2 * bend);
    const isShallow = b.margin > 2 * (Math.max(a.margin, c.margin) - b.margin);
    if (isShallow || !(Math.abs(log - b.log) > tolerance)) continue;
    samples.splice(log < b.log ? k : k + 1, 0, sampleAt(log, firstTolerance));
    k--;
  }
}

/** The zero between two samples by regula falsi. It is then corrected on finer grids until it stays put. */
function zeroOf(a: Sample, b: Sample, sampleAt: Sampler, tolerance: number): { log: number; error: number } {
  const slopeOf = (): number => (b.margin - a.margin) / (b.log - a.log);
  let log = a.log - a.margin / slopeOf();
  while (b.log - a.log > 0.1) {
    // Stepping a little past the estimate, toward the far end, closes the bracket from both sides.
    const next = sampleAt(log + (log - a.log < b.log - log ? 0.04 : -0.04), firstTolerance);
    if (next.margin < 0 === a.margin < 0) a = next;
    else b = next;
    log = a.log - a.margin / slopeOf();
  }
  let error = Infinity;
  for (let grid = firstTolerance / 10; grid > lastTolerance / 2 && !(error <= tolerance); grid /= 10) {
    const shift = sampleAt(log, grid).margin / slopeOf();
    [log, error] = [log - Math.max(-0.1, Math.min(0.1, shift)), Math.abs(shift)];
  }
  return { log, error };
}

/** `options.tolerance`, by default 1e-2, bounds the relative error of each end of a range. */
export function findEddyRange(
  given: EddyRangeProblem,
  options: PlainOptions<'spectral-element'> = {},
): EddyRangeResult {
  const monitor = new Monitor(parsePlainOptions(options, 'spectral-element'));
  const interval = v.strictTuple([reynoldsSchema, reynoldsSchema], 'the least and the greatest Reynolds number');
  const problem = parse(object({ ...bodyEntries(), reynolds: interval }), given);
  const { tolerance = 1e-2 } = options;
  const [least, most] = problem.reynolds;
  if (!(least < most)) throw new InputError(`reynolds must ascend, but is [${least}, ${most}].`);
  const section = bodySection(problem);
  const solved: Sample[] = [];
  let [unknowns, flowError] = [0, 0];
  const sampleAt: Sampler = (log, grid) => {
    const reynolds = Math.exp(log);
    const attempt = solveAdaptively(bodyTask({ ...problem, reynolds }, section, grid), { tolerance: grid, monitor });
    if (attempt.obstacle || !attempt.solution)
      throw new ConvergenceError(`At Re = ${formatNumber(reynolds, 4)}: ${attempt.obstacle}`);
    const { field } = attempt.solution;
    const end = eddiesOf(field).at(-1);
    unknowns = Math.max(unknowns, attempt.unknowns);
    flowError = Math.max(flowError, attempt.errorEstimate ?? 0);
    solved.push({ log, margin: eddyMargin(field), eddyEnd: end ? section.units.toUser([end[1], 0])[0] : null });
    return solved[solved.length - 1];
  };
  const finish = (ends: number[], report: Report): EddyRangeResult => {
    const ranges = ends.flatMap((from, k) => (k % 2 === 0 && k + 1 < ends.length ? { from, to: ends[k + 1] } : []));
    const samples = solved
      .toSorted((a, b) => a.log - b.log)
      .map(({ log, eddyEnd }) => ({ reynolds: Math.exp(log), eddyEnd }));
    const [tail] = section.units.toUser(section.at(0, 0, 0));
    const numbers = samples.map(({ reynolds }) => reynolds);
    return withView({ ranges, samples, report, toJSON: () => ({ ranges, samples, report }) }, () => ({
      type: 'chart',
      title: 'Eddy behind a body',
      charts: () => [
        chartOf('eddyLength', 'Length of the eddy', 'Reynolds number', numbers, {
          Length: (_, k) => (samples[k].eddyEnd ?? tail) - tail,
        }),
      ],
    }));
  };
  const ends: number[] = [];
  let [errorEstimate, obstacle]: [number, string | undefined] = [0, undefined];
  try {
    const steps = Math.max(2, Math.ceil(Math.log(most / least) / widestStep));
    const samples = evenly(Math.log(least), Math.log(most), steps).map((log) => sampleAt(log, firstTolerance));
    probeDips(samples, sampleAt, tolerance);
    if (samples[0].margin < 0) ends.push(least);
    for (let k = 1; k < samples.length; k++) {
      if (samples[k - 1].margin < 0 === samples[k].margin < 0) continue;
      const { log, error } = zeroOf(samples[k - 1], samples[k], sampleAt, tolerance);
      ends.push(Math.max(ends.at(-1) ?? least, Math.min(most, Math.exp(log))));
      errorEstimate = Math.max(errorEstimate, error);
    }
    if (ends.length % 2 === 1) ends.push(most);
    if (errorEstimate > tolerance)
      obstacle = `An end of a range has an estimated error of ${formatNumber(errorEstimate, 2)}. Loosen the tolerance.`;
  } catch (error) {
    if (!(error instanceof ConvergenceError)) throw error;
    obstacle = error.message;
  }
  // With no end to find, the estimate is that of the flows.
  errorEstimate ||= flowError;
  return deliver({ solution: ends, unknowns, errorEstimate, obstacle }, 'spectral-element', [], finish);
}
