// The default method, with the fallbacks that find a solution when Newton's method fails from the first guess.

import { largest } from '../../core/arrays';
import { ConvergenceError, LimitError } from '../../core/errors';
import { checkLimit } from '../../core/limits';
import { type Analysis, adapt, type Outcome } from '../../methods/collocation/adapt';
import { findForcingJump, findHiddenForcing } from '../../methods/collocation/features';
import { follow } from '../../methods/collocation/follow';
import { defaultDegree } from '../../methods/collocation/rule';
import type { SeriesCurve } from '../../methods/collocation/series';
import { type ChainProblem, Collocation, mostCells } from '../../methods/collocation/system';
import { type Curve, relativeGap, subdivide, withNodes } from '../../methods/curve';
import { solveFrom } from '../../methods/discretization';
import { gradedMesh } from '../../methods/off-step/meshes';
import { swingsEverywhere } from '../../numerics/roughness';
import { type Attempt, defaultTolerance } from '../line';
import { cubicGuess, meshOf, type Setup } from './setup';

/** Refinement that has come this far unasked is not going to end. */
const mostAdaptedCells = 40_000;

function degreeOf({ options: { method } }: Setup): number {
  return (method?.type === 'collocation' && method.degree) || defaultDegree;
}

/** What the action gives, or the ConvergenceError that it raises. */
export function orFailure<Value>(action: () => Value): Value | ConvergenceError {
  try {
    return action();
  } catch (error) {
    if (error instanceof ConvergenceError) return error;
    throw error;
  }
}

/** Refinement would otherwise go on to its last cell, and then try each fallback. */
function refuseWildForcing({ chain, problem }: Setup, curve: Curve, parameter: number): void {
  const forcingAt = ([x]: number[]): number =>
    largest(chain.forcingAt(Float64Array.of(x)).values(curve.sample([x]).subarray(0, 4 * chain.components), parameter));
  if (swingsEverywhere(forcingAt, [problem.interval], 10 * mostAdaptedCells))
    throw new LimitError(
      `f varies too quickly to follow with ${mostAdaptedCells} cells. Smooth it, or shorten the interval.`,
    );
}

function adaptFrom(setup: Setup, guess: Curve, firstNodes: Float64Array, parameter: number): Outcome<SeriesCurve> {
  const { chain, tolerance = defaultTolerance } = setup;
  const degree = degreeOf(setup);
  const analysis: Analysis<SeriesCurve> = {
    mostCells: Math.min(mostCells(chain.components, degree), mostAdaptedCells + 4 * firstNodes.length),
    cellUnknowns: chain.components * (degree + 4),
    solve(nodes, previous) {
      if (previous && setup.tolerance && nodes.length > 500) refuseWildForcing(setup, previous, parameter);
      const scheme = new Collocation(chain, nodes, degree);
      const from = (start: Curve): SeriesCurve => solveFrom(scheme, start, { tolerance, parameter });
      if (!previous) return from(guess);
      // An unresolved solution may lead to another branch than the guess does.
      const [first, second] = largest(previous.roughness()) > 0.01 ? [guess, previous] : [previous, guess];
      const found = orFailure(() => from(first));
      return found instanceof ConvergenceError ? from(second) : found;
    },
    curvesOf: (curve) => [curve],
    difference: (fine, coarse) => fine.gapTo(coarse, 1),
    findHidden: (curve) => findHiddenForcing(curve, chain.forcingAt, parameter, tolerance),
    findJump: (curve, cell) => findForcingJump(curve, cell, chain.forcingAt, parameter),
  };
  const outcome = adapt(analysis, firstNodes, setup.tolerance, setup.monitor);
  setup.equation.blame(setup.guess, parameter, outcome.obstacle !== undefined);
  return outcome;
}

/** Solves u⁗ = eˢf for an s so low that the problem is nearly linear, then follows that solution up to s = 0. */
function switchOn(setup: Setup, parameter: number): SeriesCurve | undefined {
  const scaled = (values: Float64Array, s: number): Float64Array => {
    const factor = Math.exp(s);
    return values.map((value) => value * factor);
  };
  const chain: ChainProblem = {
    ...setup.chain,
    forcingAt(points) {
      const { values, partials } = setup.chain.forcingAt(points);
      return {
        values: (states, s) => scaled(values(states, parameter), s),
        partials: (states, s) => scaled(partials(states, parameter), s),
      };
    },
  };
  const scheme = new Collocation(chain, gradedMesh(setup.problem.interval, 8, { type: 'uniform' }), defaultDegree);
  for (let from = -2; from > -50; from -= 4) {
    const first = orFailure(() => solveFrom(scheme, setup.guess, { tolerance: 1e-6, parameter: from }));
    if (first instanceof ConvergenceError || largest(first.roughness()) > 1e-3) continue;
    const { points, failure } = follow(
      chain,
      first,
      { from, to: 0, maxStep: 0.5, maxSteps: 200, type: 'natural' },
      1e-5,
      setup.monitor,
    );
    return failure ? undefined : points[points.length - 1].curve;
  }
  return undefined;
}

/** `start` is a solution on its own mesh, if one is known. */
export function solveByCollocation(setup: Setup, parameter: number, start?: Curve): Attempt<SeriesCurve> {
  const { problem, options, chain, tolerance, ends, monitor } = setup;
  const { method } = options;
  const guess = start ?? setup.guess;
  const degree = degreeOf(setup);
  const mesh = method?.type === 'collocation' ? method : undefined;
  const intervals = mesh?.nodes ? mesh.nodes.length - 1 : (mesh?.intervals ?? (mesh?.grading && 16));
  checkLimit(
    intervals ?? 0,
    Math.floor(mostCells(chain.components, degree) / 2),
    'intervals',
    'Use fewer, or a lower degree.',
  );
  const nodes = intervals ? meshOf(setup, intervals) : guess.nodes;
  let outcome = adaptFrom(setup, guess, nodes, parameter);

  // An estimate shows that a solution was found, and only the tolerance is out of reach.
  const isLost = (): boolean =>
    outcome.obstacle instanceof ConvergenceError && outcome.errorEstimate === undefined && !monitor.isOutOfTime;
  const retry = (next: Curve | undefined, nextNodes = next?.nodes): void => {
    const other = next && nextNodes && adaptFrom(setup, next, tolerance === undefined ? nodes : nextNodes, parameter);
    if (other && (!other.obstacle || other.errorEstimate !== undefined)) outcome = other;
  };
  if (isLost()) {
    const graded = gradedMesh(problem.interval, 48, { type: 'two-sided', ratio: 1000 });
    retry(guess, new Collocation(chain, graded, degree).tamedNodes(guess, parameter));
  }
  // Where the ends leave u free, the Jacobian can be singular at u = 0 and nowhere else.
  if (isLost() && problem.guess === undefined && !start) retry(cubicGuess(problem.interval, ends, 1));
  if (isLost() && !start) retry(switchOn(setup, parameter));
  return {
    ...outcome,
    method: 'collocation',
    tolerance,
    unknownsOf: (curve) => (curve.nodes.length - 1) * chain.components * (degree + 4),
  };
}

/**
 * Two meshes that both miss a layer can agree on a wrong answer. So a solution on a mesh that did not adapt is also
 * compared with the adaptive solution nearest to it.
 */
export function crossChecked(setup: Setup, attempt: Attempt<Curve>, parameter: number): Attempt<Curve> {
  const { solution, errorEstimate = 0, obstacle, tolerance } = attempt;
  if (!solution || obstacle) return attempt;
  const adaptive = { ...setup, tolerance: Math.min(tolerance ?? 1, defaultTolerance), options: {} };
  const found = adaptFrom(adaptive, solution, subdivide(setup.problem.interval, 8), parameter);
  if (!found.solution || found.obstacle) return attempt;
  const { nodes, sizes, components } = found.solution;
  const gap = relativeGap(
    solution,
    found.solution,
    withNodes(subdivide(solution.nodes, 2), nodes),
    sizes.subarray(0, components),
  );
  const checked = Math.max(errorEstimate, 1.1 * gap);
  return { ...attempt, errorEstimate: checked, obstacle: checked > (tolerance ?? Infinity) ? 'stagnation' : undefined };
}
