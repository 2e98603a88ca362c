// Finds where a function, or one of its first two derivatives, jumps.

export interface Break {
  at: number;
  /** The derivative that jumps: 0 for the function itself. */
  order: number;
}

const samples = 2048;

function differencesOf(f: (x: number) => number, from: number, step: number, count: number, order: number): number[] {
  let values = Array.from({ length: count + 1 }, (_, i) => f(from + i * step));
  for (let k = 0; k < order; k++) values = values.slice(1).map((value, i) => value - values[i]);
  return values.map(Math.abs);
}

/** Closes in on a peak of the differences. At a break it shrinks no faster than the step to the power `order`. */
function closeIn(
  f: (x: number) => number,
  from: number,
  width: number,
  order: number,
  peak: number,
): number | undefined {
  const levels = [20, 10, 5][order];
  for (let level = 0, step = width / 16; level < levels && step > 1e-15 * Math.abs(from); level++) {
    const sizes = differencesOf(f, from, step, 16, order + 1);
    const best = sizes.indexOf(Math.max(...sizes));
    if (sizes[best] < 0.1 * peak * step ** order) return undefined;
    from += Math.max(0, Math.min(best - 0.5, 14 - order)) * step;
    width = (order + 2) * step;
    step = width / 16;
  }
  return from + width / 2;
}

/** `size` is that of the function's values, and sets what counts as rounding. Breaks very near each other count as one. */
export function findBreaks(f: (x: number) => number, a: number, b: number, size: number): Break[] {
  const step = (b - a) / samples;
  const inside = (x: number): number => f(Math.max(a, Math.min(b, x)));
  const breaks: Break[] = [];
  for (const order of [0, 1, 2]) {
    const sizes = differencesOf(inside, a, step, samples, order + 1);
    sizes.forEach((value, i) => {
      const around = Math.min(sizes[i - order - 2] ?? Infinity, sizes[i + order + 2] ?? Infinity);
      if (!(value > 4 * around + 1e-10 * size) || value < sizes[i - 1] || value < sizes[i + 1]) return;
      if (breaks.some(({ at }) => Math.abs(at - a - (i + (order + 1) / 2) * step) < 4 * step)) return;
      const at = closeIn(inside, a + (i - 1) * step, (order + 3) * step, order, value / step ** order);
      if (at !== undefined && at > a + step && at < b - step) breaks.push({ at, order });
    });
  }
  return breaks.sort((p, q) => p.at - q.at);
}
