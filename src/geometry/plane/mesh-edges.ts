// The edges of a plane mesh that give it its form: its boundary, its named lines and the borders of its regions.
import { InputError } from '../../core/errors';
import { formatPoint } from '../../core/text';
import { cornerCount, elementCount, elementKinds, type Mesh } from '../mesh';

export interface MeshEdge {
  from: number;
  to: number;
  /** The node in the middle of a second-order edge, or −1. */
  middle: number;
  isBoundary: boolean;
  /** The groups of lines that hold it, the smallest first. */
  names: string[];
  /** The groups of cells that lie on just one side of it. */
  borders: string[];
}

/** Numbers the edges of a mesh, by a short list for each node of the edges that lead to higher nodes. */
class EdgeTable {
  private readonly first: Int32Array;
  private readonly next: number[] = [];
  readonly from: number[] = [];
  readonly to: number[] = [];
  readonly middle: number[] = [];
  readonly cells: number[] = [];

  constructor(nodeCount: number) {
    this.first = new Int32Array(nodeCount).fill(-1);
  }

  find(a: number, b: number, middle: number): number {
    const [low, high] = a < b ? [a, b] : [b, a];
    for (let edge = this.first[low]; edge >= 0; edge = this.next[edge]) if (this.to[edge] === high) return edge;
    this.next.push(this.first[low]);
    this.from.push(low);
    this.to.push(high);
    this.middle.push(middle);
    this.first[low] = this.cells.push(0) - 1;
    return this.first[low];
  }
}

/** Calls `visit` with each edge of an element, if that has the given dimension. */
function edgeVisitor(
  mesh: Mesh,
  table: EdgeTable,
): (element: number, dimension: number, visit: (edge: number) => void) => void {
  return (element, dimension, visit) => {
    let index = element;
    let blockIndex = 0;
    while (index >= elementCount(mesh.blocks[blockIndex])) index -= elementCount(mesh.blocks[blockIndex++]);
    const { kind, nodes, nodesPerElement } = mesh.blocks[blockIndex];
    const corners = cornerCount(mesh.blocks[blockIndex]);
    if (elementKinds[kind].dimension !== dimension) return;
    const start = index * nodesPerElement;
    for (let k = 0; k < (dimension === 1 ? 1 : corners); k++) {
      const [a, b] = [nodes[start + k], nodes[start + ((k + 1) % corners)]];
      // A quadrilateral that repeats a node is a triangle.
      if (a !== b) visit(table.find(a, b, nodesPerElement > corners ? nodes[start + corners + k] : -1));
    }
  };
}

/** The boundary's edges, and those of the `wanted` groups. */
export function formingEdges(mesh: Mesh, field: string, wanted: ReadonlySet<string>): MeshEdge[] {
  const table = new EdgeTable(mesh.coordinates.length / 2);
  const visitEdges = edgeVisitor(mesh, table);
  const elements = mesh.blocks.reduce((sum, block) => sum + elementCount(block), 0);
  const countCell = (edge: number): number => table.cells[edge]++;
  for (let element = 0; element < elements; element++) visitEdges(element, 2, countCell);

  const kept = new Map<number, MeshEdge>();
  const keep = (edge: number): MeshEdge => {
    const { from, to, middle, cells } = table;
    const fresh = { from: from[edge], to: to[edge], middle: middle[edge], isBoundary: cells[edge] === 1 };
    return kept.get(edge) ?? (kept.set(edge, { ...fresh, names: [], borders: [] }).get(edge) as MeshEdge);
  };
  table.cells.forEach((cells, edge) => {
    if (cells === 1) keep(edge);
    if (cells <= 2) return;
    const at = [0, 1].map((axis) => mesh.coordinates[2 * table.from[edge] + axis]);
    throw new InputError(`${field} has cells that overlap: ${cells} of them share an edge at ${formatPoint(at)}.`);
  });
  if (kept.size === 0) throw new InputError(`${field} has no triangles or quadrilaterals, so it covers no area.`);

  const groups = Object.entries(mesh.groups).sort(([, a], [, b]) => a.elements.length - b.elements.length);
  for (const [name, { dimension, elements }] of groups) {
    if (dimension !== 1 && !(dimension === 2 && wanted.has(name))) continue;
    const odd = new Set<number>();
    const toggle = (edge: number): unknown => (dimension === 2 && odd.delete(edge)) || odd.add(edge);
    for (const element of new Set(Array.from(elements))) visitEdges(element, dimension, toggle);
    for (const edge of odd) {
      if (dimension === 2) keep(edge).borders.push(name);
      else if (kept.has(edge) || wanted.has(name)) keep(edge).names.push(name);
    }
  }
  return [...kept.values()];
}

export interface Trail {
  /** One more than the edges. A closed trail ends where it starts. */
  nodes: number[];
  edges: MeshEdge[];
}

/** Joins edges into trails that end wherever other than two of them meet. */
export function joinEdges(edges: MeshEdge[]): Trail[] {
  const around = new Map<number, MeshEdge[]>();
  for (const edge of edges) {
    for (const node of [edge.from, edge.to]) around.set(node, [...(around.get(node) ?? []), edge]);
  }
  const unused = new Set(edges);
  const follow = (start: number, first: MeshEdge): Trail => {
    const trail: Trail = { nodes: [start], edges: [] };
    for (let edge = first, node = start; unused.delete(edge); ) {
      node = edge.from === node ? edge.to : edge.from;
      trail.nodes.push(node);
      trail.edges.push(edge);
      const onward = around.get(node) as MeshEdge[];
      if (onward.length === 2) edge = onward[0] === edge ? onward[1] : onward[0];
    }
    return trail;
  };
  const trails: Trail[] = [];
  for (const [node, meeting] of around) {
    for (const edge of meeting) if (meeting.length !== 2 && unused.has(edge)) trails.push(follow(node, edge));
  }
  for (const edge of unused) trails.push(follow(edge.from, edge));
  return trails;
}
