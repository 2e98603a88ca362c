// Vibration and buckling: the lowest λ of Ku = λAu, where A is the mass or the geometric stiffness.
import { largestEigenpairs, type Pencil } from '../../linalg/eigen/lanczos';
import type { Analysis, Solution } from './adapt';
import type { Term } from './cell-set';
import { Stiffness } from './stiffness';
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

export function eigenAnalysis({ terms, count, rigidCount, scale }: EigenProblem): Analysis<EigenSolution> {
  // K + shift · A is definite even where K is not.
  const shift = rigidCount > 0 ? scale : 0;
  return {
    data: terms.flatMap(({ coefficients }) => coefficients.map(({ factor }) => factor)),
    isPointwise: false,
    solve(workspace, space, closed, accuracy) {
      const { kernels } = workspace;
      const { length } = space;
      // Scaling A instead of the shift lets the stiffness share its terms.
      const unit = shift || 1;
      const sampled = terms.map(({ kind, coefficients }) => sampleTerm(workspace, space, kind, coefficients, unit));
      const stiffness = new Stiffness(workspace, space, closed, accuracy, shift > 0 ? sampled : []);
      const [records, forces] = [stiffness.cells.tables.terms(workspace, sampled), workspace.floats(length)];
      const pencil: Pencil = {
        size: length,
        multiply(x, y, columns) {
          workspace.floatView(y, columns * length).fill(0);
          for (let offset = 0; offset < 8 * columns * length; offset += 8 * length) {
            kernels.applyTerms(stiffness.cells.record, sampled.length, records, 1, x + offset, y + offset);
          }
        },
        solve(x, columns) {
          for (let column = x; column < x + 8 * columns * length; column += 8 * length) {
            workspace.copyFloats(column, forces, length);
            workspace.floatView(column, length).fill(0);
            stiffness.balance(column, forces, false);
          }
        },
      };
      const { values, vectors } = largestEigenpairs(workspace, pencil, count, accuracy);
      return {
        space,
        values: Array.from(values, (value, i) =>
          i < rigidCount ? 0 : value > 1e-12 * values[0] ? unit / value - shift : Infinity,
        ),
        fields: Array.from(values, (_, i) => stiffness.recover(vectors + 8 * i * length)),
        roundingError: stiffness.roundingError,
      };
    },
    compare(previous, { values }) {
      const changes = values.map((value, i) => (value < Infinity ? Math.abs(previous.values[i] / value - 1) : 1));
      return Math.min(1, Math.max(0, ...changes.slice(rigidCount)));
    },
  };
}
