// Block-tridiagonal elimination for an even block size m, with 2×2 pivots taken in order: a column of a pivot is one
// SIMD vector. Blocks are column-major. The factors are Crout's, in place, with each pivot replaced by its inverse.
//
// This is stable while the rows of U stay small and no determinant cancels. The kernels report when that fails, as it
// also does for any entry that is not finite, and the caller then turns to band LU.
import { at, get, set } from '../access';
import { copyColumns } from './columns';

/** The 2×2 matrix with columns a and b, times v. */
function times(a: v128, b: v128, v: v128): v128 {
  return f64x2.add(f64x2.mul(a, v128.shuffle<f64>(v, v, 0, 0)), f64x2.mul(b, v128.shuffle<f64>(v, v, 1, 1)));
}

/** (a·v, b·v). */
function dots(a: v128, b: v128, v: v128): v128 {
  const av = f64x2.mul(a, v);
  const bv = f64x2.mul(b, v);
  return f64x2.add(v128.shuffle<f64>(av, bv, 0, 2), v128.shuffle<f64>(av, bv, 1, 3));
}

function transposeTimes(block: usize, v: v128): v128 {
  return inline.always(dots(v128.load(block), v128.load(block, 16), v));
}

/** y minus the dot products of two neighboring columns with `bytes` bytes of x. */
function subtractDots(y: v128, bytes: usize, columns: usize, columnBytes: usize, x: usize): v128 {
  for (const end = x + bytes; x < end; x += 16, columns += 16) {
    y = f64x2.sub(y, inline.always(dots(v128.load(columns), v128.load(columns + columnBytes), v128.load(x))));
  }
  return y;
}

/** Subtracts two neighboring columns, weighted by v, from `bytes` bytes of y. */
function subtractColumns(bytes: usize, columns: usize, columnBytes: usize, v: v128, y: usize): void {
  for (const end = y + bytes; y < end; y += 16, columns += 16) {
    v128.store(
      y,
      f64x2.sub(v128.load(y), inline.always(times(v128.load(columns), v128.load(columns + columnBytes), v))),
    );
  }
}

/** Whether ad − bc is sound: little cancelled, far from underflow, and not tiny beside the determinant before it. */
function isSound(ad: f64, bc: f64, before: f64): bool {
  return abs(ad - bc) > 0.0625 * abs(ad + bc) + (1e-12 * abs(before) + 1e-180);
}

function isSmall(rowSums: v128): bool {
  return i64x2.all_true(f64x2.le(rowSums, f64x2.splat(8)));
}

/** For m = 2. The division runs beside the products, since each block waits for the one before. */
function factorPairs(count: i32, lower: usize, diagonal: usize, upper: usize): bool {
  let left = v128.load(diagonal);
  let right = v128.load(diagonal, 16);
  for (let before = 0.0; count > 0; lower += 32, upper += 32) {
    const products = f64x2.mul(left, v128.shuffle<f64>(right, right, 1, 0));
    const ad = f64x2.extract_lane(products, 0);
    const bc = f64x2.extract_lane(products, 1);
    if (!inline.always(isSound(ad, bc, before))) return false;
    before = ad - bc;
    const reciprocal = f64x2.splat(1 / before);
    const adjugateLeft = v128.shuffle<f64>(right, f64x2.neg(left), 1, 3);
    const adjugateRight = v128.shuffle<f64>(f64x2.neg(right), left, 0, 2);
    v128.store(diagonal, f64x2.mul(adjugateLeft, reciprocal));
    v128.store(diagonal, f64x2.mul(adjugateRight, reciprocal), 16);
    if (--count === 0) break;
    const w0 = inline.always(times(adjugateLeft, adjugateRight, v128.load(upper)));
    const w1 = inline.always(times(adjugateLeft, adjugateRight, v128.load(upper, 16)));
    const u0 = f64x2.mul(w0, reciprocal);
    const u1 = f64x2.mul(w1, reciprocal);
    if (!inline.always(isSmall(f64x2.add(f64x2.abs(u0), f64x2.abs(u1))))) return false;
    v128.store(upper, u0);
    v128.store(upper, u1, 16);
    const l0 = v128.load(lower);
    const l1 = v128.load(lower, 16);
    diagonal += 32;
    left = f64x2.sub(v128.load(diagonal), f64x2.mul(inline.always(times(l0, l1, w0)), reciprocal));
    right = f64x2.sub(v128.load(diagonal, 16), f64x2.mul(inline.always(times(l0, l1, w1)), reciprocal));
  }
  return true;
}

function solvePairs(count: i32, lower: usize, diagonal: usize, upper: usize, x: usize): void {
  let y = v128.load(x);
  let block: usize = 0;
  for (const last = (<usize>(count - 1)) << 5; block < last; block += 32) {
    x += 16;
    y = f64x2.sub(v128.load(x), inline.always(transposeTimes(upper + block, y)));
    v128.store(x, y);
  }
  while (true) {
    y = inline.always(transposeTimes(diagonal + block, y));
    v128.store(x, y);
    if (block === 0) break;
    x -= 16;
    block -= 32;
    y = f64x2.sub(v128.load(x), inline.always(transposeTimes(lower + block, y)));
  }
}

/** Factors `count` block rows, at least one. Returns false, with the blocks spoiled, if they need pivoting. */
export function factorBlocks(count: i32, m: i32, lower: usize, diagonal: usize, upper: usize): bool {
  if (m === 2) return factorPairs(count, lower, diagonal, upper);
  const columnBytes = (<usize>m) << 3;
  const blockBytes = columnBytes * m;
  for (let before = 0.0; count > 0; count--, lower += blockBytes, diagonal += blockBytes, upper += blockBytes) {
    const bottomBytes = count > 1 ? columnBytes : 0;
    for (let row: usize = 0; row < columnBytes; row += 16) {
      const pivot = diagonal + row * m + row;
      const multipliers = lower + row * m;
      const left = v128.load(pivot);
      const right = v128.load(pivot + columnBytes);
      const products = f64x2.mul(left, v128.shuffle<f64>(right, right, 1, 0));
      const ad = f64x2.extract_lane(products, 0);
      const bc = f64x2.extract_lane(products, 1);
      if (!inline.always(isSound(ad, bc, before))) return false;
      before = ad - bc;
      const reciprocal = f64x2.splat(1 / before);
      const inverseLeft = f64x2.mul(v128.shuffle<f64>(right, f64x2.neg(left), 1, 3), reciprocal);
      const inverseRight = f64x2.mul(v128.shuffle<f64>(f64x2.neg(right), left, 0, 2), reciprocal);
      v128.store(pivot, inverseLeft);
      v128.store(pivot + columnBytes, inverseRight);
      let rowSums = f64x2.splat(0);
      // The columns to the right: first those of the diagonal block, over `lower`, then those of `upper`.
      for (let column = (row + 16) * m, end = blockBytes + bottomBytes * m; column < end; column += columnBytes) {
        const top = (column < blockBytes ? diagonal : upper - blockBytes) + column + row;
        const bottom = (column < blockBytes ? lower : diagonal) + column;
        const u = inline.always(times(inverseLeft, inverseRight, v128.load(top)));
        v128.store(top, u);
        rowSums = f64x2.add(rowSums, f64x2.abs(u));
        inline.always(subtractColumns(columnBytes - row - 16, pivot + 16, columnBytes, u, top + 16));
        inline.always(subtractColumns(bottomBytes, multipliers, columnBytes, u, bottom));
      }
      if (!inline.always(isSmall(rowSums))) return false;
    }
  }
  return true;
}

/** x ← A⁻ᵀx from `factorBlocks`'s factors. Blocks that are stored row by row are those of a transpose. */
export function solveBlocksTransposed(count: i32, m: i32, lower: usize, diagonal: usize, upper: usize, x: usize): void {
  if (m === 2) {
    solvePairs(count, lower, diagonal, upper, x);
    return;
  }
  const columnBytes = (<usize>m) << 3;
  let column: usize = 0;
  upper -= columnBytes * m;
  for (let i = 0; i < count; i++, x += columnBytes) {
    for (let row: usize = 0; row < columnBytes; row += 16, column += 2 * columnBytes) {
      let y = v128.load(x + row);
      if (i) y = inline.always(subtractDots(y, columnBytes, upper + column, columnBytes, x - columnBytes));
      v128.store(x + row, inline.always(subtractDots(y, row, diagonal + column, columnBytes, x)));
    }
  }
  for (let i = 0; i < count; i++) {
    x -= columnBytes;
    for (let row = columnBytes; row > 0; ) {
      row -= 16;
      column -= 2 * columnBytes;
      const pivot = diagonal + column + row;
      let y = v128.load(x + row);
      if (i) y = inline.always(subtractDots(y, columnBytes, lower + column, columnBytes, x + columnBytes));
      y = inline.always(subtractDots(y, columnBytes - row - 16, pivot + 16, columnBytes, x + row + 16));
      v128.store(x + row, inline.always(dots(v128.load(pivot), v128.load(pivot + columnBytes), y)));
    }
  }
}

/** Copies blocks of odd size m into blocks of size m + 1. The added unknown is tied only to itself, if `isDiagonal`. */
export function padBlocks(count: i32, m: i32, source: usize, target: usize, isDiagonal: bool): void {
  for (; count > 0; count--) {
    copyColumns(m, m, source, m, target, m + 1, 0);
    source = at(source, m * m);
    target = at(target, m * (m + 1));
    for (let i = 0; i < m; i++) set(target, i, 0);
    set(target, m, isDiagonal ? get(source, -1) : 0);
    target = at(target, m + 1);
  }
}

/** Copies a diagonal of blocks, each row by row, into a band. The first starts at `corner`. */
export function blocksToBand(count: i32, m: i32, source: usize, corner: usize, stride: i32): void {
  for (; count > 0; count--, corner = at(corner, m * stride)) {
    for (let i = 0; i < m; i++) {
      for (let j = 0; j < m; j++, source += 8) set(corner, i + j * (stride - 1), load<f64>(source));
    }
  }
}
