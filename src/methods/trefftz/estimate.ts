// The error estimate of a sequence of fits, from their misfit at fresh points.

import { largest } from '../../core/arrays';
import { formatNumber } from '../../core/text';
import { type Parts, sumOf } from './basis';
import { errorWeight, type Model, misfitOf, type Node, readGauges, rowsAt, type Weight } from './fit';
import { sampleBoundary } from './sampling';

export interface Verdict {
  /** With the particular solution. */
  solution: Parts;
  fresh: Node[];
  /** Weighted, two for each fresh node, and the largest of them. */
  misfits: Float64Array;
  misfit: number;
  gauges: Float64Array;
  /** The largest of the gauges. */
  size: number;
  /** How much this problem magnifies a misfit; at least 1. */
  gain: number;
  errorEstimate: number;
}

export function judge(model: Model, homogeneous: Parts, fresh: Node[], weight: Weight, previous?: Verdict): Verdict {
  const solution = sumOf(homogeneous, model.particular);
  const misfits = misfitOf(rowsAt(model, fresh, weight), homogeneous);
  const [gauges, misfit] = [readGauges(model, solution), largest(misfits)];
  const size = largest(gauges);
  // The change since the last fit is the effect of the two misfits.
  const change = previous
    ? largest(gauges.map((value, i) => value - previous.gauges[i])) / (previous.misfit + misfit)
    : 0;
  const gain = Math.max(1, change || 0);
  const errorEstimate = misfit === 0 ? 0 : Math.min(1e3, Math.max(1e-15, (gain * misfit) / size) || 1e3);
  return { solution, fresh, misfits, misfit, gauges, size, gain, errorEstimate };
}

/** As `judge`, for a basis that chose its own nodes. It is tried very near to each corner. */
export function judgeClosely(model: Model, homogeneous: Parts, columns: number, previous?: Verdict): Verdict {
  const { region } = model;
  const floorOf = (): number => 1e-4 * region.thickness;
  const degrees = region.loops.map(() => columns / 2);
  const { fresh } = sampleBoundary(region, { degrees, roots: [], sources: [], floorOf, oversampling: 4 });
  return judge(model, homogeneous, fresh, errorWeight(region, floorOf), previous);
}

export type Obstacle = 'time' | 'size' | 'stagnation';

const remedies: Record<Obstacle, string> = {
  time: 'the time ran out. Raise timeLimitMs, or loosen tolerance',
  size: 'the basis would pass its limit. Loosen tolerance, or simplify the geometry',
  stagnation: 'a larger basis no longer helps. Loosen tolerance, and check that the data agree where edges meet',
};

/** The message of a ConvergenceError. */
export function describeObstacle(obstacle: Obstacle, tolerance: number, errorEstimate?: number): string {
  const reached = errorEstimate === undefined ? '' : ` The best error estimate was ${formatNumber(errorEstimate, 2)}.`;
  return `The tolerance of ${formatNumber(tolerance)} was not met: ${remedies[obstacle]}.${reached}`;
}
