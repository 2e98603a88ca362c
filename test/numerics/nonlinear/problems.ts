// Bratu's problem u'' + λeᵘ = 0 on [0, 1], with zero ends. Its solutions have λ = θ²/(2 cosh²(θ/4)) and the peak
// 2 ln cosh(θ/4).
import { ConvergenceError } from '../../../src/core/errors';
import { bandedMatrix } from '../../../src/linalg/lines/band';

export function bratu(n) {
  const source = (value, lambda) => (lambda * Math.exp(value)) / (n + 1) ** 2;
  return {
    residual: (u, lambda) =>
      u.map((value, i) => (u[i - 1] ?? 0) - value + ((u[i + 1] ?? 0) - value) + source(value, lambda)),
    jacobian: (u, lambda) =>
      bandedMatrix({
        size: n,
        lower: 1,
        upper: 1,
        values: [...u].flatMap((value) => [1, source(value, lambda) - 2, 1]),
      }),
  };
}

export const bratuLambda = (theta) => theta ** 2 / (2 * Math.cosh(theta / 4) ** 2);

export function bisect(f, low, high) {
  for (let i = 0; i < 60; i++) {
    const middle = (low + high) / 2;
    if (f(middle) * f(low) > 0) low = middle;
    else high = middle;
  }
  return low;
}

/** The peak of the solution whose θ lies between the two bounds. */
export const bratuPeak = (lambda, low, high) =>
  2 * Math.log(Math.cosh(bisect((theta) => bratuLambda(theta) - lambda, low, high) / 4));

/** The ConvergenceError that `work` must raise. */
export function failureOf(work) {
  try {
    work();
  } catch (error) {
    if (error instanceof ConvergenceError) return error;
    throw error;
  }
  throw new Error('No error was raised.');
}
