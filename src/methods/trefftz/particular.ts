// Particular solutions of Δ²u = load.

import { largest } from '../../core/arrays';
import type { Point } from '../../core/schema';
import { solveLeastSquares } from '../../linalg/dense/qr';
import { withWorkspace } from '../../wasm/workspace';
import { Basis, type Parts, partsLength } from './basis';
import { type Complex, product } from './complex';
import { oddDirection } from './rational-basis';

/** Σ force · r² ln r/(8π). */
export function pointLoadSolution(loads: { at: Point; force: number }[]): Parts {
  const basis = new Basis();
  for (const { at } of loads) {
    basis.start({ kind: 'log', center: at, scale: oddDirection });
    basis.useFundamental(at, oddDirection);
  }
  return basis.combine(loads.map(({ force }) => force / (8 * Math.PI)));
}

/** Writes the parts of a real function from its derivatives by order, each from all x to all y. */
export function writeParts(derivatives: number[], parts: Float64Array, point: number): void {
  const [u, x, y, xx, xy, yy, xxx, xxy, xyy, yyy] = derivatives;
  const whole = [u, 0, x, -y, (xx - yy) / 2, -xy, (xxx - 3 * xyy) / 4, (yyy - 3 * xxy) / 4];
  parts.set([...whole, 0, 0, (xx + yy) / 4, 0, (xxx + xyy) / 4, -(xxy + yyy) / 4], partsLength * point);
}

/** A term Re(coefficient · zᵐ · z̄ⁿ) with m ≥ n. */
interface Term {
  m: number;
  n: number;
  coefficient: Complex;
}

function powersOf(z: Complex, count: number): Complex[] {
  const powers: Complex[] = [[1, 0]];
  while (powers.length < count) powers.push(product(powers[powers.length - 1], z));
  return powers;
}

/** Δ² takes z^(m+2) · z̄^(n+2) to 16(m + 1)(m + 2)(n + 1)(n + 2) · zᵐ · z̄ⁿ. */
function polynomialSolution(load: Term[]): Parts {
  const falling = (n: number, count: number): number => (count === 0 ? 1 : n * falling(n - 1, count - 1));
  // For each part, the counts of ∂/∂z and ∂/∂z̄ and a factor. Each term counts half as itself and half as its conjugate.
  const recipes = [
    [0, 0, 0.5],
    [1, 0, 1],
    [2, 0, 1],
    [3, 0, 1],
    [0, 0, 0],
    [1, 1, 0.5],
    [2, 1, 1],
  ];
  const table: number[] = [];
  for (const {
    m,
    n,
    coefficient: [re, im],
  } of load) {
    recipes.forEach(([byZ, byConjugate, share], part) => {
      for (const [p, q, sign] of [
        [m + 2, n + 2, 1],
        [n + 2, m + 2, -1],
      ]) {
        const factor =
          (share * falling(p, byZ) * falling(q, byConjugate)) / (16 * falling(m + 2, 2) * falling(n + 2, 2));
        if (factor !== 0) table.push(2 * part, p - byZ, q - byConjugate, factor * re, factor * sign * im);
      }
    });
  }
  const count = 3 + Math.max(...load.map(({ m }) => m));
  return (points) => {
    const parts = new Float64Array((partsLength * points.length) / 2);
    for (let i = 0, at = 0; i < points.length; i += 2, at += partsLength) {
      const powers = powersOf([points[i], points[i + 1]], count);
      for (let k = 0; k < table.length; k += 5) {
        const [a, b] = [powers[table[k + 1]], powers[table[k + 2]]];
        const [re, im] = [a[0] * b[0] + a[1] * b[1], a[1] * b[0] - a[0] * b[1]];
        parts[at + table[k]] += table[k + 3] * re - table[k + 4] * im;
        parts[at + table[k] + 1] += table[k + 3] * im + table[k + 4] * re;
      }
    }
    return parts;
  };
}

export const uniformSolution = (load: number): Parts => polynomialSolution([{ m: 0, n: 0, coefficient: [load, 0] }]);

const degrees = [1, 4, 8, 12, 16, 21, 27, 34];

/**
 * Fits a polynomial to a load, of the least degree that follows it to `accuracy` of its peak, or else as well as any
 * does. `sample` gives at least so many points of the domain. `misfit` is the largest at points that were not fitted.
 */
export function fittedSolution(
  load: (point: Point) => number,
  sample: (count: number) => Point[],
  accuracy: number,
): { solution: Parts; misfit: number } {
  let best = { terms: [] as Term[], misfit: Infinity };
  for (const degree of degrees) {
    const shapes: Term[] = [];
    for (let n = 0; 2 * n <= degree; n++) {
      for (let m = n; m + n <= degree; m++) {
        shapes.push({ m, n, coefficient: [1, 0] });
        if (m > n) shapes.push({ m, n, coefficient: [0, 1] });
      }
    }
    const rowOf = (point: Point): number[] => {
      const powers = powersOf(point, degree + 1);
      return shapes.map(
        ({ m, n, coefficient }) => product(coefficient, product(powers[m], [powers[n][0], -powers[n][1]]))[0],
      );
    };
    const points = sample(4 * shapes.length);
    const values = points.map(load);
    const [rows, columns] = [points.length, shapes.length];
    const x = withWorkspace((workspace) => {
      const [a, b, solution] = [
        workspace.floats(rows * columns),
        workspace.putFloats(values),
        workspace.floats(columns),
      ];
      const entries = workspace.floatView(a, rows * columns);
      for (const [i, point] of points.entries())
        for (const [j, entry] of rowOf(point).entries()) entries[i + rows * j] = entry;
      solveLeastSquares({ rows, columns, values: a }, b, solution, 1e-15);
      return workspace.getFloats(solution, columns);
    });
    const misfit = sample(400 + 2 * rows).reduce(
      (most, point) =>
        Math.max(most, Math.abs(rowOf(point).reduce((sum, entry, j) => sum + entry * x[j], -load(point)))),
      0,
    );
    const isStalled = degree > 16 && misfit > 0.3 * best.misfit;
    const terms = shapes.map((term, j): Term => ({ ...term, coefficient: product(term.coefficient, [x[j], 0]) }));
    if (misfit < best.misfit) best = { terms, misfit };
    if (isStalled || misfit <= accuracy * largest(values)) break;
  }
  return { solution: polynomialSolution(best.terms), misfit: best.misfit };
}
