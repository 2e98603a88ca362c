// The polynomial map from barycentric coordinates onto a triangle with curved sides.
import type { Point } from '../../core/schema';
import type { Segment } from '../meshing/arrangement';
import type { Triangle } from '../meshing/mesher';
import { pointAt } from '../plane/curve';
import { along, between, distance, minus, times } from '../plane/vector';
import type { Barycentric } from './cell-mesh';

/** What `evaluate` writes: the point, the Jacobian by rows, and the second derivatives (11, 22, 12) of x and of y. */
export const mapValues = 12;

/** The side from vertex a to vertex b departs from its chord by λa λb g(λb − λa). */
interface Bulge {
  a: number;
  b: number;
  /** The coefficients of g, the highest power first. */
  polynomial: Point[];
  /** The most by which the polynomial misses the true curve. */
  error: number;
}

/** Interpolates at Chebyshev's extreme points. Monomials are safe here, on −1 to 1 and at modest degree. */
function fitBulge(segment: Segment, isReversed: boolean, degree: number): Pick<Bulge, 'polynomial' | 'error'> {
  const ends = [pointAt(segment, 0), pointAt(segment, 1)];
  const departure = (s: number): Point => {
    const u = (1 + (isReversed ? -s : s)) / 2;
    return minus(pointAt(segment, u), between(ends[0], ends[1], u));
  };
  const nodes = Array.from({ length: degree - 1 }, (_, i) => Math.cos((Math.PI * (i + 1)) / degree));
  const differences = nodes.map((s) => times(departure(s), 4 / (1 - s * s)));
  for (let order = 1; order < nodes.length; order++) {
    for (let i = nodes.length - 1; i >= order; i--) {
      differences[i] = times(minus(differences[i], differences[i - 1]), 1 / (nodes[i] - nodes[i - order]));
    }
  }
  let polynomial: Point[] = [];
  for (let i = nodes.length - 1; i >= 0; i--) {
    const higher = polynomial;
    polynomial = [...higher, differences[i]].map((term, k) => (k > 0 ? along(term, higher[k - 1], -nodes[i]) : term));
  }
  const probe = Math.cos((Math.PI * (Math.floor(degree / 2) + 0.5)) / degree);
  const fitted = polynomial.reduce((sum: Point, term) => along(term, sum, probe), [0, 0]);
  return { polynomial, error: 3 * distance(times(fitted, (1 - probe * probe) / 4), departure(probe)) };
}

export class TriangleMap {
  readonly corners: Point[];
  readonly bulges: Bulge[] = [];

  constructor(points: readonly Point[], { vertices, sides }: Triangle, degree: number) {
    this.corners = vertices.map((vertex) => points[vertex]);
    sides.forEach((segment, k) => {
      if (!segment || segment.curve.isStraight) return;
      const [a, b] = [(k + 1) % 3, (k + 2) % 3];
      this.bulges.push({ a, b, ...fitBulge(segment, segment.from !== vertices[a], degree) });
    });
  }

  /** The map at a point, with derivatives along two steps in barycentric coordinates. */
  evaluate(at: Barycentric, first: Barycentric, second: Barycentric, out: Float64Array): void {
    const { corners } = this;
    for (let axis = 0; axis < 2; axis++) {
      const origin = corners[0][axis];
      const [toOne, toTwo] = [corners[1][axis] - origin, corners[2][axis] - origin];
      out[axis] = origin + at[1] * toOne + at[2] * toTwo;
      out[2 + 2 * axis] = first[1] * toOne + first[2] * toTwo;
      out[3 + 2 * axis] = second[1] * toOne + second[2] * toTwo;
      out[6 + 3 * axis] = out[7 + 3 * axis] = out[8 + 3 * axis] = 0;
      for (const { a, b, polynomial } of this.bulges) {
        // m = λaλb and s = λb − λa, with their derivatives along the two steps.
        const m = at[a] * at[b];
        const m1 = first[a] * at[b] + at[a] * first[b];
        const m2 = second[a] * at[b] + at[a] * second[b];
        const s = at[b] - at[a];
        const s1 = first[b] - first[a];
        const s2 = second[b] - second[a];
        let g = 0;
        let slope = 0;
        let bend = 0;
        for (let k = 0; k < polynomial.length; k++) {
          bend = bend * s + 2 * slope;
          slope = slope * s + g;
          g = g * s + polynomial[k][axis];
        }
        out[axis] += m * g;
        out[2 + 2 * axis] += m1 * g + m * slope * s1;
        out[3 + 2 * axis] += m2 * g + m * slope * s2;
        out[6 + 3 * axis] += 2 * first[a] * first[b] * g + 2 * m1 * slope * s1 + m * bend * s1 * s1;
        out[7 + 3 * axis] += 2 * second[a] * second[b] * g + 2 * m2 * slope * s2 + m * bend * s2 * s2;
        const m12 = first[a] * second[b] + second[a] * first[b];
        out[8 + 3 * axis] += m12 * g + (m1 * s2 + m2 * s1) * slope + m * bend * s1 * s2;
      }
    }
  }

  /** The barycentric coordinates of a point in or near the triangle, by Newton's method. NaN if that fails. */
  invert([x, y]: Point, work: Float64Array): Barycentric {
    let [xi, eta] = [1 / 3, 1 / 3];
    for (let iteration = 0; iteration < 30; iteration++) {
      this.evaluate([1 - xi - eta, xi, eta], [-1, 1, 0], [-1, 0, 1], work);
      const det = work[2] * work[5] - work[3] * work[4];
      const [dx, dy] = [x - work[0], y - work[1]];
      xi += (work[5] * dx - work[3] * dy) / det;
      eta += (work[2] * dy - work[4] * dx) / det;
      if (this.bulges.length === 0 || Math.abs(dx) + Math.abs(dy) < 1e-13) return [1 - xi - eta, xi, eta];
      if (Math.min(xi, eta, 1 - xi - eta) < -2) break;
    }
    return [Number.NaN, Number.NaN, Number.NaN];
  }
}
