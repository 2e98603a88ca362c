// Band LU with partial pivoting, and band LDLᵀ. `diagonal` points at entry (0, 0), and entry (i, j) lies
// i − j + j·stride entries past it. The factors keep the reciprocals of the pivots on the diagonal.
//
// Wide bands are eliminated four columns at a time. Those are copied to a rectangular panel, whose row i is the
// matrix's row `first + i`, and each later column then takes all four updates in one pass.
import { at, get, getInt, set, setInt } from '../access';
import { axpy, dot } from '../dense/vector';

/** y −= Σ uₖ·(column k of the panel), over `rows` rows. */
function subtractFour(rows: i32, panel: usize, u0: f64, u1: f64, u2: f64, u3: f64, y: usize): void {
  const v0 = f64x2.splat(u0);
  const v1 = f64x2.splat(u1);
  const v2 = f64x2.splat(u2);
  const v3 = f64x2.splat(u3);
  for (const end = at(y, rows & ~1); y < end; y += 16, panel += 64) {
    const a = f64x2.add(f64x2.mul(v128.load(panel), v0), f64x2.mul(v128.load(panel, 16), v1));
    const b = f64x2.add(f64x2.mul(v128.load(panel, 32), v2), f64x2.mul(v128.load(panel, 48), v3));
    v128.store(y, f64x2.sub(v128.load(y), f64x2.add(a, b)));
  }
  if (rows & 1) {
    set(y, 0, get(y, 0) - (get(panel, 0) * u0 + get(panel, 2) * u1 + (get(panel, 4) * u2 + get(panel, 6) * u3)));
  }
}

/** The address of the panel's entry (i, k). Each pair of rows is stored together, column after column. */
function panelEntry(panel: usize, i: i32, k: i32): usize {
  return at(panel, 4 * (i & ~1) + 2 * k + (i & 1));
}

/** Fills the panel's rows from the multipliers below four diagonal entries, leaving out the first `skip` rows. */
function fillPanel(rows: i32, skip: i32, lower: i32, corner: usize, stride: i32, panel: usize): void {
  for (let k = 0; k < 4; k++, corner = at(corner, stride - 1)) {
    for (let i = skip; i < rows; i++) store<f64>(panelEntry(panel, i - skip, k), i <= k + lower ? get(corner, i) : 0);
  }
}

/** Applies the four eliminations that start at `corner` to the columns from 4 to `last` past it. */
function updateFromPanel(
  rows: i32,
  last: i32,
  lower: i32,
  corner: usize,
  stride: i32,
  pivots: usize,
  panel: usize,
): void {
  fillPanel(rows, 0, lower, corner, stride, panel);
  // A column takes all four swaps first, so each column of multipliers must take the swaps that came after it.
  for (let k = 1; k < 4; k++) {
    for (let j = 0; j < k; j++) swap(panelEntry(panel, k, j), panelEntry(panel, k + getInt(pivots, k), j));
  }
  const hasSwaps = v128.any_true(v128.load(pivots));
  for (let j = 4; j <= last; j++) {
    const y = at(corner, j * (stride - 1));
    if (hasSwaps) for (let k = 0; k < 4; k++) swap(at(y, k), at(y, k + getInt(pivots, k)));
    const u0 = get(y, 0);
    const u1 = get(y, 1) - get(panel, 1) * u0;
    const u2 = get(y, 2) - get(panel, 8) * u0 - get(panel, 10) * u1;
    const u3 = get(y, 3) - get(panel, 9) * u0 - get(panel, 11) * u1 - get(panel, 13) * u2;
    set(y, 1, u1);
    set(y, 2, u2);
    set(y, 3, u3);
    inline.always(subtractFour(rows - 4, panel + 128, u0, u1, u2, u3, y + 32));
  }
}

function swap(a: usize, b: usize): void {
  const kept = load<f64>(a);
  store<f64>(a, load<f64>(b));
  store<f64>(b, kept);
}

/** A step with two rows below the pivot, as in a pentadiagonal matrix, where a loop over them costs more than they do. */
function eliminateTwo(column: usize, reciprocal: f64, jump: usize, across: usize, last: usize): void {
  const first = load<f64>(column, 8) * reciprocal;
  const second = load<f64>(column, 16) * reciprocal;
  store<f64>(column, first, 8);
  store<f64>(column, second, 16);
  while (column < last) {
    column += across;
    if (jump) swap(column, column + jump);
    const u = load<f64>(column);
    store<f64>(column, load<f64>(column, 8) - first * u, 8);
    store<f64>(column, load<f64>(column, 16) - second * u, 16);
  }
}

/** Whether each candidate for pivot k is no more than the rounding error of the terms that formed it. */
function hasNoPivot(k: i32, n: i32, lower: i32, upper: i32, diagonal: usize, stride: i32, pivots: usize): bool {
  const column = at(diagonal, k * (stride - 1));
  // Errors add up along the band. The cap keeps every pivot that has three digits left.
  const tolerance = F64.EPSILON * (1 + <f64>min(k, 4000) / 4);
  for (let candidate = k; candidate <= min(k + lower, n - 1); candidate++) {
    let terms = 0.0;
    for (let j = k - 1, row = candidate; j >= max(0, k - lower - upper); j--) {
      if (row - j <= lower) terms += abs(get(diagonal, row + j * (stride - 1)) * get(column, j));
      if (row === j + getInt(pivots, j)) row = j;
    }
    if (abs(get(column, candidate)) > tolerance * terms) return false;
  }
  return true;
}

/**
 * PA = LU in place. Each column needs `lower` zeros above its band for the fill, and three more if a panel is given,
 * which holds 4·(lower + 6) numbers. Row k is swapped with row k + pivots[k]. Returns the number of U's diagonals above
 * the main one, or −1 − k if pivot k is zero up to rounding.
 */
export function factorBand(
  n: i32,
  lower: i32,
  upper: i32,
  diagonal: usize,
  stride: i32,
  pivots: usize,
  panel: usize,
): i32 {
  const across = (<usize>(stride - 1)) << 3;
  let lastColumn = 0;
  let reach = 0;
  let sizeBefore = 0.0;
  for (let k = 0, column = diagonal; k < n; k++, column += across + 8) {
    const below = at(column, min(lower, n - 1 - k));
    let best = column;
    let size = abs(load<f64>(column));
    for (let p = column + 8; p <= below; p += 8) {
      if (abs(load<f64>(p)) > size) {
        size = abs(load<f64>(p));
        best = p;
      }
    }
    const jump = best - column;
    const offset = <i32>(jump >> 3);
    // Dependent rows show as a sudden drop. Pivots that shrink by degrees belong to a merely ill-conditioned matrix.
    if (size <= 1e-12 * sizeBefore && hasNoPivot(k, n, lower, upper, diagonal, stride, pivots)) return -1 - k;
    sizeBefore = size;
    setInt(pivots, k, offset);
    lastColumn = max(lastColumn, min(k + upper + offset, n - 1));
    reach = max(reach, lastColumn - k);

    const reciprocal = 1 / load<f64>(best);
    if (jump) store<f64>(best, load<f64>(column));
    store<f64>(column, reciprocal);
    const last = column + across * ((panel ? min(lastColumn, k | 3) : lastColumn) - k);
    if (below === column + 16) eliminateTwo(column, reciprocal, jump, across, last);
    else {
      for (let p = column + 8; p <= below; p += 8) store<f64>(p, load<f64>(p) * reciprocal);
      for (let y = column; y < last; ) {
        y += across;
        const u = load<f64>(y + jump);
        if (jump) swap(y, y + jump);
        for (let p = column + 8, q = y + 8; p <= below; p += 8, q += 8) store<f64>(q, load<f64>(q) - load<f64>(p) * u);
      }
    }
    if (panel && (k & 3) === 3) {
      const first = k - 3;
      const corner = at(diagonal, first * stride);
      updateFromPanel(min(lower + 4, n - first), lastColumn - first, lower, corner, stride, pivots + 4 * first, panel);
    }
  }
  return reach;
}

/** x ← L⁻¹Px, or L⁻¹x without pivots. The next entry stays in a register, since each step waits for it. */
function forward(n: i32, lower: i32, column: usize, stride: i32, pivots: usize, x: usize): void {
  if (lower === 0) return;
  let current = load<f64>(x);
  for (let k = 0; k < n - 1; k++, x += 8, column = at(column, stride)) {
    const offset = pivots ? getInt(pivots, k) : 0;
    if (offset) {
      const kept = current;
      current = get(x, offset);
      set(x, offset, kept);
    }
    store<f64>(x, current);
    const count = min(lower, n - 1 - k);
    if (count === 2) set(x, 2, get(x, 2) - get(column, 2) * current);
    else if (count > 12) axpy(count - 1, -current, column + 16, x + 16);
    else for (let i = 2; i <= count; i++) set(x, i, get(x, i) - get(column, i) * current);
    current = load<f64>(x, 8) - load<f64>(column, 8) * current;
  }
  store<f64>(x, current);
}

/** x ← A⁻¹x from `factorBand`'s factors. `reach` is what that returned. */
export function solveBand(n: i32, lower: i32, reach: i32, diagonal: usize, stride: i32, pivots: usize, x: usize): void {
  if (n === 0) return;
  forward(n, lower, diagonal, stride, pivots, x);
  let column = at(diagonal, (n - 1) * stride);
  let y = at(x, n - 1);
  let rest = load<f64>(y);
  for (let k = n - 1; k > 0; k--, y -= 8, column = at(column, -stride)) {
    const current = rest * load<f64>(column);
    store<f64>(y, current);
    const count = min(reach, k);
    if (count === 2) set(y, -2, get(y, -2) - get(column, -2) * current);
    else if (count > 12) axpy(count - 1, -current, at(column, -count), at(y, -count));
    else for (let i = -2; i >= -count; i--) set(y, i, get(y, i) - get(column, i) * current);
    rest = count ? get(y, -1) - get(column, -1) * current : get(y, -1);
  }
  store<f64>(x, rest * load<f64>(diagonal));
}

/**
 * A = LDLᵀ in place, on the lower band, whose stride is lower + 1. A panel, if given, holds 8·(lower + 6) numbers.
 * Returns −1, or the index of a pivot that is not positive beyond rounding.
 */
export function factorSymmetricBand(n: i32, lower: i32, diagonal: usize, original: usize, panel: usize): i32 {
  const stride = lower + 1;
  for (let k = 0; k < n; k++) set(original, k, get(diagonal, k * stride));
  for (let k = 0, column = diagonal; k < n; k++, column = at(column, stride)) {
    const pivot = load<f64>(column);
    if (!(pivot > 2 * F64.EPSILON * get(original, k) && pivot > 0)) return k;
    const reciprocal = 1 / pivot;
    store<f64>(column, reciprocal);
    const count = min(lower, n - 1 - k);
    for (let j = 1, direct = panel ? 3 - (k & 3) : count; j <= count; j++) {
      const multiplier = get(column, j) * reciprocal;
      const y = at(column, j * lower);
      if (j <= direct) for (let i = j; i <= count; i++) set(y, i, get(y, i) - get(column, i) * multiplier);
      set(column, j, multiplier);
    }
    if (panel && (k & 3) === 3) updateSymmetric(min(lower + 4, n - k + 3), lower, at(column, -3 * stride), panel);
  }
  return -1;
}

/** Applies the four symmetric eliminations that start at `corner` to the later columns. */
function updateSymmetric(rows: i32, lower: i32, corner: usize, panel: usize): void {
  // Columns start on even and odd rows in turn, and each kind has a panel whose pairs of rows suit it.
  const oddPanel = at(panel, 4 * (lower + 6));
  const stride = lower + 1;
  fillPanel(rows, 4, lower, corner, stride, panel);
  fillPanel(rows, 5, lower, corner, stride, oddPanel);
  const d0 = 1 / get(corner, 0);
  const d1 = 1 / get(corner, stride);
  const d2 = 1 / get(corner, 2 * stride);
  const d3 = 1 / get(corner, 3 * stride);
  for (let j = 4; j < rows; j++) {
    const l = panelEntry(j & 1 ? oddPanel : panel, (j - 4) & ~1, 0);
    const y = at(corner, j * stride);
    inline.always(subtractFour(rows - j, l, get(l, 0) * d0, get(l, 2) * d1, get(l, 4) * d2, get(l, 6) * d3, y));
  }
}

/** x ← A⁻¹x from `factorSymmetricBand`'s factors. */
export function solveSymmetricBand(n: i32, lower: i32, diagonal: usize, x: usize): void {
  if (n === 0) return;
  forward(n, lower, diagonal, lower + 1, 0, x);
  for (let k = n - 1; k >= 0; k--) {
    const column = at(diagonal, k * (lower + 1));
    const y = at(x, k);
    const count = min(lower, n - 1 - k);
    let sum = load<f64>(y) * load<f64>(column);
    if (count > 12) sum -= dot(count, column + 8, y + 8);
    else for (let i = count; i > 0; i--) sum -= get(column, i) * get(y, i);
    store<f64>(y, sum);
  }
}

/**
 * Looks for entries (j + d, j) and (j, j + d) that differ by more than `tolerance` times the diagonal entries'
 * geometric mean. Returns j·stride + d for the first, or −1. The stride is lower + upper + 1.
 */
export function findBandAsymmetry(n: i32, lower: i32, upper: i32, diagonal: usize, tolerance: f64): i32 {
  const stride = lower + upper + 1;
  for (let j = 0; j < n; j++) {
    const column = at(diagonal, j * stride);
    for (let d = 1, last = min(max(lower, upper), n - 1 - j); d <= last; d++) {
      const gap = (d <= lower ? get(column, d) : 0) - (d <= upper ? get(column, d * (stride - 1)) : 0);
      if (gap !== 0 && abs(gap) > tolerance * sqrt(abs(get(column, 0))) * sqrt(abs(get(column, d * stride)))) {
        return j * stride + d;
      }
    }
  }
  return -1;
}
