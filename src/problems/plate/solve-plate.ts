import { ConvergenceError } from '../../core/errors';
import { checkRange } from '../../core/limits';
import type { Report } from '../../core/options';
import { parse } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { type StaticSolution, staticAnalysis } from '../../methods/hhj/statics';
import { withView } from '../view';
import { byBerganWang } from './by-bergan-wang';
import { type Peak, type PlateField, type PlateFields, peakOf, plateFields } from './fields';
import { type FactoredLoad, toLoad } from './loads';
import { plateView, viewFields } from './plate-view';
import type { PlateProblem, PlateStaticOptions } from './problem';
import { type Reactions, reactionsOf } from './reactions';
import { listCorners, refuseMechanism, run } from './run';
import { plateSchema, plateStaticOptionsSchema } from './schema';
import { type Setup, setUp } from './setup';

export interface PlateSummary {
  maxDeflection: Peak;
  reactions: Reactions;
  report: Report;
}

export interface PlateResult extends PlateFields, PlateSummary {
  toJSON(): PlateSummary;
}

/** What a method finds for one load. */
export interface Statics extends PlateSummary {
  field: PlateField;
  /** Why this is only the best attempt, if it is. */
  failure?: string;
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

function toResult(setup: Setup, statics: Statics, loads: readonly FactoredLoad[], title: string): PlateResult {
  const { field, maxDeflection, reactions, report: shared } = statics;
  checkRange('The loads and the stiffness give a deflection', maxDeflection.value, reactions.total);
  const report = { ...shared, warnings: [...shared.warnings, ...staticWarnings(setup, maxDeflection.value, loads)] };
  const result = {
    ...plateFields(setup, field, toLoad(setup, loads).pressure),
    maxDeflection,
    reactions,
    report,
    toJSON: () => ({ maxDeflection, reactions, report }),
  };
  return withView(result, () => plateView(setup, field.geometry, { title, fields: viewFields(setup, field), loads }));
}

/** The result for one of a solution's loads. */
export function staticResult(
  setup: Setup,
  solution: StaticSolution,
  index: number,
  loads: readonly FactoredLoad[],
  report: Report,
  title = 'Plate',
): PlateResult {
  const field = solution.fields[index];
  const reactions = reactionsOf(setup, solution.space, solution.states[index]);
  return toResult(setup, { field, maxDeflection: peakOf(setup, field), reactions, report }, loads, title);
}

/**
 * Solves a plate of any shape under static loads. `options.tolerance` bounds the deflection's error over the peak
 * deflection, and defaults to 1e-4. It does not bound the moments, which can be infinite at corners and point forces.
 */
export function solvePlate(problem: PlateProblem, options: PlateStaticOptions = {}): PlateResult {
  const plate = parse(plateSchema, problem);
  const { method, ...common } = parse(plateStaticOptionsSchema, options, 'options');
  const setup = setUp(plate, [['loads', plate.loads]], method?.type === 'hhj' ? { ...common, method } : common);
  const loads = setup.loads[0].map((placed) => ({ ...placed, factor: 1 }));
  if (method?.type === 'bergan-wang') {
    const statics = byBerganWang(setup, loads, method);
    const result = toResult(setup, statics, loads, 'Plate by the Bergan-Wang equation');
    if (statics.failure) throw new ConvergenceError(statics.failure, result);
    return result;
  }
  refuseMechanism(setup);
  return run(setup, staticAnalysis([toLoad(setup, loads)]), (solution, report) =>
    staticResult(setup, solution, 0, loads, report),
  );
}
