// The coordinates that the report finds on the bed and the top by integrating along grid lines.
import type { StreamBox } from './box';

/** 1/V² that the top must have at a node, if that were at the height y, and its derivative by y. */
export type Slowness = (node: number, y: number) => [value: number, slope: number];

/** The derivative at a node: central of fourth order, and of third order on and beside a face. Equations 65 to 68. */
export function slopeAt(box: StreamBox, values: Float64Array, node: number, axis: number): number {
  const [index, last] = [box.indexAlong(node, axis), box.counts[axis] - 1];
  const sign = 2 * index > last ? -1 : 1;
  const s = sign * box.strides[axis];
  const depth = Math.min(index, last - index);
  const sum =
    depth === 0
      ? -11 * values[node] + 18 * values[node + s] - 9 * values[node + 2 * s] + 2 * values[node + 3 * s]
      : depth === 1
        ? -2 * values[node - s] - 3 * values[node] + 6 * values[node + s] - values[node + 2 * s]
        : 4 * (values[node + s] - values[node - s]) - (values[node + 2 * s] - values[node - 2 * s]) / 2;
  return (sign * sum) / (6 * box.steps[axis]);
}

/** The integral from the first node to each, by Bessel's cubic, and on the end intervals by trapezoids. Equations 69 and 70. */
export function integrate(rates: number[], step: number): number[] {
  const sums = [0];
  for (let i = 1; i < rates.length; i++) {
    const mean = (rates[i - 1] + rates[i]) / 2;
    const isEnd = i === 1 || i === rates.length - 1;
    sums.push(sums[i - 1] + step * (isEnd ? mean : mean + (2 * mean - rates[i - 2] - rates[i + 1]) / 24));
  }
  return sums;
}

/** The values along a line between known ends. What the integral misses the far end by is spread along it. */
const closed = (sums: number[], from: number, to: number): number[] =>
  sums.map((sum, i) => from + sum + ((to - from - sums[sums.length - 1]) * i) / (sums.length - 1));

function lineFrom(box: StreamBox, first: number, axis: number): number[] {
  const nodes = [];
  for (let i = 0; i < box.counts[axis]; i++) nodes.push(first + i * box.strides[axis]);
  return nodes;
}

/**
 * x along the bed and the top, from x_φ = y_ψ·z_χ − y_χ·z_ψ, equation 49. With `slowness` the top has
 * x_φ² = 1/V² − y_φ² − z_φ² instead, equation 60. The outlet is at the mean of the lines' ends.
 */
export function integrateAlong(box: StreamBox, slowness?: Slowness): void {
  const [[length, height, breadth], [x, y, z]] = [box.counts, box.coordinates];
  const byContinuity = (p: number): number =>
    slopeAt(box, y, p, 1) * slopeAt(box, z, p, 2) - slopeAt(box, y, p, 2) * slopeAt(box, z, p, 1);
  const bySpeed = (p: number): number =>
    Math.sqrt((slowness as Slowness)(p, y[p])[0] - slopeAt(box, y, p, 0) ** 2 - slopeAt(box, z, p, 0) ** 2);
  const lines = Array.from({ length: 2 * breadth }, (_, k) => {
    const nodes = lineFrom(box, (k >> 1) * box.strides[2] + (k % 2) * (height - 1) * length, 0);
    return { nodes, sums: integrate(nodes.map(slowness && k % 2 ? bySpeed : byContinuity), box.steps[0]) };
  });
  const outlet = x[0] + lines.reduce((total, { sums }) => total + sums[length - 1], 0) / lines.length;
  for (const { nodes, sums } of lines)
    for (const [i, value] of closed(sums, x[0], outlet).entries()) x[nodes[i]] = value;
  for (let p = length - 1; p < box.size; p += length) x[p] = outlet;
}

/**
 * z across the top, from z_χ = (x_φ + y_χ·z_ψ)/y_ψ, equation 61. That follows from 59 and 60 and so cannot fix z alone:
 * the mean is taken with what the top's own plane gave.
 */
export function integrateAcross(box: StreamBox): void {
  const [[length, height], [x, y, z]] = [box.counts, box.coordinates];
  const rate = (p: number): number =>
    (slopeAt(box, x, p, 0) + slopeAt(box, y, p, 2) * slopeAt(box, z, p, 1)) / slopeAt(box, y, p, 1);
  for (let i = 1; i < length - 1; i++) {
    const nodes = lineFrom(box, i + length * (height - 1), 2);
    const found = closed(integrate(nodes.map(rate), box.steps[2]), z[nodes[0]], z[nodes[nodes.length - 1]]);
    for (const [k, p] of nodes.entries()) z[p] = (z[p] + found[k]) / 2;
  }
}
