// A straight-sided model of the cells at a corner, and of endless layers within them.
import { SingularMatrixError } from '../../core/errors';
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

/**
 * The part of a spoke's data that a rigid motion does not follow, by its size at the ring: a deflection that grows as
 * r², a slope that grows as r, or a constant moment.
 */
export interface SpokeDatum {
  spoke: number;
  line: LineEdge;
  kind: 'value' | 'slope' | 'moment';
}

/** A stretch of the spokes, as fractions of their length, and the model's vertices at its ends. */
interface Stretch {
  from: number;
  to: number;
  ends(spoke: number): [number, number];
}

/** What is left on the rest when the first `count` unknowns are eliminated. Both are lower triangles. */
function eliminate(matrix: Table, count: number): Table {
  const { rows } = matrix;
  return withWorkspace((workspace) => {
    const pointer = workspace.putFloats(matrix.values);
    const failed = workspace.kernels.partialCholesky(rows, count, pointer, rows);
    if (failed >= 0) throw new SingularMatrixError('The cells at a corner are singular to rounding.', failed);
    return new Table(rows, rows, workspace.floatView(pointer, rows * rows))
      .columnRange(count, rows)
      .block(count, rows - count);
  });
}

/** The tip cells, and one layer that could replace their outer part. */
export class Wedge {
  /** The ring's unknowns that are free in the model. Each is a vertex, or the kth unknown of a kind on a tip's edge. */
  readonly ring: ({ spoke: number } | { tip: Tip; kind: EdgeUnknowns; k: number })[] = [];
  readonly data: SpokeDatum[] = [];
  private readonly cells: { vertices: Triple<number>; factor: number }[];
  private readonly numbering: Numbering;
  private readonly edgeOf = new Map<string, number>();
  private readonly matrices: Float64Array;
  private readonly unknowns: Int32Array;

  /** The model's vertex 0 is the corner. The ring's vertices follow, and then those of the inner ring. */
  constructor(
    private readonly tables: ElementTables,
    private readonly space: Space,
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
    this.matrices = this.condense();

    spokes.forEach(({ line }, spoke) => {
      if (!element.isThick && !line?.restraint?.holdsValue) this.ring.push({ spoke });
      if (!line?.restraint || element.degree === 1) return;
      const { holdsValue, holdsSlope, holdsTwist, moment } = line.restraint;
      if (element.isThick ? holdsTwist : holdsValue) this.data.push({ spoke, line, kind: 'value' });
      if (holdsSlope || moment !== 0) this.data.push({ spoke, line, kind: holdsSlope ? 'slope' : 'moment' });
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

  private condense(): Float64Array {
    const { model } = this.space;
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

  /** The held unknowns on a stretch of a spoke, and their values for a unit datum. */
  private heldBy({ spoke, kind }: SpokeDatum, { from, to, ends }: Stretch): [unknown: number, value: number][] {
    const { numbering } = this;
    const [low, high] = ends(spoke);
    const own = (unknowns: EdgeUnknowns, values: number[]): [number, number][] =>
      values.map((value, k) => [numbering.ofEdge(this.edge(low, high), unknowns)[k], value]);
    if (kind === 'moment') return [];
    // An edge that runs inward has its slope on the other side.
    if (kind === 'slope') return own('slope', [(Math.sign(to - from) * (from + to)) / 2, Math.abs(to - from) / 2]);
    if (this.tables.element.isThick) return own('twist', [from ** 2 - to ** 2, -((to - from) ** 2)]);
    return [
      [numbering.ofVertex(low), from ** 2],
      [numbering.ofVertex(high), to ** 2],
      ...own('value', [(to - from) ** 2]),
    ];
  }

  /**
   * The lower triangle of a range of the model's cells on the kept unknowns, each times its scale, and then the data,
   * once their other unknowns are eliminated.
   */
  private reduce(first: number, end: number, kept: [unknown: number, scale: number][], stretch: Stretch): Table {
    const { numbering, data } = this;
    const perCell = this.unknowns.length / this.cells.length;
    const others = new Set(
      this.unknowns.subarray(first * perCell, end * perCell).filter((unknown) => unknown < numbering.freeCount),
    );
    for (const [unknown] of kept) others.delete(unknown);
    const groups = [
      ...[...others].map((unknown) => [[unknown, 1]]),
      ...kept.map((entry) => [entry]),
      ...data.map((datum) => this.heldBy(datum, stretch)),
    ];
    const [places, weights] = [new Int32Array(numbering.count), new Float64Array(numbering.count)];
    groups.forEach((group, place) => {
      for (const [unknown, weight] of group) [places[unknown], weights[unknown]] = [place, weight];
    });
    const size = groups.length;
    const sum = new Table(size, size);
    for (let cell = first, next = first * packedLength(perCell); cell < end; cell++) {
      for (let column = 0; column < perCell; column++) {
        const b = this.unknowns[cell * perCell + column];
        for (let row = column; row < perCell; row++, next++) {
          const a = this.unknowns[cell * perCell + row];
          const entry = (a !== b && places[a] === places[b] ? 2 : 1) * weights[a] * weights[b] * this.matrices[next];
          sum.values[Math.min(places[a], places[b]) * size + Math.max(places[a], places[b])] += entry;
        }
      }
    }
    data.forEach(({ spoke, line, kind }, k) => {
      if (kind !== 'moment') return;
      // Its energy is the moment times the integral of the outward slope.
      const [mean] = numbering.ofEdge(this.edge(...stretch.ends(spoke)), 'slope');
      const length = (stretch.to - stretch.from) * norm(this.spokes[spoke].vector);
      sum.set(size - data.length + k, places[mean], this.space.outwardSign(line) * length);
    });
    return eliminate(sum, others.size);
  }

  /** What endless layers add to the tip cells, on the ring and then the data. */
  excess(): Table {
    const { ring, data, spokes, tips } = this;
    const outer = this.ringUnknowns(false).map((unknown): [number, number] => [unknown, 1]);
    // Slopes keep their size from ring to ring, and deflections shrink with it.
    const inner = this.ringUnknowns(true).map((unknown, k): [number, number] => [
      unknown,
      'kind' in ring[k] && ring[k].kind === 'slope' ? 1 : layerRatio,
    ]);
    const tip = this.reduce(0, tips.length, outer, { from: 0, to: 1, ends: (spoke) => [0, spoke + 1] });
    const layer = this.reduce(tips.length, this.cells.length, [...outer, ...inner], {
      from: 1,
      to: layerRatio,
      ends: (spoke) => [spoke + 1, spoke + 1 + spokes.length],
    });
    withWorkspace((workspace) => {
      const [layers, pair] = [workspace.putFloats(layer.values), workspace.floats((layer.rows + ring.length) ** 2)];
      workspace.kernels.doubleLayers(ring.length, layer.rows, layerRatio, layers, pair);
      workspace.getFloats(layers, layer.values.length, layer.values);
    });
    const place = (k: number): number => (k < ring.length ? k : k + ring.length);
    return Table.of(ring.length + data.length, ring.length + data.length, (i, j) => {
      const [row, column] = i < j ? [j, i] : [i, j];
      return layer.get(place(row), place(column)) - tip.get(row, column);
    });
  }
}
