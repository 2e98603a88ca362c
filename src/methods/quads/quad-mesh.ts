// Conforming meshes of mapped quadrilaterals. They are refined by cutting whole chords: the chains of cells that are
// joined through opposite sides.
import type { Point } from '../../core/schema';

export type Interval = [from: number, to: number];

/** A cell's side on a boundary or an interface. The boundary's own parameter runs over `range` as ξ or η rises. */
export interface Side<Tag> {
  tag: Tag;
  range: Interval;
}

export interface Quad<Tag> {
  /** At (ξ, η) = (0, 0), (1, 0), (0, 1) and (1, 1). */
  vertices: number[];
  /** The map of the patch that holds the cell. It keeps the orientation. */
  map(u: number, v: number): Point;
  /** The cell's range of u and of v. */
  box: [Interval, Interval];
  /** At ξ = 0, ξ = 1, η = 0 and η = 1. */
  sides: (Side<Tag> | undefined)[];
  /** Cells of different regions share no nodes. */
  region: number;
  /** After a cut, the cell that it was part of. */
  parent?: number;
}

/** The corners that each side joins, as ξ or η rises. */
export const sideEnds = [
  [0, 2],
  [1, 3],
  [0, 1],
  [2, 3],
] as const;

/** 1 for the sides on which a rising ξ or η has the cell on its left. */
export const sideSigns = [-1, 1, 1, -1] as const;

/** It gives the ends exactly. */
export const within = ([from, to]: Interval, t: number): number => (t === 1 ? to : from + t * (to - from));

export const pointOf = ({ map, box }: Quad<unknown>, xi: number, eta: number): Point =>
  map(within(box[0], xi), within(box[1], eta));

/** A key for the edge between two vertices, in either order. */
export const edgeKey = (a: number, b: number): number => (a < b ? a * 2 ** 24 + b : b * 2 ** 24 + a);

/** The cells of one patch between given values of u and v. Vertex (i, j) is numbered i + j · us.length. */
export function tensorQuads<Tag>(
  map: Quad<Tag>['map'],
  [us, vs]: readonly (readonly number[])[],
  tagOf: (side: number, i: number, j: number) => Tag | undefined,
): Quad<Tag>[] {
  return vs.slice(1).flatMap((top, j) =>
    us.slice(1).map((right, i): Quad<Tag> => {
      const first = i + j * us.length;
      const box: Quad<Tag>['box'] = [
        [us[i], right],
        [vs[j], top],
      ];
      const sides = [i === 0, i === us.length - 2, j === 0, j === vs.length - 2].map((isOuter, side) => {
        const tag = isOuter ? tagOf(side, i, j) : undefined;
        return tag && { tag, range: box[side < 2 ? 1 : 0] };
      });
      return { vertices: [first, first + 1, first + us.length, first + us.length + 1], map, box, sides, region: 0 };
    }),
  );
}

/** A cut across ξ at a cell is strip 2 · cell, and one across η is strip 2 · cell + 1. */
export interface Chords {
  count: number;
  /** Each strip's chord. */
  of: Int32Array;
  /** Whether a strip's coordinate runs against that of its chord's first strip. */
  isReversed: Uint8Array;
}

/** The two sides that a strip's cut divides. */
const sidesOfStrip = (strip: number): number[] => (strip % 2 === 0 ? [2, 3] : [0, 1]);

export class QuadMesh<Tag> {
  private found: Chords | undefined;
  readonly vertexCount: number;

  /** Cuts crowd toward the `singular` vertices. */
  constructor(
    readonly quads: Quad<Tag>[],
    readonly singular: ReadonlySet<number> = new Set(),
    /** The mesh that it was cut from. */
    readonly source?: QuadMesh<Tag>,
  ) {
    this.vertexCount = 1 + quads.reduce((most, { vertices }) => Math.max(most, ...vertices), 0);
  }

  private edgesOf(strip: number): number[][] {
    return sidesOfStrip(strip).map((side) => sideEnds[side].map((corner) => this.quads[strip >> 1].vertices[corner]));
  }

  get chords(): Chords {
    if (this.found) return this.found;
    const strips = 2 * this.quads.length;
    const users = new Map<number, [strip: number, start: number][]>();
    for (let strip = 0; strip < strips; strip++) {
      for (const [a, b] of this.edgesOf(strip))
        users.set(edgeKey(a, b), [...(users.get(edgeKey(a, b)) ?? []), [strip, a]]);
    }
    const chords = { count: 0, of: new Int32Array(strips).fill(-1), isReversed: new Uint8Array(strips) };
    for (let first = 0; first < strips; first++) {
      if (chords.of[first] >= 0) continue;
      chords.of[first] = chords.count;
      const reached = [first];
      for (const strip of reached) {
        for (const [a, b] of this.edgesOf(strip)) {
          for (const [next, start] of users.get(edgeKey(a, b)) ?? []) {
            if (chords.of[next] >= 0) continue;
            chords.of[next] = chords.count;
            chords.isReversed[next] = chords.isReversed[strip] ^ Number(start !== a);
            reached.push(next);
          }
        }
      }
      chords.count++;
    }
    this.found = chords;
    return chords;
  }

  /** For each chord, 1 if it has one of the vertices at its start, plus 2 if it has one at its end. */
  private touches(vertices: ReadonlySet<number>): Uint8Array {
    const { count, of, isReversed } = this.chords;
    const ends = new Uint8Array(count);
    of.forEach((chord, strip) => {
      for (const edge of this.edgesOf(strip)) {
        for (const end of [0, 1]) if (vertices.has(edge[end])) ends[chord] |= 1 << (end ^ isReversed[strip]);
      }
    });
    return ends;
  }

  /** Adds a layer of smaller cells round each of the vertices, by default the singular ones. */
  addLayer(vertices = this.singular): QuadMesh<Tag> {
    const ends = this.touches(vertices);
    return this.cut((chord) => ends[chord] > 0);
  }

  cut(isChosen: (chord: number) => boolean): QuadMesh<Tag> {
    const { of, isReversed } = this.chords;
    const ends = this.touches(this.singular);
    let next = this.vertexCount;
    const middles = new Map<number, number>();
    const middleOf = (a: number, b: number): number => {
      if (!middles.has(edgeKey(a, b))) middles.set(edgeKey(a, b), next++);
      return middles.get(edgeKey(a, b)) as number;
    };
    const quads = this.quads.flatMap((quad, parent) => {
      const [xis, etas] = [2 * parent, 2 * parent + 1].map((strip) => {
        const fraction = [0.5, 0.25, 0.75, 0.5][ends[of[strip]]];
        return isChosen(of[strip]) ? [0, isReversed[strip] ? 1 - fraction : fraction, 1] : [0, 1];
      });
      const corner = (xi: number, eta: number): number => quad.vertices[xi + 2 * eta];
      const vertices = etas.flatMap((eta) =>
        xis.map((xi) => {
          if (xi % 1 === 0) return eta % 1 === 0 ? corner(xi, eta) : middleOf(corner(xi, 0), corner(xi, 1));
          return eta % 1 === 0 ? middleOf(corner(0, eta), corner(1, eta)) : next++;
        }),
      );
      const part = (whole: Interval, [from, to]: Interval): Interval => [within(whole, from), within(whole, to)];
      return tensorQuads(quad.map, [xis, etas], (side) => quad.sides[side]).map(
        (piece): Quad<Tag> => ({
          ...quad,
          vertices: piece.vertices.map((vertex) => vertices[vertex]),
          box: [part(quad.box[0], piece.box[0]), part(quad.box[1], piece.box[1])],
          sides: piece.sides.map((side) => side && { tag: side.tag.tag, range: part(side.tag.range, side.range) }),
          parent,
        }),
      );
    });
    return new QuadMesh(quads, this.singular, this);
  }
}

export function singularPoints({ quads, singular }: QuadMesh<unknown>): Point[] {
  const corners = new Map<number, Point>();
  for (const quad of quads) {
    for (const [k, vertex] of quad.vertices.entries())
      if (singular.has(vertex)) corners.set(vertex, pointOf(quad, k % 2, k >> 1));
  }
  return [...corners.values()];
}
