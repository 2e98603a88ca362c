// Finds the straight lines, arcs and smooth curves that a path of short straight edges stands for.
import type { Point } from '../../core/schema';
import { arc, type Curve, line, type Span } from './curve';
import { fitSpline } from './fit-spline';
import { snapDistance } from './frame';
import { distance, minus, offset, radians, turn } from './vector';

export interface Path {
  /** Edge i runs from point i to point i + 1. A closed path does not repeat its first point. */
  points: Point[];
  isClosed: boolean;
  /** Points that lie in the middle of a second-order edge, and so are never corners. */
  isMiddle?: (point: number) => boolean;
  /** Edges that are curves already, and end any run. */
  isFixed?: (edge: number) => boolean;
}

/** Edges `first` to `last` − 1, counted on past the end of a closed path. */
type Run = [first: number, last: number];
type Bend = 'flat' | 'gentle' | 'corner';

const gentleTurn = radians(35);
/** Gmsh gives a small circle seven edges, so a loop of that many equal chords is a circle although it turns sharply. */
const leastCircleEdges = 7;
const tolerance = snapDistance / 2;

class Fitter {
  readonly count: number;
  readonly edgeCount: number;
  readonly spans: (Span | undefined)[];
  private readonly turns: number[];
  private bends: Bend[] = [];

  constructor(private readonly path: Path) {
    this.count = path.points.length;
    this.edgeCount = path.isClosed ? this.count : this.count - 1;
    this.spans = new Array(this.edgeCount).fill(undefined);
    this.turns = path.points.map((_, i) => (this.isEnd(i) ? 0 : turn(this.direction(i - 1), this.direction(i))));
  }

  wrap = (i: number): number => (i + this.count) % this.count;
  point = (i: number): Point => this.path.points[this.wrap(i)];
  direction = (edge: number): Point => minus(this.point(edge + 1), this.point(edge));
  length = (edge: number): number => distance(this.point(edge), this.point(edge + 1));
  turnAt = (i: number): number => this.turns[this.wrap(i)];
  bendAt = (i: number): Bend => this.bends[this.wrap(i)];
  isMiddle = (i: number): boolean => this.path.isMiddle?.(this.wrap(i)) ?? false;

  isEnd(i: number): boolean {
    const { isClosed, isFixed } = this.path;
    return (!isClosed && (i === 0 || i === this.count - 1)) || Boolean(isFixed?.(i) || isFixed?.(this.wrap(i - 1)));
  }

  /** The longest runs of edges whose inner points all pass `joins`. */
  runs(joins: (point: number) => boolean): Run[] {
    const breaks = this.path.points.flatMap((_, i) => (this.isEnd(i) || !joins(i) ? [i] : []));
    if (breaks.length === 0) return [[0, this.count]];
    if (this.path.isClosed) breaks.push(breaks[0] + this.count);
    return breaks.slice(1).map((last, i) => [breaks[i], last]);
  }

  isStraight([first, last]: Run): boolean {
    for (let i = first + 1; i < last; i++) {
      if (!(Math.abs(offset(this.point(i), this.point(first), this.point(last))) <= tolerance)) return false;
    }
    return true;
  }

  /** The angle of the arc through all of a run's points, if there is one. */
  arcAngle([first, last]: Run): number | undefined {
    if (this.isStraight([first, last])) return 0;
    const [from, to] = [this.point(first), this.point(last)];
    // By the inscribed-angle theorem, the chords from an arc's ends to any point of it turn through half its angle.
    const halfAngle = (i: number): number => turn(minus(this.point(i), from), minus(to, this.point(i)));
    const half = halfAngle((first + last) >> 1);
    for (let i = first + 1; i < last; i++) {
      const lever = (distance(from, this.point(i)) * distance(to, this.point(i))) / distance(from, to);
      if (!(Math.abs(halfAngle(i) - half) * lever <= tolerance)) return undefined;
    }
    return 2 * half;
  }

  assign([first, last]: Run, curve: Curve, parameter: (point: number) => number): void {
    for (let i = first; i < last; i++) this.spans[this.wrap(i)] = { curve, start: parameter(i), end: parameter(i + 1) };
  }

  assignArc(run: Run, angle: number): void {
    const [from, to] = [this.point(run[0]), this.point(run[1])];
    const fraction = (i: number): number =>
      angle === 0
        ? distance(from, this.point(i)) / distance(from, to)
        : 1 - (2 * turn(minus(this.point(i), from), minus(to, from))) / angle;
    this.assign(run, arc(from, to, angle), (i) => (i === run[0] ? 0 : i === run[1] ? 1 : fraction(i)));
  }

  /** Fits a whole closed path with one circle, as two arcs, if it lies on one. */
  fitCircle(): boolean {
    const middle = this.count >> 1;
    const halves: Run[] = [
      [0, middle],
      [middle, this.count],
    ];
    const [one, other] = halves.map((half) => this.arcAngle(half) ?? 0);
    if (Math.abs(Math.abs(one + other) - 2 * Math.PI) * distance(this.point(0), this.point(middle)) > 8 * tolerance) {
      return false;
    }
    this.assignArc(halves[0], one);
    this.assignArc(halves[1], Math.sign(one) * 2 * Math.PI - one);
    return true;
  }

  classify(): void {
    const isFlat = (i: number): boolean =>
      Math.abs(this.turns[i]) < 1e-3 &&
      Math.abs(offset(this.point(i), this.point(i - 1), this.point(i + 1))) < tolerance;
    this.bends = this.turns.map((angle, i) => {
      if (this.isEnd(i)) return 'corner';
      const [before, after] = [this.turnAt(i - 1), this.turnAt(i + 1)];
      const isInflection = before * after < -1e-6 && Math.max(Math.abs(before), Math.abs(after)) < gentleTurn;
      if (isFlat(i) && !(isInflection && !this.isMiddle(i) && Math.abs(this.turnAt(i + 2)) > 1e-3)) return 'flat';
      // Beside the middle of an edge, a smooth curve turns about as much as it does there.
      const beside = Math.max(Math.abs(before), Math.abs(after));
      const most = this.isMiddle(i + 1) ? 1.5 * beside : Math.min(gentleTurn, 4 * beside);
      return this.isMiddle(i) || Math.abs(angle) <= most ? 'gentle' : 'corner';
    });
    // A very fine curve looks flat at every point.
    for (const run of this.runs((i) => this.bends[i] === 'flat')) {
      if (!this.isStraight(run)) for (let i = run[0] + 1; i < run[1]; i++) this.bends[this.wrap(i)] = 'gentle';
    }
  }

  /** An edge is straight if it continues a straight line, or is much longer than the edges that it turns into. */
  isCurved(edge: number): boolean {
    const [start, end] = [this.bendAt(edge), this.bendAt(edge + 1)];
    const beside = Math.max(
      start === 'gentle' ? this.length(edge - 1) : 0,
      end === 'gentle' ? this.length(edge + 1) : 0,
    );
    if (start === 'flat' || end === 'flat') return false;
    return this.isMiddle(edge) || this.isMiddle(edge + 1) || this.length(edge) <= 3.5 * beside;
  }

  /** Where the longest arc that starts at `first` ends. Any three points lie on an arc, so it takes four to count. */
  arcEnd(first: number, limit: number): number {
    if (this.arcAngle([first, limit]) !== undefined && limit - first > 2) return limit;
    let good = first + 2;
    for (let bad = limit; bad - good > 1; ) {
      const middle = (good + bad) >> 1;
      if (this.arcAngle([first, middle]) === undefined) bad = middle;
      else good = middle;
    }
    return good > first + 2 ? good : first + 1;
  }

  /** Fits arcs of clearly different radii, with single straight edges between them, if they cover the run. */
  fitArcs([first, last]: Run): boolean {
    const arcs: { run: Run; angle: number }[] = [];
    let previous = Number.NaN;
    for (let start = first; start < last; ) {
      const run: Run = [start, this.arcEnd(start, last)];
      const angle = this.arcAngle(run) ?? 0;
      const curvature = (2 * Math.sin(angle / 2)) / distance(this.point(run[0]), this.point(run[1]));
      if (Math.abs(curvature - previous) <= 0.25 * Math.abs(curvature)) return false;
      arcs.push({ run, angle });
      [previous, start] = [curvature, run[1]];
    }
    for (const { run, angle } of arcs) this.assignArc(run, angle);
    return true;
  }

  fitRun(run: Run): void {
    const [first, last] = run;
    if (last - first === 2 && this.isMiddle(first + 1)) this.assignArc(run, this.arcAngle(run) ?? 0);
    if (last - first < 3) return;
    const isPeriodic = last - first === this.count && this.bendAt(first) === 'gentle';
    if (isPeriodic && this.fitCircle()) return;
    const start = isPeriodic ? this.wrap(this.arcEnd(first, last)) : first;
    if (this.fitArcs([start, start + last - first])) return;
    const points = Array.from({ length: last - first + 1 }, (_, i) => this.point(first + i));
    const meeting = (point: number, edge: number): Point | undefined =>
      this.bendAt(point) === 'gentle' ? this.direction(edge) : undefined;
    const curve = fitSpline(points, isPeriodic ? 'periodic' : [meeting(first, first - 1), meeting(last, last)]);
    this.assign(run, curve, (i) => curve.knots[i - first]);
  }

  fitCurves(): void {
    const isRegular = this.turns.every((angle) => Math.abs(angle / this.turns[0] - 1) < 0.01);
    if (this.path.isClosed && this.count >= leastCircleEdges && isRegular && this.fitCircle()) return;
    this.classify();
    const joins = (i: number): boolean => this.bends[i] === 'gentle' && this.isCurved(i - 1) && this.isCurved(i);
    for (const run of this.runs(joins)) this.fitRun(run);
  }

  /** Covers a run with as few lines as keep its points within the tolerance (Douglas and Peucker). */
  fitLines([first, last]: Run): void {
    if (this.isStraight([first, last])) {
      this.assignArc([first, last], 0);
      return;
    }
    const away = (i: number): number => Math.abs(offset(this.point(i), this.point(first), this.point(last)));
    let farthest = (first + last) >> 1;
    for (let i = first + 1; i < last; i++) if (away(i) > away(farthest)) farthest = i;
    this.fitLines([first, farthest]);
    this.fitLines([farthest, last]);
  }

  finish(): Span[] {
    const isOpen = (edge: number): boolean => this.spans[this.wrap(edge)] === undefined;
    for (const run of this.runs((i) => isOpen(i - 1) && isOpen(i) && Math.abs(this.turns[i]) < 1e-3)) {
      if (isOpen(run[0]) && run[1] - run[0] > 1) this.fitLines(run);
    }
    return this.spans.map((span, i) => span ?? { curve: line(this.point(i), this.point(i + 1)), start: 0, end: 1 });
  }
}

/** For each edge, the part of a line or curve that it stands for. Edges of one run share their curve. */
export function fitCurves(path: Path): Span[] {
  const fitter = new Fitter(path);
  fitter.fitCurves();
  return fitter.finish();
}

/** As `fitCurves`, but only joins edges that lie in one line. */
export function fitLines(path: Path): Span[] {
  return new Fitter(path).finish();
}
