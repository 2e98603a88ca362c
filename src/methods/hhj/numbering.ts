// Global numbers for the unknowns on a mesh's vertices and edges.
import type { Edges, Triple } from '../../geometry/cells/cell-mesh';
import type { ElementSizes } from './element';

export type EdgeUnknowns = 'value' | 'slope' | 'twist';

/** The unknowns that are not held come first, then those that are. */
export class Numbering {
  readonly count: number;
  freeCount = 0;
  private readonly perEdge: number;
  /** By slot: a slot for each vertex, then `perEdge` for each edge. Before `finish`, 1 marks a held unknown. */
  private readonly numbers: Int32Array;

  constructor(
    private readonly element: ElementSizes,
    private readonly vertexCount: number,
    private readonly edges: Edges,
  ) {
    this.perEdge = (element.isThick ? 3 : 2) * element.degree - 1;
    this.count = vertexCount + this.perEdge * edges.firstSides.length;
    this.numbers = new Int32Array(this.count);
  }

  private slots(edge: number, kind: EdgeUnknowns): [start: number, end: number] {
    const { degree, isThick } = this.element;
    const start = this.vertexCount + edge * this.perEdge;
    if (kind === 'value') return [start, start + degree - 1];
    if (kind === 'slope') return [start + degree - 1, start + 2 * degree - 1];
    return isThick ? [start + 2 * degree - 1, start + this.perEdge] : [0, 0];
  }

  holdVertex(vertex: number): void {
    this.numbers[vertex] = 1;
  }

  holdEdge(edge: number, kind: EdgeUnknowns): void {
    this.numbers.fill(1, ...this.slots(edge, kind));
  }

  /** Ends the holding, and gives out the numbers. */
  finish(): void {
    const { numbers } = this;
    for (let slot = 0; slot < numbers.length; slot++) this.freeCount += 1 - numbers[slot];
    for (let slot = 0, free = 0, held = this.freeCount; slot < numbers.length; slot++) {
      numbers[slot] = numbers[slot] ? held++ : free++;
    }
  }

  ofVertex(vertex: number): number {
    return this.numbers[vertex];
  }

  ofEdge(edge: number, kind: EdgeUnknowns): number[] {
    const [start, end] = this.slots(edge, kind);
    const numbers: number[] = [];
    for (let slot = start; slot < end; slot++) numbers.push(this.numbers[slot]);
    return numbers;
  }

  /** Each cell's skeleton unknowns in turn, in the element's order. */
  ofCells(cells: readonly { vertices: Triple<number> }[]): Int32Array {
    const { numbers, edges } = this;
    const all = new Int32Array(cells.length * (this.element.size - this.element.interior));
    let next = 0;
    const append = (cell: number, [start, end]: [number, number]): void => {
      for (let side = 0; side < 3; side++) {
        const shift = edges.ofCells[3 * cell + side] * this.perEdge;
        for (let slot = start; slot < end; slot++) all[next++] = numbers[slot + shift];
      }
    };
    const [twist, value, slope] = [this.slots(0, 'twist'), this.slots(0, 'value'), this.slots(0, 'slope')];
    cells.forEach(({ vertices }, cell) => {
      append(cell, twist);
      for (const vertex of vertices) all[next++] = numbers[vertex];
      append(cell, value);
      append(cell, slope);
    });
    return all;
  }
}
