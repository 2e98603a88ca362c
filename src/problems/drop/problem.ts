import * as v from 'valibot';
import { commonOptions, type Options, type Report } from '../../core/options';
import { finite, integerFrom, isRecord, nonNegative, object, type Point, positive } from '../../core/schema';
import { reynoldsSchema } from '../body-flow/problem';
import type { Probe, ViscousFields } from '../viscous/fields';
import { type SpectralMethod, spectralSchema } from '../viscous/spectral';
import type { DropParameters } from './balance';
import type { Correlations } from './correlations';

/** The numbers use the volume-equivalent diameter d: Re = ρUd/μ and We = ρU²d/γ. Ratios are inner over outer. */
export interface DropProblem extends DropParameters {
  /** Reaches the problem along one of its numbers. */
  continuation?: DropPath;
}

export interface DropPath {
  parameter: keyof DropParameters;
  from: number;
  /** The folds to pass before the end. Default 0. */
  afterFolds?: number;
  /** 'arclength', the default, goes round folds. 'natural' is Euler and Newton's method in the parameter itself. */
  steps?: 'arclength' | 'natural';
}

/** A drop that rises or falls freely, in any consistent units. Viscosities are dynamic. */
export interface FreeDropProblem {
  diameter: number;
  outer: { density: number; viscosity: number };
  inner: { density: number; viscosity: number };
  surfaceTension: number;
  gravity: number;
}

export interface OrthogonalMethod {
  type: 'orthogonal';
  /** Default 'adi', or with a continuation 'newton'. */
  solver?: 'adi' | 'newton';
  /** Across and along the surface, in each fluid. Default [61, 61]. */
  nodes?: [number, number];
  /** From 0 to below 1: how much the grid crowds toward the rear. Default 0.5. */
  clustering?: number;
  /** Of Newton's method: its linear solver, by default 'sparse', and whether it reuses factors, as by default. */
  linear?: 'sparse' | 'banded' | 'gmres';
  chord?: boolean;
  /** The level of fill in the incomplete factors that precondition 'gmres'. Default 6. */
  fill?: number;
  /** Of ADI: the share of each correction of the shape that is taken at first, by default 0.03, and the most steps, 20,000. */
  relaxation?: number;
  maxSteps?: number;
}

export interface DropOptions extends Options {
  method?: SpectralMethod | OrthogonalMethod;
}

/** A stretch of the rear axis on which the outer fluid runs toward the drop. */
export interface Eddy {
  from: number;
  to: number;
  isAttached: boolean;
}

export interface DropBranchPoint {
  parameter: number;
  dragCoefficient: number;
  aspectRatio: number;
}

export interface DropSummary extends DropParameters {
  /** The drag over ½ρU² and the volume-equivalent sphere's frontal area. */
  dragCoefficient: number;
  /** The same from the dissipated energy, as a check. */
  dissipationDrag?: number;
  /** The greatest width over the extent along the axis. */
  aspectRatio: number;
  eddies: Eddy[];
  /** Where the flow along the surface turns back. */
  separation: Point | null;
  /** On the outer side. */
  maxSurfaceVorticity: number;
  /** The Eötvös and Morton numbers at which a free drop would move so. */
  eotvos: number;
  morton: number;
  /** Of a free drop. */
  terminalSpeed?: number;
  correlations: Correlations;
  /** After a continuation: the points on the way, and those at which the parameter turned back. */
  branch?: { points: DropBranchPoint[]; folds: DropBranchPoint[] };
  /** Of the orthogonal method: its steps or factorisations. */
  iterations?: number;
  report: Report;
}

export interface DropResult extends ViscousFields, DropSummary {
  /** The meridian with y ≥ 0, from front to rear. The centroid is the origin. */
  outline: Point[];
  /** At each point of the outline, on the outer side. The shear stress pulls toward the rear. */
  surface: { speed: number[]; vorticity: number[]; pressure: number[]; shearStress: number[] };
  toJSON(): DropSummary;
}

/** A drop from any method, in the solver's coordinates. The probe covers y ≥ 0. */
export interface Solved
  extends Pick<
    DropSummary,
    'dragCoefficient' | 'dissipationDrag' | 'separation' | 'maxSurfaceVorticity' | 'branch' | 'iterations'
  > {
  parameters: DropParameters;
  centroid: number;
  probe: Probe;
  /** The x of each eddy's ends. */
  eddies: Point[];
  /** Rings u ≥ 0 outside the surface, and rays v from 0 at the rear to π. */
  outside(u: number, v: number): Point;
  /** The same inside, from the center at 0 to the surface at 1. Absent if nothing flows there. */
  inside?(u: number, v: number): Point;
  surfaceAt(v: number): { speed: number; vorticity: number; pressure: number };
}

export function problemSchema(): v.GenericSchema<DropProblem | FreeDropProblem> {
  const numbers = object({
    reynolds: reynoldsSchema,
    weber: nonNegative,
    viscosityRatio: nonNegative,
    densityRatio: nonNegative,
    continuation: v.optional(
      object({
        parameter: v.picklist(['reynolds', 'weber', 'viscosityRatio', 'densityRatio']),
        from: nonNegative,
        afterFolds: v.optional(integerFrom(0)),
        steps: v.optional(v.picklist(['arclength', 'natural'])),
      }),
    ),
  });
  const free = object({
    diameter: positive,
    outer: object({ density: positive, viscosity: positive }),
    inner: object({ density: nonNegative, viscosity: nonNegative }),
    surfaceTension: positive,
    gravity: positive,
  });
  return v.lazy(
    (input): v.GenericSchema<DropProblem | FreeDropProblem> =>
      isRecord(input) && ('diameter' in input || 'outer' in input) ? free : numbers,
  );
}

export const clusteringSchema = /* @__PURE__ */ v.optional(
  v.pipe(finite, v.minValue(0, 'a number from 0 to 0.95'), v.maxValue(0.95, 'a number from 0 to 0.95')),
);

export function optionsSchema(): v.GenericSchema<DropOptions> {
  const orthogonal = object({
    type: v.literal('orthogonal'),
    solver: v.optional(v.picklist(['adi', 'newton'])),
    nodes: v.optional(v.strictTuple([integerFrom(11), integerFrom(17)], 'two counts')),
    clustering: clusteringSchema,
    linear: v.optional(v.picklist(['sparse', 'banded', 'gmres'])),
    fill: v.optional(integerFrom(0, 20)),
    chord: v.optional(v.boolean()),
    relaxation: v.optional(v.pipe(positive, v.maxValue(1, 'a number up to 1'))),
    maxSteps: v.optional(integerFrom(1)),
  });
  return object({ ...commonOptions, method: v.optional(v.variant('type', [spectralSchema, orthogonal])) });
}
