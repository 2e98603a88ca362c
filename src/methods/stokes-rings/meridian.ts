// The meridian of a surface of revolution above the wall z = 0, as a curve through nodes. It starts on the axis at its
// top, and ends on the axis or on the wall. Between two nodes it is the quintic, in the nodes' index, through the six
// nearest; past the axis those are mirror images.
import type { Point } from '../../core/schema';
import { differenceWeights } from '../../numerics/differences';
import { gaussLegendre } from '../../numerics/quadrature/gauss';

/** Weights of consecutive nodes from `first` on, which may lie past the axis. */
export interface Blend {
  first: number;
  values: number[];
  slopes: number[];
}

export interface MeridianPoint {
  r: number;
  z: number;
  /** Outward. */
  nr: number;
  nz: number;
  /** The length of a unit step of the index. */
  speed: number;
}

const known = new Map<number, number[][]>();

/** The weights of a value and two derivatives, `offset` steps from the first of `count` nodes. */
function weightsAt(count: number, offset: number, isKept: boolean): number[][] {
  const key = 16 * count + offset;
  const weights =
    known.get(key) ?? [0, 1, 2].map((order) => differenceWeights([0, 1, 2, 3, 4, 5, 6].slice(0, count), offset, order));
  if (isKept) known.set(key, weights);
  return weights;
}

export class Meridian {
  readonly last: number;

  constructor(
    readonly r: Float64Array,
    readonly z: Float64Array,
    /** Whether it ends on the wall. */
    readonly isAttached: boolean,
  ) {
    this.last = r.length - 1;
  }

  static through(points: Point[], isAttached: boolean): Meridian {
    return new Meridian(
      Float64Array.from(points, ([r]) => r),
      Float64Array.from(points, ([, z]) => z),
      isAttached,
    );
  }

  get points(): Point[] {
    return Array.from(this.r, (r, k) => [r, this.z[k]]);
  }

  /** The node that an index stands for. It is an image if the two differ. */
  nodeOf(index: number): number {
    return index < 0 ? -index : index > this.last ? 2 * this.last - index : index;
  }

  /** At a share t of the way from a node to the next. Give `isCommon` for the few t that come again and again. */
  blendAt(node: number, t: number, isCommon = true): Blend {
    const first = this.isAttached ? Math.min(node - 2, this.last - 5) : node - 2;
    const [values, slopes] = weightsAt(6, node - first + t, isCommon);
    return { first, values, slopes };
  }

  /** A weighted sum of values at the nodes. `parity` is −1 for a radial part, which a mirror reverses. */
  mix(first: number, weights: number[], values: ArrayLike<number>, parity = 1): number {
    let sum = 0;
    for (let k = 0; k < weights.length; k++) {
      const node = this.nodeOf(first + k);
      sum += weights[k] * values[node] * (node === first + k ? 1 : parity);
    }
    return sum;
  }

  pointAt({ first, values, slopes }: Blend): MeridianPoint {
    const dr = this.mix(first, slopes, this.r, -1);
    const dz = this.mix(first, slopes, this.z);
    const speed = Math.sqrt(dr * dr + dz * dz);
    return {
      r: this.mix(first, values, this.r, -1),
      z: this.mix(first, values, this.z),
      nr: -dz / speed,
      nz: dr / speed,
      speed,
    };
  }

  /** The normal and the curvatures at a node, from the seven nearest. `curvature` is the sum of the two. */
  shapeAt(node: number): MeridianPoint & { bend: number; curvature: number } {
    // One-sided differences of high order are not stable in time, so the wall's neighbors use five nodes.
    const count = this.isAttached && node > this.last - 3 ? 5 : 7;
    const first = this.isAttached ? Math.min(node - (count >> 1), this.last + 1 - count) : node - 3;
    const [values, slopes, bends] = weightsAt(count, node - first, true);
    const { r, z, nr, nz, speed } = this.pointAt({ first, values, slopes });
    const bend = -(nr * this.mix(first, bends, this.r, -1) + nz * this.mix(first, bends, this.z)) / (speed * speed);
    return this.r[node] === 0
      ? { r: 0, z, nr: 0, nz, speed, bend, curvature: 2 * bend }
      : { r, z, nr, nz, speed, bend, curvature: bend + nr / r };
  }

  /** Calls `visit` at the points of a rule over the surface, with the area that each stands for. */
  integrate(visit: (point: MeridianPoint, area: number, blend: Blend) => void): void {
    const { points, weights } = gaussLegendre(4, [0, 1]);
    for (let node = 0; node < this.last; node++) {
      for (let q = 0; q < points.length; q++) {
        const blend = this.blendAt(node, points[q]);
        const point = this.pointAt(blend);
        visit(point, 2 * Math.PI * point.r * point.speed * weights[q], blend);
      }
    }
  }

  /** The volume, and the height of its centroid. */
  measure(): { volume: number; centroid: number } {
    let [volume, moment] = [0, 0];
    this.integrate(({ r, z, nr }, area) => {
      volume += (area * r * nr) / 2;
      moment += (area * r * nr * z) / 2;
    });
    return { volume, centroid: moment / volume };
  }

  /** The weight of each node's value in the integral of a scalar times `factor` over the surface. */
  weightsOf(factor: (point: MeridianPoint) => number, parity = 1): Float64Array {
    const weights = new Float64Array(this.last + 1);
    this.integrate((point, area, { first, values }) => {
      values.forEach((value, k) => {
        const node = this.nodeOf(first + k);
        weights[node] += area * value * factor(point) * (node === first + k ? 1 : parity);
      });
    });
    return weights;
  }
}
