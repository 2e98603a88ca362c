// Substitution with a lower triangular factor that is stored as panels. Right-hand sides are interleaved, two or with
// `isWide` four to a row, so that SIMD lanes run across them and rows need no gathering.
import { at, get, getInt, set } from '../access';
import { addProduct } from '../dense/gemv';
import { Front, intAt, Tree } from './tree';

function rowAt(y: usize, row: i32, isWide: bool): usize {
  return y + ((<usize>row) << (isWide ? 5 : 4));
}

/** sum − l·x, for the scalar at address l. */
function lessProduct(sum: v128, l: usize, x: v128): v128 {
  return f64x2.sub(sum, f64x2.mul(v128.load64_splat(l), x));
}

function divided(x: v128, l: usize): v128 {
  return f64x2.mul(x, f64x2.splat(1 / load<f64>(l)));
}

/** Substitutes through a 4 × 4 triangle for one pair of lanes. The steps are in bytes, and may be negative. */
function solveCorner(l: usize, down: usize, across: usize, y0: usize, y1: usize, y2: usize, y3: usize): void {
  const l1 = l + down;
  const l2 = l1 + down;
  const l3 = l2 + down;
  const x0 = divided(v128.load(y0), l);
  const x1 = divided(lessProduct(v128.load(y1), l1, x0), l1 + across);
  const x2 = divided(lessProduct(lessProduct(v128.load(y2), l2, x0), l2 + across, x1), l2 + 2 * across);
  const x3 = lessProduct(lessProduct(lessProduct(v128.load(y3), l3, x0), l3 + across, x1), l3 + 2 * across, x2);
  v128.store(y0, x0);
  v128.store(y1, x1);
  v128.store(y2, x2);
  v128.store(y3, divided(x3, l3 + 3 * across));
}

/** Forward substitution with four columns. `l` is their first diagonal entry, and `rows` starts at its row. */
function forwardBlock(l: usize, column: usize, rows: usize, end: usize, y: usize, isWide: bool): void {
  const y0 = rowAt(y, getInt(rows, 0), isWide);
  const y1 = rowAt(y, getInt(rows, 1), isWide);
  const y2 = rowAt(y, getInt(rows, 2), isWide);
  const y3 = rowAt(y, getInt(rows, 3), isWide);
  solveCorner(l, 8, column, y0, y1, y2, y3);
  if (isWide) solveCorner(l, 8, column, y0 + 16, y1 + 16, y2 + 16, y3 + 16);
  const a0 = v128.load(y0);
  const a1 = v128.load(y1);
  const a2 = v128.load(y2);
  const a3 = v128.load(y3);
  const b0 = isWide ? v128.load(y0, 16) : a0;
  const b1 = isWide ? v128.load(y1, 16) : a0;
  const b2 = isWide ? v128.load(y2, 16) : a0;
  const b3 = isWide ? v128.load(y3, 16) : a0;
  for (rows += 16, l += 32; rows < end; rows += 4, l += 8) {
    const target = rowAt(y, load<i32>(rows), isWide);
    const l0 = v128.load64_splat(l);
    const l1 = v128.load64_splat(l + column);
    const l2 = v128.load64_splat(l + 2 * column);
    const l3 = v128.load64_splat(l + 3 * column);
    const a = addProduct(addProduct(addProduct(f64x2.mul(l0, a0), l1, a1), l2, a2), l3, a3);
    v128.store(target, f64x2.sub(v128.load(target), a));
    if (isWide) {
      const b = addProduct(addProduct(addProduct(f64x2.mul(l0, b0), l1, b1), l2, b2), l3, b3);
      v128.store(target, f64x2.sub(v128.load(target, 16), b), 16);
    }
  }
}

function backwardBlock(l: usize, column: usize, rows: usize, end: usize, y: usize, isWide: bool): void {
  const y0 = rowAt(y, getInt(rows, 0), isWide);
  const y1 = rowAt(y, getInt(rows, 1), isWide);
  const y2 = rowAt(y, getInt(rows, 2), isWide);
  const y3 = rowAt(y, getInt(rows, 3), isWide);
  let a0 = v128.load(y0);
  let a1 = v128.load(y1);
  let a2 = v128.load(y2);
  let a3 = v128.load(y3);
  let b0 = isWide ? v128.load(y0, 16) : a0;
  let b1 = isWide ? v128.load(y1, 16) : a0;
  let b2 = isWide ? v128.load(y2, 16) : a0;
  let b3 = isWide ? v128.load(y3, 16) : a0;
  for (let row = rows + 16, p = l + 32; row < end; row += 4, p += 8) {
    const source = rowAt(y, load<i32>(row), isWide);
    const a = v128.load(source);
    const b = isWide ? v128.load(source, 16) : a;
    let entry = v128.load64_splat(p);
    a0 = f64x2.sub(a0, f64x2.mul(entry, a));
    if (isWide) b0 = f64x2.sub(b0, f64x2.mul(entry, b));
    entry = v128.load64_splat(p + column);
    a1 = f64x2.sub(a1, f64x2.mul(entry, a));
    if (isWide) b1 = f64x2.sub(b1, f64x2.mul(entry, b));
    entry = v128.load64_splat(p + 2 * column);
    a2 = f64x2.sub(a2, f64x2.mul(entry, a));
    if (isWide) b2 = f64x2.sub(b2, f64x2.mul(entry, b));
    entry = v128.load64_splat(p + 3 * column);
    a3 = f64x2.sub(a3, f64x2.mul(entry, a));
    if (isWide) b3 = f64x2.sub(b3, f64x2.mul(entry, b));
  }
  v128.store(y0, a0);
  v128.store(y1, a1);
  v128.store(y2, a2);
  v128.store(y3, a3);
  const last = l + 3 * column + 24;
  if (isWide) {
    v128.store(y0, b0, 16);
    v128.store(y1, b1, 16);
    v128.store(y2, b2, 16);
    v128.store(y3, b3, 16);
    solveCorner(last, -column, -8, y3 + 16, y2 + 16, y1 + 16, y0 + 16);
  }
  solveCorner(last, -column, -8, y3, y2, y1, y0);
}

/** Substitutes with one column, forward or backward. */
function sweepColumn(isForward: bool, l: usize, rows: usize, end: usize, y: usize, isWide: bool): void {
  for (const stop = y + (isWide ? 32 : 16); y < stop; y += 16) {
    const pivot = rowAt(y, load<i32>(rows), isWide);
    let x = isForward ? divided(v128.load(pivot), l) : v128.load(pivot);
    for (let row = rows + 4, p = l + 8; row < end; row += 4, p += 8) {
      const other = rowAt(y, load<i32>(row), isWide);
      if (isForward) v128.store(other, lessProduct(v128.load(other), p, x));
      else x = lessProduct(x, p, v128.load(other));
    }
    v128.store(pivot, isForward ? x : divided(x, l));
  }
}

/** Y ← L⁻¹Y. */
export function sweepForward(count: i32, fronts: usize, rows: usize, factor: usize, y: usize, isWide: bool): void {
  for (let f = 0; f < count; f++) {
    const front = Front.at(fronts, f);
    const column = (<usize>front.size) << 3;
    const end = intAt(rows, front.rows + front.size);
    for (let j = 0; j < front.pivots; ) {
      const l = at(factor, front.panel + j * (front.size + 1));
      const first = intAt(rows, front.rows + j);
      const isBlock = j + 4 <= front.pivots;
      if (!isBlock) sweepColumn(true, l, first, end, y, isWide);
      else if (isWide) inline.always(forwardBlock(l, column, first, end, y, true));
      else inline.always(forwardBlock(l, column, first, end, y, false));
      j += isBlock ? 4 : 1;
    }
  }
}

/** Y ← L⁻ᵀY. */
export function sweepBackward(count: i32, fronts: usize, rows: usize, factor: usize, y: usize, isWide: bool): void {
  for (let f = count - 1; f >= 0; f--) {
    const front = Front.at(fronts, f);
    const column = (<usize>front.size) << 3;
    const end = intAt(rows, front.rows + front.size);
    for (let j = front.pivots; j > 0; ) {
      const isBlock = (j & 3) === 0;
      j -= isBlock ? 4 : 1;
      const l = at(factor, front.panel + j * (front.size + 1));
      const first = intAt(rows, front.rows + j);
      if (!isBlock) sweepColumn(false, l, first, end, y, isWide);
      else if (isWide) inline.always(backwardBlock(l, column, first, end, y, true));
      else inline.always(backwardBlock(l, column, first, end, y, false));
    }
  }
}

/** Copies up to four columns of X to the rows `position` of Y, or with `isBack` from there. Spare lanes are zero. */
export function interleave(isBack: bool, size: i32, count: i32, position: usize, x: usize, y: usize): void {
  const isWide = count > 2;
  if (!isBack && count & 1) memory.fill(y, 0, rowAt(0, size, isWide));
  for (let c = 0; c < count; c++, x = at(x, size), y += 8) {
    for (let i = 0; i < size; i++) {
      const row = rowAt(y, getInt(position, i), isWide);
      if (isBack) set(x, i, load<f64>(row));
      else store<f64>(row, get(x, i));
    }
  }
}

/** X ← (LLᵀ)⁻¹X for `count` columns. `y` is work for 2·size entries, or 4·size if count > 2. */
export function solveSparseCholesky(address: usize, factor: usize, count: i32, x: usize, y: usize): void {
  const tree = Tree.at(address);
  for (; count > 0; count -= 4, x = at(x, 4 * tree.size)) {
    interleave(false, tree.size, min(count, 4), tree.position, x, y);
    sweepForward(tree.frontCount, tree.fronts, tree.rows, factor, y, count > 2);
    sweepBackward(tree.frontCount, tree.fronts, tree.rows, factor, y, count > 2);
    interleave(true, tree.size, min(count, 4), tree.position, x, y);
  }
}
