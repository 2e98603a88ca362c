// From an outline as the user wrote it to the curves of its edges.
import { InputError } from '../../core/errors';
import type { Point } from '../../core/schema';
import type { ControlPoint, Outline, Polygon } from '../shape';
import { arc, bezier, type Curve, halfEllipse, line, polyline, whole } from './curve';
import { Frame } from './frame';
import { boxAround, distance, radians, times } from './vector';

export interface OutlineEdge {
  curve: Curve;
  /** Its name within the outline, such as 'left' or 'edge3'. */
  side?: string;
  /** The name that the user gave it. */
  name?: string;
}

function polygonEdges(polygon: Polygon, frame: Frame, field: string): OutlineEdge[] {
  const count = polygon.points.length;
  const isClosedTwice = count > 1 && distance(polygon.points[0], polygon.points[count - 1]) === 0;
  for (const key of ['bulges', 'controls', 'names'] as const) {
    const length = polygon[key]?.length ?? count;
    if (length !== count && !(isClosedTwice && length === count - 1)) {
      throw new InputError(`${field}.${key} has ${length} entries; expected one for each of the ${count} points.`);
    }
  }
  const points = polygon.points.map((point) => frame.toLocal(point));
  const edges = points.flatMap((from, i): OutlineEdge[] => {
    const to = points[(i + 1) % count];
    const bulge = polygon.bulges?.[i] ?? 0;
    const controls = (polygon.controls?.[i] ?? []).map((at): ControlPoint => [...frame.toLocal(at), at[2] ?? 1]);
    if (bulge !== 0 && controls.length > 0) throw new InputError(`${field} gives edge ${i} both a bulge and controls.`);
    if (controls.length === 0 && distance(from, to) < 1e-12) return [];
    const curve = controls.length > 0 ? bezier([from, ...controls, to]) : arc(from, to, 4 * Math.atan(bulge));
    return [{ curve, side: `edge${i}`, name: polygon.names?.[i] || undefined }];
  });
  if (edges.length < 3 && edges.every(({ curve }) => curve.isStraight)) {
    throw new InputError(`${field} encloses no area; a polygon needs three different points, or a curved edge.`);
  }
  return edges;
}

/** The edges in order round the outline, in the frame's coordinates. `field` names the outline in messages. */
export function outlineEdges(outline: Outline, frame: Frame, field: string): OutlineEdge[] {
  if (outline.type === 'polygon') return polygonEdges(outline, frame, field);
  if (outline.type === 'rectangle') {
    const [x, y] = frame.toLocal(outline.origin ?? [0, 0]);
    const [right, top] = [x + outline.width / frame.extent, y + outline.height / frame.extent];
    const corners: Point[] = [
      [x, y],
      [right, y],
      [right, top],
      [x, top],
    ];
    return ['bottom', 'right', 'top', 'left'].map((side, i) => ({
      curve: line(corners[i], corners[(i + 1) % 4]),
      side,
    }));
  }
  const [a, b] = outline.type === 'circle' ? [outline.radius, outline.radius] : outline.radii;
  const angle = outline.type === 'circle' ? 0 : radians(outline.rotationDeg ?? 0);
  const [cos, sin] = [Math.cos(angle) / frame.extent, Math.sin(angle) / frame.extent];
  const center = frame.toLocal(outline.center ?? [0, 0]);
  return [1, -1].map((sign) => ({
    curve: halfEllipse(center, times([cos, sin], sign * a), times([-sin, cos], sign * b)),
    name: outline.name,
  }));
}

function sizesOf(outline: Outline): number[] {
  if (outline.type === 'rectangle') return [outline.width, outline.height];
  return outline.type === 'circle' ? [outline.radius] : outline.type === 'ellipse' ? outline.radii : [];
}

/** Refuses an outline that rounding would turn into a point or a line, which no mesher could resolve. */
export function checkSizes(outline: Outline, frame: Frame, field: string): void {
  const least = Math.min(...sizesOf(outline));
  if (least > 1e-13 * Math.max(frame.extent, ...frame.center.map(Math.abs))) return;
  throw new InputError(`${field} has a size of ${least}, which is lost in rounding beside the whole and its position.`);
}

export function frameAround(outline: Outline, field: string): Frame {
  // A first frame from the outline's own numbers gives "repeated point" its meaning in any units.
  const rough = new Frame(outline.type === 'polygon' ? boxAround(outline.points) : [-0.5, -0.5, 0.5, 0.5]);
  const start = rough.extent > 0 ? rough : new Frame([-0.5, -0.5, 0.5, 0.5]);
  const points = outlineEdges(outline, start, field).flatMap(({ curve }) => polyline(whole(curve)));
  const frame = new Frame(boxAround(points.map((point) => start.toUser(point))));
  if (frame.extent > 1e-300 && frame.extent < Infinity && frame.center.every(Number.isFinite)) return frame;
  throw new InputError(`${field} is too small for its position, or too large, to be held in floating point.`);
}
