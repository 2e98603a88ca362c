// Forms with constant coefficients on a parallelepiped, or on one of its sides, without quadrature in space. The basis
// is a product of Legendre polynomials, so each pair of derivatives gives a product of small and mostly sparse matrices.
import { range } from '../../core/arrays';
import type { Placement } from '../../geometry/mapped/cell';
import { Frames } from '../../geometry/mapped/frames';
import { type Facet, sitesOf } from '../../geometry/mapped/reference';
import { type Basis, basisOf, tabulate } from '../../numerics/polynomials/basis';
import { jetsOf } from '../../numerics/polynomials/jets';
import { gaussLegendre } from '../../numerics/quadrature/gauss';
import type { Pointer, Workspace } from '../../wasm/workspace';

/** Below this many functions, quadrature is as quick. */
const leastSize = 100;

export const isSeparable = ({ bend, reference }: Placement, { family, size }: Basis): boolean =>
  !bend && reference.family === 'cube' && family === 'cube' && size >= leastSize;

/** The entries of a small matrix that are not zero, as its row and column times the axis's stride, and their value. */
type Entries = [row: number, column: number, value: number][];

/** For two orders of Taylor coefficients, the products of all pairs of polynomials: integrated, or at one end. */
function lineProducts(
  scratch: Workspace,
  degree: number,
  stride: number,
  end?: number,
): (a: number, b: number) => Entries {
  const [n, jets] = [degree + 1, jetsOf(1, 3)];
  const { points, weights } = end === undefined ? gaussLegendre(n, [0, 1]) : { points: [end], weights: [1] };
  const rows = points.length * jets.size;
  const sites = Array.from(points, (x) => [x, 0, 0]).flat();
  const table = scratch.getFloats(tabulate(scratch, basisOf('cube', 1, degree), jets, sites), rows * n);
  return (a, b) => {
    const entries: Entries = [];
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < n; i++) {
        let [sum, size] = [0, 0];
        for (let q = 0; q < points.length; q++) {
          const term = weights[q] * table[i * rows + q * jets.size + a] * table[j * rows + q * jets.size + b];
          sum += term;
          size += Math.abs(term);
        }
        if (Math.abs(sum) > 1e-13 * size) entries.push([i * stride, j * stride, sum]);
      }
    }
    return entries;
  };
}

/**
 * The matrix of Σₖ testₖ(v)·trialₖ(u), integrated over the reference cell or over a whole side of it. Each operator is
 * a weight for each entry of the frames' jets.
 */
export function separableMatrix(
  { tables, scratch, cell, jets }: Frames,
  { size, degree, dimension, exponents }: Basis,
  tests: number[][],
  trials: number[][],
  facet?: Facet,
): Pointer {
  const identity = scratch.putFloats(range(jets.size ** 2).map((k) => Number(k % (jets.size + 1) === 0)));
  const center = new Frames(tables, scratch, cell, sitesOf([cell.reference.center]), jets.order);
  const count = tests.length;
  const [left, right] = [tests, trials].map((operators) =>
    scratch.getFloats(center.apply(operators.flat(), count, identity, jets.size), count * jets.size),
  );
  const n = degree + 1;
  const lines = range(3).map((axis) =>
    axis < dimension
      ? lineProducts(scratch, degree, n ** axis, facet?.normal[axis] ? facet.corners[0][axis] : undefined)
      : (): Entries => [[0, 0, 1]],
  );
  const places = new Int32Array(size);
  for (const [f, [i, j, k]] of exponents.entries()) places[i + n * (j + n * k)] = f;
  const matrix = scratch.zeros(size * size);
  const view = scratch.floatView(matrix, size * size);
  jets.exponents.forEach((ofTest, a) => {
    jets.exponents.forEach((ofTrial, b) => {
      let factor = 0;
      for (let r = 0; r < count; r++) factor += left[r + a * count] * right[r + b * count];
      if (factor !== 0)
        addProduct(
          view,
          places,
          factor,
          lines.map((line, axis) => line(ofTest[axis], ofTrial[axis])),
        );
    });
  });
  return matrix;
}

function addProduct(matrix: Float64Array, places: Int32Array, factor: number, [xs, ys, zs]: Entries[]): void {
  for (const z of zs) {
    for (const y of ys) {
      const row = z[0] + y[0];
      const column = z[1] + y[1];
      const weight = factor * z[2] * y[2];
      for (const x of xs) matrix[places[row + x[0]] + places.length * places[column + x[1]]] += weight * x[2];
    }
  }
}
