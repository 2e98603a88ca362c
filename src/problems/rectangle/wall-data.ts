// The data on a rectangle's four walls as a chain of Poisson equations takes them: u and its Laplacians, and slopes.

import { binomial } from '../../core/arrays';
import type { Point } from '../../core/schema';
import { formatList, formatPoint } from '../../core/text';
import {
  axisAlong,
  type Box,
  type Edges,
  type Grid,
  pointOnWall,
  walls,
  zeroEdges,
} from '../../methods/rectangle/grid';
import { differentiateChebyshev, evaluateChebyshev, fitChebyshev } from '../../numerics/chebyshev';
import type { EdgeSampler } from '../biharmonic/boundary';

/** One datum for each order of the equation. */
export interface WallCondition {
  /** u, Δu, Δ²u, …; or u, ∂²u/∂n², ∂⁴u/∂n⁴, …; or u, ∂u/∂n, ∂²u/∂n². */
  form: 'laplacians' | 'evenDerivatives' | 'normalDerivatives';
  data: EdgeSampler[];
  /** If given, the second even derivative is really ∂²u/∂n² + nu · ∂²u/∂t². */
  nu?: number;
}

export interface WallData {
  isClamped: boolean[];
  /** Corners at which the data disagree, so that no grid is accurate close by. */
  singularPoints: Point[];
  warnings: string[];
  /** By level. A clamped wall's highest level is unknown, and zero but for its corners. */
  sample(grid: Grid): { edges: Edges[]; slopes: Edges };
}

/** A function of the fraction of a wall's length. */
type Line = (t: number) => number;

/** The two walls that meet at each corner, and the fraction of each at which they do. */
const corners = [0, 1].flatMap((x) =>
  [0, 1].map((y) => [
    [x, y],
    [2 + y, x],
  ]),
);

class Wall {
  readonly isClamped: boolean;
  readonly length: number;
  readonly lines: Line[];
  isRough = false;
  private readonly series: number[][][] = [];

  constructor(
    box: Box,
    wall: number,
    private readonly condition: WallCondition,
  ) {
    const normal = [0, 1].map((axis) => (axis === wall >> 1 ? 2 * (wall & 1) - 1 : 0));
    this.length = box.size[axisAlong(wall)];
    this.lines = condition.data.map((datum) => (t) => datum(pointOnWall(box, wall, t), normal));
    this.isClamped = condition.form === 'normalDerivatives' && this.lines.length > 1;
  }

  /** A derivative of one of the data along the wall. */
  derivative(index: number, order: number, t: number): number {
    if (order === 0) return this.lines[index](t);
    if (this.condition.data[index].constant !== undefined) return 0;
    if (!this.series[index]) {
      const { coefficients, isResolved } = fitChebyshev(this.lines[index]);
      this.series[index] = [coefficients];
      this.isRough ||= !isResolved;
    }
    const series = this.series[index];
    while (series.length <= order) series.push(differentiateChebyshev(series[series.length - 1]));
    return evaluateChebyshev(series[order], t) / this.length ** order;
  }

  /** Δᵖu = (∂²/∂n² + ∂²/∂t²)ᵖu, unless it is unknown. */
  laplacian(power: number, t: number): number | undefined {
    const { form, nu = 0 } = this.condition;
    if (form === 'laplacians') return this.lines[power](t);
    if (this.isClamped && power === this.lines.length - 1) return undefined;
    let sum = 0;
    for (let i = 0; i <= power; i++) {
      const weight = i < power ? (1 - nu) * binomial(power, i) : 1;
      sum += weight * this.derivative(this.isClamped ? 2 * i : i, 2 * (power - i), t);
    }
    return sum;
  }

  /** Where two clamped walls meet, the unknown Laplacian is the sum of one such part from each. */
  cornerPart(t: number): number {
    return this.lines.length === 2 ? this.derivative(0, 2, t) : this.derivative(0, 4, t) + this.derivative(2, 2, t);
  }

  /** The slope of u along the wall and out through one of its ends. Differences take data that are rough elsewhere. */
  slopeAtEnd(end: number): number {
    const [here, near, far] = [0, 1e-5, 2e-5].map((depth) => this.lines[0](Math.abs(end - depth)));
    return (3 * here - 4 * near + far) / (2e-5 * this.length);
  }
}

const sizeOf = (lines: Line[]): number =>
  Math.max(...lines.flatMap((line) => [0, 0.17, 0.38, 0.5, 0.71, 0.93, 1].map((t) => Math.abs(line(t)))));

export function prepareWalls(box: Box, conditions: WallCondition[]): WallData {
  const sides = walls.map((wall) => new Wall(box, wall, conditions[wall]));
  const powers = [...conditions[0].data.keys()];
  const length = Math.min(...box.size);
  // The size of u that the data imply, against which a disagreement counts.
  const scale = Math.max(
    ...powers.map((p) => length ** (2 * p) * sizeOf(sides.map((side) => (t) => side.laplacian(p, t) ?? 0))),
    ...sides.map((side) => (side.isClamped ? length * sizeOf([side.lines[1]]) : 0)),
  );
  const singularPoints: Point[] = [];
  const cornerValues = corners.map((pair) => {
    const ends = pair.map(([wall, t]) => ({ side: sides[wall], t }));
    const gaps = ends.map(({ side, t }, k) =>
      side.isClamped ? (length * (side.lines[1](t) - ends[1 - k].side.slopeAtEnd(ends[1 - k].t))) / 100 : 0,
    );
    const values = powers.map((power) => {
      const known = ends.flatMap(({ side, t }) => side.laplacian(power, t) ?? []);
      if (known.length === 0) return undefined;
      gaps.push(length ** (2 * power) * (known[0] - known[known.length - 1]));
      return (known[0] + known[known.length - 1]) / 2;
    });
    if (gaps.some((gap) => Math.abs(gap) > 1e-6 * scale)) singularPoints.push(pointOnWall(box, pair[0][0], pair[0][1]));
    return { values, ends };
  });

  const warnings = [
    singularPoints.length > 0 &&
      `The boundary data of the edges that meet at the corner ${formatList(singularPoints.map(formatPoint))} disagree ` +
        'there. The error estimate leaves out a tenth of the shorter side round such a corner.',
    sides.some(({ isRough }) => isRough) &&
      'The boundary data are not smooth, so the Laplacians that were derived from them may be wrong. Give those directly.',
  ].filter((warning) => warning !== false);

  function sample(grid: Grid): { edges: Edges[]; slopes: Edges } {
    const along = (read: (side: Wall, t: number) => number): Edges =>
      zeroEdges(grid).map((edge, wall) => edge.map((_, i) => read(sides[wall], i / (edge.length - 1))));
    const edges = powers.map((power) => along((side, t) => side.laplacian(power, t) ?? 0));
    cornerValues.forEach(({ values, ends }, corner) => {
      values.forEach((known, power) => {
        const value = known ?? ends.reduce((sum, { side, t }) => sum + side.cornerPart(t), 0);
        for (const [wall, t] of corners[corner]) edges[power][wall][t * (edges[power][wall].length - 1)] = value;
      });
    });
    return { edges, slopes: along((side, t) => (side.isClamped ? side.lines[1](t) : 0)) };
  }
  return { isClamped: sides.map(({ isClamped }) => isClamped), singularPoints, warnings, sample };
}
