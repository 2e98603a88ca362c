// Quality meshing by Delaunay refinement (Ruppert), in rounds: triangulate, then mend as many bad triangles as do not
// interfere with one another.
import { checkLimit, limits } from '../../core/limits';
import type { Point } from '../../core/schema';
import { snapDistance } from '../plane/frame';
import { along, cross, distance, dot, minus, radians, rightOf, times, turn } from '../plane/vector';
import type { Arrangement, Segment } from './arrangement';
import { type Delaunay, nextHalfEdge, triangulate } from './delaunay';
import { leaving, type MeshSegment, SegmentSet } from './segments';

export interface Triangle {
  /** Anticlockwise. */
  vertices: [number, number, number];
  /** The constraint, if any, along the side opposite each vertex. */
  sides: (Segment | undefined)[];
  /** The loops that surround it. */
  face: readonly number[];
}

/** The arrangement's vertices keep their numbers. Those outside the domain are in no triangle. */
export interface Triangulation {
  points: Point[];
  triangles: Triangle[];
}

export interface MeshRequest {
  /** The length to which edges along curves are cut. Those inside may be half as long again. */
  size: number;
  /** Whether to add vertices until the angles are good. */
  improvesAngles: boolean;
  loopsAlong(segment: Segment): readonly number[];
  isInside(face: readonly number[]): boolean;
  /** False only for a segment that is surely outside the domain. */
  isRelevant(segment: Segment): boolean;
  /** A point for a message. */
  describe(point: Point): string;
}

const leastAngle = radians(25);
/** A triangle with the least angle has this ratio of circumradius to shortest side. */
const mostRadiusRatio = 1 / (2 * Math.sin(leastAngle));

function circumcenter(a: Point, b: Point, c: Point): Point {
  const [u, v] = [minus(b, a), minus(c, a)];
  return along(a, rightOf(minus(times(v, dot(u, u)), times(u, dot(v, v)))), 1 / (2 * cross(u, v)));
}

/** One round of refinement. */
class Round {
  readonly newPoints: Point[] = [];
  readonly toSplit = new Set<MeshSegment>();
  readonly toRelieve = new Set<MeshSegment>();
  private readonly centers: Point[] = [];
  /** Triangles that a new point of this round will destroy. */
  private readonly claimed: Uint8Array;

  constructor(
    private readonly set: SegmentSet,
    private readonly delaunay: Delaunay,
    private readonly request: MeshRequest,
    inside: number[],
  ) {
    this.claimed = new Uint8Array(delaunay.faces.length);
    const bad: { triangle: number; radius: number }[] = [];
    for (const triangle of inside) {
      const [a, b, c] = [this.corner(3 * triangle), this.corner(3 * triangle + 1), this.corner(3 * triangle + 2)];
      this.centers[triangle] = circumcenter(a, b, c);
      const radius = distance(this.centers[triangle], a);
      if (this.isBad(triangle, radius)) bad.push({ triangle, radius });
    }
    for (const { triangle } of bad.sort((a, b) => b.radius - a.radius)) this.insert(triangle, this.centers[triangle]);
    if (this.isIdle) for (const triangle of inside) this.checkCurves(triangle);
  }

  get isIdle(): boolean {
    return this.newPoints.length + this.toSplit.size + this.toRelieve.size === 0;
  }

  private corner(h: number): Point {
    return this.set.points[this.delaunay.corners[h]];
  }

  private isBad(triangle: number, radius: number): boolean {
    let [shortest, least, most] = [0, Infinity, 0];
    for (let h = 3 * triangle; h < 3 * triangle + 3; h++) {
      const length = distance(this.corner(h), this.corner(nextHalfEdge(h)));
      most = Math.max(most, length);
      if (length < least) [shortest, least] = [h, length];
    }
    if (most > 1.45 * this.request.size) return true;
    if (!this.request.improvesAngles || radius <= mostRadiusRatio * least || least < snapDistance / 4) return false;
    const { corners } = this.delaunay;
    return !this.set.spansAcuteCorner(corners[shortest], corners[nextHalfEdge(shortest)]);
  }

  /** Adds the point, unless it would crowd a segment, which is then split instead. */
  private insert(first: number, point: Point): void {
    if (this.claimed[first]) return;
    const { opposite, constraints } = this.delaunay;
    const cavity = [first];
    const crowded: MeshSegment[] = [];
    for (const triangle of cavity) {
      for (let h = 3 * triangle; h < 3 * triangle + 3; h++) {
        const neighbor = Math.floor(opposite[h] / 3);
        if (constraints[h] >= 0) {
          const [toA, toB] = [minus(this.corner(h), point), minus(this.corner(nextHalfEdge(h)), point)];
          if (dot(toA, toB) < 0 || cross(toA, toB) >= 0) crowded.push(this.set.segments[constraints[h]]);
        } else if (!cavity.includes(neighbor)) {
          const center = this.centers[neighbor];
          if (distance(center, point) >= distance(center, this.corner(3 * neighbor))) continue;
          if (this.claimed[neighbor]) return;
          cavity.push(neighbor);
        }
      }
    }
    for (const triangle of cavity) this.claimed[triangle] = 1;
    if (crowded.length === 0) this.newPoints.push(point);
    for (const segment of crowded) if (this.set.length(segment) > snapDistance / 4) this.toSplit.add(segment);
  }

  /** A curved triangle must not be pinched at a corner, nor opened flat there. */
  private checkCurves(triangle: number): void {
    const { corners, constraints } = this.delaunay;
    for (let h = 3 * triangle; h < 3 * triangle + 3; h++) {
      const [next, previous] = [nextHalfEdge(h), nextHalfEdge(nextHalfEdge(h))];
      const sides = [this.set.segments[constraints[previous]], this.set.segments[constraints[h]]];
      if (sides.every((side) => !side || side.curve.isStraight)) continue;
      const chords = [minus(this.corner(previous), this.corner(h)), minus(this.corner(next), this.corner(h))];
      const gains = sides.map((side, k) => (side ? (2 * k - 1) * turn(chords[k], leaving(side, corners[h])) : 0));
      const angle = turn(chords[0], chords[1]);
      const curvedAngle = angle + gains[0] + gains[1];
      if (curvedAngle < 0.4 * angle) this.toRelieve.add(sides[gains[0] < gains[1] ? 0 : 1]);
      if (curvedAngle > radians(160) && curvedAngle - angle > 0.3 * (Math.PI - angle) && !this.claimed[triangle]) {
        this.claimed[triangle] = 1;
        this.newPoints.push(along(along(this.corner(h), chords[0], 1 / 3), chords[1], 1 / 3));
      }
    }
  }
}

export function meshArrangement(arrangement: Arrangement, request: MeshRequest): Triangulation {
  const set = new SegmentSet(arrangement, request.size, request.isRelevant);
  const { points, segments } = set;
  for (let isCut = true; ; ) {
    if (isCut) set.clearChords();
    const delaunay = triangulate(
      points,
      segments,
      (segment) => request.loopsAlong(segments[segment]),
      request.describe,
    );
    const { corners, constraints, faces } = delaunay;
    const insideFaces = new Set([...new Set(faces)].filter(request.isInside));
    const inside = [...faces.keys()].filter((triangle) => insideFaces.has(faces[triangle]));
    checkLimit(inside.length, limits.cells, 'cells', 'Simplify the geometry, or choose a larger meshSize.');
    const round = new Round(set, delaunay, request, inside);
    if (round.isIdle) {
      const triangles = inside.map(
        (t): Triangle => ({
          vertices: [corners[3 * t], corners[3 * t + 2], corners[3 * t + 1]],
          sides: [segments[constraints[3 * t + 1]], segments[constraints[3 * t]], segments[constraints[3 * t + 2]]],
          face: faces[t],
        }),
      );
      return { points, triangles };
    }
    for (const point of round.newPoints) points.push(point);
    for (const segment of round.toSplit) set.split(segment);
    for (const segment of round.toRelieve) set.relieve(segment);
    isCut = round.toSplit.size + round.toRelieve.size > 0;
  }
}
