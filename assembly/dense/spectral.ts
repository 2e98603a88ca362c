// Eigenvalues of symmetric matrices, and singular values.
import { at, get, set } from '../access';
import { setIdentity } from './copy';
import { multiply, transposeB } from './gemm';
import { gemv } from './gemv';
import { makeReflector, reflect } from './qr';
import { axpy, divide, dot, euclideanNorm, largestMagnitude, rotate, scale, swap } from './vector';

/** Sorts n values downward, by size or by magnitude, along with the columns of an n × n matrix. */
function sortColumns(byMagnitude: i32, n: i32, values: usize, vectors: usize): void {
  for (let j = 0; j < n; j++) {
    let best = j;
    for (let k = j + 1; k < n; k++) {
      if (byMagnitude ? abs(get(values, k)) > abs(get(values, best)) : get(values, k) > get(values, best)) best = k;
    }
    swap(1, at(values, j), 1, at(values, best), 1);
    swap(n, at(vectors, j * n), 1, at(vectors, best * n), 1);
  }
}

/** A = ZTZᵀ, where T has the diagonal d and the subdiagonal e. `work` holds 4n entries. */
function tridiagonalize(n: i32, a: usize, d: usize, e: usize, z: usize, work: usize): void {
  // HAH = A − vwᵀ − wvᵀ. The columns v, w, v hold both factors of that update.
  const tau = at(work, 3 * n);
  const v = work;
  const w = at(work, n);
  for (let k = 0; k < n; k++) {
    const m = n - k - 1;
    const column = at(a, k + 1 + k * n);
    set(d, k, get(column, -1));
    set(e, k, 0);
    if (m === 0) break;
    set(tau, k, makeReflector(m, column));
    set(e, k, get(column, 0));
    memory.copy(v, column, at(0, m));
    set(v, 0, 1);
    memory.copy(at(w, n), v, at(0, m));
    gemv(1, m, m, get(tau, k), at(column, n), n, v, 0, w);
    axpy(m, -0.5 * get(tau, k) * dot(m, v, w), v, w);
    multiply(transposeB, m, m, 2, -1, v, n, w, n, 1, at(column, n), n);
  }
  setIdentity(n, n, z);
  for (let k = n - 2; k >= 0; k--) {
    reflect(n - k - 1, n - k - 1, at(a, k + 1 + k * n), get(tau, k), at(z, (k + 1) * (n + 1)), n);
  }
}

/** One implicit QR step with Wilkinson's shift on the rows `first` to `last` of T. The rotations also go to Z. */
function chaseBulge(first: i32, last: i32, d: usize, e: usize, n: i32, z: usize): void {
  const half = (get(d, last - 1) - get(d, last)) / 2;
  const coupling = get(e, last - 1) * get(e, last - 1);
  let x = get(d, first) - get(d, last) + coupling / (half + copysign(sqrt(half * half + coupling), half));
  let bulge = get(e, first);
  for (let k = first; k < last; k++) {
    const length = sqrt(x * x + bulge * bulge);
    const c = length > 0 ? x / length : 1;
    const s = length > 0 ? -bulge / length : 0;
    if (k > first) set(e, k - 1, length);
    const mixed = s * (get(d, k) - get(d, k + 1)) + 2 * c * get(e, k);
    set(d, k, get(d, k) - s * mixed);
    set(d, k + 1, get(d, k + 1) + s * mixed);
    x = c * mixed - get(e, k);
    set(e, k, x);
    bulge = -s * get(e, k + 1);
    set(e, k + 1, c * get(e, k + 1));
    rotate(n, c, s, at(z, k * n), at(z, (k + 1) * n));
  }
}

/**
 * All eigenpairs of a symmetric matrix, which has both triangles and is destroyed. The values descend, by size or by
 * magnitude. `work` holds 5n entries. Returns 0 if the iteration did not converge.
 */
export function eigenSymmetric(byMagnitude: i32, n: i32, a: usize, values: usize, vectors: usize, work: usize): i32 {
  const largest = largestMagnitude(n * n, a);
  if (largest > 0) divide(n * n, largest, a);
  const e = work;
  tridiagonalize(n, a, values, e, vectors, at(work, n));
  for (let last = n - 1, steps = 0; last > 0; ) {
    let first = last;
    for (; first > 0; first--) {
      const neighbors = abs(get(values, first - 1)) + abs(get(values, first));
      if (abs(get(e, first - 1)) <= 0.5 * F64.EPSILON * (neighbors + F64.EPSILON)) break;
    }
    if (first > 0) set(e, first - 1, 0);
    if (first === last) last--;
    else if (++steps > 30 * n) return 0;
    else chaseBulge(first, last, values, e, n, vectors);
  }
  scale(n, largest, values);
  sortColumns(byMagnitude, n, values, vectors);
  return 1;
}

/**
 * One-sided Jacobi: rotates the columns of the n × n matrix X until they are orthogonal, so that X becomes XJ. X's
 * entries must be near 1 at most. The column norms go to `values`, unsorted. Returns 0 if it did not converge.
 */
export function orthogonalizeColumns(n: i32, x: usize, rotations: usize, values: usize): i32 {
  const tolerance = F64.EPSILON * (2 + sqrt(<f64>n));
  setIdentity(n, n, rotations);
  for (let sweep = 0, isDone = false; !isDone; sweep++) {
    if (sweep === 60) return 0;
    isDone = true;
    // Within a sweep, `values` holds squared norms.
    for (let p = 0; p < n; p++) set(values, p, dot(n, at(x, p * n), at(x, p * n)));
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        const left = get(values, p);
        const right = get(values, q);
        const product = dot(n, at(x, p * n), at(x, q * n));
        if (min(left, right) < 1e-280 || abs(product) <= tolerance * sqrt(left) * sqrt(right)) continue;
        const cotangent = (right - left) / (2 * product);
        const t =
          abs(cotangent) > 1e8
            ? 0.5 / cotangent
            : copysign(1, cotangent) / (abs(cotangent) + sqrt(1 + cotangent * cotangent));
        const c = 1 / sqrt(1 + t * t);
        rotate(n, c, c * t, at(x, p * n), at(x, q * n));
        rotate(n, c, c * t, at(rotations, p * n), at(rotations, q * n));
        set(values, p, left - t * product);
        set(values, q, right + t * product);
        isDone = false;
      }
    }
  }
  for (let p = 0; p < n; p++) set(values, p, euclideanNorm(n, at(x, p * n)));
  return 1;
}
