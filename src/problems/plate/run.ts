// Runs an analysis on a plate, and turns its outcome into a report or an error.
import { ConvergenceError, InputError } from '../../core/errors';
import type { Report } from '../../core/options';
import { formatList, formatNumber, formatPoint } from '../../core/text';
import { norm, times } from '../../geometry/plane/vector';
import { type Analysis, adapt, type Outcome, type Solution } from '../../methods/hhj/adapt';
import type { Corner } from '../../methods/hhj/corners';
import { findLooseParts, type LoosePart } from '../../methods/hhj/rigid-motions';
import type { Setup } from './setup';

const defaultTolerance = 1e-4;

function describeMotion({ motions }: LoosePart, { layout }: Setup): string {
  if (motions.length === 3) return 'nothing supports it, so it can move and turn freely';
  const [a, b, c] = motions[0];
  const tilt = norm([b, c]);
  if (tilt < 1e-6) return `it can move along the load${motions.length > 1 ? ' and turn' : ''} as a rigid body`;
  const { frame } = layout.domain;
  if (motions.length === 1) {
    const direction = formatPoint([-c / tilt, b / tilt].map((value) => Number(value.toFixed(4))));
    return `it can turn as a rigid body about the line through ${frame.describe(times([b, c], -a / tilt ** 2))} along ${direction}`;
  }
  const [d, e, f] = motions[1];
  const spread = b * f - c * e;
  if (Math.abs(spread) < 1e-6) return 'it can move along the load and turn as a rigid body';
  return `it can turn as a rigid body about the point ${frame.describe([(c * d - a * f) / spread, (a * e - b * d) / spread])}`;
}

export function refuseMechanism(setup: Setup): void {
  const [part] = findLooseParts(setup.model);
  if (!part) return;
  const subject = part.at ? `The part of the plate at ${setup.layout.domain.frame.describe(part.at)}` : 'The plate';
  throw new InputError(
    `${subject} is a mechanism: ${describeMotion(part, setup)}. Add supports, hold an edge, or add a foundation.`,
  );
}

const remedies: Record<NonNullable<Outcome<unknown>['obstacle']>, string> = {
  time: 'the time ran out. Raise timeLimitMs, or loosen tolerance',
  size: 'a finer mesh would not fit in the limits. Loosen tolerance, or simplify the geometry',
  rounding:
    'rounding spoils the solution, as it does when features are tiny or supports very soft beside the whole. ' +
    'Loosen tolerance, or remove such features',
  stagnation: 'refinement no longer helps. Loosen tolerance, and give any jump in load or thickness as a region',
};

/** The message of the ConvergenceError that an outcome calls for, if any. */
export function describeFailure({ obstacle, errorEstimate }: Outcome<unknown>, tolerance?: number): string | undefined {
  const goal =
    tolerance === undefined ? 'The problem was not solved' : `The tolerance of ${formatNumber(tolerance)} was not met`;
  const reached = errorEstimate === undefined ? '' : ` The best error estimate was ${formatNumber(errorEstimate, 2)}.`;
  return obstacle && `${goal}: ${remedies[obstacle]}.${reached}`;
}

export function listCorners(setup: Setup, test: (corner: Corner) => boolean): string {
  const { points, domain } = setup.layout;
  return formatList(
    setup.corners.filter(test).map(({ vertex }) => domain.frame.describe(points[vertex])),
    6,
  );
}

/** Returns what `finish` makes of the solution, or raises ConvergenceError with that as its best attempt. */
export function run<Found extends Solution, Result>(
  setup: Setup,
  analysis: Analysis<Found>,
  finish: (solution: Found, report: Report) => Result,
): Result {
  const { model, corners, options, monitor, plan, material } = setup;
  const { degree, layers } = options.method ?? {};
  const tolerance = options.tolerance ?? (degree === undefined ? defaultTolerance : undefined);
  const { solution, errorEstimate, obstacle } = adapt(model, corners, { tolerance, degree, layers, monitor }, analysis);
  const warnings = [...plan.domain.warnings, ...plan.warnings];
  if (!model.shear && material.typicalThickness > 0.1001 * setup.units.length) {
    warnings.push(
      "The thickness is over a tenth of the plate's size, so shear deformation matters. Set theory: 'mindlin'.",
    );
  }
  const estimated = errorEstimate === undefined ? {} : { errorEstimate };
  const result =
    solution &&
    finish(solution, { method: 'hhj', unknowns: solution.space.numbering.freeCount, ...estimated, warnings });
  const failure = describeFailure({ obstacle, errorEstimate }, tolerance);
  if (failure) throw new ConvergenceError(failure, result);
  return result as Result;
}
