// The least and the greatest of each quantity over several results.
import type { Peak, Stress, Tensor } from './fields';
import type { ViewField } from './plate-view';
import type { Reactions } from './reactions';
import type { PlateResult } from './solve-plate';

/** The extremes of a quantity, and the name of the case or combination that gives each. */
export interface Range {
  lower: number;
  upper: number;
  lowerBy: string;
  upperBy: string;
}

export interface EnvelopeSummary {
  maxDeflection: Peak & { by: string };
  reactions: Reactions<Range>;
}

export interface Envelope extends EnvelopeSummary {
  deflection(x: number, y: number): Range;
  moments(x: number, y: number): Record<keyof Tensor, Range>;
  shear(x: number, y: number): [Range, Range];
  stress(x: number, y: number): Record<keyof Stress, Range>;
  toJSON(): EnvelopeSummary;
}

/** Values of one structure as a single one of that structure, with a range in place of each number. */
function rangesOf(values: unknown[], names: string[]): unknown {
  const [first] = values;
  const inner = (key: string | number): unknown =>
    rangesOf(
      values.map((value) => (value as Record<string, unknown>)[key]),
      names,
    );
  if (Array.isArray(first)) return first.map((_, i) => inner(i));
  if (typeof first !== 'number')
    return Object.fromEntries(Object.keys(first as object).map((key) => [key, inner(key)]));
  const [lower, upper] = [Math.min(...(values as number[])), Math.max(...(values as number[]))];
  return { lower, upper, lowerBy: names[values.indexOf(lower)], upperBy: names[values.indexOf(upper)] };
}

export function envelopeOf(results: [name: string, result: PlateResult][]): Envelope {
  const names = results.map(([name]) => name);
  const over = <Ranges>(read: (result: PlateResult) => unknown): Ranges =>
    rangesOf(
      results.map(([, result]) => read(result)),
      names,
    ) as Ranges;
  const maxDeflection = results
    .map(([by, result]) => ({ ...result.maxDeflection, by }))
    .reduce((most, peak) => (Math.abs(peak.value) > Math.abs(most.value) ? peak : most));
  const reactions = over<Reactions<Range>>((result) => result.reactions);
  return {
    deflection: (x, y) => over((result) => result.deflection(x, y)),
    moments: (x, y) => over((result) => result.moments(x, y)),
    shear: (x, y) => over((result) => result.shear(x, y)),
    stress: (x, y) => over((result) => result.stress(x, y)),
    maxDeflection,
    reactions,
    toJSON: () => ({ maxDeflection, reactions }),
  };
}

/** From each result's fields, an upper and a lower one of each, such as momentXxUpper. */
export function envelopeFields(fieldsOfEach: ViewField[][]): ViewField[] {
  return fieldsOfEach[0].flatMap(({ name, label, isUnbounded }, k) =>
    (['Upper', 'Lower'] as const).map(
      (side): ViewField => ({
        name: `${name}${side}`,
        label: `${label}, ${side.toLowerCase()} envelope`,
        isUnbounded,
        values: (sites) =>
          fieldsOfEach
            .map((fields) => fields[k].values(sites))
            .reduce((bound, values) =>
              bound.map((value, i) => (side === 'Upper' ? Math.max : Math.min)(value, values[i])),
            ),
      }),
    ),
  );
}
