// Pictures and files of a field on mapped cells.

import { range } from '../../../core/arrays';
import { remember } from '../../../core/memo';
import type { Point } from '../../../core/schema';
import { kuhnSimplices } from '../../../geometry/grids/grid-cells';
import { multiIndices } from '../../../geometry/grids/lines';
import type { Cell } from '../../../geometry/mapped/cell';
import { facetOf, outwardNormal } from '../../../geometry/mapped/faces';
import { positionsAt } from '../../../geometry/mapped/frames';
import { type Facet, type Reference, type Sites, sitesOf } from '../../../geometry/mapped/reference';
import { type ModalField, secondAxes } from '../../../methods/galerkin/modal-field';
import {
  along,
  armsOf,
  combine,
  determinant,
  minus,
  padded,
  times,
  type Vector,
} from '../../../numerics/polynomials/vector';
import type { FieldInfo, LineView, Mark, View } from '../../view';
import { edgeStyles, planeView } from '../plane';
import type { GalerkinTask } from './meshes';

interface Tiling {
  sites: Sites;
  simplices: number[][];
}

/** Kuhn's simplices of a lattice. Those of a simplex are the ones with descending coordinates, sheared onto it. */
function tile(reference: Reference, steps: number): Tiling {
  const { family, dimension, corners } = reference;
  const bits = (corner: number): Vector => [corner & 1, (corner >> 1) & 1, corner >> 2];
  const all = multiIndices(range(dimension).map(() => steps)).flatMap((index) =>
    kuhnSimplices(dimension).map((path) => path.map((corner) => along(index, bits(corner)))),
  );
  const kept = family === 'cube' ? all : all.filter((simplex) => simplex.every(([i, j, k]) => i >= j && j >= k));
  const frames = family === 'polytope' ? reference.pieces.map((piece) => reference.pointsOf(piece)) : [corners];
  const numbers = new Map<string, number>();
  const points: Vector[] = [];
  const place = (frame: Vector[], [i, j, k]: Vector): Vector =>
    family === 'cube'
      ? times([i, j, k], 1 / steps)
      : combine(armsOf(frame), times([i - j, j - k, k], 1 / steps), frame[0]);
  const simplices = frames.flatMap((frame, f) =>
    kept.map((simplex) =>
      simplex.map((node) => remember(numbers, `${f} ${node}`, () => points.push(place(frame, node)) - 1)),
    ),
  );
  return { sites: sitesOf(points, family !== 'polytope'), simplices };
}

/** About this many small simplices make a picture. */
const wanted = [500, 30_000, 120_000];

function tessellate(field: ModalField): { points: Float64Array; cells: Int32Array; jets: Float64Array } {
  const { cells, dimension } = field.mesh;
  const share =
    (wanted[dimension - 1] / cells.length / (cells[0].reference.pieces.length || [1, 2, 6][dimension - 1])) **
    (1 / dimension);
  const known = new Map<Reference, Tiling>();
  const tilings = cells.map(({ reference }) => remember(known, reference, () => tile(reference, Math.ceil(share))));
  const { points, jets } = field.sampleCells(range(cells.length), (cell) => tilings[cell].sites);
  const list: number[] = [];
  let first = 0;
  for (const { sites, simplices } of tilings) {
    for (const simplex of simplices) {
      const [a, b, ...rest] = simplex.map((point) => first + point);
      const isPositive =
        determinant(armsOf([a, b, ...rest].map((point) => padded(points, dimension * point, dimension)))) > 0;
      list.push(isPositive ? a : b, isPositive ? b : a, ...rest);
    }
    first += sites.points.length / 3;
  }
  return { points, cells: Int32Array.from(list), jets };
}

/** With the cell on its left. */
function sidePath(cell: Cell, facet: Facet): Point[] {
  const steps = cell.bend ? 12 : 1;
  const path = positionsAt(
    cell,
    range(steps + 1).map((k) => facet.at([k / steps, 0, 0])),
  );
  if (determinant([outwardNormal(cell, facet), minus(path[steps], path[0])]) < 0) path.reverse();
  return path.map(([x, y]) => [x, y]);
}

/** Each is the sum of some entries of a jet. */
function fieldsOf(dimension: number): (FieldInfo & { entries: number[] })[] {
  const second = secondAxes(dimension).map(([a, b]) => ['xyz'[a], 'xyz'[b]]);
  return [
    { name: 'value', label: 'u', entries: [0] },
    ...range(dimension).map((axis) => ({
      name: `gradient${'XYZ'[axis]}`,
      label: `∂u/∂${'xyz'[axis]}`,
      entries: [1 + axis],
    })),
    {
      name: 'laplacian',
      label: 'Δu',
      entries: range(dimension).map((axis) => 1 + dimension + axis),
      isUnbounded: true,
    },
    ...second.map(([a, b], k) => ({
      name: `hessian${a.toUpperCase()}${b}`,
      label: `∂²u/∂${a === b ? `${a}²` : `${a}∂${b}`}`,
      entries: [1 + dimension + k],
      isUnbounded: true,
    })),
  ];
}

/** What a picture shows beside the field. */
export type Scene = Pick<GalerkinTask<unknown>, 'dimension' | 'pointLoads'> &
  Partial<Pick<GalerkinTask<unknown>, 'boundary'>>;

export function viewOfField(field: ModalField, { boundary, pointLoads }: Scene): View {
  const { cells, faces, naming, dimension } = field.mesh;
  if (dimension === 2) {
    const edges = (): Mark[] =>
      faces.flatMap(({ cell, facet, other, part }) =>
        other < 0
          ? [
              {
                type: 'edge',
                style: boundary ? edgeStyles[boundary.conditionFor(naming.parts[part].names).kind] : 'plain',
                path: sidePath(cells[cell], facet),
              },
            ]
          : [],
      );
    return planeView((points, order) => field.sample(points, order), {
      tessellate() {
        const { cells: triangles, ...rest } = tessellate(field);
        return { ...rest, triangles };
      },
      meshLines: () =>
        cells.flatMap((cell) => cell.reference.sides.map((_, side) => sidePath(cell, facetOf(cell, side)))),
      marks: () => [
        ...edges(),
        ...pointLoads.map(({ at: [x, y], force }): Mark => ({ type: 'point-load', at: [x, y], force })),
      ],
      singularPoints: [],
    });
  }
  const fields = fieldsOf(dimension);
  const size = fields.length - 1;
  const pick = (name: string, jets: Float64Array): Float64Array => {
    const entries = fields.find((each) => each.name === name)?.entries ?? [];
    return new Float64Array(jets.length / size).map((_, i) => entries.reduce((sum, k) => sum + jets[size * i + k], 0));
  };
  const shared = {
    title: 'Biharmonic equation',
    fields,
    sample: (name: string, points: ArrayLike<number>) => pick(name, field.sample(points, 2)),
  };
  const sampled = (): ReturnType<typeof tessellate> & { values(name: string): Float64Array } => {
    const tessellation = tessellate(field);
    return { ...tessellation, values: (name) => pick(name, tessellation.jets) };
  };
  if (dimension === 3) return { ...shared, type: 'volume', tessellate: sampled };
  const nodes = Float64Array.from(
    new Set(cells.flatMap((cell) => positionsAt(cell, cell.reference.corners).map(([x]) => x))),
  );
  const trace: LineView['trace'] = () => {
    const { points, values } = sampled();
    return { x: points, values };
  };
  return { ...shared, type: 'line', defaultFields: ['value'], nodes, trace };
}
