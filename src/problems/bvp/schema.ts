// The schemas of the types in problem.ts. They are built on first use, so that other apps do not carry them.
import * as v from 'valibot';
import { commonOptions } from '../../core/options';
import { callback, finite, fn1, integerFrom, isRecord, object, positive } from '../../core/schema';
import { arraySchema } from '../../linalg/checks';
import { mostDegree } from '../../methods/collocation/rule';
import { intervalSchema } from '../../methods/compact/clamped';
import type { BvpOptions, BvpProblem, BvpSystem } from './problem';

export interface BvpSchemas {
  single: v.GenericSchema<BvpProblem>;
  system: v.GenericSchema<BvpSystem>;
  options: v.GenericSchema<BvpOptions>;
}

function build(): BvpSchemas {
  const endOf = (value: v.GenericSchema): v.GenericSchema =>
    object({ u: v.optional(value), du: v.optional(value), d2u: v.optional(value), d3u: v.optional(value) });
  const problemOf = (f: v.GenericSchema, value: v.GenericSchema, guess: v.GenericSchema): v.GenericSchema =>
    object({
      interval: intervalSchema(),
      f,
      left: endOf(value),
      right: endOf(value),
      jacobian: v.optional(callback()),
      guess: v.optional(
        v.lazy((input) => (isRecord(input) && typeof input.value === 'function' ? v.unknown() : guess)),
      ),
      continuation: v.optional(object({ from: finite, to: finite, afterFolds: v.optional(integerFrom(0)) })),
    });
  const functionOr = (list: v.GenericSchema): v.GenericSchema =>
    v.lazy((input) => (typeof input === 'function' ? callback() : list));
  const expressions = v.array(
    v.union([finite, v.string()], 'a number or an expression'),
    'a function or a list of expressions',
  );

  const mesh = {
    intervals: v.optional(integerFrom(2)),
    grading: v.optional(
      v.variant('type', [
        object({ type: v.literal('uniform') }),
        object({ type: v.literal('geometric'), ratio: positive }),
        object({ type: v.literal('two-sided'), ratio: positive }),
        object({ type: v.literal('interior'), ratio: positive, at: v.optional(finite) }),
      ]),
    ),
    nodes: v.optional(arraySchema),
  };
  const method = v.variant('type', [
    object({ type: v.literal('collocation'), degree: v.optional(integerFrom(4, mostDegree)), ...mesh }),
    object({
      type: v.literal('off-step'),
      order: v.optional(v.picklist([2, 4], '2 or 4')),
      solver: v.optional(v.picklist(['direct', 'block-sor', 'jacobi'])),
      ...mesh,
    }),
  ]);
  const steps = { maxStep: v.optional(positive), maxSteps: v.optional(integerFrom(1)) };
  return {
    single: problemOf(fn1, finite, fn1) as BvpSchemas['single'],
    system: problemOf(
      functionOr(expressions),
      v.array(v.nullable(finite)),
      functionOr(v.array(fn1)),
    ) as BvpSchemas['system'],
    options: object({ ...commonOptions, method: v.optional(method), ...steps }),
  };
}

let schemas: BvpSchemas | undefined;

export function bvpSchemas(): BvpSchemas {
  schemas ??= build();
  return schemas;
}
