/**
 * The weights of `count` equally spaced nodes in their polynomial's value and first two derivatives. `place` counts
 * steps from the first node.
 */
export function lagrangeWeights(count: number, place: number, step: number): number[][] {
  const weights: number[][] = [[], [], []];
  for (let i = 0; i < count; i++) {
    let value = 1;
    let slope = 0;
    let bend = 0;
    for (let j = 0; j < count; j++) {
      if (j === i) continue;
      const gap = place - j;
      bend = (bend * gap + 2 * slope) / (i - j);
      slope = (slope * gap + value) / (i - j);
      value = (value * gap) / (i - j);
    }
    weights[0].push(value);
    weights[1].push(slope / step);
    weights[2].push(bend / (step * step));
  }
  return weights;
}
