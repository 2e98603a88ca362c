// Householder reflections H = I − τvvᵀ with v₀ = 1, and the QR factorisation with column pivoting.
import { at, get, set, setInt } from '../access';
import { addDots } from './gemv';
import { axpy, divide, euclideanNorm, indexOfLargest, swap, swapInts } from './vector';

const dots = memory.data(32, 16);

/** Finds H with Hx = βe₀. Overwrites x by β and the rest of v, and returns τ. */
export function makeReflector(n: i32, x: usize): f64 {
  if (euclideanNorm(n - 1, x + 8) === 0) return 0;
  const first = load<f64>(x);
  const beta = -copysign(euclideanNorm(n, x), first);
  divide(n - 1, first - beta, x + 8);
  store<f64>(x, beta);
  return (beta - first) / beta;
}

/** C ← HC for an m × n matrix C. */
export function reflect(m: i32, n: i32, v: usize, tau: f64, c: usize, ldc: i32): void {
  if (tau === 0) return;
  const beta = load<f64>(v);
  store<f64>(v, 1);
  for (; n > 0; n -= 4) {
    v128.store(dots, f64x2.splat(0));
    v128.store(dots, f64x2.splat(0), 16);
    addDots(m, min(n, 4), -tau, c, ldc, v, dots);
    for (let j = 0; j < min(n, 4); j++, c = at(c, ldc)) axpy(m, get(dots, j), v, c);
  }
  store<f64>(v, beta);
}

/**
 * AP = QR for an m × n matrix. R goes on and above the diagonal, and the reflections below it and to `tau`. Column j of
 * AP is column order[j] of A. `work` holds 2n entries. If `order` is 0 there is no pivoting.
 */
export function factorQr(m: i32, n: i32, a: usize, tau: usize, order: usize, work: usize): void {
  // The norm of each column's remainder, and its value when last computed in full.
  const norms = work;
  const exact = at(work, n);
  for (let j = 0; order && j < n; j++) {
    setInt(order, j, j);
    set(norms, j, euclideanNorm(m, at(a, j * m)));
    set(exact, j, get(norms, j));
  }
  for (let k = 0; k < min(m, n); k++) {
    if (order) {
      const pivot = k + indexOfLargest(n - k, at(norms, k));
      swap(m, at(a, k * m), 1, at(a, pivot * m), 1);
      swap(2, at(norms, k), n, at(norms, pivot), n);
      swapInts(order, k, pivot);
    }
    const v = at(a, k + k * m);
    set(tau, k, makeReflector(m - k, v));
    reflect(m - k, n - k - 1, v, get(tau, k), at(v, m), m);
    for (let j = k + 1; order && j < n; j++) {
      if (get(norms, j) === 0) continue;
      const ratio = get(a, k + j * m) / get(norms, j);
      set(norms, j, get(norms, j) * sqrt(max(0, 1 - ratio * ratio)));
      // The update has cancelled half of the digits.
      if (get(norms, j) > 1e-4 * get(exact, j)) continue;
      set(norms, j, euclideanNorm(m - k - 1, at(a, k + 1 + j * m)));
      set(exact, j, get(norms, j));
    }
  }
}

/** C ← QC, or with `trans` QᵀC, for `count` columns of length m, where Q is the product of k reflections. */
export function applyQ(trans: i32, m: i32, k: i32, a: usize, tau: usize, count: i32, c: usize): void {
  // A few columns at a time stay in the cache through all the reflections.
  for (; count > 0; count -= 16, c = at(c, 16 * m)) {
    for (let step = 0; step < k; step++) {
      const j = trans ? step : k - 1 - step;
      reflect(m - j, min(count, 16), at(a, j + j * m), get(tau, j), at(c, j), m);
    }
  }
}
