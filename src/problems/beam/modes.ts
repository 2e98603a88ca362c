import { checkLimit, limits } from '../../core/limits';
import { Monitor, type Report } from '../../core/options';
import { parse } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { type Curve, peakOf } from '../../methods/curve';
import { conclude, defaultTolerance, lineView } from '../line';
import { withView } from '../view';
import { vibrateByCompact } from './by-compact';
import { type BeamFields, beamFields } from './fields';
import { marksOf, modelOf } from './model';
import type { BeamModesOptions, BeamModesProblem } from './problem';
import { beamSchemas } from './schema';
import { beamAdvice } from './solve-beam';
import { vibrateByCollocation } from './vibration';

export interface BeamModesResult {
  /** Cycles per unit of time, ascending, with multiplicity. A rigid motion has 0. */
  frequencies: number[];
  /** Each has a peak deflection of +1. */
  shapes: BeamFields[];
  report: Report;
  toJSON(): { frequencies: number[]; report: Report };
}

const mostCharts = 6;

function withUnitPeak(curve: Curve): Curve {
  const peak = peakOf(curve, 0).value;
  return {
    nodes: curve.nodes,
    components: 1,
    sample: (points, isBefore) => curve.sample(points, isBefore).map((value) => value / peak),
  };
}

/**
 * The lowest natural frequencies of an Euler-Bernoulli beam, and its mode shapes. `options.tolerance` bounds each
 * frequency's relative error, and defaults to 1e-8.
 */
export function beamModes(problem: BeamModesProblem, options: BeamModesOptions = {}): BeamModesResult {
  const beam = parse(beamSchemas().modes, problem);
  const checked = parse(beamSchemas().modesOptions, options, 'options');
  const { method, count = 6, tolerance = defaultTolerance } = checked;
  checkLimit(count, limits.modes, 'modes');
  const monitor = new Monitor(checked);
  const model = modelOf(beam, [], tolerance);
  const attempt =
    method?.type === 'compact'
      ? vibrateByCompact(model, count, {
          intervals: method.intervals,
          tolerance: method.intervals ? checked.tolerance : tolerance,
          monitor,
        })
      : vibrateByCollocation(model, count, tolerance, monitor);
  return conclude(attempt, beamAdvice, (vibration, report) => {
    const frequencies = vibration.eigenvalues.map((value) => Math.sqrt(value) / (2 * Math.PI));
    const curves = vibration.curves.map(withUnitPeak);
    const labels = frequencies.map((frequency, i) => `Mode ${i + 1}, frequency ${formatNumber(frequency, 5)}`);
    const shapes = curves.map((curve, i) => beamFields(model, curve, labels[i], false));
    return withView({ frequencies, shapes, report, toJSON: () => ({ frequencies, report }) }, () => {
      const fields = curves.map((curve, i) => ({ name: `mode${i + 1}`, label: labels[i], curve, series: 0 }));
      const defaultFields = fields.slice(0, mostCharts).map(({ name }) => name);
      return lineView({ title: 'Beam vibration', defaultFields, marks: marksOf(model, false) }, fields);
    });
  });
}
