// Shape functions for a thick plate's shear strain: all vector polynomials one degree below the deflection.
import { basisSize } from '../../numerics/triangle-basis';
import { withWorkspace } from '../../wasm/workspace';
import { Table } from './table';

const edgeVectors = [
  [1, 0],
  [0, 1],
  [-1, 1],
];

/** Orthonormal columns that span a projector's range, by Gram-Schmidt with pivoting. */
function rangeOf(projector: Table, rank: number): Table {
  const { rows } = projector;
  return withWorkspace((workspace) => {
    const { dot, axpy, scale } = workspace.kernels;
    const start = workspace.putFloats(projector.values);
    const columns = Array.from({ length: rows }, (_, column) => start + 8 * rows * column);
    const basis = new Table(rows, rank);
    for (let k = 0; k < rank; k++) {
      const squares = columns.map((column) => dot(rows, column, column));
      const largest = Math.max(...squares);
      const [pivot] = columns.splice(squares.indexOf(largest), 1);
      scale(rows, 1 / Math.sqrt(largest), pivot);
      for (const column of columns) axpy(rows, -dot(rows, pivot, column), pivot, column);
      workspace.getFloats(pivot, rows, basis.column(k));
    }
    return basis;
  });
}

/** Tᵀ(TTᵀ)⁻¹. */
function rightInverse(table: Table): Table {
  const { rows, columns } = table;
  return withWorkspace((workspace) => {
    const { partialCholesky, solveLower, syrk } = workspace.kernels;
    const [values, gram] = [workspace.putFloats(table.values), workspace.floats(rows * rows)];
    syrk(0, rows, columns, 1, values, rows, 0, gram, rows);
    partialCholesky(rows, rows, gram, rows);
    for (const isTransposed of [0, 1]) solveLower(isTransposed, rows, columns, gram, rows, values, rows);
    return new Table(rows, columns, workspace.getFloats(values, rows * columns)).transposed();
  });
}

/**
 * The Dubiner coefficients of both components, with a column for each of the cell's unknowns. An edge's kth function
 * has the kth Legendre polynomial as its tangential trace there, and none on the other edges. Interior ones have none.
 */
export function shearBasis(
  { degree, size, vertexStart }: { degree: number; size: number; vertexStart: number },
  edgeRule: { weights: Float64Array; slopes: number[][] },
  dubinerOnEdges: Table,
): Table[] {
  const count = basisSize(degree - 1);
  const traces = Table.of(3 * degree, 2 * count, (row, column) => {
    const [side, k] = [Math.floor(row / degree), row % degree];
    const moment = edgeRule.slopes.reduce(
      (sum, legendre, q) =>
        sum + edgeRule.weights[q] * legendre[k] * dubinerOnEdges.get(side * edgeRule.slopes.length + q, column % count),
      0,
    );
    return (2 * k + 1) * moment * edgeVectors[side][Math.floor(column / count)];
  });
  const onEdges = rightInverse(traces);
  const identity = Table.of(2 * count, 2 * count, (row, column) => Number(row === column));
  const interior = rangeOf(identity.plus(onEdges.times(traces), -1), 2 * count - 3 * degree);
  const all = new Table(2 * count, 2 * count, Float64Array.from([...interior.values, ...onEdges.values]));
  const first = vertexStart - 2 * count;
  return [0, 1].map((axis) =>
    Table.of(basisSize(degree), size, (k, column) =>
      k < count && column >= first && column < vertexStart ? all.get(axis * count + k, column - first) : 0,
    ),
  );
}
