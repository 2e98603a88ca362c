// Conformal maps of the unit disc that take 0 to 0, from what is known on the boundary, by Fourier series.
import type { Point } from '../../core/schema';
import { fft } from '../../linalg/transforms/transforms';
import { newton } from '../../numerics/nonlinear/newton';

/** The coefficients of w, w², …, each as its real and its imaginary part. */
export type PowerSeries = Float64Array;

export function sumSeries(series: PowerSeries, radius: number, angle: number): Point {
  const [a, b] = [radius * Math.cos(angle), radius * Math.sin(angle)];
  let re = 0;
  let im = 0;
  for (let k = series.length - 2; k >= 0; k -= 2) {
    const x = re + series[k];
    im += series[k + 1];
    re = x * a - im * b;
    im = x * b + im * a;
  }
  return [re, im];
}

const anglesOf = (count: number): Float64Array => new Float64Array(count).map((_, k) => (2 * Math.PI * k) / count);

/** The boundary values of the analytic function with these real parts at equal steps, and a real value at 0. */
function analytic(real: Float64Array): Float64Array {
  const count = real.length;
  const modes = fft(new Float64Array(2 * count).map((_, k) => (k % 2 === 0 ? real[k / 2] : 0)));
  return fft(
    modes.map((mode, k) => (k < 2 ? mode : k < count ? 2 * mode : 0)),
    { inverse: true },
  );
}

/** The Taylor coefficients of the exponential of an analytic function, from its boundary values. */
function seriesOfExponential(values: Float64Array): Float64Array {
  const count = values.length / 2;
  const powers = values.map((_, k) => Math.exp(values[k & ~1]) * (k % 2 === 0 ? Math.cos : Math.sin)(values[k | 1]));
  return fft(powers)
    .slice(0, count)
    .map((mode) => mode / count);
}

/** The map with a given |F′| on the boundary, turned so that F(1) is real and positive. It is built through log F′. */
export function fromScaleFactor(sizeAt: (angle: number) => number, count: number): PowerSeries {
  const slopes = seriesOfExponential(analytic(anglesOf(count).map((angle) => Math.log(sizeAt(angle)))));
  const series = slopes.map((mode, k) => mode / ((k >> 1) + 1));
  const [x, y] = sumSeries(series, 1, 0);
  const [cos, sin] = [x / Math.hypot(x, y), y / Math.hypot(x, y)];
  return series.map((part, k) => part * cos + (k % 2 === 0 ? series[k + 1] : -series[k - 1]) * sin);
}

/** The map onto the region within r(θ), from Theodorsen's equation θ(t) = t + conjugate of ln r(θ(t)). */
export function fromRadius(logRadiusAt: (angle: number) => number, count: number, coarser?: PowerSeries): PowerSeries {
  const angles = anglesOf(count);
  const logOf = (shifts: Float64Array): Float64Array =>
    analytic(shifts.map((shift, k) => logRadiusAt(angles[k] + shift)));
  const residual = (shifts: Float64Array): Float64Array => {
    const values = logOf(shifts);
    return shifts.map((shift, k) => shift - values[2 * k + 1]);
  };
  const start = angles.map((angle) => {
    const [x, y] = coarser ? sumSeries(coarser, 1, angle) : [Math.cos(angle), Math.sin(angle)];
    return Math.atan2(y * Math.cos(angle) - x * Math.sin(angle), x * Math.cos(angle) + y * Math.sin(angle));
  });
  return seriesOfExponential(logOf(newton({ residual, start }, { scale: 1, tolerance: 1e-12 }).solution));
}
