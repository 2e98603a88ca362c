// From an order to the assembly tree: which fronts to merge, their rows, and where their data go.
import { getInt, setInt } from '../access';
import { bump, Front, fillInts, intAt, Tree } from './tree';

/** Whether the zeros that a merger stores and computes with cost less than passing the update. Costs are in flops. */
function isWorthMerging(child: Front, parent: Front): bool {
  const border = <f64>(child.size - child.pivots);
  const zeros = child.pivots * (parent.size - border);
  return zeros * (parent.size + child.size + 60.0) < 6 * border * border + 3000;
}

/**
 * Merges fronts into their parents where that pays, and writes the rest to `merged` so that every subtree is
 * contiguous. Renumbers `frontOf`, and returns the number of fronts. `work` holds 2·count integers.
 */
export function mergeFronts(
  count: i32,
  fronts: usize,
  nodeCount: i32,
  frontOf: usize,
  merged: usize,
  work: usize,
): i32 {
  const subtree = work;
  const renamed = intAt(work, count);
  fillInts(subtree, count, 0);
  let total = 0;
  for (let f = 0; f < count; f++) {
    const front = Front.at(fronts, f);
    const parent = Front.at(fronts, front.parent);
    if (front.parent >= 0 && isWorthMerging(front, parent)) {
      parent.pivots += front.pivots;
      parent.size += front.pivots;
      front.pivots = 0;
    } else {
      bump(subtree, f, 1);
      total++;
    }
    if (front.parent >= 0) bump(subtree, front.parent, getInt(subtree, f));
  }
  // From the roots down, each front takes the last free numbers of its parent's range. `subtree` becomes that end.
  for (let f = count - 1, rootsEnd = total; f >= 0; f--) {
    const front = Front.at(fronts, f);
    const length = getInt(subtree, f);
    const end = front.parent < 0 ? rootsEnd : bump(subtree, front.parent, -length);
    const parent = front.parent < 0 ? -1 : getInt(renamed, front.parent);
    if (parent < 0) rootsEnd -= length;
    setInt(subtree, f, front.pivots > 0 ? end - 1 : end);
    setInt(renamed, f, front.pivots > 0 ? end - 1 : parent);
    if (front.pivots === 0) continue;
    const copy = Front.at(merged, end - 1);
    copy.pivots = front.pivots;
    copy.size = front.size;
    copy.parent = parent;
  }
  for (let i = 0; i < nodeCount; i++) setInt(frontOf, i, getInt(renamed, getInt(frontOf, i)));
  return total;
}

/** The bytes of the tree with these fronts. */
export function treeBytes(size: i32, count: i32, fronts: usize): f64 {
  let rows = 0.0;
  for (let f = 0; f < count; f++) rows += Front.at(fronts, f).size;
  return 32 + 32.0 * count + 8.0 * size + 8 * ceil(rows / 2);
}

/**
 * Places the panels, and the updates. Fronts at even and odd depths stack their updates from opposite ends of one
 * block, so that a parent's update is built where it stays, clear of its children's.
 */
function placeData(tree: Tree, isOdd: usize): void {
  const fronts = tree.fronts;
  for (let f = tree.frontCount - 1; f >= 0; f--) {
    const front = Front.at(fronts, f);
    setInt(isOdd, f, front.parent < 0 ? 0 : 1 - getInt(isOdd, front.parent));
    if (front.parent < 0) continue;
    front.sibling = Front.at(fronts, front.parent).child;
    Front.at(fronts, front.parent).child = f;
  }
  let even: i64 = 0;
  let odd: i64 = 0;
  for (let f = 0; f < tree.frontCount; f++) {
    const front = Front.at(fronts, f);
    const border = <i64>(front.size - front.pivots);
    front.panel = <i32>(<i64>tree.factorLength);
    tree.factorLength += <f64>front.size * front.pivots;
    tree.widestFront = max(tree.widestFront, front.size);
    // An odd front's offset counts back from the end of the block.
    front.update = <i32>(getInt(isOdd, f) ? -(odd + border * border) : even);
    if (getInt(isOdd, f)) odd += border * border;
    else even += border * border;
    tree.stackLength = max(tree.stackLength, <f64>(even + odd));
    for (let c = front.child; c >= 0; c = Front.at(fronts, c).sibling) {
      const rest = <i64>(Front.at(fronts, c).size - Front.at(fronts, c).pivots);
      if (getInt(isOdd, c)) odd -= rest * rest;
      else even -= rest * rest;
    }
  }
}

/** Builds the tree of the merged fronts. `nodeOf` gives each unknown's node. `work` holds 2·nodeCount integers. */
export function buildTree(
  address: usize,
  size: i32,
  count: i32,
  merged: usize,
  nodeCount: i32,
  starts: usize,
  adjacent: usize,
  weights: usize,
  nodeOf: usize,
  frontOf: usize,
  work: usize,
): void {
  const tree = Tree.at(address);
  memory.fill(address, 0, 32);
  tree.size = size;
  tree.frontCount = count;
  const fronts = tree.fronts;
  const rows = tree.rows;
  const nextOfFront = work;
  const nextOfNode = intAt(work, nodeCount);
  for (let f = 0, first = 0; f < count; f++) {
    const front = Front.at(fronts, f);
    front.pivots = Front.at(merged, f).pivots;
    front.parent = Front.at(merged, f).parent;
    front.size = front.pivots;
    front.rows = tree.rowCount;
    front.child = -1;
    tree.rowCount += Front.at(merged, f).size;
    setInt(nextOfFront, f, first);
    for (let i = 0; i < front.pivots; i++) setInt(rows, front.rows + i, first++);
  }
  for (let i = 0; i < nodeCount; i++) setInt(nextOfNode, i, bump(nextOfFront, getInt(frontOf, i), getInt(weights, i)));
  for (let unknown = 0; unknown < size; unknown++) {
    const row = bump(nextOfNode, getInt(nodeOf, unknown), 1);
    setInt(tree.position, unknown, row);
    setInt(tree.order, row, unknown);
  }

  // A node's rows belong to every front on the paths from its earlier neighbours up to its own front. Taking the nodes
  // in order leaves every list sorted.
  const lastVisit = work;
  fillInts(lastVisit, count, -1);
  for (let row = 0; row < size; ) {
    const node = getInt(nodeOf, getInt(tree.order, row));
    const home = getInt(frontOf, node);
    const weight = getInt(weights, node);
    for (let p = getInt(starts, node), end = getInt(starts, node + 1); p < end; p++) {
      for (let f = getInt(frontOf, getInt(adjacent, p)); f < home && getInt(lastVisit, f) !== node; ) {
        const front = Front.at(fronts, f);
        for (let i = 0; i < weight; i++) setInt(rows, front.rows + front.size + i, row + i);
        front.size += weight;
        setInt(lastVisit, f, node);
        f = front.parent;
      }
    }
    row += weight;
  }
  placeData(tree, work);
}
