// Polynomials on the triangle (0,0), (1,0), (0,1) and on its edges.
import { withWorkspace } from '../wasm/workspace';

/** The number of polynomials of at most this degree in two variables. */
export const basisSize = (degree: number): number => ((degree + 1) * (degree + 2)) / 2;

/**
 * Dubiner's orthonormal polynomials, ordered by degree, at points given as ξ and η in turn. Each of the three
 * column-major matrices has a row per point: the values, ∂/∂ξ and ∂/∂η.
 */
export function tabulateDubiner(degree: number, points: ArrayLike<number>): Float64Array[] {
  const length = (points.length / 2) * basisSize(degree);
  return withWorkspace((workspace) => {
    const out = workspace.floats(3 * length);
    workspace.kernels.tabulateDubiner(degree, points.length / 2, workspace.putFloats(points), out);
    return [0, 1, 2].map((part) => workspace.getFloats(out + 8 * part * length, length));
  });
}

/** yᵏPₖ(x/y) for k from 0 to `degree`, where Pₖ is Legendre's polynomial. */
export function scaledLegendre(degree: number, x: number, y = 1): number[] {
  const values = [1, x];
  for (let k = 1; k < degree; k++) values.push(((2 * k + 1) * x * values[k] - k * y * y * values[k - 1]) / (k + 1));
  return values.slice(0, degree + 1);
}

/**
 * The functions of degree 2 to `degree` that belong to the edge from vertex a to vertex b, at barycentric coordinates
 * λa and λb. They vanish on the other edges. Along their own, u from 0 to 1, the kth has the derivative Pₖ(2u − 1).
 */
export function edgeFunctions(degree: number, a: number, b: number): number[] {
  const legendre = scaledLegendre(degree, b - a, a + b);
  return legendre.slice(2).map((value, k) => (value - (a + b) ** 2 * legendre[k]) / (4 * k + 6));
}
