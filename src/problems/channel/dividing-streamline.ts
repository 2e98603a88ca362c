// Carson's model of a backward step: the streamline that leaves the corner is the lower boundary until it meets the
// floor, and its height is extrapolated from the two streamlines above it. No balance of forces enters that rule.

import { largestGap } from '../../core/arrays';
import { InputError } from '../../core/errors';
import type { Monitor } from '../../core/options';
import type { Attempt } from '../../methods/quads/adapt';
import { recordEquations, type Scheme } from '../../methods/von-mises/equations';
import { tablesOf } from '../../methods/von-mises/fields';
import { byNewton, firstGuess, type Iterate } from '../../methods/von-mises/iterate';
import { intervalOf } from '../../numerics/differences';
import { TapeRunner } from '../../numerics/nonlinear/tape-runner';
import { withWorkspace } from '../../wasm/workspace';
import type { DividingStreamlineMethod } from './problem';
import type { Solved } from './result';
import { schemeOf, solvedOf } from './scheme';
import type { Channel } from './setup';

export const approximationWarning =
  'The dividing-streamline model is an approximation whose eddy length depends on its grid and its settings. ' +
  'The default method solves the eddy itself.';

const mostUpdates = 400;

function stepOf({ walls: [lower, upper], margin, viscosity }: Channel): { at: number; top: number; height: number } {
  const steps = lower.breaks.filter(({ order }) => order === 0);
  const [top, foot] = [-2, 2].map((side) => lower.y((steps[0]?.at ?? 0) + side * margin));
  if (steps.length !== 1 || top < foot || upper.breaks.some(({ order }) => order === 0) || viscosity === 0) {
    throw new InputError(
      "The method 'dividing-streamline' needs a viscous flow with one step, down, in the lower wall.",
    );
  }
  return { at: steps[0].at, top, height: top - foot };
}

export function solveByDividingStreamline(
  channel: Channel,
  method: DividingStreamlineMethod,
  monitor: Monitor,
): Attempt<Solved> {
  const {
    nodes = [61, 11],
    update = 'inlet-height',
    relaxation = 0.3,
    initialLength = 2,
    lineVorticity = 'computed',
  } = method;
  const { at, top, height } = stepOf(channel);
  const { walls, units, viscosity, density } = channel;
  const scheme: Scheme = {
    ...schemeOf(channel, { type: 'von-mises', inlet: 'vorticity' }, nodes),
    freeLine: lineVorticity,
  };
  if (method.lid) scheme.walls[1] = { type: 'copy' };
  const x = scheme.stations.nodes;
  const radius = Math.min(height, (method.cornerRadius ?? 0) / units.length);
  const arc = (along: number, up: number, here: number): number =>
    up * Math.sqrt(Math.max(0, 1 - ((here - at) / along) ** 2));
  const isPast = (here: number): boolean => here > at + 1e-9;
  const floor = x.map((here) =>
    !isPast(here)
      ? walls[0].y(Math.min(here, at - 1e-9))
      : here < at + radius
        ? top - radius + arc(radius, radius, here)
        : walls[0].y(here),
  );
  let line = x.map((here, i) =>
    isPast(here) && here < at + initialLength * height
      ? Math.max(floor[i], top - height + arc(initialLength * height, height, here))
      : floor[i],
  );
  const step = update === 'linear' ? 0 : (method.step ?? 1 / (nodes[1] - 1));
  const [near, far] = [(6 - 6 * step) / (3 - 4 * step), (3 - 2 * step) / (3 - 4 * step)];
  const { tape } = recordEquations(scheme);
  let state: Iterate = { x: firstGuess(scheme, line), iterations: 0 };
  let [change, updates] = [Infinity, 0];
  const isFree = (i: number): boolean => line[i] > floor[i];
  withWorkspace((workspace) => {
    const runner = new TapeRunner(workspace, tape, tape.size + 1 + 2 * x.length);
    for (; updates < mostUpdates; updates++) {
      state = byNewton(
        runner,
        state.x,
        [density / viscosity, ...line, ...x.map((_, i) => Number(isFree(i)))],
        nodes[1],
        monitor,
      );
      if (state.failure || change < 1e-5) return;
      let isAttached = false;
      const next = line.map((y, i) => {
        if (!isPast(x[i]) || i === x.length - 1) return y;
        const target = near * state.x[2 * (i * nodes[1] + 1)] - far * state.x[2 * (i * nodes[1] + 2)];
        const moved = Math.min(top, y + relaxation * (target - y));
        // Once the line has met the floor it stays there. Its end may hop between stations, so late on it only recedes.
        isAttached ||= (moved <= floor[i] || (updates > mostUpdates / 5 && !isFree(i))) && x[i] >= at + radius;
        return isAttached ? floor[i] : Math.max(floor[i], moved);
      });
      change = largestGap(next, line);
      line = next;
    }
  });
  const tables = tablesOf(
    scheme,
    state.x,
    channel,
    (i, side) => walls[side].condition === 'no-slip' && !(side === 0 && isFree(i)),
  );
  const boundary = (here: number): number => {
    const i = intervalOf(x, here);
    return line[i] + ((line[i + 1] - line[i]) * (here - x[i])) / (x[i + 1] - x[i]);
  };
  const width = walls[1].y(at) - top;
  const solution: Solved = {
    ...solvedOf(channel, scheme, tables, boundary),
    separations: [
      { wall: 'lower', from: at, to: x[x.findIndex((here, i) => here >= at + radius && isPast(here) && !isFree(i))] },
    ],
    extras: {
      iterations: updates,
      correlationLength:
        0.008 * width * units.length * (density / viscosity) ** 0.75 * Math.expm1((4.75 * height) / (width + height)),
    },
  };
  const unsettled =
    updates === mostUpdates
      ? 'The dividing streamline did not settle. Lower the relaxation, or change the step.'
      : undefined;
  return {
    solution,
    unknowns: tape.size,
    obstacle: monitor.isOutOfTime ? 'The time ran out. Raise timeLimitMs.' : (state.failure ?? unsettled),
  };
}
