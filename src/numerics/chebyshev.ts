// Derivatives of a function on [0, 1] from its Chebyshev series. Differences on a fine grid would amplify rounding.

export interface ChebyshevFit {
  /** Of Tₖ(2t − 1), without the tail that is only rounding. */
  coefficients: number[];
  /** False if the function is too rough for the series to converge. */
  isResolved: boolean;
}

const mostDegree = 512;

export function fitChebyshev(f: (t: number) => number): ChebyshevFit {
  for (let n = 32; ; n *= 2) {
    const cosines = new Float64Array(2 * n).map((_, j) => Math.cos((Math.PI * j) / n));
    const values = cosines.slice(0, n + 1).map((x, j) => f((1 + x) / 2) / (j % n ? 1 : 2));
    const all = Array.from(values, (_, k) => {
      const sum = values.reduce((total, value, j) => total + value * cosines[(j * k) % (2 * n)], 0);
      return ((k % n ? 2 : 1) * sum) / n;
    });
    const largest = (from: number): number => Math.max(...all.slice(from).map(Math.abs));
    const [size, noise] = [largest(0), largest(0.75 * n)];
    // The tail is rounding if it is at that level, or small and no longer falling.
    const isResolved = noise <= 1e-15 * size || (noise < 1e-10 * size && largest(n / 2) < 3 * noise);
    if (!isResolved && n < mostDegree) continue;
    const last = all.findLastIndex((term) => Math.abs(term) > Math.max(4 * noise, 4e-16 * size));
    return { coefficients: all.slice(0, last + 1), isResolved: isResolved || noise < 1e-10 * size };
  }
}

/** The series of the derivative by t. */
export function differentiateChebyshev(coefficients: readonly number[]): number[] {
  const derivative = coefficients.slice(1);
  for (let k = derivative.length - 1; k >= 0; k--)
    derivative[k] = 4 * (k + 1) * derivative[k] + (derivative[k + 2] ?? 0);
  return derivative.map((term, k) => (k > 0 ? term : term / 2));
}

/** By Clenshaw's recurrence. */
export function evaluateChebyshev(coefficients: readonly number[], t: number): number {
  let next = 0;
  let later = 0;
  for (let k = coefficients.length - 1; k > 0; k--) {
    const here = coefficients[k] + (4 * t - 2) * next - later;
    later = next;
    next = here;
  }
  return (coefficients[0] ?? 0) + (2 * t - 1) * next - later;
}
