// LU factorisation of a sum of large dense blocks, such as spectral elements. Neighbors merge in pairs, and each merger
// eliminates the unknowns that it encloses. One plan serves every Newton step. Pivots are sought only among those
// unknowns, so each enclosed problem must be well posed.

import { addUp } from '../../core/arrays';
import type { Pointer, Workspace } from '../../wasm/workspace';
import { triangle } from '../dense/factor';
import { createFactorization, type Factorization, zeroPivot } from '../matrix';

interface Front {
  /** Those that it eliminates come first. */
  unknowns: Int32Array;
  pivots: number;
  /** Empty for a block. */
  children: number[];
  /** Where the unknowns of the block, or those that each child passes on, lie in `unknowns`. */
  places: Int32Array[];
  /** Where its factors start, in floats. */
  offset: number;
}

/** Writes a block's matrix, by columns, to memory that holds zeros. */
export type BlockWriter = (block: number, matrix: Pointer) => void;

/** The pairs to merge, those that leave the shortest border first. Merger i makes the cluster `blocks.length + i`. */
function pairUp(size: number, blocks: readonly Int32Array[], uses: Int32Array): [number, number][] {
  const firstUser = new Int32Array(size).fill(-1);
  const neighbors = blocks.map(() => new Map<number, number>());
  blocks.forEach((unknowns, block) => {
    for (const unknown of unknowns) {
      if (unknown < 0 || uses[unknown] !== 2) continue;
      const other = firstUser[unknown];
      if (other < 0) firstUser[unknown] = block;
      else if (other !== block) {
        const shared = (neighbors[block].get(other) ?? 0) + 1;
        neighbors[block].set(other, shared);
        neighbors[other].set(block, shared);
      }
    }
  });
  const borders = neighbors.map((shared) => addUp([...shared.values()]));
  const open = new Set(blocks.keys());
  const pairs: [number, number][] = [];
  const merge = (a: number, b: number): void => {
    const joined = new Map<number, number>();
    const cluster = neighbors.push(joined) - 1;
    borders.push(borders[a] + borders[b] - 2 * (neighbors[a].get(b) ?? 0));
    for (const part of [a, b]) {
      open.delete(part);
      for (const [other, count] of neighbors[part]) {
        if (other === a || other === b) continue;
        joined.set(other, (joined.get(other) ?? 0) + count);
        neighbors[other].delete(part);
        neighbors[other].set(cluster, joined.get(other) as number);
      }
    }
    open.add(cluster);
    pairs.push([a, b]);
  };
  while (open.size > 1) {
    const choices: { a: number; b: number; cost: number }[] = [];
    for (const a of open) {
      for (const [b, count] of neighbors[a])
        if (a < b) choices.push({ a, b, cost: borders[a] + borders[b] - 2 * count });
    }
    choices.sort((p, q) => p.cost - q.cost);
    if (choices.length === 0) merge(...([...open] as [number, number]));
    for (const { a, b, cost } of choices) {
      if (cost > 1.15 * choices[0].cost) break;
      if (open.has(a) && open.has(b)) merge(a, b);
    }
  }
  return pairs;
}

/** A table's entries at the keys. A key of −1 stays −1. */
function lookUp(table: Int32Array, keys: Int32Array): Int32Array {
  const values = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) values[i] = keys[i] < 0 ? -1 : table[keys[i]];
  return values;
}

export class Dissection {
  private readonly fronts: Front[] = [];
  /** The fronts, children first. */
  private readonly order: number[] = [];
  private readonly widest: number;
  /** The floats that the factors take. */
  readonly length: number = 0;

  /** Each block lists its unknowns. −1 skips a row and a column, and repeats add. */
  constructor(
    readonly size: number,
    private readonly blocks: readonly Int32Array[],
  ) {
    const uses = new Int32Array(size);
    for (const unknowns of blocks) for (const unknown of unknowns) if (unknown >= 0) uses[unknown]++;
    const [seen, placeOf] = [new Int32Array(size), new Int32Array(size)];
    /** For each front, how often its blocks use each unknown that it passes on. */
    const tallies: Int32Array[] = [];
    for (const children of [...blocks.map((): number[] => []), ...pairUp(size, blocks, uses)]) {
      const lists = children.map((child) => this.fronts[child].unknowns.subarray(this.fronts[child].pivots));
      if (lists.length === 0) lists.push(blocks[this.fronts.length]);
      const all: number[] = [];
      lists.forEach((list, part) => {
        for (let i = 0; i < list.length; i++) {
          if (list[i] < 0) continue;
          if (seen[list[i]] === 0) all.push(list[i]);
          seen[list[i]] += children.length > 0 ? tallies[children[part]][i] : 1;
        }
      });
      const unknowns = new Int32Array(all.length);
      let pivots = 0;
      for (const unknown of all) if (seen[unknown] === uses[unknown]) unknowns[pivots++] = unknown;
      let next = pivots;
      for (const unknown of all) if (seen[unknown] < uses[unknown]) unknowns[next++] = unknown;
      tallies.push(lookUp(seen, unknowns.subarray(pivots)));
      for (let i = 0; i < unknowns.length; i++) {
        seen[unknowns[i]] = 0;
        placeOf[unknowns[i]] = i;
      }
      const places = lists.map((list) => lookUp(placeOf, list));
      this.fronts.push({ unknowns, pivots, children, places, offset: this.length });
      this.length += pivots * (2 * unknowns.length - pivots);
    }
    for (const stack = [this.fronts.length - 1]; stack.length > 0; ) {
      const front = stack.pop() as number;
      this.order.push(front);
      stack.push(...this.fronts[front].children);
    }
    this.order.reverse();
    this.widest = [...blocks, ...this.fronts.map(({ unknowns }) => unknowns)].reduce(
      (most, { length }) => Math.max(most, length),
      0,
    );
  }

  /** `rowScales` brings the equations to like size, which guides the choice of pivots. */
  factor(rowScales: Float64Array, open: (workspace: Workspace) => BlockWriter): Factorization {
    /** The equations in the order of each front's rows. */
    const equations: Int32Array[] = [];
    return createFactorization({
      size: this.size,
      bytes: 8 * this.length,
      factor: (workspace, factors) => this.eliminate(workspace, factors, rowScales, open(workspace), equations),
      solve: (workspace, factors, x) => this.substitute(workspace, factors, rowScales, equations, x),
    });
  }

  private eliminate(
    workspace: Workspace,
    factors: Pointer,
    rowScales: Float64Array,
    write: BlockWriter,
    equations: Int32Array[],
  ): void {
    const { fronts, widest, blocks } = this;
    const { kernels } = workspace;
    const [places, rows, columns] = [workspace.ints(widest), workspace.ints(widest), workspace.ints(widest)];
    const [scales, work] = [workspace.floats(widest), workspace.floats(widest)];
    const ones = workspace.putFloats(new Float64Array(widest).fill(1));
    const matrices: Pointer[] = [];
    for (const index of this.order) {
      const { unknowns, pivots, children, offset, places: lists } = fronts[index];
      const m = unknowns.length;
      const matrix = workspace.zeros(m * m + 1);
      matrices[index] = matrix;
      lists.forEach((list, part) => {
        const child = fronts[children[part]];
        const [skipped, stride] = child ? [child.pivots, child.unknowns.length] : [0, list.length];
        const source = child ? matrices[children[part]] : workspace.zeros(stride * stride);
        if (!child) {
          write(index, source);
          const view = workspace.floatView(scales, stride);
          for (let i = 0; i < stride; i++) if (list[i] >= 0) view[i] = rowScales[blocks[index][i]];
        }
        workspace.intView(places, list.length).set(list);
        const corner = source + 8 * skipped * (stride + 1);
        kernels.addScattered(list.length, corner, stride, places, child ? ones : scales, matrix, m);
        workspace.release(source);
      });
      kernels.fillSequence(m, rows);
      kernels.fillSequence(m, columns);
      const done = kernels.eliminateLu(m, pivots, 0, matrix, rows, columns, work);
      // The kernel passes over a column only if it finds no pivot there.
      const passed = workspace.intView(columns, pivots).findIndex((column, j) => column !== j || j === done);
      if (passed >= 0) throw zeroPivot(unknowns[passed]);
      equations[index] = lookUp(unknowns, workspace.intView(rows, m));
      workspace.copyFloats(matrix, factors + 8 * offset, m * pivots);
      kernels.copyColumns(
        m - pivots,
        pivots,
        matrix + 8 * m * pivots,
        m,
        factors + 8 * (offset + m * pivots),
        pivots,
        0,
      );
    }
  }

  private substitute(
    workspace: Workspace,
    factors: Pointer,
    rowScales: Float64Array,
    equations: Int32Array[],
    x: Pointer,
  ): void {
    const { kernels } = workspace;
    const local = workspace.floats(this.widest);
    const [all, y] = [workspace.floatView(x, this.size), workspace.floatView(local, this.widest)];
    for (let i = 0; i < this.size; i++) all[i] *= rowScales[i];
    for (const index of this.order) {
      const { unknowns, pivots, offset } = this.fronts[index];
      const [m, rows, lower] = [unknowns.length, equations[index], factors + 8 * offset];
      if (pivots === 0) continue;
      for (let i = 0; i < m; i++) y[i] = all[rows[i]];
      kernels.solveTriangle(triangle.unitDiagonal, pivots, 1, lower, m, local, m);
      kernels.gemv(0, m - pivots, pivots, -1, lower + 8 * pivots, m, local, 1, local + 8 * pivots);
      for (let i = 0; i < m; i++) all[unknowns[i]] = y[i];
    }
    for (let k = this.order.length - 1; k >= 0; k--) {
      const { unknowns, pivots, offset } = this.fronts[this.order[k]];
      const [m, lower] = [unknowns.length, factors + 8 * offset];
      if (pivots === 0) continue;
      for (let i = 0; i < m; i++) y[i] = all[unknowns[i]];
      kernels.gemv(0, pivots, m - pivots, -1, lower + 8 * m * pivots, pivots, local + 8 * pivots, 1, local);
      kernels.solveTriangle(triangle.upper, pivots, 1, lower, m, local, m);
      for (let i = 0; i < pivots; i++) all[unknowns[i]] = y[i];
    }
  }
}
