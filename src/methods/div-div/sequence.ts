// The sequence V → Σ → P by sym curl and div div, and the interpolants that commute with it.

import { range } from '../../core/arrays';
import { positionsAt } from '../../geometry/mapped/frames';
import { latticeOf } from '../../geometry/mapped/lattice';
import type { MappedMesh } from '../../geometry/mapped/mapped-mesh';
import { solveLeastSquares } from '../../linalg/dense/qr';
import { basisOf } from '../../numerics/polynomials/basis';
import { type Jets, jetsOf } from '../../numerics/polynomials/jets';
import { axes } from '../../numerics/polynomials/vector';
import type { Pointer, Workspace } from '../../wasm/workspace';
import { forEachWith, ModalField } from '../galerkin/modal-field';
import type { Source } from '../galerkin/model';
import { dualBasis, elementBasis, formMatrix, hessianMatrix } from './element';
import {
  divDivForm,
  type Element,
  entitiesOf,
  type Form,
  functionalCount,
  functionalMatrix,
  numberFunctionals,
  tensorElement,
  vectorElement,
} from './functionals';

const uniform = (mesh: MappedMesh, degree: number, components: number): ModalField =>
  new ModalField(
    mesh,
    mesh.cells.map(() => basisOf('simplex', mesh.dimension, degree)),
    components,
  );

/** Ax, or with `trans` Aᵀx, which has `length` entries. */
function multiply(
  scratch: Workspace,
  trans: 0 | 1,
  matrix: Pointer,
  x: ArrayLike<number>,
  length: number,
): Float64Array {
  const [y, rows, columns] = [scratch.floats(length), trans ? x.length : length, trans ? length : x.length];
  scratch.kernels.gemv(trans, rows, columns, 1, matrix, rows, scratch.putFloats(x), 0, y);
  return scratch.getFloats(y, length);
}

/** A continuous interpolant of high degree, which stands for the functions where their derivatives are needed. */
export function standIn(mesh: MappedMesh, k: number, sources: Source[]): ModalField {
  const { nodes, inverse, basis } = latticeOf(mesh.cells[0].reference, k + 7 - mesh.dimension);
  const field = uniform(mesh, basis.degree, sources.length);
  forEachWith(mesh.cells.entries(), ([i, cell], _, scratch) => {
    const [positions, matrix] = [positionsAt(cell, nodes), scratch.putFloats(inverse)];
    for (const [c, source] of sources.entries())
      field.of(i).set(
        multiply(
          scratch,
          0,
          matrix,
          positions.map((position) => source(position)),
          basis.size,
        ),
        c * basis.size,
      );
  });
  return field;
}

/** Forms of a field, each projected on the polynomials of a degree. */
export function applyForms(field: ModalField, degree: number, formsOf: (jets: Jets) => Form[]): ModalField {
  const { mesh, bases } = field;
  const count = formsOf(jetsOf(mesh.dimension, 2)).length;
  const out = uniform(mesh, degree, count);
  forEachWith(mesh.cells.entries(), ([i, cell], tables, scratch) => {
    for (const c of range(count)) {
      const matrix = formMatrix(tables, scratch, cell, ({ jets }) => formsOf(jets)[c], bases[i], out.bases[i]);
      out.of(i).set(multiply(scratch, 0, matrix, field.of(i), out.bases[i].size), c * out.bases[i].size);
    }
  });
  return out;
}

/** In L², which drops the higher coefficients. */
export function truncate(field: ModalField, degree: number): ModalField {
  const out = uniform(field.mesh, degree, field.components);
  out.bases.forEach(({ size }, i) => {
    for (const c of range(field.components))
      out.of(i).set(
        field
          .of(i)
          .subarray(c * field.bases[i].size)
          .subarray(0, size),
        c * size,
      );
  });
  return out;
}

/** Row i of curl v is (∂ᵧvᵢ, −∂ₓvᵢ). */
export function symCurlForms(jets: Jets): Form[] {
  const along = (axis: number, factor: number): number[] => jets.derivative([axes[axis]], factor);
  return [
    [along(1, 1), along(0, 0)],
    [along(0, 0), along(0, -1)],
    [along(0, -Math.SQRT1_2), along(1, Math.SQRT1_2)],
  ];
}

export const divDivOf = (field: ModalField): ModalField =>
  applyForms(field, field.bases[0].degree - 2, (jets) => [divDivForm(jets)]);

/** For each cell, its shared functionals of a field, averaged over the cells that have them. */
function sharedValues(field: ModalField, element: Element): number[][] {
  const { mesh } = field;
  const { size, unknowns } = numberFunctionals(mesh, element, () => 0);
  const [sums, counts] = [new Float64Array(size), new Float64Array(size)];
  forEachWith(mesh.cells.entries(), ([i, cell], tables, scratch) => {
    const { matrix, count } = functionalMatrix(tables, scratch, cell, element, field.bases[i]);
    multiply(scratch, 1, matrix, field.of(i), count).forEach((value, j) => {
      sums[unknowns[i][j]] += value;
      counts[unknowns[i][j]]++;
    });
  });
  return unknowns.map((list) => list.map((unknown) => sums[unknown] / counts[unknown]));
}

/**
 * The member of Σ with the tensor's shared functionals and its moments against ∇∇q that is closest to it. With
 * `isAveraged`, the functionals that need more than its traces on faces are averages of its projections on the cells.
 */
export function interpolateTensor(tensor: ModalField, k: number, isAveraged: boolean): ModalField {
  const { mesh } = tensor;
  const [element, out] = [tensorElement(k), truncate(tensor, k)];
  const [exact, averaged] = [sharedValues(tensor, element), isAveraged ? sharedValues(out, element) : undefined];
  const inner = basisOf('simplex', mesh.dimension, k - 2).size - mesh.dimension - 1;
  forEachWith(mesh.cells.entries(), ([i, cell], tables, scratch) => {
    const own = out.of(i);
    const { matrix, count } = functionalMatrix(tables, scratch, cell, element, out.bases[i]);
    const isOnFace = entitiesOf(cell).flatMap((entity) =>
      range(functionalCount(mesh, element, entity.length)).map(() => entity.length === mesh.dimension),
    );
    const misfits = multiply(scratch, 1, matrix, own, count).map(
      (value, j) => (averaged && !isOnFace[j] ? averaged : exact)[i][j] - value,
    );
    const all = scratch.floats(own.length * (count + inner));
    scratch.copyFloats(matrix, all, own.length * count);
    hessianMatrix(tables, scratch, cell, k - 2, out.bases[i], all + 8 * own.length * count);
    for (const [j, change] of multiply(
      scratch,
      0,
      dualBasis(scratch, own.length, count + inner, all),
      misfits,
      own.length,
    ).entries())
      own[j] += change;
  });
  return out;
}

/** The member of V with the field's shared functionals whose sym curl is closest to the field's. */
export function interpolateVector(vector: ModalField, k: number): ModalField {
  const { mesh } = vector;
  const [element, out, curl] = [vectorElement(k), uniform(mesh, k + 1, 2), applyForms(vector, k, symCurlForms)];
  const shared = sharedValues(vector, element);
  forEachWith(mesh.cells.entries(), ([i, cell], tables, scratch) => {
    const [size, { length }, rows] = [out.of(i).length, shared[i], curl.of(i).length];
    const [dual, curls] = [elementBasis(tables, scratch, cell, element, out.bases[i], 2), scratch.floats(rows * size)];
    for (const c of range(3)) {
      const block = formMatrix(tables, scratch, cell, ({ jets }) => symCurlForms(jets)[c], out.bases[i], curl.bases[i]);
      scratch.kernels.gemm(
        0,
        0,
        rows / 3,
        size,
        size,
        1,
        block,
        rows / 3,
        dual,
        size,
        0,
        curls + (8 * c * rows) / 3,
        rows,
      );
    }
    const misfit = multiply(scratch, 0, curls, shared[i], rows).map((value, j) => curl.of(i)[j] - value);
    const bubbles = scratch.floats(size - length);
    if (size > length)
      solveLeastSquares(
        { rows, columns: size - length, values: curls + 8 * rows * length },
        scratch.putFloats(misfit),
        bubbles,
      );
    out.of(i).set(multiply(scratch, 0, dual, [...shared[i], ...scratch.getFloats(bubbles, size - length)], size));
  });
  return out;
}
