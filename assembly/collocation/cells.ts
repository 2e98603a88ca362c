// Each of m components is a chain y₀′ = y₁, y₁′ = c·y₂, y₂′ = y₃, y₃′ = z. A cell's unknowns are the 4m states at its
// start, where yₖ of component a is entry k·m + a, and z at its p Gauss points. `rule` is the (p + 1) × p matrix that
// integrates from the start of a unit cell to each point and to the end. A null `flexibility` stands for c = 1.
import { at, get, getInt, set, setInt } from '../access';
import { gemv } from '../dense/gemv';
import { eliminateLu } from '../dense/lu';
import { axpy } from '../dense/vector';

/** Writes the states at each Gauss point of n cells, and at each cell's end. `work` holds 2p + 1 numbers. */
export function integrateCells(
  n: i32,
  m: i32,
  p: i32,
  rule: usize,
  widths: usize,
  flexibility: usize,
  starts: usize,
  z: usize,
  states: usize,
  ends: usize,
  work: usize,
): void {
  const sums = at(work, p);
  for (let chain = 0; chain < n * m; chain++) {
    const cell = chain / m;
    const a = chain % m;
    for (let j = 0; j < p; j++) set(work, j, get(z, (cell * p + j) * m + a));
    for (let k = 3; k >= 0; k--) {
      const series = k * m + a;
      const start = get(starts, 4 * m * cell + series);
      gemv(0, p + 1, p, get(widths, cell), rule, p + 1, work, 0, sums);
      for (let j = 0; j < p; j++) {
        const value = start + get(sums, j);
        set(states, 4 * m * (cell * p + j) + series, value);
        set(work, j, k === 2 && flexibility ? value * get(flexibility, cell * p + j) : value);
      }
      set(ends, 4 * m * cell + series, start + get(sums, p));
    }
  }
}

/**
 * Forms each cell's matrix, of order m(p + 4), from (z, start) to (z − f, end), and eliminates z. The last block then
 * carries the start to the end. `partials` holds, for each point and equation, ∂f by the 4m states. `work` holds
 * (m + 8)(p + 4) numbers. Returns −1, or a cell whose matrix is singular.
 */
export function condenseLineCells(
  n: i32,
  m: i32,
  p: i32,
  rule: usize,
  widths: usize,
  flexibility: usize,
  partials: usize,
  factors: usize,
  pivots: usize,
  work: usize,
): i32 {
  const order = m * (p + 4);
  const states = at(work, p + 4);
  const ends = at(states, 4 * p);
  const rest = at(ends, 4);
  for (let cell = 0; cell < n; cell++, factors = at(factors, order * order), pivots += 4 * order) {
    const c = flexibility ? at(flexibility, cell * p) : 0;
    memory.fill(factors, 0, at(0, order * order));
    for (let unit = 0; unit < p + 4; unit++) {
      for (let j = 0; j < p + 4; j++) set(work, j, j === unit ? 1 : 0);
      integrateCells(1, 1, p, rule, at(widths, cell), c, at(work, p), work, states, ends, rest);
      for (let b = 0; b < m; b++) {
        const column = at(factors, (unit * m + b) * order);
        let slopes = at(partials, 4 * m * m * p * cell + b);
        for (let row = 0; row < m * p; row++, slopes = at(slopes, 4 * m)) {
          const y = at(states, 4 * (m === 1 ? row : row / m));
          const low = get(slopes, 0) * get(y, 0) + get(slopes, m) * get(y, 1);
          const high = get(slopes, 2 * m) * get(y, 2) + get(slopes, 3 * m) * get(y, 3);
          set(column, row, (row === unit * m + b ? 1 : 0) - low - high);
        }
        for (let k = 0; k < 4; k++) set(column, (p + k) * m + b, get(ends, k));
      }
    }
    for (let i = 0; i < order; i++) setInt(pivots, i, i);
    // With no threshold, only a column of zeros is passed over, so the columns keep their order.
    if (eliminateLu(order, m * p, 0, factors, pivots, work, states) < m * p) return cell;
  }
  return -1;
}

/** Applies each cell's L⁻¹ to its part of z. `offsets` gets minus the ends that zero starts would then give. */
export function forwardSubstituteCells(
  n: i32,
  m: i32,
  p: i32,
  factors: usize,
  pivots: usize,
  z: usize,
  offsets: usize,
  work: usize,
): void {
  const inner = m * p;
  const order = inner + 4 * m;
  for (let cell = 0; cell < n; cell++, factors = at(factors, order * order), z = at(z, inner)) {
    for (let i = 0; i < order; i++) set(work, i, i < inner ? get(z, getInt(pivots, cell * order + i)) : 0);
    for (let i = 0; i < inner; i++) {
      set(z, i, get(work, i));
      axpy(order - i - 1, -get(work, i), at(factors, i * order + i + 1), at(work, i + 1));
    }
    memory.copy(at(offsets, 4 * m * cell), at(work, inner), at(0, 4 * m));
  }
}

/** Completes z in each cell, once the starts are known. */
export function backSubstituteCells(n: i32, m: i32, p: i32, factors: usize, starts: usize, z: usize): void {
  const inner = m * p;
  const order = inner + 4 * m;
  for (let cell = 0; cell < n; cell++, factors = at(factors, order * order), z = at(z, inner)) {
    gemv(0, inner, 4 * m, -1, at(factors, inner * order), order, at(starts, 4 * m * cell), 1, z);
    for (let i = inner - 1; i >= 0; i--) {
      set(z, i, get(z, i) / get(factors, i * order + i));
      axpy(i, -get(z, i), at(factors, i * order), z);
    }
  }
}
