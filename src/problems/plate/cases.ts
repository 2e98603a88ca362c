// Several load cases and their combinations, on one mesh and one factorisation.
import { InputError } from '../../core/errors';
import type { Report } from '../../core/options';
import { parse } from '../../core/schema';
import { suggestName } from '../../core/text';
import { staticAnalysis } from '../../methods/hhj/statics';
import { withView } from '../view';
import { type Envelope, type EnvelopeSummary, envelopeFields, envelopeOf } from './envelope';
import { type FactoredLoad, toLoad } from './loads';
import { plateView, viewFields } from './plate-view';
import type { PlateCasesProblem, PlateOptions } from './problem';
import { refuseMechanism, run } from './run';
import { plateCasesSchema, plateOptionsSchema } from './schema';
import { setUp } from './setup';
import { type PlateResult, type PlateSummary, staticResult } from './solve-plate';

export interface PlateCasesResult {
  cases: Record<string, PlateResult>;
  combinations: Record<string, PlateResult>;
  /** The extremes over the combinations, or over the cases if there are none. */
  envelope: Envelope;
  /** The error estimate holds for every case and combination. */
  report: Report;
  toJSON(): {
    cases: Record<string, PlateSummary>;
    combinations: Record<string, PlateSummary>;
    envelope: EnvelopeSummary;
    report: Report;
  };
}

const summarise = (results: Record<string, PlateResult>): Record<string, PlateSummary> =>
  Object.fromEntries(Object.entries(results).map(([name, result]) => [name, result.toJSON()]));

/** As `solvePlate`, for several load cases. The tolerance holds for each case and combination, over its own peak. */
export function solvePlateCases(problem: PlateCasesProblem, options: PlateOptions = {}): PlateCasesResult {
  const plate = parse(plateCasesSchema, problem);
  const names = Object.keys(plate.cases);
  const combinations = Object.entries(plate.combinations ?? {});
  for (const [name, factors] of combinations) {
    const unknown = Object.keys(factors).find((key) => !names.includes(key));
    if (unknown !== undefined)
      throw new InputError(`combinations.${name} names an unknown case, "${unknown}". ${suggestName(unknown, names)}`);
  }
  const setup = setUp(
    plate,
    names.map((name) => [`cases.${name}`, plate.cases[name]]),
    parse(plateOptionsSchema, options, 'options'),
  );
  refuseMechanism(setup);
  const combine = (factors: Record<string, number>): FactoredLoad[] =>
    Object.entries(factors).flatMap(([name, factor]) =>
      setup.loads[names.indexOf(name)].map((placed) => ({ ...placed, factor })),
    );
  const all = [
    ...names.map((name) => ({ name, loads: combine({ [name]: 1 }) })),
    ...combinations.map(([name, factors]) => ({ name, loads: combine(factors) })),
  ];
  return run(setup, staticAnalysis(all.map(({ loads }) => toLoad(setup, loads))), (solution, shared) => {
    const results = all.map(({ name, loads }, i): [string, PlateResult] => [
      name,
      staticResult(setup, solution, i, loads, shared, `Plate: ${name}`),
    ]);
    const first = combinations.length > 0 ? names.length : 0;
    const envelope = envelopeOf(results.slice(first));
    const report = { ...shared, warnings: [...new Set(results.flatMap(([, result]) => result.report.warnings))] };
    const [cases, combined] = [results.slice(0, names.length), results.slice(names.length)].map((entries) =>
      Object.fromEntries(entries),
    );
    const view = (): ReturnType<typeof plateView> =>
      plateView(setup, solution.space.geometry, {
        title: 'Plate: envelope',
        fields: envelopeFields(solution.fields.slice(first).map((field) => viewFields(setup, field))),
        loads: all.slice(0, names.length).flatMap(({ loads }) => loads),
      });
    const toJSON = (): ReturnType<PlateCasesResult['toJSON']> => ({
      cases: summarise(cases),
      combinations: summarise(combined),
      envelope: envelope.toJSON(),
      report,
    });
    return withView({ cases, combinations: combined, envelope: withView(envelope, view), report, toJSON }, view);
  });
}
