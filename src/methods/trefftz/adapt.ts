// Grows the rational basis where the boundary conditions are missed, until fresh points meet them.

import { largest } from '../../core/arrays';
import type { Monitor } from '../../core/options';
import type { Fitted } from './conditioning';
import { judge, type Obstacle, type Verdict } from './estimate';
import { errorWeight, fit, type Model, misfitOf, rowsAt } from './fit';
import { type Plan, poleDistances, type RationalBasis, rationalBasis } from './rational-basis';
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

export type Attempt = RationalBasis & Fitted & Verdict;

export interface Outcome {
  plan: Plan;
  best?: Attempt;
  obstacle?: Obstacle;
}

/** Past the tolerance, a basis grows to no more than this many columns. */
const cheapColumns = 600;
export const mostColumns = 3200;

/** Undefined if it would need too many nodes. */
function attemptOf(
  model: Model,
  plan: Plan,
  built: RationalBasis,
  oversampling: number,
  previous?: Verdict,
): (Attempt & { isSparse: boolean }) | undefined {
  const { region } = model;
  const floors = new Map(
    plan.corners.map((each) => {
      const { corner } = each.cut;
      return [corner, Math.min(0.02 * shorterSide(corner), 0.02 * region.thickness, ...poleDistances(each))];
    }),
  );
  const floorOf = (corner: Corner): number => floors.get(corner) as number;
  const { fitted, fresh } = sampleBoundary(region, { ...built, degrees: plan.degrees, floorOf, oversampling });
  if (fitted.length > 3 * mostColumns) return undefined;
  const weight = errorWeight(region, floorOf);
  const rows = rowsAt(model, fitted, weight);
  const coefficients = fit(built.basis, rows, model);
  const homogeneous = built.basis.combine(coefficients);
  const verdict = judge(model, homogeneous, fresh, weight, previous);
  const isSparse = verdict.misfit > 15 * largest(misfitOf(rows, homogeneous));
  return { ...built, ...verdict, coefficients, nodes: fitted, weight, isSparse };
}

export function adapt(model: Model, { tolerance, aim = tolerance, isFlow = false, monitor }: Goal): Outcome {
  const refiner = new Refiner(model.region, isFlow);
  const { plan } = refiner;
  let [best, previous]: (Attempt | undefined)[] = [];
  let [oversampling, isSlow, idleRounds] = [3.6, false, 0];
  const isMet = (): boolean => best !== undefined && best.errorEstimate <= tolerance;
  const end = (obstacle: Obstacle): Outcome => (isMet() ? { plan, best } : { plan, best, obstacle });
  for (let round = 0; ; round++) {
    const built = rationalBasis(model.region, plan);
    const unknowns = built.basis.size;
    // A first fit cannot tell how much the problem magnifies its misfit.
    const isTrusted = isMet() && round > 1;
    if (unknowns > (isTrusted ? cheapColumns : mostColumns)) return end('size');
    if (best && monitor.isOutOfTime) return end('time');
    monitor.report({ stage: 'fitting', unknowns, ...(best && { errorEstimate: best.errorEstimate }) });
    const attempt = attemptOf(model, plan, built, oversampling, previous);
    if (!attempt) return end('size');
    const { errorEstimate, misfit, misfits, size, gain } = attempt;
    idleRounds = best && !(errorEstimate < 0.7 * best.errorEstimate) ? idleRounds + 1 : 0;
    if (!best || errorEstimate < best.errorEstimate * (round === 1 ? gain : 1)) best = attempt;
    if (errorEstimate <= (previous ? aim : 1e-3 * aim) || errorEstimate < 1e-14) return end('stagnation');
    if (idleRounds > (isMet() ? 1 : 4) || !Number.isFinite(misfit)) return end('stagnation');
    const [before, panels] = [previous, plan.panels.length];
    previous = attempt;
    if (attempt.isSparse && oversampling < 9 && errorEstimate < 1e-2) {
      oversampling *= 1.4;
      continue;
    }
    if (!isSlow && (before ? misfit > before.misfit / 12 : errorEstimate > 3e-2 && model.region.loops.length > 1)) {
      isSlow = true;
      refiner.fillNarrows();
      if (plan.panels.length > panels) continue;
    }
    const range = idleRounds > 0 && errorEstimate > 1e-3 && unknowns < 700 ? 1e4 : isSlow ? 10 : 30;
    const threshold = Math.min(misfit / 2, Math.max(misfit / range, (0.3 * aim * size) / gain));
    refiner.refine(
      attempt.fresh.filter((_, i) => Math.max(Math.abs(misfits[2 * i]), Math.abs(misfits[2 * i + 1])) >= threshold),
      isSlow,
    );
  }
}
