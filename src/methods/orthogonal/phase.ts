// One fluid of a drop on an orthogonal grid, by second-order differences (Dandy 1987). ξ runs from the center, or from
// infinity, to the surface at 1, and η from the rear axis to the front one. With f = hη/hξ and the area J = hξ hη:
//
//   Lψ + Jω = 0,     μ L(σω) = ρ s (ψη ∂ξ − ψξ ∂η)(ω/σ),     where L = ∂ξ (f/σ) ∂ξ + ∂η (1/fσ) ∂η.
//
// The handedness s is 1 inside and −1 outside. Outside, the unknown is ψ less the stream's σ²/2. Node i + rings · j is
// at ξ = i/(rings − 1) on ray j, and differences count in steps.
import type { SymmetricMap } from './series';

/** The weights of a node's neighbors in ξ and in η, and its own. */
export type FivePoint = Record<'inward' | 'outward' | 'before' | 'after' | 'own', Float64Array>;

export const fivePoint = (count: number): FivePoint => {
  const [inward, outward, before, after, own] = [0, 1, 2, 3, 4].map(() => new Float64Array(count));
  return { inward, outward, before, after, own };
};

export class Phase {
  readonly count: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The changes of y along a step of ξ and of η. */
  readonly byRing: Float64Array;
  readonly byRay: Float64Array;
  readonly area: Float64Array;
  /** L, without the 1/σ that a node shares with its neighbors. */
  readonly operator: FivePoint;
  /** dθ for a step of η at each ray. */
  readonly turns: number[];

  /** `angles` are those of the rays in the map's disc, taken positive. */
  constructor(
    readonly map: SymmetricMap,
    readonly rings: number,
    readonly angles: number[],
    readonly sign: 1 | -1,
  ) {
    const count = rings * angles.length;
    this.count = count;
    [this.x, this.y, this.byRing, this.byRay, this.area] = [0, 1, 2, 3, 4].map(() => new Float64Array(count));
    this.operator = fivePoint(count);
    this.turns = angles.map(
      (angle, j) => ((angles[j + 1] ?? 2 * Math.PI - angles[j - 1]) - (angles[j - 1] ?? 2 * angle - angles[1])) / 2,
    );
    const { x, y, byRing, byRay, area, operator, turns } = this;
    for (let j = 0; j < angles.length; j++) {
      const [cos, sin] = [Math.cos(angles[j]), j % (angles.length - 1) === 0 ? 0 : sign * Math.sin(angles[j])];
      for (let i = 1, k = 1 + rings * j; i < rings; i++, k++) {
        const values = map.at(i / (rings - 1), cos, sin);
        x[k] = values[0];
        y[k] = values[1];
        byRing[k] = values[3] / i;
        byRay[k] = sign * values[2] * turns[j];
        area[k] = ((values[2] ** 2 + values[3] ** 2) * turns[j]) / i;
      }
    }
    for (let j = 1; j < angles.length - 1; j++) {
      for (let i = 1, k = 1 + rings * j; i < rings; i++, k++) {
        // Outside, σ grows as 1/ξ, so its inverse is what to average.
        const between = sign > 0 ? 2 / (y[k] + y[k - 1]) : (1 / y[k] + (i > 1 ? 1 / y[k - 1] : 0)) / 2;
        operator.inward[k] = (i - 0.5) * turns[j] * between;
        operator.outward[k - 1] = operator.inward[k];
        operator.before[k] = 2 / (i * (angles[j] - angles[j - 1]) * (y[k] + y[k - rings]));
        operator.after[k] = 2 / (i * (angles[j + 1] - angles[j]) * (y[k] + y[k + rings]));
      }
    }
    for (let k = 0; k < count; k++)
      operator.own[k] = -(operator.inward[k] + operator.outward[k] + operator.before[k] + operator.after[k]);
  }

  /** Calls `visit` with each node that is on no boundary. */
  eachInner(visit: (k: number) => void): void {
    const { rings } = this;
    for (let j = 1; j < this.angles.length - 1; j++) for (let k = 1 + rings * j; k < rings * (j + 1) - 1; k++) visit(k);
  }

  apply({ inward, outward, before, after, own }: FivePoint, values: Float64Array, k: number): number {
    const { rings } = this;
    return (
      inward[k] * values[k - 1] +
      outward[k] * values[k + 1] +
      before[k] * values[k - rings] +
      after[k] * values[k + rings] +
      own[k] * values[k]
    );
  }

  /** The stream's part of ψ. */
  base(k: number): number {
    return this.sign > 0 ? 0 : this.y[k] ** 2 / 2;
  }

  /** The changes of ψ along a step of ξ, and of η. */
  streamByRing(stream: Float64Array, k: number): number {
    return (stream[k + 1] - stream[k - 1]) / 2 + (this.sign > 0 ? 0 : this.y[k] * this.byRing[k]);
  }

  streamByRay(stream: Float64Array, k: number): number {
    return (stream[k + this.rings] - stream[k - this.rings]) / 2 + (this.sign > 0 ? 0 : this.y[k] * this.byRay[k]);
  }

  /** The weights of ω in the second equation, for a given flow. */
  transport(stream: Float64Array, viscosity: number, density: number, out: FivePoint): FivePoint {
    const { y, operator, rings, byRing, byRay } = this;
    this.eachInner((k) => {
      const factor = (density * this.sign) / y[k];
      const along = factor * this.streamByRay(stream, k);
      const around = -factor * this.streamByRing(stream, k);
      out.inward[k] = viscosity * operator.inward[k] * y[k - 1] + along / 2;
      out.outward[k] = viscosity * operator.outward[k] * y[k + 1] - along / 2;
      out.before[k] = viscosity * operator.before[k] * y[k - rings] + around / 2;
      out.after[k] = viscosity * operator.after[k] * y[k + rings] - around / 2;
      out.own[k] = viscosity * operator.own[k] * y[k] + (along * byRing[k] + around * byRay[k]) / y[k];
    });
    return out;
  }

  /** The node of ray j on the surface. */
  surface(j: number): number {
    return this.rings * (j + 1) - 1;
  }

  /** The speed on the surface toward the rear, as weights of ψ one step in and of ω there. It is the flux of Lψ + Jω = 0. */
  speedWeights(j: number): [ofStream: number, ofVorticity: number] {
    const k = this.surface(j);
    const length = Math.sqrt(this.area[k] * (this.rings - 1) * this.turns[j]);
    return [(-this.sign * this.operator.inward[k]) / length, (-this.sign * this.area[k]) / 2 / length];
  }

  speed(stream: Float64Array, vorticity: Float64Array, j: number): number {
    const [k, [ofStream, ofVorticity]] = [this.surface(j), this.speedWeights(j)];
    return ofStream * (stream[k - 1] + this.base(k - 1)) + ofVorticity * vorticity[k];
  }

  /** The change of the total pressure along a step of η on the surface, for a viscosity of 1. */
  pressureStep(vorticity: Float64Array, j: number): number {
    const [k, { y }] = [this.surface(j), this];
    // Four points, since with three this is the largest error of the drag.
    const slope = [11 / 6, -3, 1.5, -1 / 3].reduce(
      (sum, weight, back) => sum + weight * y[k - back] * vorticity[k - back],
      0,
    );
    return (this.sign * (this.rings - 1) * this.turns[j] * slope) / y[k];
  }
}
