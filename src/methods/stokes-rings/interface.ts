// The boundary integral equations of a drop at a wall, with the viscosity 1 outside and λ inside. If q is the force per
// area with which the surface pushes along its normal, S the single layer and D the double layer, then on the surface
//
//   (1 + λ)/2 · u − (λ − 1) D u = S qn + λ u*.
//
// u* is the flow from an orifice under the drop, which is itself the orifice's double layer. Off the surface, the same
// terms give u outside and λu inside.
import type { Point } from '../../core/schema';
import { denseMatrix, multiplyMatrices } from '../../linalg/dense/matrix';
import { lu } from '../../linalg/matrix';
import { type Layers, layersOf } from './layers';
import type { Meridian } from './meridian';

export interface Orifice {
  /** The volume per time. */
  rate: number;
  radius: number;
}

/** Sampson's flow out of a round hole in the wall, in oblate spheroidal coordinates p and q. */
export function orificeFlow({ rate, radius }: Orifice, [r, z]: Point): Point {
  const excess = (r * r + z * z) / radius ** 2 - 1;
  const sum = Math.hypot(excess, (2 * z) / radius) || 1e-300;
  const [p, q] = [sum + excess, sum - excess].map((twice) => Math.sqrt(twice / 2));
  const size = (3 * rate * q * q) / (2 * Math.PI * radius ** 2 * sum);
  return [(size * p * r) / radius / (1 + p * p), size * q];
}

export const times = (matrix: Float64Array, vector: ArrayLike<number>): Float64Array =>
  denseMatrix({ rows: matrix.length / vector.length, columns: vector.length, values: matrix }).multiply(vector);

/** Solves a square system, by rows, for each of several right sides. */
export function solveEach(matrix: Float64Array, sides: ArrayLike<number>[]): Float64Array[] {
  const size = sides[0].length;
  const factors = lu(denseMatrix({ rows: size, columns: size, values: matrix }));
  const solutions = sides.map((side) => factors.solve(side));
  factors.dispose();
  return solutions;
}

export class Interface {
  readonly layers: Layers;
  readonly count: number;
  /** Both parts at each node in turn: of the normal, and of a velocity's weights in the flux through the surface. */
  readonly normals: Float64Array;
  readonly fluxWeights: Float64Array;
  private readonly area: number;

  constructor(
    readonly meridian: Meridian,
    order = 4,
  ) {
    this.layers = layersOf(meridian, order);
    this.count = meridian.last + 1;
    this.normals = Float64Array.from(
      Array.from(meridian.r, (_, node) => meridian.shapeAt(node)).flatMap(({ nr, nz }) => [nr, nz]),
    );
    const parts = [meridian.weightsOf(({ nr }) => nr, -1), meridian.weightsOf(({ nz }) => nz)];
    this.fluxWeights = this.normals.map((_, k) => parts[k % 2][k >> 1]);
    this.area = this.fluxWeights.reduce((sum, weight, k) => sum + weight * this.normals[k], 0);
  }

  /** Whether a part is zero in any case: on the wall, or radial on the axis. */
  private isHeld(row: number): boolean {
    return this.meridian.z[row >> 1] === 0 || (row % 2 === 0 && this.meridian.r[row >> 1] === 0);
  }

  /** `scale` times a layer, plus a multiple of the identity, plus n times the mean normal part, which no pressure changes. */
  private deflated(layer: Float64Array, scale: number, diagonal: number, share: number): Float64Array {
    const size = 2 * this.count;
    const matrix = new Float64Array(size * size);
    for (let row = 0; row < size; row++) {
      const lift = (share * this.normals[row]) / this.area;
      for (let k = 0; k < size && !this.isHeld(row); k++)
        matrix[row * size + k] = scale * layer[row * size + k] + lift * this.fluxWeights[k];
      matrix[row * size + row] += this.isHeld(row) ? 1 : diagonal;
    }
    return matrix;
  }

  /** The surface's velocity for each list of q. The orifice acts in the first only. */
  velocities(ratio: number, pushes: ArrayLike<number>[], orifice?: Orifice): Float64Array[] {
    const { count, layers, meridian } = this;
    const transposed = multiplyMatrices(
      denseMatrix(pushes),
      denseMatrix({
        rows: count,
        columns: 2 * count,
        values: layers.normal.map((_, k) => layers.normal[(k % (2 * count)) * count + Math.floor(k / (2 * count))]),
      }),
    );
    const sides = pushes.map((_, k) => transposed.subarray(2 * count * k, 2 * count * (k + 1)));
    // Without viscosity inside, the equation leaves the drop's swelling open, so the known flux is added to it.
    const share = Math.max(0, 1 - ratio);
    for (let row = 0; orifice && row < 2 * count; row++) {
      const own = orificeFlow(orifice, [meridian.r[row >> 1], meridian.z[row >> 1]])[row % 2];
      if (!this.isHeld(row)) sides[0][row] += ratio * own + (share * this.normals[row] * orifice.rate) / this.area;
    }
    return ratio === 1 ? sides : solveEach(this.deflated(layers.double, 1 - ratio, (1 + ratio) / 2, share), sides);
  }

  normalPart(velocity: Float64Array): Float64Array {
    return new Float64Array(this.count).map(
      (_, k) => velocity[2 * k] * this.normals[2 * k] + velocity[2 * k + 1] * this.normals[2 * k + 1],
    );
  }

  /** The outer fluid's traction on the surface, from S f = −u/2 − D u, less its mean normal part. */
  traction(velocity: Float64Array): Float64Array {
    const side = times(this.layers.double, velocity).map((value, row) =>
      this.isHeld(row) ? 0 : -value - velocity[row] / 2,
    );
    return solveEach(this.deflated(this.layers.single, 1, 0, Math.sqrt(this.area)), [side])[0];
  }
}
