import { checkRange } from '../../core/limits';
import { Monitor, type Report } from '../../core/options';
import { type Point, parse } from '../../core/schema';
import { formatList, formatNumber } from '../../core/text';
import type { Frame } from '../../geometry/plane/frame';
import { along, cross, times } from '../../geometry/plane/vector';
import type { Attempt } from '../../methods/quads/adapt';
import { describeObstacle } from '../../methods/trefftz/estimate';
import type { Corner, Region } from '../../methods/trefftz/region';
import { type FlowBoundary, flowBoundary } from '../flow-edges';
import { obstacleToElements } from '../navier-stokes/setup';
import { withView } from '../view';
import { defaultTolerance, deliver, type SpectralMethod, settingsOf } from '../viscous/spectral';
import { solveByElements } from './by-elements';
import { RationalFlow } from './by-rational';
import { flowOf, isJump, regionOf, streamOrigin } from './conditions';
import {
  optionsSchema,
  problemSchema,
  type SideLoad,
  type Solved,
  type StokesOptions,
  type StokesProblem,
  type StokesResult,
  type StokesSummary,
} from './problem';

/** Spectral elements seldom do better than this on a shape with corners. */
const elementsBest = 1e-6;

function sumByName(loads: SideLoad[], viscosity: number, frame: Frame): Omit<StokesSummary, 'report'> {
  const totals = new Map<string, { force: Point; torque: number; flux: number }>();
  for (const { side, force, torque, flux } of loads) {
    const total = totals.get(side.name) ?? { force: [0, 0], torque: 0, flux: 0 };
    total.force = along(total.force, force, viscosity);
    total.torque += viscosity * frame.extent * torque + cross(frame.center, times(force, viscosity));
    if (side.style === 'open') total.flux += frame.extent * flux;
    totals.set(side.name, total);
  }
  const column = <Key extends 'force' | 'torque' | 'flux'>(key: Key): Record<string, SideLoad[Key]> =>
    Object.fromEntries([...totals].map(([name, total]) => [name, total[key] as SideLoad[Key]]));
  return { forces: column('force'), torques: column('torque'), fluxes: column('flux') };
}

function warningsOf({ cutoff, hasSource }: Solved, { domain }: FlowBoundary, { corners }: Region): string[] {
  const list = (chosen: Corner[]): string =>
    formatList(
      chosen.map(({ at }) => domain.frame.describe(at)),
      6,
    );
  const jumps = corners.filter(isJump);
  const singular = corners.filter((corner) => corner.isSingular && !isJump(corner));
  return [
    ...domain.warnings.map((warning) => warning.replace(/ A simply supported .*shrink\./, '')),
    jumps.length > 0 &&
      `The velocity jumps at ${list(jumps)}, so the forces on the edges that meet there are infinite. ${cutoff}`,
    singular.length > 0 && `Pressure and vorticity are infinite at ${list(singular)}.`,
    hasSource && 'Fluid enters or leaves through a hole, so the stream function jumps along a line from there.',
  ].filter((warning) => typeof warning === 'string');
}

/**
 * Solves slow viscous flow in a plane domain. `options.tolerance` bounds the velocity's error over the largest speed,
 * away from corners. It defaults to 1e-6, or to 1e-4 on fitted curves, and the solver then goes on while that is cheap.
 * On spectral elements, and with a warning on a shape too intricate for the rational basis, it defaults to 1e-3.
 */
export function solveStokes(problem: StokesProblem, options: StokesOptions = {}): StokesResult {
  const { shape, viscosity, edges } = parse(problemSchema(), problem);
  const { fitCurves, method, ...common } = parse(optionsSchema(), options, 'options');
  const monitor = new Monitor(common);
  const boundary = flowBoundary(shape, edges, fitCurves);
  const region = regionOf(boundary, viscosity);
  const finish = (solved: Solved, partial: Report): StokesResult => {
    const report = { ...partial, warnings: [...warningsOf(solved, boundary, region), ...partial.warnings] };
    const summary = { ...sumByName(solved.loads, viscosity, boundary.domain.frame), report };
    checkRange('The velocities and the viscosity give forces', ...Object.values(summary.torques));
    return withView({ ...solved.fields, ...summary, toJSON: () => summary }, solved.view);
  };
  const byElements = (fixed?: SpectralMethod): Attempt<Solved> =>
    solveByElements(boundary, viscosity, streamOrigin(region), settingsOf(common, monitor, fixed));
  if (method?.type === 'spectral-element') return deliver(byElements(method), method.type, [], finish);

  const isFitted = region.sides.map(flowOf).some(({ curve, edge }) => curve.knots || edge.isApproximate);
  const tolerance = common.tolerance ?? (isFitted ? 1e-4 : 1e-6);
  const flow = new RationalFlow(boundary, region, viscosity);
  const { plan, best, obstacle } = flow.fit(tolerance, common.tolerance ?? 1e-4 * tolerance, monitor);
  const byRational = (failure?: string): Attempt<Solved> => ({
    solution: best && flow.solved(plan, best),
    unknowns: best?.basis.size ?? 0,
    errorEstimate: best?.errorEstimate,
    obstacle: failure,
  });
  if (!obstacle) return deliver(byRational(), 'trefftz', [], finish);

  if (!method && obstacle !== 'time' && tolerance >= elementsBest) {
    const reached = best?.errorEstimate ?? Infinity;
    const warnings = common.tolerance
      ? []
      : [
          `The rational basis cannot reach ${formatNumber(tolerance)} on this shape, so the tolerance is ${formatNumber(defaultTolerance)}. The method 'spectral-element' may meet that sooner.`,
        ];
    if (!common.tolerance && reached <= defaultTolerance) return deliver(byRational(), 'trefftz', warnings, finish);
    const attempt = obstacleToElements(boundary) ? undefined : byElements();
    if (attempt && (attempt.errorEstimate ?? Infinity) < reached)
      return deliver(attempt, 'spectral-element', warnings, finish);
  }
  return deliver(byRational(describeObstacle(obstacle, tolerance, best?.errorEstimate)), 'trefftz', [], finish);
}
