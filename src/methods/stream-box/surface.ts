// Three ways to move the top toward the speed that it must have, |X_φ|² = 1/V², which is the report's equation 77.

import { range } from '../../core/arrays';
import { leastSquares } from '../../linalg/dense/decompositions';
import { denseMatrix } from '../../linalg/dense/matrix';
import { factorLines, solveLines } from '../../linalg/lines/lines';
import type { StreamBox } from './box';
import { type Slowness, slopeAt } from './edges';
import { stencilOf } from './planes';
import { risingRoot, type Sloped } from './rising-root';

/** The top's nodes, by φ and then by χ. */
function topNodes({ counts: [length, height, breadth], strides }: StreamBox): number[] {
  return Array.from(
    { length: length * breadth },
    (_, n) => (n % length) + length * (height - 1) + Math.floor(n / length) * strides[2],
  );
}

/** Fits the top's heights across by 1, k, k² and a cosine, equation 84. */
export function smoothTop(box: StreamBox): void {
  const [[length, height, breadth], [, y]] = [box.counts, box.coordinates];
  const ks = range(breadth);
  const shapes = denseMatrix(ks.map((k) => [1, k, k * k, Math.cos((Math.PI * k) / (2 * breadth - 2))]));
  for (let i = 1; i < length - 1; i++) {
    const nodes = ks.map((k) => i + length * (height - 1) + k * box.strides[2]);
    const row = nodes.map((p) => y[p]);
    if (!row.every(Number.isFinite)) return;
    for (const [k, value] of shapes.multiply(leastSquares(shapes, row)).entries()) y[nodes[k]] = value;
  }
}

/**
 * Waves longer than the steady one grow if the speed sets the surface's slope, and shorter ones if it sets the height.
 * So the height is averaged along the stream over `reach`, which leaves no waves.
 */
export function averagedMove(
  box: StreamBox,
  heightFor: (node: number, speed: number) => number,
  reach: number,
): () => void {
  const [[length, , breadth], [, y], tops] = [box.counts, box.coordinates, topNodes(box)];
  const spread = (reach / box.steps[0]) ** 2;
  const filter = factorLines({ shape: [length, breadth], diagonals: [-spread, 1 + 2 * spread, -spread] });
  return () => {
    const rates = box.crossProduct();
    const wanted = Float64Array.from(tops, (p) => heightFor(p, 1 / Math.hypot(rates[0][p], rates[1][p], rates[2][p])));
    if (!wanted.every(Number.isFinite)) return;
    for (let n = 0; n < wanted.length; n += length)
      for (const end of [n, n + length - 1]) wanted[end] = (1 + spread) * y[tops[end]];
    filter.solve(wanted, wanted);
    for (const [n, p] of tops.entries()) if (!box.isOnFace(p, 0)) y[p] += 0.5 * (wanted[n] - y[p]);
  };
}

/**
 * A step of Newton's method on each line of the top, equations 78 and 79. The top obeys equation 24, and the node beyond
 * it follows from y_ψ = (√(1/V² − y_φ² − z_φ²) + y_χ·z_ψ)/z_χ.
 */
export function lineNewtonMove(box: StreamBox, slowness: Slowness): void {
  const [[length, , breadth], [, y, z], [h, k], tops] = [box.counts, box.coordinates, box.steps, topNodes(box)];
  const { west, east, south, north, center, rhs } = stencilOf(box, 24);
  const [lower, diagonal, upper, misfits] = [0, 1, 0, 0].map((value) => new Float64Array(tops.length).fill(value));
  tops.forEach((p, n) => {
    if (box.isOnFace(p, 0)) return;
    const [[squared, growth], climb] = [slowness(p, y[p]), (y[p + 1] - y[p - 1]) / (2 * h)];
    const forward = Math.sqrt(squared - climb ** 2 - ((z[p + 1] - z[p - 1]) / (2 * h)) ** 2);
    const ghost = (2 * k * north[p]) / slopeAt(box, z, p, 2);
    misfits[n] =
      west[p] * y[p - 1] +
      center[p] * y[p] +
      east[p] * y[p + 1] +
      (south[p] + north[p]) * y[p - length] +
      ghost * (forward + slopeAt(box, y, p, 2) * slopeAt(box, z, p, 1)) -
      rhs[p];
    lower[n] = west[p] + (ghost * climb) / (2 * h * forward);
    upper[n] = east[p] - (ghost * climb) / (2 * h * forward);
    // Gravity takes from the diagonal, and in the report's own example leaves the line all but singular. There the step is damped.
    diagonal[n] = Math.max(center[p] + (ghost * growth) / (2 * forward), center[p] + (south[p] + north[p]) / 2);
  });
  const isSound = misfits.every((value, n) => Number.isFinite(value + lower[n] + diagonal[n]));
  const steps = isSound ? solveLines({ shape: [length, breadth], diagonals: [lower, diagonal, upper] }, misfits) : [];
  for (const [n, p] of tops.entries()) y[p] -= steps[n] ?? Number.NaN;
}

/** Differences of third order over four nodes, at the first, second, third and last of them. */
const leaning = [
  [-11, 18, -9, 2],
  [-2, -3, 6, -1],
  [1, -6, 3, 2],
  [-2, 9, -18, 11],
];

/** The derivative that leans backward, as the other nodes' part and the node's own weight. */
function backward(box: StreamBox, values: Float64Array, node: number, axis: number): [rest: number, own: number] {
  const index = box.indexAlong(node, axis);
  const place = index === box.counts[axis] - 1 ? 3 : Math.min(2, index);
  const rest = leaning[place].reduce(
    (sum, weight, m) => (m === place ? sum : sum + weight * values[node + (m - place) * box.strides[axis]]),
    0,
  );
  return [rest / (6 * box.steps[axis]), leaning[place][place] / (6 * box.steps[axis])];
}

/**
 * Solves equation 59 for each point of the top in turn, by the differences 80 and 81. Gives the number of points that had
 * no root, and so took the nearest miss or the mean of their neighbors.
 */
export function pointwiseMove(box: StreamBox, slowness: Slowness, gravity = 0): number {
  const [[length, , breadth], [x, y, z], rise] = [box.counts, box.coordinates, box.steps[1]];
  // Uniform flow is the lower root if the rows are closer than three velocity heads, and else the upper one.
  const side = 1.5 / rise > gravity ? 1 : -1;
  let fallbacks = 0;
  for (const p of topNodes(box)) {
    if (box.isOnFace(p, 0)) continue;
    const [g, e, i, h] = [slopeAt(box, z, p, 1), slopeAt(box, z, p, 2), slopeAt(box, x, p, 1), slopeAt(box, x, p, 2)];
    const [along, across] = [backward(box, y, p, 0), backward(box, y, p, 2)];
    const up = [(0.5 * y[p - 2 * length] - 2 * y[p - length]) / rise, 1.5 / rise];
    const misfit: Sloped = (u) => {
      const [b, d, f] = [along[0] + along[1] * side * u, up[0] + up[1] * side * u, across[0] + across[1] * side * u];
      const [forward, sideways, [squared, growth]] = [d * e - f * g, i * f - h * d, slowness(p, side * u)];
      const slope = forward * (up[1] * e - across[1] * g) + sideways * (i * across[1] - h * up[1]) + b * along[1];
      return [forward ** 2 + b ** 2 + sideways ** 2 - squared, side * (2 * slope - growth)];
    };
    const found = risingRoot(misfit, side * y[p], 0.005 * Math.min(rise, 1 / gravity));
    const k = box.indexAlong(p, 2);
    const [near, far] = [k === 0 ? 1 : -1, k === breadth - 1 ? -1 : 1].map((sign) => y[p + sign * box.strides[2]]);
    y[p] = found ? side * found.at : (y[p - 1] + y[p + 1] + near + far) / 4;
    if (!found?.isRoot) fallbacks++;
  }
  return fallbacks;
}
