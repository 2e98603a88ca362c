// Hu, Ma and Zhang's mixed method (3.1): moments σ in H(div div), and a discontinuous deflection u.

import { range } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { remember } from '../../core/memo';
import type { Monitor } from '../../core/options';
import { Tables } from '../../geometry/mapped/frames';
import type { MappedMesh } from '../../geometry/mapped/mapped-mesh';
import { type Workspace, withWorkspace } from '../../wasm/workspace';
import { ElementSum, positionsOf } from '../galerkin/element-sum';
import type { Attempt } from '../galerkin/ladder';
import { ModalField, secondAxes } from '../galerkin/modal-field';
import { addLoads, type Model } from '../galerkin/model';
import { type Edge, edgeTerms, numberBoundary } from './boundary';
import { basesOf, type CellMatrices, cellMatrices } from './element';
import { entitiesOf, numberFunctionals, tensorElement } from './functionals';

/** Its `field` is the postprocessed deflection. */
export interface MixedSolution extends Attempt {
  moments: ModalField;
  deflection: ModalField;
}

export function checkSimplices({ cells, faces, dimension }: MappedMesh): void {
  const fail = (what: string): never => {
    throw new InputError(
      `H(div div) elements need straight triangles or tetrahedra that meet side to side, but the domain has ${what}. The method 'dg' takes it.`,
    );
  };
  if (dimension < 2) fail('one dimension');
  if (cells.some(({ reference }) => reference.family !== 'simplex')) fail('other cells');
  if (cells.some(({ bend }) => bend)) fail('curved sides');
  if (faces.some(({ other, isMatched }) => other >= 0 && !isMatched)) fail('hanging nodes');
}

/**
 * Neighbouring faces hold the moments at their common vertices twice, so the multipliers are not unique. Each gets this
 * much give, relative to its column, and `withoutGive` takes its effect back.
 */
const slack = 1e-11;

interface Sides {
  load: Float64Array;
  /** What the slack adds to the diagonal. */
  gives: Float64Array;
}

/** The proximal point iteration, which ends when the multipliers' forces have settled. */
function withoutGive(solve: (rhs: Float64Array) => Float64Array, { load, gives }: Sides): Float64Array {
  let x = solve(load);
  const sizeOf = (values: Float64Array): number => values.reduce((sum, value, i) => sum - gives[i] * value ** 2, 0);
  for (let step = 0, last = sizeOf(x); step < 30 && last > 1e-20 * sizeOf(x); step++) {
    const [before, previous] = [x, last];
    x = solve(load.map((value, i) => value + gives[i] * before[i]));
    last = sizeOf(x.map((value, i) => value - before[i]));
    if (last > 0.8 * previous) break;
  }
  return x;
}

/** Adds a boundary face's element and its loads. */
function addEdge(
  scratch: Workspace,
  sum: ElementSum,
  element: number,
  { load, gives }: Sides,
  extraction: Float64Array,
  { matrix, data }: ReturnType<typeof edgeTerms>,
  measure: number,
): void {
  const list = sum.lists[element];
  const [total, size] = [list.length, list.length - data.length];
  const system = scratch.zeros(total * total);
  scratch.kernels.gemm(
    1,
    0,
    size,
    data.length,
    size,
    -1,
    scratch.putFloats(extraction),
    size,
    matrix,
    size,
    0,
    system + 8 * size * total,
    total,
  );
  scratch.kernels.transposeMatrix(0, size, data.length, system + 8 * size * total, total, system + 8 * size, total);
  data.forEach((datum, j) => {
    const [unknown, length] = [list[size + j], scratch.kernels.euclideanNorm(size, matrix + 8 * j * size)];
    const column = scratch.floatView(system + 8 * (size + j) * total, total);
    column[size + j] = (-slack * length ** 2) / measure;
    for (let i = 0; unknown < 0 && i < size; i++) load[list[i]] -= column[i] * datum;
    if (unknown < 0) return;
    load[unknown] -= datum;
    gives[unknown] += column[size + j];
  });
  sum.set(element, system);
}

function unpack(
  mesh: MappedMesh,
  k: number,
  unknowns: number[][],
  matrices: CellMatrices[],
  x: Float64Array,
): Omit<MixedSolution, 'unknowns'> {
  const { cells, dimension } = mesh;
  const components = secondAxes(dimension).length;
  const [moments, deflection, field] = basesOf(dimension, k).map(
    (basis, i) =>
      new ModalField(
        mesh,
        cells.map(() => basis),
        i === 0 ? components : 1,
      ),
  );
  matrices.forEach(({ extraction, recovery }, cell) => {
    const [sigma, fine, own] = [moments.of(cell), field.of(cell), unknowns[cell].map((unknown) => x[unknown])];
    const [size, low] = [sigma.length, dimension + 1];
    for (let j = 0; j < size; j++) for (let i = 0; i < size; i++) sigma[i] += extraction[j * size + i] * own[j];
    deflection.of(cell).set(own.slice(size));
    fine.set(own.slice(size, size + low));
    for (let j = 0, n = 0; j < size; j++) for (let i = low; i < fine.length; i++) fine[i] += recovery[n++] * sigma[j];
  });
  return { field, moments, deflection };
}

export function solveMixed(mesh: MappedMesh, model: Model, k: number, monitor: Monitor): MixedSolution {
  const { cells, dimension } = mesh;
  const [element, [moments, deflection]] = [tensorElement(k), basesOf(dimension, k)];
  const size = secondAxes(dimension).length * moments.size;
  const { size: count, unknowns } = numberFunctionals(mesh, element, (shared) => size - shared + deflection.size);
  const boundary = numberBoundary(mesh, model, k, count);
  const listOf = ({ face, nodes, slopes }: Edge): number[] => [
    ...unknowns[face.cell].slice(0, size),
    ...nodes.map(({ unknown }) => unknown),
    ...slopes,
  ];
  return withWorkspace((workspace) => {
    monitor.report({ stage: 'assembling', unknowns: count });
    const lists = [...unknowns, ...boundary.edges.map(listOf)];
    const [sum, tables, load] = [
      new ElementSum(workspace, boundary.size, lists, false),
      new Tables(workspace),
      new Float64Array(boundary.size),
    ];
    const sides = { load, gives: new Float64Array(boundary.size) };
    const known = new Map<string, CellMatrices>();
    const forces = new ModalField(
      mesh,
      cells.map(() => deflection),
    );
    addLoads(forces, model, 8 - dimension);
    const matrices = cells.map((cell, i) =>
      withWorkspace((scratch) => {
        const own = remember(known, `${cell.linear.id} ${entitiesOf(cell).at(-1)}`, () =>
          cellMatrices(tables, scratch, cell, element, k, model.nu),
        );
        sum.set(i, scratch.putFloats(own.system));
        for (const j of range(deflection.size)) load[unknowns[i][size + j]] = -forces.of(i)[j];
        return own;
      }),
    );
    for (const [i, edge] of boundary.edges.entries()) {
      const { cell } = edge.face;
      withWorkspace((scratch) =>
        addEdge(
          scratch,
          sum,
          cells.length + i,
          sides,
          matrices[cell].extraction,
          edgeTerms(tables, scratch, mesh, model, k, edge),
          Math.abs(cells[cell].linear.determinant),
        ),
      );
    }
    monitor.report({ stage: 'factoring', unknowns: count });
    const solve = sum.factor(
      dimension === 3
        ? positionsOf(mesh, boundary.size, lists, [
            ...range(cells.length),
            ...boundary.edges.map(({ face }) => face.cell),
          ])
        : undefined,
    );
    monitor.report({ stage: 'solving', unknowns: count });
    return { ...unpack(mesh, k, unknowns, matrices, withoutGive(solve, sides)), unknowns: count };
  });
}
