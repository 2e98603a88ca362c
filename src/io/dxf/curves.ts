// The exact edges of a drawing, and what affine maps do to them.
import type { Point } from '../../core/schema';
import type { Circle, ControlPoint, Ellipse } from '../../geometry/shape';

/** A line, an arc or a Bézier curve, as in a polygon. */
export interface Edge {
  from: Point;
  to: Point;
  bulge: number;
  controls: ControlPoint[];
}

/** The map (x, y) → origin + x·u + y·v. As a curve it is the image of the unit circle. */
export interface Frame {
  origin: Point;
  u: Point;
  v: Point;
}

export const identity: Frame = { origin: [0, 0], u: [1, 0], v: [0, 1] };

export const straight = (from: Point, to: Point, bulge = 0): Edge => ({ from, to, bulge, controls: [] });

function mapPoint({ origin, u, v }: Frame, [x, y]: Point | ControlPoint): Point {
  return [origin[0] + x * u[0] + y * v[0], origin[1] + x * u[1] + y * v[1]];
}

/** The map that applies `inner` and then `outer`. */
export function compose(outer: Frame, inner: Frame): Frame {
  const linear: Frame = { ...outer, origin: [0, 0] };
  return { origin: mapPoint(outer, inner.origin), u: mapPoint(linear, inner.u), v: mapPoint(linear, inner.v) };
}

/** Turns by an angle, then scales and moves. Whole quarter turns are exact. */
export function turned(origin: Point, angleDeg: number, scale = 1): Frame {
  const exact = (value: number): number => (angleDeg % 90 === 0 ? Math.round(value) : value);
  const angle = (angleDeg * Math.PI) / 180;
  const [cos, sin] = [scale * exact(Math.cos(angle)), scale * exact(Math.sin(angle))];
  return { origin, u: [cos, sin], v: [-sin, cos] };
}

const orientation = ({ u, v }: Frame): number => Math.sign(u[0] * v[1] - u[1] * v[0]);

/** The semi-axes of a frame's ellipse, and the major one's angle: a 2 × 2 singular value decomposition. */
function principalAxes({ u, v }: Frame): { major: number; minor: number; angle: number; isRound: boolean } {
  const turning = Math.hypot(u[0] + v[1], u[1] - v[0]) / 2;
  const mirroring = Math.hypot(u[0] - v[1], u[1] + v[0]) / 2;
  const angle = Math.atan2(2 * (u[0] * u[1] + v[0] * v[1]), u[0] ** 2 + v[0] ** 2 - u[1] ** 2 - v[1] ** 2) / 2;
  const isRound = Math.min(turning, mirroring) <= 1e-12 * Math.max(turning, mirroring);
  return { major: turning + mirroring, minor: Math.abs(turning - mirroring), angle, isRound };
}

/** The arc of a frame's ellipse from one parameter over a sweep, in degrees: bulges if it is round, else conics. */
export function ellipseEdges(frame: Frame, startDeg: number, sweepDeg: number): Edge[] {
  const { isRound } = principalAxes(frame);
  const count = Math.max(1, Math.ceil(Math.abs(sweepDeg) / (isRound ? 180 : 90) - 1e-9));
  const step = (sweepDeg * Math.PI) / 180 / count;
  const at = (i: number, radius = 1): Point =>
    mapPoint(frame, turned([0, 0], startDeg + (sweepDeg * i) / count, radius).u);
  return Array.from({ length: count }, (_, i): Edge => {
    if (isRound) return straight(at(i), at(i + 1), orientation(frame) * Math.tan(step / 4));
    const weight = Math.cos(step / 2);
    return { ...straight(at(i), at(i + 1)), controls: [[...at(i + 0.5, 1 / weight), weight]] };
  });
}

/** A frame's whole ellipse, with edges that depend on the curve alone and not on how it was drawn. */
export function wholeEllipse(frame: Frame): { outline: Circle | Ellipse; edges: Edge[] } {
  const { major, minor, angle, isRound } = principalAxes(frame);
  const center = frame.origin;
  if (isRound) {
    return {
      outline: { type: 'circle', radius: major, center },
      edges: ellipseEdges(turned(center, 0, major), 0, 360),
    };
  }
  const rotationDeg = (angle * 180) / Math.PI;
  const axes = compose(turned(center, rotationDeg), { origin: [0, 0], u: [major, 0], v: [0, minor] });
  return {
    outline: { type: 'ellipse', radii: [major, minor], center, rotationDeg },
    edges: ellipseEdges(axes, 0, 360),
  };
}

/** The frame whose unit circle carries an arc, starting at parameter 0. */
function arcFrame({ from, to, bulge }: Edge): Frame {
  const lift = (1 - bulge * bulge) / (4 * bulge);
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const u: Point = [lift * dy - dx / 2, -lift * dx - dy / 2];
  return { origin: [from[0] - u[0], from[1] - u[1]], u, v: [-u[1], u[0]] };
}

/** An edge's image. An arc that is stretched more one way than the other becomes several conics. */
export function mapEdge(frame: Frame, edge: Edge): Edge[] {
  if (Math.abs(edge.bulge) > 1e-8 && !principalAxes(frame).isRound) {
    return ellipseEdges(compose(frame, arcFrame(edge)), 0, (720 / Math.PI) * Math.atan(edge.bulge));
  }
  const controls = edge.controls.map((control): ControlPoint => {
    const point = mapPoint(frame, control);
    return control.length === 3 ? [...point, control[2]] : point;
  });
  const bulge = edge.bulge && orientation(frame) * edge.bulge;
  return [{ from: mapPoint(frame, edge.from), to: mapPoint(frame, edge.to), bulge, controls }];
}

export function reversed<Kind extends Edge>(edge: Kind): Kind {
  return { ...edge, from: edge.to, to: edge.from, bulge: 0 - edge.bulge, controls: [...edge.controls].reverse() };
}

/** The point at a parameter from 0 to 1. */
export function pointOn({ from, to, bulge, controls }: Edge, t: number): Point {
  if (bulge !== 0) {
    // The chord from the start is shorter than the whole chord, and turned from it, by the inscribed angles.
    const half = 2 * Math.atan(bulge);
    const chord = turned([0, 0], ((t - 1) * half * 180) / Math.PI, Math.sin(t * half) / Math.sin(half));
    return mapPoint({ ...chord, origin: from }, [to[0] - from[0], to[1] - from[1]]);
  }
  const degree = controls.length + 1;
  let [x, y, total, binomial] = [0, 0, 0, 1];
  [from, ...controls, to].forEach((point, i) => {
    const share = (point[2] ?? 1) * binomial * t ** i * (1 - t) ** (degree - i);
    x += share * point[0];
    y += share * point[1];
    total += share;
    binomial *= (degree - i) / (i + 1);
  });
  return [x / total, y / total];
}
