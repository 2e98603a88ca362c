// The report's search for a surface point. Its equation has two close roots or none, and the one at which it rises is wanted.

/** The function's value and slope. */
export type Sloped = (u: number) => [value: number, slope: number];

/** Newton's method within a bracket, and false position where that would leave it. */
function closeIn(f: Sloped, from: number, to: number): number {
  let [low, high, below, above] = [from, to, f(from)[0], f(to)[0]];
  for (let [u, steps] = [low, 0]; ; steps++) {
    const [value, slope] = f(u);
    if (value < 0) [low, below] = [u, value];
    else [high, above] = [u, value];
    const newton = u - value / slope;
    const next = newton >= low && newton <= high ? newton : low - (below * (high - low)) / (above - below);
    if (value === 0 || steps === 60) return u;
    if (Math.abs(next - u) < 1e-10 * (to - from)) return next;
    u = next;
  }
}

/** Where a function with one peak is largest, by Fibonacci's search. */
function fibonacciPeak(f: (u: number) => number, from: number, to: number): number {
  const numbers = [1, 1];
  while (numbers.length < 30) numbers.push(numbers[numbers.length - 1] + numbers[numbers.length - 2]);
  const at = (index: number): number => from + ((to - from) * index) / numbers[29];
  let low = 0;
  let [left, right] = [f(at(numbers[27])), f(at(numbers[28]))];
  // The bracket is numbers[n] steps long, and has been sampled after numbers[n − 2] and numbers[n − 1] of them.
  for (let n = 29; n > 3; n--) {
    if (left < right) {
      low += numbers[n - 2];
      [left, right] = [right, f(at(low + numbers[n - 2]))];
    } else [left, right] = [f(at(low + numbers[n - 3])), left];
  }
  return at(low + (left < right ? 2 : 1));
}

/**
 * Walks from `start` in steps until one brackets the root. If the function peaks below zero, the peak is given in its
 * place. Undefined if `mostSteps` reach neither.
 */
export function risingRoot(
  f: Sloped,
  start: number,
  step: number,
  mostSteps = 100,
): { at: number; isRoot: boolean } | undefined {
  for (let [steps, k] = [0, 0]; steps < mostSteps; steps++) {
    const [from, to] = [start + k * step, start + (k + 1) * step];
    const [[value, slope], [next, nextSlope]] = [f(from), f(to)];
    if (value <= 0 && next >= 0) return { at: closeIn(f, from, to), isRoot: true };
    if (value <= 0 && slope > 0 && !(nextSlope > 0)) {
      const peak = fibonacciPeak((u) => f(u)[0], from, to);
      return f(peak)[0] >= 0 ? { at: closeIn(f, from, peak), isRoot: true } : { at: peak, isRoot: false };
    }
    k += value < 0 && slope > 0 ? 1 : -1;
  }
  return undefined;
}
