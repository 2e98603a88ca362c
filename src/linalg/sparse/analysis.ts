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

/** Orders the graph and builds its tree, which lives in `workspace`. */
export function analyze(workspace: Workspace, graph: Graph): Analysis {
  const { kernels } = workspace;
  const { size, nodeCount, starts, adjacent, weights, nodeOf } = graph;
  return withWorkspace((scratch) => {
    const fronts = scratch.bytes(frontBytes * nodeCount);
    const frontOf = scratch.ints(nodeCount);
    const edgeCount = scratch.intView(starts, nodeCount + 1)[nodeCount];
    const lists = scratch.bytes(kernels.orderingBytes(nodeCount, size, edgeCount));
    const ordered = kernels.orderFronts(nodeCount, size, starts, adjacent, weights, lists, fronts, frontOf);
    scratch.release(lists);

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
export function analyzePattern(workspace: Workspace, { size, starts, columns }: SparseRows): Analysis {
  return withWorkspace((scratch) => {
    const weights = scratch.ints(size);
    const nodeOf = scratch.ints(size);
    scratch.intView(weights, size).fill(1);
    scratch.kernels.fillSequence(size, nodeOf);
    return analyze(workspace, { size, nodeCount: size, starts, adjacent: columns, weights, nodeOf });
  });
}
