// Users' data as the method takes them: functions of the frame's coordinates, in its units.
import { InputError } from '../../core/errors';
import { type Fn2, toSampler } from '../../core/functions';
import type { Frame } from '../../geometry/plane/frame';
import { type Datum, valueAt } from '../../methods/hhj/model';

const signs = {
  positive: (value: number): boolean => value > 0,
  'zero or positive': (value: number): boolean => value >= 0,
};

/** `field` names the datum in messages. A function's values must have the given sign, if any. */
export function localDatum(datum: Fn2 | undefined, frame: Frame, field: string, sign?: keyof typeof signs): Datum {
  if (datum === undefined || typeof datum === 'number') return datum ?? 0;
  const sample = toSampler(datum, ['x', 'y'], field);
  const { center, extent } = frame;
  return (x, y) => {
    const value = sample(center[0] + extent * x, center[1] + extent * y);
    if (!sign || signs[sign](value)) return value;
    throw new InputError(`${field} is ${value} at ${frame.describe([x, y])}; it must be ${sign}.`);
  };
}

export function mapDatum(datum: Datum, change: (value: number) => number): Datum {
  return typeof datum === 'number' ? change(datum) : (x, y) => change(datum(x, y));
}

export const scaleDatum = (datum: Datum, factor: number): Datum =>
  typeof datum === 'number' ? datum * factor : (x, y) => datum(x, y) * factor;

export function sumData(data: readonly Datum[]): Datum {
  if (data.length === 1) return data[0];
  const sum = (x: number, y: number): number => data.reduce((total: number, datum) => total + valueAt(datum, x, y), 0);
  return data.every((datum) => typeof datum === 'number') ? sum(0, 0) : sum;
}
