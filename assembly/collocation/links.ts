// The equations that join cells and hold the ends. There are `size` of them, as many as the cells have start states.
// Each has three terms: a coefficient, and the index of a start state or `size` plus the index of an end state.
import { at, get, getInt, set } from '../access';

/** Adds each equation's left side to `sums`. A null `starts` stands for zeros. */
export function applyLinks(
  size: i32,
  indices: usize,
  coefficients: usize,
  starts: usize,
  ends: usize,
  sums: usize,
): void {
  for (let term = 0; term < 3 * size; term++) {
    const index = getInt(indices, term);
    const state = index >= size ? get(ends, index - size) : starts ? get(starts, index) : 0;
    set(sums, term / 3, get(sums, term / 3) + get(coefficients, term) * state);
  }
}

/** Adds the equations, in the start states alone, to a band whose entry (i, j) is i + j·step past `diagonal`. */
export function addLinks(
  size: i32,
  m: i32,
  p: i32,
  indices: usize,
  coefficients: usize,
  factors: usize,
  diagonal: usize,
  step: i32,
): void {
  const order = m * (p + 4);
  for (let term = 0; term < 3 * size; term++) {
    const coefficient = get(coefficients, term);
    if (coefficient === 0) continue;
    const row = at(diagonal, term / 3);
    const index = getInt(indices, term);
    if (index < size) {
      set(row, index * step, get(row, index * step) + coefficient);
      continue;
    }
    const cell = (index - size) / (4 * m);
    const transfer = at(factors, cell * order * order + m * p * (order + 1) + ((index - size) % (4 * m)));
    for (let j = 0; j < 4 * m; j++) {
      const place = (4 * m * cell + j) * step;
      set(row, place, get(row, place) + coefficient * get(transfer, j * order));
    }
  }
}
