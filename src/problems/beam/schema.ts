// The schemas of the types in problem.ts. They are built on first use, so that other apps do not carry them.
import * as v from 'valibot';
import { commonOptions } from '../../core/options';
import { finite, fn1, integerFrom, isRecord, nonNegative, object, positive } from '../../core/schema';
import type * as types from './problem';

export interface BeamSchemas {
  statics: v.GenericSchema<types.BeamProblem>;
  modes: v.GenericSchema<types.BeamModesProblem>;
  options: v.GenericSchema<types.BeamOptions>;
  modesOptions: v.GenericSchema<types.BeamModesOptions>;
}

export function isEndPair(ends: unknown): ends is { left?: types.BeamEnd; right?: types.BeamEnd } {
  return isRecord(ends) && !('type' in ends);
}

function build(): BeamSchemas {
  const number = v.optional(finite);
  const springs = { stiffness: v.optional(nonNegative), rotationalStiffness: v.optional(nonNegative) };
  const type = v.picklist(['clamped', 'simple', 'guided', 'free']);
  const data = object({ type, deflection: number, slope: number, moment: number, shear: number, ...springs });
  const end = v.lazy((input): v.GenericSchema<types.BeamEnd> => (isRecord(input) ? data : type));
  const pair = object({ left: v.optional(end), right: v.optional(end) });
  const property = v.lazy((input) => (typeof input === 'number' ? positive : fn1));
  const beam = {
    length: positive,
    stiffness: property,
    ends: v.optional(v.lazy((input): v.GenericSchema<types.Beam['ends']> => (isEndPair(input) ? pair : end))),
    supports: v.optional(
      v.array(v.variant('type', [object({ type: v.literal('point'), at: finite, settlement: number, ...springs })])),
    ),
    foundation: v.optional(v.lazy((input) => (typeof input === 'number' ? nonNegative : fn1))),
  };
  const loads = v.array(
    v.variant('type', [
      object({ type: v.literal('distributed'), value: fn1, from: number, to: number }),
      object({ type: v.literal('point'), at: finite, force: finite }),
      object({ type: v.literal('moment'), at: finite, moment: finite }),
      object({ type: v.literal('self-weight'), gravity: finite }),
    ]),
  );
  const method = v.variant('type', [
    object({ type: v.literal('collocation') }),
    object({ type: v.literal('compact'), intervals: v.optional(integerFrom(2)) }),
  ]);
  const options = { ...commonOptions, method: v.optional(method) };
  return {
    statics: object({ ...beam, massPerLength: v.optional(property), loads }),
    modes: object({ ...beam, massPerLength: property, loads: v.optional(loads) }),
    options: object(options),
    modesOptions: object({ ...options, count: v.optional(integerFrom(1)) }),
  };
}

let schemas: BeamSchemas | undefined;

export function beamSchemas(): BeamSchemas {
  schemas ??= build();
  return schemas;
}
