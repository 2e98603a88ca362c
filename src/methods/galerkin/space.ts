// A finite-element space, as polynomials on each cell that depend linearly on a few unknowns.
import type { MappedMesh } from '../../geometry/mapped/mapped-mesh';
import type { Basis } from '../../numerics/polynomials/basis';
import { ModalField } from './modal-field';
import type { Source } from './model';

/** A column for each of a cell's unknowns, holding the coefficients of its function there. */
export interface Extraction {
  values: Float64Array;
  /** Cells with the same id have the same matrix, and share unknowns with a congruent neighbour in the same way. */
  id?: number;
}

export interface Space {
  mesh: MappedMesh;
  size: number;
  bases: readonly Basis[];
  unknowns: readonly ArrayLike<number>[];
  /** Without them, the unknowns are the coefficients. */
  extractions?: readonly Extraction[];
  /** The space's own interpolant or projection of a function. */
  approximate(source: Source): ModalField;
}

/** The function that has these unknowns. One that is numbered −1 is zero. */
export function expand(
  { mesh, bases, unknowns, extractions }: Omit<Space, 'approximate'>,
  x: ArrayLike<number>,
): ModalField {
  const field = new ModalField(mesh, bases);
  const { coefficients, starts } = field;
  unknowns.forEach((list, cell) => {
    const [start, size, matrix] = [starts[cell], bases[cell].size, extractions?.[cell].values];
    for (let j = 0; j < list.length; j++) {
      const value = list[j] < 0 ? 0 : x[list[j]];
      if (!matrix) coefficients[start + j] = value;
      else for (let i = 0; i < size; i++) coefficients[start + i] += matrix[j * size + i] * value;
    }
  });
  return field;
}

/** The transpose of `expand`: from integrals against each cell's basis to those against the space's. */
export function restrict(
  { size: total, bases, unknowns, extractions }: Omit<Space, 'approximate'>,
  { coefficients, starts }: ModalField,
): Float64Array {
  const sums = new Float64Array(total);
  unknowns.forEach((list, cell) => {
    const [start, size, matrix] = [starts[cell], bases[cell].size, extractions?.[cell].values];
    for (let j = 0; j < list.length; j++) {
      let sum = matrix ? 0 : coefficients[start + j];
      if (matrix) for (let i = 0; i < size; i++) sum += matrix[j * size + i] * coefficients[start + i];
      if (list[j] >= 0) sums[list[j]] += sum;
    }
  });
  return sums;
}
