// Small sums over lists of numbers. Long or hot ones belong in the Wasm kernels.

/** 0, 1, …, length − 1. */
export const range = (length: number): number[] => Array.from({ length }, (_, i) => i);

/** `count` equal steps from a to b, and so one more point. */
export const evenly = (a: number, b: number, count: number): number[] =>
  Array.from({ length: count + 1 }, (_, i) => (i === count ? b : a + ((b - a) * i) / count));

export function addUp(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

/** Σ aᵢbᵢ over the length of a. */
export function innerProduct(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** The largest size of an entry. It is NaN if an entry is. */
export function largest(values: ArrayLike<number>): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) most = Math.max(most, Math.abs(values[i]));
  return most;
}

/** The largest |aᵢ − bᵢ| over the length of a. */
export function largestGap(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let most = 0;
  for (let i = 0; i < a.length; i++) most = Math.max(most, Math.abs(a[i] - b[i]));
  return most;
}

/** The Euclidean length, free of overflow in the squares. */
export function euclideanNorm(values: ArrayLike<number>): number {
  const most = largest(values);
  if (!(most > 0)) return most;
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += (values[i] / most) ** 2;
  return most * Math.sqrt(sum);
}

/** x + factor·y. */
export function plus(x: Float64Array, factor: number, y: Float64Array): Float64Array {
  const sum = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) sum[i] = x[i] + factor * y[i];
  return sum;
}

export const binomial = (n: number, k: number): number => (k === 0 ? 1 : (binomial(n - 1, k - 1) * n) / k);
