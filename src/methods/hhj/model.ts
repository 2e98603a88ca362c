// A plate as the method sees it: in its layout's frame, and without units.
import type { Segment } from '../../geometry/meshing/arrangement';
import type { Layout } from '../../geometry/meshing/layout';

export type Datum = number | ((x: number, y: number) => number);
/** A datum that is given separately in each of the layout's triangles. */
export type Piecewise = (triangle: number) => Datum;

export const valueAt = (datum: Datum, x: number, y: number): number =>
  typeof datum === 'number' ? datum : datum(x, y);

/** A datum along an edge, which may depend on the edge's form as well. */
export type EdgeDatum = number | ((x: number, y: number, segment: Segment) => number);

export const valueAlong = (datum: EdgeDatum, segment: Segment, [x, y]: Iterable<number>): number =>
  typeof datum === 'number' ? datum : datum(x, y, segment);

/** What holds along an edge or an inner line. */
export interface Restraint {
  holdsValue: boolean;
  holdsSlope: boolean;
  /** In a thick plate, there is no shear strain along it: the support is hard. */
  holdsTwist: boolean;
  /** The deflection that is held, or at which the spring is slack. */
  value: EdgeDatum;
  /** The same for the outward slope. */
  slope: EdgeDatum;
  /** The bending moment Mₙₙ and the force that act on the edge, per length. */
  moment: EdgeDatum;
  shear: EdgeDatum;
  /** Stiffnesses per length. */
  spring: number;
  rotationalSpring: EdgeDatum;
}

export interface PointSupport {
  vertex: number;
  value: number;
  /** Absent if the support is rigid. */
  stiffness?: number;
}

export interface Model {
  layout: Layout;
  /** D11, D22, D12, D66. */
  rigidity: [number, number, number, number];
  rigidityFactor: Piecewise;
  /** A thick plate's shear stiffness along x and y, and a factor on it. */
  shear?: { stiffness: [number, number]; factor: Piecewise };
  foundation: Datum;
  /** Every boundary segment has a restraint, if only one that holds nothing. Equal conditions are one object. */
  restraintAlong(segment: Segment): Restraint | undefined;
  pointSupports: PointSupport[];
  /** Something that differs between two segments if the loads or the stiffness along them do. Empty for neither. */
  featuresAlong(segment: Segment): string;
  /** The vertices at which a point force acts in any load. */
  loadedVertices: number[];
}

/** Forces act along the deflection. The restraints' own data apply with every load. */
export interface Load {
  pressure: Piecewise;
  lineForce(segment: Segment): Datum;
  pointForces: { vertex: number; force: number }[];
}

/** The width over which a thick plate's edge layer decays, which is the thickness over √10 if it is isotropic. */
export function edgeLayerWidth({ rigidity, shear }: Model): number {
  return shear ? Math.sqrt(rigidity[3] / Math.max(...shear.stiffness)) : 0;
}
