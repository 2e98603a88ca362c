// What a method of solveBiharmonic implements. It owns its domain: the front knows only the dimension.
import type * as v from 'valibot';
import type { Monitor, Options } from '../../core/options';
import type { View } from '../view';
import type { Boundary, Condition, ConditionKind, PointSampler } from './boundary';
import type { PointLoad } from './problem';

export interface CommonOptions extends Options {
  /** Whether runs of short edges are solved as the curves that they stand for. Default: true for meshes only. */
  fitCurves?: boolean;
}

/** A checked problem. It holds only the kinds of condition and the features that the method takes. */
export interface Task<Settings, Domain, Kind extends ConditionKind = ConditionKind> {
  domain: Domain;
  dimension: number;
  load: PointSampler;
  boundary: Boundary<Condition<Kind>>;
  pointLoads: PointLoad[];
  nu: number;
  evolution?: { initial: PointSampler; time: number };
  /** `options.method`, or only its type if the user named none. */
  settings: Settings;
  options: CommonOptions;
  monitor: Monitor;
}

/** A jet of order 0 is the value; order 1 adds the gradient, and order 2 the Hessian in the order of `secondAxes`. */
export const jetSize = (dimension: number, order: number): number =>
  [1, 1 + dimension, ((dimension + 1) * (dimension + 2)) / 2][order];

/** The jet of each point in turn, from the coordinates of each in turn. A point outside the domain has a NaN value. */
export type Field = (points: ArrayLike<number>, order: 0 | 1 | 2) => Float64Array;

export interface QuadratureBatch {
  points: Float64Array;
  weights: ArrayLike<number>;
  /** Of order 2. Without them the field is asked, which must find each point's cell. */
  jets?: Float64Array;
}

/** A known solution. Derivatives that the user did not give are differences, with the step that is passed. */
export interface Exact {
  value: PointSampler;
  jet(point: ArrayLike<number>, step: number, out: Float64Array): void;
}

export interface Solution<Extras = object> {
  field: Field;
  unknowns: number;
  errorEstimate?: number;
  warnings: string[];
  /** If this is only the best attempt: the ConvergenceError's message. With no attempt, throw that error instead. */
  failure?: string;
  /** A rule over the domain for the error norms, in batches of any size. */
  quadrature(): Iterable<QuadratureBatch>;
  /** Further norms, such as `energy`, or replacements for the usual ones. */
  norms?(exact: Exact): Record<string, number>;
  view(): View;
  /** Further members of the result. */
  extras?: Extras;
  /** Further members of the result that are plain and small, and so go into its JSON too. */
  summary?: Extras & { peak?: { value: number; at: number[] } };
}

export interface Method<Settings = unknown, Domain = unknown, Kind extends ConditionKind = ConditionKind> {
  /** Its name in `options.method.type`. */
  type: string;
  /** The schemas of the other entries of `options.method`. */
  settings: v.ObjectEntries;
  domain: v.GenericSchema<Domain>;
  /** Default 2. */
  dimensionOf?(domain: Domain): number;
  /** Whether it takes a problem, not checked yet, for which no method is named. If none does, 'hhj' is used. */
  isDefaultFor?(problem: Record<string, unknown>): boolean;
  conditions: readonly Kind[];
  features?: readonly ('pointLoads' | 'evolution')[];
  solve(task: Task<Settings, Domain, Kind>): Solution;
}
