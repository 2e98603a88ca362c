// A second fluid inside the body.

import { evenly } from '../../core/arrays';
import type { Point } from '../../core/schema';
import { type Quad, tensorQuads } from '../../methods/quads/quad-mesh';
import type { Fluid } from '../../methods/stream-vorticity/model';
import type { FlowUnits, Patch, Probe } from '../viscous/fields';
import { type ExteriorCondition, onAxis } from './exterior';

/** The ratios are inner over outer. */
export interface FluidPair {
  reynolds: number;
  viscosityRatio: number;
  densityRatio: number;
}

/** `strength` scales both densities. An inner fluid without viscosity has no effect. */
export function fluidsOf({ reynolds, viscosityRatio, densityRatio }: FluidPair, strength = 1): Fluid[] {
  const outer = { viscosity: 2 / reynolds, density: strength };
  return viscosityRatio === 0
    ? [outer]
    : [outer, { viscosity: viscosityRatio * outer.viscosity, density: densityRatio * strength }];
}

/** It uses the speed of the surface in creeping flow. */
const innerReynolds = ({ reynolds, viscosityRatio, densityRatio }: FluidPair): number =>
  viscosityRatio > 0 ? (reynolds * densityRatio) / (viscosityRatio + viscosityRatio ** 2) : 0;

/** The share of the inertia from which Newton's method converges. */
export const easyInertia = (pair: FluidPair, easyReynolds = 40): number =>
  Math.min(easyReynolds / pair.reynolds, 100 / innerReynolds(pair));

/**
 * The cells inside the exterior mesh that has these rings and rays. They fan out from the origin, with u from 0 there
 * to 1 on the surface. `thickest` bounds the outermost ring.
 */
export function interiorQuads(
  surfaceAt: (v: number) => Point,
  [rings, angles]: number[][],
  pair: FluidPair,
  thickest = 0.4,
): Quad<ExteriorCondition>[] {
  if (pair.viscosityRatio === 0) return [];
  const layer = Math.min(thickest, 2 / Math.sqrt(innerReynolds(pair)));
  const radii = layer > 0.3 ? [0, 0.6, 1] : [0, 0.5, 1 - Math.max(0.06, Math.min(0.2, layer)), 1];
  const surface: ExteriorCondition = { part: 'inside', style: 'surface', isSlip: true, stream: () => 0 };
  const map = (u: number, v: number): Point => surfaceAt(v).map((part) => u * part) as Point;
  return tensorQuads(map, [radii, angles], (side) => (side === 1 ? surface : onAxis('inside'))).map((quad) => ({
    ...quad,
    region: 1,
    // The two meshes share the surface's vertices, and so are cut together.
    vertices: quad.vertices.map((vertex) =>
      vertex % radii.length === radii.length - 1
        ? Math.floor(vertex / radii.length) * rings.length
        : rings.length * angles.length + vertex,
    ),
  }));
}

/** The part of a picture inside the surface, above and below the axis. */
export function interiorPatches(map: (u: number, v: number) => Point, probe: Probe, units: FlowUnits): Patch[] {
  const angles = evenly(0, Math.PI, 72);
  return [1, -1].map((sign) => {
    // Just inside, so that the surface reads the inner fluid.
    const pointAt = (i: number, j: number): Point => {
      const [x, y] = map((0.99999 * i) / 24, angles[j]);
      return units.toUser([x, sign * y]);
    };
    return { counts: [25, 73], pointAt, readAt: (i, j) => probe(pointAt(i, j)), sides: [null, null, null, null] };
  });
}
