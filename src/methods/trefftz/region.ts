// The domain as the Trefftz methods see it: sides with two conditions each, the corners between them, and the outside.
import type { Point } from '../../core/schema';
import { type Curve, flatten, pointAt, type Span, slice } from '../../geometry/plane/curve';
import { along, cross, dot, minus, norm, offset, rightOf, times, turn, unit } from '../../geometry/plane/vector';
import { antiderivative } from '../../numerics/quadrature/adaptive';
import { gaussLegendre } from '../../numerics/quadrature/gauss';
import type { Functional } from './functionals';
import { isInteger, type Mode, modesOf, type SideType, type Wedge, wedgeModes } from './wedge';

/** A point of the boundary. The normal points outward, and the curvature is positive where the domain is convex. */
export interface Place {
  point: Point;
  normal: Point;
  curvature: number;
}

export interface Constraint {
  /** Of its derivatives. */
  order: number;
  functional(place: Place): Functional;
  /** What the functional should give. */
  data: number | ((place: Place) => number);
}

export interface Condition extends SideType {
  constraints: [Constraint, Constraint];
  /** What it was made from. Sides that have the same source can meet without a corner. */
  source: unknown;
  /** Set if the side takes a force: the ν of that effective shear. Two such sides meet with no force at their corner. */
  shearNu?: number;
}

/** It runs with the domain on its left. */
export interface Edge {
  curve: Curve;
  condition: Condition;
  name: string;
  /** It meets its neighbours only nearly smoothly, and those kinks are no corners. */
  isApproximate?: boolean;
  /** It starts where the data of an edge break. */
  isPiece?: boolean;
}

export interface Side extends Edge {
  loop: number;
  length: number;
  /** The corners at its start and its end. */
  corners: [Corner | undefined, Corner | undefined];
}

/** Its first side leaves it, and its second arrives. */
export interface Corner extends Wedge {
  at: Point;
  edges: [Side, Side];
  /** The direction of θ = 0. */
  direction: Point;
  /** The modes that a basis may ask for. */
  modes: Mode[];
  /** Second derivatives are in general infinite there. */
  isSingular: boolean;
  /** How much the gradient must jump there, beside a clamped side, as a share of the data; 1 if that is unknown. */
  jump: number;
  /**
   * A misfit of order k at the distance r counts r^(k − 1 + decay). This stays below every λ, since otherwise a fit
   * could hide the mode r^(1 − λ), which has infinite energy, behind a small misfit.
   */
  decay: number;
}

/** The highest λ of a corner's modes. */
export const mostLambda = 12;

export function placeOn(curve: Curve, t: number): Place {
  const velocity = curve.derivative(t);
  const change = (step: number): Point => minus(curve.derivative(t + step), curve.derivative(t - step));
  return {
    point: curve.at(t),
    normal: rightOf(unit(velocity)),
    get curvature() {
      if (curve.isStraight) return 0;
      return cross(velocity, along(times(change(3e-4), 8), change(6e-4), -1)) / 3.6e-3 / norm(velocity) ** 3;
    },
  };
}

export const dataAt = ({ data }: Constraint, place: Place): number => (typeof data === 'number' ? data : data(place));

/** Cuts an edge where its data jump or kink, so that those points are corners. */
function splitAtBreaks(edge: Edge): Edge[] {
  const { curve, condition } = edge;
  const varying = curve.knots ? [] : condition.constraints.filter(({ data }) => typeof data !== 'number');
  const samples = varying.flatMap((each) => [0.13, 0.47, 0.81].map((t) => Math.abs(dataAt(each, placeOn(curve, t)))));
  const breaks = varying
    .flatMap(
      (each) => antiderivative((t) => dataAt(each, placeOn(curve, t)), Math.max(1e-3 * Math.max(...samples))).breaks,
    )
    .sort((a, b) => a - b)
    .filter((t, i, all) => i === 0 || t - all[i - 1] > 1e-5);
  if (breaks.length === 0) return [edge];
  return [0, ...breaks].map((start, i) => ({
    ...edge,
    curve: slice({ curve, start, end: breaks[i] ?? 1 }),
    isPiece: i > 0,
  }));
}

/** Nearly straight spans. They shrink toward a curve's ends, where a sliver of the outside may be thinner than their sag. */
function spansOf({ curve, isApproximate }: Edge): Span[] {
  const ends = curve.isStraight || isApproximate ? [] : [1e-4, 4e-4, 2e-3, 6e-3, 0.015, 0.03, 0.06];
  const stops = [0, ...ends, ...ends.map((t) => 1 - t).reverse(), 1];
  return stops.slice(1).flatMap((end, i) => flatten({ curve, start: stops[i], end }, 0.1));
}

/** The most by which no one gradient meets what both sides ask of it at their corner, over the size of those data. */
function jumpBetween(edges: Side[]): number {
  let size = 0;
  const demands = edges.flatMap(({ curve, condition }, end) =>
    condition.constraints.flatMap((each): { direction: Point; value: number }[] => {
      const place = placeOn(curve, Math.abs(end - 1e-11));
      // A value that varies may have any slope.
      if (each.order === 0)
        return [{ direction: rightOf(place.normal), value: typeof each.data === 'number' ? 0 : Number.NaN }];
      if (each.order > 1) return [];
      size = Math.max(size, ...[place, placeOn(curve, 0.3)].map((at) => Math.abs(dataAt(each, at))));
      return [{ direction: each.functional(place).slice(2, 4) as Point, value: dataAt(each, place) }];
    }),
  );
  const [first, second] =
    demands.length === 3 && edges[0].condition.holdsValue !== edges[0].condition.holdsSlope
      ? demands.slice(1)
      : demands;
  const gradient = along(times(first.direction, first.value), second.direction, second.value);
  const jump = Math.max(...demands.map(({ direction, value }) => Math.abs(dot(direction, gradient) - value)));
  return jump === 0 ? 0 : jump / size || 1;
}

function cornerBetween(before: Side, after: Side, known: Map<string, Mode[]>): Corner | undefined {
  const [end, start] = [placeOn(before.curve, 1), placeOn(after.curve, 0)];
  const direction = unit(after.curve.derivative(0));
  let bend = turn(end.normal, start.normal);
  // In a cusp the tangents cannot tell a sliver of the domain from a sliver of the outside.
  if (Math.abs(bend) > Math.PI - 1e-7) bend = (end.curvature + start.curvature < 0 ? 1 : -1) * Math.abs(bend);
  const isSmooth =
    before.isApproximate || after.isApproximate
      ? Math.abs(bend) < 0.05
      : Math.abs(bend) < 1e-9 && Math.abs(end.curvature - start.curvature) < 1e-6 * (1 + Math.abs(end.curvature));
  if (isSmooth && !after.isPiece && before.condition.source === after.condition.source) return undefined;
  const types = [after, before].map(({ condition: { holdsValue, holdsSlope, nu } }) => ({
    holdsValue,
    holdsSlope,
    nu,
  }));
  const wedge = { angle: Math.PI - bend, sides: types } as Wedge;
  const key = JSON.stringify([wedge.angle.toFixed(13), types]);
  const modes = known.get(key) ?? (wedge.angle < 0.05 ? [] : wedgeModes(wedge, mostLambda));
  known.set(key, modes);
  const least = modes.find(({ lambda }) => !isInteger(lambda))?.lambda[0] ?? Infinity;
  const takesForce = before.condition.shearNu !== undefined && after.condition.shearNu !== undefined;
  // Where only derivatives are fitted, fluid could leak through a corner, which is the mode θ.
  const most = [before, after].some(({ condition }) => condition.constraints[0].order === 0) ? 1 : 0.5;
  const jump = types.some(({ holdsValue, holdsSlope }) => holdsValue && holdsSlope) ? jumpBetween([after, before]) : 0;
  const decay = takesForce ? -1 : modesOf(wedge, [0, 0]).length > 0 ? 0 : Math.min(most, 0.9 * least);
  return { ...wedge, at: start.point, edges: [after, before], direction, modes, isSingular: least < 1, jump, decay };
}

export class Region {
  readonly sides: Side[] = [];
  readonly corners: Corner[] = [];
  /** Twice the area over the perimeter: the length over which the solution can change. */
  readonly thickness: number;
  readonly perimeters: number[] = [];
  /** The boundary as straight pieces: x and y of the start, of the step to the end, and how far the curve may stray. */
  private readonly pieces: number[] = [];

  /** The first loop is the outline, and the others are holes in it. */
  constructor(readonly loops: Edge[][]) {
    const known = new Map<string, Mode[]>();
    const rule = gaussLegendre(3, [0, 1]);
    let [area, perimeter] = [0, 0];
    loops.forEach((edges, loop) => {
      const sides = edges.flatMap(splitAtBreaks).map((edge): Side => {
        let length = 0;
        for (const span of spansOf(edge)) {
          const [from, to] = [pointAt(span, 0), pointAt(span, 1)];
          this.pieces.push(...from, ...minus(to, from), 1.5 * Math.abs(offset(pointAt(span, 0.5), from, to)));
          area += cross(from, to) / 2;
          rule.points.forEach((x, q) => {
            length += rule.weights[q] * norm(slice(span).derivative(x));
          });
        }
        perimeter += length;
        this.perimeters[loop] = (this.perimeters[loop] ?? 0) + length;
        return { ...edge, loop, length, corners: [undefined, undefined] };
      });
      sides.forEach((side, i) => {
        const before = sides.at(i - 1) as Side;
        const corner = cornerBetween(before, side, known);
        [before.corners[1], side.corners[0]] = [corner, corner];
        if (corner) this.corners.push(corner);
      });
      this.sides.push(...sides);
    });
    this.thickness = (2 * area) / perimeter;
  }

  /** The distance to the boundary, with curves given the benefit of the doubt. */
  distanceTo([x, y]: Point): number {
    const { pieces } = this;
    let least = Infinity;
    for (let i = 0; i < pieces.length; i += 5) {
      const [px, py, dx, dy] = [x - pieces[i], y - pieces[i + 1], pieces[i + 2], pieces[i + 3]];
      const t = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy)));
      least = Math.min(least, Math.sqrt((px - t * dx) ** 2 + (py - t * dy) ** 2) + pieces[i + 4]);
    }
    return least;
  }

  /** How far a ray that leaves the boundary runs before it enters the domain. */
  freePath(from: Point, direction: Point): number {
    const { pieces } = this;
    let least = Infinity;
    for (let i = 0; i < pieces.length; i += 5) {
      const [start, step]: Point[] = [
        [pieces[i] - from[0], pieces[i + 1] - from[1]],
        [pieces[i + 2], pieces[i + 3]],
      ];
      const crossing = cross(direction, step);
      const [length, t] = [cross(start, step) / crossing, cross(start, direction) / crossing];
      if (crossing < 0 && length > 1e-9 && t >= -1e-9 && t <= 1 + 1e-9) least = Math.min(least, length);
    }
    return least;
  }

  /** A point outside, at most `wanted` along the normal, that is not much nearer to any other part of the boundary. */
  offsetFrom({ point, normal }: Pick<Place, 'point' | 'normal'>, wanted: number): { at: Point; gap: number } {
    let gap = Math.min(wanted, this.freePath(point, normal) / 2);
    while (gap > 1e-9 && this.distanceTo(along(point, normal, gap)) < 0.85 * gap) gap *= 0.9;
    return { at: along(point, normal, gap), gap };
  }

  /** Points of a loop, which crowd toward the ends of its sides. */
  placesOn(loop: number, count: number): (Pick<Place, 'point' | 'normal'> & { side: Side })[] {
    const sides = this.sides.filter((side) => side.loop === loop);
    return sides.flatMap((side) => {
      const share = Math.ceil(count * Math.max(side.length / this.perimeters[loop], 0.5 / sides.length));
      return Array.from({ length: share }, (_, i) => {
        const t = (i + 0.5) / share;
        const { point, normal } = placeOn(
          side.curve,
          side.corners.some(Boolean) ? Math.sin((Math.PI * t) / 2) ** 2 : t,
        );
        return { point, normal, side };
      });
    });
  }

  /** A point deep inside a hole, and its distance from the hole's edge. */
  centerOf(loop: number): { at: Point; gap: number } {
    const places = this.placesOn(loop, 24);
    const deepest = places.map((place) => this.offsetFrom(place, 1).at).map((at) => ({ at, gap: this.distanceTo(at) }));
    const best = deepest.reduce((a, b) => (b.gap > a.gap ? b : a));
    // The centroid is exact for a circle. It is taken if it is deep, and in sight of the deepest point.
    let [moment, area]: [Point, number] = [[0, 0], 0];
    const ring = this.placesOn(loop, 96).map(({ point }) => minus(point, best.at));
    ring.forEach((point, i) => {
      const next = ring[(i + 1) % ring.length];
      moment = along(moment, along(point, next), cross(point, next));
      area += cross(point, next);
    });
    const arm = times(moment, 1 / (3 * area));
    const centroid = { at: along(best.at, arm), gap: this.distanceTo(along(best.at, arm)) };
    const isSeen = dot(arm, arm) === 0 || this.freePath(best.at, unit(arm)) > norm(arm);
    return isSeen && centroid.gap > 0.7 * best.gap ? centroid : best;
  }
}
