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

/** Values from 1 down to 1/condition, evenly spaced in their logarithm. */
export const graded = (n, condition) => vector(n, (i) => condition ** (-i / Math.max(1, n - 1)));

function scaled(a, random, isSymmetric) {
  const left = vector(a.length, () => 10 ** (12 * random()));
  const right = isSymmetric ? left : vector(a.length, () => 10 ** (12 * random()));
  return a.map((row, i) => row.map((value, j) => value * (left[i] * right[j])));
}

const symmetricPart = (a) => a.map((row, i) => row.map((value, j) => value + a[j][i]));
const times10 = (a, exponent) => a.map((row) => row.map((value) => value * 10 ** exponent));

/** Families of test matrices, after LAPACK's: each takes a size and a generator. */
export const definiteFamilies = {
  random: positiveDefinite,
  'ill-conditioned': (n, random) => withSpectrum(graded(n, 1e13), random),
  'badly scaled': (n, random) => scaled(positiveDefinite(n, random), random, true),
  tiny: (n, random) => times10(positiveDefinite(n, random), -280),
  huge: (n, random) => times10(positiveDefinite(n, random), 280),
};

export const generalFamilies = {
  random: (n, random) => table(n, n, random),
  'ill-conditioned': (n, random) => withSpectrum(graded(n, 1e14), random, n, n),
  'badly scaled': (n, random) => scaled(table(n, n, random), random, false),
  tiny: (n, random) => times10(table(n, n, random), -280),
  huge: (n, random) => times10(table(n, n, random), 280),
  'tiny diagonal': (n, random) => table(n, n, (i, j) => (i === j ? 1e-18 : random())),
  'cyclic shift': (n) => table(n, n, (i, j) => ((i + 1) % n === j ? i + 1 : 0)),
  indefinite: (n, random) => symmetricPart(table(n, n, random)),
  'indefinite, tiny diagonal': (n, random) => symmetricPart(table(n, n, (i, j) => (i === j ? 1e-18 : random()))),
  'indefinite, ill-conditioned': (n, random) =>
    withSpectrum(
      graded(n, 1e14).map((value, i) => (i % 2 ? value : -value)),
      random,
    ),
  'indefinite, badly scaled': (n, random) => scaled(symmetricPart(table(n, n, random)), random, true),
};
