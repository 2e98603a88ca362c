// At a corner of a slip surface the error hardly falls with the degree, so two degrees cannot show it. It falls by a
// constant factor with each layer of smaller cells, and the last three drags tell how much of it is left.
import { formatNumber } from '../../core/text';
import { type AdaptiveSettings, type Attempt, solveAdaptively } from '../../methods/quads/adapt';
import type { Flow } from '../../methods/stream-vorticity/solve';
import type { ExteriorCondition } from './exterior';
import { stressDrag } from './measures';
import type { BodyFlowProblem } from './problem';
import type { Section } from './section';
import { bodyTask } from './task';

const mostLayers = 10;

export function solveInLayers(
  problem: BodyFlowProblem,
  section: Section,
  settings: AdaptiveSettings,
): Attempt<Flow<ExteriorCondition>> {
  const { tolerance, monitor } = settings;
  let best: Attempt<Flow<ExteriorCondition>> | undefined;
  let [drag, change] = [NaN, NaN];
  for (let layers = 1; layers <= mostLayers; layers++) {
    const attempt = solveAdaptively(bodyTask(problem, section, tolerance, layers), settings);
    if (!attempt.solution || attempt.obstacle) {
      if (!best || monitor.isOutOfTime) return attempt;
      break;
    }
    const { pressure, viscous } = stressDrag(attempt.solution);
    const next = Math.abs(drag / (pressure + viscous) - 1);
    // Half as much again as the geometric series, and never less than a fifth of the last change.
    const left = (1.5 * next) / (Math.min(8, Math.max(1.25, change / next || 0)) - 1);
    [drag, change] = [pressure + viscous, next];
    if (layers === 1) continue;
    best = { ...attempt, errorEstimate: Math.max(left, attempt.errorEstimate ?? 0) };
    if (left <= tolerance) return best;
  }
  const estimate = formatNumber(best?.errorEstimate ?? NaN, 2);
  return {
    unknowns: 0,
    ...best,
    obstacle: `Refinement stopped at an estimated error of ${estimate}: the flow round a corner of a slip surface converges slowly. Loosen the tolerance, or round the corner.`,
  };
}
