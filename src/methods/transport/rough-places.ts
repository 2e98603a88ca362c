// Places on the faces where no lattice is accurate, which an error estimate must leave out to be of any use.

import { largest } from '../../core/arrays';
import type { Lattice } from './lattice';
import type { Model } from './model';

/** The nodes from a face on that an unresolved layer spoils. */
const layerDepth = 7;
/** The distance from a jump within which the error does not count, over each side of the box. */
const jumpReach = 0.08;

const inwardOf = ({ strides }: Lattice, face: number): number => (face & 1 ? -1 : 1) * strides[face >> 1];

/** Whether a field bends by more than `least` over the last two cells before a face. */
export function hasLayer(lattice: Lattice, values: Float64Array, face: number, least: number): boolean {
  const inward = inwardOf(lattice, face);
  let isFound = false;
  lattice.forEachOnFace(face, (node) => {
    isFound ||= Math.abs(values[node] - 2 * values[node + inward] + values[node + 2 * inward]) > least;
  });
  return isFound;
}

/** The nodes after which the given values jump, along a face or where two faces meet, and which diffusion must smooth. */
export function findJumps(
  { faces, diffusivity }: Model,
  lattice: Lattice,
  values: Float64Array,
  share: number,
): number[] {
  const least = share * largest(values);
  const jumps: number[] = [];
  faces.forEach(({ type }, face) => {
    if (type !== 'value' || diffusivity[face >> 1] === 0) return;
    lattice.forEachOnFace(face, (node) => {
      lattice.strides.forEach((gap, axis) => {
        const [index, last] = [Math.floor(node / gap) % lattice.shape[axis], lattice.shape[axis] - 1];
        const rise = (k: number): number =>
          index + k < 0 || index + k >= last ? 0 : Math.abs(values[node + (k + 1) * gap] - values[node + k * gap]);
        if (axis !== face >> 1 && rise(0) > least + 5 * (rise(-1) + rise(1))) jumps.push(node);
      });
    });
  });
  return jumps;
}

/** Sets to zero the entries near the given faces and jumps. */
export function blankOut(lattice: Lattice, gaps: Float64Array, faces: number[], jumps: number[]): void {
  for (const face of faces) {
    const inward = inwardOf(lattice, face);
    lattice.forEachOnFace(face, (node) => {
      for (let depth = 0; depth < layerDepth; depth++) gaps[node + depth * inward] = 0;
    });
  }
  const blankBox = (center: number[], axis: number, offset: number): void => {
    const { cells, count } = lattice.axes[axis];
    const reach = Math.ceil(jumpReach * cells);
    const [from, to] = [Math.max(0, center[axis] - reach), Math.min(count, center[axis] + reach + 1)];
    if (axis === 0) gaps.fill(0, offset + from, offset + to);
    else for (let i = from; i < to; i++) blankBox(center, axis - 1, offset + i * lattice.strides[axis]);
  };
  for (const node of jumps) blankBox(lattice.indicesOf(node), lattice.axes.length - 1, 0);
}
