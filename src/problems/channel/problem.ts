import * as v from 'valibot';
import { commonOptions, type Options, type Report } from '../../core/options';
import { finite, integerFrom, isRecord, nonNegative, object, positive } from '../../core/schema';
import { intervalSchema } from '../../methods/compact/clamped';
import { type Profile, profileSchema } from '../profile';
import type { ViscousFields } from '../viscous/fields';
import { type SpectralMethod, spectralSchema } from '../viscous/spectral';
import type { GridQuality, GridQualitySummary } from './grid-quality';

export type WallName = 'lower' | 'upper';

export interface ChannelWall {
  /** Of x. It may have corners and steps. */
  y: Profile;
  /**
   * Default 'no-slip'. 'slip' has no shear stress, 'symmetry' no vorticity, and 'far-field' keeps the vorticity that the
   * inflow has there.
   */
  condition?: 'no-slip' | 'slip' | 'symmetry' | 'far-field';
}

/** The flow through an end, as functions of y. With a `vorticity`, v is left free. */
export interface ChannelEnd {
  u: Profile;
  /** Default 0. */
  v?: Profile;
  vorticity?: Profile;
}

export interface ChannelProblem {
  x: [number, number];
  lower: ChannelWall;
  upper: ChannelWall;
  /** u as a function of y. */
  inflow: Profile | ChannelEnd;
  /** Kinematic, since the density is 1. Zero gives inviscid flow, which slips along every wall. */
  viscosity: number;
  /** False gives creeping flow. */
  inertia?: boolean;
  /** 'zero-gradient', the default, has v = 0 and ∂ω/∂x = 0. 'developed' has the parallel flow that the walls allow. */
  outflow?: 'zero-gradient' | 'developed' | ChannelEnd;
}

/** The streamlines, counted from the wall's 0, through which ∂q²/∂ψ is taken; or a formula by name. */
export type WallFormula = number[] | 'limit' | 'blend' | 'mean-2' | 'mean-3' | 'mean-4';

export interface LineRelaxation {
  type: 'line-relaxation';
  /** The relaxation factors of y and of ω. Default 1.2 and 0.8. */
  heightFactor?: number;
  vorticityFactor?: number;
  /** The share of a new wall vorticity that is taken. The default estimates it from the first sweeps. */
  damping?: number | 'auto';
  /** The sweeps end when no value changes by more. Default 5e-6. */
  change?: number;
  maxSweeps?: number;
}

export interface VonMisesMethod {
  type: 'von-mises';
  /** The stations and the streamlines. They fix the grid, so that no error is estimated. */
  nodes?: [number, number];
  /** 'inlet-height', the default, and 'clustered' have equal steps of y at the inlet; 'uniform' has equal steps of ψ. */
  grid?: 'inlet-height' | 'clustered' | 'uniform';
  /** Crowds the streamlines of the uniform grid toward the lower wall. */
  streamStretching?: number;
  /** Crowds the stations toward a point. */
  stretching?: { at: number; strength: number };
  wallFormula?: WallFormula;
  convection?: 'central' | 'upwind-2' | 'upwind-3';
  inlet?: 'velocity' | 'vorticity' | 'added-slope' | { jump: number };
  solver?: { type: 'newton' } | LineRelaxation;
  /** Where the flow reverses, 'switch', the default, changes to spectral elements; 'keep' only warns. */
  onReversal?: 'switch' | 'keep';
}

/** An approximation for one backward step in the lower wall, which leaves the eddy out. */
export interface DividingStreamlineMethod {
  type: 'dividing-streamline';
  /** Default [61, 11]. */
  nodes?: [number, number];
  /** How the line is extrapolated from the two streamlines above it. Default 'inlet-height'. */
  update?: 'linear' | 'inlet-height';
  /** The step of inlet height in that formula, over the inlet's width. Default: the grid's. */
  step?: number;
  /** The share of each update that is taken. Default 0.3. */
  relaxation?: number;
  /** The length of the first, elliptic line, in step heights. Default 2. */
  initialLength?: number;
  lineVorticity?: 'computed' | 'zero';
  /** 'copy' gives the upper wall the vorticity of the next streamline. The default is the wall's own condition. */
  lid?: 'copy';
  cornerRadius?: number;
}

export interface ChannelOptions extends Options {
  method?: SpectralMethod | VonMisesMethod | DividingStreamlineMethod;
}

export interface Separation {
  wall: WallName;
  from: number;
  to: number;
}

export interface ChannelSummary {
  /** The stretches of wall along which the flow runs backwards. */
  separations: Separation[];
  flux: number;
  /** From the middle of the inlet to the middle of the outlet, where the pressure is 0. */
  pressureDrop: number;
  gridQuality: GridQualitySummary;
  /** Of a von Mises method: its Newton steps or its sweeps. */
  iterations?: number;
  /** Of the dividing-streamline model: the eddy's length by an empirical formula, for comparison. */
  correlationLength?: number;
  report: Report;
}

export interface ChannelResult extends ViscousFields, ChannelSummary {
  wallVorticity(wall: WallName, x: number): number;
  /** The height of the streamline with this share of the flux below it. Over an eddy, 0 and 1 give the dividing one. */
  streamline(share: number, x: number): number;
  /** The mean relative error of the wall vorticity at given points [x, ω]. */
  wallVorticityError(wall: WallName, reference: [number, number][]): number;
  readonly gridQuality: GridQuality;
  toJSON(): ChannelSummary;
}

export function problemSchema(): v.GenericSchema<ChannelProblem> {
  const wall = object({
    y: profileSchema,
    condition: v.optional(v.picklist(['no-slip', 'slip', 'symmetry', 'far-field'])),
  });
  const end = object({ u: profileSchema, v: v.optional(profileSchema), vorticity: v.optional(profileSchema) });
  const endOr = <Other>(other: v.GenericSchema<Other>): v.GenericSchema<Other | ChannelEnd> =>
    v.lazy((input): v.GenericSchema<Other | ChannelEnd> => (isRecord(input) ? end : other));
  return object({
    x: intervalSchema(),
    lower: wall,
    upper: wall,
    inflow: endOr(profileSchema),
    viscosity: nonNegative,
    inertia: v.optional(v.boolean('true or false')),
    outflow: v.optional(endOr(v.picklist(['zero-gradient', 'developed']))),
  });
}

const nodesSchema = (): v.GenericSchema<[number, number]> =>
  v.strictTuple([integerFrom(5), integerFrom(7)], 'two counts');

export function vonMisesSchema(): v.GenericSchema<VonMisesMethod> {
  const between = (most: number): v.GenericSchema<number> =>
    v.pipe(positive, v.maxValue(most, `a number up to ${most}`));
  const lines = v.pipe(
    v.array(integerFrom(0, 4)),
    v.check((list) => list.length > 1 && new Set(list).size === list.length, 'two or more different lines'),
  );
  const relaxation = object({
    type: v.literal('line-relaxation'),
    heightFactor: v.optional(between(2)),
    vorticityFactor: v.optional(between(2)),
    damping: v.optional(v.union([between(1), v.literal('auto')], 'a number up to 1, or "auto"')),
    change: v.optional(positive),
    maxSweeps: v.optional(integerFrom(1)),
  });
  return object({
    type: v.literal('von-mises'),
    nodes: v.optional(nodesSchema()),
    grid: v.optional(v.picklist(['inlet-height', 'clustered', 'uniform'])),
    streamStretching: v.optional(between(20)),
    stretching: v.optional(object({ at: finite, strength: between(20) })),
    wallFormula: v.optional(
      v.lazy(
        (input): v.GenericSchema<WallFormula> =>
          Array.isArray(input) ? lines : v.picklist(['limit', 'blend', 'mean-2', 'mean-3', 'mean-4']),
      ),
    ),
    convection: v.optional(v.picklist(['central', 'upwind-2', 'upwind-3'])),
    inlet: v.optional(
      v.lazy(
        (input): v.GenericSchema<NonNullable<VonMisesMethod['inlet']>> =>
          isRecord(input) ? object({ jump: finite }) : v.picklist(['velocity', 'vorticity', 'added-slope']),
      ),
    ),
    solver: v.optional(v.variant('type', [object({ type: v.literal('newton') }), relaxation])),
    onReversal: v.optional(v.picklist(['switch', 'keep'])),
  });
}

export function optionsSchema(): v.GenericSchema<ChannelOptions> {
  const dividing = object({
    type: v.literal('dividing-streamline'),
    nodes: v.optional(nodesSchema()),
    update: v.optional(v.picklist(['linear', 'inlet-height'])),
    step: v.optional(v.pipe(positive, v.ltValue(0.5, 'a number below 0.5'))),
    relaxation: v.optional(v.pipe(positive, v.maxValue(1, 'a number up to 1'))),
    initialLength: v.optional(positive),
    lineVorticity: v.optional(v.picklist(['computed', 'zero'])),
    lid: v.optional(v.literal('copy')),
    cornerRadius: v.optional(nonNegative),
  });
  const method = v.variant('type', [spectralSchema, vonMisesSchema() as never, dividing]);
  return object({ ...commonOptions, method: v.optional(method) });
}
