// Matrix products. A 4 × 4 tile of C stays in registers while slivers of A and B stream past it. Large operands are
// first packed into slivers that fit the caches; small ones are read where they are.
import { at, get, set } from '../access';
import { addColumns, addDots, addProduct, rescale } from './gemv';

const blockRows = 128;
const blockDepth = 256;
const blockColumns = 512;
const packedA = memory.data(8 * blockRows * blockDepth, 64);
const packedB = memory.data(8 * blockColumns * blockDepth, 64);
const edgeTile = memory.data(8 * 16, 64);

/** Flags of `multiply`. */
export const transposeA = 1;
export const transposeB = 2;
export const lowerOnly = 4;

function storeColumn(c: usize, top: v128, bottom: v128, alpha: v128, beta: f64): void {
  top = f64x2.mul(alpha, top);
  bottom = f64x2.mul(alpha, bottom);
  if (beta !== 0) {
    top = addProduct(top, f64x2.splat(beta), v128.load(c));
    bottom = addProduct(bottom, f64x2.splat(beta), v128.load(c, 16));
  }
  v128.store(c, top);
  v128.store(c, bottom, 16);
}

/** C ← αABᵀ + βC for 4 × k slivers A and B, k > 0. The steps between columns are in bytes. */
function tile(
  k: i32,
  alpha: f64,
  a: usize,
  aStep: usize,
  b: usize,
  bStep: usize,
  beta: f64,
  c: usize,
  cStep: usize,
): void {
  let top0 = f64x2.splat(0);
  let top1 = top0;
  let top2 = top0;
  let top3 = top0;
  let bottom0 = top0;
  let bottom1 = top0;
  let bottom2 = top0;
  let bottom3 = top0;
  // With the steps at the top of the loop, V8 knows that the addresses have 32 bits, and does not widen them each time.
  a -= aStep;
  b -= bStep;
  do {
    a += aStep;
    b += bStep;
    const top = v128.load(a);
    const bottom = v128.load(a, 16);
    let factor = v128.load64_splat(b);
    top0 = addProduct(top0, top, factor);
    bottom0 = addProduct(bottom0, bottom, factor);
    factor = v128.load64_splat(b, 8);
    top1 = addProduct(top1, top, factor);
    bottom1 = addProduct(bottom1, bottom, factor);
    factor = v128.load64_splat(b, 16);
    top2 = addProduct(top2, top, factor);
    bottom2 = addProduct(bottom2, bottom, factor);
    factor = v128.load64_splat(b, 24);
    top3 = addProduct(top3, top, factor);
    bottom3 = addProduct(bottom3, bottom, factor);
  } while (--k);
  const scale = f64x2.splat(alpha);
  inline.always(storeColumn(c, top0, bottom0, scale, beta));
  inline.always(storeColumn(c + cStep, top1, bottom1, scale, beta));
  inline.always(storeColumn(c + 2 * cStep, top2, bottom2, scale, beta));
  inline.always(storeColumn(c + 3 * cStep, top3, bottom3, scale, beta));
}

/** Adds the first rows and columns of the edge tile to βC, where row − column ≥ `diagonal`. */
function mergeEdge(rows: i32, columns: i32, diagonal: i32, beta: f64, c: usize, ldc: i32): void {
  for (let j = 0; j < columns; j++, c = at(c, ldc)) {
    for (let i = max(0, j + diagonal); i < rows; i++) {
      set(c, i, get(edgeTile, 4 * j + i) + (beta === 0 ? 0 : beta * get(c, i)));
    }
  }
}

/** Copies the m × k matrix with entries x[i·down + p·across] into slivers of four rows, padded with zeros. */
function pack(m: i32, k: i32, x: usize, down: i32, across: i32, to: usize): void {
  const row = (<usize>down) << 3;
  const column = (<usize>across) << 3;
  for (; m > 0; m -= 4, x += 4 * row) {
    const end = at(to, 4 * k);
    if (m >= 4 && down === 1) {
      for (let p = x; to < end; p += column, to += 32) {
        v128.store(to, v128.load(p));
        v128.store(to, v128.load(p, 16), 16);
      }
    } else {
      for (let p = x; to < end; p += column, to += 32) {
        store<u64>(to, load<u64>(p));
        store<u64>(to, m > 1 ? load<u64>(p + row) : 0, 8);
        store<u64>(to, m > 2 ? load<u64>(p + 2 * row) : 0, 16);
        store<u64>(to, m > 3 ? load<u64>(p + 3 * row) : 0, 24);
      }
    }
  }
}

/** Packs a block, except that with `inPlace` only a last, partial sliver is packed. Returns the rows left in place. */
function prepare(inPlace: bool, m: i32, k: i32, x: usize, down: i32, across: i32, to: usize): i32 {
  const kept = inPlace ? m & ~3 : 0;
  if (kept < m) pack(m - kept, k, at(x, kept), down, across, at(to, kept * k));
  return kept;
}

/** C ← α op(A) op(B) + βC for an m × n matrix C, or with `lowerOnly` for its entries on and below the diagonal. */
export function multiply(
  flags: i32,
  m: i32,
  n: i32,
  k: i32,
  alpha: f64,
  a: usize,
  lda: i32,
  b: usize,
  ldb: i32,
  beta: f64,
  c: usize,
  ldc: i32,
): void {
  const lower = (flags & lowerOnly) !== 0;
  const aDown = flags & transposeA ? lda : 1;
  const aAcross = flags & transposeA ? 1 : lda;
  const bDown = flags & transposeB ? 1 : ldb;
  const bAcross = flags & transposeB ? ldb : 1;
  if (k === 0 || (n < 4 && (!(flags & transposeA) || bAcross === 1))) {
    for (let j = 0; j < n; j++, b = at(b, bDown), c = at(c, ldc)) {
      const i = lower ? min(j, m) : 0;
      rescale(m - i, beta, at(c, i));
      if (flags & transposeA) addDots(k, m - i, alpha, at(a, i * lda), lda, b, at(c, i));
      else addColumns(m - i, k, alpha, at(a, i), lda, b, bAcross, at(c, i));
    }
    return;
  }
  const cStep = (<usize>ldc) << 3;
  for (let p = 0; p < k; p += blockDepth, beta = 1) {
    const depth = min(blockDepth, k - p);
    // Packing pays when a sliver is used many times and its strided columns would crowd the first-level cache.
    const aInPlace = aDown === 1 && (n <= 16 || depth * lda <= 8192);
    const bInPlace = bDown === 1 && (m <= 16 || depth * ldb <= 8192);
    for (let left = 0; left < n; left += blockColumns) {
      const columns = min(blockColumns, n - left);
      const bBlock = at(b, left * bDown + p * bAcross);
      const bKept = prepare(bInPlace, columns, depth, bBlock, bDown, bAcross, packedB);
      for (let top = lower ? left : 0; top < m; top += blockRows) {
        const rows = min(blockRows, m - top);
        const aBlock = at(a, top * aDown + p * aAcross);
        const aKept = prepare(aInPlace, rows, depth, aBlock, aDown, aAcross, packedA);
        for (let j = 0; j < columns; j += 4) {
          const bSliver = j < bKept ? at(bBlock, j) : at(packedB, j * depth);
          const bStep: usize = j < bKept ? (<usize>ldb) << 3 : 32;
          const diagonal = lower ? left + j - top : -4;
          for (let i = max(0, diagonal); i < rows; i += 4) {
            const aSliver = i < aKept ? at(aBlock, i) : at(packedA, i * depth);
            const aStep: usize = i < aKept ? (<usize>lda) << 3 : 32;
            const target = at(c, top + i + (left + j) * ldc);
            if (i + 4 <= rows && j + 4 <= columns && i !== diagonal) {
              tile(depth, alpha, aSliver, aStep, bSliver, bStep, beta, target, cStep);
            } else {
              tile(depth, alpha, aSliver, aStep, bSliver, bStep, 0, edgeTile, 32);
              mergeEdge(min(4, rows - i), min(4, columns - j), diagonal - i, beta, target, ldc);
            }
          }
        }
      }
    }
  }
}

/** C ← α op(A) op(B) + βC, where op(A) is m × k and op(B) is k × n. β = 0 does not read C. */
export function gemm(
  transA: i32,
  transB: i32,
  m: i32,
  n: i32,
  k: i32,
  alpha: f64,
  a: usize,
  lda: i32,
  b: usize,
  ldb: i32,
  beta: f64,
  c: usize,
  ldc: i32,
): void {
  multiply((transA ? transposeA : 0) | (transB ? transposeB : 0), m, n, k, alpha, a, lda, b, ldb, beta, c, ldc);
}

/** The lower triangle of C ← αAAᵀ + βC for an n × k matrix A, or with `trans` of αAᵀA + βC for a k × n one. */
export function syrk(trans: i32, n: i32, k: i32, alpha: f64, a: usize, lda: i32, beta: f64, c: usize, ldc: i32): void {
  multiply(lowerOnly | (trans ? transposeA : transposeB), n, n, k, alpha, a, lda, a, lda, beta, c, ldc);
}
