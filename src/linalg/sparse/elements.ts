// Sparse Cholesky factorisation of a sum of element matrices, which is never assembled.
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';
import { nonPositivePivot } from '../matrix';
import { type Analysis, analyze, type Ordering } from './analysis';
import { solveCholesky } from './cholesky';

export interface ElementSystem {
  size: number;
  /** One offset into `unknowns` for each element, and one more for the end. */
  starts: Int32Array;
  /** Each element's unknowns, in any order and without repeats. −1 marks a row and column to skip. */
  unknowns: Int32Array;
  /** Each element's lower triangle, packed by columns: m(m + 1)/2 values, where m counts the skipped ones too. */
  matrices: Pointer;
}

export interface ElementFactor {
  /** X ← A⁻¹X for `count` consecutive columns; one by default. */
  solve(x: Pointer, count?: number): void;
}

/** The system's lists, in the Wasm memory. */
interface Elements {
  size: number;
  count: number;
  entries: number;
  starts: Pointer;
  unknowns: Pointer;
}

function analyzeElements(
  workspace: Workspace,
  { size, count, entries, starts, unknowns }: Elements,
  ordering?: Ordering,
): Analysis {
  const { kernels } = workspace;
  return withWorkspace((scratch) => {
    const nodeOf = scratch.ints(size);
    const weights = scratch.ints(size);
    const work = scratch.ints(3 * entries + 2);
    const nodeCount = kernels.groupUnknowns(size, count, starts, unknowns, nodeOf, weights, work);
    if (nodeCount < 0) throw nonPositivePivot(~nodeCount);
    const nodeStarts = scratch.ints(count + 1);
    const nodes = scratch.ints(entries);
    const adjacent = scratch.ints(
      kernels.listNodes(count, starts, unknowns, nodeCount, nodeOf, nodeStarts, nodes, work),
    );
    const graph = { size, nodeCount, starts: scratch.ints(nodeCount + 1), adjacent, weights, nodeOf };
    kernels.joinNodes(count, nodeStarts, nodes, nodeCount, graph.starts, adjacent, work);
    return analyze(workspace, graph, ordering);
  });
}

/**
 * Factors a positive definite system. The factor lives in `workspace`, and does not refer to the matrices. A pivot
 * that is not positive raises `SingularMatrixError`; a merely small one does not, whatever the other entries are.
 */
export function factorElements(workspace: Workspace, system: ElementSystem, ordering?: Ordering): ElementFactor {
  const { size, matrices } = system;
  const count = system.starts.length - 1;
  const entries = system.starts[count];
  return withWorkspace((scratch) => {
    const starts = scratch.putInts(system.starts);
    const unknowns = scratch.putInts(system.unknowns);
    const { tree, widestFront, factorLength, stackLength } = analyzeElements(
      workspace,
      {
        size,
        count,
        entries,
        starts,
        unknowns,
      },
      ordering,
    );
    const factor = workspace.floats(factorLength);
    const stack = scratch.floats(stackLength);
    const work = scratch.ints(2 * (size + count) + 5 * widestFront);
    const failed = scratch.kernels.choleskyOfElements(tree, count, starts, unknowns, matrices, factor, stack, work);
    if (failed >= 0) throw nonPositivePivot(failed);
    return { solve: (x, columns = 1) => solveCholesky(size, tree, factor, x, columns) };
  });
}
