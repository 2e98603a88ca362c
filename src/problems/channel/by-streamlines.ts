// A channel flow in von Mises coordinates, on a given grid or on finer ones until two agree.
import type { Monitor } from '../../core/options';
import { formatNumber } from '../../core/text';
import type { Attempt } from '../../methods/quads/adapt';
import { recordEquations } from '../../methods/von-mises/equations';
import { type Tables, tablesOf } from '../../methods/von-mises/fields';
import { byLines, byNewton, firstGuess } from '../../methods/von-mises/iterate';
import { TapeRunner } from '../../numerics/nonlinear/tape-runner';
import { withWorkspace } from '../../wasm/workspace';
import type { VonMisesMethod } from './problem';
import type { Solved } from './result';
import { schemeOf, solvedOf } from './scheme';
import type { Channel } from './setup';

export interface StreamlineAttempt extends Attempt<Solved> {
  tables: Tables;
  /** Whether the grid shows signs of reversed flow. */
  mayReverse: boolean;
}

function solveOnGrid(channel: Channel, method: VonMisesMethod, nodes: number[], monitor: Monitor): StreamlineAttempt {
  const { walls, viscosity, density } = channel;
  const scheme = schemeOf(channel, method, nodes);
  const floor = scheme.stations.nodes.map(walls[0].y);
  const [parameters, start] = [[viscosity > 0 ? density / viscosity : 0, ...floor], firstGuess(scheme, floor)];
  const { tape, runs } = recordEquations(scheme);
  const { x, iterations, failure } = withWorkspace((workspace) => {
    const runner = new TapeRunner(workspace, tape, tape.size + parameters.length);
    return method.solver?.type === 'line-relaxation'
      ? byLines(runner, runs, start, parameters, method.solver, monitor)
      : byNewton(runner, start, parameters, nodes[1], monitor);
  });
  const tables = tablesOf(scheme, x, channel, (_, side) => walls[side].condition === 'no-slip');
  const solution = { ...solvedOf(channel, scheme, tables), extras: { iterations } };
  // Where the shear at a wall vanishes, the first streamline lifts off it: its tube gets 1.7 times as wide as the next.
  const lifts = (y: number[]): number[] =>
    [y, y.toReversed()].map(([wall, first, second]) => (first - wall) / (second - first));
  const atInlet = lifts(tables.y[0]);
  const isLifted = tables.y.some((y) => lifts(y).some((lift, side) => lift > 1.4 * atInlet[side]));
  const isFolded = tables.y.some((column) => column.some((y, j) => y <= column[j - 1]));
  const obstacle = monitor.isOutOfTime && failure ? 'The time ran out. Raise timeLimitMs.' : failure;
  return {
    solution,
    tables,
    unknowns: tape.size,
    obstacle,
    mayReverse: !!failure || isLifted || isFolded || solution.separations.length > 0,
  };
}

/** A third of the change from the grid with twice the steps: the largest of y, and the root mean square on the walls. */
function richardsonError(coarse: Tables, fine: Tables): number {
  let [heights, squares, peak] = [0, 0, 1];
  coarse.y.forEach((column, i) => {
    const top = column.length - 1;
    for (const [j, y] of column.entries())
      heights = Math.max(heights, Math.abs(y - fine.y[2 * i][2 * j]) / (column[top] - column[0]));
    for (const j of [0, top]) {
      squares += (coarse.vorticity[i][j] - fine.vorticity[2 * i][2 * j]) ** 2 / (2 * coarse.y.length);
      peak = Math.max(peak, Math.abs(fine.vorticity[2 * i][2 * j]));
    }
  });
  return Math.max(heights, Math.sqrt(squares) / peak) / 3;
}

export function solveByStreamlines(
  channel: Channel,
  method: VonMisesMethod,
  tolerance: number,
  monitor: Monitor,
): StreamlineAttempt {
  const { grid = 'inlet-height', wallFormula = 'limit' } = method;
  // The other grids and formulas do not converge at a wall, so comparing two of them would prove nothing.
  const fixed = method.nodes ?? (grid === 'inlet-height' && wallFormula === 'limit' ? undefined : [201, 51]);
  if (fixed) return solveOnGrid(channel, method, fixed, monitor);
  let coarse: StreamlineAttempt | undefined;
  for (let factor = 1; ; factor *= 2) {
    const fine = solveOnGrid(channel, method, [50 * factor + 1, 12 * factor + 1], monitor);
    if (fine.obstacle || (fine.mayReverse && coarse)) return fine;
    fine.errorEstimate = coarse && richardsonError(coarse.tables, fine.tables);
    if ((fine.errorEstimate ?? Infinity) <= tolerance) return fine;
    if (monitor.isOutOfTime) return { ...fine, obstacle: 'The time ran out. Raise timeLimitMs.' };
    if (factor === 8) {
      const error = formatNumber(fine.errorEstimate ?? 1, 2);
      return {
        ...fine,
        obstacle: `The finest grid of streamlines has an estimated error of ${error}. Loosen the tolerance, or use the default method.`,
      };
    }
    coarse = fine;
  }
}
