// A polyharmonic problem as users write it, and its schemas.
import * as v from 'valibot';
import { commonOptions, type Options } from '../../core/options';
import { byName, finite, integerFrom, isRecord, object, positive } from '../../core/schema';
import { domainSchema, type Rectangle } from '../../geometry/shape';
import type { Scheme } from '../../methods/rectangle/schemes';
import { type Datum, datum, isByEdge } from '../biharmonic/problem';
import { type Intervals, intervalsSchema } from '../rectangle/box';

/** Each list has one entry for each order of the equation. 'simple' is zero Laplacians, 'clamped' zero derivatives. */
export type PolyharmonicCondition =
  /** u, Δu, Δ²u, …. */
  | { laplacians: Datum[] }
  /** u, ∂²u/∂n², ∂⁴u/∂n⁴, …. */
  | { evenDerivatives: Datum[] }
  /** u, ∂u/∂n and ∂²u/∂n² for the outward normal n, up to order 3. */
  | { normalDerivatives: Datum[] }
  | 'simple'
  | 'clamped';

export interface PolyharmonicProblem {
  domain: Rectangle;
  /** r in Δʳu = load. */
  order: number;
  /** Default 0. */
  load?: Datum;
  /** One condition for the whole boundary, or conditions by edge name. */
  boundary: PolyharmonicCondition | Record<string, PolyharmonicCondition>;
}

interface GridSettings {
  /** Default 'compact'. */
  scheme?: Scheme;
  /** Fixes the grid. Without it the grid is refined until the tolerance is met. */
  intervals?: Intervals;
  /** Sets the step along y to gamma times the square of that along x, as nearly as whole intervals allow. */
  gamma?: number;
}

export interface PolyharmonicOptions extends Options {
  method?:
    | ({ type: 'transform' } & GridSettings)
    /** `omega` defaults to the best one, and 1 is Gauss-Seidel. `maxSteps` defaults to 100,000 sweeps. */
    | ({ type: 'line-sor'; omega?: number; maxSteps?: number } & GridSettings);
}

export const forms = ['laplacians', 'evenDerivatives', 'normalDerivatives'] as const;
const list = v.optional(v.array(datum));
const lists = v.pipe(
  object({ laplacians: list, evenDerivatives: list, normalDerivatives: list }),
  v.check((given) => forms.filter((form) => given[form]).length === 1, `!must give one of ${forms.join(', ')}.`),
);
const condition = v.lazy((input) => (isRecord(input) ? lists : v.picklist(['simple', 'clamped'])));

export const polyharmonicSchema = object({
  domain: domainSchema,
  order: integerFrom(1, 32),
  load: v.optional(datum),
  boundary: v.lazy((input) => (isByEdge(input, forms) ? byName(condition) : condition)),
}) as v.GenericSchema<PolyharmonicProblem>;

const gridSettings = {
  scheme: v.optional(v.picklist(['compact', 'pade', 'numerov', 'five-point'])),
  intervals: intervalsSchema,
  gamma: v.optional(positive),
};
const omegaRange = 'a number between 0 and 2';

export const polyharmonicOptionsSchema: v.GenericSchema<PolyharmonicOptions> = object({
  ...commonOptions,
  method: v.optional(
    v.variant('type', [
      object({ type: v.literal('transform'), ...gridSettings }),
      object({
        type: v.literal('line-sor'),
        ...gridSettings,
        omega: v.optional(v.pipe(finite, v.gtValue(0, omegaRange), v.ltValue(2, omegaRange))),
        maxSteps: v.optional(integerFrom(1)),
      }),
    ]),
  ),
});
