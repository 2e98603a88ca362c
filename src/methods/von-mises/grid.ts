// A grid of stations x and streamlines ψ, with its three-point differences.
import { differenceWeights } from '../../numerics/differences';

/** Weights at three nodes from `first` on: the node's neighbors, or at an end the nearest three. */
export interface Differences {
  first: number;
  slope: number[];
  bend: number[];
}

export interface Axis {
  nodes: number[];
  differences: Differences[];
}

export function plainAxis(nodes: number[]): Axis {
  const differences = nodes.map((at, i) => {
    const first = Math.max(0, Math.min(nodes.length - 3, i - 1));
    const [slope, bend] = [1, 2].map((order) => differenceWeights(nodes.slice(first, first + 3), at, order));
    return { first, slope, bend };
  });
  return { nodes, differences };
}

/** As `plainAxis`, but a first derivative is the slope of the chord between the two neighbors. */
export function chordAxis(nodes: number[]): Axis {
  const { differences } = plainAxis(nodes);
  for (let j = 1; j < nodes.length - 1; j++)
    differences[j].slope = [-1, 0, 1].map((sign) => sign / (nodes[j + 1] - nodes[j - 1]));
  return { nodes, differences };
}

/** Differences in a coordinate η of equal steps from 0 to 1, turned into derivatives by ψ with its own ψ′ and ψ″. */
export function mappedAxis(count: number, map: (eta: number) => [stream: number, rate: number, change: number]): Axis {
  const even = plainAxis(Array.from({ length: count }, (_, j) => j / (count - 1)));
  const mapped = even.nodes.map(map);
  const differences = even.differences.map(({ first, slope, bend }, j) => {
    const [, rate, change] = mapped[j];
    return {
      first,
      slope: slope.map((weight) => weight / rate),
      bend: bend.map((weight, k) => (weight - (slope[k] * change) / rate) / rate ** 2),
    };
  });
  return { nodes: mapped.map(([stream]) => stream), differences };
}

/** Stations from 0 to `length` that crowd toward a point, by a hyperbolic sine. */
export function stretchedStations(count: number, length: number, at: number, strength: number): number[] {
  const share = Math.max(0, Math.min(1, at / length));
  const center = Math.log((1 + Math.expm1(strength) * share) / (1 + Math.expm1(-strength) * share)) / (2 * strength);
  const [low, high] = [Math.sinh(-strength * center), Math.sinh(strength * (1 - center))];
  return Array.from(
    { length: count },
    (_, i) => (length * (Math.sinh(strength * (i / (count - 1) - center)) - low)) / (high - low),
  );
}

/**
 * The weights of q² on the streamlines 0 to 4 from a wall in its derivative by ψ there. `streams` are their ψ. The means
 * are of the first differences to 2, 3 or 4 lines, and 'blend' mixes two formulas of third order.
 */
export function wallWeights(formula: number[] | 'blend' | 'mean-2' | 'mean-3' | 'mean-4', streams: number[]): number[] {
  if (formula === 'blend') {
    const [near, far] = [3, 4].map((last) => wallWeights([0, 1, 2, last], streams));
    return near.map((weight, k) => (2 * weight + far[k]) / 3);
  }
  if (typeof formula === 'string') {
    const count = Number(formula.slice(-1));
    const total = streams.slice(1, count + 1).reduce((sum, stream) => sum + stream - streams[0], 0);
    return streams.map((_, k) => (k === 0 ? -count : Number(k <= count)) / total);
  }
  const weights = differenceWeights(
    formula.map((line) => streams[line]),
    streams[0],
    1,
  );
  return streams.map((_, line) => weights[formula.indexOf(line)] ?? 0);
}
