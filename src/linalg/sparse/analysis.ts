// The symbolic half of every sparse factorisation: from a graph to an assembly tree (assembly/sparse/tree.ts).
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';
import type { SparseRows } from './rows';

/** A symmetric graph. Node i stands for weights[i] unknowns, and is joined to adjacent[starts[i] … starts[i + 1]). */
export interface Graph {
  size: number;
  nodeCount: number;
  starts: Pointer;
  adjacent: Pointer;
  weights: Pointer;
  /** Each unknown's node. */
  nodeOf: Pointer;
}

export interface Analysis {
  /** A block that may be copied elsewhere. Its length is a multiple of 8. */
  tree: Pointer;
  treeBytes: number;
  frontCount: number;
  /** The rows of all fronts together, and of the widest. */
  rowCount: number;
  widestFront: number;
  /** The entries of a Cholesky factor, and of the updates that wait at any one time. */
  factorLength: number;
  stackLength: number;
}

const frontBytes = 32;

/** Writes fronts and each node's front as `orderFronts` does, and returns their number. */
export type Ordering = (workspace: Workspace, graph: Graph, fronts: Pointer, frontOf: Pointer) => number;

const leastFill: Ordering = (workspace, { size, nodeCount, starts, adjacent, weights }, fronts, frontOf) => {
  const { kernels } = workspace;
  const lists = workspace.bytes(
    kernels.orderingBytes(nodeCount, size, workspace.intView(starts, nodeCount + 1)[nodeCount]),
  );
  const count = kernels.orderFronts(nodeCount, size, starts, adjacent, weights, lists, fronts, frontOf);
  workspace.release(lists);
  return count;
};

/** Orders the graph and builds its tree, which lives in `workspace`. */
export function analyze(workspace: Workspace, graph: Graph, ordering = leastFill): Analysis {
  const { kernels } = workspace;
  const { size, nodeCount, starts, adjacent, weights, nodeOf } = graph;
  return withWorkspace((scratch) => {
    const fronts = scratch.bytes(frontBytes * nodeCount);
    const frontOf = scratch.ints(nodeCount);
    const ordered = ordering(scratch, graph, fronts, frontOf);
    const merged = scratch.bytes(frontBytes * ordered);
    const work = scratch.ints(2 * nodeCount);
    const frontCount = kernels.mergeFronts(ordered, fronts, nodeCount, frontOf, merged, work);
    const treeBytes = kernels.treeBytes(size, frontCount, merged);
    const tree = workspace.bytes(treeBytes);
    kernels.buildTree(tree, size, frontCount, merged, nodeCount, starts, adjacent, weights, nodeOf, frontOf, work);
    const [factorLength, stackLength] = workspace.floatView(tree, 2);
    const [rowCount, widestFront] = workspace.intView(tree + 24, 2);
    return { tree, treeBytes, frontCount, rowCount, widestFront, factorLength, stackLength };
  });
}

/** `analyze` for a matrix with a symmetric pattern. */
export function analyzePattern(
  workspace: Workspace,
  { size, starts, columns }: SparseRows,
  ordering?: Ordering,
): Analysis {
  return withWorkspace((scratch) => {
    const weights = scratch.ints(size);
    const nodeOf = scratch.ints(size);
    scratch.intView(weights, size).fill(1);
    scratch.kernels.fillSequence(size, nodeOf);
    return analyze(workspace, { size, nodeCount: size, starts, adjacent: columns, weights, nodeOf }, ordering);
  });
}
