import { Monitor, type Report } from '../../core/options';
import { type Point, parse } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { solveAdaptively } from '../../methods/quads/adapt';
import { QuadMesh } from '../../methods/quads/quad-mesh';
import { flowDifference } from '../../methods/stream-vorticity/field';
import type { FlowModel } from '../../methods/stream-vorticity/model';
import { type Flow, flowIndicators, flowProblem } from '../../methods/stream-vorticity/solve';
import { mooreDrag, rivkindRyskin, spheroidDrag } from '../drop/correlations';
import { withView } from '../view';
import { chartOf, evenly, fieldsOf, flowView } from '../viscous/fields';
import { withoutResiduals } from '../viscous/imbedding';
import { defaultTolerance, deliver, FlowReader, settingsOf } from '../viscous/spectral';
import { solveByImbedding } from './by-imbedding';
import { type ExteriorCondition, exteriorQuads, nearness, rays, streamAt, wakeOf } from './exterior';
import {
  dissipationDrag,
  dragDifference,
  eddiesOf,
  eddyHalfWidth,
  largestSurfaceVorticity,
  pressureDatum,
  separationOf,
  stressDrag,
} from './measures';
import { mirrored, unbounded, windowAround, windowPatches } from './outside';
import {
  type BodyFlowOptions,
  type BodyFlowProblem,
  type BodyFlowResult,
  optionsSchema,
  problemSchema,
  type Solved,
} from './problem';
import { type Section, sectionOf, withCorners } from './section';

function correlationsOf(
  { body, symmetry, surface, reynolds }: BodyFlowProblem,
  halfLength: number,
): BodyFlowResult['correlations'] {
  if (symmetry !== 'axisymmetric' || body.type === 'points' || halfLength > 1) return undefined;
  if (surface !== 'shear-free')
    return halfLength === 1 ? { rivkindRyskin: rivkindRyskin(reynolds, Infinity) } : undefined;
  const sphere = halfLength === 1 && { moore: mooreDrag(reynolds), rivkindRyskin: rivkindRyskin(reynolds, 0) };
  return { mooreLeading: spheroidDrag(reynolds, 1 / halfLength), ...sphere };
}

function resultOf(
  { probe: half, ...solved }: Solved,
  problem: BodyFlowProblem,
  section: Section,
  report: Report,
): BodyFlowResult {
  const { units, halfLength } = section;
  const { separation, eddyEnd, eddyHalfWidth: width } = solved;
  const probe = units.convert(mirrored(half, units.isAxisymmetric));
  const onSurface = (v: number): Point => section.at(0, v, v);
  const readAt = (v: number, field: 'pressure' | 'vorticity'): number =>
    probe(units.toUser(onSurface(v)))?.(field) ?? NaN;
  const middle = onSurface(0)[0] - halfLength;
  const correlations = correlationsOf(problem, halfLength);
  const summary = {
    dragCoefficient: solved.pressureDrag + solved.viscousDrag,
    ...solved,
    separation: separation && units.toUser(separation),
    separationAngleDeg: separation && (Math.atan2(separation[1], middle - separation[0]) * 180) / Math.PI,
    eddyEnd: eddyEnd === null ? null : units.toUser([eddyEnd, 0])[0],
    eddyHalfWidth: width === null ? null : width * units.length,
    pressureDifference: readAt(Math.PI, 'pressure') - readAt(0, 'pressure'),
    maxSurfaceVorticity: solved.maxSurfaceVorticity * units.of('vorticity'),
    ...(correlations && { correlations }),
    report,
  };
  return withView({ ...fieldsOf(probe), ...summary, toJSON: () => withoutResiduals(summary) }, () => {
    const window = windowAround(halfLength, 1, eddyEnd ?? 0);
    const angles = evenly(Math.PI, 0, 200);
    const x = angles.map((v) => units.toUser(onSurface(v))[0]);
    return flowView(probe, {
      title: `Flow past a body at Re = ${formatNumber(problem.reynolds, 4)}`,
      patches: windowPatches(
        (u, v) => section.at(u, v, v),
        window,
        problem.surface === 'shear-free' ? 'slip' : 'wall',
        probe,
        units,
      ),
      through: [0, Infinity],
      isAxisymmetric: units.isAxisymmetric,
      isMirrored: true,
      charts: () => [
        chartOf('surfacePressure', 'Surface pressure', 'x', x, { Pressure: (_, i) => readAt(angles[i], 'pressure') }),
        chartOf('surfaceVorticity', 'Surface vorticity', 'x', x, {
          Vorticity: (_, i) => readAt(angles[i], 'vorticity'),
        }),
      ],
    });
  });
}

function solvedOf(flow: Flow<ExteriorCondition>, radius: number): Solved {
  const { field } = flow;
  const { pressure, viscous } = stressDrag(flow);
  const eddyEnd = eddiesOf(field).at(-1)?.[1] ?? null;
  return {
    probe: unbounded(new FlowReader(field, () => pressureDatum(field)).probe, 10 * radius, field.model.isAxisymmetric),
    pressureDrag: pressure,
    viscousDrag: viscous,
    dissipationDrag: dissipationDrag(field),
    separation: separationOf(field),
    eddyEnd,
    eddyHalfWidth: eddyEnd === null ? null : eddyHalfWidth(field),
    maxSurfaceVorticity: largestSurfaceVorticity(field),
  };
}

function modelOf(
  { reynolds, surface }: BodyFlowProblem,
  section: Section,
  tolerance: number,
): FlowModel<ExteriorCondition> {
  const { isAxisymmetric } = section.units;
  const { rings, angleAt } = wakeOf(reynolds * section.radius, isAxisymmetric, tolerance);
  const angles = withCorners(rays(), section.corners);
  const isSlip = surface === 'shear-free';
  const map = (u: number, v: number): Point => section.at(u, v, angleAt(u, v));
  const quads = exteriorQuads(map, [rings, angles], { style: isSlip ? 'slip' : 'wall', isSlip }, isAxisymmetric);
  const corners = section.corners.map((corner) => rings.length * angles.findIndex((v) => Math.abs(v - corner) <= 1e-6));
  return {
    mesh: new QuadMesh(quads, new Set(corners)).addLayer(),
    isAxisymmetric,
    fluids: [{ viscosity: 2 / reynolds, density: 1 }],
    guess: ([, y]) => streamAt(y, isAxisymmetric),
  };
}

/**
 * Steady flow past a symmetric body in an unbounded stream. `options.tolerance`, by default 1e-3, bounds the relative
 * error of the drag, and that of the flow near the body as for `solveNavierStokes`.
 */
export function solveBodyFlow(given: BodyFlowProblem, options: BodyFlowOptions = {}): BodyFlowResult {
  const monitor = new Monitor(parse(optionsSchema(), options, 'options'));
  const problem = parse(problemSchema(), given);
  const { reynolds } = problem;
  const isAxisymmetric = problem.symmetry === 'axisymmetric';
  const section = sectionOf(problem.body, isAxisymmetric);
  const { method, tolerance = defaultTolerance } = options;
  const warnings: string[] = [];
  if (problem.body.type === 'circle' && problem.surface !== 'shear-free' && reynolds > (isAxisymmetric ? 210 : 47)) {
    warnings.push(
      `Above Re = ${isAxisymmetric ? 210 : 47} this steady, symmetric flow is unstable, and a real one differs from it.`,
    );
  }
  const describe = (strength: number): string => `Re = ${formatNumber(strength * reynolds, 4)}`;
  if (method?.type === 'imbedding') {
    const attempt = solveByImbedding(problem, section, method, { monitor, describe }, warnings);
    return deliver(attempt, method.type, warnings, (solved, report) => resultOf(solved, problem, section, report));
  }
  const weight = nearness(2 * section.radius + 1);
  const task = flowProblem(modelOf(problem, section, tolerance), {
    easyStrength: (isAxisymmetric ? 40 : 20) / reynolds,
    describe,
  });
  task.indicators = ({ field }) => flowIndicators(field, weight);
  task.difference = (coarse, fine) =>
    Math.max(dragDifference(coarse, fine), flowDifference(coarse.field, fine.field, weight));
  return deliver(
    solveAdaptively(task, settingsOf(options, monitor, method)),
    'spectral-element',
    warnings,
    (flow, report) =>
      resultOf(solvedOf(flow, section.radius), { ...problem, reynolds: flow.strength * reynolds }, section, report),
  );
}
