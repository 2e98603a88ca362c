// Finds what Gauss points can miss in data given as a function: jumps, and narrow peaks.

import { largest } from '../../core/arrays';
import { type Forcing, seriesPerComponent, withNodes } from '../curve';
import { ruleOf } from './rule';
import type { SeriesCurve } from './series';

/** Data are checked at this many evenly spaced points. A feature that fits between two of them can go unseen. */
const scanCount = 2048;

const lengthOf = (nodes: Float64Array): number => nodes[nodes.length - 1] - nodes[0];

/** A cell near x is not split below this width, at which its points would be blurred by rounding. */
export const leastWidth = (nodes: Float64Array, x: number, fraction = 0): number =>
  Math.max(Math.max(1e-30, fraction) * lengthOf(nodes), 2e-11 * Math.abs(x));

/** How far inside its cell a probe next to the node x stays. */
const inset = (x: number, width: number): number => Math.min(width / 256, Math.max(1e-13 * width, 2e-15 * Math.abs(x)));

/** The scan's points in [a, b], and a point just inside each end. The odd offset keeps them off round numbers. */
function probesIn(nodes: Float64Array, a: number, b: number): number[] {
  const step = lengthOf(nodes) / scanCount;
  const [first, last] = [a + inset(a, b - a), b - inset(b, b - a)];
  const probes = [first];
  for (let i = Math.ceil((first - nodes[0]) / step - 0.382); ; i++) {
    const x = nodes[0] + (i + 0.382) * step;
    if (x >= last) return [...probes, last];
    if (x > first) probes.push(x);
  }
}

/** The first point past a jump of g inside (a, b), to rounding. It follows the step that differs most from the rest. */
export function findJump(g: (x: number) => number, a: number, b: number): number | undefined {
  let [low, high] = [a + inset(a, b - a), b - inset(b, b - a)];
  let first = 0;
  while (high - low > Math.max(2e-15 * Math.abs(high), 1e-17 * (b - a))) {
    const points = [0, 0.19, 0.38, 0.57, 0.76].map((t) => low + t * (high - low)).concat(high);
    const values = points.map((x) => g(x));
    const slopes = values.slice(1).map((value, i) => (value - values[i]) / (points[i + 1] - points[i]));
    const median = slopes.toSorted((p, q) => p - q)[2];
    const excess = slopes.map((slope, i) => Math.abs(slope - median) * (points[i + 1] - points[i]));
    const most = Math.max(...excess);
    first ||= most;
    if (!(most > 1e-3 * first && most > 1e-11 * Math.max(...values.map(Math.abs)))) return undefined;
    const part = excess.indexOf(most);
    [low, high] = [points[part], points[part + 1]];
  }
  // A pole at an end of the cell draws the search there too.
  return low - a > 4 * inset(a, b - a) && b - high > 4 * inset(b, b - a) ? high : undefined;
}

/** The mesh with nodes added until polynomials of this degree follow g, or undefined if that takes too many. */
export function resolveData(
  nodes: Float64Array,
  g: (x: number) => number,
  degree: number,
  tolerance: number,
): Float64Array | undefined {
  const { points, weights } = ruleOf(degree);
  const barycentric = points.map((t, j) => (-1) ** j * Math.sqrt(t * (1 - t) * weights[j]));
  const cells = Array.from(nodes.subarray(1), (b, i) => [nodes[i], b]);
  const cuts: number[] = [];
  let area = 0;
  for (const [a, b] of cells) {
    const values = points.map((t) => g(a + t * (b - a)));
    area = Math.max(area, (b - a) * values.reduce((sum, value, j) => sum + weights[j] * Math.abs(value), 0));
    let error = 0;
    for (const x of probesIn(nodes, a, b)) {
      let [above, below] = [0, 0];
      for (let j = 0; j < degree; j++) {
        const weight = barycentric[j] / ((x - a) / (b - a) - points[j] || 1e-100);
        above += weight * values[j];
        below += weight;
      }
      error = Math.max(error, Math.abs(g(x) - above / below));
    }
    const isFollowed =
      error <= Math.max(tolerance, 1e-12) * largest(values) || error * (b - a) <= 1e-5 * tolerance * area;
    if (isFollowed || b - a <= leastWidth(nodes, a)) continue;
    const cut = findJump(g, a, b) ?? (a + b) / 2;
    if (cuts.push(cut) > 20_000) return undefined;
    cells.push([a, cut], [cut, b]);
  }
  return withNodes(nodes, cuts);
}

type ForcingAt = (points: Float64Array) => Forcing;

/** A jump of f inside a cell, with the states held at their values in its middle. */
export function findForcingJump(
  curve: SeriesCurve,
  cell: number,
  forcingAt: ForcingAt,
  parameter: number,
): number | undefined {
  const [a, b] = curve.nodes.subarray(cell);
  const states = curve.sample([(a + b) / 2]).subarray(0, 4 * curve.components);
  const point = new Float64Array(1);
  const forcing = forcingAt(point);
  const mixed = (x: number): number => {
    point[0] = x;
    return forcing
      .values(states, parameter)
      .reduce((sum, value, i) => sum + value / ((i + Math.PI) * (curve.sizes[i] || 1)), 0);
  };
  return findJump(mixed, a, b);
}

/** Nodes at the places where f differs from the solution's fourth derivative by more than the tails explain. */
export function findHiddenForcing(
  curve: SeriesCurve,
  forcingAt: ForcingAt,
  parameter: number,
  tolerance: number,
): number[] {
  const { nodes, components: m, sizes } = curve;
  const all: number[] = [];
  for (let cell = 0; cell + 1 < nodes.length; cell++) all.push(...probesIn(nodes, nodes[cell], nodes[cell + 1]));
  // f may be singular at the two ends.
  const points = Float64Array.from(all).subarray(1, -1);
  const series = curve.sample(points);
  const states = new Float64Array(4 * m * points.length);
  for (let i = 0; i < points.length; i++) {
    for (let s = 0; s < 4 * m; s++) states[4 * m * i + s] = series[seriesPerComponent * m * i + s];
  }
  const f = forcingAt(points).values(states, parameter);
  const length = lengthOf(nodes);
  const negligible = tolerance / length ** 4;
  const suspects: { i: number; cell: number; a: number; defect: number }[] = [];
  for (let i = 0, cell = 0; i < points.length; i++) {
    while (points[i] > nodes[cell + 1]) cell++;
    for (let a = 0; a < m; a++) {
      const defect = Math.abs(f[i * m + a] - series[(seriesPerComponent * i + 4) * m + a]);
      const explained = negligible * sizes[a] + 10 * curve.tail(cell, 4 * m + a) + 1e-11 * Math.abs(f[i * m + a]);
      if (defect > explained) suspects.push({ i, cell, a, defect });
    }
  }
  // Where f is sensitive to the states, their own small errors explain a large defect.
  const suspectStates = Float64Array.from(
    suspects.flatMap(({ i }) => [...states.subarray(4 * m * i, 4 * m * (i + 1))]),
  );
  const partials = forcingAt(Float64Array.from(suspects, ({ i }) => points[i])).partials(suspectStates, parameter);
  const worst = new Map<number, { x: number; defect: number }>();
  suspects.forEach(({ i, cell, a, defect }, j) => {
    const slopes = partials.subarray(4 * m * (j * m + a), 4 * m * (j * m + a + 1));
    const explained = slopes.reduce(
      (sum, slope, s) => sum + Math.abs(slope) * (10 * curve.tail(cell, s) + 1e-13 * sizes[s]),
      0,
    );
    if (defect > Math.max(explained, worst.get(cell)?.defect ?? 0)) worst.set(cell, { x: points[i], defect });
  });
  return [...worst].flatMap(([cell, { x }]) => {
    const width = nodes[cell + 1] - nodes[cell];
    if (width <= leastWidth(nodes, x, 1e-6)) return [];
    const jump = findForcingJump(curve, cell, forcingAt, parameter);
    const reach = Math.min(length / scanCount, width / 8);
    return jump === undefined
      ? [x - reach, x + reach].filter((cut) => cut > nodes[cell] && cut < nodes[cell + 1])
      : [jump];
  });
}
