// Moving the blocks of element matrices.
import { at, get, getInt, set } from '../access';
import { axpy } from '../dense/vector';

/** Copies the lower triangle of an n × n matrix, column after column. */
export function packLower(n: i32, a: usize, packed: usize): void {
  for (let j = 0; j < n; j++) {
    memory.copy(packed, at(a, j * n + j), (n - j) << 3);
    packed = at(packed, n - j);
  }
}

/** Adds column j of A, which has `rows` rows, to column slots[j] of B. */
export function scatterColumns(rows: i32, count: i32, a: usize, slots: usize, b: usize, ldb: i32): void {
  for (let j = 0; j < count; j++) axpy(rows, 1, at(a, j * rows), at(b, getInt(slots, j) * ldb));
}

/** Takes each pair of rows (a, b) of a matrix to (pa + qb, ra), for that pair's three factors. */
export function mixRowPairs(pairs: i32, count: i32, factors: usize, from: usize, to: usize): void {
  for (; count > 0; count--) {
    for (let k = 0; k < pairs; k++, from += 16, to += 16) {
      set(to, 0, get(factors, 3 * k) * get(from, 0) + get(factors, 3 * k + 1) * get(from, 1));
      set(to, 1, get(factors, 3 * k + 2) * get(from, 0));
    }
  }
}
