// SPLINE entities as Bézier edges.
import { checkLimit } from '../../core/limits';
import type { Point } from '../../core/schema';
import { distance } from '../../geometry/plane/vector';
import type { ControlPoint } from '../../geometry/shape';
import type { Edge } from './curves';
import { type DxfRecord, drawingLimits } from './records';

const highestDegree = 25;

function pointsOf(record: DxfRecord, code: number): Point[] {
  const [xs, ys] = [record.numbers(code), record.numbers(code + 10)];
  if (xs.length !== ys.length) record.fail(`has ${xs.length} x coordinates and ${ys.length} y coordinates.`);
  checkLimit(xs.length - highestDegree, drawingLimits.edges, 'edges in a spline');
  return xs.map((x, i) => [x, ys[i]]);
}

/** De Boor's algorithm with one parameter per level, on the homogeneous points of the span that starts at a knot. */
function blossom(points: number[][], knots: number[], span: number, parameters: number[]): number[] {
  const degree = parameters.length;
  const work = points.slice(span - degree, span + 1);
  parameters.forEach((parameter, level) => {
    for (let i = degree; i > level; i--) {
      const low = knots[span - degree + i];
      const share = (parameter - low) / (knots[span + i - level] - low);
      work[i] = work[i].map((value, k) => (1 - share) * work[i - 1][k] + share * value);
    }
  });
  return work[degree];
}

/** Scaling weight i by ρⁱ changes only the parameter, so both ends can be given the weight 1. */
function bezierEdge(homogeneous: number[][], isRational: boolean): Edge {
  const degree = homogeneous.length - 1;
  const points = homogeneous.map(([x, y, weight]): Point => [x / weight, y / weight]);
  const controls = points.slice(1, -1).map((point, i): ControlPoint => {
    const share = (i + 1) / degree;
    const scale = homogeneous[0][2] ** (1 - share) * homogeneous[degree][2] ** share;
    return isRational ? [...point, homogeneous[i + 1][2] / scale] : point;
  });
  return { from: points[0], to: points[degree], bulge: 0, controls };
}

function nurbsEdges(record: DxfRecord, points: Point[]): Edge[] {
  const degree = record.number(71);
  const knots = record.numbers(40);
  const weights = record.numbers(41);
  if (!Number.isInteger(degree) || degree < 1 || degree > highestDegree || degree >= points.length) {
    record.fail(`has degree ${degree}; expected 1 to ${highestDegree}, and below its ${points.length} control points.`);
  }
  if (knots.length !== points.length + degree + 1 || knots.some((knot, i) => knot < knots[i - 1])) {
    record.fail(`has ${knots.length} knots; expected ${points.length + degree + 1} in ascending order.`);
  }
  if (weights.length > 0 && (weights.length !== points.length || weights.some((weight) => weight <= 0))) {
    record.fail('needs one positive weight for each control point, or none.');
  }
  const isRational = weights.some((weight) => weight !== weights[0]);
  const homogeneous = points.map(([x, y], i) => [x, y, 1].map((value) => (isRational ? weights[i] * value : value)));
  const piece = (span: number, from: number, to: number): Edge => {
    const corner = (i: number): number[] => Array.from({ length: degree }, (_, level) => (level < i ? to : from));
    const corners = Array.from({ length: degree + 1 }, (_, i) => blossom(homogeneous, knots, span, corner(i)));
    return bezierEdge(corners, isRational);
  };
  const edges: Edge[] = [];
  for (let span = degree; span < points.length; span++) {
    const [from, to] = [knots[span], knots[span + 1]];
    if (to === from) continue;
    const whole = piece(span, from, to);
    // An edge needs distinct ends, so a span that curls back towards its start is halved.
    const curls = whole.controls.some(([x, y]) => distance([x, y], whole.from) > 10 * distance(whole.to, whole.from));
    edges.push(...(curls ? [piece(span, from, (from + to) / 2), piece(span, (from + to) / 2, to)] : [whole]));
  }
  return edges;
}

/** The C² cubic through fit points, by chord length. An end without a given tangent has no curvature. */
function fittedEdges(record: DxfRecord, given: Point[]): Edge[] {
  const isClosed = record.hasFlag(1);
  const points = (isClosed ? [...given, given[0]] : given).filter(
    (point, i, all) => i === 0 || distance(point, all[i - 1]) > 0,
  );
  const count = points.length - 1;
  if (count < 1) record.fail('has neither control points nor two fit points.');
  const chords = points.slice(1).map((point, i) => distance(point, points[i]));
  const fixed = new Map<number, Point>();
  for (const [index, code] of isClosed
    ? []
    : [
        [0, 12],
        [count, 13],
      ]) {
    const tangent: Point = [record.number(code, 0), record.number(code + 10, 0)];
    const length = Math.hypot(...tangent);
    if (length > 0) fixed.set(index, [tangent[0] / length, tangent[1] / length]);
  }
  const tangents = points.map((_, i): Point => fixed.get(i) ?? [0, 0]);
  // Each equation's diagonal is twice the rest of its row, so a sweep at least halves the error.
  for (let sweep = 0; sweep < 54; sweep++) {
    for (let i = 0; i <= count; i++) {
      if (fixed.has(i)) continue;
      const [before, after] = isClosed ? [(i + count - 1) % count, i % count] : [i - 1, i];
      for (const axis of [0, 1]) {
        let [sum, diagonal] = [0, 0];
        for (const [span, far] of [
          [before, before],
          [after, after + 1],
        ]) {
          if (span < 0 || span >= count) continue;
          const slope = (points[span + 1][axis] - points[span][axis]) / chords[span];
          sum += (3 * slope - tangents[far][axis]) / chords[span];
          diagonal += 2 / chords[span];
        }
        tangents[i][axis] = sum / diagonal;
      }
    }
  }
  const along = (i: number, length: number): Point => [
    points[i][0] + (length / 3) * tangents[i][0],
    points[i][1] + (length / 3) * tangents[i][1],
  ];
  return chords.map((chord, i) => ({
    from: points[i],
    to: points[i + 1],
    bulge: 0,
    controls: [along(i, chord), along(i + 1, -chord)],
  }));
}

export function splineEdges(record: DxfRecord): Edge[] {
  const controls = pointsOf(record, 10);
  if (controls.length > 0) return nurbsEdges(record, controls);
  const fitPoints = pointsOf(record, 11);
  return fitPoints.length > 0 ? fittedEdges(record, fitPoints) : record.fail('has no points.');
}
