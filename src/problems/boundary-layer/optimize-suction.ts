import { ConvergenceError, InputError } from '../../core/errors';
import { Monitor, type Report } from '../../core/options';
import { isRecord, type Point, parse } from '../../core/schema';
import { formatNumber } from '../../core/text';
import type { VelocityProfile } from '../../methods/boundary-layer/velocity-profile';
import { descend, projectedGradient } from '../../numerics/optimize/descent';
import { lBfgsB } from '../../numerics/optimize/l-bfgs-b';
import { type Chart, type LineView, withView } from '../view';
import { Control } from './control';
import { type LayerReader, type LayerVelocities, velocitiesOf } from './fields';
import { layerView, profileChart } from './layer-view';
import { toModel, toVelocityProfile } from './model';
import { type SuctionOptions, type SuctionProblem, suctionOptionsSchema, suctionSchema } from './problem';
import { type BoundaryLayerResult, marchLayer } from './solve-boundary-layer';

export interface SuctionSummary {
  /** The points [x, v₀] between which the best wall velocity is linear. */
  control: Point[];
  /** ∫(u − target)² dψ at the last x, with any penalties. */
  cost: number;
  /** The cost at the start, and after each iteration. It never rises. */
  history: number[];
  /** The derivative of the cost by the wall velocity, per length, at each point of `control`. */
  gradient: number[];
  /** The largest |u − target| that is left, over the outer velocity. It is at equal y, or equal ψ for a target by ψ. */
  mismatch: number;
  /** `errorEstimate` is how far the optimised march's last profile is from that of `layer`, in the same measure. */
  report: Report;
}

export interface SuctionResult extends SuctionSummary {
  wallVelocity(x: number): number;
  /** The profile that is reached at the last x. */
  profile: LayerVelocities;
  /** The layer under the best wall velocity, marched anew by the default method. */
  layer: BoundaryLayerResult;
  toJSON(): SuctionSummary;
}

const mostIterations = 500;

function distance(a: VelocityProfile, b: VelocityProfile, isByPsi: boolean): number {
  const { y, psi, u } = velocitiesOf(a);
  return Math.max(...u.map((value, i) => Math.abs(value - (isByPsi ? b.atPsi(psi[i]) : b.atY(y[i]))))) / a.outer;
}

function suctionView(
  reader: LayerReader,
  reached: VelocityProfile,
  target: VelocityProfile,
  history: number[],
): LineView {
  const profiles = Object.entries({ Reached: reached, Target: target }).map(([label, profile]) => {
    const { u, y } = velocitiesOf(profile);
    return { label, x: u, y };
  });
  const costs: Chart = {
    name: 'history',
    title: 'Cost',
    series: [{ label: 'Cost', x: [...history.keys()], y: history }],
    xAxis: { label: 'Iteration' },
    yAxis: { isLog: true },
  };
  return {
    ...layerView(reader),
    title: 'Optimal wall velocity',
    defaultFields: ['wallVelocity', 'displacementThickness', 'shapeFactor'],
    charts: () => [profileChart('The profile at the last x', profiles), costs],
  };
}

/**
 * Finds the wall velocity within the bounds that brings the last profile nearest to the target. It stops when the
 * root-mean-square mismatch over the outer velocity is below `options.tolerance`, or the cost no longer falls. The
 * default is 1e-4, or 1e-3 after a hundred iterations. A target may be out of reach, so read `mismatch`.
 */
export function optimizeSuction(problem: SuctionProblem, options: SuctionOptions = {}): SuctionResult {
  const checked = parse(suctionSchema, problem);
  const { method: settings = { type: 'l-bfgs-b' }, ...common } = parse(suctionOptionsSchema, options, 'options');
  const { type, iterations } = settings;
  const toleranceAfter = (done: number): number => common.tolerance ?? (done < 100 ? 1e-4 : 1e-3);
  const model = toModel(checked);
  const target = toVelocityProfile(checked.target, model, model.to, 'target');
  const control = new Control(model, target, checked, settings);
  const isSteepest = type === 'projected-gradient';
  const { best, history, obstacle } = descend(
    isSteepest ? projectedGradient(control) : lBfgsB(control),
    control.start(),
    {
      goal: (done) => toleranceAfter(done) ** 2 * target.outer ** 3 * target.thickness,
      stall: iterations === undefined ? (isSteepest ? 1e-2 : 1e-3) : 0,
      maxIterations: iterations ?? mostIterations,
      monitor: new Monitor(common),
    },
  );

  const values = control.valuesOf(best.x);
  const wall = control.wallOf(values);
  const check = marchLayer({ ...model, wall, breaks: [] }, {}, new Monitor({}));
  const reached = check.reader.sectionAt(check.reader.end).profile();
  const isByPsi = isRecord(checked.target) && 'psi' in checked.target;
  const mismatch = Math.max(distance(reached, target, isByPsi), distance(target, reached, isByPsi));
  const errorEstimate = distance(reached, control.evaluate(best.x)?.profile() as VelocityProfile, isByPsi);
  const warnings = [
    mismatch > 0.01 &&
      `The target was not reached: the profile is still off by ${formatNumber(100 * mismatch, 2)}% of the outer velocity.`,
    errorEstimate > Math.max(1e-3, mismatch / 2) &&
      'Much of the mismatch is the error of the march that was optimised. Give options.method.march more steps.',
  ].filter((warning) => warning !== false);
  const summary = {
    control: control.x.map((x, k): Point => [x, values[k]]),
    cost: best.cost,
    history,
    gradient: Array.from(best.gradient, (slope, k) => (slope * control.scales[k]) / control.widths[k]),
    mismatch,
    report: {
      method: type,
      unknowns: values.length,
      errorEstimate,
      warnings: [...warnings, ...check.result.report.warnings],
    },
  };
  const wallVelocity = (x: number): number => {
    if (Math.abs(x - (model.from + model.to) / 2) <= (0.5 + 1e-12) * (model.to - model.from)) return wall(x);
    throw new InputError(`x is ${x}, but the wall runs from ${model.from} to ${model.to}.`);
  };
  const result = {
    ...summary,
    wallVelocity,
    profile: velocitiesOf(reached),
    layer: check.result,
    toJSON: () => summary,
  };
  withView(result, () => suctionView(check.reader, reached, target, history));
  const { separation } = check.result;
  const failure = [
    obstacle === 'time' && 'The time ran out while the cost was still falling. Raise timeLimitMs.',
    obstacle === 'iterations' &&
      iterations === undefined &&
      `The cost was still falling after ${mostIterations} iterations. Loosen tolerance, add a penalty, or set options.method.iterations.`,
    separation !== null &&
      `Marched accurately, the layer separates at x = ${formatNumber(separation)}. Give options.method.march more steps.`,
    check.failure,
  ].find(Boolean);
  if (failure) throw new ConvergenceError(failure, result);
  return result;
}
