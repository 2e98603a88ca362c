// Data at a lattice's nodes.

import { largest } from '../../core/arrays';
import type { Lattice } from './lattice';
import type { Datum } from './model';

export function sampleLattice(
  lattice: Lattice,
  datum: Datum,
  t: number,
  values: Float64Array = new Float64Array(lattice.size),
): Float64Array {
  if (datum.constant !== undefined) return values.fill(datum.constant);
  const { from, spacing, count } = lattice.axes[0];
  lattice.forEachLine(0, (start, point) => {
    for (let i = 0; i < count; i++) {
      point[0] = from + i * spacing;
      values[start + i] = datum.at(point, t);
    }
  });
  return values;
}

const meanPoints = 128;
/** Multiples of the roots of primes fill a cube evenly. */
const primes = [2, 3, 5, 7, 11, 13, 17, 19];

/** Replaces the samples on both sides of a jump by their cells' means, so that the jump's place is not rounded to a node. */
export function averageAtJumps(lattice: Lattice, datum: Datum, t: number, values: Float64Array): void {
  if (datum.constant !== undefined) return;
  const { axes, shape, strides, size } = lattice;
  const least = 1e-3 * largest(values);
  const rough = new Set<number>();
  strides.forEach((gap, axis) => {
    for (let node = gap; node < size - 2 * gap; node++) {
      const rise = Math.abs(values[node + gap] - values[node]);
      if (rise <= least) continue;
      const around =
        Math.abs(values[node] - values[node - gap]) + Math.abs(values[node + 2 * gap] - values[node + gap]);
      const index = Math.floor(node / gap) % shape[axis];
      if (rise > 3 * around && index > 0 && index < shape[axis] - 2) rough.add(node).add(node + gap);
    }
  });
  const offsets = Array.from({ length: meanPoints }, (_, j) =>
    axes.map((_, k) => (((j + 0.5) * (k > 0 ? Math.sqrt(primes[k - 1]) : 1 / meanPoints)) % 1) - 0.5),
  );
  for (const node of rough) {
    const indices = lattice.indicesOf(node);
    const sample = (offset: number[]): number =>
      datum.at(lattice.pointAt(indices.map((i, k) => Math.min(axes[k].cells, Math.abs(i + offset[k])))), t);
    values[node] = offsets.reduce((sum, offset) => sum + sample(offset), 0) / meanPoints;
  }
}
