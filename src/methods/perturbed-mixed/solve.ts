// Cheng, Han and Huang's schemes: minimise ½‖∇φ‖² + ‖𝒫φ − ∇w‖²/2ε − (f, w).

import { range } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { remember } from '../../core/memo';
import type { Monitor } from '../../core/options';
import type { Frames } from '../../geometry/mapped/frames';
import type { MappedMesh } from '../../geometry/mapped/mapped-mesh';
import { sitesOf } from '../../geometry/mapped/reference';
import { basisOf } from '../../numerics/polynomials/basis';
import { degreeOf } from '../../numerics/polynomials/jets';
import { positionsOf } from '../galerkin/element-sum';
import type { Attempt } from '../galerkin/ladder';
import { forEachWith, ModalField } from '../galerkin/modal-field';
import { addLoads, addMoments, isHomogeneous, type Model } from '../galerkin/model';
import { expand, restrict } from '../galerkin/space';
import { givenValues } from './boundary';
import { type CellForms, formsOf, type Projection, vertexSpace } from './element';
import { Helmholtz } from './helmholtz';
import { solveCells } from './system';

/** A deflection whose derivatives are taken from its slopes, which are more accurate. */
export class SlopedField extends ModalField {
  constructor(
    readonly deflection: ModalField,
    readonly slopes: ModalField[],
  ) {
    super(deflection.mesh, deflection.bases);
    this.coefficients.set(deflection.coefficients);
  }

  /** By Euler's identity, a Taylor coefficient of degree n is the sum over i of the slopes' lower ones, over n. */
  override evaluate(frames: Frames, cell: number, operators: ArrayLike<number>, rows: number): Float64Array {
    const { size, lower, exponents } = frames.jets;
    const values = this.deflection.evaluate(
      frames,
      cell,
      Array.from(operators, (weight, k) => (k % size === 0 ? weight : 0)),
      rows,
    );
    this.slopes.forEach((slope, axis) => {
      const own = new Float64Array(operators.length);
      for (let k = 0; k < own.length; k++)
        if (lower[3 * (k % size) + axis] >= 0)
          own[k - (k % size) + lower[3 * (k % size) + axis]] = operators[k] / degreeOf(exponents[k % size]);
      if (own.some(Boolean))
        for (const [i, value] of slope.evaluate(frames, cell, own, rows).entries()) values[i] += value;
    });
    return values;
  }
}

export interface Scheme {
  projection: Projection;
  /** One definite system; the mixed form (2.4), with the multiplier as an unknown; or the splitting (3.5). */
  solver: 'direct' | 'mixed' | 'splitting';
  epsilon: number;
}

export interface PerturbedSolution extends Attempt {
  field: SlopedField;
  epsilon: number;
  /** λ = (𝒫φ − ∇w)/ε. */
  multiplier(): ModalField;
  /** From the splitting: r and p, with −λ = ∇r + curl p. */
  potentials?: ModalField[];
}

function cellMatrix({ stiffness, ties }: CellForms, dimension: number, { solver, epsilon }: Scheme): Float64Array {
  const nodes = Math.sqrt(stiffness.length);
  const primal = (dimension + 1) * nodes;
  const size = primal + (solver === 'mixed' ? ties.length : 0);
  const matrix = new Float64Array(size * size);
  for (let first = nodes; first < primal; first += nodes)
    for (let j = 0; j < nodes; j++)
      matrix.set(stiffness.subarray(j * nodes, (j + 1) * nodes), (first + j) * size + first);
  ties.forEach(({ row, weight }, t) => {
    if (solver === 'mixed') matrix[(primal + t) * (size + 1)] = -epsilon * weight;
    for (let j = 0; j < primal; j++) {
      if (solver === 'mixed') matrix[(primal + t) * size + j] = matrix[j * size + primal + t] = weight * row[j];
      else for (let i = 0; i < primal; i++) matrix[j * size + i] += (weight / epsilon) * row[i] * row[j];
    }
  });
  return matrix;
}

/** The multiplier from its values at the ties. Those are a rule for it, so its moments give its coefficients. */
function multiplierOf(
  mesh: MappedMesh,
  forms: CellForms[],
  projection: Projection,
  valueAt: (cell: number, tie: number) => number,
): ModalField {
  const { cells, dimension } = mesh;
  const { family } = cells[0].reference;
  const isConstant = projection === 'reduced' || (projection === 'projected' && family === 'simplex');
  const field = new ModalField(
    mesh,
    cells.map(() => basisOf(family, dimension, isConstant ? 0 : 1)),
    dimension,
  );
  forEachWith(forms.entries(), ([cell, { ties }], tables, scratch) => {
    const values = range(dimension).flatMap((c) =>
      ties.map(
        ({ weight, direction }, t) =>
          (weight / Math.abs(cells[cell].linear.determinant)) * direction[c] * valueAt(cell, t),
      ),
    );
    addMoments(tables, scratch, field, cell, sitesOf(ties.map(({ site }) => site)), values);
  });
  return field;
}

export function solvePerturbed(mesh: MappedMesh, model: Model, scheme: Scheme, monitor: Monitor): PerturbedSolution {
  const { cells, dimension, vertexCount } = mesh;
  const { solver, epsilon, projection } = scheme;
  monitor.report({ stage: 'assembling' });
  const [space, forms, given] = [vertexSpace(mesh), formsOf(mesh, projection), givenValues(mesh, model)];
  const moments = new ModalField(mesh, space.bases);
  addLoads(moments, model);
  const primal = given.length * vertexCount;
  const ties = solver === 'mixed' ? forms[0].ties.length : 0;
  const indices = cells.map(({ vertices }, cell) => [
    ...given.flatMap((_, c) => vertices.map((vertex) => c * vertexCount + vertex)),
    ...range(ties).map((t) => primal + cell * ties + t),
  ]);
  const values = new Float64Array(primal + ties * cells.length).fill(NaN);
  for (const [c, own] of given.entries()) values.set(own, c * vertexCount);
  const finish = (x: Float64Array, potentials?: ModalField[]): PerturbedSolution => {
    const [deflection, ...slopes] = given.map((_, c) => expand(space, x.subarray(c * vertexCount)));
    const valueAt = (cell: number, t: number): number =>
      ties > 0
        ? x[primal + cell * ties + t]
        : forms[cell].ties[t].row.reduce((sum, entry, j) => sum + entry * x[indices[cell][j]], 0) / epsilon;
    return {
      field: new SlopedField(deflection, slopes),
      unknowns: values.filter(Number.isNaN).length,
      epsilon,
      potentials,
      multiplier: () => multiplierOf(mesh, forms, projection, valueAt),
    };
  };
  if (solver === 'splitting') {
    const isClamped = mesh.faces.every(
      ({ other, part }) =>
        other >= 0 || (model.restraintOf(mesh, part).value && isHomogeneous(model.restraintOf(mesh, part))),
    );
    if (cells[0].reference.family !== 'simplex' || projection === 'unprojected' || !isClamped) {
      throw new InputError(
        "The splitting is for the projected scheme on triangles, clamped with zero data. The solver 'direct' takes the rest.",
      );
    }
    const helmholtz = new Helmholtz(mesh);
    const { w, slopes, r, p } = helmholtz.split(restrict(space, moments), epsilon);
    // At corner i, a Crouzeix-Raviart function is the sum of its three values, less twice that of the opposite side.
    const corners = helmholtz.curls.indices.flatMap((edges) =>
      edges.map((edge) => p[edges[0]] + p[edges[1]] + p[edges[2]] - 2 * p[edge]),
    );
    const broken = { ...space, unknowns: cells.map((_, cell) => range(3).map((i) => 3 * cell + i)) };
    return finish(Float64Array.from([w, ...slopes].flatMap((own) => [...own])), [
      expand(space, r),
      expand(broken, corners),
    ]);
  }
  const known = new Map<CellForms, Float64Array>();
  const load = new Float64Array(values.length);
  load.set(restrict(space, moments));
  const matrices = forms.map((own) => remember(known, own, () => cellMatrix(own, dimension, scheme)));
  const positions = dimension === 3 ? positionsOf(mesh, values.length, indices) : undefined;
  const { x } = solveCells({
    values,
    load,
    indices,
    matrices,
    isDefinite: solver === 'direct',
    positions,
    onFactor: () => monitor.report({ stage: 'factoring' }),
  });
  monitor.report({ stage: 'solving' });
  return finish(x);
}
