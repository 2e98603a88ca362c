// Solves with triangular matrices, halved until products do nearly all the work.
import { at, get, set } from '../access';
import { multiply, transposeA } from './gemm';

/** Flags of `solveTriangle`. `unitDiagonal` takes the diagonal as ones and does not read it. */
export const transposed = transposeA;
export const upper = 2;
export const unitDiagonal = 4;

/** Forward substitution with up to four unknowns. The steps are in bytes; negative ones substitute backward. */
function substitute(
  n: i32,
  count: i32,
  isUnit: bool,
  t: usize,
  down: usize,
  across: usize,
  b: usize,
  step: usize,
  ldb: i32,
): void {
  if (n === 4) {
    const diagonal = down + across;
    const d0 = isUnit ? 1 : 1 / load<f64>(t);
    const d1 = isUnit ? 1 : 1 / load<f64>(t + diagonal);
    const d2 = isUnit ? 1 : 1 / load<f64>(t + 2 * diagonal);
    const d3 = isUnit ? 1 : 1 / load<f64>(t + 3 * diagonal);
    const t10 = load<f64>(t + down);
    const t20 = load<f64>(t + 2 * down);
    const t30 = load<f64>(t + 3 * down);
    const t21 = load<f64>(t + diagonal + down);
    const t31 = load<f64>(t + diagonal + 2 * down);
    const t32 = load<f64>(t + 2 * diagonal + down);
    for (; count > 0; count--, b = at(b, ldb)) {
      const x0 = d0 * load<f64>(b);
      const x1 = d1 * (load<f64>(b + step) - t10 * x0);
      const x2 = d2 * (load<f64>(b + 2 * step) - t20 * x0 - t21 * x1);
      store<f64>(b, x0);
      store<f64>(b + step, x1);
      store<f64>(b + 2 * step, x2);
      store<f64>(b + 3 * step, d3 * (load<f64>(b + 3 * step) - t30 * x0 - t31 * x1 - t32 * x2));
    }
    return;
  }
  for (let i: usize = 0; i < <usize>n; i++, t += down) {
    const inverse = isUnit ? 1 : 1 / load<f64>(t + i * across);
    for (let c = 0; c < count; c++) {
      let sum = get(b + i * step, c * ldb);
      for (let j: usize = 0; j < i; j++) sum -= load<f64>(t + j * across) * get(b + j * step, c * ldb);
      set(b + i * step, c * ldb, sum * inverse);
    }
  }
}

/** B ← T⁻¹B for `count` columns. T is lower triangular, unless the flags say otherwise. */
export function solveTriangle(flags: i32, n: i32, count: i32, t: usize, ldt: i32, b: usize, ldb: i32): void {
  const trans = flags & transposed;
  const isForward = (trans !== 0) === ((flags & upper) !== 0);
  if (n <= 4) {
    const step: usize = isForward ? 8 : -8;
    const down = trans ? step * ldt : step;
    const across = trans ? step : step * ldt;
    const first = isForward ? 0 : n - 1;
    substitute(
      n,
      count,
      (flags & unitDiagonal) !== 0,
      at(t, first + first * ldt),
      down,
      across,
      at(b, first),
      step,
      ldb,
    );
    return;
  }
  const half = ((n >> 1) + 3) & ~3;
  const rest = n - half;
  const corner = at(t, half + half * ldt);
  const coupling = at(t, flags & upper ? half * ldt : half);
  if (isForward) {
    solveTriangle(flags, half, count, t, ldt, b, ldb);
    multiply(trans, rest, count, half, -1, coupling, ldt, b, ldb, 1, at(b, half), ldb);
    solveTriangle(flags, rest, count, corner, ldt, at(b, half), ldb);
  } else {
    solveTriangle(flags, rest, count, corner, ldt, at(b, half), ldb);
    multiply(trans, half, count, rest, -1, coupling, ldt, at(b, half), ldb, 1, b, ldb);
    solveTriangle(flags, half, count, t, ldt, b, ldb);
  }
}

/** B ← L⁻¹B, or with `trans` L⁻ᵀB, for `count` columns. */
export function solveLower(trans: i32, n: i32, count: i32, l: usize, ldl: i32, b: usize, ldb: i32): void {
  solveTriangle(trans ? transposed : 0, n, count, l, ldl, b, ldb);
}
