// The singular function boundary integral method of Christodoulou, Elliotis, Georgiou and Xenophontos (2012). A series
// meets the conditions beside the singular point. On the other sides Lagrange multipliers hold u and ∂u/∂n, and Green's
// identity turns ∫ΔuΔv into ∮(Δu·∂v/∂n − v·∂Δu/∂n).
import { norm } from '../../geometry/plane/vector';
import { leastSingularValue } from '../../linalg/dense/blocked-qr';
import { triangle } from '../../linalg/dense/factor';
import { gaussLegendre } from '../../numerics/quadrature/gauss';
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';
import { lagrangeWeights } from '../lagrange';
import type { Basis } from '../trefftz/basis';
import type { Model, Rows } from '../trefftz/fit';
import { apply, derivative, type Functional, laplacian, laplacianDerivative, scaled } from '../trefftz/functionals';
import { dataAt, type Place, placeOn, type Side } from '../trefftz/region';

/** Continuous piecewise polynomials on equal elements of each side, or constants if the degree is 0. */
export interface MultiplierSpace {
  sides: Side[];
  elements: number[];
  degree: number;
}

const gaussPoints = 15;
const heldCount = ({ condition }: Side): number => Number(condition.holdsValue) + Number(condition.holdsSlope);
const nodeCount = (elements: number, degree: number): number => (degree === 0 ? elements : elements * degree + 1);

export function multiplierSpace(sides: Side[], meshSize: number, degree: number): MultiplierSpace {
  return { sides, degree, elements: sides.map(({ length }) => Math.max(1, Math.ceil(length / meshSize - 1e-6))) };
}

/** M, the number of multiplier functions. */
export const multiplierCount = ({ sides, elements, degree }: MultiplierSpace): number =>
  sides.reduce((sum, side, i) => sum + heldCount(side) * nodeCount(elements[i], degree), 0);

/** The first node that reaches the parameter t of a side, and the values of the shape functions from there on. */
function shapesAt(t: number, elements: number, degree: number): { first: number; values: number[] } {
  const element = Math.min(elements - 1, Math.floor(t * elements));
  if (degree === 0) return { first: element, values: [1] };
  return { first: element * degree, values: lagrangeWeights(degree + 1, (t * elements - element) * degree, 1)[0] };
}

export interface MultiplierSolution {
  coefficients: Float64Array;
  /** For each side that holds the value, ∂Δu/∂n at the multiplier's nodes, and at any parameter. */
  multipliers: { side: Side; nodal: Float64Array; at(t: number): number }[];
  /** An estimate, for the scaled matrix. */
  condition: number;
}

/** Solves in place, without the usual test of the pivots: the late coefficients are noise, and the early ones sound. */
function solveScaled(
  workspace: Workspace,
  size: number,
  matrix: Pointer,
  rhs: Pointer,
): { x: Float64Array; condition: number } {
  const { kernels } = workspace;
  const [rows, columns, y] = [workspace.ints(size), workspace.ints(size), workspace.floats(size)];
  for (const order of [rows, columns]) kernels.fillSequence(size, order);
  const peak = kernels.largestMagnitude(size * size, matrix);
  const rank = kernels.eliminateLu(size, size, 1, matrix, rows, columns, y);
  kernels.permuteRows(0, size, 1, rows, rhs, y);
  workspace.floatView(y, size).fill(0, rank);
  kernels.solveTriangle(triangle.unitDiagonal, rank, 1, matrix, size, y, size);
  kernels.solveTriangle(triangle.upper, rank, 1, matrix, size, y, size);
  kernels.permuteRows(1, size, 1, columns, y, rhs);
  return {
    x: workspace.getFloats(rhs, size),
    condition: Math.min(1e300, peak / leastSingularValue(rank, matrix, size)),
  };
}

/**
 * Two rows at each Gauss point. `tests` are v and ∂v/∂n times the Gauss weight. `trials` are what they multiply: beside
 * a multiplier −∂Δu/∂n and Δu, and else the side's own condition, less its data. `held` are u and ∂u/∂n, less theirs.
 */
function gaussRows(
  { particular }: Model,
  places: { side: Side; place: Place; weight: number }[],
): Record<'tests' | 'trials' | 'held', Rows> {
  const points = Float64Array.from(places.flatMap(({ place }) => place.point));
  const known = particular?.(points);
  const rowsOf = (pick: (at: (typeof places)[number], order: number) => [Functional, number]): Rows => {
    const picked = places.flatMap((at) => [pick(at, 0), pick(at, 1)]);
    const rhs = Float64Array.from(
      picked,
      ([weights, data], row) => data - (known ? apply(weights, known, row >> 1) : 0),
    );
    return { points, weights: Float64Array.from(picked.flatMap(([weights]) => weights)), rhs };
  };
  const given = (side: Side, place: Place, order: number, sign = 1): [Functional, number] | undefined => {
    const constraint = side.condition.constraints.find((each) => each.order === order);
    return constraint && [scaled(constraint.functional(place), sign), sign * dataAt(constraint, place)];
  };
  const lowest = ({ normal }: Place, order: number): Functional => (order === 0 ? derivative() : derivative(normal));
  return {
    tests: rowsOf(({ place, weight }, order) => [scaled(lowest(place, order), weight), 0]),
    trials: rowsOf(({ side, place }, order) =>
      order === 0
        ? (given(side, place, 3, -1) ?? [scaled(laplacianDerivative(place.normal), -1), 0])
        : (given(side, place, 2) ?? [laplacian(), 0]),
    ),
    held: rowsOf(({ side, place }, order) => given(side, place, order) ?? [lowest(place, order), 0]),
  };
}

export function solveWithMultipliers(model: Model, basis: Basis, space: MultiplierSpace): MultiplierSolution {
  const { sides, elements, degree } = space;
  const rule = gaussLegendre(gaussPoints, [0, 1]);
  const places = sides.flatMap((side, index) =>
    Array.from({ length: elements[index] * gaussPoints }, (_, k) => {
      const t = (Math.floor(k / gaussPoints) + rule.points[k % gaussPoints]) / elements[index];
      const weight = (rule.weights[k % gaussPoints] * norm(side.curve.derivative(t))) / elements[index];
      return { side, index, t, place: placeOn(side.curve, t), weight };
    }),
  );
  const { tests, trials, held } = gaussRows(model, places);
  const [n, height] = [basis.size, 2 * places.length];
  let size = n;
  const starts = sides.map(({ condition }, i) =>
    [condition.holdsValue, condition.holdsSlope].map((holds) => {
      size += holds ? nodeCount(elements[i], degree) : 0;
      return holds ? size - nodeCount(elements[i], degree) : -1;
    }),
  );
  return withWorkspace((workspace) => {
    const { kernels } = workspace;
    const [v, u, matrix, rhs] = [height * n, height * n, size * size, size].map((length) => workspace.zeros(length));
    basis.fill(workspace, tests.points, tests.weights, v, height);
    basis.fill(workspace, trials.points, trials.weights, u, height);
    // The paper's diag K vanishes for a harmonic function, so columns are scaled by their size on the boundary.
    const scales = Array.from({ length: n }, (_, j) => {
      const [test, trial] = [v, u].map((block) => kernels.euclideanNorm(height, block + 8 * height * j));
      const scale = Math.sqrt(test) * Math.sqrt(Math.max(trial, test));
      for (const block of [v, u]) kernels.divide(height, scale, block + 8 * height * j);
      return scale;
    });
    kernels.gemm(1, 0, n, n, height, 1, v, height, u, height, 0, matrix, size);
    kernels.gemv(1, height, n, 1, v, height, workspace.putFloats(trials.rhs), 0, rhs);
    const [tested, entries, right] = [
      workspace.floatView(v, height * n),
      workspace.floatView(matrix, size * size),
      workspace.floatView(rhs, size),
    ];
    places.forEach(({ index, t, weight }, q) => {
      const { first, values } = shapesAt(t, elements[index], degree);
      starts[index].forEach((start, order) => {
        for (let k = 0, node = start + first; start >= 0 && k < values.length; k++, node++) {
          right[node] += weight * values[k] * held.rhs[2 * q + order];
          for (let j = 0; j < n; j++) {
            entries[j + size * node] += values[k] * tested[2 * q + order + height * j];
            entries[node + size * j] = entries[j + size * node];
          }
        }
      });
    });
    const { x, condition } = solveScaled(workspace, size, matrix, rhs);
    const multipliers = sides.flatMap((side, i) => {
      if (starts[i][0] < 0) return [];
      const nodal = x.slice(starts[i][0], starts[i][0] + nodeCount(elements[i], degree));
      const at = (t: number): number => {
        const { first, values } = shapesAt(t, elements[i], degree);
        return values.reduce((sum, value, k) => sum + value * nodal[first + k], 0);
      };
      return [{ side, nodal, at }];
    });
    return { coefficients: x.slice(0, n).map((value, j) => value / scales[j]), multipliers, condition };
  });
}
