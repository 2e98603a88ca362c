import * as v from 'valibot';
import { commonOptions, type Options, type Report } from '../../core/options';
import { object, type Point, positive } from '../../core/schema';
import { type Domain, domainSchema } from '../../geometry/shape';
import { type FlowEdge, type FlowEdges, type FlowSide, flowEdgesSchema, type OpenEdge } from '../flow-edges';
import type { SurfaceView } from '../view';
import type { ViscousFields } from '../viscous/fields';
import { type SpectralMethod, spectralSchema } from '../viscous/spectral';

export interface StokesProblem {
  shape: Domain;
  /** The dynamic viscosity. */
  viscosity: number;
  /** An edge that has no condition is 'no-slip'. */
  edges: FlowEdges<FlowEdge | OpenEdge>;
}

export interface StokesOptions extends Options {
  /** Whether runs of short edges are solved as the curves that they stand for. Default: true for meshes only. */
  fitCurves?: boolean;
  /** By default the rational basis is tried first, and spectral elements take the shapes that it cannot. */
  method?: { type: 'trefftz' } | SpectralMethod;
}

/** By edge name, and per unit depth. */
export interface StokesSummary {
  /** The force of the fluid on each edge. */
  forces: Record<string, Point>;
  /** Its moment about the origin, anticlockwise. */
  torques: Record<string, number>;
  /** The flow out through each edge. */
  fluxes: Record<string, number>;
  report: Report;
}

/** Each function of a point raises InputError outside the domain. */
export interface StokesResult extends StokesSummary {
  /** ψ, with u = ∂ψ/∂y and v = −∂ψ/∂x. It is 0 on the outline's first wall. */
  streamFunction(x: number, y: number): number;
  velocity(x: number, y: number): Point;
  /** ∂v/∂x − ∂u/∂y. */
  vorticity(x: number, y: number): number;
  /** Its mean over the domain is 0, unless an edge sets it. */
  pressure(x: number, y: number): number;
  toJSON(): StokesSummary;
}

export const problemSchema = (): v.GenericSchema<StokesProblem> =>
  object({ shape: domainSchema, viscosity: positive, edges: flowEdgesSchema });

export const optionsSchema = (): v.GenericSchema<StokesOptions> =>
  object({
    ...commonOptions,
    fitCurves: v.optional(v.boolean()),
    method: v.optional(v.variant('type', [object({ type: v.literal('trefftz') }), spectralSchema])),
  });

/** What the fluid does to a side, in the frame's lengths and for unit viscosity. The torque is about the frame's center. */
export interface SideLoad {
  side: FlowSide;
  force: Point;
  torque: number;
  flux: number;
}

/** A flow from either method. */
export interface Solved {
  fields: ViscousFields;
  loads: SideLoad[];
  /** How the forces beside a jump of velocity were kept finite, in words. */
  cutoff: string;
  hasSource: boolean;
  view(): SurfaceView;
}
