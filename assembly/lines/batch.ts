// Banded systems on all lines of a grid, eight lines at a time in SIMD lanes. Factors come in panels: for each node
// 2·width + 1 diagonals, and for each diagonal eight lanes. They are Crout's: L's row, the pivot's reciprocal, and the
// row of a U with a unit diagonal.
import { at, get, set } from '../access';
import { solveBand } from './band';
import { lineStart, movePanel, placeOf } from './grid';

/**
 * Adds the coefficients that tie each node to the one `offset` further on to the matrices of `lanes` lines, from line
 * `first` on. `source` covers the grid, or one line if it is shared. A line's entry (i, i + d) lies
 * i·rowStep + d·diagonalStep entries past its entry (0, 0), and lines lie `laneStep` apart.
 */
export function addLineDiagonal(
  n: i32,
  step: i32,
  count: i32,
  isPeriodic: bool,
  first: i32,
  lanes: i32,
  offset: i32,
  source: usize,
  isShared: bool,
  target: usize,
  rowStep: i32,
  diagonalStep: i32,
  laneStep: i32,
): void {
  const along = isShared ? 1 : step;
  for (let lane = 0; lane < lanes; lane++, target = at(target, laneStep)) {
    const line = isShared ? source : at(source, lineStart(min(first + lane, count - 1), n, step));
    if (isPeriodic) {
      // On a very short line, several offsets reach the same node.
      for (let i = 0, j = ((offset % n) + n) % n; i < n; i++, j = j + 1 < n ? j + 1 : 0) {
        const row = placeOf(i, n, true);
        const entry = row * rowStep + (placeOf(j, n, true) - row) * diagonalStep;
        set(target, entry, get(target, entry) + get(line, i * along));
      }
    } else {
      const diagonal = at(target, offset * diagonalStep);
      for (let i = max(0, -offset), end = min(n, n - offset); i < end; i++)
        set(diagonal, i * rowStep, get(line, i * along));
    }
  }
}

/**
 * Factors one panel in place, without pivoting. That is stable while U's rows stay small. Returns false if they do
 * not, or if a pivot is suspiciously small.
 */
export function factorPanel(n: i32, width: i32, panel: usize): bool {
  const side = (<usize>width) << 6;
  const rowBytes = side + side + 64;
  let isStable = i64x2.splat(-1);
  for (let i = 0, center = panel + side; i < n; i++, center += rowBytes) {
    for (let p = center; p < center + 64; p += 16) {
      const noise = f64x2.mul(f64x2.abs(v128.load(p)), f64x2.splat(1e-10));
      for (let d = <usize>min(i, width); d > 0; d--) {
        const entry = p - 64 * d;
        const above = p - rowBytes * d;
        const l = v128.load(entry);
        for (let e: usize = 64; e <= side; e += 64) {
          v128.store(entry + e, f64x2.sub(v128.load(entry + e), f64x2.mul(l, v128.load(above + e))));
        }
      }
      const pivot = v128.load(p);
      const reciprocal = f64x2.div(f64x2.splat(1), pivot);
      v128.store(p, reciprocal);
      let sum = f64x2.splat(0);
      for (let q = p + 64; q <= p + side; q += 64) {
        const u = f64x2.mul(v128.load(q), reciprocal);
        v128.store(q, u);
        sum = f64x2.add(sum, f64x2.abs(u));
      }
      isStable = v128.and(isStable, v128.and(f64x2.le(sum, f64x2.splat(8)), f64x2.gt(f64x2.abs(pivot), noise)));
    }
  }
  return i64x2.all_true(isStable);
}

/** y ← y + reach·(y − x). It may write one number past an odd end. */
export function overshoot(n: i32, reach: f64, x: usize, y: usize): void {
  const factor = f64x2.splat(reach);
  for (const end = at(y, n); y < end; x += 16, y += 16) {
    const value = v128.load(y);
    v128.store(y, f64x2.add(value, f64x2.mul(factor, f64x2.sub(value, v128.load(x)))));
  }
}

/** One triangular solve on a panel y, forwards for a direction of 1 and backwards for −1, from the given first row. */
function substitute(n: i32, width: i32, direction: i32, center: usize, y: usize): void {
  const next = <usize>(64 * direction);
  for (let i = 0; i < n; i++, y += next, center += next * (2 * width + 1)) {
    let y0 = v128.load(y);
    let y1 = v128.load(y, 16);
    let y2 = v128.load(y, 32);
    let y3 = v128.load(y, 48);
    for (let back = next * min(i, width); back !== 0; back -= next) {
      const a = center - back;
      const known = y - back;
      y0 = f64x2.sub(y0, f64x2.mul(v128.load(a), v128.load(known)));
      y1 = f64x2.sub(y1, f64x2.mul(v128.load(a, 16), v128.load(known, 16)));
      y2 = f64x2.sub(y2, f64x2.mul(v128.load(a, 32), v128.load(known, 32)));
      y3 = f64x2.sub(y3, f64x2.mul(v128.load(a, 48), v128.load(known, 48)));
    }
    if (direction > 0) {
      y0 = f64x2.mul(y0, v128.load(center));
      y1 = f64x2.mul(y1, v128.load(center, 16));
      y2 = f64x2.mul(y2, v128.load(center, 32));
      y3 = f64x2.mul(y3, v128.load(center, 48));
    }
    v128.store(y, y0);
    v128.store(y, y1, 16);
    v128.store(y, y2, 32);
    v128.store(y, y3, 48);
  }
}

function loadPair(p: usize, across: usize): v128 {
  return v128.load64_lane(p + across, v128.load64_zero(p), 1);
}

/** A row of Ly = x for one pair of lanes, from the pair's y in the row before. */
function stepForward(x: v128, before: v128, center: usize, y: usize): v128 {
  const value = f64x2.mul(f64x2.sub(x, f64x2.mul(v128.load(center - 64), before)), v128.load(center));
  v128.store(y, value);
  return value;
}

/** A row of Uz = y, which writes z + reach·(z − x) over x. */
function stepBack(y: v128, after: v128, center: usize, p: usize, across: usize, reach: v128): v128 {
  const value = f64x2.sub(y, f64x2.mul(v128.load(center, 64), after));
  const result = f64x2.add(value, f64x2.mul(reach, f64x2.sub(value, inline.always(loadPair(p, across)))));
  v128.store64_lane(p, result, 0);
  v128.store64_lane(p + across, result, 1);
  return value;
}

/** Solves eight tridiagonal lines where they lie, `across` bytes apart. That saves copying them to a panel and back. */
function solveInPlace(n: i32, along: usize, across: usize, center: usize, p: usize, y: usize, reach: f64): void {
  const pair = across + across;
  const factor = f64x2.splat(reach);
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  const first = y;
  for (const end = at(y, 8 * n); y < end; y += 64, center += 192, p += along) {
    a = inline.always(stepForward(inline.always(loadPair(p, across)), a, center, y));
    b = inline.always(stepForward(inline.always(loadPair(p + pair, across)), b, center + 16, y + 16));
    c = inline.always(stepForward(inline.always(loadPair(p + 2 * pair, across)), c, center + 32, y + 32));
    d = inline.always(stepForward(inline.always(loadPair(p + 3 * pair, across)), d, center + 48, y + 48));
  }
  a = b = c = d = f64x2.splat(0);
  while (y > first) {
    y -= 64;
    center -= 192;
    p -= along;
    a = inline.always(stepBack(v128.load(y), a, center, p, across, factor));
    b = inline.always(stepBack(v128.load(y + 16), b, center + 16, p + pair, across, factor));
    c = inline.always(stepBack(v128.load(y + 32), c, center + 32, p + 2 * pair, across, factor));
    d = inline.always(stepBack(v128.load(y + 48), d, center + 48, p + 3 * pair, across, factor));
  }
}

/** The same for four pentadiagonal lines, whose two earlier rows also stay in registers. */
function solveWideInPlace(n: i32, along: usize, across: usize, center: usize, p: usize, y: usize, reach: f64): void {
  const pair = across + across;
  const factor = f64x2.splat(reach);
  const first = y;
  let a = f64x2.splat(0);
  let b = a;
  let olderA = a;
  let olderB = a;
  for (const end = at(y, 4 * n); y < end; y += 32, center += 320, p += along) {
    const restA = f64x2.sub(inline.always(loadPair(p, across)), f64x2.mul(v128.load(center - 128), olderA));
    const restB = f64x2.sub(inline.always(loadPair(p + pair, across)), f64x2.mul(v128.load(center - 112), olderB));
    olderA = a;
    olderB = b;
    a = inline.always(stepForward(restA, a, center, y));
    b = inline.always(stepForward(restB, b, center + 16, y + 16));
  }
  a = b = olderA = olderB = f64x2.splat(0);
  while (y > first) {
    y -= 32;
    center -= 320;
    p -= along;
    const restA = f64x2.sub(v128.load(y), f64x2.mul(v128.load(center, 128), olderA));
    const restB = f64x2.sub(v128.load(y, 16), f64x2.mul(v128.load(center, 144), olderB));
    olderA = a;
    olderB = b;
    a = inline.always(stepBack(restA, a, center, p, across, factor));
    b = inline.always(stepBack(restB, b, center + 16, p + pair, across, factor));
  }
}

/**
 * x ← A⁻¹x + reach·(A⁻¹x − x) on every line. Shared factors are one panel for all lines. `scratch` holds 8n numbers,
 * or twice that if `reach` is not zero.
 */
export function solvePanels(
  n: i32,
  step: i32,
  count: i32,
  isPeriodic: bool,
  width: i32,
  factors: usize,
  isShared: bool,
  x: usize,
  scratch: usize,
  reach: f64,
): void {
  const rowLength = 8 * (2 * width + 1);
  const kept = at(scratch, 8 * n);
  for (let first = 0, center = at(factors, 8 * width); first < count; first += 8) {
    if (width > 0 && width < 3 && !isPeriodic && (step === 1 ? first + 8 <= count : (first % step) + 8 <= step)) {
      const across = at(0, step === 1 ? n : 1);
      const start = at(x, lineStart(first, n, step));
      if (width === 1) solveInPlace(n, at(0, step), across, center, start, scratch, reach);
      for (let half: usize = 0; width === 2 && half < 2; half++) {
        solveWideInPlace(n, at(0, step), across, center + 32 * half, start + 4 * across * half, scratch, reach);
      }
    } else {
      movePanel(n, step, count, isPeriodic, first, 8, x, scratch, false);
      if (reach !== 0) memory.copy(kept, scratch, kept - scratch);
      substitute(n, width, 1, center, scratch);
      substitute(n, width, -1, at(center, (n - 1) * rowLength), at(scratch, 8 * (n - 1)));
      if (reach !== 0) overshoot(8 * n, reach, kept, scratch);
      movePanel(n, step, count, isPeriodic, first, 8, x, scratch, true);
    }
    if (!isShared) center = at(center, n * rowLength);
  }
}

/** The same from the pivoted factors of a band matrix that holds one line after another, or the one shared line. */
export function solvePivotedLines(
  n: i32,
  step: i32,
  count: i32,
  isPeriodic: bool,
  width: i32,
  reach: i32,
  diagonal: usize,
  stride: i32,
  pivots: usize,
  isShared: bool,
  x: usize,
  scratch: usize,
): void {
  for (let line = 0; line < count; line++) {
    const start = at(x, lineStart(line, n, step));
    const row = isShared ? 0 : line * n;
    for (let i = 0; i < n; i++) set(scratch, placeOf(i, n, isPeriodic), get(start, i * step));
    solveBand(n, width, reach, at(diagonal, row * stride), stride, pivots + 4 * row, scratch);
    for (let i = 0; i < n; i++) set(start, i * step, get(scratch, placeOf(i, n, isPeriodic)));
  }
}
