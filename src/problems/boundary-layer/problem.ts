// Boundary layers and their control as users write them, and their schemas.
import * as v from 'valibot';
import { commonOptions, type Options } from '../../core/options';
import { finite, integerFrom, isRecord, nonNegative, object, positive } from '../../core/schema';
import { type Profile, profileSchema } from '../profile';

/** u by the height y, or by the flux `psi` between the wall and that height. It rises from 0 to the outer velocity. */
export type LayerProfile = Profile | { psi: Profile };

/** The similarity profile for U ∝ sᵐ and v₀ = −C√(νU/s), at the distance s from `origin`. */
export interface SimilarityProfile {
  origin: number;
  /** m. The default is that of the outer velocity there. */
  exponent?: number;
  /** C. The default is that of the wall velocity there. */
  suction?: number;
}

export interface BoundaryLayerProblem {
  x: [from: number, to: number];
  /** Kinematic. */
  viscosity: number;
  outerVelocity: Profile;
  /** Away from the wall, so suction is negative. Default 0. */
  wallVelocity?: Profile;
  /** The profile at the first x. Without one the layer begins there, at a leading edge or a stagnation point. */
  start?: LayerProfile | SimilarityProfile;
}

/** Giving `cells` or `steps` fixes the mesh. The other then defaults to 400 cells, or 1600 steps. */
export interface LayerMesh {
  cells?: number;
  steps?: number;
  /** The mesh's edge at the last x. Default: wide enough for the layer. */
  psiMax?: number;
  /** Default 'quadratic'. */
  spacing?: 'quadratic' | 'uniform';
}

/** `theta` runs from ½ to 1, the default. */
export type ThetaSettings = { type: 'theta'; theta?: number } & LayerMesh;

export interface BoundaryLayerOptions extends Options {
  method?: { type: 'collocation' } | ThetaSettings | ({ type: 'elements' } & LayerMesh);
}

/** Here `wallVelocity` is the first guess. */
export interface SuctionProblem extends BoundaryLayerProblem {
  /** The profile that is wanted at the last x. */
  target: LayerProfile | SimilarityProfile;
  /** Of the wall velocity. [−M, 0] allows only suction, and [0, M] only blowing. */
  bounds: [least: number, most: number];
  /** Adds effort · ∫v₀² dx and smoothness · ∫v₀′² dx to the cost. */
  penalties?: { effort?: number; smoothness?: number };
}

export interface SuctionOptions extends Options {
  method?: {
    type: 'l-bfgs-b' | 'projected-gradient';
    /** Stops after this many, converged or not. */
    iterations?: number;
    /** The equally spaced points between which the control is linear. Default 21, or one per step of a 'theta' march. */
    controls?: number;
    /** The march that is optimised. The default has 36 nodes, and 6 steps between two controls. */
    march?:
      | { type: 'collocation'; nodes?: number; steps?: number }
      | (ThetaSettings & { adjoint?: 'discrete' | 'continuous' });
  };
}

const similarity = object({ origin: finite, exponent: v.optional(finite), suction: v.optional(finite) });
const layerProfile = v.lazy((input): v.GenericSchema<LayerProfile | SimilarityProfile> => {
  if (!isRecord(input)) return profileSchema;
  return 'psi' in input ? object({ psi: profileSchema }) : similarity;
});
const pair = v.strictTuple([finite, finite], 'two numbers');

const layer = {
  x: v.pipe(
    pair,
    v.check(([from, to]) => from < to, 'a rising range'),
  ),
  viscosity: positive,
  outerVelocity: profileSchema,
  wallVelocity: v.optional(profileSchema),
  start: v.optional(layerProfile),
};

export const layerSchema: v.GenericSchema<BoundaryLayerProblem> = object(layer);
export const suctionSchema: v.GenericSchema<SuctionProblem> = object({
  ...layer,
  target: layerProfile,
  bounds: v.pipe(
    pair,
    v.check(([least, most]) => least < most, 'the least wall velocity, then a greater one'),
  ),
  penalties: v.optional(object({ effort: v.optional(nonNegative), smoothness: v.optional(nonNegative) })),
});

const steps = v.optional(integerFrom(4, 1e6));
const mesh = {
  cells: v.optional(integerFrom(8)),
  steps,
  psiMax: v.optional(positive),
  spacing: v.optional(v.picklist(['quadratic', 'uniform'])),
};
const thetaRange = 'a number from 0.5 to 1';
const theta = {
  type: v.literal('theta'),
  theta: v.optional(v.pipe(finite, v.minValue(0.5, thetaRange), v.maxValue(1, thetaRange))),
  ...mesh,
};
const collocation = { type: v.literal('collocation') };

export const layerOptionsSchema: v.GenericSchema<BoundaryLayerOptions> = object({
  ...commonOptions,
  method: v.optional(
    v.variant('type', [object(collocation), object(theta), object({ type: v.literal('elements'), ...mesh })]),
  ),
});

export const suctionOptionsSchema: v.GenericSchema<SuctionOptions> = object({
  ...commonOptions,
  method: v.optional(
    object({
      type: v.picklist(['l-bfgs-b', 'projected-gradient']),
      iterations: v.optional(integerFrom(0)),
      controls: v.optional(integerFrom(2, 2001)),
      march: v.optional(
        v.variant('type', [
          object({
            ...collocation,
            nodes: v.optional(integerFrom(16, 150)),
            steps: v.optional(integerFrom(4, 20_000)),
          }),
          object({ ...theta, adjoint: v.optional(v.picklist(['discrete', 'continuous'])) }),
        ]),
      ),
    }),
  ),
});
