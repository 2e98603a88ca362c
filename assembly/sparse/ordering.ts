// A fill-reducing order, by elimination on the quotient graph with approximate degrees (the AMD method of Amestoy,
// Davis and Duff). The next pivot is the one with the least approximate fill per unknown, not the least degree.
import { getInt, setInt } from '../access';
import { Front, intAt } from './tree';

/** A group of unknowns with the same neighbours. Once eliminated it is an element: the clique of those neighbours. */
@unmanaged
class Node {
  /** For an element, 0 once absorbed, and else `stamp` plus its weight outside the pivot's clique, if it touches that. */
  mark: i64;
  /** The adjacent nodes: first the elements, then the variables. */
  list: usize;
  length: i32;
  elementCount: i32;
  /** A variable's number of unknowns, negated while it is in the pivot's clique. 0 for all other nodes. */
  weight: i32;
  /** A bound on the weight of a variable's neighbours; the weight of an element's clique. */
  degree: i32;
  /** A variable's bucket, or its hash while it is in the pivot's clique. */
  key: i32;
  next: Node;
  previous: Node;
  /** The node that took this one in. */
  owner: Node;
  /** The front that eliminates it, or −1. */
  front: i32;
}

const nodeBytes: usize = 48;
const none = changetype<Node>(0);

let buckets: usize = 0;
let lowestKey = 0;
let hashTable: usize = 0;
let stamp: i64 = 0;
/** The weight of the pivot's clique. */
let cliqueWeight = 0;

/** Files a variable under the root of its fill. Of its neighbours, `joined` already form a clique. */
function enqueue(node: Node, joined: i32): void {
  const degree = <f64>node.degree;
  const key = <i32>sqrt((degree * degree - <f64>joined * joined) / node.weight);
  const head = load<Node>(intAt(buckets, key));
  node.key = key;
  node.next = head;
  node.previous = none;
  if (head !== none) head.previous = node;
  store<Node>(intAt(buckets, key), node);
  lowestKey = min(lowestKey, key);
}

function dequeue(node: Node): void {
  const next = node.next;
  const previous = node.previous;
  if (next !== none) next.previous = previous;
  if (previous !== none) previous.next = next;
  else store<Node>(intAt(buckets, node.key), next);
}

function absorb(node: Node, owner: Node): void {
  node.owner = owner;
  node.weight = 0;
  node.length = 0;
  node.mark = 0;
}

/** Appends the variables of a list that are not yet in the clique. Returns the clique's new end. */
function extendClique(from: usize, to: usize, end: usize): usize {
  for (; from < to; from += 4) {
    const node = load<Node>(from);
    if (node.weight <= 0) continue;
    cliqueWeight += node.weight;
    node.weight = -node.weight;
    dequeue(node);
    store<Node>(end, node);
    end += 4;
  }
  return end;
}

/** Marks each element that touches the clique with its weight outside it. */
function weighElements(clique: usize, end: usize): void {
  const base = stamp;
  for (; clique < end; clique += 4) {
    const node = load<Node>(clique);
    for (let p = node.list, stop = intAt(p, node.elementCount); p < stop; p += 4) {
      const element = load<Node>(p);
      if (element.mark !== 0) element.mark = (element.mark < base ? base + element.degree : element.mark) + node.weight;
    }
  }
}

/** Drops what the pivot's clique covers from a member's list, and adds the pivot. False if nothing else is left. */
function prune(node: Node, pivot: Node, hashMask: i32): bool {
  const list = node.list;
  let degree = 0;
  let hash: usize = 0;
  let kept = list;
  let p = list;
  for (const stop = intAt(list, node.elementCount); p < stop; p += 4) {
    const element = load<Node>(p);
    if (element.mark > stamp) {
      degree += <i32>(element.mark - stamp);
      hash += changetype<usize>(element);
      store<Node>(kept, element);
      kept += 4;
    } else if (element.mark !== 0) absorb(element, pivot);
  }
  const variables = kept;
  for (const stop = intAt(list, node.length); p < stop; p += 4) {
    const other = load<Node>(p);
    if (other.weight <= 0) continue;
    degree += other.weight;
    hash += changetype<usize>(other);
    store<Node>(kept, other);
    kept += 4;
  }
  if (kept === list) return false;
  // The list has lost the pivot or one of its elements, so there is room.
  store<Node>(kept, load<Node>(variables));
  store<Node>(variables, pivot);
  node.elementCount = <i32>((variables - list) >> 2) + 1;
  node.length = <i32>((kept - list) >> 2) + 1;
  node.degree = min(node.degree, degree);
  node.key = <i32>(hash >> 4) & hashMask;
  node.next = load<Node>(intAt(hashTable, node.key));
  store<Node>(intAt(hashTable, node.key), node);
  return true;
}

/** Merges the variables with equal lists in one chain of the hash table. */
function mergeTwins(node: Node): void {
  for (; node !== none && node.next !== none; node = node.next) {
    if (node.weight === 0) continue;
    stamp++;
    for (let i = 0; i < node.length; i++) load<Node>(intAt(node.list, i)).mark = stamp;
    for (let other = node.next; other !== none; other = other.next) {
      if (other.length !== node.length) continue;
      let i = 0;
      while (i < other.length && load<Node>(intAt(other.list, i)).mark === stamp) i++;
      if (i < other.length) continue;
      node.weight += other.weight;
      absorb(other, node);
    }
  }
}

/** Turns the pivot into an element, whose list goes to `clique`. Returns the number of unknowns eliminated. */
function eliminate(pivot: Node, clique: usize, remaining: i32, hashMask: i32): i32 {
  let pivots = pivot.weight;
  pivot.weight = 0;
  cliqueWeight = 0;
  let end = clique;
  for (let i = 0; i < pivot.elementCount; i++) {
    const element = load<Node>(intAt(pivot.list, i));
    end = extendClique(element.list, intAt(element.list, element.length), end);
    absorb(element, pivot);
  }
  end = extendClique(intAt(pivot.list, pivot.elementCount), intAt(pivot.list, pivot.length), end);
  weighElements(clique, end);
  for (let p = clique; p < end; p += 4) {
    const node = load<Node>(p);
    if (prune(node, pivot, hashMask)) continue;
    pivots -= node.weight;
    cliqueWeight += node.weight;
    absorb(node, pivot);
  }
  stamp += remaining;
  for (let p = clique; p < end; p += 4) {
    const node = load<Node>(p);
    if (node.weight === 0) continue;
    mergeTwins(load<Node>(intAt(hashTable, node.key)));
    store<Node>(intAt(hashTable, node.key), none);
  }
  stamp++;
  let kept = clique;
  for (let p = clique; p < end; p += 4) {
    const node = load<Node>(p);
    if (node.weight === 0) continue;
    node.weight = -node.weight;
    node.degree = min(node.degree + cliqueWeight, remaining - pivots) - node.weight;
    enqueue(node, cliqueWeight - node.weight);
    store<Node>(kept, node);
    kept += 4;
  }
  pivot.list = clique;
  pivot.length = <i32>((kept - clique) >> 2);
  pivot.degree = cliqueWeight;
  return pivots;
}

/** Copies all live lists to `free`, and returns their end. */
function compact(nodes: usize, end: usize, free: usize): usize {
  for (; nodes < end; nodes += nodeBytes) {
    const node = changetype<Node>(nodes);
    const list = free;
    for (let i = 0; i < node.length; i++, free += 4) store<Node>(free, load<Node>(intAt(node.list, i)));
    node.list = list;
  }
  return free;
}

/** The bytes of work that `orderFronts` needs. */
export function orderingBytes(nodeCount: i32, size: i32, edgeCount: i32): f64 {
  return 68.0 * nodeCount + 4.0 * size + 12.0 * edgeCount + 16;
}

/**
 * Orders a symmetric graph whose nodes stand for `weights` unknowns each, `size` in all. Writes the pivots, a bound on
 * the size, and the parent of at most `nodeCount` fronts, children first, and each node's front. Returns their number.
 */
export function orderFronts(
  nodeCount: i32,
  size: i32,
  starts: usize,
  adjacent: usize,
  weights: usize,
  work: usize,
  fronts: usize,
  frontOf: usize,
): i32 {
  const nodesEnd = work + nodeBytes * nodeCount;
  const hashMask = (1 << (31 - clz(min(nodeCount | 1, 4096)))) - 1;
  buckets = nodesEnd;
  hashTable = intAt(buckets, size + 1);
  // Lists are appended to one of two spaces. When that is full, the live ones move to the other.
  const spaceLength = getInt(starts, nodeCount) + (getInt(starts, nodeCount) >> 1) + 2 * nodeCount;
  let space = intAt(hashTable, hashMask + 1);
  let spare = intAt(space, spaceLength);
  let free = space;
  memory.fill(work, 0, space - work);
  lowestKey = size;
  stamp = 2;

  // Nodes joined to a large part of the graph would make the work quadratic. They wait for a last front of their own.
  const mostNeighbors = 16 + <i32>(10 * sqrt(<f64>nodeCount));
  let denseWeight = 0;
  for (let i = 0; i < nodeCount; i++) {
    const node = changetype<Node>(work + nodeBytes * i);
    node.front = -1;
    if (getInt(starts, i + 1) - getInt(starts, i) > mostNeighbors) {
      denseWeight += getInt(weights, i);
      continue;
    }
    node.mark = 1;
    node.weight = getInt(weights, i);
    node.list = free;
    for (let p = getInt(starts, i); p < getInt(starts, i + 1); p++) {
      const j = getInt(adjacent, p);
      if (j === i) continue;
      node.degree += getInt(weights, j);
      node.length++;
      store<usize>(free, work + nodeBytes * j);
      free += 4;
    }
    enqueue(node, 0);
  }

  let count = 0;
  for (let remaining = size - denseWeight; remaining > 0; count++) {
    if (intAt(free, nodeCount) > intAt(space, spaceLength)) {
      const full = space;
      space = spare;
      spare = full;
      free = compact(work, nodesEnd, space);
    }
    while (load<Node>(intAt(buckets, lowestKey)) === none) lowestKey++;
    const pivot = load<Node>(intAt(buckets, lowestKey));
    dequeue(pivot);
    const front = Front.at(fronts, count);
    front.pivots = eliminate(pivot, free, remaining, hashMask);
    front.size = front.pivots + pivot.degree + denseWeight;
    pivot.front = count;
    remaining -= front.pivots;
    free = intAt(free, pivot.length);
  }

  const last = denseWeight > 0 ? count++ : -1;
  if (last >= 0) {
    const front = Front.at(fronts, last);
    front.pivots = denseWeight;
    front.size = denseWeight;
    front.parent = -1;
  }
  for (let i = 0; i < nodeCount; i++) {
    const node = changetype<Node>(work + nodeBytes * i);
    if (node.front >= 0) Front.at(fronts, node.front).parent = node.owner === none ? last : node.owner.front;
    let pivot = node;
    while (pivot.front < 0 && pivot.owner !== none) pivot = pivot.owner;
    for (let step = node; step !== pivot; ) {
      const owner = step.owner;
      step.owner = pivot;
      step = owner;
    }
    setInt(frontOf, i, pivot.front < 0 ? last : pivot.front);
  }
  return count;
}
