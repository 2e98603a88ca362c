// The unknowns of a plate on one mesh at one degree, and its edges that lie on supports, loads or the boundary.
import { checkLimit, limits } from '../../core/limits';
import type { Point } from '../../core/schema';
import { CellGeometry } from '../../geometry/cells/cell-geometry';
import { type Cell, type CellMesh, onSide, sideCorners } from '../../geometry/cells/cell-mesh';
import type { Segment } from '../../geometry/meshing/arrangement';
import { type Element, referenceElement } from './element';
import { type EdgeDatum, type Model, type Restraint, valueAlong } from './model';
import { Numbering } from './numbering';

/** A mesh edge on one of the layout's segments. */
export interface LineEdge {
  edge: number;
  /** Lower, then higher. */
  vertices: [number, number];
  cell: Cell;
  side: number;
  segment: Segment;
  restraint: Restraint | undefined;
}

export function holdRestrained(numbering: Numbering, edge: number, vertices: number[], restraint: Restraint): void {
  if (restraint.holdsValue) {
    for (const vertex of vertices) numbering.holdVertex(vertex);
    numbering.holdEdge(edge, 'value');
  }
  if (restraint.holdsSlope) numbering.holdEdge(edge, 'slope');
  if (restraint.holdsTwist) numbering.holdEdge(edge, 'twist');
}

export class Space {
  readonly element: Element;
  readonly geometry: CellGeometry;
  readonly numbering: Numbering;
  readonly lineEdges: LineEdge[] = [];
  /** The length of a vector of unknowns: the skeleton's, then each cell's interior ones. */
  readonly length: number;

  constructor(
    readonly model: Model,
    readonly mesh: CellMesh,
    readonly degree: number,
  ) {
    this.element = referenceElement(degree, model.shear !== undefined);
    this.geometry = new CellGeometry(mesh, degree);
    const { cells, edges, vertexCount } = mesh;
    const perEdge = (this.element.size - this.element.interior - 3) / 3;
    const remedy = 'Loosen the tolerance, or choose a lower degree or a larger meshSize.';
    checkLimit(vertexCount + perEdge * edges.firstSides.length, limits.unknowns, 'unknowns', remedy);
    const numbering = new Numbering(this.element, vertexCount, edges);

    const isUsed = new Uint8Array(vertexCount);
    for (const { vertices } of cells) for (const vertex of vertices) isUsed[vertex] = 1;
    for (let vertex = 0; vertex < vertexCount; vertex++) if (!isUsed[vertex]) numbering.holdVertex(vertex);
    for (const { vertex, stiffness } of model.pointSupports) if (stiffness === undefined) numbering.holdVertex(vertex);
    edges.firstSides.forEach((k, edge) => {
      const [cell, side] = [cells[Math.floor(k / 3)], k % 3];
      const segment = mesh.segmentAlong(cell, side);
      if (!segment) return;
      const vertices: [number, number] = [cell.vertices[sideCorners[side][0]], cell.vertices[sideCorners[side][1]]];
      const restraint = model.restraintAlong(segment);
      this.lineEdges.push({ edge, vertices, cell, side, segment, restraint });
      if (restraint) holdRestrained(numbering, edge, vertices, restraint);
    });
    numbering.finish();
    this.numbering = numbering;
    this.length = numbering.count + cells.length * this.element.interior;
  }

  /** The unknowns of w along an edge, in the order of the edge rule's values. */
  valueUnknowns({ edge, vertices }: LineEdge): number[] {
    return [...vertices.map((vertex) => this.numbering.ofVertex(vertex)), ...this.numbering.ofEdge(edge, 'value')];
  }

  /** +1 if the edge's α is the slope out of its cell, and −1 if it is the slope into it. */
  outwardSign({ cell, side }: LineEdge): number {
    const map = this.geometry.mapper(cell)(1 / 3, 1 / 3);
    return Math.sign(map[2] * map[5] - map[3] * map[4]) * (side === 1 ? -1 : 1);
  }

  pointOn({ cell, side }: LineEdge, fraction: number): Point {
    const map = this.geometry.mapper(cell)(...onSide(side, fraction));
    return [map[0], map[1]];
  }

  /** A datum at each of the edge's Gauss points, times the length that the point stands for. */
  weigh({ cell, side, segment }: LineEdge, datum: EdgeDatum): number[] {
    const mapper = this.geometry.mapper(cell);
    const [start, end] = [onSide(side, 0), onSide(side, 1)];
    const [alongXi, alongEta] = [end[0] - start[0], end[1] - start[1]];
    return Array.from(this.element.edgeRule.points, (fraction, q) => {
      const map = mapper(...onSide(side, fraction));
      const speed = Math.hypot(map[2] * alongXi + map[3] * alongEta, map[4] * alongXi + map[5] * alongEta);
      return this.element.edgeRule.weights[q] * speed * valueAlong(datum, segment, map);
    });
  }
}
