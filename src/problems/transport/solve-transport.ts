import { ConvergenceError, InputError } from '../../core/errors';
import { Monitor, type Report } from '../../core/options';
import { parse } from '../../core/schema';
import { formatList, formatNumber, formatPoint } from '../../core/text';
import type { Lattice } from '../../methods/transport/lattice';
import type { Scheme } from '../../methods/transport/model';
import { findLatticePeak } from '../../methods/transport/peak';
import { solveOnLattices, widthOf } from '../../methods/transport/refine';
import { withView } from '../view';
import { faceNames, forEachAxis, toModel } from './model';
import { type TransportOptions, type TransportProblem, transportOptionsSchema, transportSchema } from './problem';
import { transportView } from './transport-view';

export interface TransportTotals {
  time: number;
  /** The value of the largest magnitude, with its sign. */
  peak: { value: number; at: number[] };
  /** The integral of φ. */
  mass: number;
  /** The root of the integral of φ². */
  norm: number;
}

export interface TransportSnapshot extends TransportTotals {
  /** Raises InputError for a point outside the box. */
  value(point: ArrayLike<number>): number;
  /** The nodes of each axis, and φ at them with the first axis varying fastest. A periodic axis leaves out its end. */
  grid: { axes: Float64Array[]; values: Float64Array };
}

export interface TransportResult extends TransportSnapshot {
  /** At each output time, in ascending order, and at the end. */
  snapshots: TransportSnapshot[];
  /** Of the last run. */
  cycles: number;
  report: Report;
  toJSON(): TransportTotals & { snapshots: TransportTotals[]; cycles: number; report: Report };
}

const defaultTolerances: Partial<Record<Scheme, number>> = { 'fourth-order': 1e-3, upwind: 0.1, bounded: 0.1 };

const remedies = {
  time: 'the time ran out. Raise timeLimitMs, or loosen tolerance',
  size:
    'more nodes or steps would not fit in the limits. Loosen tolerance, or fix nodes and step. ' +
    "Jumps that diffusion does not smooth need the method 'bounded'",
};

function totalsOf(lattice: Lattice, scheme: Scheme, values: Float64Array, time: number): TransportTotals {
  const [mass, squares] = lattice.integrate(values, scheme === 'fourth-order');
  // The second-order schemes take the paper's fit on three nodes each way.
  const peak = findLatticePeak(lattice, values, scheme === 'fourth-order' ? 6 : scheme === 'bounded' ? 1 : 3);
  if (Number.isFinite(mass + squares)) return { time, peak, mass, norm: Math.sqrt(squares) };
  throw new ConvergenceError('The field grew beyond floating point. Choose a shorter step, more nodes or other units.');
}

function snapshotOf(
  lattice: Lattice,
  scheme: Scheme,
  values: Float64Array,
  history: TransportTotals[],
  index: number,
): TransportSnapshot {
  const read = (point: ArrayLike<number>): number => {
    const windows = lattice.locate(point, widthOf(scheme));
    return windows ? lattice.interpolate(values, windows) : Number.NaN;
  };
  const value = (point: ArrayLike<number>): number => {
    const { length } = lattice.axes;
    if (point?.length !== length || !Array.from(point).every(Number.isFinite)) {
      throw new InputError(`Expected a point as a list of ${length} finite coordinates, but got ${String(point)}.`);
    }
    const found = read(point);
    if (Number.isNaN(found)) throw new InputError(`The point ${formatPoint(point)} is outside the box.`);
    return found;
  };
  const axes = lattice.axes.map(({ from, spacing, count }) =>
    new Float64Array(count).map((_, i) => from + i * spacing),
  );
  const snapshot = { ...history[index], value, grid: { axes, values } };
  return withView(snapshot, () => transportView(lattice, read, snapshot.time, history));
}

/**
 * Advances ∂φ/∂t + v·∇φ = ν∇²φ + source on a box. `options.tolerance` bounds the error over the peak at each output
 * time, and defaults to 1e-3; docs/transport.md gives the exceptions.
 */
export function solveTransport(problem: TransportProblem, options: TransportOptions = {}): TransportResult {
  const model = toModel(parse(transportSchema, problem));
  const { method, ...common } = parse(transportOptionsSchema, options, 'options');
  const { type: scheme = 'fourth-order', nodes, step } = method ?? {};
  const cells =
    nodes === undefined ? undefined : forEachAxis(nodes, model.box, 'options.method.nodes').map((count) => count - 1);
  const tolerance = common.tolerance ?? defaultTolerances[scheme] ?? 5e-3;
  const { best, obstacle, thinLayers, hasJumps } = solveOnLattices(model, {
    scheme,
    cells,
    step,
    tolerance,
    monitor: new Monitor(common),
  });
  const reached = best?.errorEstimate ? ` The best error estimate was ${formatNumber(best.errorEstimate, 2)}.` : '';
  const failure =
    obstacle && `The tolerance of ${formatNumber(tolerance)} was not met: ${remedies[obstacle]}.${reached}`;
  if (!best) throw new ConvergenceError(failure as string);

  const { lattice, fields, cycles, errorEstimate } = best;
  const warnings = [
    thinLayers.length > 0 &&
      `The layer where the flow leaves through ${formatList(thinLayers.map((face) => faceNames(face)[0]))} is too thin ` +
        'to resolve, so the last six cells there are not accurate. A normalDerivative of 0 lets the field leave freely.',
    hasJumps && 'The boundary values jump. The error estimate leaves out 8% of the box each way round such a place.',
    cells && step === undefined && 'The nodes are fixed, so the error estimate covers the time steps alone.',
    !cells && step !== undefined && 'The step is fixed, so the error estimate covers the grid alone.',
  ].filter((warning) => typeof warning === 'string');
  const report = {
    method: scheme,
    unknowns: lattice.size,
    ...(errorEstimate !== undefined && { errorEstimate }),
    warnings,
  };
  const history = fields.map((values, k) => totalsOf(lattice, scheme, values, model.times[k]));
  const snapshots = fields.map((values, k) => snapshotOf(lattice, scheme, values, history, k));
  const last = fields.length - 1;
  const toJSON: TransportResult['toJSON'] = () => ({ ...history[last], snapshots: history, cycles, report });
  const result = Object.assign(snapshotOf(lattice, scheme, fields[last], history, last), {
    snapshots,
    cycles,
    report,
    toJSON,
  });
  if (failure) throw new ConvergenceError(failure, result);
  return result;
}
