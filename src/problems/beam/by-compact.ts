// A uniform clamped beam by the compact operator.
import { InputError } from '../../core/errors';
import { checkLimit } from '../../core/limits';
import type { Monitor } from '../../core/options';
import { unitGreen } from '../../methods/compact/clamped';
import { type Ladder, refineByDoubling } from '../../methods/compact/doubling';
import { HermiteCurve } from '../../methods/compact/hermite';
import { compactBiharmonic, type GridFunction } from '../../methods/compact/operator';
import { type Curve, columnPeaks, relativeGap, seriesPerComponent } from '../../methods/curve';
import type { Attempt } from '../line';
import { endsOf } from './joints';
import { loadAt, type Model } from './model';

/** Past this the shear, a third difference, is mostly rounding error. */
const mostIntervals = 2 ** 14;

export interface Vibration {
  /** The squares of the angular frequencies. */
  eigenvalues: number[];
  curves: Curve[];
}

/** The largest relative change of a frequency. */
export const frequencyGap = (fine: Vibration, coarse: Vibration): number =>
  fine.eigenvalues.reduce(
    (most, value, i) => Math.max(most, value && Math.abs(Math.sqrt(coarse.eigenvalues[i] / value) - 1)),
    0,
  );

function uniformStiffness({ beam, joints, hasFoundation }: Model): number {
  const isClamped = Object.values(endsOf(beam)).every(({ type }) => type === 'clamped');
  const isPlain = !beam.supports?.length && !hasFoundation && joints.every(({ loads }) => loads[1] === 0);
  if (isClamped && isPlain && typeof beam.stiffness === 'number') return beam.stiffness;
  throw new InputError(
    "options.method 'compact' needs two clamped ends and a number for stiffness, with no supports, foundation or point moments.",
  );
}

/** The grid function, with the exact response to the inner joints' forces added. */
function curveOf(
  { beam: { length }, joints }: Model,
  stiffness: number,
  nodes: Float64Array,
  { values, slopes }: GridFunction,
): Curve {
  const smooth = new HermiteCurve(nodes, 1, values, slopes);
  const forces = joints.slice(1, -1).filter(({ loads }) => loads[0] !== 0);
  const sample = (points: ArrayLike<number>, isBefore?: boolean): Float64Array => {
    const series = smooth.sample(points);
    for (let i = 0, first = 0; i < points.length; i++, first += seriesPerComponent) {
      for (const { at, loads } of forces) {
        for (const [k, term] of unitGreen(points[i] / length, at / length, isBefore).entries()) {
          series[first + k] += (term * loads[0] * length ** (3 - k)) / stiffness;
        }
      }
      for (let k = 2; k < seriesPerComponent; k++) series[first + k] *= stiffness;
    }
    return series;
  };
  return { nodes, components: 1, sample };
}

export interface CompactSettings {
  intervals: number | undefined;
  tolerance: number | undefined;
  monitor: Monitor;
}

function climb<Solution>(
  ladder: Pick<Ladder<Solution>, 'solve' | 'difference'>,
  first: number,
  { tolerance, monitor }: CompactSettings,
  curveIn: (solution: Solution) => Curve,
): Attempt<Solution> {
  checkLimit(first, mostIntervals, 'intervals');
  const outcome = refineByDoubling({ ...ladder, order: 4, mostIntervals }, first, tolerance, monitor);
  return { ...outcome, method: 'compact', tolerance, unknownsOf: (solution) => curveIn(solution).nodes.length - 2 };
}

export function bendByCompact(model: Model, settings: CompactSettings): Attempt<Curve> {
  const stiffness = uniformStiffness(model);
  const { left, right } = endsOf(model.beam);
  const solve = (intervals: number): Curve => {
    const operator = compactBiharmonic({ intervals, interval: [0, model.beam.length], stiffness });
    const grid = operator.solve((x) => loadAt(model, x), {
      values: [left.deflection ?? 0, right.deflection ?? 0],
      slopes: [left.slope ?? 0, right.slope ?? 0],
    });
    return curveOf(model, stiffness, operator.nodes, grid);
  };
  const difference = (fine: Curve, coarse: Curve): number =>
    relativeGap(fine, coarse, fine.nodes, columnPeaks(fine.sample(fine.nodes), seriesPerComponent).subarray(0, 1));
  return climb({ solve, difference }, settings.intervals ?? 64, settings, (curve) => curve);
}

export function vibrateByCompact(model: Model, count: number, settings: CompactSettings): Attempt<Vibration> {
  const stiffness = uniformStiffness(model);
  const { length, massPerLength } = model.beam;
  if (typeof massPerLength !== 'number')
    throw new InputError("options.method 'compact' needs a number for massPerLength.");
  const solve = (intervals: number): Vibration => {
    const operator = compactBiharmonic({ intervals, interval: [0, length], stiffness });
    const { values, modes } = operator.eigen(count);
    return {
      eigenvalues: Array.from(values, (value) => value / massPerLength),
      curves: modes.map((mode) => curveOf(model, stiffness, operator.nodes, mode)),
    };
  };
  return climb(
    { solve, difference: frequencyGap },
    settings.intervals ?? 16 * count,
    settings,
    ({ curves }) => curves[0],
  );
}
