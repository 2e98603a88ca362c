// Moving the blocks of element matrices.
import { at, getInt } from '../access';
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
