// What problems on a line share: their views, and the step from a method's outcome to a result or an error.
import { ConvergenceError } from '../core/errors';
import type { Report } from '../core/options';
import { formatNumber } from '../core/text';
import type { Obstacle, Outcome } from '../methods/collocation/adapt';
import { checkWithin } from '../methods/compact/clamped';
import { type Curve, peakOf, seriesPerComponent, subdivide, withNodes } from '../methods/curve';
import type { LineFieldInfo, LineView } from './view';

export const defaultTolerance = 1e-8;

/** One series of a curve, times a sign. */
export interface LineField extends LineFieldInfo {
  curve: Curve;
  series: number;
  sign?: number;
}

/** Every series of a curve at a point that a user gave. */
export function seriesAt(curve: Curve, x: number, isBefore = false): Float64Array {
  return curve.sample([checkWithin('x', x, curve.nodes[0], curve.nodes[curve.nodes.length - 1])], isBefore);
}

function sampleField(
  { curve, series, sign = 1 }: LineField,
  points: ArrayLike<number>,
  isBefore = false,
): Float64Array {
  const all = curve.sample(points, isBefore);
  return Float64Array.from(points, (_, i) => sign * all[seriesPerComponent * curve.components * i + series] + 0);
}

/** One series of a curve and its derivative, as the first two of a curve of their own. */
function isolate({ curve, series }: LineField): Curve {
  const sample = (points: ArrayLike<number>, isBefore?: boolean): Float64Array => {
    const all = curve.sample(points, isBefore);
    const picked = new Float64Array(seriesPerComponent * points.length);
    for (let i = 0; i < points.length; i++) {
      for (const k of [0, 1])
        picked[seriesPerComponent * i + k] = all[(seriesPerComponent * i + k) * curve.components + series];
    }
    return picked;
  };
  return { nodes: curve.nodes, components: 1, sample };
}

/** `jumps` are the inner points at which a field may jump. The fields share one mesh. */
export function lineView(
  description: Pick<LineView, 'title' | 'defaultFields' | 'marks'>,
  fields: LineField[],
  jumps: number[] = [],
): LineView {
  const { nodes } = fields[0].curve;
  const named = (name: string): LineField => fields.find((field) => field.name === name) as LineField;
  const [a, b] = [nodes[0], nodes[nodes.length - 1]];
  return {
    type: 'line',
    ...description,
    fields: fields.map(({ name, label, isDownward }) => ({ name, label, isDownward })),
    nodes,
    trace() {
      const grid = subdivide(nodes, Math.max(nodes.length > 2000 ? 1 : 8, Math.ceil(400 / (nodes.length - 1))));
      const peaks = fields.length > 16 ? [] : fields.map((field) => peakOf(isolate(field), 0).at);
      const x = Float64Array.from([...withNodes(grid, [...peaks, ...jumps]), ...jumps]).sort();
      const values = (name: string): Float64Array => {
        const before = sampleField(named(name), x, true);
        return sampleField(named(name), x).map((value, i) => (x[i] === x[i + 1] ? before[i] : value));
      };
      return { x, values };
    },
    sample: (name, points) =>
      Float64Array.from(points, (x) => {
        const within = Math.min(b, Math.max(a, x));
        return Math.abs(x - within) <= 1e-12 * (b - a) ? sampleField(named(name), [within])[0] : Number.NaN;
      }),
  };
}

export interface Attempt<Solution> extends Outcome<Solution> {
  method: string;
  /** Undefined if the options fixed the mesh. */
  tolerance: number | undefined;
  unknownsOf(solution: Solution): number;
}

const remedies: Record<Exclude<Obstacle, ConvergenceError>, string> = {
  time: 'the time ran out. Raise timeLimitMs, or loosen tolerance',
  size: 'a finer mesh would not fit in the limits. Loosen tolerance',
  stagnation:
    'refinement no longer helps. Rounding errors may be too large, or there may be no unique solution. Loosen tolerance',
};

/** On a fixed mesh, an estimate past the first gets a warning, and one past the second is an error. */
const [roughEstimate, uselessEstimate] = [0.01, 0.1];

/**
 * Returns what `finish` makes of the solution, or raises ConvergenceError with that as its best attempt. `advice` says
 * what to do if the equations on a mesh could not be solved.
 */
export function conclude<Solution, Result>(
  { solution, errorEstimate, obstacle, roughAt, method, tolerance, unknownsOf }: Attempt<Solution>,
  advice: string,
  finish: (solution: Solution, report: Report) => Result,
): Result {
  const warnings: string[] = [];
  if (roughAt !== undefined) {
    warnings.push(
      `The solution is not smooth near x = ${formatNumber(roughAt, 4)}, so its higher derivatives are not accurate there.`,
    );
  }
  const size = formatNumber(errorEstimate ?? 0, 2);
  const isCoarse = (limit: number): boolean => tolerance === undefined && !((errorEstimate ?? 0) <= limit);
  const coarse = `The mesh does not resolve the solution: the estimated error is ${size} of its size. Use more intervals, or give a tolerance.`;
  if (isCoarse(roughEstimate)) warnings.push(coarse);
  const estimated = errorEstimate === undefined ? {} : { errorEstimate };
  const result = solution && finish(solution, { method, unknowns: unknownsOf(solution), ...estimated, warnings });
  if (!obstacle && isCoarse(uselessEstimate)) throw new ConvergenceError(coarse, result);
  if (!obstacle) return result as Result;
  const reached = errorEstimate === undefined ? '' : ` The best error estimate was ${size}.`;
  if (typeof obstacle !== 'string') {
    const cause = obstacle.message.replace(/(: [^.]*\.) .*/, '$1');
    throw new ConvergenceError(`No solution was found. ${cause} ${advice}${reached}`, result);
  }
  const goal =
    tolerance === undefined ? 'The error was not estimated' : `The tolerance of ${formatNumber(tolerance)} was not met`;
  throw new ConvergenceError(`${goal}: ${remedies[obstacle]}.${reached}`, result);
}
