// The values of every field at points that a problem file lists.
import * as v from 'valibot';
import { InputError } from '../core/errors';
import { finite, isRecord, object, type Point, type Point3, point, point3 } from '../core/schema';
import { formatPoint } from '../core/text';
import { fieldViewOf } from '../problems/view';
import type { Table } from './kind';

export interface Probe {
  name?: string;
  /** A number, for a result along a line. */
  at: Point | Point3 | number;
}

/** A probe with each field's value under the field's name, and the same for each load case under `cases`. */
export type Reading = Probe & Record<string, unknown>;

const place = v.lazy(
  (input): v.GenericSchema<Probe['at']> =>
    typeof input === 'number' ? finite : Array.isArray(input) && input.length > 2 ? point3 : point,
);

export const probeSchema: v.GenericSchema<unknown, Probe> = v.lazy((input) =>
  isRecord(input)
    ? object({ name: v.optional(v.string()), at: place })
    : v.pipe(
        place,
        v.transform((at) => ({ at })),
      ),
);

const formatAt = (at: Probe['at']): string => formatPoint([at].flat());

function valuesAt(result: object, probes: Probe[]): Record<string, number>[] {
  if (probes.length === 0) return [];
  const view = fieldViewOf(result, 'probes');
  const dimension = { line: 1, surface: 2, volume: 3 }[view.type];
  const misfit = probes.findIndex(({ at }) => [at].flat().length !== dimension);
  if (misfit >= 0)
    throw new InputError(
      `probes[${misfit}] must be ${['a number x', 'a point [x, y]', 'a point [x, y, z]'][dimension - 1]} for this kind.`,
    );
  const points = probes.flatMap(({ at }) => at);
  const columns = view.fields.map(({ name }) => view.sample(name, points));
  return probes.map(({ at }, i) => {
    if (Number.isNaN(columns[0][i])) throw new InputError(`probes[${i}] at ${formatAt(at)} is outside the domain.`);
    return Object.fromEntries(view.fields.map(({ name }, field) => [name, columns[field][i]]));
  });
}

export function readProbes(probes: Probe[], result: object, cases?: Record<string, object>): Reading[] {
  const byCase = Object.entries(cases ?? {}).map(([name, result]) => ({ name, values: valuesAt(result, probes) }));
  return valuesAt(result, probes).map((values, i) => ({
    ...probes[i],
    ...values,
    ...(cases && { cases: Object.fromEntries(byCase.map((one) => [one.name, one.values[i]])) }),
  }));
}

/** A column for each probe, in tables narrow enough for a terminal. */
export function probeTables(readings: Reading[], result: object): Table[] {
  const perTable = 4;
  return Array.from({ length: Math.ceil(readings.length / perTable) }, (_, table) => {
    const shown = readings.slice(perTable * table, perTable * (table + 1));
    return {
      title: 'Probes',
      header: ['Field', ...shown.map(({ name, at }) => `${name ?? ''} ${formatAt(at)}`.trim())],
      rows: fieldViewOf(result, 'probes').fields.map(({ name }) => [
        name,
        ...shown.map((reading) => Number(reading[name])),
      ]),
    };
  });
}
