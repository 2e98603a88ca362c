// Cuts curves wherever they meet, so that the pieces touch only at their ends.
import type { Point } from '../../core/schema';
import { indexBoxes } from '../plane/box-index';
import { type Curve, flatten, nearestParameter, pointAt, type Span, whole } from '../plane/curve';
import { snapDistance } from '../plane/frame';
import { type Box, boxAround, distance, radians } from '../plane/vector';
import { findContacts } from './contacts';

/** A piece of curve between two vertices. */
export interface Segment extends Span {
  from: number;
  to: number;
  /** The curves that run along it, by their index. The first gives it its form and direction. */
  sources: number[];
}

export interface Arrangement {
  vertices: Point[];
  segments: Segment[];
  /** The vertex of each point that was given. */
  pointVertices: number[];
}

/** Vertices, in which a point within the snap distance of an earlier one is that one. */
class VertexSet {
  readonly points: Point[] = [];
  private readonly buckets = new Map<number, number[]>();

  add(point: Point): number {
    const [minX, minY, maxX, maxY] = boxAround([point], snapDistance).map((value) => Math.floor(value * 1024));
    const keys = new Set([minX * 8191 + minY, minX * 8191 + maxY, maxX * 8191 + minY, maxX * 8191 + maxY]);
    for (const key of keys) {
      const near = this.buckets.get(key)?.find((vertex) => distance(this.points[vertex], point) <= snapDistance);
      if (near !== undefined) return near;
    }
    for (const key of keys) this.buckets.set(key, [...(this.buckets.get(key) ?? []), this.points.length]);
    return this.points.push(point) - 1;
  }
}

const flatTurn = radians(23);

/** A box that holds a span which turns through at most `flatTurn`. */
function boxOfSpan(span: Span): Box {
  const ends = [pointAt(span, 0), pointAt(span, 1)];
  return boxAround(ends, snapDistance + (span.curve.isStraight ? 0 : 0.1 * distance(ends[0], ends[1])));
}

/** Where curves and points disagree by less than the snap distance, the earlier curve is kept. */
export function arrange(curves: readonly Curve[], points: readonly Point[]): Arrangement {
  const vertices = new VertexSet();
  const ends = curves.map((curve) => [vertices.add(curve.at(0)), vertices.add(curve.at(1))]);
  const pointVertices = points.map((point) => vertices.add(point));

  const flattened = curves.map((curve) => flatten(whole(curve), flatTurn));
  const parts = flattened.flatMap((spans, source) => spans.map((span) => ({ span, source, box: boxOfSpan(span) })));
  const partsNear = indexBoxes(parts.map(({ box }) => box));
  parts.forEach(({ span, source, box }, i) => {
    for (const j of partsNear(box)) {
      if (j <= i || (j === i + 1 && parts[j].source === source)) continue;
      for (const contact of findContacts(span, parts[j].span)) vertices.add(contact);
    }
  });

  const verticesNear = indexBoxes(vertices.points.map(([x, y]) => [x, y, x, y]));
  const settled = new Set<number>();
  const byEnds = new Map<string, Segment[]>();
  curves.forEach((curve, source) => {
    const stops = [{ t: 0, vertex: ends[source][0] }];
    for (const span of flattened[source]) {
      for (const vertex of verticesNear(boxOfSpan(span))) {
        const t = nearestParameter(span, vertices.points[vertex]);
        if (t > 0 && t < 1 && distance(curve.at(t), vertices.points[vertex]) <= snapDistance) stops.push({ t, vertex });
      }
    }
    stops.sort((a, b) => a.t - b.t).push({ t: 1, vertex: ends[source][1] });
    // A vertex is met twice in a row where it is an end, or lies between two spans; that is no piece of curve.
    const distinct = stops.filter(({ t, vertex }, i) => {
      const previous = stops[i - 1];
      return previous?.vertex !== vertex || distance(curve.at((previous.t + t) / 2), curve.at(t)) > 2 * snapDistance;
    });
    distinct[distinct.length - 1].t = 1;
    distinct.forEach(({ t, vertex }, i) => {
      if (!settled.has(vertex)) vertices.points[vertex] = curve.at(t);
      settled.add(vertex);
      if (i === 0) return;
      const { t: start, vertex: from } = distinct[i - 1];
      const segment = { curve, start, end: t, from, to: vertex, sources: [source] };
      const key = `${Math.min(from, vertex)} ${Math.max(from, vertex)}`;
      const others = byEnds.get(key) ?? [];
      const twin = others.find((other) => runsAlong(segment, other));
      if (twin) twin.sources.push(source);
      else byEnds.set(key, [...others, segment]);
    });
  });
  return { vertices: vertices.points, segments: [...byEnds.values()].flat(), pointVertices };
}

/** Whether two segments with the same ends are the same piece of curve. */
function runsAlong(a: Span, b: Span): boolean {
  const middle = pointAt(a, 0.5);
  return distance(middle, b.curve.at(nearestParameter(b, middle))) <= 2 * snapDistance;
}
