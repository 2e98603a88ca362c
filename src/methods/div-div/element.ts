// One cell of the mixed method: its basis, its matrix, and the postprocessing of its deflection.

import { range } from '../../core/arrays';
import type { Cell } from '../../geometry/mapped/cell';
import { Frames, type Tables } from '../../geometry/mapped/frames';
import { triangle } from '../../linalg/dense/factor';
import { applyQ, factorQr } from '../../linalg/dense/qr';
import { solveSquare } from '../../linalg/dense/square';
import { type Basis, basisOf } from '../../numerics/polynomials/basis';
import { axes } from '../../numerics/polynomials/vector';
import type { Pointer, Workspace } from '../../wasm/workspace';
import { secondAxes } from '../galerkin/modal-field';
import { divDivForm, type Element, type Form, formTable, functionalMatrix } from './functionals';

/** The bases of the moments, the deflection and its postprocessing. */
export const basesOf = (dimension: number, k: number): Basis[] =>
  [k, k - 2, k + 2].map((degree) => basisOf('simplex', dimension, degree));

/**
 * A square matrix whose first `count` columns are the shortest that are dual to those of `functionals`, and whose others
 * are an orthonormal basis of what the functionals cannot see. `functionals` is destroyed.
 */
export function dualBasis(scratch: Workspace, size: number, count: number, functionals: Pointer): Pointer {
  const qr = factorQr(scratch, { rows: size, columns: count, values: functionals }, false);
  const dual = scratch.floats(size * size);
  scratch.kernels.setIdentity(size, size, dual);
  scratch.kernels.solveTriangle(triangle.upper | triangle.transposed, count, count, functionals, size, dual, size);
  applyQ(scratch, qr, 0, dual, size);
  return dual;
}

/** The coefficients of an element's basis on a cell: first of the shared functions, then of the inner ones. */
export function elementBasis(
  tables: Tables,
  scratch: Workspace,
  cell: Cell,
  element: Element,
  basis: Basis,
  components: number,
): Pointer {
  const { matrix, count } = functionalMatrix(tables, scratch, cell, element, basis);
  return dualBasis(scratch, components * basis.size, count, matrix);
}

/** The matrix from a field's coefficients to those of a form of it, projected on another basis. */
export function formMatrix(
  tables: Tables,
  scratch: Workspace,
  cell: Cell,
  formOf: (frames: Frames) => Form,
  from: Basis,
  to: Basis,
): Pointer {
  const rule = cell.reference.rule(Math.ceil((from.degree + to.degree + 1) / 2));
  const frames = new Frames(tables, scratch, cell, rule, 2);
  const [form, { count }] = [formOf(frames), frames];
  const [columns, tests] = [
    form.length * from.size,
    frames.ofBasis(
      Array.from(rule.weights).flatMap((weight) => frames.jets.derivative([], weight)),
      1,
      to,
    ),
  ];
  const matrix = scratch.floats(to.size * columns);
  scratch.kernels.gemm(
    1,
    0,
    to.size,
    columns,
    count,
    1,
    tests,
    count,
    formTable(frames, form, from),
    count,
    0,
    matrix,
    to.size,
  );
  return matrix;
}

/** Writes the coefficients of ∇∇q as a column for each polynomial q of degree 2 to `degree`. */
export function hessianMatrix(
  tables: Tables,
  scratch: Workspace,
  cell: Cell,
  degree: number,
  basis: Basis,
  out: Pointer,
): void {
  const { dimension, size } = basis;
  const [second, tests] = [secondAxes(dimension), basisOf('simplex', dimension, degree)];
  second.forEach(([i, j], c) => {
    const block = formMatrix(
      tables,
      scratch,
      cell,
      ({ jets }) => [jets.derivative([axes[i], axes[j]], i === j ? 1 : Math.SQRT2)],
      tests,
      basis,
    );
    for (const f of range(tests.size - dimension - 1))
      scratch.copyFloats(block + 8 * (dimension + 1 + f) * size, out + 8 * (f * second.length + c) * size, size);
  });
}

/** Overwrites `count` columns of moments with the curvatures −∇∇u that give them, by M = (1 − ν)κ + ν tr κ I. */
function toCurvatures(
  scratch: Workspace,
  dimension: number,
  { size }: Basis,
  nu: number,
  columns: Pointer,
  count: number,
): void {
  const length = secondAxes(dimension).length * size;
  const values = scratch.floatView(columns, length * count);
  for (let start = 0; nu !== 0 && start < values.length; start += length) {
    for (let i = start; i < start + size; i++) {
      let trace = 0;
      for (let c = 0; c < dimension; c++) trace += values[i + c * size];
      for (let c = 0; c < dimension; c++) values[i + c * size] -= (nu * trace) / (1 - nu + dimension * nu);
    }
  }
  scratch.kernels.scale(length * count, 1 / (1 - nu), columns);
}

export interface CellMatrices {
  /** From the cell's unknowns to the moments' coefficients. */
  extraction: Float64Array;
  /** [A Bᵀ; B 0], with A = (κ(σ), τ) and B = (div div σ, v). */
  system: Float64Array;
  /** From the moments' coefficients to those of the postprocessed deflection above degree 1, by (3.12). */
  recovery: Float64Array;
}

function recoveryMatrix(tables: Tables, scratch: Workspace, cell: Cell, k: number, nu: number): Float64Array {
  const { dimension } = cell.reference;
  const [moments, , fine] = basesOf(dimension, k);
  const second = secondAxes(dimension);
  const [size, low] = [second.length * moments.size, dimension + 1];
  const high = fine.size - low;
  const hessians = scratch.floats(size * high);
  hessianMatrix(tables, scratch, cell, k + 2, moments, hessians);
  const [gram, recovery] = [scratch.floats(high * high), scratch.floats(high * size)];
  scratch.kernels.gemm(1, 0, high, high, size, -1, hessians, size, hessians, size, 0, gram, high);
  toCurvatures(scratch, dimension, moments, nu, hessians, high);
  scratch.kernels.transposeMatrix(0, size, high, hessians, size, recovery, high);
  solveSquare(high, gram, size, recovery);
  return scratch.getFloats(recovery, high * size);
}

export function cellMatrices(
  tables: Tables,
  scratch: Workspace,
  cell: Cell,
  element: Element,
  k: number,
  nu: number,
): CellMatrices {
  const { dimension } = cell.reference;
  const { gemm, transposeMatrix } = scratch.kernels;
  const [moments, deflection] = basesOf(dimension, k);
  const components = secondAxes(dimension).length;
  const [size, measure] = [components * moments.size, Math.abs(cell.linear.determinant)];
  const total = size + deflection.size;
  const dual = elementBasis(tables, scratch, cell, element, moments, components);
  const [curvatures, system] = [scratch.floats(size * size), scratch.zeros(total * total)];
  scratch.copyFloats(dual, curvatures, size * size);
  toCurvatures(scratch, dimension, moments, nu, curvatures, size);
  gemm(1, 0, size, size, size, measure, dual, size, curvatures, size, 0, system, total);
  gemm(
    0,
    0,
    deflection.size,
    size,
    size,
    measure,
    formMatrix(tables, scratch, cell, ({ jets }) => divDivForm(jets), moments, deflection),
    deflection.size,
    dual,
    size,
    0,
    system + 8 * size,
    total,
  );
  transposeMatrix(0, deflection.size, size, system + 8 * size, total, system + 8 * size * total, total);
  return {
    extraction: scratch.getFloats(dual, size * size),
    system: scratch.getFloats(system, total * total),
    recovery: recoveryMatrix(tables, scratch, cell, k, nu),
  };
}
