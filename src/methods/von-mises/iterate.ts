// Solves the von Mises equations: all together by Newton's method, or line by line as the papers do.
import { SingularMatrixError } from '../../core/errors';
import type { Monitor } from '../../core/options';
import { formatNumber } from '../../core/text';
import { type RampSystem, ramp, settle } from '../../numerics/nonlinear/ramp';
import { factorTriplets, type TapeRunner } from '../../numerics/nonlinear/tape-runner';
import type { Runs, Scheme } from './equations';

export interface Iterate {
  x: Float64Array;
  iterations: number;
  /** Why it is not a solution. */
  failure?: string;
}

/** The inlet's streamlines, fitted to the width at each station, with the vorticity of a parallel flow there. */
export function firstGuess({ inlet, upperHeights, isInviscid }: Scheme, lowerHeights: number[]): Float64Array {
  const values = lowerHeights.flatMap((low, i) => {
    const width = upperHeights[i] - low;
    return inlet.heights.flatMap((share, j) => [
      low + share * width,
      inlet.vorticities[j] / (isInviscid ? 1 : width ** 2),
    ]);
  });
  return Float64Array.from(values);
}

/** `parameters` start with the Reynolds number. */
export function byNewton(
  runner: TapeRunner,
  start: Float64Array,
  parameters: number[],
  lines: number,
  monitor: Monitor,
): Iterate {
  let iterations = 0;
  const load = (x: Float64Array, strength: number): TapeRunner =>
    runner.load(x, parameters.with(0, strength * parameters[0]));
  const system: RampSystem = {
    scales: start.map((_, k) => (k % 2 === 0 ? 1 : 10)),
    residual: (x, strength) => load(x, strength).residual(),
    factor(x, strength) {
      iterations++;
      return factorTriplets(load(x, strength).jacobian(), lines <= 30 ? 'banded' : 'sparse');
    },
  };
  const describe = (strength: number): string => `Solving at Re = ${formatNumber(strength * parameters[0], 4)}`;
  const settings = { tolerance: 1e-10, monitor, describe };
  const first = [1, ...(parameters[0] > 1 ? [1 / parameters[0]] : [])].reduce<ReturnType<typeof settle>>(
    (found, strength) => found ?? settle(system, { x: start, strength }, settings, 1e-3),
    undefined,
  );
  const reached = first && ramp(system, first, settings);
  if (reached?.strength === 1) return { x: reached.x, iterations };
  const failure = reached
    ? `Continuation stalled at Re = ${formatNumber(reached.strength * parameters[0], 4)}.`
    : "Newton's method found no solution.";
  return { x: reached?.x ?? start, iterations, failure };
}

export interface RelaxationSettings {
  heightFactor?: number;
  vorticityFactor?: number;
  damping?: number | 'auto';
  change?: number;
  maxSweeps?: number;
}

/** Sweeps downstream for y, updates the walls' vorticity, and sweeps for ω. */
export function byLines(
  runner: TapeRunner,
  runs: Runs,
  start: Float64Array,
  parameters: number[],
  settings: RelaxationSettings,
  monitor: Monitor,
): Iterate {
  let { heightFactor = 1.2, vorticityFactor = 0.8 } = settings;
  const { damping = 'auto', change = 5e-6, maxSweeps = 20_000 } = settings;
  const relax = (list: [number, number][], factor: number): number =>
    list.reduce((most, [first, end]) => Math.max(most, runner.relax(first, end, factor)), 0);
  const sweep = (share: number): number[] => {
    try {
      return [relax(runs.heights, heightFactor), relax(runs.walls, share), relax(runs.vorticities, vorticityFactor)];
    } catch (error) {
      if (error instanceof SingularMatrixError) return [NaN];
      throw error;
    }
  };
  runner.load(start, parameters);
  let share = damping;
  if (share === 'auto') {
    // The growth ρ of the changes in y while the walls' vorticity is frozen suggests ρ/(ρ + 2).
    const changes = Array.from({ length: 8 }, () => sweep(0)[0]);
    const growth = Math.min(1, changes[7] / changes[6] || 1);
    share = growth / (growth + 2);
    runner.load(start);
  }
  let iterations = 0;
  const stop = (failure?: string): Iterate => ({ x: runner.x.slice(0, start.length), iterations, failure });
  while (iterations < maxSweeps && !monitor.isOutOfTime) {
    if (iterations++ % 20 === 0) monitor.report({ stage: `Sweep ${iterations}`, unknowns: start.length });
    const most = Math.max(...sweep(share));
    if (most <= change) return stop();
    if (most < 1e6) continue;
    runner.load(start);
    // The estimate is only a guide, so it and the default factors shrink until the sweeps settle.
    if (damping !== 'auto' || share < 0.005)
      return stop('The sweeps diverged. Lower the relaxation factors or the damping.');
    share /= 2;
    heightFactor = settings.heightFactor ?? 1;
    vorticityFactor = settings.vorticityFactor ?? vorticityFactor / 2;
  }
  return stop(`The sweeps did not settle in ${iterations}. Raise maxSweeps, or change the relaxation factors.`);
}
