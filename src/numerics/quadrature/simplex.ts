// Conical product rules: a simplex is a cone over the simplex of one dimension less, and a Gauss-Jacobi rule along the
// cone's axis absorbs the shrinking section. Every degree has positive weights and points strictly inside.
import { InputError } from '../../core/errors';
import { checkLimit } from '../../core/limits';
import { type QuadratureRule, unitJacobiRule } from './gauss';

const mostPoints = 1_000_000;

function simplexRule(dimension: number, degree: number): QuadratureRule {
  if (!Number.isInteger(degree) || degree < 0) {
    throw new InputError(`degree must be a whole number of at least 0, but is ${degree}.`);
  }
  const count = Math.floor(degree / 2) + 1;
  checkLimit(count ** dimension, mostPoints, 'quadrature points', 'Lower the degree.');
  let section: QuadratureRule = { points: new Float64Array(0), weights: Float64Array.of(1) };
  for (let d = 1; d <= dimension; d++) {
    const axis = unitJacobiRule(count, d - 1, 0);
    const size = section.weights.length;
    const cone = { points: new Float64Array(d * count * size), weights: new Float64Array(count * size) };
    for (let i = 0, n = 0; i < count; i++) {
      const height = (1 + axis.points[i]) / 2;
      for (let j = 0; j < size; j++, n++) {
        for (let c = 0; c < d - 1; c++) cone.points[d * n + c] = (1 - height) * section.points[(d - 1) * j + c];
        cone.points[d * n + d - 1] = height;
        cone.weights[n] = (axis.weights[i] * section.weights[j]) / d;
      }
    }
    section = cone;
  }
  return section;
}

/**
 * A rule exact to the given total degree on the triangle (0, 0), (1, 0), (0, 1). Points come as x, y in turn, all
 * strictly inside. The weights are positive and sum to 1/2.
 */
export function triangleRule(degree: number): QuadratureRule {
  return simplexRule(2, degree);
}

/**
 * A rule exact to the given total degree on the tetrahedron between the origin and the three unit points. Points come
 * as x, y, z in turn, all strictly inside. The weights are positive and sum to 1/6.
 */
export function tetrahedronRule(degree: number): QuadratureRule {
  return simplexRule(3, degree);
}
