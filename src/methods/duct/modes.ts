// Polynomials across a duct, combined so that their mass matrix is the identity and their stiffness is diagonal.

import { innerProduct, range } from '../../core/arrays';
import { symmetricEigen } from '../../linalg/dense/decompositions';
import { denseMatrix } from '../../linalg/dense/matrix';
import { gaussLegendre } from '../../numerics/quadrature/gauss';

/** On 0 ≤ s ≤ 1. Mode 0 is the constant 1. */
export interface Modes {
  count: number;
  /** ∫ (mode′)² ds. */
  stiffness: Float64Array;
  /** Gauss points and weights. */
  points: number[];
  weights: number[];
  at(s: number): { values: number[]; slopes: number[] };
}

/** The polynomials are in t, where the distance from s = `end` is sinh(βt)/sinh β. */
export function modesOf(degree: number, beta: number, end: 0 | 1): Modes {
  const stretch = Math.max(beta, 1e-4);
  const legendreAt = (s: number): ReturnType<Modes['at']> => {
    const t = Math.asinh(Math.abs(s - end) * Math.sinh(stretch)) / stretch;
    const rate = ((2 - 4 * end) * Math.sinh(stretch)) / (stretch * Math.cosh(stretch * t));
    const [values, slopes] = [
      [1, 2 * t - 1],
      [0, rate],
    ];
    for (let k = 1; k < degree; k++) {
      values.push(((2 * k + 1) * values[1] * values[k] - k * values[k - 1]) / (k + 1));
      slopes.push(slopes[k - 1] + (2 * k + 1) * rate * values[k]);
    }
    return { values: values.slice(0, degree + 1), slopes: slopes.slice(0, degree + 1) };
  };
  const rule = gaussLegendre(degree === 0 ? 1 : degree + 2 + Math.ceil(stretch), [0, 1]);
  const points = Array.from(rule.points, (t) => Math.abs(end - Math.sinh(stretch * t) / Math.sinh(stretch)));
  const weights = Array.from(
    rule.weights,
    (weight, q) => (weight * stretch * Math.cosh(stretch * rule.points[q])) / Math.sinh(stretch),
  );
  const samples = points.map(legendreAt);
  const eigenOf = (basis: ArrayLike<number>[], part: 'values' | 'slopes'): ReturnType<typeof symmetricEigen> => {
    const sampled = basis.map((terms) =>
      samples.map((sample, q) => Math.sqrt(weights[q]) * innerProduct(sample[part], terms)),
    );
    return symmetricEigen(denseMatrix(sampled.map((a) => sampled.map((b) => innerProduct(b, a)))));
  };
  const orders = range(degree + 1);
  const mass = eigenOf(
    orders.map((k) => orders.map((j) => Number(j === k))),
    'values',
  );
  const orthonormal = mass.vectors.map((vector, k) => vector.map((value) => value / Math.sqrt(mass.values[k])));
  const { values: stiffness, vectors } = eigenOf(orthonormal, 'slopes');
  const terms = vectors.map((vector, mode) =>
    orders.map((j) =>
      mode === 0
        ? Number(j === 0)
        : innerProduct(
            vector,
            orthonormal.map((each) => each[j]),
          ),
    ),
  );
  const recent = new Map<number, ReturnType<Modes['at']>>();
  return {
    count: degree + 1,
    stiffness,
    points,
    weights,
    at(s) {
      if (!recent.has(s)) {
        if (recent.size > 200) recent.clear();
        const { values, slopes } = legendreAt(s);
        recent.set(s, {
          values: terms.map((each) => innerProduct(values, each)),
          slopes: terms.map((each) => innerProduct(slopes, each)),
        });
      }
      return recent.get(s) as ReturnType<Modes['at']>;
    },
  };
}
