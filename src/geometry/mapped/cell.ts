// A cell in one to three dimensions: a reference shape and a map, which is affine, polynomial or rational.

import { range } from '../../core/arrays';
import { remember } from '../../core/memo';
import type { Basis } from '../../numerics/polynomials/basis';
import {
  armsOf,
  combine,
  determinant,
  distance,
  inverseOf,
  minus,
  norm,
  type Vector,
} from '../../numerics/polynomials/vector';
import { withWorkspace } from '../../wasm/workspace';
import { latticeOf } from './lattice';
import type { Reference } from './reference';

/** The linear part of a map. Congruent cells share one, and so their matrices. */
export interface Linear {
  /** The images of the unit vectors. */
  arms: Vector[];
  /** By rows. */
  inverse: Vector[];
  determinant: number;
  id: number;
  uses: number;
}

/** A map that is not affine: a column of coefficients for each coordinate less the origin's, times the weight, and one for the weight. */
export interface Bend {
  basis: Basis;
  coefficients: Float64Array;
}

export interface Placement {
  reference: Reference;
  /** The image of the reference's origin. */
  origin: Vector;
  /** With a bend, this only joins the corners next to the origin. */
  linear: Linear;
  bend?: Bend;
}

export interface Cell extends Placement {
  /** A number for each corner, which it has in every cell. */
  vertices: readonly number[];
  /** For each side, its part of the boundary, or −1 inside the domain. */
  parts: readonly number[];
}

/** Field by field, so that all cells have one shape in the engine. */
export const cellOf = (
  { reference, origin, linear, bend }: Placement,
  vertices: readonly number[],
  parts: readonly number[],
): Cell => ({ reference, origin, linear, bend, vertices, parts });

/** A position, and a weight if the map is rational. */
export type Node = readonly number[];

export const affinePoint = ({ origin, linear }: Placement, point: Vector): Vector =>
  combine(linear.arms, point, origin);

/** Makes placements, and lets congruent ones share their linear part. */
export class Placer {
  private readonly linears = new Map<number, Linear[]>();
  private count = 0;

  linear(arms: Vector[]): Linear {
    const size = Math.max(...arms.map(norm));
    const exponent = Math.round(Math.log2(size) + 0.13);
    const scale = 2 ** (20 - exponent);
    let hash = exponent;
    for (const arm of arms)
      for (const entry of arm) hash = (Math.imul(hash, 1_000_003) + Math.round(entry * scale + 0.13)) | 0;
    const alike = remember(this.linears, hash, (): Linear[] => []);
    let found = alike.find((known) => known.arms.every((arm, i) => distance(arm, arms[i]) < 1e-12 * norm(arm)));
    if (!found) {
      found = { arms, inverse: inverseOf(arms), determinant: determinant(arms), id: this.count++, uses: 0 };
      if (alike.length < 8) alike.push(found);
    }
    found.uses++;
    return found;
  }

  /** The map that has these values at the nodes of the lattice of a degree. */
  through(reference: Reference, degree: number, values: readonly Node[]): Placement {
    const { dimension } = reference;
    const { basis, nodes, inverse } = latticeOf(reference, degree);
    const positions = values.map((value): Vector => [value[0], value[1], value[2]]);
    const ends = range(dimension).map((axis) => basis.exponents.findIndex((exponent) => exponent[axis] === degree));
    const [origin] = positions;
    const placement = {
      reference,
      origin,
      linear: this.linear(armsOf([origin, ...ends.map((end) => positions[end])])),
    };
    const slack = 1e-11 * Math.min(...placement.linear.arms.map(norm)) + 4e-16 * norm(origin);
    const isPolynomial = values.every((value) => Math.abs((value[3] ?? 1) / (values[0][3] ?? 1) - 1) < 1e-13);
    if (isPolynomial && nodes.every((node, i) => distance(affinePoint(placement, node), positions[i]) <= slack))
      return placement;
    const { size } = basis;
    const columns = new Float64Array(size * (dimension + 1));
    positions.forEach((position, i) => {
      const [offset, weight] = [minus(position, origin), values[i][3] ?? 1];
      for (let axis = 0; axis <= dimension; axis++)
        columns[axis * size + i] = axis < dimension ? weight * offset[axis] : weight;
    });
    const coefficients = withWorkspace((workspace) => {
      const out = workspace.floats(columns.length);
      workspace.kernels.gemm(
        0,
        0,
        size,
        dimension + 1,
        size,
        1,
        workspace.putFloats(inverse),
        size,
        workspace.putFloats(columns),
        size,
        0,
        out,
        size,
      );
      return workspace.getFloats(out, columns.length, columns);
    });
    return { ...placement, bend: { basis, coefficients } };
  }

  /** The simplex or multilinear cube with these corners. */
  between(reference: Reference, corners: readonly Vector[]): Placement {
    if (reference.family === 'cube') return this.through(reference, 1, corners);
    return { reference, origin: corners[0], linear: this.linear(armsOf(corners)) };
  }
}
