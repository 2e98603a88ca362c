// A curve as Legendre series on cells, whose last terms tell how well each cell is resolved.
import { withWorkspace } from '../../wasm/workspace';
import { type Curve, cellAt, componentSizes, pointsIn, relativeGap, seriesPerComponent } from '../curve';
import { ruleOf } from './rule';

export class SeriesCurve implements Curve {
  /** The size against which the error of each of the 4m states counts. */
  readonly sizes: Float64Array;

  /** `peaks` are those of the states, and `rigidity` is a typical ratio of y₂ to y₁′. */
  constructor(
    readonly nodes: Float64Array,
    readonly components: number,
    readonly degree: number,
    readonly coefficients: Float64Array,
    peaks: Float64Array,
    rigidity = 1,
  ) {
    // A derivative that vanishes is left with the rounding error of differences of u, so that sets its least size.
    const widest = nodes.reduce((most, x, i) => (i > 0 ? Math.max(most, x - nodes[i - 1]) : 0), 0);
    const values = componentSizes(peaks, components);
    this.sizes = peaks.map((peak, series) => {
      const [k, value] = [Math.floor(series / components), values[series % components]];
      return k === 0 ? value : Math.max(peak, 1e-5 * value * (4 / widest) ** k * (k > 1 ? rigidity : 1));
    });
  }

  sample(points: ArrayLike<number>, isBefore = false): Float64Array {
    const { nodes, degree } = this;
    const count = seriesPerComponent * this.components;
    const [first, last] = [points[0], points[points.length - 1]].map((x) => cellAt(nodes, x, isBefore));
    const stride = count * (degree + 1);
    return withWorkspace((workspace) => {
      const values = workspace.floats(count * points.length + degree + 1);
      workspace.kernels.sampleSeries(
        last + 1 - first,
        count,
        degree,
        workspace.putFloats(nodes.subarray(first, last + 2)),
        workspace.putFloats(this.coefficients.subarray(first * stride, (last + 1) * stride)),
        points.length,
        workspace.putFloats(points),
        isBefore,
        values,
        values + 8 * count * points.length,
      );
      return workspace.getFloats(values, count * points.length);
    });
  }

  /** The size of the last terms of one series in one cell. */
  tail(cell: number, series: number): number {
    const end = (seriesPerComponent * this.components * cell + series + 1) * (this.degree + 1);
    const last = series < 4 * this.components ? end - 1 : end - 2;
    return Math.abs(this.coefficients[last]) + Math.abs(this.coefficients[last - 1]);
  }

  /** For each cell, the largest tail of a state over that state's size. */
  roughness(): Float64Array {
    const errors = new Float64Array(this.nodes.length - 1);
    this.sizes.forEach((size, series) => {
      if (size === 0) return;
      for (let cell = 0; cell < errors.length; cell++)
        errors[cell] = Math.max(errors[cell], this.tail(cell, series) / size);
    });
    return errors;
  }

  /** The largest relative gap to another curve, in the first `orders` states of each component. */
  gapTo(other: Curve, orders: number): number {
    const points = pointsIn(this.nodes, ruleOf(this.degree).points);
    return relativeGap(this, other, points, this.sizes.subarray(0, orders * this.components));
  }
}
