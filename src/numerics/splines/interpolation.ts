// Splines through given values. The collocation matrix is banded, and a tensor product solves it along each axis.
import * as v from 'valibot';
import { InputError } from '../../core/errors';
import { integerFrom, object, parse } from '../../core/schema';
import { checkArray } from '../../linalg/checks';
import { product } from '../../linalg/lines/grid';
import { solveLines } from '../../linalg/lines/lines';
import { keepChecked } from '../../linalg/lines/method';
import { type BasisValues, bsplineBasis, type SplineBasis } from './basis';
import { type BSpline, bspline, type TensorSpline, tensorSpline } from './spline';

/** 'natural' has a zero second derivative. A slope has `dimension` numbers. */
export type SplineEnd = 'not-a-knot' | 'natural' | { slope: number | readonly number[] };

export interface SplineData {
  /** The sites, in ascending order. */
  x: ArrayLike<number>;
  /** The value at each site, `dimension` numbers each. */
  values: ArrayLike<number>;
  /** The default is 3, or less if there are fewer than four sites. */
  degree?: number;
  dimension?: number;
  /** The condition at both ends, or at each. Only cubics take another than the default, 'not-a-knot'. */
  ends?: SplineEnd | { left: SplineEnd; right: SplineEnd };
}

export interface GridSplineData {
  /** The sites along each axis, in ascending order. */
  axes: readonly ArrayLike<number>[];
  /** The value at each node of the grid, `dimension` numbers each. Axis 0 varies fastest. */
  values: ArrayLike<number>;
  /** The default is 3 along each axis, or less if it has fewer than four sites. */
  degrees?: readonly number[];
  dimension?: number;
}

function checkSites(name: string, given: ArrayLike<number>, least: number): Float64Array {
  checkArray(name, given);
  const x = keepChecked(name, given);
  if (x.length < least) throw new InputError(`${name} needs at least ${least} sites, but has ${x.length}.`);
  const i = x.findIndex((site, k) => site <= x[k - 1]);
  if (i > 0) throw new InputError(`${name} must ascend, but entry ${i} is ${x[i]}, after ${x[i - 1]}.`);
  return x;
}

const defaultDegree = (x: ArrayLike<number>): number => Math.max(1, Math.min(3, (x?.length ?? 0) - 1));

/** Knots at the sites, or between them for an even degree, less those nearest an end that has no condition. */
function basisThrough(x: Float64Array, degree: number, left = 0, right = 0): SplineBasis {
  const size = x.length + left + right;
  const knots = new Float64Array(size + degree + 1).fill(x[0]).fill(x[x.length - 1], size);
  for (let i = degree + 1; i < size; i++) {
    const site = i - left - (degree + 1) / 2;
    knots[i] = (x[Math.floor(site)] + x[Math.ceil(site)]) / 2;
  }
  return { degree, knots };
}

/** The diagonals of the square matrix with these rows. */
function diagonalsOf(degree: number, blocks: BasisValues[]): Float64Array[] {
  const size = blocks.reduce((sum, { first }) => sum + first.length, 0);
  const diagonals = Array.from({ length: 2 * degree + 1 }, () => new Float64Array(size));
  let [row, width] = [0, 0];
  for (const { first, values } of blocks) {
    for (let i = 0; i < first.length; i++, row++) {
      for (let j = 0; j <= degree; j++) {
        const [offset, value] = [first[i] + j - row, values[i * (degree + 1) + j]];
        if (value === 0) continue;
        diagonals[degree + offset][row] = value;
        width = Math.max(width, Math.abs(offset));
      }
    }
  }
  return diagonals.slice(degree - width, degree + width + 1);
}

/** The equation of an end, if it has one. It is scaled by the end's step, to be of the size of the others. */
function endEquations(
  basis: SplineBasis,
  end: SplineEnd,
  at: number,
  step: number,
  dimension: number,
): [BasisValues[], number[]] {
  if (end === 'not-a-knot') return [[], []];
  const [order, data] = end === 'natural' ? [2, new Array(dimension).fill(0)] : [1, [end.slope].flat()];
  checkArray('ends.slope', data, dimension);
  const { first, values } = bsplineBasis(basis, [at], order);
  return [[{ first, values: values.map((value) => value * step ** order) }], data.map((value) => value * step)];
}

/** The spline of any degree through the values at the sites. */
export function interpolateSpline(data: SplineData): BSpline {
  const finite = v.pipe(v.number(), v.finite());
  const end = v.union([v.picklist(['not-a-knot', 'natural']), object({ slope: v.union([finite, v.array(finite)]) })]);
  const schema = object({
    x: v.unknown(),
    values: v.unknown(),
    degree: v.optional(integerFrom(1)),
    dimension: v.optional(integerFrom(1), 1),
    ends: v.optional(
      v.union([end, object({ left: end, right: end })], "'not-a-knot', 'natural', { slope } or { left, right }"),
      'not-a-knot',
    ),
  });
  const { dimension, ends } = parse(schema, data, 'data');
  const { left, right } = typeof ends === 'object' && 'left' in ends ? ends : { left: ends, right: ends };
  const [extraLeft, extraRight] = [left, right].map((each) => Number(each !== 'not-a-knot'));
  const extra = extraLeft + extraRight;
  const { degree = extra > 0 ? 3 : defaultDegree(data.x) } = data;
  if (extra > 0 && degree !== 3) throw new InputError(`ends applies to cubics only, but degree is ${degree}.`);
  const x = checkSites('x', data.x, degree + 1 - extra);
  checkArray('values', data.values, dimension * x.length);
  const basis = basisThrough(x, degree, extraLeft, extraRight);
  const last = x.length - 1;
  const [leftRows, leftData] = endEquations(basis, left, x[0], x[1] - x[0], dimension);
  const [rightRows, rightData] = endEquations(basis, right, x[last], x[last] - x[last - 1], dimension);
  const rhs = new Float64Array(dimension * (x.length + extra));
  rhs.set(leftData);
  rhs.set(keepChecked('values', data.values), leftData.length);
  rhs.set(rightData, rhs.length - rightData.length);
  const diagonals = diagonalsOf(degree, [...leftRows, bsplineBasis(basis, x), ...rightRows]);
  const coefficients = solveLines({ shape: [dimension, x.length + extra], axis: 1, diagonals }, rhs, rhs);
  return bspline({ ...basis, coefficients, dimension });
}

/** The tensor-product spline through the values on a grid, with not-a-knot ends. */
export function interpolateGrid(data: GridSplineData): TensorSpline {
  const schema = object({
    axes: v.pipe(v.array(v.unknown()), v.minLength(1, 'the sites along each axis')),
    values: v.unknown(),
    degrees: v.optional(v.array(integerFrom(1))),
    dimension: v.optional(integerFrom(1), 1),
  });
  const { dimension, degrees = data.axes.map(defaultDegree) } = parse(schema, data, 'data');
  checkArray('degrees', degrees, data.axes.length);
  const axes = data.axes.map((x, a) => checkSites(`axes[${a}]`, x, degrees[a] + 1));
  const shape = [dimension, ...axes.map((x) => x.length)];
  checkArray('values', data.values, product(shape));
  const coefficients = keepChecked('values', data.values);
  const knots = axes.map((x, a) => {
    const basis = basisThrough(x, degrees[a]);
    const diagonals = diagonalsOf(degrees[a], [bsplineBasis(basis, x)]);
    solveLines({ shape, axis: a + 1, diagonals }, coefficients, coefficients);
    return basis.knots;
  });
  return tensorSpline({ degrees, knots, coefficients, dimension });
}
