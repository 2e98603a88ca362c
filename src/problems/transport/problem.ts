// An advection-diffusion problem as users write it, and its schemas.
import * as v from 'valibot';
import { commonOptions, type Options } from '../../core/options';
import { byName, finite, fn1, integerFrom, isRecord, nonNegative, object, positive } from '../../core/schema';
import type { Scheme } from '../../methods/transport/model';

/** Steady values at equal steps over the whole box, its faces included. The first axis varies fastest. */
export interface BoxSamples {
  shape: number[];
  values: ArrayLike<number>;
}

/**
 * An expression is in t and in x, y, z or x1, x2, …. A function must not keep or change `point`. One that declares only
 * that parameter is taken as steady, which is much quicker for a velocity.
 */
export type Coefficient = number | string | ((point: ArrayLike<number>, t: number) => number) | BoxSamples;

/** A coefficient alone is a value. The derivative is along the outward normal. */
export type FaceCondition = Coefficient | 'periodic' | { value: Coefficient } | { normalDerivative: Coefficient };

/** ∂φ/∂t + v·∇φ = ν∇²φ + source, from t = 0. */
export interface TransportProblem {
  /** The range of each axis. */
  box: [low: number, high: number][];
  /** One component for each axis. */
  velocity: Coefficient[];
  /** ν, or one for each axis. */
  diffusivity: number | number[];
  initial: Coefficient;
  /** The end. */
  time: number;
  /** One condition for every face, or conditions by the name of a face or an axis. Default: a value of zero. */
  boundary?: FaceCondition | Record<string, FaceCondition>;
  source?: Coefficient;
  /** Times from 0 to the end at which to keep the field. */
  outputTimes?: number[];
}

export interface TransportOptions extends Options {
  method?: {
    /** Default 'fourth-order'. */
    type: Scheme;
    /** Along every axis, or along each, with both ends counted. Default: refined until the tolerance is met. */
    nodes?: number | number[];
    /** The longest substep τ. A cycle advances by 2τ. Default: halved until the tolerance is met. */
    step?: number;
  };
}

export const mostAxes = 8;

const numbers = v.custom<ArrayLike<number>>(
  (input) =>
    (Array.isArray(input) || input instanceof Float64Array || input instanceof Float32Array) &&
    input.every(Number.isFinite),
  'a list of finite numbers',
);
const samples = object({ shape: v.array(integerFrom(2)), values: numbers });
const coefficient = v.lazy((input) => (isRecord(input) ? samples : fn1)) as v.GenericSchema<Coefficient>;
const conditionKeys = ['value', 'normalDerivative'];
const faceData = v.pipe(
  object({ value: v.optional(coefficient), normalDerivative: v.optional(coefficient) }),
  v.check(
    (data) => (data.value === undefined) !== (data.normalDerivative === undefined),
    '!must give either a value or a normalDerivative.',
  ),
);
const condition = v.lazy((input) => (isRecord(input) && !('values' in input) ? faceData : coefficient));

export const isByFace = (boundary: unknown): boundary is Record<string, FaceCondition> =>
  isRecord(boundary) && ![...conditionKeys, 'values'].some((key) => key in boundary);

const oneOrEach = (item: v.GenericSchema<number>): v.GenericSchema<number | number[]> =>
  v.lazy((input) => (Array.isArray(input) ? v.array(item) : item));

const range = v.pipe(
  v.strictTuple([finite, finite], 'a range [low, high]'),
  v.check(([low, high]) => low < high, 'a rising range'),
);

export const transportSchema = object({
  box: v.pipe(v.array(range), v.minLength(1, 'at least one range')),
  velocity: v.array(coefficient),
  diffusivity: oneOrEach(nonNegative),
  initial: coefficient,
  time: nonNegative,
  boundary: v.optional(v.lazy((input) => (isByFace(input) ? byName(condition) : condition))),
  source: v.optional(coefficient),
  outputTimes: v.optional(v.array(nonNegative)),
}) as v.GenericSchema<TransportProblem>;

export const transportOptionsSchema: v.GenericSchema<TransportOptions> = object({
  ...commonOptions,
  method: v.optional(
    object({
      type: v.picklist(['fourth-order', 'central', 'pole', 'quick', 'upwind', 'bounded']),
      nodes: v.optional(oneOrEach(integerFrom(4))),
      step: v.optional(positive),
    }),
  ),
});
