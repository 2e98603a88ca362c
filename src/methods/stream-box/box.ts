// Potential flow with the potential φ and two stream functions ψ and χ as its coordinates, by Jeppson (1972), "Studies to
// develop and investigate an inverse formulation for numerically solving three-dimensional free surface potential fluid
// flows". The position X obeys X_φ = X_ψ × X_χ, and the velocity is X_φ/|X_φ|².
import type { Point3 } from '../../core/schema';
import { relax } from '../../linalg/lines/relax';

/** The report's equations 23 to 34: the coordinate that each gives, its partner, and its planes' second direction. */
const table = [
  [0, 1, 1],
  [1, 0, 1],
  [0, 2, 1],
  [2, 0, 1],
  [1, 2, 1],
  [2, 1, 1],
  [0, 1, 2],
  [1, 0, 2],
  [0, 2, 2],
  [2, 0, 2],
  [1, 2, 2],
  [2, 1, 2],
];
export const firstEquation = 23;
export const coordinateOf = (equation: number): number => table[equation - firstEquation][0];

export interface Sweeps {
  /** One for each of x, y and z. */
  equations: number[];
  ordering: 'point' | 'line';
  omega: number;
}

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

  isOnFace(node: number, axis: number): boolean {
    return this.indices[axis][node] % (this.counts[axis] - 1) === 0;
  }

  /** Central differences, and on the faces one-sided ones of third order. */
  differentiate(values: Float64Array, axis: number): Float64Array {
    const [stride, last, step, indices] = [
      this.strides[axis],
      this.counts[axis] - 1,
      this.steps[axis],
      this.indices[axis],
    ];
    const slopes = new Float64Array(this.size);
    for (let p = 0; p < slopes.length; p++) {
      const sign = indices[p] === 0 ? 1 : indices[p] === last ? -1 : 0;
      const s = sign * stride;
      if (sign === 0) slopes[p] = (values[p + stride] - values[p - stride]) / (2 * step);
      else
        slopes[p] =
          (sign * (-11 * values[p] + 18 * values[p + s] - 9 * values[p + 2 * s] + 2 * values[p + 3 * s])) / (6 * step);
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
    return Math.sqrt(squares.reduce((a, b) => a + b) / inside.length);
  }

  /** A pair of the first-order equations is A_φ = s·B_t + P and B_φ = −s·A_t + R, where t is the plane's other direction. */
  private termsOf(equation: number): { a: number; t: number; s: Float64Array; p: Float64Array; r: Float64Array } {
    const [a, b, t] = table[equation - firstEquation];
    const sign = ((a + 1) % 3 === b ? 1 : -1) * (t === 1 ? 1 : -1);
    const [byA, byB, s] = [a, b, 3 - a - b].map((each) => this.differentiate(this.coordinates[each], 3 - t));
    const third = this.differentiate(this.coordinates[3 - a - b], t);
    for (let p = 0; p < s.length; p++)
      [s[p], byB[p], byA[p]] = [sign * s[p], -sign * third[p] * byB[p], sign * third[p] * byA[p]];
    return { a, t, s, p: byB, r: byA };
  }

  /** For each coordinate, the equation whose s stays farthest from zero, so that it is most like Laplace's. */
  bestEquations(): number[] {
    const scores = table.map(([a], k) => {
      const { s, t } = this.termsOf(firstEquation + k);
      return {
        a,
        equation: firstEquation + k,
        score: (s.reduce((least, value) => Math.min(least, Math.abs(value)), Infinity) * this.steps[0]) / this.steps[t],
      };
    });
    return [0, 1, 2].map(
      (axis) =>
        scores.filter(({ a }) => a === axis).reduce((best, next) => (next.score > 1.2 * best.score ? next : best))
          .equation,
    );
  }

  /**
   * A few sweeps of A_φφ + s(s·A_t − R)_t − (s_φ/s)(A_φ − P) − P_φ = 0 in each plane, with s, P and R frozen. The planes
   * on the faces are left alone unless `hasFreeFaces`.
   */
  sweep(equation: number, { ordering, omega }: Sweeps, hasFreeFaces: boolean): void {
    const { a, t, s, p, r } = this.termsOf(equation);
    const [sByPhi, sByT, pByPhi, rByT] = [
      this.differentiate(s, 0),
      this.differentiate(s, t),
      this.differentiate(p, 0),
      this.differentiate(r, t),
    ];
    const values = this.coordinates[a];
    const [west, east, south, north, center, rhs] = [0, 0, 0, 0, 0, 0].map(() => new Float64Array(this.size));
    const [h, k] = [this.steps[0], this.steps[t]];
    for (let n = 0; n < this.size; n++) {
      if (!hasFreeFaces && this.isOnFace(n, 3 - t)) {
        [center[n], rhs[n]] = [1, values[n]];
        continue;
      }
      const [growth, spread, drift] = [sByPhi[n] / s[n], (s[n] / k) ** 2, (s[n] * sByT[n]) / (2 * k)];
      west[n] = -1 / h ** 2 - growth / (2 * h);
      east[n] = -1 / h ** 2 + growth / (2 * h);
      south[n] = drift - spread;
      north[n] = -drift - spread;
      center[n] = 2 / h ** 2 + 2 * spread;
      rhs[n] = growth * p[n] - pByPhi[n] - s[n] * rByT[n];
    }
    if (!rhs.every((value, n) => Number.isFinite(value + west[n] + south[n]))) {
      values.fill(Number.NaN);
      return;
    }
    const across = (sign: number): number[] => [0, t === 1 ? sign : 0, t === 2 ? sign : 0];
    const offsets = [[-1, 0, 0], [1, 0, 0], across(-1), across(1), [0, 0, 0]];
    const terms = [west, east, south, north, center].map((weight, i) => ({ offset: offsets[i], weight }));
    relax({ shape: this.counts, terms }, rhs, values, { ordering, omega, sweeps: 4 }, values);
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
