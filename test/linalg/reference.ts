// Plain dense algebra, to check the kernels against. Matrices are arrays of rows.
export const sizes = [0, 1, 2, 3, 4, 5, 7, 10, 13, 49, 50, 67, 131];

/** Uniform numbers in (−1, 1), from a seed. */
export function generator(seed) {
  let state = seed + 1;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return (bits ^ (bits >>> 15)) / 2 ** 31;
  };
}

export const vector = (n, entry) => Array.from({ length: n }, (_, i) => entry(i));
export const table = (m, n, entry) => vector(m, (i) => vector(n, (j) => entry(i, j)));
export const inner = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0);
export const times = (a, x) => a.map((row) => inner(row, x));
export const transpose = (a) => table(a[0]?.length ?? 0, a.length, (i, j) => a[j][i]);
export const largest = (x) => x.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
export const distance = (x, y) => largest(x.map((value, i) => value - y[i]));

/** ‖b − Ax‖/(‖A‖‖x‖ε) in the maximum norm. LAPACK's tests accept values below 30. */
export function scaledResidual(a, x, b) {
  const norm = largest(a.map((row) => row.reduce((sum, value) => sum + Math.abs(value), 0)));
  return a.length === 0 ? 0 : distance(times(a, x), b) / (norm * largest(x) * Number.EPSILON);
}

export function positiveDefinite(n, random) {
  const root = table(n, n, random);
  return table(n, n, (i, j) => inner(root[i], root[j]) + (i === j ? 1 : 0));
}

/** Uᵀ diag(spectrum) V, where U and V are products of random reflections. Symmetric unless m and n are given. */
export function withSpectrum(spectrum, random, m = undefined, n = undefined) {
  const reflect = (rows, v) =>
    rows.map((row) => ((s) => row.map((x, j) => x - s * v[j]))((2 * inner(row, v)) / inner(v, v)));
  let a = table(m ?? spectrum.length, n ?? spectrum.length, (i, j) => (i === j ? spectrum[i] : 0));
  for (let pass = 0; pass < 3 && spectrum.length > 0; pass++) {
    const v = vector(a[0].length, random);
    a = transpose(reflect(transpose(reflect(a, v)), m === undefined ? v : vector(m, random)));
  }
  return m === undefined ? table(a.length, a.length, (i, j) => a[Math.max(i, j)][Math.min(i, j)]) : a;
}

/** The largest entry of XᵀY − I, for lists of columns. */
export function departureFromIdentity(xs, ys = xs) {
  return largest(xs.flatMap((x, i) => ys.map((y, j) => inner(x, y) - (i === j ? 1 : 0))));
}
