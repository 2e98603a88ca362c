// How skewed and how stretched a grid of streamlines and vertical lines is.
import * as v from 'valibot';
import { InputError } from '../../core/errors';
import { checkLimit } from '../../core/limits';
import { finite, object, type Point, parse } from '../../core/schema';
import { formatNumber, formatPoint } from '../../core/text';
import { differenceWeights } from '../../numerics/differences';

export interface StreamlineGrid {
  /** The stations, ascending. */
  x: ArrayLike<number>;
  /** ψ of each streamline, ascending. */
  streamFunction: ArrayLike<number>;
  /** y[i][j] is the height of streamline j at station i. */
  y: readonly ArrayLike<number>[];
}

export interface Worst {
  value: number;
  at: Point;
}

export interface GridQualitySummary {
  /** The largest |sin α|, where α is a streamline's inclination. It is the cosine of the angle between grid lines. */
  maxDistortion: Worst;
  /** The same without the nodes on the boundary. */
  maxInteriorDistortion: Worst;
  /** The aspect ratio that is farthest from 1. */
  worstAspectRatio: Worst;
  /** Whether the Jacobian changes its sign: the flow reverses, and streamlines cannot be coordinates. */
  isFolded: boolean;
  warnings: string[];
}

export interface NodeQuality {
  /** The metric: E = 1 + y_x², F = y_x y_ψ and G = y_ψ². */
  metric: { E: number; F: number; G: number };
  /** y_ψ, which is 1/u. */
  jacobian: number;
  /** The lengths of a cell along the streamline and across it. */
  arcLengths: [along: number, across: number];
  inclinationDeg: number;
  /** sin α. */
  distortion: number;
  /** Across over along. It is the product of the next two. */
  aspectRatio: number;
  /** Δψ/Δx. */
  spacingFactor: number;
  /** √(G/E), which is 1 over the speed. */
  flowFactor: number;
}

export interface GridQuality extends GridQualitySummary {
  grid: StreamlineGrid;
  /** At station i and streamline j. */
  node(i: number, j: number): NodeQuality;
  toJSON(): GridQualitySummary;
}

function checkGrid(given: StreamlineGrid): { x: number[]; streamFunction: number[]; y: number[][] } {
  const toList = (input: unknown): unknown => (ArrayBuffer.isView(input) ? Array.from(input as Float64Array) : input);
  const numbers = v.pipe(v.unknown(), v.transform(toList), v.array(finite), v.minLength(3, 'at least three numbers'));
  const grid = parse(object({ x: numbers, streamFunction: numbers, y: v.array(numbers) }), given, 'grid');
  checkLimit(grid.x.length * grid.streamFunction.length, 4e6, 'nodes');
  for (const name of ['x', 'streamFunction'] as const) {
    const i = grid[name].findIndex((value, k) => value <= grid[name][k - 1]);
    if (i > 0)
      throw new InputError(`grid.${name} must ascend, but entry ${i} is ${grid[name][i]}, after ${grid[name][i - 1]}.`);
  }
  if (grid.y.length !== grid.x.length || grid.y.some(({ length }) => length !== grid.streamFunction.length)) {
    throw new InputError(
      `grid.y must have a list for each of the ${grid.x.length} stations, each of ${grid.streamFunction.length} heights.`,
    );
  }
  return grid;
}

/** The skewness and the aspect ratio of a grid of streamlines. They describe its geometry, and are no measure of error. */
export function gridQuality(given: StreamlineGrid): GridQuality {
  const grid = checkGrid(given);
  const { x, streamFunction: stream, y } = grid;
  const firsts = x.map((_, i) => Math.max(0, Math.min(x.length - 3, i - 1)));
  const weights = x.map((at, i) => differenceWeights(x.slice(firsts[i], firsts[i] + 3), at, 1));
  const node = (i: number, j: number): NodeQuality => {
    if (y[i]?.[j] === undefined)
      throw new InputError(`There is no node (${i}, ${j}) in a grid of ${x.length} × ${stream.length}.`);
    const [left, right] = [Math.max(0, i - 1), Math.min(x.length - 1, i + 1)];
    const [below, above] = [Math.max(0, j - 1), Math.min(stream.length - 1, j + 1)];
    const slope = weights[i].reduce((sum, weight, k) => sum + weight * (y[firsts[i] + k][j] - y[i][j]), 0);
    const jacobian = (y[i][above] - y[i][below]) / (stream[above] - stream[below]);
    const [along, across] = [(x[right] - x[left]) / (right - left), (stream[above] - stream[below]) / (above - below)];
    const stretch = Math.sqrt(1 + slope * slope);
    return {
      metric: { E: 1 + slope * slope, F: slope * jacobian, G: jacobian * jacobian },
      jacobian,
      arcLengths: [stretch * along, Math.abs(jacobian) * across],
      inclinationDeg: (Math.atan(slope) * 180) / Math.PI,
      distortion: slope / stretch,
      aspectRatio: (Math.abs(jacobian) * across) / (stretch * along),
      spacingFactor: across / along,
      flowFactor: Math.abs(jacobian) / stretch,
    };
  };
  const worst = [0, 0, 1].map((value): Worst => ({ value, at: [x[1], y[1][1]] }));
  let fold: Point | undefined;
  y.forEach((heights, i) => {
    heights.forEach((height, j) => {
      const { distortion, aspectRatio } = node(i, j);
      const [size, at]: [number, Point] = [Math.abs(distortion), [x[i], height]];
      const isInterior = i > 0 && j > 0 && i < x.length - 1 && j < stream.length - 1;
      if (size > worst[0].value) worst[0] = { value: size, at };
      if (isInterior && size > worst[1].value) worst[1] = { value: size, at };
      if (Math.abs(Math.log(aspectRatio)) > Math.abs(Math.log(worst[2].value))) worst[2] = { value: aspectRatio, at };
      if (height <= heights[j - 1]) fold ??= at;
    });
  });
  const warnings: string[] = [];
  if (worst[0].value > Math.SQRT1_2) {
    const angle = formatNumber((Math.asin(worst[0].value) * 180) / Math.PI, 3);
    warnings.push(
      `A streamline slopes at ${angle}° at ${formatPoint(worst[0].at)}. Past 45°, differences on this grid lose accuracy.`,
    );
  }
  if (fold) warnings.push(`The Jacobian changes its sign at ${formatPoint(fold)}, so the flow reverses there.`);
  const summary = {
    maxDistortion: worst[0],
    maxInteriorDistortion: worst[1],
    worstAspectRatio: worst[2],
    isFolded: !!fold,
    warnings,
  };
  return { ...summary, grid, node, toJSON: () => summary };
}
