// Multifrontal LU and LDLᵀ with threshold pivoting. A pivot that is unsafe in its front is delayed: it joins the update,
// and is tried again in the parent. So the fronts may outgrow the analysis, and the factor records their real sizes.
import { at, get, getInt, set, setInt } from '../access';
import { transposeMatrix } from '../dense/copy';
import { addProduct } from '../dense/gemv';
import { eliminateLdl, setInverse } from '../dense/ldl';
import { eliminateLu } from '../dense/lu';
import { addTo, addUpdate } from './cholesky';
import { interleave, sweepBackward, sweepForward } from './sweeps';
import { Front, intAt, Tree } from './tree';

/** No entry of L exceeds the inverse of this. Iterative refinement makes up for the growth that it allows. */
const threshold = 0.05;
const outOfRoom = -2;

/**
 * The addresses of the factor's arrays, and their capacities. A = LDU, where D also takes rows to columns. For a
 * symmetric matrix `upper` is `lower`, and `columns` is `rows`.
 */
@unmanaged
class Factor {
  fronts: usize;
  rows: usize;
  columns: usize;
  lower: usize;
  /** Uᵀ. */
  upper: usize;
  /** D⁻¹, in the form of `setInverse`. */
  inverse: usize;
  rowCapacity: i32;
  panelCapacity: i32;
}

function delayedIn(tree: Tree, factor: Factor, f: i32): i32 {
  const planned = Front.at(tree.fronts, f);
  const actual = Front.at(factor.fronts, f);
  return actual.size - actual.pivots - (planned.size - planned.pivots);
}

/** Labels a front, whose delayed pivots come first, and adds its children's updates to the cleared matrix `a`. */
function addChildren(tree: Tree, factor: Factor, f: i32, a: usize, stack: usize, placeOf: usize, places: usize): void {
  const planned = Front.at(tree.fronts, f);
  const front = Front.at(factor.fronts, f);
  for (let i = 0, place = front.size - planned.size; i < planned.size; i++, place++) {
    const label = getInt(tree.rows, planned.rows + i);
    setInt(placeOf, label, place);
    setInt(factor.rows, front.rows + place, label);
    setInt(factor.columns, front.rows + place, label);
  }
  const columnAt = intAt(places, front.size);
  for (let j = 0; j < front.size; j++) setInt(columnAt, j, <i32>at(a, j * front.size));
  for (let c = planned.child, next = 0; c >= 0; c = Front.at(tree.fronts, c).sibling) {
    const child = Front.at(factor.fronts, c);
    const border = child.size - child.pivots;
    const delayed = delayedIn(tree, factor, c);
    for (let i = 0, p = child.rows + child.pivots; i < border; i++, p++) {
      setInt(places, i, i < delayed ? next : getInt(placeOf, getInt(factor.rows, p)));
      if (i >= delayed) continue;
      setInt(factor.rows, front.rows + next, getInt(factor.rows, p));
      setInt(factor.columns, front.rows + next++, getInt(factor.columns, p));
    }
    addUpdate(factor.upper === factor.lower, border, places, at(stack, child.update), columnAt);
  }
}

/** Moves an eliminated front's panels to the factor and its update down the stack. Records its pivots' magnitudes. */
function storeFront(tree: Tree, factor: Factor, front: Front, a: usize, stack: usize, magnitudes: usize): void {
  const m = front.size;
  const pivots = front.pivots;
  const isSymmetric = factor.upper === factor.lower;
  if (!isSymmetric) transposeMatrix(0, pivots, m, a, m, at(factor.upper, front.panel), m);
  for (let j = 0; j < pivots; j++) {
    const column = getInt(factor.columns, front.rows + j);
    const inverse = max(abs(get(factor.inverse, 3 * column)), abs(get(factor.inverse, 3 * column + 1)));
    set(magnitudes, getInt(tree.order, column), isSymmetric ? 1 / inverse : abs(get(a, j + j * m)));
    if (!isSymmetric) setInverse(factor.inverse, column, 0, 1, getInt(factor.rows, front.rows + j));
    set(a, j + j * m, 1);
  }
  memory.copy(at(factor.lower, front.panel), a, at(0, m * pivots));
  for (let j = pivots; j < m; j++) {
    const top = isSymmetric ? j : pivots;
    memory.copy(
      at(stack, front.update + (j - pivots) * (m - pivots) + top - pivots),
      at(a, top + j * m),
      at(0, m - top),
    );
  }
}

/**
 * Factors a matrix with a symmetric pattern; `mirror` has the values of Aᵀ. Returns −1, or a column with no pivot, or
 * −2 if a capacity is too small. `magnitudes` receives each column's pivot. `work` holds 7·size integers.
 */
export function factorPivoted(
  treeAddress: usize,
  factorAddress: usize,
  starts: usize,
  columns: usize,
  values: usize,
  mirror: usize,
  magnitudes: usize,
  stack: usize,
  stackCapacity: f64,
  work: usize,
): i32 {
  const tree = Tree.at(treeAddress);
  const factor = changetype<Factor>(factorAddress);
  const isSymmetric = factor.upper === factor.lower;
  const position = tree.position;
  const placeOf = at(work, 2 * tree.size);
  for (let f = 0, row = 0, rowCount = 0, panelEnd = 0, top = 0; f < tree.frontCount; f++) {
    const planned = Front.at(tree.fronts, f);
    const front = Front.at(factor.fronts, f);
    let delayed = 0;
    for (let c = planned.child; c >= 0; c = Front.at(tree.fronts, c).sibling) delayed += delayedIn(tree, factor, c);
    const m = planned.size + delayed;
    const candidates = planned.pivots + delayed;
    if (rowCount + m > factor.rowCapacity || <f64>m * m + top > stackCapacity) return outOfRoom;
    if (<f64>m * candidates + panelEnd > factor.panelCapacity) return outOfRoom;
    front.size = m;
    front.rows = rowCount;
    front.panel = panelEnd;
    front.update = planned.child < 0 ? top : Front.at(factor.fronts, planned.child).update;

    const a = at(stack, top);
    memory.fill(a, 0, at(0, m * m));
    addChildren(tree, factor, f, a, stack, placeOf, intAt(placeOf, tree.size));
    for (let j = delayed; j < candidates; j++, row++) {
      const unknown = getInt(tree.order, row);
      for (let p = getInt(starts, unknown), end = getInt(starts, unknown + 1); p < end; p++) {
        const other = getInt(position, getInt(columns, p));
        if (other >= row) addTo(at(a, getInt(placeOf, other) + j * m), get(mirror, p));
        if (other > row && !isSymmetric) addTo(at(a, j + getInt(placeOf, other) * m), get(values, p));
      }
    }

    const labels = intAt(factor.columns, rowCount);
    front.pivots = isSymmetric
      ? eliminateLdl(m, candidates, threshold, a, labels, factor.inverse, work)
      : eliminateLu(m, candidates, threshold, a, intAt(factor.rows, rowCount), labels, work);
    if (planned.parent < 0 && front.pivots < m) return getInt(tree.order, getInt(labels, front.pivots));
    storeFront(tree, factor, front, a, stack, magnitudes);
    rowCount += m;
    panelEnd += m * front.pivots;
    top = front.update + (m - front.pivots) * (m - front.pivots);
  }
  return -1;
}

/** x ← A⁻¹x. `work` holds 4·size entries. */
export function solvePivoted(treeAddress: usize, factorAddress: usize, x: usize, work: usize): void {
  const tree = Tree.at(treeAddress);
  const factor = changetype<Factor>(factorAddress);
  const z = at(work, 2 * tree.size);
  interleave(false, tree.size, 1, tree.position, x, work);
  sweepForward(tree.frontCount, factor.fronts, factor.rows, factor.lower, work, false);
  for (let i = 0, row = factor.inverse; i < tree.size; i++, row += 24) {
    const own = f64x2.mul(v128.load64_splat(row), v128.load(at(work, 2 * i)));
    v128.store(at(z, 2 * i), addProduct(own, v128.load64_splat(row, 8), v128.load(at(work, 2 * load<i32>(row, 16)))));
  }
  sweepBackward(tree.frontCount, factor.fronts, factor.columns, factor.upper, z, false);
  interleave(true, tree.size, 1, tree.position, x, z);
}
