import { InputError } from '../../core/errors';
import { Monitor, type Report } from '../../core/options';
import { parse } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { type Analysis, adapt } from '../../methods/collocation/adapt';
import { defaultDegree, ruleOf } from '../../methods/collocation/rule';
import type { SeriesCurve } from '../../methods/collocation/series';
import { Collocation } from '../../methods/collocation/system';
import { type Curve, type LinePeak, peakOf, pointsIn, seriesPerComponent } from '../../methods/curve';
import { solveFrom } from '../../methods/discretization';
import { type Attempt, conclude, defaultTolerance } from '../line';
import { bendByCompact } from './by-compact';
import { type BeamFields, beamFields } from './fields';
import { isRigid } from './joints';
import { chainOf, type Model, modelOf } from './model';
import type { BeamOptions, BeamProblem } from './problem';
import { beamSchemas } from './schema';

/** Forces on the beam, positive against the load. A held end's moment is `moment(0)` or `moment(length)`. */
export interface BeamReactions {
  /** The sum of the ends, the supports and the foundation. */
  total: number;
  ends: { left: number; right: number };
  /** In the order of the problem's supports. Rigid ones at the same point share its force equally. */
  supports: number[];
  foundation: number;
}

export interface BeamSummary {
  /** The value of largest size, with its sign, and its place. */
  maxDeflection: LinePeak;
  maxMoment: LinePeak;
  reactions: BeamReactions;
  report: Report;
}

export interface BeamResult extends BeamFields, BeamSummary {
  toJSON(): BeamSummary;
}

export const beamAdvice =
  'Rounding spoils it when supports are very soft or very close beside the whole. Loosen tolerance.';

function refuseMechanism({ hasFoundation, motions: { moves, turns, pivot = 0 } }: Model): void {
  if (hasFoundation || !(moves || turns)) return;
  const motion = !moves
    ? `it can turn as a rigid body about x = ${formatNumber(pivot)}`
    : turns
      ? 'nothing supports it, so it can move and turn freely'
      : 'it can move along the load as a rigid body';
  throw new InputError(`The beam is a mechanism: ${motion}. Add supports, hold an end, or add a foundation.`);
}

function foundationForce(model: Model, curve: Curve): number {
  const { nodes } = curve;
  const { points: fractions, weights, degree } = ruleOf(defaultDegree);
  const points = pointsIn(nodes, fractions);
  const series = curve.sample(points);
  return points.reduce((sum, x, i) => {
    const cell = Math.floor(i / degree);
    return (
      sum + (nodes[cell + 1] - nodes[cell]) * weights[i % degree] * model.foundation(x) * series[seriesPerComponent * i]
    );
  }, 0);
}

function reactionsOf(model: Model, curve: Curve): BeamReactions {
  const { joints, beam } = model;
  const places = joints.map(({ at }) => at);
  const [after, before] = [curve.sample(places), curve.sample(places, true)];
  const foundation = model.hasFoundation ? foundationForce(model, curve) : 0;
  const reactions = {
    total: foundation,
    ends: { left: 0, right: 0 },
    supports: (beam.supports ?? []).map(() => 0),
    foundation,
  };
  joints.forEach(({ restraints: [restraints], loads: [force] }, i) => {
    if (restraints.length === 0) return;
    const first = seriesPerComponent * i;
    const total = force - (i < joints.length - 1 ? after[first + 3] : 0) + (i > 0 ? before[first + 3] : 0);
    // The stiffest take what the others leave, since a stiff spring's force is a large number times a small difference.
    const stiffest = restraints.reduce((most, one) => (one.stiffness > most.stiffness ? one : most));
    const takers = isRigid(stiffest) ? restraints.filter(isRigid) : [stiffest];
    const forces = restraints.map((one) => (takers.includes(one) ? 0 : one.stiffness * (after[first] - one.rest)));
    const share = forces.reduce((rest, part) => rest - part, total) / takers.length;
    restraints.forEach((one, j) => {
      const part = takers.includes(one) ? share : forces[j];
      if (typeof one.owner === 'number') reactions.supports[one.owner] = part;
      else reactions.ends[one.owner] = part;
    });
    reactions.total += total;
  });
  return reactions;
}

function bendByCollocation(model: Model, tolerance: number, monitor: Monitor): Attempt<Curve> {
  const chain = chainOf(model, true);
  const cellUnknowns = defaultDegree + 4;
  const analysis: Analysis<SeriesCurve> = {
    mostCells: 100_000,
    cellUnknowns,
    solve: (nodes) => solveFrom(new Collocation(chain, nodes, defaultDegree), undefined, { tolerance, parameter: 0 }),
    curvesOf: (curve) => [curve],
    difference: (fine, coarse) => fine.gapTo(coarse, 4),
  };
  const first = model.hasFoundation
    ? new Collocation(chain, model.nodes, defaultDegree).tamedNodes(undefined, 0)
    : model.nodes;
  const outcome = adapt(analysis, first, tolerance, monitor);
  return { ...outcome, method: 'collocation', tolerance, unknownsOf: ({ nodes }) => cellUnknowns * (nodes.length - 1) };
}

/**
 * Solves an Euler-Bernoulli beam under static loads. `options.tolerance` bounds the errors of the deflection, slope,
 * moment and shear, each over its own peak, and defaults to 1e-8. With the method 'compact' it bounds the first only.
 */
export function solveBeam(problem: BeamProblem, options: BeamOptions = {}): BeamResult {
  const beam = parse(beamSchemas().statics, problem);
  const checked = parse(beamSchemas().options, options, 'options');
  const { method, tolerance = defaultTolerance } = checked;
  const monitor = new Monitor(checked);
  const model = modelOf(beam, beam.loads, tolerance);
  refuseMechanism(model);
  const attempt =
    method?.type === 'compact'
      ? bendByCompact(model, {
          intervals: method.intervals,
          tolerance: method.intervals ? checked.tolerance : tolerance,
          monitor,
        })
      : bendByCollocation(model, tolerance, monitor);
  return conclude(attempt, beamAdvice, (curve, report) => {
    const [maxDeflection, { value, at }] = [peakOf(curve, 0), peakOf(curve, 2)];
    const summary = {
      maxDeflection,
      maxMoment: { value: 0 - value, at },
      reactions: reactionsOf(model, curve),
      report,
    };
    if (Math.abs(maxDeflection.value) > beam.length / 10) {
      report.warnings.push(
        `The deflection of ${formatNumber(maxDeflection.value, 3)} is over a tenth of the length, too large for linear beam theory.`,
      );
    }
    return Object.assign(beamFields(model, curve, 'Beam', true), summary, { toJSON: () => summary });
  });
}
