// The public B-splines and NURBS: curves, and tensor products in any number of variables.
import * as v from 'valibot';
import { addUp } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { integerFrom, object, parse } from '../../core/schema';
import { checkArray, checkCount, checkOut } from '../../linalg/checks';
import { checkAxis, product } from '../../linalg/lines/grid';
import { keepChecked } from '../../linalg/lines/method';
import { basisSize, checkBasis, domainOf, type SplineBasis } from './basis';
import { ControlNet } from './net';

interface ControlPoints {
  /** One control point for each basis function, `dimension` numbers each. In a tensor product, axis 0 varies fastest. */
  coefficients: ArrayLike<number>;
  /** A positive weight for each control point makes the spline a NURBS. */
  weights?: ArrayLike<number>;
  /** The numbers in a control point and in a value. Default 1. */
  dimension?: number;
}

export interface BSplineDefinition extends SplineBasis, ControlPoints {}

export interface TensorSplineDefinition extends ControlPoints {
  /** The degree along each axis. */
  degrees: readonly number[];
  /** The knots along each axis. */
  knots: readonly ArrayLike<number>[];
}

/** Copies of a spline's control points. Changing them does not change the spline. */
interface KeptControlPoints {
  readonly coefficients: Float64Array;
  readonly weights: Float64Array | undefined;
  readonly dimension: number;
}

export interface BSpline extends KeptControlPoints {
  readonly degree: number;
  readonly knots: Float64Array;
  readonly domain: [start: number, end: number];
  /** The values, or a derivative, at each of `xs`. At an inner knot they are taken from the right. */
  evaluate(xs: ArrayLike<number>, derivative?: number, out?: Float64Array): Float64Array;
  /** The same curve with the knot x added, by default once. */
  insertKnot(x: number, times?: number): BSpline;
}

export interface TensorSpline extends KeptControlPoints {
  readonly degrees: number[];
  readonly knots: Float64Array[];
  readonly domain: [start: number, end: number][];
  /** The values at points whose coordinates come in turn. `derivative` is an order for each axis, by default 0. */
  evaluate(points: ArrayLike<number>, derivative?: readonly number[], out?: Float64Array): Float64Array;
  /** The same function with the knot x added along an axis, by default once. */
  insertKnot(axis: number, x: number, times?: number): TensorSpline;
}

/** Leibniz's rule for a NURBS takes work that grows with the square of the order. */
const mostRationalOrder = 10;

function createNet(
  bases: SplineBasis<Float64Array>[],
  { coefficients, weights, dimension = 1 }: ControlPoints,
): ControlNet {
  checkCount('dimension', dimension, 1);
  const count = product(bases.map(basisSize));
  checkArray('coefficients', coefficients);
  if (coefficients.length !== dimension * count) {
    throw new InputError(
      `coefficients must have length ${dimension * count}, for ${count} control points of dimension ${dimension}, but has length ${coefficients.length}. An axis has knots.length − degree − 1 control points.`,
    );
  }
  const plain = keepChecked('coefficients', coefficients);
  if (weights === undefined) return new ControlNet(bases, dimension, false, plain);
  checkArray('weights', weights, count);
  const points = new Float64Array((dimension + 1) * count);
  for (const [i, weight] of keepChecked('weights', weights).entries()) {
    if (weight <= 0) throw new InputError(`weights[${i}] must be positive, but is ${weight}.`);
    for (let c = 0; c < dimension; c++) points[(dimension + 1) * i + c] = weight * plain[dimension * i + c];
    points[(dimension + 1) * i + dimension] = weight;
  }
  return new ControlNet(bases, dimension, true, points);
}

function controlPointsOf({ points, dimension, width, isRational }: ControlNet): KeptControlPoints {
  if (!isRational) return { coefficients: points.slice(), weights: undefined, dimension };
  const weights = points.filter((_, i) => i % width === dimension);
  const weighted = points.filter((_, i) => i % width < dimension);
  return { coefficients: weighted.map((value, i) => value / weights[Math.floor(i / dimension)]), weights, dimension };
}

function evaluate(
  net: ControlNet,
  name: string,
  given: ArrayLike<number>,
  orders: readonly number[],
  out?: Float64Array,
): Float64Array {
  const axes = net.bases.length;
  checkArray(name, given);
  if (given.length % axes !== 0) {
    throw new InputError(`${name} must hold ${axes} coordinates for each point, but has length ${given.length}.`);
  }
  checkArray('derivative', orders, axes);
  for (const order of orders) checkCount('derivative', order);
  if (net.isRational && addUp(orders) > mostRationalOrder) {
    throw new InputError(`derivative must be of order ${mostRationalOrder} at most for a NURBS, but is ${orders}.`);
  }
  const length = (net.dimension * given.length) / axes;
  checkOut(out, length);
  // Results are written batch by batch, so points that share memory with them are copied first.
  const xs = given instanceof Float64Array && given.buffer !== out?.buffer ? given : new Float64Array(given);
  const capped = net.isRational ? orders : orders.map((order, a) => Math.min(order, net.bases[a].degree + 1));
  return net.evaluate(name, xs, capped, out ?? new Float64Array(length));
}

function withKnots(net: ControlNet, axis: number, x: number, times: number): ControlNet {
  checkCount('times', times);
  for (let i = 0; i < times; i++) net = net.withKnot(axis, x);
  return net;
}

function curveOf(net: ControlNet): BSpline {
  const [basis] = net.bases;
  return {
    degree: basis.degree,
    knots: basis.knots.slice(),
    domain: domainOf(basis),
    ...controlPointsOf(net),
    evaluate: (xs, derivative = 0, out) => evaluate(net, 'xs', xs, [derivative], out),
    insertKnot: (x, times = 1) => curveOf(withKnots(net, 0, x, times)),
  };
}

function tensorOf(net: ControlNet): TensorSpline {
  const { bases } = net;
  return {
    degrees: bases.map(({ degree }) => degree),
    knots: bases.map(({ knots }) => knots.slice()),
    domain: bases.map(domainOf),
    ...controlPointsOf(net),
    evaluate: (points, derivative = bases.map(() => 0), out) => evaluate(net, 'points', points, derivative, out),
    insertKnot(axis, x, times = 1) {
      checkAxis(axis, bases.length);
      return tensorOf(withKnots(net, axis, x, times));
    },
  };
}

const controlEntries = (): v.ObjectEntries => ({
  coefficients: v.unknown(),
  weights: v.optional(v.unknown()),
  dimension: v.optional(integerFrom(1)),
});

/** A B-spline or NURBS of any degree and knots. Evaluating it outside its domain is an `InputError`. */
export function bspline(definition: BSplineDefinition): BSpline {
  parse(object({ degree: v.unknown(), knots: v.unknown(), ...controlEntries() }), definition, 'spline');
  return curveOf(createNet([checkBasis(definition)], definition));
}

/** A tensor product of B-splines, or a NURBS surface or volume, with a degree and knots for each axis. */
export function tensorSpline(definition: TensorSplineDefinition): TensorSpline {
  const list = v.pipe(v.array(v.unknown()), v.minLength(1, 'an entry for each axis'));
  parse(object({ degrees: list, knots: list, ...controlEntries() }), definition, 'spline');
  checkArray('degrees', definition.degrees, definition.knots.length);
  const bases = definition.knots.map((knots, a) => checkBasis({ degree: definition.degrees[a], knots }, `[${a}]`));
  return tensorOf(createNet(bases, definition));
}
