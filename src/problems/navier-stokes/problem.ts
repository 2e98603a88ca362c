import * as v from 'valibot';
import type { Fn2 } from '../../core/functions';
import { commonOptions, type Options, type Report } from '../../core/options';
import { fn2, object, type Point, positive } from '../../core/schema';
import { type Domain, domainSchema } from '../../geometry/shape';
import { type FlowEdge, type FlowEdges, flowEdgesSchema, type OpenEdge } from '../flow-edges';
import type { Picture, Probe, ViscousFields } from '../viscous/fields';
import {
  type ImbeddingMethod,
  type ImbeddingReport,
  type ImbeddingSummary,
  imbeddingSchema,
} from '../viscous/imbedding';
import { type SpectralMethod, spectralSchema } from '../viscous/spectral';

export interface NavierStokesProblem {
  shape: Domain;
  /** Kinematic, since the density is 1. */
  viscosity: number;
  /** Default 'no-slip'. */
  edges?: FlowEdges<FlowEdge | OpenEdge>;
  /** Per volume, along x and y. */
  force?: [Fn2, Fn2];
}

export interface NavierStokesOptions extends Options {
  method?: SpectralMethod | ImbeddingMethod;
  fitCurves?: boolean;
}

export interface NavierStokesSummary {
  /** The least and the greatest ψ. In a closed cavity they mark its strongest eddies. */
  streamFunctionRange: Record<'min' | 'max', { value: number; at: Point }>;
  /** The fluid's force on each hole, per depth. */
  forces: Record<string, Point>;
  /** Only from that method. */
  imbedding?: ImbeddingSummary;
  report: Report;
}

export interface NavierStokesResult extends ViscousFields, NavierStokesSummary {
  imbedding?: ImbeddingReport;
  toJSON(): NavierStokesSummary;
}

/** A flow from any method. The probe and the nodes are in the solver's units, and the rest in the user's. */
export interface Solved {
  probe: Probe;
  nodes: { x: ArrayLike<number>; y: ArrayLike<number>; stream: ArrayLike<number> };
  forces(): Record<string, Point>;
  picture(): Omit<Picture, 'title'>;
  imbedding?: ImbeddingReport;
}

export const problemSchema = (): v.GenericSchema<NavierStokesProblem> =>
  object({
    shape: domainSchema,
    viscosity: positive,
    edges: v.optional(flowEdgesSchema),
    force: v.optional(v.strictTuple([fn2, fn2], 'two components')),
  });

export const optionsSchema = (): v.GenericSchema<NavierStokesOptions> =>
  object({
    ...commonOptions,
    method: v.optional(v.variant('type', [spectralSchema, imbeddingSchema])),
    fitCurves: v.optional(v.boolean()),
  });
