// The report's cycles: each coordinate in turn on its planes, and then the boundaries.
import { largest, plus } from '../../core/arrays';
import { ConvergenceError } from '../../core/errors';
import type { Monitor } from '../../core/options';
import type { Point3 } from '../../core/schema';
import { krylovSolver } from '../../numerics/nonlinear/krylov-step';
import { newton } from '../../numerics/nonlinear/newton';
import { hydraulicRise } from '../duct/plan';
import type { Duct } from '../duct/space';
import { StreamBox } from './box';
import { integrateAcross, integrateAlong, type Slowness } from './edges';
import { checkElliptic, type Sweeps, sweep } from './planes';
import { averagedMove, lineNewtonMove, pointwiseMove, smoothTop } from './surface';

const outOfTime = (): ConvergenceError =>
  new ConvergenceError('The cycles of planes did not settle: the time ran out. Raise timeLimitMs.');
const diverged = (): ConvergenceError =>
  new ConvergenceError('The cycles of planes diverged. Choose other equations, a lower omega, or another grid.');

/** Repeats a cycle until it changes the coordinates by less than `tolerance`. */
export function settle(box: StreamBox, cycle: () => void, tolerance: number, monitor: Monitor): void {
  for (let round = 0, moved = Infinity; moved > tolerance; round++) {
    if (round % 20 === 0) monitor.report({ stage: 'cycling the planes', unknowns: 3 * box.size });
    if (monitor.isOutOfTime) throw outOfTime();
    const before = box.all.slice();
    cycle();
    moved = largest(plus(box.all, -1, before));
    if (!(moved < 1e6 * largest(before)) || round === 5000) throw diverged();
  }
}

/**
 * Finds the coordinates that a cycle leaves as they are, by Newton's method, where repeating it would not do. Under the
 * report's surface conditions each wave that is longer than the steady one grows, and on planes across the flow each
 * ripple along it. False if none are found.
 */
export function findFixedPoint(box: StreamBox, cycle: () => void, tolerance: number, monitor: Monitor): boolean {
  let budget = 2500;
  const residual = (all: Float64Array): Float64Array => {
    if (budget-- % 50 === 0) monitor.report({ stage: 'seeking a steady cycle', unknowns: 3 * box.size });
    if (monitor.isOutOfTime || budget < 0) throw outOfTime();
    box.all.set(all);
    cycle();
    return plus(all, -1, box.all);
  };
  const jacobian = (all: Float64Array): ReturnType<typeof krylovSolver> =>
    krylovSolver(residual, all, { share: 1e-3, mostProducts: 200 });
  try {
    const start = box.all.slice();
    if (!residual(start).every(Number.isFinite)) return false;
    residual(newton({ residual, jacobian, start }, { tolerance, maxIterations: 15 }).solution);
    return true;
  } catch (error) {
    if (!(error instanceof ConvergenceError) || monitor.isOutOfTime) throw error;
    return false;
  }
}

export type SurfaceForm = 'averaged' | 'line-newton' | 'pointwise';

export interface DuctBoxSettings extends Sweeps {
  surface: SurfaceForm;
  /** Whether the top's x and z come from equations 60 and 61. It needs one of the report's forms of the surface. */
  integratesSpeed: boolean;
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
  checkElliptic(box, settings.equations);
  const walls = Array.from(x.keys()).filter((p) => [0, 1, 2].some((axis) => box.isOnFace(p, axis)));
  const cycle = (slowness?: Slowness): void => {
    for (const equation of settings.equations.toReversed()) sweep(box, equation, settings, true);
    integrateAlong(box, slowness);
    if (slowness) integrateAcross(box);
    if (!Number.isFinite(x[length - 1])) return;
    for (const p of walls) {
      const [i, j, k] = box.indexOf(p);
      if (i === length - 1) place(p);
      if (j === 0) y[p] = sectionAt(x[p]).bed;
      if (k === 0 || k === breadth - 1) z[p] = sectionAt(x[p])[k === 0 ? 'inner' : 'outer'];
    }
  };
  settle(box, cycle, 1e-8, monitor);
  if (gravity === undefined && !topSpeed) return box;

  const stepWith = (move: () => void, slowness?: Slowness) => (): void => {
    move();
    if (settings.isSmoothed) smoothTop(box);
    for (let round = 0; round < 3; round++) cycle(slowness);
  };
  const heightFor = (p: number, speed: number): number =>
    topSpeed
      ? y[p] + box.steps[1] * (speed - topSpeed(x[p], z[p]))
      : 1 + (1 - speed * speed) / (2 * (gravity as number));
  // Averaging would take a supercritical stream to another depth. Otherwise it gives the report's forms a close start.
  const isFast = gravity !== undefined && gravity < 1;
  const isAveraged = settings.surface === 'averaged' && !isFast;
  if (!isFast)
    settle(box, stepWith(averagedMove(box, heightFor, gravity ? 1 / gravity : 0)), isAveraged ? 1e-7 : 1e-5, monitor);
  if (isAveraged) return box;

  const slowness: Slowness = (p, level) => {
    if (topSpeed) return [Number.isFinite(x[p] + z[p]) ? topSpeed(x[p], z[p]) ** -2 : Number.NaN, 0];
    const squared = 1 / Math.max(0, 1 + 2 * (gravity as number) * (1 - level));
    return [squared, 2 * (gravity as number) * squared ** 2];
  };
  let fallbacks = 0;
  const move = (): void => {
    if (settings.surface === 'pointwise') fallbacks = pointwiseMove(box, slowness, gravity);
    else lineNewtonMove(box, slowness);
  };
  const isFound = findFixedPoint(box, stepWith(move, settings.integratesSpeed ? slowness : undefined), 1e-6, monitor);
  if (isFound && fallbacks === 0) return box;
  const cause =
    fallbacks > 0
      ? `its equation has no root at ${fallbacks} points`
      : 'the cycles have no steady state near their start';
  throw new ConvergenceError(
    `The surface was not found: ${cause}. Its standing waves may be too steep. Change span or counts, or choose ${isFast ? 'the default method' : "the surface 'averaged'"}.`,
  );
}
