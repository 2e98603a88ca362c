// Piecewise polynomials that follow a function on [0, 1], for its integral and the places where it is not smooth.

import { innerProduct } from '../../core/arrays';
import { gaussLegendre, gaussLobatto, type QuadratureRule } from './gauss';

const count = 12;
const mostPanels = 2000;
/** A panel that is still unresolved at this width holds a jump or a kink. */
const leastWidth = 2 ** -44;

export interface Antiderivative {
  /** The integral from 0 to t. */
  at(t: number): number;
  /** The largest magnitude that was sampled. */
  peak: number;
  /** Where the function or a low derivative jumps, ascending. */
  breaks: number[];
}

/** P₀(x) to P_count(x). */
function legendre(x: number): number[] {
  const values = [1, x];
  for (let k = 1; k < count; k++) values.push(((2 * k + 1) * x * values[k] - k * values[k - 1]) / (k + 1));
  return values;
}

let table: { points: Float64Array; rows: number[][] } | undefined;

let shortRules: QuadratureRule[] | undefined;

/** Resolves f to about 1e-13 of its peak, or of `size` if that is larger. */
export function antiderivative(f: (t: number) => number, size = 0): Antiderivative {
  if (!table) {
    const { points, weights } = gaussLegendre(count);
    table = { points, rows: Array.from(points, (x, q) => legendre(x).map((p, k) => (k + 0.5) * weights[q] * p)) };
  }
  const { points, rows } = table;
  const panels: { start: number; width: number; before: number; series: number[] }[] = [];
  const breaks: number[] = [];
  let [peak, total] = [0, 0];
  for (let i = 0; i < 32; i++) peak = Math.max(peak, Math.abs(f((i + 0.5) / 32)));
  const visit = (start: number, width: number): void => {
    const series = new Array<number>(count).fill(0);
    for (let q = 0; q < count; q++) {
      const value = f(start + (width * (points[q] + 1)) / 2);
      const row = rows[q];
      peak = Math.max(peak, Math.abs(value));
      for (let k = 0; k < count; k++) series[k] += row[k] * value;
    }
    // The series is tried just past the panel's ends, so that a break between two panels is seen too.
    const misfits = [start - 1e-3 * width, start + 1.001 * width].map((wanted) => {
      const t = Math.min(1 - 1e-6 * width, Math.max(1e-6 * width, wanted));
      const p = legendre((2 * (t - start)) / width - 1);
      return Math.abs(innerProduct(series, p) - f(t));
    });
    const isResolved = Math.max(...misfits) <= 1e-12 * Math.max(peak, size);
    if (width > 0.25 || (!isResolved && width > leastWidth && panels.length < mostPanels)) {
      visit(start, width / 2);
      visit(start + width / 2, width / 2);
      return;
    }
    panels.push({ start, width, before: total, series });
    total += width * series[0];
  };
  visit(0, 1);
  // A break is the narrowest of a run of panels that have shrunk as no smooth function's would.
  let narrowest: (typeof panels)[number] | undefined;
  for (const panel of panels.length < mostPanels ? panels : []) {
    if (panel.width < Math.min(1e-5, narrowest?.width ?? 1)) narrowest = panel;
    if (!narrowest || panel.width < 1e-5) continue;
    if (narrowest.start > 1e-5) breaks.push(narrowest.start + narrowest.width / 2);
    narrowest = undefined;
  }
  const at = (t: number): number => {
    let low = 0;
    for (let high = panels.length; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (panels[middle].start <= t) low = middle;
      else high = middle;
    }
    const { start, width, before, series } = panels[low];
    const p = legendre((2 * (t - start)) / width - 1);
    return (
      before + (width / 2) * series.reduce((sum, c, k) => sum + (c * (p[k + 1] - (p[k - 1] ?? -1))) / (2 * k + 1), 0)
    );
  };
  return { at, peak, breaks };
}

/** The integral over [0, 1]. Where two Gauss rules agree, as on a short smooth stretch, that takes 11 samples. */
export function integral(f: (t: number) => number): number {
  shortRules ??= [gaussLegendre(5, [0, 1]), gaussLobatto(6, [0, 1])];
  const [first, second] = shortRules.map(({ points, weights }) => {
    let sum = 0;
    for (let q = 0; q < points.length; q++) sum += weights[q] * f(points[q]);
    return sum;
  });
  return Math.abs(first - second) <= 1e-12 * Math.abs(first) ? first : antiderivative(f).at(1);
}
