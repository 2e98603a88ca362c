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
import { type Coupling, type CouplingSettings, couple, type Extractor } from './coupling';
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
  { isLower, extract }: CouplingSettings,
): Pointer {
  const [placement, basis] = [space.mesh.cells[cell], space.bases[cell]];
  const { degree, family } = basis;
  const rule = placement.reference.rule(
    degree + (placement.bend ? 2 : placement.reference.family === 'cube' || family === 'cube' ? 1 : -1) || 1,
  );
  const frames = new Frames(tables, scratch, placement, rule, 2);
  const operators = energyOperators(frames.jets, form.nu);
  if (!extract && isSeparable(placement, basis)) {
    const measure = Math.abs(placement.linear.determinant);
    return separableMatrix(
      frames,
      basis,
      operators,
      operators.map((row) => row.map((weight) => measure * weight)),
    );
  }
  const rows = operators.length * frames.count;
  const modal = frames.ofBasis(weighted(frames, rule.weights, operators.flat(), 0.5), operators.length, basis);
  const { table, size } = extract?.([modal], rows) ?? { table: modal, size: basis.size };
  const matrix = scratch.floats(size * size);
  if (!isLower) scratch.kernels.gemm(1, 0, size, size, rows, 1, table, rows, table, rows, 0, matrix, size);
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

export function integrate(
  { space, form }: Scheme,
  coupling: Coupling,
  settings: CouplingSettings = {},
): ReturnType<typeof couple> {
  const {
    cells,
    frames: [{ tables, scratch }],
  } = coupling;
  return couple(
    coupling,
    cells.map((cell) => space.bases[cell]),
    { ...settings, liftings: form.isLifted ? cells.map((cell) => lifting(space, tables, scratch, cell)) : undefined },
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

/** Takes tables with a column for each polynomial of the cells to one with a column for each listed unknown. */
function extractor(
  space: Space,
  scratch: Workspace,
  cells: number[],
  list: ArrayLike<number>,
  slots: Int32Array,
): Extractor | undefined {
  const { extractions, bases, unknowns } = space;
  if (!extractions) return undefined;
  const { gemm, scatterColumns } = scratch.kernels;
  return (tables, rows) => {
    const own = cells.map((cell, i) => {
      const [{ size }, { length }] = [bases[cell], unknowns[cell]];
      const table = scratch.floats(rows * length);
      gemm(
        0,
        0,
        rows,
        length,
        size,
        1,
        tables[i],
        rows,
        scratch.putFloats(extractions[cell].values),
        size,
        0,
        table,
        rows,
      );
      return table;
    });
    if (cells.length === 1) return { table: own[0], size: list.length };
    for (let j = 0; j < list.length; j++) slots[list[j]] = j;
    const table = scratch.zeros(rows * list.length);
    cells.forEach((cell, i) => {
      const { length } = unknowns[cell];
      const places = scratch.ints(length);
      const view = scratch.intView(places, length);
      for (let j = 0; j < length; j++) view[j] = slots[unknowns[cell][j]];
      scatterColumns(rows, length, own[i], places, table, rows);
    });
    return { table, size: list.length };
  };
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

  let element = 0;
  const add = (
    key: number | string | undefined,
    compute: (scratch: Workspace, settings: CouplingSettings) => Pointer,
  ): void => {
    const earlier = key === undefined ? element : remember(firsts, key, () => element);
    if (earlier < element) matrix.repeat(element, earlier);
    else
      withWorkspace((scratch) => {
        const extract = extractor(space, scratch, groups[element], matrix.lists[element], slots);
        matrix.set(element, compute(scratch, { isLower: matrix.isDefinite, extract }));
      });
    element++;
  };
  const addCoupling = (coupling: Coupling, settings: CouplingSettings): Pointer => {
    const { matrix: local, load } = integrate(scheme, coupling, settings);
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
    add(classes[cell] < 0 ? undefined : classes[cell], (scratch, settings) =>
      cellMatrix(scheme, tables, scratch, cell, settings),
    );
  for (const face of faces)
    add(keyOf(face), (scratch, settings) => addCoupling(faceCoupling(scheme, tables, scratch, face), settings));
  for (const ridge of ridges)
    add(undefined, (scratch, settings) => addCoupling(ridgeCoupling(scheme, tables, scratch, ridge), settings));
  return { matrix, load: restrict(space, moments) };
}
