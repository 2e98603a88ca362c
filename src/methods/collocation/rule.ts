// The Gauss points of a unit cell, and the matrices that go with them.
import { gaussLegendre } from '../../numerics/quadrature/gauss';

export interface Rule {
  /** The number of points, which is the degree of each state. */
  degree: number;
  points: Float64Array;
  weights: Float64Array;
  /** (degree + 1) × degree: from values at the points to their integrals from 0 to each point and to 1. */
  integrals: Float64Array;
  /** degree × degree: from values at the points to Legendre coefficients. */
  transform: Float64Array;
}

export const defaultDegree = 12;
export const mostDegree = 24;

const rules = new Map<number, Rule>();

function legendreValues(degree: number, t: number): number[] {
  const values = [1, t];
  for (let k = 1; k < degree; k++) values.push(((2 * k + 1) * t * values[k] - k * values[k - 1]) / (k + 1));
  return values;
}

function buildRule(degree: number): Rule {
  const { points, weights } = gaussLegendre(degree, [0, 1]);
  const table = Array.from(points, (x) => legendreValues(degree, 2 * x - 1));
  const integrals = new Float64Array((degree + 1) * degree);
  const transform = new Float64Array(degree * degree);
  for (let j = 0; j < degree; j++) {
    for (let k = 0; k < degree; k++) transform[k + j * degree] = (2 * k + 1) * weights[j] * table[j][k];
    for (let i = 0; i < degree; i++) {
      // (2k + 1)Pₖ is the derivative of Pₖ₊₁ − Pₖ₋₁.
      let sum = points[i];
      for (let k = 1; k < degree; k++) sum += (table[j][k] * (table[i][k + 1] - table[i][k - 1])) / 2;
      integrals[i + j * (degree + 1)] = weights[j] * sum;
    }
    integrals[degree + j * (degree + 1)] = weights[j];
  }
  return { degree, points, weights, integrals, transform };
}

export function ruleOf(degree: number): Rule {
  const rule = rules.get(degree) ?? buildRule(degree);
  rules.set(degree, rule);
  return rule;
}
