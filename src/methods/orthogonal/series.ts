// Conformal maps as power series. With polar coordinates of the disc, stretched in angle alone, they give the orthogonal
// grids whose distortion function is a product f(ξ, η) = ξ θ′(η).
import type { Point } from '../../core/schema';
import { leastSquares } from '../../linalg/dense/decompositions';
import { denseMatrix } from '../../linalg/dense/matrix';

/** z = Σ cₖ w^(k + lowest), with real coefficients, so that it is symmetric about the x axis. */
export class SymmetricMap {
  /** What `at` last wrote: x and y, then those of w z′, then those of w (w z′)′. */
  readonly values = new Float64Array(6);

  constructor(
    readonly coefficients: ArrayLike<number>,
    readonly lowest: number,
  ) {}

  /** At w = radius · (cos + i sin). */
  at(radius: number, cos: number, sin: number): Float64Array {
    const { coefficients, lowest, values } = this;
    let re = radius ** lowest * cos;
    let im = radius ** lowest * lowest * sin;
    values.fill(0);
    for (let k = 0, power = lowest; k < coefficients.length; k++, power++) {
      const x = coefficients[k] * re;
      const y = coefficients[k] * im;
      values[0] += x;
      values[1] += y;
      values[2] += power * x;
      values[3] += power * y;
      values[4] += power * power * x;
      values[5] += power * power * y;
      const next = radius * (re * cos - im * sin);
      im = radius * (re * sin + im * cos);
      re = next;
    }
    return values;
  }

  /** The radius and the angle of w, by Newton's method. */
  invert([x, y]: Point): Point {
    let [log, angle] = [
      this.lowest * Math.log(Math.hypot(x, y) / this.coefficients[0] || 1e-9),
      this.lowest * Math.atan2(y, x),
    ];
    for (let [step, size] = [0, 1]; step < 60 && size > 1e-13; step++) {
      log = Math.min(0.02, log);
      const [re, im, a, b] = this.at(Math.exp(log), Math.cos(angle), Math.sin(angle));
      const moves = [(x - re) * a + (y - im) * b, (y - im) * a - (x - re) * b].map((move) => move / (a * a + b * b));
      size = Math.hypot(...moves);
      log += moves[0] * Math.min(1, 0.3 / size);
      angle += moves[1] * Math.min(1, 0.3 / size);
    }
    return [Math.exp(log), angle];
  }
}

const fit = (rows: number[][], values: number[]): Float64Array => leastSquares(denseMatrix(rows), values);

/**
 * The map of the disc onto the inside of a symmetric outline that takes 0 to 0, and the angles that it takes to the
 * given points of the upper half. The inverse map is z · exp P(z), with a polynomial P that makes its size 1 there.
 */
export function interiorMap(points: Point[], terms: number): { map: SymmetricMap; angles: number[] } {
  const powers = points.map(([x, y]) => {
    const list: Point[] = [[1, 0]];
    for (let k = 1; k < terms; k++)
      list.push([list[k - 1][0] * x - list[k - 1][1] * y, list[k - 1][0] * y + list[k - 1][1] * x]);
    return list;
  });
  const exponent = fit(
    powers.map((list) => list.map(([re]) => re)),
    points.map(([x, y]) => -Math.log(Math.hypot(x, y))),
  );
  const angles = points.map(([x, y], j) =>
    powers[j].reduce((sum, [, im], k) => sum + exponent[k] * im, Math.abs(Math.atan2(y, x))),
  );
  const waves = [Math.cos, Math.sin].flatMap((wave) =>
    angles.map((angle) => Array.from({ length: 2 * terms }, (_, k) => wave((k + 1) * angle))),
  );
  return { map: new SymmetricMap(fit(waves, [...points.map(([x]) => x), ...points.map(([, y]) => y)]), 1), angles };
}
