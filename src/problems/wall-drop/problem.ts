import * as v from 'valibot';
import type { Report } from '../../core/options';
import { finite, isRecord, nonNegative, object, type Point, point, positive } from '../../core/schema';

/** A meridian above the wall z = 0. All but the sphere, and points that end on the axis, are attached to it. */
export type DropShape =
  | { type: 'sphere'; radius: number; gap: number }
  | { type: 'cap'; contactRadius: number; height: number }
  /** z in proportion to exp(−r²/width²), less its value at the contact radius. */
  | { type: 'gaussian'; contactRadius: number; height: number; width: number }
  /** [r, z], from the axis to the wall or back to the axis. */
  | { type: 'points'; points: Point[] };

export interface EvolveDropProblem {
  shape: DropShape;
  /** Of the outer fluid. Default 1. */
  viscosity?: number;
  /** Inner over outer. */
  viscosityRatio: number;
  surfaceTension: number;
  /** g times the difference of density, positive if it lifts the drop off the wall. Default 0. */
  buoyancy?: number;
  /** Feeds an attached drop through a round hole under it. `rate` is the volume per time. */
  injection?: { rate: number; radius: number };
  /** 'pinned', the default; or a line that slides to keep an angle, through the drop, over about `slipLength`. */
  contactLine?: 'pinned' | { angleDeg: number; slipLength?: number };
  time: number;
}

export interface DropFrame {
  time: number;
  /** The meridian as [r, z], from its top. */
  outline: Point[];
  /** The greatest z. */
  height: number;
  centroid: number;
  volume: number;
  /** The speed of the top on the axis, away from the wall. */
  ascentRate: number;
}

export interface EvolveDropSummary extends Omit<DropFrame, 'outline'> {
  /** Why it stopped: at the given time, at a neck about to break, or where the surface meets itself or the wall. */
  end: 'time' | 'pinch-off' | 'self-contact' | 'wall-contact';
  /** Null for a free drop. */
  contactRadius: number | null;
  contactAngleDeg: number | null;
  /** The radius of the narrowest waist, if there is one. */
  neckRadius: number | null;
  /** What the steps would have gained in volume, over the volume, had it not been restored after each. */
  volumeDrift: number;
  report: Report;
}

export interface EvolveDropResult extends EvolveDropSummary, DropFrame {
  /** The start, and the state after each step. */
  history: DropFrame[];
  /** At the end, inside or outside the drop, as its radial and its axial part. */
  velocity(r: number, z: number): Point;
  /** The outer fluid's traction at each point of the outline, less the mean pressure. */
  traction(): Point[];
  toJSON(): EvolveDropSummary;
}

export function problemSchema(): v.GenericSchema<EvolveDropProblem> {
  const angle = v.pipe(finite, v.minValue(5, 'an angle from 5 to 175'), v.maxValue(175, 'an angle from 5 to 175'));
  const sliding = object({ angleDeg: angle, slipLength: v.optional(positive) });
  return object({
    shape: v.variant('type', [
      object({ type: v.literal('sphere'), radius: positive, gap: positive }),
      object({ type: v.literal('cap'), contactRadius: positive, height: positive }),
      object({ type: v.literal('gaussian'), contactRadius: positive, height: positive, width: positive }),
      object({ type: v.literal('points'), points: v.pipe(v.array(point), v.minLength(4, 'at least four points')) }),
    ]),
    viscosity: v.optional(positive),
    viscosityRatio: nonNegative,
    surfaceTension: nonNegative,
    buoyancy: v.optional(finite),
    injection: v.optional(object({ rate: nonNegative, radius: positive })),
    contactLine: v.optional(
      v.lazy(
        (input): v.GenericSchema<NonNullable<EvolveDropProblem['contactLine']>> =>
          isRecord(input) ? sliding : v.literal('pinned'),
      ),
    ),
    time: positive,
  });
}
