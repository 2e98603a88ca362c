// The shapes that cells are mapped from, their sides, and quadrature rules on both.

import { addUp, range } from '../../core/arrays';
import { remember } from '../../core/memo';
import type { Family } from '../../numerics/polynomials/basis';
import { tensorExponents } from '../../numerics/polynomials/jets';
import {
  armsOf,
  axes,
  combine,
  determinant,
  dot,
  inverseOf,
  mean,
  minus,
  normalTo,
  padded,
  times,
  transform,
  type Vector,
  zero,
} from '../../numerics/polynomials/vector';
import { gaussLegendre } from '../../numerics/quadrature/gauss';
import { tetrahedronRule, triangleRule } from '../../numerics/quadrature/simplex';

/** Points of a reference shape, with three coordinates each. */
export interface Sites {
  points: Float64Array;
  /** Many cells use this very object, so tables at its points are worth keeping. */
  isShared?: boolean;
}

export interface Rule extends Sites {
  weights: Float64Array;
}

export function sitesOf(list: readonly Vector[], isShared = false): Sites {
  const points = new Float64Array(3 * list.length);
  for (let q = 0; q < list.length; q++) for (let a = 0; a < 3; a++) points[3 * q + a] = list[q][a];
  return { points, isShared };
}

export const siteAt = ({ points }: Sites, q: number): Vector => padded(points, 3 * q, 3);

/** A rule on the shape that is spanned by an origin and further corners. */
function placeRule(rule: Rule, corners: Vector[], scale: number): Rule {
  const arms = armsOf(corners);
  const points = new Float64Array(rule.points.length);
  for (let q = 0; q < rule.weights.length; q++) points.set(combine(arms, siteAt(rule, q), corners[0]), 3 * q);
  return { points, weights: scale === 1 ? rule.weights : rule.weights.map((weight) => scale * weight) };
}

let sharedFacets = 0;

/** A side of a reference shape, a part of one, or a ridge between two. */
export class Facet {
  private readonly rules = new Map<number, Rule>();
  /** Positive if many cells use this very object. */
  readonly id: number;

  /**
   * `corners` are the images of the shape's origin and unit points. `normal` points outwards, and is as long as the
   * facet's measure over its shape's. `width` is the extent of the cell's normal · ξ.
   */
  constructor(
    readonly shape: Reference,
    readonly corners: Vector[],
    readonly normal: Vector,
    readonly width: number,
    isShared = false,
  ) {
    this.id = isShared ? ++sharedFacets : 0;
  }

  at(place: Vector): Vector {
    return combine(armsOf(this.corners), place, this.corners[0]);
  }

  /** Its own coordinates of a point, and last the point's height above it. */
  placeOf(point: Vector): Vector {
    return transform(inverseOf([...armsOf(this.corners), this.normal]), minus(point, this.corners[0]));
  }

  /** The part between the least and greatest of its own coordinates. */
  part(low: Vector, high: Vector): Facet {
    const lengths = range(this.shape.dimension).map((axis) => high[axis] - low[axis]);
    const corners = [low, ...lengths.map((length, axis) => combine([axes[axis]], [length], low))].map((place) =>
      this.at(place),
    );
    const scale = lengths.reduce((a, b) => a * b, 1);
    return new Facet(this.shape, corners, times(this.normal, scale), this.width * scale);
  }

  /** Its weights are those of the facet's shape. */
  rule(count: number): Rule {
    if (this.id === 0) return placeRule(this.shape.rule(count), this.corners, 1);
    return remember(this.rules, count, () => ({
      ...placeRule(this.shape.rule(count), this.corners, 1),
      isShared: true,
    }));
  }
}

/** The unit simplex, the unit cube, or one polytope in the unit cube. */
export class Reference {
  private readonly rules = new Map<number, Rule>();
  private readonly facets = new Map<number, Facet>();
  readonly center: Vector;

  /**
   * A cube's corners, and those of each of its sides, count with axis 0 fastest. A polytope is tiled by `pieces`, which
   * are simplices of its corners and its center, whose index is the number of corners. Its sides are simplices too.
   */
  constructor(
    readonly family: Family,
    readonly dimension: number,
    readonly corners: Vector[],
    readonly sides: number[][],
    readonly pieces: number[][] = [],
  ) {
    this.center = mean(corners);
  }

  pointsOf(indices: readonly number[]): Vector[] {
    return indices.map((index) => this.corners[index] ?? this.center);
  }

  /** With `count` points along each axis: exact to degree 2 · count − 1. */
  rule(count: number): Rule {
    if (this.family !== 'polytope')
      return remember(this.rules, count, () => ({ ...this.standardRule(count), isShared: true }));
    const rule = referenceOf('simplex', this.dimension).rule(count);
    const size = rule.weights.length;
    const joined = {
      points: new Float64Array(3 * size * this.pieces.length),
      weights: new Float64Array(size * this.pieces.length),
    };
    this.pieces.forEach((piece, i) => {
      const corners = this.pointsOf(piece);
      const { points, weights } = placeRule(rule, corners, Math.abs(determinant(armsOf(corners))));
      joined.points.set(points, 3 * size * i);
      joined.weights.set(weights, size * i);
    });
    return joined;
  }

  private standardRule(count: number): Rule {
    const { dimension } = this;
    if (this.family === 'simplex' && dimension > 1) {
      const { points, weights } = (dimension === 2 ? triangleRule : tetrahedronRule)(2 * count - 1);
      return { ...sitesOf(range(weights.length).map((q) => padded(points, dimension * q, dimension))), weights };
    }
    const line = gaussLegendre(count, [0, 1]);
    const nodes = tensorExponents(dimension, count - 1).map((node) => node.slice(0, dimension));
    return {
      ...sitesOf(nodes.map((node) => padded([...node.map((i) => line.points[i]), 0]))),
      weights: Float64Array.from(nodes, (node) => node.reduce((product, i) => product * line.weights[i], 1)),
    };
  }

  /** The side whose origin and unit points are the first `dimension` of these corners. */
  facet(indices: readonly number[]): Facet {
    const { family, dimension } = this;
    const make = (): Facet => {
      const corners = this.pointsOf(indices.slice(0, dimension));
      const piece = this.pieces.find((candidate) => indices.every((index) => candidate.includes(index)));
      const either = normalTo(armsOf(corners));
      const normal = times(
        either,
        Math.sign(dot(either, minus(corners[0], piece ? mean(this.pointsOf(piece)) : this.center))),
      );
      const heights = this.corners.map((corner) => dot(corner, normal));
      const shape = referenceOf(family === 'cube' || dimension < 3 ? 'cube' : 'simplex', dimension - 1);
      return new Facet(shape, corners, normal, Math.max(...heights) - Math.min(...heights), family !== 'polytope');
    };
    return family === 'polytope'
      ? make()
      : remember(this.facets, indices[0] + 8 * (indices[1] ?? 0) + 64 * (indices[2] ?? 0), make);
  }

  /** How far a point is outside, in reference coordinates. It is negative inside. */
  excess(point: Vector): number {
    const { family, dimension } = this;
    if (family === 'polytope') {
      const simplex = referenceOf('simplex', dimension);
      const pieces = this.pieces.map((piece) => this.pointsOf(piece));
      return Math.min(
        ...pieces.map((piece) => simplex.excess(transform(inverseOf(armsOf(piece)), minus(point, piece[0])))),
      );
    }
    const used = point.slice(0, dimension);
    return Math.max(-Math.min(...used), (family === 'cube' ? Math.max(...used) : addUp(used)) - 1);
  }
}

const known = /* @__PURE__ */ new Map<number, Reference>();

/** A cube's side 2a + e is where coordinate a is e. A simplex's side i is opposite corner i. */
export function referenceOf(family: 'simplex' | 'cube', dimension: number): Reference {
  return remember(known, family === 'cube' ? dimension : 4 + dimension, () => {
    const corners = family === 'cube' ? tensorExponents(dimension, 1) : [zero, ...axes.slice(0, dimension)];
    const isOn = (side: number, corner: number): boolean =>
      family === 'cube' ? corners[corner][side >> 1] === side % 2 : corner !== side;
    const sides = range(family === 'cube' ? 2 * dimension : dimension + 1).map((side) =>
      range(corners.length).filter((corner) => isOn(side, corner)),
    );
    return new Reference(family, dimension, corners, sides);
  });
}
