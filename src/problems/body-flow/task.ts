// The flow past a fixed body as a problem for the adaptive solver.

import { evenly } from '../../core/arrays';
import { InputError } from '../../core/errors';
import type { Point } from '../../core/schema';
import { formatNumber } from '../../core/text';
import type { AdaptiveProblem } from '../../methods/quads/adapt';
import { QuadMesh } from '../../methods/quads/quad-mesh';
import { QuadSpace } from '../../methods/quads/space';
import { flowDifference } from '../../methods/stream-vorticity/field';
import type { FlowModel } from '../../methods/stream-vorticity/model';
import { type Flow, flowIndicators, flowProblem } from '../../methods/stream-vorticity/solve';
import { type ExteriorCondition, exteriorQuads, nearness, rays, streamAt, wakeOf } from './exterior';
import { easyInertia, type FluidPair, fluidsOf, interiorQuads } from './interior';
import { dragDifference } from './measures';
import type { BodyFlowProblem } from './problem';
import { type Section, withCorners } from './section';

/** A body with no fluid inside has the ratios 0. */
export const pairOf = ({ reynolds, surface }: BodyFlowProblem): FluidPair => ({
  reynolds,
  ...(typeof surface === 'object' ? surface : { viscosityRatio: 0, densityRatio: 0 }),
});

export function styleOf(problem: BodyFlowProblem): 'wall' | 'slip' | 'surface' {
  if (pairOf(problem).viscosityRatio > 0) return 'surface';
  return (problem.surface ?? 'no-slip') === 'no-slip' ? 'wall' : 'slip';
}

export const describeAt = (reynolds: number) => (strength: number) => `Re = ${formatNumber(strength * reynolds, 4)}`;

function modelOf(
  problem: BodyFlowProblem,
  section: Section,
  tolerance: number,
  delay = 1,
): FlowModel<ExteriorCondition> {
  const { isAxisymmetric } = section.units;
  const { rings, angleAt } = wakeOf(problem.reynolds * section.radius, isAxisymmetric, tolerance, delay);
  const [angles, style, pair] = [withCorners(rays(), section.corners), styleOf(problem), pairOf(problem)];
  const map = (u: number, v: number): Point => section.at(u, v, angleAt(u, v));
  if (style === 'surface') {
    const bearings = evenly(0, Math.PI, 400).map((v) => Math.atan2(map(0, v)[1], map(0, v)[0]));
    if (bearings.some((bearing, k) => bearing <= bearings[k - 1]))
      throw new InputError('body.points is too hollow to hold a fluid: each part must be in sight of its middle.');
  }
  const quads = [
    ...exteriorQuads(map, [rings, angles], { style, isSlip: style !== 'wall' }, isAxisymmetric),
    ...interiorQuads((v) => map(0, v), [rings, angles], pair),
  ];
  const corners = section.corners.map((corner) => rings.length * angles.findIndex((v) => Math.abs(v - corner) <= 1e-6));
  const mesh = new QuadMesh(quads, new Set(corners)).addLayer();
  // Rays that leave a blunt base at a slant would cross it if they turned at once.
  if (problem.body.type === 'points' && delay < 50 && new QuadSpace(mesh, 6).metrics.isFolded)
    return modelOf(problem, section, tolerance, 4 * delay);
  return {
    mesh,
    isAxisymmetric,
    fluids: fluidsOf(pair),
    stopsAtCorners: true,
    guess: ([, y], region) => (region === 0 ? streamAt(y, isAxisymmetric) : 0),
  };
}

export function bodyTask(
  problem: BodyFlowProblem,
  section: Section,
  tolerance: number,
): AdaptiveProblem<ExteriorCondition, Flow<ExteriorCondition>> {
  const weight = nearness(2 * section.radius + 1);
  return {
    ...flowProblem(modelOf(problem, section, tolerance), {
      easyStrength: easyInertia(pairOf(problem), section.units.isAxisymmetric ? 40 : 20),
      describe: describeAt(problem.reynolds),
    }),
    indicators: ({ field }) => flowIndicators(field, weight),
    difference: (coarse, fine) =>
      Math.max(dragDifference(coarse, fine), flowDifference(coarse.field, fine.field, weight)),
  };
}
