// Multifrontal Cholesky factorisation. A front's pivot columns are assembled and factored in their final place in L.
import { at, get, getInt, set, setInt } from '../access';
import { choleskyPanel } from '../dense/cholesky';
import { syrk } from '../dense/gemm';
import { Front, fillInts, intAt, Tree } from './tree';

/** For the open front: each row's place in it, and for each column the address that its row 0 would have. */
let placeOf: usize = 0;
let columnAt: usize = 0;
/** The places of the rows of the matrix being added. */
let places: usize = 0;

export function addTo(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

/** target[places[i]] += source[i] for i from `from` up to `to`. */
export function scatter(from: i32, to: i32, places: usize, source: usize, target: usize): void {
  const end = intAt(places, to);
  source = at(source, from);
  for (places = intAt(places, from); places + 4 < end; places += 8, source += 16) {
    addTo(at(target, load<i32>(places)), load<f64>(source));
    addTo(at(target, load<i32>(places, 4)), load<f64>(source, 8));
  }
  if (places < end) addTo(at(target, load<i32>(places)), load<f64>(source));
}

function updateOf(tree: Tree, front: Front, stack: usize): usize {
  return at(stack, front.update < 0 ? <i32>tree.stackLength + front.update : front.update);
}

/** Clears a front and adds its children's updates. */
function openFront(tree: Tree, front: Front, factor: usize, stack: usize): void {
  const size = front.size;
  const pivots = front.pivots;
  const panel = at(factor, front.panel);
  const update = updateOf(tree, front, stack);
  const rows = intAt(tree.rows, front.rows);
  for (let j = 0; j < size; j++) {
    const column = j < pivots ? at(panel, j * size) : at(update, (j - pivots) * (size - pivots) - pivots);
    setInt(placeOf, getInt(rows, j), j);
    setInt(columnAt, j, <i32>column);
    for (let p = at(column, j + ((size - j) & 1)), end = at(column, size); p < end; p += 16)
      v128.store(p, f64x2.splat(0));
    store<f64>(at(column, j), 0);
  }
  for (let c = front.child; c >= 0; c = Front.at(tree.fronts, c).sibling) {
    const child = Front.at(tree.fronts, c);
    const border = child.size - child.pivots;
    const borderRows = intAt(tree.rows, child.rows + child.pivots);
    const source = updateOf(tree, child, stack);
    for (let i = 0; i < border; i++) setInt(places, i, getInt(placeOf, getInt(borderRows, i)));
    for (let j = 0; j < border; j++) {
      scatter(j, border, places, at(source, j * border), <usize>getInt(columnAt, getInt(places, j)));
    }
  }
}

/** Eliminates a front's pivots. Returns −1, or the caller's number of a pivot that is not positive. */
function closeFront(tree: Tree, front: Front, factor: usize, stack: usize): i32 {
  const panel = at(factor, front.panel);
  const failed = choleskyPanel(front.size, front.pivots, panel, front.size);
  if (failed >= 0) return getInt(tree.order, getInt(tree.rows, front.rows + failed));
  const border = front.size - front.pivots;
  syrk(0, border, front.pivots, -1, at(panel, front.pivots), front.size, 1, updateOf(tree, front, stack), border);
  return -1;
}

function divideWork(tree: Tree, work: usize): void {
  placeOf = work;
  columnAt = intAt(work, tree.size);
  places = intAt(columnAt, tree.widestFront);
}

/**
 * Factors a symmetric matrix, stored whole by rows. Returns −1, or a pivot that is not positive.
 * `work` holds size + 2·widestFront integers.
 */
export function choleskyOfRows(
  address: usize,
  starts: usize,
  columns: usize,
  values: usize,
  factor: usize,
  stack: usize,
  work: usize,
): i32 {
  const tree = Tree.at(address);
  const position = tree.position;
  divideWork(tree, work);
  for (let f = 0, row = 0; f < tree.frontCount; f++) {
    const front = Front.at(tree.fronts, f);
    openFront(tree, front, factor, stack);
    for (let j = 0; j < front.pivots; j++, row++) {
      const unknown = getInt(tree.order, row);
      for (let p = getInt(starts, unknown), end = getInt(starts, unknown + 1); p < end; p++) {
        const other = getInt(position, getInt(columns, p));
        if (other >= row) addTo(at(<usize>getInt(columnAt, j), getInt(placeOf, other)), get(values, p));
      }
    }
    const failed = closeFront(tree, front, factor, stack);
    if (failed >= 0) return failed;
  }
  return -1;
}

/** Adds an element's packed lower triangle to the open front. `kept` is work for 2m integers. */
function addElement(m: i32, unknowns: usize, position: usize, matrix: usize, kept: usize): void {
  let end = kept;
  for (let i = 0; i < m; i++) {
    if (getInt(unknowns, i) < 0) continue;
    store<i32>(end, i);
    store<i32>(end, getInt(placeOf, getInt(position, getInt(unknowns, i))), 4);
    end += 8;
  }
  const columns = columnAt;
  for (; kept < end; kept += 8) {
    const j = load<i32>(kept);
    const place = load<i32>(kept, 4);
    const source = at(matrix, (j * (2 * m - j - 1)) >> 1);
    for (let p = kept; p < end; p += 8) {
      const other = load<i32>(p, 4);
      addTo(at(<usize>getInt(columns, min(place, other)), max(place, other)), get(source, load<i32>(p)));
    }
  }
}

/**
 * Factors a sum of element matrices. Each goes to the front of its first pivot, which has all its rows. Returns −1, or
 * a pivot that is not positive. `work` holds 2·(size + widestFront + elementCount + the entries of `unknowns`) integers.
 */
export function choleskyOfElements(
  address: usize,
  elementCount: i32,
  starts: usize,
  unknowns: usize,
  matrices: usize,
  factor: usize,
  stack: usize,
  work: usize,
): i32 {
  const tree = Tree.at(address);
  divideWork(tree, work);
  const firstElement = intAt(places, tree.widestFront);
  const nextElement = intAt(firstElement, tree.size);
  const offsets = intAt(nextElement, elementCount);
  fillInts(firstElement, tree.size, -1);
  for (let e = 0, offset = 0; e < elementCount; e++) {
    const m = getInt(starts, e + 1) - getInt(starts, e);
    let first = tree.size;
    for (let p = getInt(starts, e); p < getInt(starts, e + 1); p++) {
      if (getInt(unknowns, p) >= 0) first = min(first, getInt(tree.position, getInt(unknowns, p)));
    }
    setInt(offsets, e, offset);
    offset += (m * (m + 1)) >> 1;
    if (first === tree.size) continue;
    setInt(nextElement, e, getInt(firstElement, first));
    setInt(firstElement, first, e);
  }
  for (let f = 0, row = 0; f < tree.frontCount; f++) {
    const front = Front.at(tree.fronts, f);
    openFront(tree, front, factor, stack);
    for (const end = row + front.pivots; row < end; row++) {
      for (let e = getInt(firstElement, row); e >= 0; e = getInt(nextElement, e)) {
        const start = getInt(starts, e);
        const matrix = at(matrices, getInt(offsets, e));
        addElement(
          getInt(starts, e + 1) - start,
          intAt(unknowns, start),
          tree.position,
          matrix,
          intAt(offsets, elementCount),
        );
      }
    }
    const failed = closeFront(tree, front, factor, stack);
    if (failed >= 0) return failed;
  }
  return -1;
}

/** Writes each unknown's pivot as a fraction of its diagonal entry. */
export function choleskyPivotRatios(
  address: usize,
  starts: usize,
  columns: usize,
  values: usize,
  factor: usize,
  ratios: usize,
): void {
  const tree = Tree.at(address);
  for (let f = 0, row = 0; f < tree.frontCount; f++) {
    const front = Front.at(tree.fronts, f);
    for (let j = 0; j < front.pivots; j++, row++) {
      const unknown = getInt(tree.order, row);
      const root = get(factor, front.panel + j * (front.size + 1));
      let p = getInt(starts, unknown);
      while (getInt(columns, p) !== unknown) p++;
      set(ratios, unknown, (root * root) / get(values, p));
    }
  }
}
