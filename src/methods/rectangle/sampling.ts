// Data at a grid's nodes.
import { coordinatesOf, type Grid, nodeCount, type Plane, stepOf } from './grid';

export function sampleNodes(grid: Grid, datum: number | Plane): Float64Array {
  const values = new Float64Array(nodeCount(grid));
  if (typeof datum === 'number') return values.fill(datum);
  const [xs, ys] = [coordinatesOf(grid, 0), coordinatesOf(grid, 1)];
  for (let j = 0, node = 0; j < ys.length; j++)
    for (let i = 0; i < xs.length; i++) values[node++] = datum(xs[i], ys[j]);
  return values;
}

/** A Fibonacci lattice. No two of its points share a coordinate, so it places a straight jump to 1/377 of a step. */
const latticePoints = 377;
const latticeStride = 233;

/** Whether the fourth difference of five values is as large as their steps, which it is not where data are smooth. */
function isRough(values: Float64Array, center: number, gap: number): boolean {
  const a = values[center - gap] - values[center - 2 * gap];
  const b = values[center] - values[center - gap];
  const c = values[center + gap] - values[center];
  const d = values[center + 2 * gap] - values[center + gap];
  const steps = Math.abs(a) + Math.abs(b) + Math.abs(c) + Math.abs(d);
  return Math.abs(d - a + 3 * (b - c)) > 0.4 * steps + 1e-8 * Math.abs(values[center]);
}

/**
 * Replaces the samples beside a jump by their cells' means, which raises the order from one to two. Returns whether
 * there were any.
 */
export function averageJumps(grid: Grid, datum: Plane, values: Float64Array, peak: number): boolean {
  const [nx, ny] = grid.intervals;
  const rough: number[] = [];
  for (let j = 1; j < ny; j++) {
    const row = Math.max(2, Math.min(ny - 2, j));
    for (let i = 1; i < nx; i++) {
      const node = i + (nx + 1) * j;
      const around = values[node - 1] + values[node + 1] + values[node - nx - 1] + values[node + nx + 1];
      // The second test passes over noise, and over the tails of a peak.
      if (Math.abs(around - 4 * values[node]) <= 1e-7 * peak) continue;
      const column = Math.max(2, Math.min(nx - 2, i));
      if (isRough(values, node - i + column, 1) || isRough(values, i + (nx + 1) * row, nx + 1)) rough.push(node);
    }
  }
  // So many are not a jump but waves that the grid does not resolve yet.
  if (rough.length > 16 * (nx + ny)) return true;
  const [xs, ys, hx, hy] = [coordinatesOf(grid, 0), coordinatesOf(grid, 1), stepOf(grid, 0), stepOf(grid, 1)];
  for (const node of rough) {
    const [x, y] = [xs[node % (nx + 1)], ys[Math.floor(node / (nx + 1))]];
    let sum = 0;
    for (let k = -(latticePoints - 1) / 2; k < latticePoints / 2; k++) {
      const turns = (k * latticeStride) / latticePoints;
      sum += datum(x + (hx * k) / latticePoints, y + hy * (turns - Math.round(turns)));
    }
    values[node] = sum / latticePoints;
  }
  return rough.length > 0;
}
