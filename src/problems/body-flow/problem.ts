import * as v from 'valibot';
import { commonOptions, type Options, type Report } from '../../core/options';
import { isRecord, nonNegative, object, type Point, positive } from '../../core/schema';
import { type Body, bodySchema, type Symmetry, symmetrySchema } from '../body';
import type { Probe, ViscousFields } from '../viscous/fields';
import {
  type ImbeddingMethod,
  type ImbeddingReport,
  type ImbeddingSummary,
  imbeddingSchema,
} from '../viscous/imbedding';
import { type SpectralMethod, spectralSchema } from '../viscous/spectral';

/** The stream runs along +x at speed 1. */
export interface BodyFlowProblem {
  body: Body;
  /** Default 'plane'. */
  symmetry?: Symmetry;
  /** From the body's frontal width. */
  reynolds: number;
  /** Default 'no-slip'. With the two ratios, inner over outer, the body is a second fluid that keeps its shape. */
  surface?: 'no-slip' | 'shear-free' | { viscosityRatio: number; densityRatio: number };
}

export interface BodyFlowOptions extends Options {
  method?: SpectralMethod | ImbeddingMethod;
}

export interface BodyFlowSummary {
  /** The drag over ½ρU² and the frontal width or area, from the stress on the surface. */
  dragCoefficient: number;
  /** Its two parts. */
  pressureDrag: number;
  viscousDrag: number;
  /** The drag coefficient once more, from the energy that the flow dissipates. */
  dissipationDrag?: number;
  /** Where the flow first leaves the upper surface. */
  separation: Point | null;
  /** The same, as an angle at the middle of the body, from the front. */
  separationAngleDeg: number | null;
  /** The x at which the eddy behind the body ends. */
  eddyEnd: number | null;
  eddyHalfWidth: number | null;
  /** The pressure at the nose less that at the tail, over ρU². */
  pressureDifference: number;
  maxSurfaceVorticity: number;
  /** Classical drag coefficients of a sphere, or of a shear-free oblate spheroid. `moore` has two terms. */
  correlations?: { rivkindRyskin?: number; moore?: number; mooreLeading?: number };
  /** Only from that method. */
  imbedding?: ImbeddingSummary;
  report: Report;
}

export interface BodyFlowResult extends ViscousFields, BodyFlowSummary {
  imbedding?: ImbeddingReport;
  toJSON(): BodyFlowSummary;
}

/** A flow from any method, in the section's units. The probe covers the upper half. */
export interface Solved
  extends Omit<BodyFlowSummary, 'dragCoefficient' | 'separationAngleDeg' | 'pressureDifference' | 'report'> {
  probe: Probe;
  imbedding?: ImbeddingReport;
}

export const reynoldsSchema = /* @__PURE__ */ v.pipe(positive, v.minValue(1e-8, 'a Reynolds number of at least 1e-8'));

export function bodyEntries() {
  const fluid = object({ viscosityRatio: nonNegative, densityRatio: nonNegative });
  const named = v.picklist(['no-slip', 'shear-free']);
  const surface = v.lazy(
    (input): v.GenericSchema<NonNullable<BodyFlowProblem['surface']>> => (isRecord(input) ? fluid : named),
  );
  return { body: bodySchema, symmetry: v.optional(symmetrySchema), surface: v.optional(surface) };
}

export const problemSchema = (): v.GenericSchema<BodyFlowProblem> =>
  object({ ...bodyEntries(), reynolds: reynoldsSchema });

export const optionsSchema = (): v.GenericSchema<BodyFlowOptions> =>
  object({ ...commonOptions, method: v.optional(v.variant('type', [spectralSchema, imbeddingSchema])) });
