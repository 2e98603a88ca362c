// The balance of normal stress that shapes a drop, in units of its volume-equivalent radius, the speed and the outer
// density. With H the total pressure, u the surface speed and s the length along the surface, from front to rear:
//
//   Ĥ − H + (ρ − ρ̂) u²/2 − 2(μ − μ̂)(1/y) d(yu)/ds − Gx − γκ = constant.
//
// Nothing else fixes the drop's place on the axis, so the hydrostatic gradient G is an unknown. It comes out as 3/8 of
// the drag coefficient. The balance is differentiated, and tested with y² cos kθ.
import type { Fluid } from '../../methods/stream-vorticity/model';

export interface DropParameters {
  reynolds: number;
  weber: number;
  viscosityRatio: number;
  densityRatio: number;
}

/** A quadrature point of the surface, off the axis. */
export interface SurfacePoint {
  /** The surface's own parameter, from 0 at the rear to π, and its derivative by s. */
  angle: number;
  rate: number;
  /** The length that it stands for. */
  length: number;
  x: number;
  y: number;
  tangentX: number;
  tangentY: number;
  /** Of the meridian; 1 on the unit sphere. */
  curvature: number;
  speed: number;
  speedSlope: number;
  /** y · d(H − Ĥ)/ds, times the length. */
  push: number;
}

const volumeOf = (points: SurfacePoint[]): number =>
  points.reduce((sum, { y, tangentX, length }) => sum + Math.PI * y * y * tangentX * length, 0);

export const centroidOf = (points: SurfacePoint[]): number =>
  points.reduce((sum, { x, y, tangentX, length }) => sum + Math.PI * x * y * y * tangentX * length, 0) /
  volumeOf(points);

/** The excess of volume, the balance of forces, and `count` − 1 further tests. */
export function balanceOf(
  points: SurfacePoint[],
  fluids: Fluid[],
  weber: number,
  gradient: number,
  count: number,
): Float64Array {
  const [outer, inner = { viscosity: 0, density: 0 }] = fluids;
  const residual = new Float64Array(count + 1);
  residual[0] = volumeOf(points) - (4 * Math.PI) / 3;
  for (const { angle, rate, length, x, y, tangentX, tangentY, curvature, speed, speedSlope, push } of points) {
    const stretching = speedSlope + (speed * tangentY) / y;
    const stress =
      ((outer.density - inner.density) * speed ** 2) / 2 -
      2 * (outer.viscosity - inner.viscosity) * stretching -
      gradient * x;
    const bulge = curvature + tangentX / y - 2;
    const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
    for (let k = 0, cos = 1, sin = 0; k < count; k++) {
      const slope = length * y * (2 * tangentY * cos - y * k * sin * rate);
      const flow = y * cos * push + slope * stress;
      // Surface tension exerts no net force, so the first test also serves a drop that cannot deform.
      residual[k + 1] += k === 0 ? flow : (weber * flow) / 2 - slope * bulge;
      const next = cos * cosine - sin * sine;
      sin = sin * cosine + cos * sine;
      cos = next;
    }
  }
  return residual;
}
