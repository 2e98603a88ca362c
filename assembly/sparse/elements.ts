// The graph of a sum of element matrices. Unknowns that lie in the same elements form one node.
import { getInt, setInt } from '../access';
import { accumulate, bump, fillInts, intAt } from './tree';

/**
 * Writes each unknown's node and each node's weight. Returns the number of nodes, or ~i if unknown i is in no element.
 * `work` holds two integers for each entry of `unknowns`, and two more.
 */
export function groupUnknowns(
  size: i32,
  elementCount: i32,
  starts: usize,
  unknowns: usize,
  nodeOf: usize,
  weights: usize,
  work: usize,
): i32 {
  // All start in group 0. Each element moves its unknowns from each group to a new one.
  const splitBy = work;
  const splitInto = intAt(work, getInt(starts, elementCount) + 1);
  let groups = 1;
  fillInts(nodeOf, size, 0);
  setInt(splitBy, 0, -1);
  for (let e = 0; e < elementCount; e++) {
    for (let p = getInt(starts, e), end = getInt(starts, e + 1); p < end; p++) {
      const unknown = getInt(unknowns, p);
      if (unknown < 0) continue;
      const group = getInt(nodeOf, unknown);
      if (getInt(splitBy, group) !== e) {
        setInt(splitBy, group, e);
        setInt(splitInto, group, groups);
        setInt(splitBy, groups++, -1);
      }
      setInt(nodeOf, unknown, getInt(splitInto, group));
    }
  }
  const renamed = work;
  let count = 0;
  fillInts(renamed, groups, -1);
  for (let unknown = 0; unknown < size; unknown++) {
    const group = getInt(nodeOf, unknown);
    if (group === 0) return ~unknown;
    if (getInt(renamed, group) < 0) {
      setInt(weights, count, 0);
      setInt(renamed, group, count++);
    }
    setInt(nodeOf, unknown, getInt(renamed, group));
    bump(weights, getInt(renamed, group), 1);
  }
  return count;
}

/** Lists each element's nodes. Returns a bound on the graph's entries. `seen` holds nodeCount integers. */
export function listNodes(
  elementCount: i32,
  starts: usize,
  unknowns: usize,
  nodeCount: i32,
  nodeOf: usize,
  nodeStarts: usize,
  nodes: usize,
  seen: usize,
): f64 {
  let length = 0;
  let bound = 0.0;
  fillInts(seen, nodeCount, -1);
  setInt(nodeStarts, 0, 0);
  for (let e = 0; e < elementCount; e++) {
    for (let p = getInt(starts, e), end = getInt(starts, e + 1); p < end; p++) {
      if (getInt(unknowns, p) < 0) continue;
      const node = getInt(nodeOf, getInt(unknowns, p));
      if (getInt(seen, node) !== e) setInt(nodes, length++, node);
      setInt(seen, node, e);
    }
    setInt(nodeStarts, e + 1, length);
    const count = <f64>(length - getInt(nodeStarts, e));
    bound += count * count;
  }
  return bound;
}

/** Joins the nodes that share an element. `work` holds 2·nodeCount + 1 integers, and one for each entry of `nodes`. */
export function joinNodes(
  elementCount: i32,
  nodeStarts: usize,
  nodes: usize,
  nodeCount: i32,
  starts: usize,
  adjacent: usize,
  work: usize,
): void {
  const seen = work;
  const ends = intAt(seen, nodeCount);
  const elements = intAt(ends, nodeCount + 1);
  fillInts(seen, nodeCount, -1);
  fillInts(ends, nodeCount, 0);
  for (let p = 0; p < getInt(nodeStarts, elementCount); p++) bump(ends, getInt(nodes, p), 1);
  accumulate(ends, nodeCount);
  for (let e = 0; e < elementCount; e++) {
    for (let p = getInt(nodeStarts, e); p < getInt(nodeStarts, e + 1); p++) {
      setInt(elements, bump(ends, getInt(nodes, p), -1) - 1, e);
    }
  }
  let length = 0;
  setInt(starts, 0, 0);
  for (let node = 0; node < nodeCount; node++) {
    for (let q = getInt(ends, node); q < getInt(ends, node + 1); q++) {
      const e = getInt(elements, q);
      for (let p = getInt(nodeStarts, e), end = getInt(nodeStarts, e + 1); p < end; p++) {
        const other = getInt(nodes, p);
        if (getInt(seen, other) !== node) setInt(adjacent, length++, other);
        setInt(seen, other, node);
      }
    }
    setInt(starts, node + 1, length);
  }
}
