// The functionals that neighbouring simplices share. Each vertex, edge and face takes its frame and its test
// polynomials from its vertices in ascending order, so neighbours agree without signs.

import { range } from '../../core/arrays';
import { remember } from '../../core/memo';
import { affinePoint, type Cell } from '../../geometry/mapped/cell';
import { Frames, type Tables } from '../../geometry/mapped/frames';
import type { MappedMesh } from '../../geometry/mapped/mapped-mesh';
import { Facet, referenceOf } from '../../geometry/mapped/reference';
import { type Basis, basisOf } from '../../numerics/polynomials/basis';
import { type Jets, jetsOf } from '../../numerics/polynomials/jets';
import {
  armsOf,
  axes,
  diameter,
  normalTo,
  tangentsOf,
  unit,
  type Vector,
  zero,
} from '../../numerics/polynomials/vector';
import type { Pointer, Workspace } from '../../wasm/workspace';
import { secondAxes } from '../galerkin/modal-field';

/** For each component of a field, an operator on its jet. */
export type Form = number[][];

/** The means of a form against the polynomials up to a degree. At a vertex that is its value. */
export interface Moments {
  form: Form;
  degree: number;
}

/** An element's functionals on the vertex, edge or face with these corners. */
export type Element = (corners: Vector[], jets: Jets) => Moments[];

/** Symmetric tensors have components in the order of `secondAxes`, times √2 off the diagonal, so their norm is plain. */
export const tensorWeights = (a: Vector, b: Vector, dimension: number): number[] =>
  secondAxes(dimension).map(([i, j]) => (i === j ? a[i] * b[i] : Math.SQRT1_2 * (a[i] * b[j] + a[j] * b[i])));

/** Σ over pairs (a, b) of a·σb, each differentiated along its further vectors, times a factor. */
export function tensorForm(jets: Jets, terms: Vector[][], factor = 1): Form {
  const form = secondAxes(jets.dimension).map(() => jets.derivative([], 0));
  for (const [a, b, ...directions] of terms) {
    for (const [c, weight] of tensorWeights(a, b, jets.dimension).entries())
      jets.derivative(directions, factor * weight, form[c]);
  }
  return form;
}

/** div σ · b. */
export const divergenceTerms = (b: Vector, dimension: number): Vector[][] =>
  axes.slice(0, dimension).map((axis) => [axis, b, axis]);

export const divDivForm = (jets: Jets): Form =>
  tensorForm(
    jets,
    axes.slice(0, jets.dimension).flatMap((b) => divergenceTerms(b, jets.dimension).map((term) => [...term, b])),
  );

/** Hu, Ma and Zhang's (2.4) to (2.6) on triangles, and (2.43) to (2.46) on tetrahedra. */
export const tensorElement =
  (k: number): Element =>
  (corners, jets) => {
    const { dimension } = jets;
    const moments = (pairs: Vector[][], degree: number): Moments[] =>
      pairs.map((pair) => ({ form: tensorForm(jets, [pair]), degree }));
    if (corners.length === 1)
      return moments(
        secondAxes(dimension).map(([i, j]) => [axes[i], axes[j]]),
        0,
      );
    if (corners.length < dimension) {
      const tangent = unit(armsOf(corners)[0]);
      const [m, n] = tangentsOf(tangent, 3);
      return moments(
        [
          [tangent, m],
          [tangent, n],
          [m, m],
          [m, n],
          [n, n],
        ],
        k - 2,
      );
    }
    const normal = unit(normalTo(armsOf(corners)));
    const shear = tensorForm(jets, divergenceTerms(normal, dimension), diameter(corners));
    return [
      ...moments(
        axes.slice(0, dimension).map((axis) => [axis, normal]),
        k - dimension,
      ),
      { form: shear, degree: k - 1 },
    ];
  };

/** Their (2.16) to (2.18), for plane vector fields of degree k + 1. */
export const vectorElement =
  (k: number): Element =>
  (corners, jets) => {
    const of = (component: number, directions: Vector[]): Form =>
      [0, 1].map((c) => jets.derivative(directions, c === component ? 1 : 0));
    if (corners.length === 1)
      return [0, 1].flatMap((component) =>
        [[], [axes[0]], [axes[1]]].map((directions) => ({ form: of(component, directions), degree: 0 })),
      );
    return [
      ...[0, 1].map((component) => ({ form: of(component, []), degree: k - 3 })),
      { form: [0, 1].map((c) => jets.derivative([axes[c]], diameter(corners))), degree: k - 2 },
    ];
  };

/** The vertices, edges and faces of a cell, each as its corners by ascending vertex. */
export function entitiesOf({ vertices }: Cell): number[][] {
  const sorted = range(vertices.length).sort((a, b) => vertices[a] - vertices[b]);
  return range(2 ** sorted.length - 2).map((mask) => sorted.filter((_, i) => ((mask + 1) >> i) & 1));
}

const testBasis = (corners: number, degree: number): Basis => basisOf('simplex', corners - 1, degree);

/** A matrix with a row for each site, and a column for each function of each component. */
export function formTable(frames: Frames, form: Form, basis: Basis): Pointer {
  const { scratch, count } = frames;
  const table = scratch.floats(count * basis.size * form.length);
  for (const [c, operator] of form.entries())
    scratch.copyFloats(frames.ofBasis(operator, 1, basis), table + 8 * c * count * basis.size, count * basis.size);
  return table;
}

const facets = /* @__PURE__ */ new Map<string, Facet>();

/** The functionals on a basis, as a matrix with a column for each functional. */
export function functionalMatrix(
  tables: Tables,
  scratch: Workspace,
  cell: Cell,
  element: Element,
  basis: Basis,
): { matrix: Pointer; count: number } {
  const { reference } = cell;
  const jets = jetsOf(reference.dimension, 1);
  const lists = entitiesOf(cell).map((corners) => ({
    corners,
    moments: element(
      reference.pointsOf(corners).map((point) => affinePoint(cell, point)),
      jets,
    ),
  }));
  const count = lists.reduce((sum, { corners, moments }) => sum + countOf(corners, moments), 0);
  const rows = lists[0].moments[0].form.length * basis.size;
  const matrix = scratch.floats(rows * count);
  let next = matrix;
  for (const { corners, moments } of lists) {
    const shape = referenceOf('simplex', corners.length - 1);
    const facet = remember(
      facets,
      `${reference.dimension} ${corners}`,
      () => new Facet(shape, reference.pointsOf(corners), zero, 0, true),
    );
    const rule = shape.rule(basis.degree + 1);
    const frames = new Frames(tables, scratch, cell, facet.rule(basis.degree + 1), 1);
    for (const { form, degree } of moments) {
      const tests = testBasis(corners.length, degree);
      const weighted = scratch.putFloats(
        scratch
          .getFloats(tables.of(scratch, tests, rule), frames.count * tests.size)
          .map((value, i) => value * rule.weights[i % frames.count]),
      );
      scratch.kernels.gemm(
        1,
        0,
        rows,
        tests.size,
        frames.count,
        1,
        formTable(frames, form, basis),
        frames.count,
        weighted,
        frames.count,
        0,
        next,
        rows,
      );
      next += 8 * rows * tests.size;
    }
  }
  return { matrix, count };
}

const countOf = (corners: number[], moments: Moments[]): number =>
  moments.reduce((sum, { degree }) => sum + testBasis(corners.length, degree).size, 0);

/** How many functionals a vertex, an edge or a face has, by its number of corners. */
export function functionalCount({ cells, dimension }: MappedMesh, element: Element, corners: number): number {
  return countOf(range(corners), element(cells[0].reference.corners.slice(0, corners), jetsOf(dimension, 1)));
}

/** Numbers the shared functionals, and then `inner` more unknowns in each cell. */
export function numberFunctionals(
  mesh: MappedMesh,
  element: Element,
  inner: (shared: number) => number,
): { size: number; unknowns: number[][] } {
  const { cells, dimension } = mesh;
  const counts = range(dimension).map((i) => functionalCount(mesh, element, i + 1));
  const firsts = new Map<string, number>();
  let size = 0;
  const take = (count: number): number => {
    size += count;
    return size - count;
  };
  const run = (first: number, count: number): number[] => range(count).map((i) => first + i);
  const unknowns = cells.map((cell) => {
    const shared = entitiesOf(cell).flatMap((entity) => {
      const count = counts[entity.length - 1];
      return run(
        remember(firsts, entity.map((corner) => cell.vertices[corner]).join(), () => take(count)),
        count,
      );
    });
    return [...shared, ...run(take(inner(shared.length)), inner(shared.length))];
  });
  return { size, unknowns };
}
