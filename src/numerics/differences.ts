// Weights of finite differences on any nodes.

/** The weights that give a derivative, at a point, of the polynomial through values at `nodes`. Order 0 interpolates. */
export function differenceWeights(nodes: ArrayLike<number>, at: number, order: number): number[] {
  const weights: number[] = [];
  const series = [1];
  for (let j = 0; j < nodes.length; j++) {
    // The derivatives of Lagrange's polynomial, multiplied out factor by factor.
    for (let m = 0; m <= order; m++) series[m] = m === 0 ? 1 : 0;
    for (let k = 0; k < nodes.length; k++) {
      if (k === j) continue;
      for (let m = order; m >= 0; m--) {
        series[m] = (series[m] * (at - nodes[k]) + (m > 0 ? m * series[m - 1] : 0)) / (nodes[j] - nodes[k]);
      }
    }
    weights.push(series[order]);
  }
  return weights;
}

/** The index of the interval between ascending nodes that holds x. Past an end, it is the nearest interval. */
export function intervalOf(nodes: ArrayLike<number>, x: number): number {
  let low = 0;
  for (let high = nodes.length - 1; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (nodes[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

/** The value at a point of the cubic through the four nearest nodes. */
export function cubicAt(nodes: readonly number[], at: number): (value: (k: number) => number) => number {
  const first = Math.max(0, Math.min(nodes.length - 4, intervalOf(nodes, at) - 1));
  const weights = differenceWeights(nodes.slice(first, first + 4), at, 0);
  return (value) => weights.reduce((sum, weight, k) => sum + weight * value(first + k), 0);
}
