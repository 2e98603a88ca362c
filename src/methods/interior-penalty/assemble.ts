// Assembles the form on any space. Congruent cells and faces are integrated once.

import { range } from '../../core/arrays';
import { remember } from '../../core/memo';
import type { Face } from '../../geometry/mapped/faces';
import { Frames, Tables } from '../../geometry/mapped/frames';
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';
import { ElementSum } from '../galerkin/element-sum';
import { ModalField } from '../galerkin/modal-field';
import { addLoads, isHomogeneous } from '../galerkin/model';
import { solveMass, weighted } from '../galerkin/projection';
import { restrict, type Space } from '../galerkin/space';
import { type Coupling, couple } from './coupling';
import { faceCoupling, type Scheme } from './face-terms';
import { energyOperators, isSymmetric } from './form';
import { findRidges, ridgeCoupling } from './ridges';
import { isSeparable, separableMatrix } from './separable';

/** The lower triangle of a cell's matrix, or all of it. */
function cellMatrix(
  { space, form }: Scheme,
  tables: Tables,
  scratch: Workspace,
  cell: number,
  isWhole: boolean,
): Pointer {
  const [placement, basis] = [space.mesh.cells[cell], space.bases[cell]];
  const { size, degree, family } = basis;
  const rule = placement.reference.rule(
    degree + (placement.bend ? 2 : placement.reference.family === 'cube' || family === 'cube' ? 1 : -1) || 1,
  );
  const frames = new Frames(tables, scratch, placement, rule, 2);
  const operators = energyOperators(frames.jets, form.nu);
  if (isSeparable(placement, basis)) {
    const measure = Math.abs(placement.linear.determinant);
    return separableMatrix(
      frames,
      basis,
      operators,
      operators.map((row) => row.map((weight) => measure * weight)),
    );
  }
  const rows = operators.length * frames.count;
  const [table, matrix] = [
    frames.ofBasis(weighted(frames, rule.weights, operators.flat(), 0.5), operators.length, basis),
    scratch.floats(size * size),
  ];
  if (isWhole) scratch.kernels.gemm(1, 0, size, size, rows, 1, table, rows, table, rows, 0, matrix, size);
  else scratch.kernels.syrk(1, size, rows, 1, table, rows, 0, matrix, size);
  return matrix;
}

/** The matrix from a cell's coefficients to those of the projection of Δu. */
function lifting({ mesh, bases }: Space, tables: Tables, scratch: Workspace, cell: number): Pointer {
  const basis = bases[cell];
  const rule = mesh.cells[cell].reference.rule(basis.degree + 2);
  const frames = new Frames(tables, scratch, mesh.cells[cell], rule, 2);
  const [{ count }, { size }, matrix] = [frames, basis, scratch.floats(basis.size ** 2)];
  const laplacians = frames.ofBasis(weighted(frames, rule.weights, frames.jets.laplacian()), 1, basis);
  scratch.kernels.gemm(
    1,
    0,
    size,
    size,
    count,
    1,
    tables.of(scratch, basis, rule),
    count,
    laplacians,
    count,
    0,
    matrix,
    size,
  );
  solveMass(tables, scratch, mesh, cell, basis, size, matrix);
  return matrix;
}

export function integrate({ space, form }: Scheme, coupling: Coupling, isLower = false): ReturnType<typeof couple> {
  const {
    cells,
    frames: [{ tables, scratch }],
  } = coupling;
  return couple(
    coupling,
    cells.map((cell) => space.bases[cell]),
    { isLower, liftings: form.isLifted ? cells.map((cell) => lifting(space, tables, scratch, cell)) : undefined },
  );
}

/** The unknowns of one or two cells, each once. */
function unknownsOf({ unknowns }: Space, [first, second]: number[], seen: Int32Array): ArrayLike<number> {
  if (second === undefined) return unknowns[first];
  const list: number[] = [];
  for (const own of [unknowns[first], unknowns[second]]) {
    for (let j = 0; j < own.length; j++) if (list[seen[own[j]]] !== own[j]) seen[own[j]] = list.push(own[j]) - 1;
  }
  return list;
}

/** CᵀGC, where C takes the listed unknowns to the cells' coefficients. */
function extract(
  space: Space,
  scratch: Workspace,
  cells: number[],
  list: ArrayLike<number>,
  slots: Int32Array,
  local: Pointer,
): Pointer {
  const { extractions, bases, unknowns } = space;
  if (!extractions) return local;
  const [size, { length }, { gemm, scatterColumns }] = [
    cells.reduce((sum, cell) => sum + bases[cell].size, 0),
    list,
    scratch.kernels,
  ];
  for (let j = 0; j < length; j++) slots[list[j]] = j;
  const [c, half, out] = [scratch.zeros(size * length), scratch.floats(size * length), scratch.floats(length * length)];
  cells.forEach((cell, i) => {
    const own = scratch.putInts(Int32Array.from(unknowns[cell]).map((unknown) => slots[unknown]));
    scatterColumns(
      bases[cell].size,
      unknowns[cell].length,
      scratch.putFloats(extractions[cell].values),
      own,
      c + 8 * i * bases[cells[0]].size,
      size,
    );
  });
  gemm(0, 0, size, length, size, 1, local, size, c, size, 0, half, size);
  gemm(1, 0, length, length, size, 1, c, size, half, size, 0, out, length);
  return out;
}

/** Numbers the classes of cells whose matrices are equal. A cell that is like no other gets −1. */
function classify({ mesh, bases, extractions }: Space): Int32Array {
  const classes = new Map<number, Map<number, number>>();
  let count = 0;
  return Int32Array.from(mesh.cells, ({ bend, linear, reference }, cell) => {
    const id = extractions ? extractions[cell].id : 0;
    if (bend || linear.uses < 2 || reference.family === 'polytope' || id === undefined) return -1;
    return remember(
      remember(classes, linear.id, () => new Map()),
      512 * id + bases[cell].id,
      () => count++,
    );
  });
}

export interface System {
  matrix: ElementSum;
  load: Float64Array;
}

export function assemble(workspace: Workspace, scheme: Scheme): System {
  const { space, form, model } = scheme;
  const { mesh, bases } = space;
  const [{ faces }, ridges, tables] = [mesh, findRidges(scheme), new Tables(workspace)];
  const slots = new Int32Array(space.size);
  const groups = [
    ...range(bases.length).map((cell) => [cell]),
    ...faces.map(({ cell, other }) => (other < 0 ? [cell] : [cell, other])),
    ...ridges.map(({ cells }) => cells),
  ];
  const matrix = new ElementSum(
    workspace,
    space.size,
    groups.map((cells) => unknownsOf(space, cells, slots)),
    isSymmetric(form),
  );
  const moments = new ModalField(mesh, bases);
  addLoads(moments, model);
  const classes = classify(space);
  const firsts = new Map<number | string, number>();
  const isWhole = !matrix.isDefinite || space.extractions !== undefined;
  let element = 0;
  const add = (key: number | string | undefined, compute: (scratch: Workspace) => Pointer): void => {
    const earlier = key === undefined ? element : remember(firsts, key, () => element);
    if (earlier < element) matrix.repeat(element, earlier);
    else
      withWorkspace((scratch) =>
        matrix.set(element, extract(space, scratch, groups[element], matrix.lists[element], slots, compute(scratch))),
      );
    element++;
  };
  const addCoupling = (coupling: Coupling): Pointer => {
    const { matrix: local, load } = integrate(scheme, coupling, !isWhole);
    const own = moments.of(coupling.cells[0]);
    if (load) for (let i = 0; i < own.length; i++) own[i] += load[i];
    return local;
  };
  const keyOf = ({ cell, facet, other, otherFacet, isMatched, part }: Face): string | undefined => {
    const isRepeated =
      classes[cell] >= 0 &&
      facet.id > 0 &&
      (other < 0 ? isHomogeneous(model.restraintOf(mesh, part)) : isMatched && classes[other] >= 0);
    return isRepeated
      ? `${classes[cell]} ${facet.id} ${other < 0 ? part : classes[other]} ${otherFacet?.id}`
      : undefined;
  };

  for (let cell = 0; cell < bases.length; cell++)
    add(classes[cell] < 0 ? undefined : classes[cell], (scratch) => cellMatrix(scheme, tables, scratch, cell, isWhole));
  for (const face of faces) add(keyOf(face), (scratch) => addCoupling(faceCoupling(scheme, tables, scratch, face)));
  for (const ridge of ridges) add(undefined, (scratch) => addCoupling(ridgeCoupling(scheme, tables, scratch, ridge)));
  return { matrix, load: restrict(space, moments) };
}
