// The off-step schemes, on the mesh that the options give and on its doublings.
import { ConvergenceError, InputError } from '../../core/errors';
import { checkLimit } from '../../core/limits';
import { type Ladder, refineByDoubling } from '../../methods/compact/doubling';
import type { HermiteCurve } from '../../methods/compact/hermite';
import { type Curve, columnPeaks, componentSizes, relativeGap } from '../../methods/curve';
import { solveFrom } from '../../methods/discretization';
import { OffStep, type OffStepProblem } from '../../methods/off-step/scheme';
import type { Attempt } from '../line';
import { orFailure } from './by-collocation';
import type { OffStepMethod } from './problem';
import { type Held, meshOf, type Setup } from './setup';

const mostIntervals = { direct: 2 ** 18, 'block-sor': 512, jacobi: 64 };

function endData(held: Held): number[] {
  if (held.some(({ order }) => order > 1)) {
    throw new InputError(
      "options.method 'off-step' needs u and du at both ends. The default method takes any two conditions.",
    );
  }
  return [0, 1].flatMap((wanted) => held.filter(({ order }) => order === wanted).map(({ value }) => value));
}

export function solveByOffStep(
  setup: Setup,
  method: OffStepMethod,
  parameter: number,
  guess: Curve,
): Attempt<HermiteCurve> {
  const { chain, tolerance, monitor } = setup;
  const { order = 4, solver = 'direct', nodes, grading } = method;
  const m = chain.components;
  if (solver !== 'direct' && (nodes || (grading && grading.type !== 'uniform'))) {
    throw new InputError(`options.method.solver '${solver}' needs a uniform mesh, given by intervals.`);
  }
  const first = nodes ? nodes.length - 1 : (method.intervals ?? 16);
  const most = solver === 'direct' ? Math.floor(mostIntervals.direct / (m * m)) : mostIntervals[solver];
  checkLimit(first, most, 'intervals');
  const problem: OffStepProblem = { ...chain, ends: [endData(setup.ends[0]), endData(setup.ends[1])] };
  const ladder: Ladder<HermiteCurve> = {
    order,
    mostIntervals: most,
    solve(intervals, previous) {
      // A mesh that only serves the estimate is solved directly.
      const scheme = new OffStep(
        problem,
        meshOf(setup, intervals),
        order,
        previous && tolerance === undefined ? 'direct' : solver,
      );
      // Rounding in the residual grows like n², and the estimate shows what it leaves.
      const floor = 1e-18 * intervals ** 2;
      const from = (start: Curve, goal: number): HermiteCurve =>
        solveFrom(scheme, start, { tolerance: Math.max(goal, floor), parameter });
      const found = orFailure(() => from(previous ?? guess, tolerance ?? 1e-9));
      return found instanceof ConvergenceError ? from(guess, tolerance ?? 1e-6) : found;
    },
    difference: (fine, coarse) => relativeGap(fine, coarse, fine.nodes, componentSizes(columnPeaks(fine.values, m), m)),
  };
  const outcome = refineByDoubling(ladder, first, tolerance, monitor);
  setup.equation.blame(setup.guess, parameter, outcome.obstacle !== undefined);
  return { ...outcome, method: 'off-step', tolerance, unknownsOf: (curve) => 2 * m * (curve.nodes.length - 2) };
}
