/**
 * Where a function on [0, 1] is largest, and its value there. It must have a single peak between the neighbors of the
 * best of 2 · `steps` + 1 even samples.
 */
export function peakOf(f: (t: number) => number, steps = 20): { at: number; value: number } {
  let best = { at: 0.5, value: f(0.5) };
  for (let width = 0.5, count = steps; width > 1e-12; width /= count, count = 2) {
    const center = best.at;
    for (let k = -count; k <= count; k++) {
      const at = Math.max(0, Math.min(1, center + (k * width) / count));
      const value = k === 0 ? best.value : f(at);
      if (value > best.value) best = { at, value };
    }
  }
  return best;
}
