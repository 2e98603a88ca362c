import { InputError } from '../../core/errors';
import { Monitor } from '../../core/options';
import { parse } from '../../core/schema';
import { bisect } from '../../numerics/bisection';
import { defaultTolerance, deliver, settingsOf } from '../viscous/spectral';
import { solveByDifferences } from './by-differences';
import { solveByElements } from './by-elements';
import { rivkindRyskin } from './correlations';
import {
  type DropOptions,
  type DropProblem,
  type DropResult,
  type FreeDropProblem,
  optionsSchema,
  problemSchema,
} from './problem';
import { resultOf } from './result';

/** A free drop's Archimedes number, and a first estimate of its other numbers. */
function estimate({ diameter, outer, inner, surfaceTension, gravity }: FreeDropProblem): [DropProblem, number] {
  const weight = gravity * Math.abs(inner.density - outer.density);
  if (weight === 0) throw new InputError('inner.density equals outer.density, so the drop does not move.');
  const archimedes = (weight * outer.density * diameter ** 3) / outer.viscosity ** 2;
  const viscosityRatio = inner.viscosity / outer.viscosity;
  const perSquare = outer.viscosity ** 2 / (outer.density * diameter * surfaceTension);
  const dragAt = (reynolds: number): number =>
    Math.max(rivkindRyskin(reynolds, viscosityRatio), (8 * (2 + 3 * viscosityRatio)) / (1 + viscosityRatio) / reynolds);
  const ofSphere = Math.exp(
    bisect((log) => dragAt(Math.exp(log)) * Math.exp(2 * log) < (4 * archimedes) / 3, -100, 30),
  );
  // A flattened drop moves about as fast as a surface wave of its own size.
  const ofWave = Math.sqrt((2.14 + (0.505 * weight * diameter ** 2) / surfaceTension) / perSquare);
  const reynolds = Math.min(ofSphere, ofWave);
  return [
    { reynolds, weber: perSquare * reynolds ** 2, viscosityRatio, densityRatio: inner.density / outer.density },
    archimedes,
  ];
}

/**
 * The steady, axisymmetric shape of a drop or a bubble in an unbounded fluid, with the flow inside and out.
 * `options.tolerance`, by default 1e-3, bounds the relative errors of the drag, the aspect ratio and the near flow.
 */
export function solveDrop(given: DropProblem | FreeDropProblem, options: DropOptions = {}): DropResult {
  const monitor = new Monitor(parse(optionsSchema(), options, 'options'));
  const checked = parse(problemSchema(), given);
  const free = 'diameter' in checked ? checked : undefined;
  const [problem, archimedes] = 'diameter' in checked ? estimate(checked) : [checked];
  const { method, tolerance = defaultTolerance } = options;
  if (method?.type === 'orthogonal' && free)
    throw new InputError("The method 'orthogonal' needs the four dimensionless numbers.");
  const attempt =
    method?.type === 'orthogonal'
      ? solveByDifferences(problem, method, tolerance, monitor)
      : solveByElements(problem, settingsOf(options, monitor, method), archimedes);
  const warnings: string[] = [];
  const { reynolds, weber, viscosityRatio, densityRatio } = attempt.solution?.parameters ?? problem;
  if (viscosityRatio === 0 && densityRatio > 0.01)
    warnings.push('Without viscosity, the fluid inside is taken to be at rest, so its density has no effect.');
  if (reynolds > 200 && (weber > 3 || viscosityRatio > 5)) {
    warnings.push(
      'At these Reynolds and Weber numbers a real drop may wobble or zigzag, and not keep this steady shape.',
    );
  }
  return deliver(attempt, method?.type ?? 'spectral-element', warnings, (solved, report) =>
    resultOf(solved, report, free),
  );
}
