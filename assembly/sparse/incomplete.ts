// ILU(0): LU factorisation that keeps to the matrix's own pattern, which must include the diagonal.
import { get, getInt, set, setInt } from '../access';
import { sparseDot } from './rows';
import { fillInts } from './tree';

/**
 * Factors in place, after moving the diagonal away from zero by `shift`. `diagonals` receives each row's diagonal
 * entry, which then holds the inverse pivot. Returns the smallest pivot, signed. `work` holds `size` integers.
 */
export function factorIncomplete(
  size: i32,
  shift: f64,
  starts: usize,
  columns: usize,
  values: usize,
  diagonals: usize,
  work: usize,
): f64 {
  let smallest = F64.MAX_VALUE;
  fillInts(work, size, -1);
  for (let i = 0; i < size; i++) {
    const first = getInt(starts, i);
    for (let p = first; p < getInt(starts, i + 1); p++) setInt(work, getInt(columns, p), p);
    const diagonal = getInt(work, i);
    set(values, diagonal, get(values, diagonal) + copysign(shift, get(values, diagonal)));
    for (let p = first; p < diagonal; p++) {
      const k = getInt(columns, p);
      const multiplier = get(values, p) * get(values, getInt(diagonals, k));
      set(values, p, multiplier);
      for (let q = getInt(diagonals, k) + 1, end = getInt(starts, k + 1); q < end; q++) {
        // Entries that earlier rows left in `work` lie before this row.
        const target = getInt(work, getInt(columns, q));
        if (target >= first) set(values, target, get(values, target) - multiplier * get(values, q));
      }
    }
    smallest = min(smallest, get(values, diagonal));
    setInt(diagonals, i, diagonal);
    set(values, diagonal, 1 / get(values, diagonal));
  }
  return smallest;
}

/** x ← U⁻¹L⁻¹x. */
export function solveIncomplete(
  size: i32,
  starts: usize,
  columns: usize,
  values: usize,
  diagonals: usize,
  x: usize,
): void {
  for (let i = 0; i < size; i++)
    set(x, i, get(x, i) - sparseDot(getInt(starts, i), getInt(diagonals, i), columns, values, x));
  for (let i = size - 1; i >= 0; i--) {
    const diagonal = getInt(diagonals, i);
    let sum = get(x, i);
    // The nearest unknown was found last, so it comes last.
    for (let p = getInt(starts, i + 1) - 1; p > diagonal; p--) sum -= get(values, p) * get(x, getInt(columns, p));
    set(x, i, sum * get(values, diagonal));
  }
}
