// A staggered grid in conformal coordinates (s, t). A position counts half steps, so nodes have even positions.
import type { Point } from '../../core/schema';
import { differenceWeights } from '../../numerics/differences';
import type { Stencil } from '../../numerics/nonlinear/tape';

/** The coordinates near a point. */
export interface Frame {
  at: Point;
  /** The length of a unit step of s or t. */
  scale: number;
  /** The unit vector along s. */
  along: Point;
  /** The derivatives of ln(scale) by s and by t. */
  growth: Point;
}

export interface Coordinates {
  /** The nodes along s and along t. */
  nodes: [number[], number[]];
  /** The two ends of t. Those of s always have a given velocity. */
  ends: 'periodic' | ('given' | 'symmetry')[];
  frameAt(s: number, t: number): Frame;
  /** (s, t) of a point. */
  invert(at: Point): Point;
}

/** Where a field lives along one coordinate. `slot` numbers its distinct values, since an image repeats one. */
interface Entry {
  position: number;
  coordinate: number;
  slot: number;
}

export function coordinateAt(nodes: number[], position: number): number {
  return (nodes[Math.floor(position / 2)] + nodes[Math.ceil(position / 2)]) / 2;
}

export class Line {
  readonly entries: Entry[];
  /** The positions of the slots. */
  readonly positions: number[];
  private readonly known = new Map<number, Stencil>();

  /** An end is 'given' if the field has a value on it, and 'open' if it has none. */
  constructor(
    private readonly nodes: number[],
    isStaggered: boolean,
    ends: 'periodic' | ('given' | 'symmetry' | 'open')[],
  ) {
    const last = 2 * nodes.length - 2;
    const all = Array.from({ length: last + 1 }, (_, position) => position);
    const isEnd = (position: number): boolean => position % last === 0 && ends[position / last] === 'given';
    this.positions = all.filter((position) =>
      isStaggered
        ? position % 2 === 1 || isEnd(position)
        : position % 2 === 0 && !(ends === 'periodic' && position === last),
    );
    const own = this.positions.map((position, slot) => ({ position, coordinate: coordinateAt(nodes, position), slot }));
    const [first, final] = [nodes[0], nodes[nodes.length - 1]];
    const shifted = (sign: number) => (entry: Entry) => ({
      ...entry,
      position: entry.position + sign * last,
      coordinate: entry.coordinate + sign * (final - first),
    });
    const image = (side: number, { position, coordinate, slot }: Entry): Entry[] =>
      isStaggered && ends[side] === 'symmetry'
        ? [{ position: 2 * side * last - position, coordinate: 2 * (side ? final : first) - coordinate, slot }]
        : [];
    this.entries =
      ends === 'periodic'
        ? [...own.slice(-2).map(shifted(-1)), ...own, ...own.slice(0, 2).map(shifted(1))]
        : [...image(0, own[0]), ...own, ...image(1, own[own.length - 1])];
  }

  /** The slots' weights in a derivative: of two entries between those, and otherwise of the nearest three. */
  weights(position: number, order: number): Stencil {
    const found = this.known.get(3 * position + order);
    if (found) return found;
    const { entries } = this;
    const next = entries.findIndex((entry) => entry.position >= position);
    const isBetween = next > 0 && entries[next].position > position;
    const first = isBetween ? next - 1 : Math.max(0, Math.min(entries.length - 3, next < 0 ? Infinity : next - 1));
    const used =
      order === 0 && entries[next]?.position === position
        ? [entries[next]]
        : entries.slice(first, first + (isBetween ? 2 : 3));
    const weights = differenceWeights(
      used.map(({ coordinate }) => coordinate),
      coordinateAt(this.nodes, position),
      order,
    );
    const stencil: Stencil = used.map(({ slot }, k) => [slot, weights[k]]);
    this.known.set(3 * position + order, stencil);
    return stencil;
  }
}

/** A field on the grid. Each of its slots is an unknown, or a parameter where its value is given. */
export class Lattice {
  readonly indices: Int32Array;

  constructor(readonly lines: [Line, Line]) {
    this.indices = new Int32Array(lines[0].positions.length * lines[1].positions.length);
  }

  /** Calls `visit` with each slot's positions and its number. */
  each(visit: (i: number, j: number, slot: number) => void): void {
    const [across, up] = this.lines.map(({ positions }) => positions);
    for (let slot = 0; slot < this.indices.length; slot++)
      visit(across[slot % across.length], up[Math.floor(slot / across.length)], slot);
  }

  /** A derivative of the given orders in s and t, at two positions. */
  stencil(i: number, j: number, byS = 0, byT = 0): Stencil {
    const stencil: Stencil = [];
    const width = this.lines[0].positions.length;
    for (const [b, up] of this.lines[1].weights(j, byT)) {
      for (const [a, across] of this.lines[0].weights(i, byS)) stencil.push([this.indices[a + width * b], across * up]);
    }
    return stencil;
  }
}
