// The control net of a spline in any number of variables: its evaluation, and knot insertion.

import { binomial } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { getChecked } from '../../linalg/checks';
import { linesAlong, product } from '../../linalg/lines/grid';
import { Resident } from '../../wasm/resident';
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';
import { basisSize, domainOf, PlacedBasis, type SplineBasis } from './basis';

/** Writes one derivative of the net's polynomial spline at the located points of a batch. */
type Sampler = (count: number, orders: readonly number[], out: Pointer) => void;

/** Points are taken in batches that stay in the cache. */
const batchPoints = 4096;
/** Up to this degree, a span's polynomial is as accurate in powers of x as in the basis. */
const mostPieceDegree = 7;

/** All derivative orders up to the given ones, each after those below it. */
function ordersUpTo(orders: readonly number[]): number[][] {
  return orders.reduce<number[][]>(
    (lists, most) => lists.flatMap((list) => Array.from({ length: most + 1 }, (_, order) => [...list, order])),
    [[]],
  );
}

export class ControlNet {
  /** The numbers in a control point. A rational one is multiplied by its weight, which follows it. */
  readonly width: number;
  private resident: Resident | undefined;

  constructor(
    readonly bases: readonly SplineBasis<Float64Array>[],
    readonly dimension: number,
    readonly isRational: boolean,
    readonly points: Float64Array,
  ) {
    this.width = dimension + Number(isRational);
  }

  /** A mixed derivative at points whose coordinates come in turn. `name` is theirs in messages. */
  evaluate(name: string, xs: Float64Array, orders: readonly number[], out: Float64Array): Float64Array {
    const { dimension, width } = this;
    const axes = this.bases.length;
    const total = xs.length / axes;
    const room = Math.min(total, batchPoints) + 1;
    return withWorkspace((workspace) => {
      const [points, ...knots] = this.pin(workspace);
      const bases = this.bases.map((basis, a) => new PlacedBasis(workspace, basis, knots[a], total));
      const batch = workspace.floats(axes * room);
      const spans = bases.map(() => workspace.ints(room));
      const [{ basis, last }] = bases;
      const hasPieces = axes === 1 && basis.degree <= mostPieceDegree && total > 2 * (basis.degree + 1) * (last + 64);
      const sample = hasPieces
        ? this.pieceSampler(workspace, bases[0], points, batch, spans[0])
        : this.basisSampler(workspace, bases, points, batch, spans, room);
      const needed = this.isRational ? ordersUpTo(orders) : [orders];
      const results = needed.map(() => workspace.floats(width * room));
      const result = results[results.length - 1];
      for (let first = 0; first < total; first += batchPoints) {
        const count = Math.min(batchPoints, total - first);
        workspace.floatView(batch, axes * count).set(xs.subarray(axes * first, axes * (first + count)));
        for (let a = 0; a < axes; a++) {
          bases[a].locate(count, batch + 8 * a, axes, spans[a], (i) => `${name}[${axes * (first + i) + a}]`);
        }
        for (let k = 0; k < needed.length; k++) sample(count, needed[k], results[k]);
        if (this.isRational) this.divide(workspace, count, needed, results);
        getChecked(workspace, result, dimension * count, out.subarray(dimension * first, dimension * (first + count)));
      }
      return out;
    });
  }

  /** The same spline with one more knot, by Boehm's rule: each new point lies between two old ones. */
  withKnot(axis: number, x: number): ControlNet {
    const basis = this.bases[axis];
    const { degree, knots } = basis;
    const [start, end] = domainOf(basis);
    if (!(typeof x === 'number' && x >= start && x <= end)) {
      throw new InputError(`The new knot is ${x}, outside the spline's interval from ${start} to ${end}.`);
    }
    if (knots.filter((knot) => knot === x).length > degree) {
      throw new InputError(`The knot ${x} cannot appear more than ${degree + 1} times at degree ${degree}.`);
    }
    const span = knots.findLastIndex((knot) => knot < end && knot <= x);
    const { length, step } = linesAlong([this.width, ...this.bases.map(basisSize)], axis + 1);
    const old = this.points;
    const points = new Float64Array((old.length / length) * (length + 1));
    for (let slab = 0, to = 0; slab < old.length; slab += length * step) {
      for (let i = 0; i <= length; i++) {
        const from = slab + i * step;
        const share = i <= span - degree ? 1 : i > span ? 0 : (x - knots[i]) / (knots[i + degree] - knots[i]);
        for (let k = from; k < from + step; k++) {
          points[to++] = (share > 0 ? share * old[k] : 0) + (share < 1 ? (1 - share) * old[k - step] : 0);
        }
      }
    }
    const longer = new Float64Array(knots.length + 1).fill(x);
    longer.set(knots.subarray(0, span + 1));
    longer.set(knots.subarray(span + 1), span + 2);
    return new ControlNet(this.bases.with(axis, { degree, knots: longer }), this.dimension, this.isRational, points);
  }

  /** The addresses of the points and of each axis's knots. They are copied in once, so a call for one point is quick. */
  private pin(workspace: Workspace): Pointer[] {
    const arrays = [this.points, ...this.bases.map(({ knots }) => knots)];
    const resident = this.resident ?? new Resident(arrays.reduce((sum, array) => sum + array.byteLength, 0));
    let end = workspace.pin(resident);
    const pointers = arrays.map((array) => {
      if (!this.resident) workspace.floatView(end, array.length).set(array);
      end += array.byteLength;
      return end - array.byteLength;
    });
    this.resident = resident;
    return pointers;
  }

  private basisSampler(
    workspace: Workspace,
    bases: PlacedBasis[],
    points: Pointer,
    xs: Pointer,
    spans: Pointer[],
    room: number,
  ): Sampler {
    const degrees = this.bases.map(({ degree }) => degree);
    const sizes = this.bases.map(basisSize);
    const values = degrees.map((degree) => workspace.floats((degree + 1) * room));
    const axes = workspace.putInts(
      degrees.flatMap((degree, a) => [degree, 8 * this.width * product(sizes.slice(0, a)), spans[a], values[a]]),
    );
    const scratch = workspace.floats(2 * product(degrees.slice(1).map((degree) => degree + 1)));
    return (count, orders, out) => {
      for (const [a, basis] of bases.entries())
        basis.evaluate(count, xs + 8 * a, bases.length, spans[a], orders[a], values[a]);
      workspace.kernels.combineBasis(count, bases.length, axes, this.width, points, scratch, out);
    };
  }

  /** For many points on a curve: each span's Taylor polynomial about its center is found once. */
  private pieceSampler(
    workspace: Workspace,
    placed: PlacedBasis,
    points: Pointer,
    xs: Pointer,
    spans: Pointer,
  ): Sampler {
    const { degree, knots } = placed.basis;
    const { width } = this;
    const count = placed.last + 1;
    const [centers, everySpan] = [workspace.floats(count), workspace.ints(count)];
    const [centerView, spanView] = [workspace.floatView(centers, count), workspace.intView(everySpan, count)];
    for (let span = 0; span < count; span++) {
      centerView[span] = (knots[span] + knots[span + 1]) / 2;
      spanView[span] = Math.max(span, placed.first);
    }
    const atCenters = this.basisSampler(workspace, [placed], points, centers, [everySpan], count);
    const tables: Pointer[] = [];
    function taylorTable(order: number): Pointer {
      let factorial = 1;
      const powers = Array.from({ length: Math.max(degree - order, 0) + 1 }, (_, power) => {
        const coefficients = workspace.floats(width * count);
        atCenters(count, [order + power], coefficients);
        factorial *= power || 1;
        workspace.kernels.scale(width * count, 1 / factorial, coefficients);
        return coefficients;
      });
      return workspace.putInts(powers);
    }
    return (batch, [order], out) => {
      tables[order] ??= taylorTable(order);
      workspace.kernels.evaluatePieces(
        batch,
        xs,
        spans,
        Math.max(degree - order, 0),
        width,
        centers,
        tables[order],
        out,
      );
    };
  }

  /** Turns the derivatives of the weighted points wC into those of C, by Leibniz's rule, and packs the last of them. */
  private divide({ kernels }: Workspace, count: number, needed: (readonly number[])[], results: Pointer[]): void {
    const { dimension, width } = this;
    for (const [k, orders] of needed.entries()) {
      for (let j = 0; j < k; j++) {
        if (needed[j].some((order, a) => order > orders[a])) continue;
        // The list counts like a number with one digit for each axis, so the difference of two orders is entry k − j.
        const factor = product(orders.map((order, a) => binomial(order, needed[j][a])));
        kernels.quotientStep(count, dimension, factor, results[k - j], results[j], results[k]);
      }
      kernels.quotientStep(count, dimension, 0, results[0], 0, results[k]);
    }
    const last = results[results.length - 1];
    kernels.copyColumns(count, dimension, last, width, last, dimension, 0);
  }
}
