// A steady viscous flow as the stream-function and vorticity solver sees it, in units that make speeds near 1.
//
// The unknowns are the vorticity ω and a potential φ with (u, v) = curl φ = (φy + kφ, −φx). In the plane k = 0 and φ is
// the stream function. About the axis y = 0, k = 1/y and the stream function is yφ.
import type { Point } from '../../core/schema';
import type { QuadMesh } from '../quads/quad-mesh';
import type { QuadSpace } from '../quads/space';

export interface Condition {
  /** φ, given the boundary's parameter and the point. Absent where fluid may leave as it likes. */
  stream?(t: number, at: Point): number;
  /** Boundaries with the same number share an unknown constant in φ, which makes the pressure single-valued. */
  island?: number;
  /** If this is given, the velocity along the boundary is free. */
  vorticity?(at: Point): number;
  /** Only its part along the boundary counts. Default zero. */
  velocity?(at: Point): Point;
  /** The shear stress is zero, or between two regions continuous. */
  isSlip?: boolean;
  /** Where φ is free: the normal stress, which on a straight side is the pressure. Without it, the vorticity has no gradient across the boundary. */
  pressure?(at: Point): number;
}

export interface Fluid {
  viscosity: number;
  density: number;
}

export interface FlowModel<Tag extends Condition = Condition> {
  mesh: QuadMesh<Tag>;
  isAxisymmetric: boolean;
  /** By region. */
  fluids: Fluid[];
  /** Whether the fluid is known to be at rest at every singular vertex. */
  stopsAtCorners?: boolean;
  /** Per volume. */
  force?(at: Point): Point;
  /** The typical size of the stream function. Default 1. */
  streamScale?: number;
  /** A part of φ that may jump between cells, as a source's does. `near` is a point inside the cell. */
  multivalued?(at: Point, near: Point): number;
  /** φ to start from. Default zero. */
  guess?(at: Point, region: number): number;
}

export type FlowSpace<Tag extends Condition = Condition> = QuadSpace<Tag>;
