// The continuous problem that the compact operator approximates: u⁗ on an interval, with u = u′ = 0 at both ends.
// Equation numbers are those of Ben-Artzi and Katriel (2018), "Spline functions, the discrete biharmonic operator and
// approximate eigenvalues".
import * as v from 'valibot';
import { InputError } from '../../core/errors';
import { checkLimit } from '../../core/limits';
import { finite, object, parse, positive } from '../../core/schema';
import { checkCount } from '../../linalg/checks';

export interface ClampedInterval {
  /** Default [0, 1]. */
  interval?: [number, number];
  /** The constant that multiplies u⁗. Default 1. */
  stiffness?: number;
}

export interface ClampedBiharmonic {
  /** The Green's function (6.3), or its derivative in x of order up to 3: u at x under a unit force at y. */
  green(x: number, y: number, derivative?: number): number;
  /** The lowest eigenvalues (7.5), ascending. */
  eigenvalues(count: number): Float64Array;
  /** The mode (7.4) with this index, from 0. Its square integrates to 1, and it rises from the left end. */
  mode(index: number): (x: number) => number;
  /** The sum of the reciprocals of all eigenvalues (7.10). */
  trace: number;
}

export const intervalSchema = (): v.GenericSchema<[number, number]> =>
  v.pipe(
    v.strictTuple([finite, finite], 'two numbers [a, b]'),
    v.check(([a, b]) => a < b && b - a < Infinity, '!must be [a, b] with a below b.'),
  );

/** x, moved onto the interval if it is outside by no more than rounding. */
export function checkWithin(name: string, x: number, a: number, b: number): number {
  const slack = 1e-12 * (b - a) + 4 * Number.EPSILON * Math.max(Math.abs(a), Math.abs(b));
  if (typeof x === 'number' && x >= a - slack && x <= b + slack) return Math.min(b, Math.max(a, x));
  throw new InputError(`${name} is ${String(x)}; expected a number from ${a} to ${b}.`);
}

export function checkOrder(name: string, order: number, most: number): void {
  if (!Number.isInteger(order) || order < 0 || order > most) {
    throw new InputError(`${name} is ${String(order)}; expected a whole number from 0 to ${most}.`);
  }
}

/** K(x, y) on [0, 1] and its first three derivatives in x. At x = y they are those for x > y, unless `isBefore`. */
export function unitGreen(x: number, y: number, isBefore = false): number[] {
  const isMirrored = isBefore ? x <= y : x < y;
  const [rest, near, far] = isMirrored ? [x, 1 - y, y] : [1 - x, y, 1 - y];
  const [square, cube] = [(near * near * far) / 2, (-near * near * (3 * far + near)) / 6];
  const sign = isMirrored ? 1 : -1;
  return [
    rest * rest * (square + cube * rest),
    sign * rest * (2 * square + 3 * cube * rest),
    2 * square + 6 * cube * rest,
    sign * 6 * cube,
  ];
}

/** A root of cos β = sech β, which unlike cos β cosh β = 1 does not overflow. */
function wavenumber(index: number): number {
  const center = (index + 1.5) * Math.PI;
  let beta = center;
  for (let i = 0; i < 12; i++) beta = center + (-1) ** index * Math.asin(1 / Math.cosh(beta));
  return beta;
}

/** The exact Green's function, eigenvalues and modes of a clamped beam. */
export function clampedBiharmonic(beam: ClampedInterval = {}): ClampedBiharmonic {
  const schema = object({ interval: v.optional(intervalSchema(), [0, 1]), stiffness: v.optional(positive, 1) });
  const { interval, stiffness } = parse(schema, beam);
  const [a, b] = interval;
  const length = b - a;
  const fraction = (name: string, x: number): number => (checkWithin(name, x, a, b) - a) / length;
  return {
    green(x, y, derivative = 0) {
      checkOrder('derivative', derivative, 3);
      return (unitGreen(fraction('x', x), fraction('y', y))[derivative] * length ** (3 - derivative)) / stiffness;
    },
    eigenvalues(count) {
      checkCount('count', count);
      checkLimit(count, 1e7, 'eigenvalues');
      return Float64Array.from({ length: count }, (_, index) => stiffness * (wavenumber(index) / length) ** 4);
    },
    mode(index) {
      checkCount('index', index);
      // cosh βx − cos βx − σ(sinh βx − sin βx), with the growing exponential measured from the right end.
      const beta = wavenumber(index);
      const decay = Math.exp(-beta);
      const growth = (Math.cos(beta) - Math.sin(beta) - decay) / (1 - decay * decay - 2 * decay * Math.sin(beta));
      const sigma = 1 - 2 * decay * growth;
      return (x) => {
        const phase = beta * fraction('x', x);
        const ends = growth * Math.exp(phase - beta) + ((1 + sigma) * Math.exp(-phase)) / 2;
        return (ends - Math.cos(phase) + sigma * Math.sin(phase)) / Math.sqrt(length);
      };
    },
    trace: length ** 4 / (420 * stiffness),
  };
}
