// Infinitely many layers of cells at a corner, for the price of a few small factorisations.
//
// Between two simple supports at an angle near 180°, the deflection goes as r^λ with λ barely above 1, and the energy
// within radius r as r^(2λ−2). No number of layers that floating point can hold captures that. But the layers are all
// similar, so with lengths scaled they all have one matrix. Joining it to itself and eliminating the ring between gives
// two layers, then four, and soon the limit. The limit, less what the real tip cells give, is added to the plate.
import type { Point } from '../../core/schema';
import { cross, minus, norm, rightOf, unit } from '../../geometry/plane/vector';
import type { Block } from './blocks';
import type { ElementTables } from './cell-set';
import type { Corner } from './corners';
import { valueAlong, valueAt } from './model';
import type { LineEdge, Space } from './space';
import { Table } from './table';
import { type Spoke, type Tip, Wedge } from './wedge';

/** A linear function of the plate's unknowns. */
type Functional = [unknown: number, weight: number][];

const scaled = (functional: Functional, factor: number): Functional =>
  functional.map(([unknown, weight]) => [unknown, weight * factor]);

/**
 * The ring's unknowns and the data as functions of the plate's, less the rigid motion that the corner's supports prescribe. That
 * makes the closure hold for supports that settle, and keeps its forces in equilibrium.
 */
function relativeUnknowns(
  { numbering, element }: Space,
  corner: Corner,
  spokes: Spoke[],
  { ring, data }: Wedge,
): Functional[] {
  const rise = (from: number, to: number): Functional => [
    [numbering.ofVertex(to), 1],
    [numbering.ofVertex(from), -1],
  ];
  /** The coefficient of Pₖ in an edge's slope, or in its derivative of w for k from 1. None if the degree is too low. */
  const legendre = ({ edge }: LineEdge, kind: 'value' | 'slope', k: number): Functional => {
    const unknown = numbering.ofEdge(edge, kind)[kind === 'value' ? k - 1 : k];
    return unknown === undefined ? [] : [[unknown, 1]];
  };
  const held = spokes.flatMap(({ vertex, vector, line }): { direction: Point; slope: Functional } | [] => {
    if (line?.restraint?.holdsSlope) {
      return {
        direction: unit(rightOf(vector)),
        slope: [...legendre(line, 'slope', 0), ...scaled(legendre(line, 'slope', 1), -1)],
      };
    }
    if (!line?.restraint?.[element.isThick ? 'holdsTwist' : 'holdsValue']) return [];
    const derivative = [...rise(corner.vertex, vertex), ...scaled(legendre(line, 'value', 1), -1)];
    return { direction: unit(vector), slope: scaled(derivative, 1 / norm(vector)) };
  });
  const [first] = held;
  const spread = ({ direction }: (typeof held)[0]): number => Math.abs(cross(first.direction, direction));
  const second = held.reduce((best, next) => (spread(next) > spread(best) ? next : best));
  const area = cross(first.direction, second.direction);
  /** Minus the rigid motion's rise along a vector. */
  const fall = (vector: Point): Functional => [
    ...scaled(first.slope, -cross(vector, second.direction) / area),
    ...scaled(second.slope, -cross(first.direction, vector) / area),
  ];
  const ofRing = ring.map((unknown): Functional => {
    if ('spoke' in unknown)
      return [...rise(corner.vertex, spokes[unknown.spoke].vertex), ...fall(spokes[unknown.spoke].vector)];
    const { tip, kind, k } = unknown;
    const [low, high] = tip.ends.map((end) => spokes[end]);
    const along = minus(high.vector, low.vector);
    const own: Functional = [[numbering.ofEdge(tip.ringEdge, kind)[k], 1]];
    if (kind === 'slope') return k === 0 ? [...own, ...fall(unit(rightOf(along)))] : own;
    if (kind === 'value') return own;
    // In the model γ is minus the rotation, which in the plate is ∇w − γ.
    const gradient: Functional =
      k === 0
        ? [...rise(low.vertex, high.vertex), ...fall(along)]
        : [[numbering.ofEdge(tip.ringEdge, 'value')[k - 1], 1]];
    return [...own, ...scaled(gradient, -1)];
  });
  const ofData = data.map(({ line, kind }) =>
    kind === 'moment' ? [] : scaled(legendre(line, kind, 1), kind === 'slope' ? 2 : 1),
  );
  return [...ofRing, ...ofData];
}

function closeCorner(
  tables: ElementTables,
  space: Space,
  corner: Corner,
  tipCells: number[],
  lines: Map<number, LineEdge>,
): Block {
  const { mesh, geometry, model } = space;
  const byVertex = new Map<number, Spoke>();
  for (const i of tipCells) {
    const map = geometry.mapper(mesh.cells[i])(0, 0);
    for (const side of [0, 1]) {
      const [vertex, line] = [mesh.cells[i].vertices[side + 1], lines.get(mesh.edges.ofCells[3 * i + side])];
      byVertex.set(vertex, { vertex, vector: [map[2 + side], map[4 + side]], line });
    }
  }
  const spokes = [...byVertex.values()].sort((a, b) => a.vertex - b.vertex);
  const tips = tipCells.map((i): Tip => {
    const cell = mesh.cells[i];
    const [a, b] = [1, 2].map((k) => spokes.findIndex(({ vertex }) => vertex === cell.vertices[k]));
    const [x, y] = geometry.mapper(cell)(1 / 3, 1 / 3);
    return {
      ringEdge: mesh.edges.ofCells[3 * i + 2],
      ends: [a, b],
      factor: valueAt(model.rigidityFactor(cell.triangle), x, y),
    };
  });
  const wedge = new Wedge(tables, space, tips, spokes);
  const excess = wedge.excess();
  const functionals = relativeUnknowns(space, corner, spokes, wedge);
  const unknowns = [...new Set(functionals.flat().map(([unknown]) => unknown))];
  const map = new Table(functionals.length, unknowns.length);
  functionals.forEach((functional, row) => {
    for (const [unknown, weight] of functional) map.values[unknowns.indexOf(unknown) * map.rows + row] += weight;
  });
  const matrix = map.transposed().times(excess.times(map));
  const moments = Table.of(functionals.length, 1, (row) => {
    const datum = wedge.data[row - wedge.ring.length];
    return datum?.kind === 'moment'
      ? -valueAlong(datum.line.restraint?.moment ?? 0, datum.line.segment, mesh.layout.points[corner.vertex])
      : 0;
  });
  return {
    unknowns,
    entry: (row, column) => matrix.get(row, column),
    forces: map.transposed().times(excess.times(moments)).values,
  };
}

/** The blocks that close the given corners, each of which must have a layer of cells round it already. */
export function closeCorners(tables: ElementTables, space: Space, corners: readonly Corner[]): Block[] {
  const tipCells = new Map(corners.map(({ vertex }) => [vertex, [] as number[]]));
  space.mesh.cells.forEach(({ vertices }, i) => {
    tipCells.get(vertices[0])?.push(i);
  });
  const lines = new Map(space.lineEdges.map((line) => [line.edge, line]));
  return corners.map((corner) => closeCorner(tables, space, corner, tipCells.get(corner.vertex) ?? [], lines));
}
