import { InputError } from '../../core/errors';
import type { Report } from '../../core/options';
import { parse } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { type StaticSolution, staticAnalysis } from '../../methods/hhj/statics';
import { withView } from '../view';
import { type Peak, type PlateFields, peakOf, plateFields } from './fields';
import { type FactoredLoad, toLoad } from './loads';
import { plateView, viewFields } from './plate-view';
import type { PlateOptions, PlateProblem } from './problem';
import { type Reactions, reactionsOf } from './reactions';
import { listCorners, refuseMechanism, run } from './run';
import { plateOptionsSchema, plateSchema } from './schema';
import { type Setup, setUp } from './setup';

export interface PlateSummary {
  maxDeflection: Peak;
  reactions: Reactions;
  report: Report;
}

export interface PlateResult extends PlateFields, PlateSummary {
  toJSON(): PlateSummary;
}

function staticWarnings(setup: Setup, peak: number, loads: readonly FactoredLoad[]): string[] {
  const warnings: string[] = [];
  const { typicalThickness } = setup.material;
  if (typicalThickness > 0 && Math.abs(peak) > typicalThickness) {
    warnings.push(
      `The deflection of ${formatNumber(peak, 3)} is larger than the thickness of ${formatNumber(typicalThickness, 3)}. ` +
        'Linear plate theory leaves out the membrane forces that then arise.',
    );
  }
  const jumps = listCorners(setup, ({ hasSlopeJump }) => hasSlopeJump);
  if (jumps) warnings.push(`The prescribed deflections and slopes of the edges that meet at ${jumps} disagree there.`);
  const singular = listCorners(setup, ({ isSingular }) => isSingular);
  if (singular) {
    warnings.push(
      `Moments and stresses are singular at ${singular}: theory makes them infinite there, so do not design by their peaks.`,
    );
  }
  if (
    setup.material.cores.length > 0 &&
    (setup.supports.points.length > 0 || loads.some(({ load }) => load.type === 'point'))
  ) {
    warnings.push('In Mindlin theory, point loads and point supports act on a core as wide as the plate is thick.');
  }
  return warnings;
}

/** The result for one of a solution's loads. */
export function staticResult(
  setup: Setup,
  solution: StaticSolution,
  index: number,
  loads: readonly FactoredLoad[],
  shared: Report,
  title = 'Plate',
): PlateResult {
  const field = solution.fields[index];
  const maxDeflection = peakOf(setup, field);
  const reactions = reactionsOf(setup, solution.space, solution.states[index]);
  if (!Number.isFinite(maxDeflection.value + reactions.total)) {
    throw new InputError('The loads and the stiffness give a deflection beyond floating point. Choose other units.');
  }
  const report = { ...shared, warnings: [...shared.warnings, ...staticWarnings(setup, maxDeflection.value, loads)] };
  const result = {
    ...plateFields(setup, field),
    maxDeflection,
    reactions,
    report,
    toJSON: () => ({ maxDeflection, reactions, report }),
  };
  return withView(result, () => plateView(setup, field.geometry, { title, fields: viewFields(setup, field), loads }));
}

/**
 * Solves a plate of any shape under static loads. `options.tolerance` bounds the deflection's error over the peak
 * deflection, and defaults to 1e-4. It does not bound the moments, which can be infinite at corners and point forces.
 */
export function solvePlate(problem: PlateProblem, options: PlateOptions = {}): PlateResult {
  const plate = parse(plateSchema, problem);
  const setup = setUp(plate, [['loads', plate.loads]], parse(plateOptionsSchema, options, 'options'));
  refuseMechanism(setup);
  const loads = setup.loads[0].map((placed) => ({ ...placed, factor: 1 }));
  return run(setup, staticAnalysis([toLoad(setup, loads)]), (solution, report) =>
    staticResult(setup, solution, 0, loads, report),
  );
}
