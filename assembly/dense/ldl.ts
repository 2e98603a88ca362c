// LDLᵀ factorisation of a symmetric indefinite front, with 1 × 1 and 2 × 2 threshold pivots (the tests of Duff and
// Reid). The matrix and L are in the lower triangle. The upper triangle receives DLᵀ, for the updates.
import { at, get, getInt, set, setInt } from '../access';
import { lowerOnly, multiply } from './gemm';
import { addColumns } from './gemv';
import { pivotBlock } from './lu';
import { axpy, divide, indexOfLargest, largestMagnitude, scale, swap, swapInts } from './vector';

/** Copies column j, from row `done` down, and applies the pivots from `first` on. Takes out and returns its diagonal. */
function fetchColumn(m: i32, first: i32, done: i32, j: i32, a: usize, to: usize): f64 {
  for (let i = done; i < j; i++) set(to, i, get(a, j + i * m));
  memory.copy(at(to, j), at(a, j + j * m), at(0, m - j));
  addColumns(m - done, done - first, -1, at(a, done + first * m), m, at(a, first + j * m), 1, at(to, done));
  const diagonal = get(to, j);
  set(to, j, 0);
  return diagonal;
}

/** Exchanges rows and columns i ≤ j, also in the labels and in the two fetched columns. */
function exchange(m: i32, i: i32, j: i32, a: usize, labels: usize, work: usize): void {
  if (i === j) return;
  swap(i, at(a, i), m, at(a, j), m);
  swap(i, at(a, i * m), 1, at(a, j * m), 1);
  swap(1, at(a, i + i * m), 1, at(a, j + j * m), 1);
  swap(j - i - 1, at(a, i + 1 + i * m), 1, at(a, j + (i + 1) * m), m);
  swap(m - j - 1, at(a, j + 1 + i * m), 1, at(a, j + 1 + j * m), 1);
  swap(2, at(work, i), m, at(work, j), m);
  swapInts(labels, i, j);
}

/** Stores a fetched column as column j below the diagonal and as row j beside it. Returns the part below. */
function storeColumn(m: i32, j: i32, from: usize, a: usize): usize {
  const below = at(a, j + 1 + j * m);
  set(below, -1, 1);
  memory.copy(below, at(from, j + 1), at(0, m - j - 1));
  for (let i = j + 1; i < m; i++) set(a, j + i * m, get(from, i));
  return below;
}

/** Records a row of D⁻¹: its diagonal entry, its other entry, and the column of that. */
export function setInverse(inverse: usize, row: i32, own: f64, other: f64, partner: i32): void {
  set(inverse, 3 * row, own);
  set(inverse, 3 * row + 1, other);
  setInt(inverse, 6 * row + 4, partner);
}

/** Looks for a pivot with column j in it or beside it, and moves it to `done`. Returns its order, or 0 if none is safe. */
function tryPivot(
  m: i32,
  candidates: i32,
  threshold: f64,
  first: i32,
  done: i32,
  j: i32,
  a: usize,
  labels: usize,
  inverse: usize,
  work: usize,
): i32 {
  const x = work;
  const y = at(work, m);
  const p = fetchColumn(m, first, done, j, a, x);
  if (abs(p) > threshold * largestMagnitude(m - done, at(x, done))) {
    exchange(m, done, j, a, labels, work);
    divide(m - done - 1, p, storeColumn(m, done, x, a));
    setInverse(inverse, getInt(labels, done), 1 / p, 0, 0);
    return 1;
  }
  // The block [p q; q r] pairs j with its strongest candidate k. Its inverse is [r −q; −q p]/(pr − q²).
  const k = done + indexOfLargest(candidates - done, at(x, done));
  const q = get(x, k);
  if (q === 0) return 0;
  const r = fetchColumn(m, first, done, k, a, y);
  set(x, k, 0);
  set(y, j, 0);
  const product = (p / q) * (r / q);
  const across = 1 / (q * (1 - product));
  const ofX = (-r / q) * across;
  const ofY = (-p / q) * across;
  const xMost = largestMagnitude(m - done, at(x, done));
  const yMost = largestMagnitude(m - done, at(y, done));
  const growth = max(abs(ofX) * xMost + abs(across) * yMost, abs(across) * xMost + abs(ofY) * yMost);
  if (!(abs(product) < 0.5 && threshold * growth <= 1)) return 0;
  exchange(m, done, j, a, labels, work);
  exchange(m, done + 1, k === done ? j : k, a, labels, work);
  const rest = m - done - 2;
  const left = storeColumn(m, done, x, a) + 8;
  const right = storeColumn(m, done + 1, y, a);
  scale(rest, ofX, left);
  axpy(rest, across, at(y, done + 2), left);
  scale(rest, ofY, right);
  axpy(rest, across, at(x, done + 2), right);
  setInverse(inverse, getInt(labels, done), ofX, across, getInt(labels, done + 1));
  setInverse(inverse, getInt(labels, done + 1), ofY, across, getInt(labels, done));
  return 2;
}

/** Like `eliminateLu`. D⁻¹ goes to `inverse`, by label, at 24 bytes a row. `work` holds 2m entries. */
export function eliminateLdl(
  m: i32,
  candidates: i32,
  threshold: f64,
  a: usize,
  labels: usize,
  inverse: usize,
  work: usize,
): i32 {
  let done = 0;
  for (let next = 0, failures = 0; failures < candidates - done; ) {
    const first = done;
    for (; done < first + pivotBlock && failures < candidates - done; next++) {
      if (next < done || next === candidates) next = done;
      const order = tryPivot(m, candidates, threshold, first, done, next, a, labels, inverse, work);
      failures = order > 0 ? 0 : failures + 1;
      done += order;
    }
    const rest = at(a, done + done * m);
    multiply(
      lowerOnly,
      m - done,
      candidates - done,
      done - first,
      -1,
      at(a, done + first * m),
      m,
      at(a, first + done * m),
      m,
      1,
      rest,
      m,
    );
  }
  const border = m - candidates;
  multiply(
    lowerOnly,
    border,
    border,
    done,
    -1,
    at(a, candidates),
    m,
    at(a, candidates * m),
    m,
    1,
    at(a, candidates * (m + 1)),
    m,
  );
  return done;
}
