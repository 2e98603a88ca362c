// Chebyshev collocation across a layer, in η = y/δ*. A rational map puts half of the nodes within 2δ* of the wall.
import { type VelocityProfile, withPsi } from './velocity-profile';

const [middle, edge] = [2, 40];

/** Matrices are stored by columns. */
export interface Basis {
  /** Of nodes. */
  size: number;
  eta: Float64Array;
  /** The first derivative, the second, and the integral from the wall, one above the other. */
  operators: Float64Array;
  /** Of the integral across the whole layer. */
  weights: Float64Array;
  /** Of the derivative at the wall. */
  wallRow: Float64Array;
  interpolate(values: Float64Array, eta: number): number;
}

function buildBasis(size: number): Basis {
  const n = size - 1;
  const offset = 1 + middle / edge;
  const t = new Float64Array(size).map((_, j) => Math.sin((Math.PI * j) / (2 * n)) ** 2);
  const stretch = t.map((at) => (middle * offset) / (offset - at) ** 2);
  const barycentric = t.map((_, j) => (j % 2 ? -1 : 1) / (j % n ? 1 : 2));
  const operators = new Float64Array(3 * size * size);
  const index = (block: number, i: number, j: number): number => block * size + i + 3 * size * j;
  // With t = (1 − cos θ)/2, the integral of cos kθ over t.
  const integrals = Array.from({ length: size }, (_, k) => {
    const part = (m: number, theta: number): number => (m === 0 ? 0 : (1 - Math.cos(m * theta)) / (4 * m));
    return t.map((_, i) => part(k + 1, (Math.PI * i) / n) - part(k - 1, (Math.PI * i) / n));
  });
  for (let j = 0; j < size; j++) {
    for (let k = 0; k < size; k++) {
      const coefficient =
        (2 * stretch[j] * Math.abs(barycentric[j] * barycentric[k]) * Math.cos((Math.PI * j * k) / n)) / n;
      for (let i = 0; i < size; i++) operators[index(2, i, j)] += coefficient * integrals[k][i];
      const entry = k === j ? 0 : barycentric[j] / barycentric[k] / (t[k] - t[j]) / stretch[k];
      operators[index(0, k, j)] += entry;
      operators[index(0, k, k)] -= entry;
    }
  }
  for (let j = 0; j < size; j++) {
    for (let k = 0; k < size; k++) {
      for (let i = 0; i < size; i++) operators[index(1, i, j)] += operators[index(0, i, k)] * operators[index(0, k, j)];
    }
  }
  return {
    size,
    eta: t.map((at) => (middle * at) / (offset - at)),
    operators,
    weights: t.map((_, j) => operators[index(2, n, j)]),
    wallRow: t.map((_, j) => operators[index(0, 0, j)]),
    interpolate(values, eta) {
      if (eta >= edge) return values[n];
      const at = (offset * eta) / (middle + eta);
      let sum = 0;
      let total = 0;
      for (let j = 0; j < size; j++) {
        if (at === t[j]) return values[j];
        sum += (barycentric[j] * values[j]) / (at - t[j]);
        total += barycentric[j] / (at - t[j]);
      }
      return sum / total;
    },
  };
}

const bases = new Map<number, Basis>();

export function basisOf(size: number): Basis {
  if (!bases.has(size)) bases.set(size, buildBasis(size));
  return bases.get(size) as Basis;
}

/** Σ weights · f(w) over the nodes. `w` may be longer. */
export function sumOver(weights: Float64Array, w: Float64Array, f?: (value: number) => number): number {
  let sum = 0;
  for (let j = 0; j < weights.length; j++) sum += weights[j] * (f ? f(w[j]) : w[j]);
  return sum;
}

/** The profile u = outer · w(y/thickness). */
export function profileOf(
  { size, operators, eta, interpolate }: Basis,
  w: Float64Array,
  outer: number,
  thickness: number,
): VelocityProfile {
  const deficits = new Float64Array(size);
  for (let j = 0; j < size; j++)
    for (let i = 0; i < size; i++) deficits[i] += operators[2 * size + i + 3 * size * j] * (1 - w[j]);
  // ψ is of second order at the wall, where the difference below would lose it.
  const first = eta[1] / 4;
  const flux = (at: number): number =>
    at < first ? (at * (4 * interpolate(w, at / 2) + interpolate(w, at))) / 6 : at - interpolate(deficits, at);
  return withPsi({
    thickness,
    outer,
    atY: (y) => outer * interpolate(w, y / thickness),
    psiAt: (y) => outer * thickness * flux(y / thickness),
  });
}
