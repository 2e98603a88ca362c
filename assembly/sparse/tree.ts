// The assembly tree of a multifrontal factorisation. Each front is a dense matrix: it sums original entries and its
// children's updates, eliminates its pivots, and passes the Schur complement on its border to its parent.

/** 32 bytes. Fronts refer to each other by index, and −1 is none. */
@unmanaged
export class Front {
  pivots: i32;
  /** The number of rows: the pivots, then the border. */
  size: i32;
  /** Where its row numbers start in the list of rows. */
  rows: i32;
  /** Where its size × pivots panel of the factor starts, in entries. */
  panel: i32;
  parent: i32;
  child: i32;
  sibling: i32;
  /** Where its update starts on the stack, in entries. */
  update: i32;

  static at(fronts: usize, index: i32): Front {
    return changetype<Front>(fronts + ((<usize>index) << 5));
  }
}

/** A header of 32 bytes, followed by its arrays. It holds no pointers, so it may move. */
@unmanaged
export class Tree {
  /** Entries in all panels, and on the stack at its fullest. */
  factorLength: f64;
  stackLength: f64;
  size: i32;
  frontCount: i32;
  rowCount: i32;
  widestFront: i32;

  static at(address: usize): Tree {
    return changetype<Tree>(address);
  }

  /** Children come before their parents, and every subtree is contiguous. */
  get fronts(): usize {
    return changetype<usize>(this) + 32;
  }

  /** The caller's number of each unknown, in the order of elimination. Rows are numbered in that order. */
  get order(): usize {
    return this.fronts + ((<usize>this.frontCount) << 5);
  }

  /** The inverse of `order`. */
  get position(): usize {
    return this.order + ((<usize>this.size) << 2);
  }

  get rows(): usize {
    return this.position + ((<usize>this.size) << 2);
  }
}

/** The address of element i of an i32 array. */
export function intAt(array: usize, i: i32): usize {
  return array + ((<usize>i) << 2);
}

/** Adds to element i of an i32 array, and returns its former value. */
export function bump(array: usize, i: i32, amount: i32): i32 {
  const value = load<i32>(intAt(array, i));
  store<i32>(intAt(array, i), value + amount);
  return value;
}

/** Sets n elements of an i32 array to 0 or to −1. */
export function fillInts(array: usize, n: i32, value: i32): void {
  memory.fill(array, <u8>value, (<usize>n) << 2);
}

/** Turns n counts into running totals. Filling each bucket from its end then leaves the n + 1 offsets. */
export function accumulate(counts: usize, n: i32): void {
  let total = 0;
  for (let i = 0; i < n; i++) total += bump(counts, i, total);
  store<i32>(intAt(counts, n), total);
}
