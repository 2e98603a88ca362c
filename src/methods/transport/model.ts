// ∂φ/∂t + v·∇φ = Σ νₖ ∂²φ/∂xₖ² + s on a box, as the schemes see it.
import type { Point } from '../../core/schema';

export interface Datum {
  at(point: number[], t: number): number;
  /** Its value, if it is the same everywhere and always. */
  constant?: number;
  isSteady: boolean;
}

/** 'slope' is the derivative along the outward normal. */
export interface Face {
  type: 'value' | 'slope' | 'periodic';
  datum: Datum;
}

export interface Model {
  box: Point[];
  velocity: Datum[];
  diffusivity: number[];
  initial: Datum;
  source: Datum;
  /** The low and the high face of each axis in turn. */
  faces: Face[];
  /** Ascending. The last is the end. */
  times: number[];
}

export type Scheme = 'fourth-order' | 'central' | 'pole' | 'quick' | 'upwind' | 'bounded';
