// Potential flow with the potential φ and two stream functions ψ and χ as its coordinates, by Jeppson (1972), "Studies to
// develop and investigate an inverse formulation for numerically solving three-dimensional free surface potential fluid
// flows". The position X obeys X_φ = X_ψ × X_χ, and the velocity is X_φ/|X_φ|².

import { addUp } from '../../core/arrays';
import type { Point3 } from '../../core/schema';

export class StreamBox {
  /** x, y and z at each node. φ varies fastest. */
  readonly coordinates: Float64Array[];
  readonly all: Float64Array;
  readonly size: number;
  readonly strides: number[];
  private readonly indices: Int32Array[];

  constructor(
    readonly counts: Point3,
    readonly steps: Point3,
  ) {
    this.strides = [1, counts[0], counts[0] * counts[1]];
    this.size = this.strides[2] * counts[2];
    this.all = new Float64Array(3 * this.size);
    this.coordinates = [0, 1, 2].map((axis) => this.all.subarray(axis * this.size, (axis + 1) * this.size));
    this.indices = [0, 1, 2].map((axis) =>
      new Int32Array(this.size).map((_, node) => Math.floor(node / this.strides[axis]) % counts[axis]),
    );
  }

  indexOf(node: number): Point3 {
    return [this.indices[0][node], this.indices[1][node], this.indices[2][node]];
  }

  indexAlong(node: number, axis: number): number {
    return this.indices[axis][node];
  }

  isOnFace(node: number, axis: number): boolean {
    const index = this.indices[axis][node];
    return index === 0 || index === this.counts[axis] - 1;
  }

  /** Central differences, and on the faces one-sided ones of third order. */
  differentiate(values: Float64Array, axis: number): Float64Array {
    const { size } = this;
    const stride = this.strides[axis];
    const span = stride * (this.counts[axis] - 1);
    const factor = 1 / (2 * this.steps[axis]);
    const slopes = new Float64Array(size);
    for (let first = 0; first < size; first += span + stride) {
      for (let p = first + stride; p < first + span; p++)
        slopes[p] = factor * (values[p + stride] - values[p - stride]);
      for (let sign = 1, s = stride; sign >= -1; sign -= 2, s = -s) {
        for (let p = sign > 0 ? first : first + span, end = p + stride; p < end; p++)
          slopes[p] =
            (sign * factor * (-11 * values[p] + 18 * values[p + s] - 9 * values[p + 2 * s] + 2 * values[p + 3 * s])) /
            3;
      }
    }
    return slopes;
  }

  /** X_ψ × X_χ. */
  crossProduct(): Float64Array[] {
    const [byPsi, byChi] = [1, 2].map((axis) => this.coordinates.map((values) => this.differentiate(values, axis)));
    return [0, 1, 2].map((a) => {
      const [b, c] = [(a + 1) % 3, (a + 2) % 3];
      return byPsi[b].map((slope, p) => slope * byChi[c][p] - byPsi[c][p] * byChi[b][p]);
    });
  }

  /** The root mean square of |X_φ − X_ψ × X_χ|/|X_φ| inside. Solving the differentiated equations does not ensure this. */
  residual(): number {
    const [product, byPhi] = [this.crossProduct(), this.coordinates.map((values) => this.differentiate(values, 0))];
    const inside = [...product[0].keys()].filter((p) => ![0, 1, 2].some((axis) => this.isOnFace(p, axis)));
    const squares = inside.map(
      (p) =>
        (Math.hypot(...byPhi.map((slopes, a) => slopes[p] - product[a][p])) /
          Math.hypot(...byPhi.map((slopes) => slopes[p]))) **
        2,
    );
    return Math.sqrt(addUp(squares) / inside.length);
  }

  /** Trilinear interpolation of values at the nodes, at fractional indices. */
  interpolate(values: Float64Array, place: number[]): number {
    const lows = place.map((index, axis) => Math.max(0, Math.min(this.counts[axis] - 2, Math.floor(index))));
    let sum = 0;
    for (let corner = 0; corner < 8; corner++) {
      let [node, weight] = [0, 1];
      for (let axis = 0; axis < 3; axis++) {
        const isHigh = (corner >> axis) & 1;
        node += (lows[axis] + isHigh) * this.strides[axis];
        weight *= isHigh ? place[axis] - lows[axis] : 1 + lows[axis] - place[axis];
      }
      sum += weight * values[node];
    }
    return sum;
  }

  /** A function that gives the velocity at fractional indices. */
  velocities(): (place: number[]) => Point3 {
    const byPhi = this.coordinates.map((values) => this.differentiate(values, 0));
    const parts = byPhi.map((slopes) =>
      slopes.map((slope, p) => slope / (byPhi[0][p] ** 2 + byPhi[1][p] ** 2 + byPhi[2][p] ** 2)),
    );
    return (place) => parts.map((values) => this.interpolate(values, place)) as Point3;
  }
}
