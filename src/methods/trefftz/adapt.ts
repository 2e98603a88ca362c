// Grows the rational basis where the boundary conditions are missed, until fresh points meet them.
import type { Monitor } from '../../core/options';
import { formatNumber } from '../../core/text';
import { type Parts, sumOf } from './basis';
import { errorWeight, fit, largest, type Model, misfitOf, type Node, type Rows, readGauges, rowsAt } from './fit';
import { type CornerPlan, type Plan, poleDistances, type RationalBasis, rationalBasis } from './rational-basis';
import { Refiner, shorterSide } from './refiner';
import type { Corner } from './region';
import { sampleBoundary } from './sampling';

export interface Goal {
  tolerance: number;
  /** A lower error to go on to while that is cheap. */
  aim?: number;
  isFlow?: boolean;
  monitor: Monitor;
}

export interface Attempt extends RationalBasis {
  coefficients: Float64Array;
  /** With the particular solution. */
  solution: Parts;
  nodes: Node[];
  rows: Rows;
  /** The largest of the model's gauges. */
  size: number;
  errorEstimate: number;
}

export type Obstacle = 'time' | 'size' | 'stagnation';

export interface Outcome {
  plan: Plan;
  best?: Attempt;
  obstacle?: Obstacle;
}

/** Past the tolerance, a basis grows to no more than this many columns. */
const cheapColumns = 600;
const mostColumns = 3200;

export function adapt(model: Model, { tolerance, aim = tolerance, isFlow = false, monitor }: Goal): Outcome {
  const { region, particular } = model;
  const refiner = new Refiner(region, isFlow);
  const { plan } = refiner;
  const plans = new Map(plan.corners.map((each) => [each.cut.corner, each]));
  let best: Attempt | undefined;
  let previous: { gauges: Float64Array; misfit: number } | undefined;
  let [oversampling, isSlow, idleRounds] = [3.6, false, 0];
  const end = (obstacle: Obstacle): Outcome => (best && best.errorEstimate <= tolerance ? { plan, best } : { plan, best, obstacle });
  for (;;) {
    const built = rationalBasis(region, plan);
    const { basis, roots, sources } = built;
    if (basis.size > (best && best.errorEstimate <= tolerance ? cheapColumns : mostColumns)) return end('size');
    if (best && monitor.isOutOfTime) return end('time');
    monitor.report({ stage: 'fitting', unknowns: basis.size, ...(best && { errorEstimate: best.errorEstimate }) });
    const floors = new Map(
      region.corners.map((corner) => {
        const scale = Math.min(shorterSide(corner), region.thickness);
        return [corner, Math.min(0.02 * scale, ...poleDistances(plans.get(corner) as CornerPlan))];
      }),
    );
    const floorOf = (corner: Corner): number => floors.get(corner) as number;
    const { fitted, fresh } = sampleBoundary(region, { degrees: plan.degrees, roots, sources, floorOf, oversampling });
    if (fitted.length > 4 * mostColumns) return end('size');
    const weight = errorWeight(region, floorOf);
    const rows = rowsAt(model, fitted, weight);
    const coefficients = fit(basis, rows, model);
    const homogeneous = basis.combine(coefficients);
    const solution = sumOf(homogeneous, particular);
    const misfits = misfitOf(rowsAt(model, fresh, weight), homogeneous);
    const [gauges, misfit] = [readGauges(model, solution), largest(misfits)];
    const size = largest(gauges);
    // The change from the last round, over that round's misfit, shows how much this problem magnifies a misfit.
    const before = previous;
    const gain = before ? largest(gauges.map((value, i) => value - before.gauges[i])) / (before.misfit + misfit) : 1;
    const errorEstimate = misfit === 0 ? 0 : Math.max(1e-15, (Math.max(1, gain) * misfit) / size);
    if (process.env.TRACE) console.log(basis.size, rows.rhs.length, (misfit/size).toExponential(1), (largest(misfitOf(rows, homogeneous))/size).toExponential(1), gain.toFixed(2), plan.degrees.slice(0,4).join(), plan.corners.slice(0,8).map(c=>`${c.order}/${c.poles}`).join(' '), plan.panels.length, oversampling, (n=>region.sides.indexOf(n.side)+':'+n.t.toPrecision(5))(fresh[misfits.findIndex(m=>Math.abs(m)===misfit)>>1]));
    idleRounds = best && !(errorEstimate < 0.7 * best.errorEstimate) ? idleRounds + 1 : 0;
    if (!best || errorEstimate < best.errorEstimate) best = { ...built, coefficients, solution, nodes: fitted, rows, size, errorEstimate };
    if (errorEstimate <= (before ? aim : 1e-3 * aim) || errorEstimate < 1e-14) return end('stagnation');
    if (idleRounds > (best.errorEstimate <= tolerance ? 1 : 5) || !Number.isFinite(misfit)) return end('stagnation');
    previous = { gauges, misfit };
    if (misfit > 15 * largest(misfitOf(rows, homogeneous)) && oversampling < 12) {
      oversampling *= 1.4;
      continue;
    }
    const wasSlow = isSlow;
    isSlow ||= before ? misfit > before.misfit / 12 : errorEstimate > 3e-2 && region.loops.length > 1;
    const threshold = Math.min(misfit / 2, Math.max(misfit / (idleRounds > 0 && errorEstimate > 1e-3 ? 1e4 : isSlow ? 10 : 30), (0.3 * aim * size) / Math.max(1, gain)));
    const panels = plan.panels.length;
    if (isSlow && !wasSlow) refiner.fillNarrows();
    if (plan.panels.length > panels) continue;
    refiner.refine(fresh.filter((_, i) => Math.max(Math.abs(misfits[2 * i]), Math.abs(misfits[2 * i + 1])) >= threshold), isSlow);
  }
}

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
