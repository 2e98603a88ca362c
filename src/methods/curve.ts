// Functions along a line, as every one-dimensional method gives them.

/** Each of a curve's components has this many series: its four states, and the derivative of the last. */
export const seriesPerComponent = 5;

/** The states are u and its first three derivatives; for a beam the last two are EI·w″ and its derivative. */
export interface Curve {
  nodes: Float64Array;
  components: number;
  /**
   * All series at each of the ascending points: series k of component a is entry k·components + a. A point on a node
   * belongs to the cell after it, unless `isBefore`.
   */
  sample(points: ArrayLike<number>, isBefore?: boolean): Float64Array;
}

/** The right side of y₃′ = f at fixed points. `states` holds 4m numbers for each point, ordered as a curve's. */
export interface Forcing {
  /** m numbers for each point. */
  values(states: Float64Array, parameter: number): Float64Array;
  /** For each point and equation, ∂f by the 4m states. */
  partials(states: Float64Array, parameter: number): Float64Array;
}

/** The cell that holds x, or the nearest. */
export function cellAt(nodes: Float64Array, x: number, isBefore = false): number {
  let [low, high] = [0, nodes.length - 2];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (isBefore ? x > nodes[middle] : x >= nodes[middle]) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The points at these fractions of each cell, cell by cell. */
export function pointsIn(nodes: Float64Array, fractions: ArrayLike<number>): Float64Array {
  const points = new Float64Array((nodes.length - 1) * fractions.length);
  for (let cell = 0, i = 0; i < points.length; cell++) {
    for (let j = 0; j < fractions.length; j++)
      points[i++] = nodes[cell] + fractions[j] * (nodes[cell + 1] - nodes[cell]);
  }
  return points;
}

/** The mesh with each cell cut into equal parts. */
export function subdivide(nodes: ArrayLike<number>, parts: number): Float64Array {
  const finer = new Float64Array((nodes.length - 1) * parts + 1);
  const fractions = Float64Array.from({ length: parts }, (_, j) => j / parts);
  finer.set(pointsIn(Float64Array.from(nodes), fractions));
  finer[finer.length - 1] = nodes[nodes.length - 1];
  return finer;
}

/** The mesh with more nodes. */
export function withNodes(nodes: ArrayLike<number>, added: ArrayLike<number>): Float64Array {
  const all = new Float64Array(nodes.length + added.length);
  all.set(nodes);
  all.set(added, nodes.length);
  return all.sort().filter((x, i) => i === 0 || x !== all[i - 1]);
}

/** The largest size in each column of a table that is stored row by row. */
export function columnPeaks(values: Float64Array, columns: number): Float64Array {
  const peaks = new Float64Array(columns);
  for (let row = 0; row < values.length; row += columns) {
    for (let j = 0; j < columns; j++) peaks[j] = Math.max(peaks[j], Math.abs(values[row + j]));
  }
  return peaks;
}

/** The size of each component. One that is zero, or only the rounding error of another, takes the largest size. */
export function componentSizes(peaks: Float64Array, components: number): Float64Array {
  const sizes = peaks.slice(0, components);
  const most = Math.max(...sizes);
  return sizes.map((size) => (size > 1e-15 * most ? size : most));
}

/** The largest gap between two curves at the points, over the size of each of the first series. */
export function relativeGap(first: Curve, second: Curve, points: Float64Array, sizes: Float64Array): number {
  const [gaps, others] = [first.sample(points), second.sample(points)];
  for (let i = 0; i < gaps.length; i++) gaps[i] -= others[i];
  const peaks = columnPeaks(gaps, seriesPerComponent * first.components);
  return sizes.reduce((most, size, series) => Math.max(most, peaks[series] && peaks[series] / size), 0);
}

export interface LinePeak {
  /** The value of largest size, with its sign. */
  value: number;
  at: number;
}

/** The peak of series k of a single component, whose derivative is series k + 1. Of equal peaks it is the first. */
export function peakOf(curve: Curve, k: number): LinePeak {
  const grid = subdivide(curve.nodes, curve.nodes.length > 1000 ? 4 : 16);
  const [after, before] = [curve.sample(grid), curve.sample(grid, true)];
  const entry = (values: Float64Array, i: number, series = k): number => values[seriesPerComponent * i + series];
  const least = 0.8 * columnPeaks(after, seriesPerComponent)[k];
  const candidates: LinePeak[] = [];
  const brackets: { low: number; high: number; rise: number; fall: number }[] = [];
  grid.forEach((at, i) => {
    const value = Math.abs(entry(before, i)) > Math.abs(entry(after, i)) ? entry(before, i) : entry(after, i);
    if (Math.abs(value) >= least) candidates.push({ value, at });
    const [rise, fall] = [entry(after, i, k + 1), entry(before, i + 1, k + 1)];
    if (rise * fall < 0 && Math.abs(value) >= least / 2) brackets.push({ low: at, high: grid[i + 1], rise, fall });
  });
  // Regula falsi on the derivative, in all brackets at once.
  for (let step = 8; step > 0 && brackets.length > 0; step--) {
    const points = brackets.map(({ low, high, rise, fall }) => low + ((high - low) * rise) / (rise - fall));
    const values = curve.sample(points);
    brackets.forEach((bracket, i) => {
      const slope = entry(values, i, k + 1);
      if (slope * bracket.rise > 0) [bracket.low, bracket.rise] = [points[i], slope];
      else [bracket.high, bracket.fall] = [points[i], slope];
      if (step === 1) candidates.push({ value: entry(values, i), at: points[i] });
    });
  }
  const most = candidates.reduce((size, { value }) => Math.max(size, Math.abs(value)), 0);
  const peaks = candidates.filter(({ value }) => Math.abs(value) >= (1 - 1e-11) * most);
  return peaks.reduce((first, peak) => (peak.at < first.at ? peak : first), peaks[0] ?? { value: Number.NaN, at: 0 });
}
