// Automatic accuracy by ever finer solutions, until two agree.

import { range } from '../../core/arrays';
import { LimitError, SingularMatrixError } from '../../core/errors';
import type { Monitor } from '../../core/options';
import type { ModalField } from './modal-field';

export interface Attempt {
  field: ModalField;
  unknowns: number;
}

export interface Outcome<Found extends Attempt> {
  best: Found;
  errorEstimate?: number;
  /** What stopped it short of the tolerance. */
  obstacle?: 'time' | 'size' | 'rounding';
}

/** Enough to see the largest difference, and few enough to locate quickly. */
const comparedPoints = 6000;

/** The largest difference of two fields at points of the first one's cells, over the peak of the second. */
export function relativeGap(coarse: ModalField, fine: ModalField): number {
  const { cells, dimension } = coarse.mesh;
  const isSame = coarse.mesh === fine.mesh;
  const most = isSame ? Infinity : Math.max(2, Math.floor((comparedPoints / cells.length) ** (1 / dimension)));
  const sitesIn = (cell: number): ReturnType<(typeof cells)[number]['reference']['rule']> =>
    cells[cell].reference.rule(Math.min(most, fine.bases[isSame ? cell : 0].degree + 2));
  const { points, jets } = coarse.sampleCells(range(cells.length), sitesIn, 0);
  const values = isSame ? fine.sampleCells(range(cells.length), sitesIn, 0).jets : fine.sample(points, 0);
  let [gap, peak] = [0, 0];
  values.forEach((value, i) => {
    if (!Number.isNaN(value)) [gap, peak] = [Math.max(gap, Math.abs(value - jets[i])), Math.max(peak, Math.abs(value))];
  });
  return gap && gap / peak;
}

/** Runs a further attempt, or says why it could not. */
export function tryAttempt<Found>(
  monitor: Monitor,
  attempt: () => Found | undefined,
): Found | NonNullable<Outcome<Attempt>['obstacle']> {
  if (monitor.isOutOfTime) return 'time';
  try {
    return attempt() ?? 'size';
  } catch (error) {
    if (error instanceof LimitError) return 'size';
    if (error instanceof SingularMatrixError) return 'rounding';
    throw error;
  }
}

/**
 * `solve` gives ever finer attempts, or undefined when the next would be too large. The estimate is the last
 * difference, or more if the differences shrink so slowly that the rest of their geometric series is larger.
 */
export function climb<Found extends Attempt>(
  solve: (level: number, last?: Found) => Found | undefined,
  tolerance: number,
  monitor: Monitor,
): Outcome<Found> {
  let outcome: Outcome<Found> = { best: solve(0) as Found };
  for (let level = 1, last = outcome.best, lastGap = Infinity; ; level++) {
    monitor.report({ stage: 'refining', unknowns: last.unknowns, errorEstimate: outcome.errorEstimate });
    const next = tryAttempt(monitor, () => solve(level, last));
    if (typeof next === 'string') return { ...outcome, obstacle: next };
    const gap = relativeGap(last.field, next.field);
    if (gap > lastGap && lastGap < 1e-5) return { ...outcome, obstacle: 'rounding' };
    const ratio = level === 1 ? 2 / 3 : Math.min(0.85, gap / lastGap);
    outcome = { best: next, errorEstimate: gap * Math.max(1, ratio / (1 - ratio)) };
    if ((outcome.errorEstimate as number) <= tolerance) return outcome;
    [last, lastGap] = [next, gap];
  }
}
