// A steady plane laminar boundary layer, u u_x + v u_y = U U′ + ν u_yy, as the marching schemes see it.
// ψ is the flux between the wall and a height, so a porous wall stays at ψ = 0.
import type { VelocityProfile } from './velocity-profile';

export interface LayerModel {
  from: number;
  to: number;
  viscosity: number;
  outer(x: number): number;
  /** v at the wall, negative for suction. */
  wall(x: number): number;
  /** Ascending. The data jump or turn just after each. */
  breaks: number[];
  /** The profile at `from`. Without one, the layer begins there. */
  start?: VelocityProfile;
}

export interface Section {
  /** ∂u/∂y at the wall. */
  wallGradient: number;
  displacementThickness: number;
  momentumThickness: number;
  profile(): VelocityProfile;
}

export interface Layer {
  /** Ascending. The first is a little past a leading edge, and the last a little before separation. */
  stations: number[];
  /** Past the stations, this is the nearest one's. */
  sectionAt(x: number): Section;
  separation: number | null;
  unknowns: number;
  /** Why the march ended early, if not by separation. */
  obstacle?: 'time' | 'breakdown' | 'edge';
}

/** The cost of a wall velocity that is given at fixed stations. */
export interface ControlModel {
  stations: number[];
  /** Undefined if the layer separates. The gradient has an entry for each station. */
  evaluate(wall: Float64Array): { cost: number; gradient(): Float64Array; profile(): VelocityProfile } | undefined;
}

/**
 * Where a falling wall shear reaches zero. A power of the shear falls linearly: its square before separation by a
 * pressure gradient, and about the shear itself before blow-off. Three points tell which.
 */
export function extrapolateToZero(xs: number[], shears: number[]): number {
  const [[a, b, c], [p, q, r]] = [xs.slice(-3), shears.slice(-3)];
  const zeroOf = (power: number): number => c + (c - b) / ((q / r) ** power - 1);
  if (!(p > q && q > r)) return xs[xs.length - 1];
  let [low, high] = [0.5, 2.5];
  for (let turn = 0; turn < 40; turn++) {
    const power = (low + high) / 2;
    if (zeroOf(power) > b + (b - a) / ((p / q) ** power - 1)) high = power;
    else low = power;
  }
  return zeroOf(low);
}
