// Refines a mesh until every series has died away, then checks the answer against the mesh with each cell halved.

import { largest } from '../../core/arrays';
import { ConvergenceError } from '../../core/errors';
import type { Monitor } from '../../core/options';
import { subdivide, withNodes } from '../curve';
import { leastWidth } from './features';
import type { SeriesCurve } from './series';

export interface Analysis<Solution> {
  mostCells: number;
  /** The unknowns in each cell. */
  cellUnknowns: number;
  /** May raise `ConvergenceError`. */
  solve(nodes: Float64Array, previous?: Solution): Solution;
  curvesOf(solution: Solution): SeriesCurve[];
  /** In the measure of the tolerance. */
  difference(fine: Solution, coarse: Solution): number;
  /** Nodes for features of the data that lie between the Gauss points. */
  findHidden?(solution: Solution): number[];
  /** A jump of the data inside a rough cell. */
  findJump?(solution: Solution, cell: number): number | undefined;
}

export type Obstacle = 'time' | 'size' | 'stagnation' | ConvergenceError;

export interface Outcome<Solution> {
  solution?: Solution;
  errorEstimate?: number;
  /** Why the tolerance was not met. */
  obstacle?: Obstacle;
  /** A place where the derivatives stayed unresolved. */
  roughAt?: number;
}

/** Tails below this are rounding error. */
const leastThreshold = 2e-14;
const mostPasses = 200;
/** A singular derivative is chased to cells of this part of the length, and further only if the solution needs it. */
const firstFinest = 1e-8;

/** Nodes that split each cell whose roughness is over the threshold. */
export function cutsFor(
  { nodes, degree }: SeriesCurve,
  errors: Float64Array,
  threshold: number,
  findJump?: (cell: number) => number | undefined,
  finest = firstFinest,
): number[] {
  const last = errors.length - 1;
  const isOpen = (cell: number): boolean => nodes[cell + 1] - nodes[cell] > leastWidth(nodes, nodes[cell], finest);
  // An unresolved layer disturbs the cells round it, so the worst go first.
  const least = Math.max(threshold, 1e-4 * largest(errors.filter((_, cell) => isOpen(cell))));
  const cuts: number[] = [];
  errors.forEach((error, cell) => {
    if (!(error > least && isOpen(cell))) return;
    const [start, width] = [nodes[cell], nodes[cell + 1] - nodes[cell]];
    const jump = findJump?.(cell);
    if (jump !== undefined) {
      cuts.push(jump);
      return;
    }
    const parts = error > 1e-2 ? 2 : Math.min(4, Math.ceil(1.1 * (error / threshold) ** (1 / degree)));
    for (let part = 1; part < parts; part++) cuts.push(start + (width * part) / parts);
    // Layers and singularities favor the ends.
    if (error < 1e-4) return;
    if (cell === 0) cuts.push(start + width / 5, start + width / 16);
    if (cell === last) cuts.push(start + width - width / 5, start + width - width / 16);
  });
  return cuts;
}

function roughnessOf(curves: SeriesCurve[]): Float64Array {
  return curves
    .map((curve) => curve.roughness())
    .reduce((most, errors) => most.map((error, i) => Math.max(error, errors[i])));
}

/** With no tolerance the mesh stays as it is, and the halved mesh only gives the estimate. */
export function adapt<Solution>(
  analysis: Analysis<Solution>,
  firstNodes: Float64Array,
  tolerance: number | undefined,
  monitor: Monitor,
): Outcome<Solution> {
  const best: Outcome<Solution> = {};
  let obstacle: Obstacle | undefined;
  function solve(nodes: Float64Array, previous?: Solution): Solution | undefined {
    if (nodes.length - 1 > analysis.mostCells) obstacle = 'size';
    else if (previous && monitor.isOutOfTime) obstacle = 'time';
    if (obstacle) return undefined;
    const { errorEstimate } = best;
    monitor.report({ stage: 'Solving', unknowns: (nodes.length - 1) * analysis.cellUnknowns, errorEstimate });
    try {
      return analysis.solve(nodes, previous);
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
      obstacle = error;
      return undefined;
    }
  }
  const estimate = (fine: Solution, coarse: Solution): number => 4 * analysis.difference(fine, coarse) + 1e-14;

  let current = solve(firstNodes);
  if (tolerance === undefined) {
    const fine = current && solve(subdivide(firstNodes, 2), current);
    return { solution: current, errorEstimate: current && fine && estimate(fine, current), obstacle };
  }
  let threshold = Math.min(1e-5, Math.max(10 * tolerance, leastThreshold));
  let [record, recordCells, failures, finest] = [Infinity, 0, 0, firstFinest];
  for (let pass = 0; current && pass < mostPasses; pass++) {
    const solution: Solution = current;
    if (best.errorEstimate === undefined) best.solution = solution;
    const curves = analysis.curvesOf(solution);
    const { nodes } = curves[0];
    const errors = roughnessOf(curves);
    const worst = largest(errors);
    if (worst < record / 4) [record, recordCells] = [worst, errors.length];
    // Small tails that many more cells do not shrink are noise.
    const isNoise = worst < 1e-4 && errors.length > 6 * recordCells + 100;
    const findJump = (cell: number): number | undefined => analysis.findJump?.(solution, cell);
    let cuts = isNoise ? [] : cutsFor(curves[0], errors, threshold, pass > 0 ? findJump : undefined, finest);
    if (cuts.length === 0) {
      cuts = analysis.findHidden?.(solution) ?? [];
      if (cuts.length > 0) record = Infinity;
    }
    if (cuts.length === 0) {
      const fine = solve(subdivide(nodes, 2), solution);
      if (!fine) break;
      // At a singularity, halving may remove less than half of the error.
      const isRough = worst > Math.max(threshold, 1e-6);
      const errorEstimate = (isRough ? 2 : 1) * estimate(fine, solution);
      const roughAt = isRough ? nodes[errors.indexOf(worst)] : undefined;
      if (errorEstimate <= tolerance) return { solution: fine, errorEstimate, roughAt };
      if (!(errorEstimate < (best.errorEstimate ?? Infinity) / 4)) failures++;
      if (errorEstimate < (best.errorEstimate ?? Infinity))
        Object.assign(best, { solution: fine, errorEstimate, roughAt });
      if (failures === 3) break;
      threshold = Math.max(leastThreshold, Math.min(threshold, worst) * Math.min(0.01, tolerance / errorEstimate));
      finest *= 1e-4;
      cuts = isNoise ? [] : cutsFor(curves[0], errors, threshold, findJump, finest);
      if (cuts.length === 0) {
        current = fine;
        continue;
      }
    }
    current = solve(withNodes(nodes, cuts), solution);
  }
  return { ...best, obstacle: obstacle ?? 'stagnation' };
}
