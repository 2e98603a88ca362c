// Solves a nonlinear problem on spectral elements to a tolerance: a ramp to full strength on a cheap grid, then higher
// degrees and more cells until two grids agree.

import { addUp } from '../../core/arrays';
import { LimitError } from '../../core/errors';
import { checkLimit } from '../../core/limits';
import type { Monitor } from '../../core/options';
import { formatNumber } from '../../core/text';
import { type RampPoint, type RampSettings, type RampSystem, ramp, settle } from '../../numerics/nonlinear/ramp';
import type { QuadMesh } from './quad-mesh';
import { QuadSpace } from './space';

export interface Discretization<Solution> extends RampSystem {
  /** The unknowns that stand for a solution on the grid before, or else a first guess. */
  start(previous: Solution | undefined, strength: number): Float64Array;
  solution(point: RampPoint): Solution;
}

export interface AdaptiveProblem<Tag, Solution> {
  mesh: QuadMesh<Tag>;
  discretize(space: QuadSpace<Tag>): Discretization<Solution>;
  /** A strength at which Newton's method converges from the first guess. */
  easyStrength: number;
  /** A solution at full strength to start from, in place of the mesh and the ramp. */
  seed?: { space: QuadSpace<Tag>; solution: Solution };
  /** The parameters at a strength, in words, such as 'Re = 40'. */
  describe(strength: number): string;
  /** In the measure of the tolerance. */
  difference(coarse: Solution, fine: Solution): number;
  /** The squared error that a cut of each strip would mend. */
  indicators(solution: Solution): Float64Array;
  /** Vertices at which the error hardly falls with the degree, so that only layers of smaller cells can show it. */
  stubborn?: ReadonlySet<number>;
  /** Whether a second grid that stalls at this solution, as the one before did, shows that the branch ends. */
  isResolved?(solution: Solution): boolean;
}

export interface AdaptiveSettings {
  tolerance: number;
  monitor: Monitor;
  /** A fixed degree, and the times that each cell is quartered. */
  fixed?: { degree: number; refinements: number };
}

/** `obstacle` says why the tolerance was not met, and which option to change. */
export interface Attempt<Solution> {
  solution?: Solution;
  unknowns: number;
  errorEstimate?: number;
  obstacle?: string;
}

interface Level<Tag, Solution> {
  space: QuadSpace<Tag>;
  solution: Solution;
  strength: number;
  unknowns: number;
}

/** The nodes of all cells together. */
const mostNodes = 250_000;
/** The grids on which the ramp may stall. */
const mostStalls = 4;
const mostLayers = 12;
const [firstDegree, highestDegree] = [4, 12];

/** The mesh, cut along the chords that hold a share of the squared error. */
function cutWorst<Tag>(mesh: QuadMesh<Tag>, indicators: Float64Array, share: number): QuadMesh<Tag> {
  const { count, of } = mesh.chords;
  const sums = new Float64Array(count);
  for (const [strip, chord] of of.entries()) sums[chord] += indicators[strip];
  let left = share * addUp(sums);
  const chosen = new Set<number>();
  for (const chord of [...sums.keys()].sort((a, b) => sums[b] - sums[a])) {
    if (left < 0) break;
    chosen.add(chord);
    left -= sums[chord];
  }
  return mesh.cut((chord) => chosen.has(chord));
}

class Search<Tag, Solution> {
  private readonly ramping: RampSettings;
  private stalls = 0;
  /** The last level that was solved. */
  latest: Level<Tag, Solution> | undefined;

  constructor(
    private readonly problem: AdaptiveProblem<Tag, Solution>,
    readonly settings: AdaptiveSettings,
  ) {
    this.latest = problem.seed && { ...problem.seed, strength: 1, unknowns: 0 };
    const describe = (strength: number): string => `Solving at ${problem.describe(strength)}`;
    this.ramping = { tolerance: Math.max(1e-11, settings.tolerance / 100), monitor: settings.monitor, describe };
  }

  /** Solves on a grid, as near full strength as can be reached. `mesh` is the latest level's, or a cut of it. */
  solve(mesh: QuadMesh<Tag>, degree: number, tolerance = this.ramping.tolerance): Level<Tag, Solution> | undefined {
    const { problem, latest } = this;
    checkLimit(mesh.quads.length * (degree + 1) ** 2, mostNodes, 'nodes', 'Loosen the tolerance.');
    const space = new QuadSpace(mesh, degree);
    const system = problem.discretize(space);
    const settings = { ...this.ramping, tolerance };
    const from = (solution: Solution | undefined, strength: number): RampPoint | undefined =>
      settle(system, { x: system.start(solution, strength), strength }, settings, 0.05);
    const isRelated = latest && (latest.space.mesh === mesh || mesh.source === latest.space.mesh);
    let point = isRelated ? from(latest.solution, latest.strength) : undefined;
    for (let k = 0; !point && !problem.seed && k < 4 && !settings.monitor.isOutOfTime; k++) {
      point = from(undefined, Math.min(1, problem.easyStrength) / 6 ** k);
    }
    if (!point) return undefined;
    point = ramp(system, point, settings);
    if (point.strength < 1) this.stalls++;
    this.latest = { space, solution: system.solution(point), strength: point.strength, unknowns: point.x.length };
    return this.latest;
  }

  /** Solves on a grid, and on finer ones while the ramp stalls and they help. */
  reach(start: QuadMesh<Tag>, least: number): Level<Tag, Solution> | undefined {
    let [mesh, degree, strongest] = [start, least, 0];
    for (let idle = 0; idle < 2 && this.stalls < mostStalls && !this.settings.monitor.isOutOfTime; ) {
      const level = this.solve(mesh, degree, degree === firstDegree ? 3e-3 : undefined);
      if (level?.strength === 1) return level;
      idle = level && level.strength > 1.05 * strongest ? 0 : idle + 1;
      const isStuck = level && idle > 0 && level.strength > 0.9 * strongest && level.strength < 0.9;
      if (isStuck && this.problem.isResolved?.(level.solution)) break;
      strongest = Math.max(strongest, level?.strength ?? 0);
      if (level && degree > firstDegree) mesh = cutWorst(mesh, this.problem.indicators(level.solution), 0.9);
      if (degree < 8) degree += 2;
    }
    return undefined;
  }

  /** Adds layers at the stubborn vertices. Each cuts their error by one factor, so two changes tell what is left. */
  deepen(start: Level<Tag, Solution>, errorEstimate: number): Attempt<Solution> {
    const { problem, settings } = this;
    let [level, change, left] = [start, 0, problem.stubborn?.size ? Infinity : 0];
    for (let layers = 0; left > settings.tolerance; layers++) {
      const { mesh, degree } = level.space;
      const canGoOn = layers < mostLayers && !settings.monitor.isOutOfTime;
      const next = canGoOn ? this.solve(mesh.addLayer(problem.stubborn), degree) : undefined;
      if (next?.strength !== 1) {
        this.latest = level;
        const reason = 'the flow converges slowly at a corner. Loosen the tolerance, or round the corner.';
        return this.stop(reason, layers > 0 ? left : undefined);
      }
      const before = change;
      change = problem.difference(level.solution, next.solution);
      // Half as much again as the geometric series, for safety.
      left = (1.5 * change) / (Math.min(8, Math.max(1.25, before / change || 0)) - 1);
      level = next;
    }
    return { solution: level.solution, unknowns: level.unknowns, errorEstimate: Math.max(errorEstimate, left) };
  }

  stop(reason?: string, errorEstimate?: number): Attempt<Solution> {
    const { latest, problem } = this;
    const reached =
      latest && latest.strength < 1 && `at ${problem.describe(latest.strength)}, short of ${problem.describe(1)}`;
    const estimate = errorEstimate === undefined ? '' : ` at an estimated error of ${formatNumber(errorEstimate, 2)}`;
    let obstacle = `Newton's method found no solution on the way to ${problem.describe(1)}.`;
    if (this.settings.monitor.isOutOfTime)
      obstacle = `The time ran out${reached ? ` ${reached}` : estimate}. Raise timeLimitMs.`;
    else if (reason) obstacle = `Refinement stopped${reached ? ` ${reached}` : estimate}: ${reason}`;
    else if (reached)
      obstacle = `Continuation stalled ${reached}. Beyond that there is no steady solution, or it is too thin-layered for these grids.`;
    return { solution: latest?.solution, unknowns: latest?.unknowns ?? 0, errorEstimate, obstacle };
  }
}

export function solveAdaptively<Tag, Solution>(
  problem: AdaptiveProblem<Tag, Solution>,
  settings: AdaptiveSettings,
): Attempt<Solution> {
  const search = new Search(problem, settings);
  const { tolerance, monitor, fixed } = settings;
  if (fixed) {
    let { mesh } = problem;
    checkLimit(mesh.quads.length * 4 ** fixed.refinements * (fixed.degree + 1) ** 2, mostNodes, 'nodes');
    for (let k = 0; k < fixed.refinements; k++) mesh = mesh.cut(() => true);
    if (fixed.degree > firstDegree && problem.easyStrength < 1) search.solve(mesh, firstDegree, 3e-3);
    const level = search.solve(mesh, fixed.degree);
    return level?.strength === 1 ? { solution: level.solution, unknowns: level.unknowns } : search.stop();
  }
  let errorEstimate: number | undefined;
  try {
    let coarse = search.latest ?? search.reach(problem.mesh, firstDegree);
    for (let [idle, best] = [0, Infinity]; coarse && !monitor.isOutOfTime; ) {
      const { mesh, degree } = coarse.space;
      const fine = search.solve(mesh, degree + 2);
      if (fine?.strength !== 1) {
        // The coarse solution was an artifact of its grid.
        if (!fine || ++idle > 3) break;
        coarse = search.reach(cutWorst(mesh, problem.indicators(fine.solution), 0.9), Math.min(8, degree + 2));
        continue;
      }
      errorEstimate = problem.difference(coarse.solution, fine.solution);
      monitor.report({ stage: 'Comparing two grids', unknowns: fine.unknowns, errorEstimate });
      // The lowest degree is too coarse for agreement to prove anything, unless it is all but exact.
      if (errorEstimate <= tolerance / (degree === firstDegree ? 3 : 1)) return search.deepen(fine, errorEstimate);
      idle = errorEstimate < 0.8 * best ? 0 : idle + 1;
      best = Math.min(best, errorEstimate);
      if (idle > 3) return search.stop('finer grids agree no better. Loosen the tolerance.', errorEstimate);
      const isNear = errorEstimate < (degree === firstDegree ? 15 : 3) * tolerance;
      const wanted = Math.min(highestDegree - 2, 2 * Math.round(-Math.log10(tolerance)));
      if (isNear && degree + 2 < highestDegree - 2) coarse = fine;
      else {
        const share = Math.min(0.98, Math.max(0.7, 1 - tolerance / errorEstimate));
        const cut = cutWorst(mesh, problem.indicators(fine.solution), share);
        coarse = search.reach(cut, Math.max(degree, Math.min(degree + 2, Math.max(6, wanted))));
      }
    }
    return search.stop(undefined, errorEstimate);
  } catch (error) {
    if (!(error instanceof LimitError && search.latest)) throw error;
    return search.stop(error.message, errorEstimate);
  }
}
