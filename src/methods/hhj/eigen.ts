// Vibration and buckling: the lowest λ of Ku = λAu, where A is the mass or the geometric stiffness.
import { largestEigenpairs, type Pencil } from '../../linalg/eigen/lanczos';
import type { Pointer } from '../../wasm/workspace';
import type { Analysis, Solution } from './adapt';
import type { Term } from './cell-set';
import { mostColumns, Stiffness } from './stiffness';
import { type Coefficient, sampleTerm } from './terms';

export interface EigenSolution extends Solution {
  /** Ascending. Where the mesh has no more positive ones, Infinity. */
  values: number[];
}

export interface EigenProblem {
  /** The terms of A. */
  terms: { kind: Term['kind']; coefficients: Coefficient[] }[];
  count: number;
  /** How many eigenvalues are zero, because the plate is free to move. A must then be positive. */
  rigidCount: number;
  /** About the size of the lowest eigenvalue that is not zero. */
  scale: number;
}

/** The pencil's vectors leave out the held unknowns. `expand` puts them back, into a vector that its next call reuses. */
function pencilOf(stiffness: Stiffness, terms: Term[]): Pencil & { expand(x: Pointer): Pointer } {
  const { workspace, space, cells } = stiffness;
  const { length, numbering } = space;
  const { count, freeCount } = numbering;
  const size = freeCount + length - count;
  const records = cells.tables.terms(workspace, terms);
  const [inputs, outputs] = [workspace.floats(mostColumns * length), workspace.floats(mostColumns * length)];
  const expand = (x: Pointer, full = inputs): Pointer => {
    workspace.copyFloats(x, full, freeCount);
    workspace.floatView(full, count).fill(0, freeCount);
    workspace.copyFloats(x + 8 * freeCount, full + 8 * count, length - count);
    return full;
  };
  /** Y = the operation on X. It takes the offsets of a batch of inputs, and adds to their outputs. */
  const inBatches = (x: Pointer, y: Pointer, columns: number, operate: (offsets: number[]) => void): void => {
    for (let first = 0; first < columns; first += mostColumns) {
      const offsets = Array.from({ length: Math.min(mostColumns, columns - first) }, (_, k) => 8 * k * length);
      for (const [k, offset] of offsets.entries()) expand(x + 8 * (first + k) * size, inputs + offset);
      workspace.floatView(outputs, offsets.length * length).fill(0);
      operate(offsets);
      for (const [k, offset] of offsets.entries()) {
        workspace.copyFloats(outputs + offset, y + 8 * (first + k) * size, freeCount);
        workspace.copyFloats(outputs + offset + 8 * count, y + 8 * ((first + k) * size + freeCount), length - count);
      }
    }
  };
  return {
    size,
    expand,
    multiply: (x, y, columns) =>
      inBatches(x, y, columns, (offsets) => {
        for (const offset of offsets)
          workspace.kernels.applyTerms(cells.record, terms.length, records, 1, inputs + offset, outputs + offset);
      }),
    solve: (x, columns) =>
      inBatches(x, x, columns, (offsets) => stiffness.balance(outputs, inputs, offsets.length, false)),
  };
}

export function eigenAnalysis({ terms, count, rigidCount, scale }: EigenProblem): Analysis<EigenSolution> {
  // K + shift · A is definite even where K is not.
  const shift = rigidCount > 0 ? scale : 0;
  return {
    data: terms.flatMap(({ coefficients }) => coefficients.map(({ factor }) => factor)),
    isPointwise: false,
    solve(workspace, space, closed, accuracy) {
      // Scaling A instead of the shift lets the stiffness share its terms.
      const unit = shift || 1;
      const sampled = terms.map(({ kind, coefficients }) => sampleTerm(workspace, space, kind, coefficients, unit));
      const stiffness = new Stiffness(workspace, space, closed, accuracy, shift > 0 ? sampled : []);

      const operations = pencilOf(stiffness, sampled);
      const { values, vectors } = largestEigenpairs(workspace, operations, Math.min(count, operations.size), accuracy);
      const isFound = (i: number): boolean => values[i] > 1e-12 * Math.abs(values[0]);
      return {
        space,
        values: Array.from({ length: count }, (_, i) =>
          i < rigidCount ? 0 : isFound(i) ? unit / values[i] - shift : Infinity,
        ),
        fields: Array.from(values, (_, i) => stiffness.recover(operations.expand(vectors + 8 * i * operations.size))),
        roundingError: stiffness.roundingError,
      };
    },
    compare(previous, { values }) {
      const changes = values.map((value, i) => (value < Infinity ? Math.abs(previous.values[i] / value - 1) : 1));
      return Math.min(1, Math.max(0, ...changes.slice(rigidCount)));
    },
  };
}
