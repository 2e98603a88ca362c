// A beam as users write it. Units are any consistent set, and x runs from 0 at the left end to the length.
import type { Fn1 } from '../../core/functions';
import type { Options } from '../../core/options';

export type BeamEndType = 'clamped' | 'simple' | 'guided' | 'free';

/** Each end takes a deflection or a shear, and a slope or a moment, as its type says. All default to zero. */
export interface BeamEndData {
  type: BeamEndType;
  /** Prescribed, or where the end's spring is slack. */
  deflection?: number;
  /** dw/dx at either end: prescribed, or where the rotational spring is slack. */
  slope?: number;
  /** The bending moment, sagging positive. */
  moment?: number;
  /** A force along the deflection. */
  shear?: number;
  /** A spring under a free or guided end: force over deflection. */
  stiffness?: number;
  /** A spring on a free or simple end: moment over slope. */
  rotationalStiffness?: number;
}

export type BeamEnd = BeamEndType | BeamEndData;

/** Rigid unless it has a stiffness. A settlement is along the deflection. */
export interface BeamSupport {
  type: 'point';
  at: number;
  settlement?: number;
  stiffness?: number;
  /** A spring against turning: moment over slope. */
  rotationalStiffness?: number;
}

/** Forces act along the deflection. A moment turns the beam towards a positive slope: clockwise, if loads act down. */
export type BeamLoad =
  /** A force per length, by default over the whole beam. */
  | { type: 'distributed'; value: Fn1; from?: number; to?: number }
  | { type: 'point'; at: number; force: number }
  | { type: 'moment'; at: number; moment: number }
  | { type: 'self-weight'; gravity: number };

export interface Beam {
  length: number;
  /** The bending stiffness EI. It may have steps. */
  stiffness: Fn1;
  /** For vibration and self-weight. */
  massPerLength?: Fn1;
  /** One condition for both ends, or one for each. Default 'free'. */
  ends?: BeamEnd | { left?: BeamEnd; right?: BeamEnd };
  supports?: BeamSupport[];
  /** The Winkler modulus: force per length over deflection. */
  foundation?: Fn1;
}

export interface BeamProblem extends Beam {
  loads: BeamLoad[];
}

/** Loads and settlements are allowed, so that one description serves for statics too, and have no effect. */
export interface BeamModesProblem extends Beam {
  massPerLength: Fn1;
  loads?: BeamLoad[];
}

export interface BeamOptions extends Options {
  /**
   * 'collocation' is the default. 'compact' is the discrete biharmonic operator, for a uniform beam with clamped ends.
   * With `intervals` and no tolerance it solves on that grid; otherwise it doubles the grid from there.
   */
  method?: { type: 'collocation' } | { type: 'compact'; intervals?: number };
}

export interface BeamModesOptions extends BeamOptions {
  /** How many modes. Default 6. */
  count?: number;
}
