import { evenly } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { Monitor, type Report } from '../../core/options';
import { type Point, parse } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { times } from '../../geometry/plane/vector';
import { solveAdaptively } from '../../methods/quads/adapt';
import type { Flow } from '../../methods/stream-vorticity/solve';
import { isSpheroid } from '../body';
import { mooreDrag, rivkindRyskin } from '../drop/correlations';
import { spheroidCorrection, spheroidDrag } from '../drop/spheroid';
import { withView } from '../view';
import { chartOf, fieldsOf, flowView } from '../viscous/fields';
import { withoutResiduals } from '../viscous/imbedding';
import { defaultTolerance, deliver, FlowReader, settingsOf } from '../viscous/spectral';
import { bodySection } from './body-section';
import { solveByImbedding } from './by-imbedding';
import type { ExteriorCondition } from './exterior';
import { interiorPatches } from './interior';
import {
  dissipationDrag,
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
import type { Section } from './section';
import { bodyTask, describeAt, pairOf, styleOf } from './task';

function correlationsOf(problem: BodyFlowProblem, halfLength: number): BodyFlowResult['correlations'] {
  const [{ body, symmetry, reynolds }, style] = [problem, styleOf(problem)];
  if (symmetry !== 'axisymmetric' || !isSpheroid(body) || halfLength > 1) return undefined;
  const ratio = style === 'wall' ? Infinity : pairOf(problem).viscosityRatio;
  const sphere = halfLength === 1 ? { rivkindRyskin: rivkindRyskin(reynolds, ratio) } : undefined;
  if (style !== 'slip') return sphere;
  const mooreLeading = spheroidDrag(reynolds, 1 / halfLength);
  const moore = sphere ? mooreDrag(reynolds) : mooreLeading + spheroidCorrection(1 / halfLength) / reynolds ** 1.5;
  return { mooreLeading, moore, ...sphere };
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
    const [angles, style] = [evenly(Math.PI, 0, 200), styleOf(problem)];
    const x = angles.map((v) => units.toUser(onSurface(v))[0]);
    return flowView(probe, {
      title: `Flow past a body at Re = ${formatNumber(problem.reynolds, 4)}`,
      patches: [
        ...windowPatches((u, v) => section.at(u, v, v), window, style, probe, units),
        ...(style === 'surface' ? interiorPatches((u, v) => times(onSurface(v), u), probe, units) : []),
      ],
      through: [0, Infinity],
      isAxisymmetric: units.isAxisymmetric,
      isMirrored: true,
      singularPoints: section.corners.map(onSurface).flatMap(([x, y]) => [y, -y].map((at) => units.toUser([x, at]))),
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
    probe: unbounded(
      new FlowReader(field, (region) => pressureDatum(field, region)).probe,
      10 * radius,
      field.model.isAxisymmetric,
    ),
    pressureDrag: pressure,
    viscousDrag: viscous,
    dissipationDrag: dissipationDrag(field),
    separation: separationOf(field),
    eddyEnd,
    eddyHalfWidth: eddyEnd === null ? null : eddyHalfWidth(field),
    maxSurfaceVorticity: largestSurfaceVorticity(field),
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
  const section = bodySection(problem);
  const { method, tolerance = defaultTolerance } = options;
  const warnings: string[] = [];
  if (problem.body.type === 'circle' && styleOf(problem) === 'wall' && reynolds > (isAxisymmetric ? 210 : 47)) {
    warnings.push(
      `Above Re = ${isAxisymmetric ? 210 : 47} this steady, symmetric flow is unstable, and a real one differs from it.`,
    );
  }
  if (styleOf(problem) !== 'wall' && section.corners.some((v) => v % Math.PI === 0)) {
    warnings.push('Slip round a pointed end is slow to converge. If it is slender, the drag may be off by 0.3%.');
  }
  if (method?.type === 'imbedding') {
    if (typeof problem.surface === 'object') throw new InputError("The method 'imbedding' takes no second fluid.");
    const attempt = solveByImbedding(problem, section, method, { monitor, describe: describeAt(reynolds) }, warnings);
    return deliver(attempt, method.type, warnings, (solved, report) => resultOf(solved, problem, section, report));
  }
  return deliver(
    solveAdaptively(bodyTask(problem, section, tolerance), settingsOf(options, monitor, method)),
    'spectral-element',
    warnings,
    (flow, report) =>
      resultOf(solvedOf(flow, section.radius), { ...problem, reynolds: flow.strength * reynolds }, section, report),
  );
}
