// The Young-Laplace equation of a drop on a circle of radius 1, by collocation along its meridian. With φ the
// meridian's angle, s its length and d the distance below the apex:  dφ/ds + sin φ / r = 2b − Bd.
import * as v from 'valibot';
import { evenly } from '../../core/arrays';
import { ConvergenceError } from '../../core/errors';
import { Monitor, type PlainOptions, parsePlainOptions, type Report } from '../../core/options';
import { finite, integerFrom, object, type Point, parse, positive } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { differentiateLine, type LineRule, lineRule } from '../../methods/quads/space';
import { type ContinuationResult, continuation } from '../../numerics/nonlinear/continuation';
import { newton } from '../../numerics/nonlinear/newton';
import { gaussLegendre } from '../../numerics/quadrature/gauss';
import { withView } from '../view';
import { chartOf } from '../viscous/fields';
import { deliver } from '../viscous/spectral';
import { outlineChart } from './outline-chart';

export interface PendantDropProblem {
  /** |Δρ| g R²/γ, where R is the contact radius. It is negative for a sessile drop, which gravity presses to the wall. */
  bond: number;
  /** Over R³. */
  volume: number;
  /** The folds of the volume to pass on the way from a flat film. Default 0, which gives the stable drop. */
  afterFolds?: number;
}

export interface PendantDropSummary {
  height: number;
  /** Through the drop. */
  contactAngleDeg: number;
  /** The inverse of the radius of curvature there. */
  apexCurvature: number;
  volume: number;
  /** The volumes at which the branch turned back. */
  folds: number[];
  report: Report;
}

export interface PendantDropResult extends PendantDropSummary {
  /** The meridian as [r, z], from the apex to the wall at z = 0. */
  outline: Point[];
  toJSON(): PendantDropSummary;
}

/** The unknowns are φ at the nodes, the meridian's length, and b. */
class Collocation {
  readonly rule: LineRule;
  /** Row q integrates from 0 to node q. */
  private readonly integrals: Float64Array[];

  constructor(
    degree: number,
    private readonly bond: number,
  ) {
    this.rule = lineRule(degree);
    const { points, weights } = gaussLegendre(degree / 2 + 1, [0, 1]);
    this.integrals = Array.from(this.rule.points, (end) => {
      const bases = Array.from(points, (t) => this.rule.basis(end * t));
      return this.rule.points.map((_, k) => end * weights.reduce((sum, weight, q) => sum + weight * bases[q][k], 0));
    });
  }

  at(values: ArrayLike<number>, t: number): number {
    return this.rule.basis(t).reduce((sum, weight, k) => sum + weight * values[k], 0);
  }

  /** r and d at the nodes, and the volume. */
  shapeOf(x: Float64Array): { r: number[]; depth: number[]; volume: number } {
    const { n, weights } = this.rule;
    const [cosines, sines] = [Math.cos, Math.sin].map((wave) => x.subarray(0, n).map(wave));
    const [r, depth] = [cosines, sines].map((slopes) =>
      this.integrals.map((row) => {
        let sum = 0;
        for (let k = 0; k < n; k++) sum += row[k] * slopes[k];
        return x[n] * sum;
      }),
    );
    return {
      r,
      depth,
      volume: Math.PI * x[n] * weights.reduce((sum, weight, k) => sum + weight * r[k] ** 2 * sines[k], 0),
    };
  }

  readonly residual = (x: Float64Array, volume: number): Float64Array => {
    const { n } = this.rule;
    const [{ r, depth, volume: held }, turns] = [this.shapeOf(x), differentiateLine(this.rule, x)];
    const balance = turns.map((turn, k) =>
      k === 0 ? x[0] : turn / x[n] + Math.sin(x[k]) / r[k] - 2 * x[n + 1] + this.bond * depth[k],
    );
    return Float64Array.of(...balance, r[n - 1] - 1, held - volume);
  };

  from(other: Collocation, x: Float64Array): Float64Array {
    return Float64Array.of(...this.rule.points.map((t) => other.at(x, t)), ...x.subarray(-2));
  }
}

function resultOf(
  grid: Collocation,
  x: Float64Array,
  trail: ContinuationResult,
  heights: number[],
  bond: number,
  report: Report,
): PendantDropResult {
  const { n } = grid.rule;
  const { r, depth, volume } = grid.shapeOf(x);
  const height = depth[n - 1];
  const summary = {
    height,
    contactAngleDeg: (x[n - 1] * 180) / Math.PI,
    apexCurvature: x[n + 1],
    volume,
    folds: trail.folds.map(({ parameter }) => parameter),
    report,
  };
  const outline = evenly(0, 1, 200).map((t): Point => (t === 1 ? [1, 0] : [grid.at(r, t), height - grid.at(depth, t)]));
  if (outline.some(([, z]) => z < -1e-9))
    report.warnings.push('The drop reaches past the plane of its contact circle, so it could hang only from a tube.');
  return withView({ ...summary, outline, toJSON: () => summary }, () => ({
    type: 'chart',
    title: `${bond < 0 ? 'Sessile' : 'Pendant'} drop at B = ${formatNumber(bond)}`,
    charts: () => [
      outlineChart({ Drop: outline }, bond > 0),
      chartOf(
        'branch',
        'Height',
        'Volume',
        trail.points.map(({ parameter }) => parameter),
        { Height: (_, k) => heights[k] },
      ),
    ],
  }));
}

/** Follows the volume up from a flat film. Without folds to pass, it stops at the first. */
function follow(
  grid: Collocation,
  { volume, afterFolds = 0 }: PendantDropProblem,
  monitor: Monitor,
): [ContinuationResult, string?] {
  const start = new Float64Array(grid.rule.n + 2).fill(1, -2, -1);
  const volumes = [0];
  let turns = 0;
  const stop = ({ parameter }: { parameter: number }): boolean => {
    if (volumes.push(parameter) > 2 && (parameter - volumes[volumes.length - 2]) * (turns % 2 ? -1 : 1) < 0) turns++;
    return turns > afterFolds || monitor.isOutOfTime;
  };
  try {
    const options = { tolerance: 1e-9, scale: 1, stop, maxSteps: 400, onProgress: monitor.report.bind(monitor) };
    const trail = continuation({ residual: grid.residual, start, from: 0, to: volume, afterFolds }, options);
    if (trail.parameter === volume && trail.folds.length === afterFolds) return [trail];
    const fold = trail.folds[afterFolds];
    if (!fold) return [trail, 'The time ran out. Raise timeLimitMs.'];
    return [{ ...trail, ...fold }, 'fold'];
  } catch (error) {
    if (!(error instanceof ConvergenceError && error.best?.points)) throw error;
    return [error.best, error.message];
  }
}

/**
 * The shape at rest of a drop that is pinned on a circle of radius 1 in a plane. `options.tolerance`, by default 1e-8,
 * bounds the error of the height and of the contact angle in radians.
 */
export function solvePendantDrop(
  given: PendantDropProblem,
  options: PlainOptions<'collocation'> = {},
): PendantDropResult {
  const monitor = new Monitor(parsePlainOptions(options, 'collocation'));
  const problem = parse(object({ bond: finite, volume: positive, afterFolds: v.optional(integerFrom(0, 4)) }), given);
  const { bond, volume, afterFolds = 0 } = problem;
  const { tolerance = 1e-8 } = options;
  const first = new Collocation(
    Math.min(64, 2 * Math.ceil(12 + 4 * afterFolds + Math.abs(bond) ** 0.3 + Math.log1p(volume))),
    bond,
  );
  const [trail, failure] = follow(first, problem, monitor);
  let [grid, x, errorEstimate]: [Collocation, Float64Array, number?] = [first, trail.solution];
  while (!failure && !((errorEstimate ?? 1) <= tolerance) && grid.rule.n < 130 && !monitor.isOutOfTime) {
    const finer = new Collocation(2 * Math.ceil(0.7 * grid.rule.n), bond);
    const { solution } = newton(
      { residual: (at) => finer.residual(at, volume), start: finer.from(grid, x) },
      { scale: 1, tolerance: 1e-11 },
    );
    const [before, after] = [grid.shapeOf(x), finer.shapeOf(solution)].map(({ depth }) => depth[depth.length - 1]);
    errorEstimate = Math.max(
      Math.abs(before - after) / Math.max(1, after),
      Math.abs(x[x.length - 3] - solution[solution.length - 3]),
    );
    [grid, x] = [finer, solution];
  }
  const warnings = afterFolds > 0 || bond > 14.682 ? ['This shape is an equilibrium, but not a stable one.'] : [];
  const obstacle =
    failure === 'fold'
      ? `The volume ${formatNumber(volume)} is past the fold: at this Bond number the branch turns back at a volume of ${formatNumber(trail.parameter)}${bond > 0 ? ', and a larger drop falls' : ''}.`
      : (failure ??
        ((errorEstimate ?? 1) <= tolerance
          ? undefined
          : 'The tolerance was not met. Loosen it, or raise timeLimitMs.'));
  const heights = trail.points.map(({ solution }) => first.shapeOf(solution).depth[first.rule.n - 1]);
  return deliver(
    { solution: x, unknowns: x.length, errorEstimate, obstacle },
    'collocation',
    warnings,
    (solution, report) => resultOf(grid, solution, trail, heights, bond, report),
  );
}
