// The constraints of a mesh in the making, and the ways to divide them.
import type { Point } from '../../core/schema';
import { indexBoxes } from '../plane/box-index';
import { line, parameterAt, pointAt, samplePoints, tangentAt, totalTurn } from '../plane/curve';
import { snapDistance } from '../plane/frame';
import { along, boxAround, distance, dot, minus, norm, offset, radians, times, turn } from '../plane/vector';
import type { Arrangement, Segment } from './arrangement';

export interface MeshSegment extends Segment {
  /** The arrangement's segment that it is part of. */
  parent: Segment;
}

const mostTurn = radians(30.01);
/** Edges that meet at less than this cannot have good triangles between them. */
const acuteAngle = radians(60);
const sixthDifference = [1, -6, 15, -20, 15, -6, 1];

/** The unit vector along which a segment leaves one of its ends. */
export function leaving(segment: Segment, vertex: number): Point {
  return vertex === segment.from ? tangentAt(segment, 0) : times(tangentAt(segment, 1), -1);
}

/** Whether a polynomial of modest degree follows the segment closely. */
function isSmooth(segment: Segment): boolean {
  const points = samplePoints(segment, 6);
  const roughness = points.reduce((sum: Point, point, i) => along(sum, point, sixthDifference[i]), [0, 0]);
  return totalTurn(segment) <= mostTurn && norm(roughness) <= 4e-6 * distance(points[0], points[6]) + 1e-12;
}

export class SegmentSet {
  readonly points: Point[];
  readonly segments: MeshSegment[];
  /** For a vertex that divides a segment, that segment's parent. */
  private readonly parentOf = new Map<number, Segment>();
  private readonly acuteVertices = new Set<number>();

  /** Divides the segments that `isRelevant` accepts into parts no longer than `size`, and all into gentle parts. */
  constructor({ vertices, segments }: Arrangement, size: number, isRelevant: (segment: Segment) => boolean) {
    this.points = [...vertices];
    this.segments = segments.map((parent) => ({ ...parent, parent }));
    const directions = new Map<number, Point[]>();
    for (const segment of segments) {
      for (const vertex of [segment.from, segment.to]) {
        const [direction, others] = [leaving(segment, vertex), directions.get(vertex) ?? []];
        if (others.some((other) => Math.abs(turn(direction, other)) < acuteAngle)) this.acuteVertices.add(vertex);
        directions.set(vertex, [...others, direction]);
      }
    }
    for (const segment of [...this.segments]) {
      const byLength = isRelevant(segment) ? this.length(segment) / size - 1e-3 : 1;
      const count = Math.ceil(Math.max(byLength, totalTurn(segment) / mostTurn));
      for (let remaining = count; remaining > 1; remaining--) this.splitAt(segment, 1 - 1 / remaining);
    }
    for (const segment of this.segments) {
      while (!segment.curve.isStraight && !isSmooth(segment) && this.length(segment) > 25 * snapDistance) {
        this.splitAt(segment, 0.5);
      }
    }
  }

  length({ from, to }: Segment): number {
    return distance(this.points[from], this.points[to]);
  }

  /** Shortens a segment, and adds its remainder. A spline is cut at a knot if there is one near. */
  private splitAt(segment: MeshSegment, fraction: number): void {
    const wanted = parameterAt(segment, fraction);
    let [t, reach] = [wanted, 0.8 * Math.min(wanted - segment.start, segment.end - wanted)];
    for (const knot of segment.curve.knots ?? []) {
      if (Math.abs(knot - wanted) < reach) [t, reach] = [knot, Math.abs(knot - wanted)];
    }
    const vertex = this.points.push(segment.curve.at(t)) - 1;
    this.parentOf.set(vertex, segment.parent);
    this.segments.push({ ...segment, from: vertex, start: t });
    segment.to = vertex;
    segment.end = t;
  }

  /** Halves a segment. Beside an acute corner it is cut at a power of two from it, so that both sides are cut alike. */
  split(segment: MeshSegment): void {
    const length = this.length(segment);
    const shell = 2 ** Math.round(Math.log2(length / 2)) / length;
    const [atStart, atEnd] = [this.acuteVertices.has(segment.from), this.acuteVertices.has(segment.to)];
    this.splitAt(segment, atStart === atEnd ? 0.5 : atStart ? shell : 1 - shell);
  }

  /**
   * Splits a curved segment that is in the way of something. In a cusp that never helps, so a part that is very short
   * for its curve becomes straight instead.
   */
  relieve(segment: MeshSegment): void {
    const isInCusp = this.acuteVertices.has(segment.from) || this.acuteVertices.has(segment.to);
    const isLong = totalTurn(segment) > (isInCusp ? 0.02 : 1e-4) && this.length(segment) > snapDistance;
    const next = isLong ? segment : isInCusp && this.longerSide(segment);
    if (next) this.split(next);
    else Object.assign(segment, { curve: line(this.points[segment.from], this.points[segment.to]), start: 0, end: 1 });
  }

  /** Of the sides of a cusp, the longer, unless they are alike. Chords of unequal length could cross or fall on one line. */
  private longerSide(segment: MeshSegment): MeshSegment | undefined {
    const tips = [segment.from, segment.to].filter((vertex) => this.acuteVertices.has(vertex));
    const isBeside = (other: Segment, tip: number): boolean =>
      (other.from === tip || other.to === tip) && Math.abs(turn(leaving(segment, tip), leaving(other, tip))) < 0.05;
    const sides = this.segments
      .filter((other) => tips.some((tip) => isBeside(other, tip)))
      .sort((a, b) => this.length(b) - this.length(a));
    const [longest, shortest] = [this.length(sides[0]), this.length(sides[sides.length - 1])];
    return longest > Math.max(1.2 * shortest, snapDistance) ? sides[0] : undefined;
  }

  /** Whether two vertices face each other across an acute corner, so that no refinement improves their triangle. */
  spansAcuteCorner(a: number, b: number): boolean {
    const [one, other] = [this.parentOf.get(a), this.parentOf.get(b)];
    if (!one || !other || one === other) return false;
    return [one.from, one.to].some((corner) => {
      if (!this.acuteVertices.has(corner) || (other.from !== corner && other.to !== corner)) return false;
      const [toA, toB] = [minus(this.points[a], this.points[corner]), minus(this.points[b], this.points[corner])];
      return Math.abs(norm(toA) / norm(toB) - 1) < 0.05 && Math.abs(turn(toA, toB)) < acuteAngle;
    });
  }

  /** Splits curved segments until no vertex lies between a curve and its chord. Then no two chords cross. */
  clearChords(): void {
    for (let isChanged = true; isChanged; ) {
      const curved = this.segments.filter(({ curve }) => !curve.isStraight);
      if (curved.length === 0) return;
      const near = indexBoxes(this.points.map(([x, y]) => [x, y, x, y]));
      const key = ({ from, to }: Segment): number => Math.min(from, to) * this.points.length + Math.max(from, to);
      const chords = new Map<number, number>();
      for (const segment of this.segments) chords.set(key(segment), (chords.get(key(segment)) ?? 0) + 1);
      const blocked = curved.filter((segment) => chords.get(key(segment)) !== 1 || this.holdsVertex(segment, near));
      for (const segment of blocked) this.relieve(segment);
      isChanged = blocked.length > 0;
    }
  }

  private holdsVertex(segment: Segment, near: ReturnType<typeof indexBoxes>): boolean {
    const [a, b] = [this.points[segment.from], this.points[segment.to]];
    const length = distance(a, b);
    return near(boxAround([a, b], 0.15 * length)).some((vertex) => {
      const fraction = dot(minus(this.points[vertex], a), minus(b, a)) / length ** 2;
      if (vertex === segment.from || vertex === segment.to || fraction <= 0 || fraction >= 1) return false;
      const share = offset(this.points[vertex], a, b) / offset(pointAt(segment, fraction), a, b);
      return share > -0.1 && share < 1.5;
    });
  }
}
