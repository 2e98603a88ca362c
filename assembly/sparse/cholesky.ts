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

/**
 * Adds a child's n × n update, or its lower triangle, to a front. Row and column i go to places[i], and column j of the
 * front starts at the address columns[j]. The places of a triangle must ascend.
 */
export function addUpdate(isLower: bool, n: i32, places: usize, source: usize, columns: usize): void {
  const end = intAt(places, n);
  const column = at(0, n);
  // Two columns at a time share the places. The first loop takes what the left one has alone.
  for (let j = 0; j < n; j += 2, source += 2 * column) {
    const left = <usize>getInt(columns, getInt(places, j));
    let p = isLower ? intAt(places, j) : places;
    let from = isLower ? at(source, j) : source;
    for (const stop = j + 1 === n ? end : isLower ? p + 4 : p; p < stop; p += 4, from += 8) {
      addTo(at(left, load<i32>(p)), load<f64>(from));
    }
    if (p === end) break;
    const right = <usize>getInt(columns, getInt(places, j + 1));
    for (; p < end; p += 4, from += 8) {
      const offset = at(0, load<i32>(p));
      addTo(left + offset, load<f64>(from));
      addTo(right + offset, load<f64>(from + column));
    }
  }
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
  const isSmall = size <= 128;
  if (isSmall) {
    memory.fill(panel, 0, at(0, size * pivots));
    memory.fill(update, 0, at(0, (size - pivots) * (size - pivots)));
  }
  for (let j = 0; j < size; j++) {
    const column = j < pivots ? at(panel, j * size) : at(update, (j - pivots) * (size - pivots) - pivots);
    setInt(placeOf, getInt(rows, j), j);
    setInt(columnAt, j, <i32>column);
    if (!isSmall) memory.fill(at(column, j), 0, at(0, size - j));
  }
  for (let c = front.child; c >= 0; c = Front.at(tree.fronts, c).sibling) {
    const child = Front.at(tree.fronts, c);
    const border = child.size - child.pivots;
    const borderRows = intAt(tree.rows, child.rows + child.pivots);
    const source = updateOf(tree, child, stack);
    for (let i = 0; i < border; i++) setInt(places, i, getInt(placeOf, getInt(borderRows, i)));
    addUpdate(true, border, places, source, columnAt);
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

/** Adds an element's packed lower triangle to the open front. `kept` is work for 3m integers. */
function addElement(m: i32, unknowns: usize, position: usize, matrix: usize, kept: usize): void {
  // For each unknown that is not skipped: its offset in the element's columns and in the front's, and its own column.
  let end = kept;
  for (let i = 0; i < m; i++) {
    if (getInt(unknowns, i) < 0) continue;
    const place = getInt(placeOf, getInt(position, getInt(unknowns, i)));
    store<i32>(end, i << 3);
    store<i32>(end, place << 3, 4);
    store<i32>(end, getInt(columnAt, place), 8);
    end += 12;
  }
  for (; kept < end; kept += 12) {
    const j = load<i32>(kept) >> 3;
    const source = at(matrix, (j * (2 * m - j - 1)) >> 1);
    const row = load<usize>(kept, 4);
    const column = load<usize>(kept, 8);
    for (let p = kept; p < end; p += 12) {
      const other = load<usize>(p, 4);
      addTo(select(column + other, load<usize>(p, 8) + row, other >= row), load<f64>(source + load<usize>(p)));
    }
  }
}

/**
 * Factors a sum of element matrices. Each goes to the front of its first pivot, which has all its rows. Returns −1, or
 * a pivot that is not positive. `work` holds 2·(size + elementCount) + 5·widestFront integers.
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
