import type { Point } from '../../core/schema';

/** The angle and the logarithm of the radius of the outer root w of z = w + c/w, for y ≥ 0. */
export function preimage([x, y]: Point, c: number): Point {
  const [real, imaginary] = [x * x - y * y - 4 * c, 2 * x * y];
  const [size, half] = [Math.sqrt(Math.hypot(real, imaginary)), Math.atan2(imaginary, real) / 2];
  const sign = x * Math.cos(half) + y * Math.sin(half) < 0 ? -1 : 1;
  const [a, b] = [(x + sign * size * Math.cos(half)) / 2, (y + sign * size * Math.sin(half)) / 2];
  return [Math.abs(Math.atan2(b, a)), Math.log(Math.hypot(a, b))];
}
