// A straight-sided model of the cells at a corner, and of endless layers within them.
import type { Point } from '../../core/schema';
import { numberEdges, sideCorners, type Triple } from '../../geometry/cells/cell-mesh';
import { layerRatio } from '../../geometry/cells/refine';
import { minus, norm, times } from '../../geometry/plane/vector';
import { withWorkspace } from '../../wasm/workspace';
import { CellSet, type ElementTables, packedLength } from './cell-set';
import { type EdgeUnknowns, Numbering } from './numbering';
import { holdRestrained, type LineEdge, type Space } from './space';
import { Table } from './table';

/** A tip cell. Its first vertex is the corner, whose number is the lowest, and its third side lies on the ring. */
export interface Tip {
  ringEdge: number;
  /** Its other two vertices, as indices into the spokes. */
  ends: [number, number];
  factor: number;
}

/** An edge from the corner to the ring. */
export interface Spoke {
  vertex: number;
  vector: Point;
  line: LineEdge | undefined;
}

/** What is left on the rest when the first `count` unknowns of a lower triangle are eliminated. */
function eliminate(matrix: Table, count: number): Table | undefined {
  const { rows } = matrix;
  return withWorkspace((workspace) => {
    const pointer = workspace.putFloats(matrix.values);
    if (workspace.kernels.partialCholesky(rows, count, pointer, rows) >= 0) return undefined;
    const rest = new Table(rows - count, rows - count);
    const view = workspace.floatView(pointer, rows * rows);
    for (let column = count; column < rows; column++) {
      for (let row = column; row < rows; row++) {
        rest.set(row - count, column - count, view[column * rows + row]);
        rest.set(column - count, row - count, view[column * rows + row]);
      }
    }
    return rest;
  });
}

/** From one layer's matrix on its outer and its scaled inner ring, the matrix of endless layers on the outer ring. */
function doubleLayers(layer: Table): Table {
  const size = layer.rows / 2;
  let layers = layer;
  for (let doubling = 0; doubling < 30; doubling++) {
    // The order is: the ring between, the outer ring, the inner ring.
    const pair = new Table(3 * size, 3 * size);
    for (let column = 0; column < size; column++) {
      for (let row = 0; row < size; row++) {
        pair.set(row, column, layers.get(row, column) + layers.get(size + row, size + column));
        pair.set(size + row, column, layers.get(row, size + column));
        pair.set(2 * size + row, column, layers.get(size + row, column));
        pair.set(size + row, size + column, layers.get(row, column));
        pair.set(2 * size + row, 2 * size + column, layers.get(size + row, size + column));
      }
    }
    const doubled = eliminate(pair, size);
    if (!doubled) break;
    let change = 0;
    for (let i = 0; i < size; i++) change = Math.max(change, 1 - doubled.get(i, i) / layers.get(i, i));
    layers = doubled;
    if (change < 1e-12) break;
  }
  return layers;
}

/** The tip cells, and one layer that could replace their outer part. */
export class Wedge {
  /** The ring's unknowns that are free in the model. Each is a vertex, or the kth unknown of a kind on a tip's edge. */
  readonly ring: ({ spoke: number } | { tip: Tip; kind: EdgeUnknowns; k: number })[] = [];
  private readonly cells: { vertices: Triple<number>; factor: number }[];
  private readonly numbering: Numbering;
  private readonly edgeOf = new Map<string, number>();
  private readonly matrices: Float64Array;
  private readonly unknowns: Int32Array;

  /** The model's vertex 0 is the corner. The ring's vertices follow, and then those of the inner ring. */
  constructor(
    private readonly tables: ElementTables,
    space: Space,
    private readonly tips: Tip[],
    private readonly spokes: Spoke[],
  ) {
    const { element } = tables;
    const inner = spokes.length;
    const cellsOf = (vertices: (a: number, b: number) => Triple<number>): typeof this.cells =>
      tips.map(({ ends: [a, b], factor }) => ({ vertices: vertices(a + 1, b + 1), factor }));
    this.cells = [
      ...cellsOf((a, b) => [0, a, b]),
      ...cellsOf((a, b) => [a, b, a + inner]),
      ...cellsOf((a, b) => [b, a + inner, b + inner]),
    ];
    const edges = numberEdges(this.cells, 2 * inner + 1);
    edges.firstSides.forEach((k, edge) => {
      this.edgeOf.set(String(sideCorners[k % 3].map((end) => this.cells[Math.floor(k / 3)].vertices[end])), edge);
    });
    this.numbering = new Numbering(element, 2 * inner + 1, edges);
    this.hold();
    this.unknowns = this.numbering.ofCells(this.cells);
    this.matrices = this.condense(space);

    spokes.forEach(({ line }, spoke) => {
      if (!element.isThick && !line?.restraint?.holdsValue) this.ring.push({ spoke });
    });
    for (const tip of tips) {
      for (const kind of ['slope', element.isThick ? 'twist' : 'value'] as const) {
        for (let k = 0; k < element.degree - Number(kind === 'value'); k++) this.ring.push({ tip, kind, k });
      }
    }
  }

  private edge(low: number, high: number): number {
    return this.edgeOf.get(`${low},${high}`) as number;
  }

  /** At this scale a thick plate's bending depends on its rotation alone, which γ then stands for, with w held. */
  private hold(): void {
    const { numbering, spokes } = this;
    numbering.holdVertex(0);
    spokes.forEach(({ line }, spoke) => {
      if (!line?.restraint) return;
      for (const ends of [
        [0, spoke + 1],
        [spoke + 1, spoke + 1 + spokes.length],
      ]) {
        holdRestrained(numbering, this.edge(ends[0], ends[1]), ends, line.restraint);
      }
    });
    if (this.tables.element.isThick) {
      for (let vertex = 0; vertex <= 2 * spokes.length; vertex++) numbering.holdVertex(vertex);
      for (const edge of this.edgeOf.values()) numbering.holdEdge(edge, 'value');
    }
    numbering.finish();
  }

  private condense({ model }: Space): Float64Array {
    const { element } = this.tables;
    const vectors = this.spokes.map(({ vector }) => vector);
    const points: Point[] = [[0, 0], ...vectors, ...vectors.map((vector) => times(vector, layerRatio))];
    const frames = this.cells.flatMap(({ vertices: [a, b, c], factor }) => {
      const [first, second] = [minus(points[b], points[a]), minus(points[c], points[a])];
      return [first[0], second[0], first[1], second[1], factor];
    });
    const data = { rigidity: model.rigidity, frames, blocks: this.cells.map(() => 0), unknowns: [], interiorStart: 0 };
    const length = this.cells.length * packedLength(element.size - element.interior);
    return withWorkspace((workspace) => {
      // A term on w holds the interior of a thick cell's w too.
      const count = this.cells.length * element.areaRule.weights.length;
      const [weights, packed] = [workspace.floats(count), workspace.floats(length)];
      workspace.floatView(weights, count).fill(norm(vectors[0]) ** -2);
      new CellSet(workspace, this.tables, data).condense(element.isThick ? [{ kind: 'value', weights }] : [], packed);
      return workspace.getFloats(packed, length);
    });
  }

  /** The model's numbers for the ring's unknowns, or for those of the inner ring. */
  private ringUnknowns(isInner: boolean): number[] {
    const shift = 1 + (isInner ? this.spokes.length : 0);
    return this.ring.map((unknown) =>
      'spoke' in unknown
        ? this.numbering.ofVertex(unknown.spoke + shift)
        : this.numbering.ofEdge(this.edge(unknown.tip.ends[0] + shift, unknown.tip.ends[1] + shift), unknown.kind)[
            unknown.k
          ],
    );
  }

  /** The matrix of a range of the model's cells on the kept unknowns, once their others are eliminated. */
  private reduce(first: number, end: number, kept: number[]): Table | undefined {
    const perCell = this.unknowns.length / this.cells.length;
    const others = new Set(this.unknowns.subarray(first * perCell, end * perCell));
    for (const unknown of kept) others.delete(unknown);
    const order = [...[...others].filter((unknown) => unknown < this.numbering.freeCount), ...kept];
    const places = new Int32Array(this.numbering.count).fill(-1);
    order.forEach((unknown, place) => {
      places[unknown] = place;
    });
    const sum = new Table(order.length, order.length);
    for (let cell = first, next = first * packedLength(perCell); cell < end; cell++) {
      for (let column = 0; column < perCell; column++) {
        const j = places[this.unknowns[cell * perCell + column]];
        for (let row = column; row < perCell; row++, next++) {
          const i = places[this.unknowns[cell * perCell + row]];
          if (i >= 0 && j >= 0) sum.values[Math.min(i, j) * order.length + Math.max(i, j)] += this.matrices[next];
        }
      }
    }
    return eliminate(sum, order.length - kept.length);
  }

  /** What endless layers add to the tip cells, on the ring. Undefined if rounding defeats the model. */
  excess(): Table | undefined {
    const [outer, inner] = [this.ringUnknowns(false), this.ringUnknowns(true)];
    const size = outer.length;
    const tips = this.reduce(0, this.tips.length, outer);
    const layer = this.reduce(this.tips.length, this.cells.length, [...outer, ...inner]);
    if (!tips || !layer) return undefined;
    // Slopes keep their size from ring to ring, and deflections shrink with it.
    const scales = [
      ...outer.map(() => 1),
      ...this.ring.map((unknown) => ('kind' in unknown && unknown.kind === 'slope' ? 1 : layerRatio)),
    ];
    const layers = doubleLayers(Table.of(2 * size, 2 * size, (i, j) => scales[i] * scales[j] * layer.get(i, j)));
    return Table.of(size, size, (i, j) => layers.get(i, j) - tips.get(i, j));
  }
}
