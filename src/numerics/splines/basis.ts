// A B-spline basis along one axis, and its form in the Wasm memory.
import { InputError } from '../../core/errors';
import { checkArray, checkCount, getChecked } from '../../linalg/checks';
import { keepChecked } from '../../linalg/lines/method';
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';

/** knots.length − degree − 1 functions, on the interval from knot `degree` to the one as far from the end. */
export interface SplineBasis<Values = ArrayLike<number>> {
  degree: number;
  /** They never decrease, and may repeat. */
  knots: Values;
}

export const basisSize = ({ degree, knots }: SplineBasis): number => knots.length - degree - 1;

export const domainOf = (basis: SplineBasis): [number, number] => [
  basis.knots[basis.degree],
  basis.knots[basisSize(basis)],
];

/** A checked copy. `suffix` follows the fields' names in messages. */
export function checkBasis({ degree, knots: given }: SplineBasis, suffix = ''): SplineBasis<Float64Array> {
  checkCount(suffix ? `degrees${suffix}` : 'degree', degree);
  const name = `knots${suffix}`;
  checkArray(name, given);
  const knots = keepChecked(name, given);
  if (knots.length < 2 * degree + 2) {
    throw new InputError(
      `${name} needs at least ${2 * degree + 2} entries for degree ${degree}, but has ${knots.length}.`,
    );
  }
  for (let i = 1; i < knots.length; i++) {
    if (knots[i] < knots[i - 1]) {
      throw new InputError(`${name} must not decrease, but entry ${i} is ${knots[i]}, after ${knots[i - 1]}.`);
    }
  }
  const [start, end] = domainOf({ degree, knots });
  if (start === end) throw new InputError(`${name} leaves the spline no interval: it starts and ends at ${start}.`);
  return { degree, knots };
}

/** A basis whose knots are in the Wasm memory, with a table that finds the span of a point. */
export class PlacedBasis {
  /** The first and last spans that are not empty. */
  readonly first: number;
  readonly last: number;
  private readonly buckets: number;
  private readonly table: Pointer;

  /** `points` is how many will be located, which decides the size of the table. */
  constructor(
    private readonly workspace: Workspace,
    readonly basis: SplineBasis,
    readonly knots: Pointer,
    points: number,
  ) {
    let [first, last] = [basis.degree, basisSize(basis) - 1];
    while (basis.knots[first] === basis.knots[first + 1]) first++;
    while (basis.knots[last] === basis.knots[last + 1]) last--;
    [this.first, this.last] = [first, last];
    // For a few points, one bucket and bisection are quicker than a pass over the knots.
    this.buckets = 16 * points < last - first ? 0 : Math.min(points, 4 * (last - first + 1));
    this.table = this.buckets === 0 ? workspace.putInts([first, last]) : workspace.ints(this.buckets + 2);
    if (this.buckets > 0) workspace.kernels.indexSpans(knots, first, last, this.buckets, this.table);
  }

  /** Writes the span of each x. `name` gives the words for x number i in an error. */
  locate(count: number, xs: Pointer, stride: number, spans: Pointer, name: (i: number) => string): void {
    const { workspace, knots, first, last, buckets, table } = this;
    const [start, end] = domainOf(this.basis);
    const slack = 4 * Number.EPSILON * Math.max(Math.abs(start), Math.abs(end));
    const bad = workspace.kernels.locateSpans(count, xs, stride, knots, first, last, buckets, table, slack, spans);
    if (bad < 0) return;
    const [x] = workspace.floatView(xs + 8 * bad * stride, 1);
    throw new InputError(`${name(bad)} is ${x}, outside the spline's interval from ${start} to ${end}.`);
  }

  /** Writes a derivative of the degree + 1 functions of each x's span. */
  evaluate(count: number, xs: Pointer, stride: number, spans: Pointer, derivative: number, values: Pointer): void {
    this.workspace.kernels.splineBasis(count, xs, stride, spans, this.basis.degree, derivative, this.knots, values);
  }
}

export interface BasisValues {
  /** For each point, the index of the first function that may be non-zero there. */
  first: Int32Array;
  /** For each point, the values of degree + 1 functions from that one on. */
  values: Float64Array;
}

/** The B-spline basis functions at each of `xs`, or a derivative of them. At a knot, they are taken from the right. */
export function bsplineBasis(basis: SplineBasis, xs: ArrayLike<number>, derivative = 0): BasisValues {
  const checked = checkBasis({ ...basis });
  checkArray('xs', xs);
  checkCount('derivative', derivative);
  const { degree } = checked;
  const count = xs.length;
  return withWorkspace((workspace) => {
    const placed = new PlacedBasis(workspace, checked, workspace.putFloats(checked.knots), count);
    const [points, spans, values] = [
      workspace.putFloats(xs),
      workspace.ints(count),
      workspace.floats(count * (degree + 1)),
    ];
    placed.locate(count, points, 1, spans, (i) => `xs[${i}]`);
    placed.evaluate(count, points, 1, spans, Math.min(derivative, degree + 1), values);
    return {
      first: workspace.intView(spans, count).map((span) => span - degree),
      values: getChecked(workspace, values, count * (degree + 1)),
    };
  });
}
