// The compact discrete biharmonic operator on a uniform grid. Equation numbers are as in clamped.ts.
import * as v from 'valibot';
import { addUp, largest } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { type Fn1, toSampler } from '../../core/functions';
import { checkLimit, limits } from '../../core/limits';
import { finite, integerFrom, object, parse, positive } from '../../core/schema';
import { checkCount, getChecked, putChecked } from '../../linalg/checks';
import { largestEigenpairs } from '../../linalg/eigen/lanczos';
import { solveTridiagonal } from '../../linalg/lines/lines';
import { type BSpline, bspline } from '../../numerics/splines/spline';
import { withWorkspace } from '../../wasm/workspace';
import { subdivide } from '../curve';
import { type ClampedInterval, intervalSchema } from './clamped';

export interface CompactGrid extends ClampedInterval {
  /** At least 2. The grid has one more node. */
  intervals: number;
}

/** A number for each end. */
export type EndPair = readonly [left: number, right: number];

export interface GridFunction {
  values: Float64Array;
  slopes: Float64Array;
}

/** The clamped cubic spline through grid values. Its slopes are their Hermitian derivative. */
export interface CompactSpline extends GridFunction {
  /** For values and derivatives anywhere. */
  curve: BSpline;
  /** s″ at every node (4.11), which is accurate to second order only. */
  curvatures: Float64Array;
  /** The jump of s‴ at each inner node (4.10). */
  jumps: Float64Array;
  /** ∫ s″² over each interval (4.13). */
  energies: Float64Array;
  /** Their sum (4.14). */
  energy: number;
}

export interface CompactModes {
  /** Ascending. */
  values: Float64Array;
  /** Each has a norm of 1, and rises from the left end. */
  modes: GridFunction[];
}

/**
 * Grid functions hold a number for each node, ends included. Differences exist at the inner nodes, and their two end
 * entries are 0. End slopes default to zero.
 */
export interface CompactBiharmonic {
  nodes: Float64Array;
  step: number;
  /** δ (3.5). */
  firstDifference(values: ArrayLike<number>): Float64Array;
  /** δ² (3.5). */
  secondDifference(values: ArrayLike<number>): Float64Array;
  /** σ (3.6). */
  simpson(values: ArrayLike<number>): Float64Array;
  /** h Σ uⱼvⱼ. */
  innerProduct(first: ArrayLike<number>, second: ArrayLike<number>): number;
  /** (3.2). */
  norm(values: ArrayLike<number>): number;
  /** (3.3). */
  maxNorm(values: ArrayLike<number>): number;
  /** The fourth-order first derivative (3.8). */
  hermitianDerivative(values: ArrayLike<number>, endSlopes?: EndPair): Float64Array;
  /** The fourth-order second derivative (3.10). */
  secondDerivative(values: ArrayLike<number>, endSlopes?: EndPair): Float64Array;
  /** The stiffness times δ⁴ (3.9). */
  apply(values: ArrayLike<number>, endSlopes?: EndPair): Float64Array;
  /** The inverse of `apply` (6.5), in linear time. A force P at a node is a load of P / step there. */
  solve(load: Fn1 | ArrayLike<number>, ends?: { values?: EndPair; slopes?: EndPair }): GridFunction;
  spline(values: ArrayLike<number>, endSlopes?: EndPair): CompactSpline;
  /** The lowest eigenpairs. `corrected` adds the leading term of the error, λ²h⁴/720, to each value. */
  eigen(count: number, options?: { corrected?: boolean }): CompactModes;
  /** The sum of the reciprocals of all eigenvalues (7.11). */
  trace: number;
}

const mostCompactIntervals = 4_000_000;

const pairSchema = (): v.GenericSchema<EndPair | undefined, EndPair> =>
  v.optional(v.strictTuple([finite, finite], 'two numbers [left, right]'), [0, 0]);

/** The response of a clamped unit beam to forces at its nodes. */
function applyGreen(forces: Float64Array): GridFunction {
  const { length } = forces;
  return withWorkspace((workspace) => {
    const [values, slopes] = [workspace.floats(length), workspace.floats(length)];
    workspace.kernels.applyClampedGreen(length - 1, workspace.putFloats(forces), values, slopes);
    return { values: getChecked(workspace, values, length), slopes: getChecked(workspace, slopes, length) };
  });
}

/** Eigenpairs of the kernel matrix, which keeps the low modes that δ⁴ itself loses to rounding. */
function unitModes(n: number, count: number): { value: number; vector: Float64Array }[] {
  const size = n - 1;
  return withWorkspace((workspace) => {
    const [forces, values, slopes] = [workspace.zeros(n + 1), workspace.floats(n + 1), workspace.floats(n + 1)];
    const multiply = (x: number, y: number, columns: number): void => {
      for (let j = 0; j < columns; j++) {
        workspace.copyFloats(x + 8 * j * size, forces + 8, size);
        workspace.kernels.applyClampedGreen(n, forces, values, slopes);
        workspace.copyFloats(values + 8, y + 8 * j * size, size);
      }
    };
    const found = largestEigenpairs(workspace, { size, multiply, solve: () => {} }, count, 1e-16);
    return Array.from(found.values, (value, j) => {
      const vector = new Float64Array(n + 1);
      vector.set(workspace.floatView(found.vectors + 8 * j * size, size), 1);
      return { value: n / value, vector };
    });
  });
}

/** Differences, splines, solves and eigenvalues of the compact fourth-order approximation to u⁗ with clamped ends. */
export function compactBiharmonic(grid: CompactGrid): CompactBiharmonic {
  const schema = object({
    intervals: integerFrom(2),
    interval: v.optional(intervalSchema(), [0, 1]),
    stiffness: v.optional(positive, 1),
  });
  const { intervals: n, interval, stiffness } = parse(schema, grid);
  checkLimit(n, mostCompactIntervals, 'intervals');
  const nodes = subdivide(interval, n);
  const length = interval[1] - interval[0];
  const h = length / n;
  const checked = (values: ArrayLike<number>, name = 'values'): Float64Array =>
    withWorkspace((workspace) => workspace.getFloats(putChecked(workspace, name, values, n + 1), n + 1));
  const inner = (entry: (j: number) => number): Float64Array => nodes.map((_, j) => (j > 0 && j < n ? entry(j) : 0));
  const first = (u: Float64Array, j: number): number => (u[j + 1] - u[j - 1]) / (2 * h);
  const second = (u: Float64Array, j: number): number => (u[j + 1] - u[j] - (u[j] - u[j - 1])) / (h * h);

  function withSlopes(given: ArrayLike<number>, endSlopes?: EndPair): GridFunction {
    const values = checked(given);
    const rhs = inner((j) => 6 * first(values, j));
    [rhs[0], rhs[n]] = parse(pairSchema(), endSlopes, 'endSlopes');
    const [lower, upper] = [new Float64Array(n).fill(1, 0, -1), new Float64Array(n).fill(1, 1)];
    return { values, slopes: solveTridiagonal(lower, new Float64Array(n + 1).fill(1).fill(4, 1, n), upper, rhs) };
  }
  const fourth = ({ values, slopes }: GridFunction, factor: number): Float64Array =>
    inner((j) => (factor * 12 * (first(slopes, j) - second(values, j))) / (h * h));
  function innerProduct(u: ArrayLike<number>, w: ArrayLike<number>): number {
    return withWorkspace((workspace) => {
      const [x, y] = [putChecked(workspace, 'first', u, n + 1), putChecked(workspace, 'second', w, n + 1)];
      return h * workspace.kernels.dot(n + 1, x, y);
    });
  }

  return {
    nodes: nodes.slice(),
    step: h,
    firstDifference: (values) => inner(first.bind(undefined, checked(values))),
    secondDifference: (values) => inner(second.bind(undefined, checked(values))),
    simpson(values) {
      const u = checked(values);
      return inner((j) => (u[j - 1] + 4 * u[j] + u[j + 1]) / 6);
    },
    innerProduct,
    norm: (values) => Math.sqrt(innerProduct(values, values)),
    maxNorm: (values) => largest(checked(values)),
    hermitianDerivative: (values, endSlopes) => withSlopes(values, endSlopes).slopes,
    secondDerivative(given, endSlopes) {
      const { values, slopes } = withSlopes(given, endSlopes);
      return inner((j) => 2 * second(values, j) - first(slopes, j));
    },
    apply: (values, endSlopes) => fourth(withSlopes(values, endSlopes), stiffness),
    solve(load, ends = {}) {
      const held = parse(object({ values: pairSchema(), slopes: pairSchema() }), ends, 'ends');
      const isDatum = typeof load === 'number' || typeof load === 'string' || typeof load === 'function';
      const sampler = isDatum && toSampler(load, ['x'], 'load');
      const samples = sampler ? inner((j) => sampler(nodes[j])) : checked(load as ArrayLike<number>, 'load');
      const { values, slopes } = applyGreen(samples.map((f) => (f * h * length ** 3) / stiffness));
      // Add the cubic that matches the ends.
      const chord = held.values[1] - held.values[0];
      const [left, right] = held.slopes.map((slope) => slope * length - chord);
      for (let j = 0; j <= n; j++) {
        const [t, s] = [j / n, (n - j) / n];
        values[j] += s * held.values[0] + t * held.values[1] + s * t * (s * left - t * right);
        slopes[j] = (slopes[j] + chord + s * (s - 2 * t) * left + t * (t - 2 * s) * right) / length;
      }
      return { values, slopes };
    },
    spline(given, endSlopes) {
      const { values, slopes } = withSlopes(given, endSlopes);
      const excess = (j: number): number => slopes[j] + slopes[j + 1] - (2 * (values[j + 1] - values[j])) / h;
      const turn = (j: number): number => slopes[j + 1] - slopes[j];
      const curvatures = nodes.map((_, j) => (j < n ? turn(j) - 3 * excess(j) : turn(j - 1) + 3 * excess(j - 1)) / h);
      const energies = nodes.subarray(1).map((_, j) => (turn(j) ** 2 + 3 * excess(j) ** 2) / h);
      const knots = Float64Array.from({ length: n + 7 }, (_, j) => nodes[Math.min(n, Math.max(0, j - 3))]);
      // A cubic's B-spline coefficient is its blossom at three neighboring knots.
      const coefficients = Float64Array.from({ length: n + 3 }, (_, i) => {
        const j = Math.min(n, Math.max(0, i - 1));
        const [before, after] = [knots[i + 1] - nodes[j], knots[i + 3] - nodes[j]];
        return values[j] + (slopes[j] * (before + after)) / 3 + (curvatures[j] * before * after) / 6;
      });
      const curve = bspline({ degree: 3, knots, coefficients });
      const energy = addUp(energies);
      return { values, slopes, curve, curvatures, jumps: fourth({ values, slopes }, h), energies, energy };
    },
    eigen(count, options = {}) {
      const { corrected } = parse(object({ corrected: v.optional(v.boolean()) }), options, 'options');
      checkCount('count', count);
      if (count >= n) throw new InputError(`count is ${count}, but ${n} intervals have only ${n - 1} eigenvalues.`);
      checkLimit(count, limits.modes, 'modes');
      const pairs = unitModes(n, count);
      const values = Float64Array.from(pairs, ({ value }) => (corrected ? value + value ** 2 / (720 * n ** 4) : value));
      const modes = pairs.map(({ vector }) =>
        withSlopes(vector.map((entry) => (entry * Math.sign(vector[1])) / Math.sqrt(h))),
      );
      return { values: values.map((value) => (stiffness * value) / length ** 4), modes };
    },
    trace: (length ** 4 / stiffness) * (1 / 420 + 1 / (180 * n ** 4) - 1 / (126 * n ** 6)),
  };
}
