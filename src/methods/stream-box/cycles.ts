// The report's cycles: each coordinate in turn on its planes, and then the boundaries.
import { ConvergenceError } from '../../core/errors';
import type { Monitor } from '../../core/options';
import type { Point3 } from '../../core/schema';
import { leastSquares } from '../../linalg/dense/decompositions';
import { denseMatrix } from '../../linalg/dense/matrix';
import { factorLines } from '../../linalg/lines/lines';
import { largest, plus } from '../../numerics/nonlinear/residual';
import { hydraulicRise } from '../duct/plan';
import type { Duct } from '../duct/space';
import { StreamBox, type Sweeps } from './box';

const diverged = (): ConvergenceError =>
  new ConvergenceError('The cycles of planes diverged. Choose other equations, a lower omega, or another grid.');

/** Repeats a cycle until it changes the coordinates by less than `tolerance`. */
export function settle(box: StreamBox, cycle: () => void, tolerance: number, monitor: Monitor): void {
  for (let round = 0, moved = Infinity; moved > tolerance; round++) {
    if (round % 20 === 0) monitor.report({ stage: 'cycling the planes', unknowns: 3 * box.size });
    if (monitor.isOutOfTime)
      throw new ConvergenceError('The cycles of planes did not settle: the time ran out. Raise timeLimitMs.');
    const before = box.all.slice();
    cycle();
    moved = largest(plus(box.all, -1, before));
    if (!(moved < 1e6 * largest(before)) || round === 5000) throw diverged();
  }
}

export interface DuctBoxSettings extends Sweeps {
  /** Along the flow, up, and across half of the duct. */
  counts: Point3;
  /** x at the inlet, and the potential from there to the outlet. */
  inlet: number;
  span: number;
  /** The top is fitted across by 1, k, k² and a cosine, as in the report's equation 84. */
  isSmoothed: boolean;
  /** In place of a lid or a free surface: the speed that the top is shaped to have. */
  topSpeed?(x: number, z: number): number;
}

/** x along the bed and the top, from x_φ = y_ψ·z_χ − y_χ·z_ψ by Bessel's rule. Each line's closing error is spread. */
function integrateEdges(box: StreamBox, rates: Float64Array): void {
  const [[length, height, breadth], [x]] = [box.counts, box.coordinates];
  const firsts = Array.from(
    { length: 2 * breadth },
    (_, k) => (k >> 1) * box.strides[2] + (k % 2) * (height - 1) * length,
  );
  for (const first of firsts) {
    for (let i = 1, p = first + 1; i < length; i++, p++) {
      const mean = (rates[p - 1] + rates[p]) / 2;
      x[p] =
        x[p - 1] +
        box.steps[0] * (i === 1 || i === length - 1 ? mean : mean + (2 * mean - rates[p - 2] - rates[p + 1]) / 24);
    }
  }
  const outlet = firsts.reduce((sum, first) => sum + x[first + length - 1], 0) / firsts.length;
  for (const first of firsts) {
    const excess = x[first + length - 1] - outlet;
    for (let i = 1; i < length; i++) x[first + i] -= (excess * i) / (length - 1);
  }
  for (let p = length - 1; p < box.size; p += length) x[p] = outlet;
}

/** Half a duct. The inlet and the outlet are uniform, so nothing lets waves out. */
export function solveDuctBox(duct: Duct, settings: DuctBoxSettings, monitor: Monitor): StreamBox {
  const { counts, inlet, span, topSpeed } = settings;
  const { sectionAt, gravity } = duct;
  const [length, height, breadth] = counts;
  const first = sectionAt(inlet);
  const box = new StreamBox(counts, [span / (length - 1), 1 / (height - 1), first.outer / (breadth - 1)]);
  const [x, y, z] = box.coordinates;
  const place = (p: number): void => {
    const [[i, j, k], section] = [box.indexOf(p), sectionAt(x[p])];
    const level = topSpeed
      ? section.bed + first.outer / section.outer / (i === length - 1 ? topSpeed(x[p], 0) : 1)
      : 1 + (hydraulicRise(duct, first, { ...section, inner: 0 }) ?? 0);
    y[p] = section.bed + ((level - section.bed) * j) / (height - 1);
    z[p] = section.inner + ((section.outer - section.inner) * k) / (breadth - 1);
  };
  for (let p = 0; p < box.size; p++) {
    x[p] = inlet + (p % length) * box.steps[0];
    place(p);
  }
  const cycle = (): void => {
    for (const equation of settings.equations.toReversed()) box.sweep(equation, settings, true);
    integrateEdges(box, box.crossProduct()[0]);
    if (!Number.isFinite(x[length - 1])) return;
    for (let p = 0; p < box.size; p++) {
      const [i, j, k] = box.indexOf(p);
      if (i === length - 1) place(p);
      if (j === 0) y[p] = sectionAt(x[p]).bed;
      if (k === 0 || k === breadth - 1) z[p] = sectionAt(x[p])[k === 0 ? 'inner' : 'outer'];
    }
  };
  settle(box, cycle, 1e-8, monitor);
  if (gravity === undefined && !topSpeed) return box;

  const shapes = denseMatrix(
    Array.from({ length: breadth }, (_, k) => [1, k, k * k, Math.cos((Math.PI * k) / (2 * breadth - 2))]),
  );
  // Waves longer than the steady one grow if the speed sets the surface's slope, and shorter ones if it sets the height.
  // So the height is averaged along the stream over U²/g, which leaves no waves.
  const spread = gravity ? (gravity * box.steps[0]) ** -2 : 0;
  const filter = factorLines({ shape: [length, breadth], diagonals: [-spread, 1 + 2 * spread, -spread] });
  const tops = Array.from(
    { length: length * breadth },
    (_, n) => (n % length) + length * (height - 1) + Math.floor(n / length) * box.strides[2],
  );
  const outlet = y[box.size - 1];
  const moveTop = (): void => {
    const rates = box.crossProduct();
    const wanted = Float64Array.from(tops, (p) => {
      const speed = 1 / Math.hypot(rates[0][p], rates[1][p], rates[2][p]);
      return topSpeed
        ? y[p] + box.steps[1] * (speed - topSpeed(x[p], z[p]))
        : 1 + (1 - speed * speed) / (2 * (gravity as number));
    });
    if (!wanted.every(Number.isFinite)) return;
    for (let n = 0; n < wanted.length; n += length)
      [wanted[n], wanted[n + length - 1]] = [1 + spread, (1 + spread) * outlet];
    filter.solve(wanted, wanted);
    for (let i = 1; i < length - 1; i++) {
      const row = Array.from({ length: breadth }, (_, k) => wanted[i + k * length]);
      const fitted = settings.isSmoothed ? shapes.multiply(leastSquares(shapes, row)) : row;
      for (let k = 0; k < breadth; k++) y[tops[i + k * length]] += 0.5 * (fitted[k] - y[tops[i + k * length]]);
    }
  };
  const step = (): void => {
    moveTop();
    for (let round = 0; round < 3; round++) cycle();
  };
  settle(box, step, 1e-7, monitor);
  return box;
}
