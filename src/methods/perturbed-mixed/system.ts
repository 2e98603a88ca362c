// Solves a sum of cell matrices in which some values are given.
import { withWorkspace } from '../../wasm/workspace';
import { ElementSum } from '../galerkin/element-sum';

export interface CellSystem {
  /** Each value, or NaN for one to find. */
  values: Float64Array;
  load: ArrayLike<number>;
  /** For each cell, the indices of its values, and its matrix. */
  indices: readonly ArrayLike<number>[];
  matrices: readonly Float64Array[];
  isDefinite: boolean;
  /** Three coordinates for each value, to order them by. */
  positions?: Float64Array;
  onFactor?(): void;
}

/** Returns all the values, and how many were found. */
export function solveCells({ values, load, indices, matrices, isDefinite, positions, onFactor }: CellSystem): {
  x: Float64Array;
  unknowns: number;
} {
  let size = 0;
  const numbers = Int32Array.from(values, (value) => (Number.isNaN(value) ? size++ : -1));
  const rhs = Float64Array.from(load).filter((_, i) => numbers[i] >= 0);
  if (size === 0) return { x: values, unknowns: 0 };
  const solution = withWorkspace((workspace) => {
    const sum = new ElementSum(
      workspace,
      size,
      indices.map((list) => Int32Array.from(list).map((index) => numbers[index])),
      isDefinite,
    );
    const block = workspace.floats(matrices[0].length);
    matrices.forEach((matrix, cell) => {
      const list = sum.lists[cell];
      workspace.floatView(block, matrix.length).set(matrix);
      sum.set(cell, block);
      for (let j = 0; j < list.length; j++) {
        const value = values[indices[cell][j]];
        for (let i = 0; value && i < list.length; i++)
          if (list[i] >= 0) rhs[list[i]] -= matrix[j * list.length + i] * value;
      }
    });
    onFactor?.();
    return sum.factor(positions?.filter((_, i) => numbers[Math.floor(i / 3)] >= 0))(rhs);
  });
  return { x: values.map((value, i) => (numbers[i] < 0 ? value : solution[numbers[i]])), unknowns: size };
}
