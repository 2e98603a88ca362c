// The coefficients of the expansion about one singular point, by the singular function boundary integral method.
import * as v from 'valibot';
import { largest } from '../../core/arrays';
import { ConvergenceError, InputError } from '../../core/errors';
import { integerFrom, type Point, point, positive } from '../../core/schema';
import { formatNumber, formatPoint } from '../../core/text';
import { flatten, nearestParameter, whole } from '../../geometry/plane/curve';
import { distance, norm } from '../../geometry/plane/vector';
import { type Domain, domainSchema } from '../../geometry/shape';
import {
  type MultiplierSolution,
  type MultiplierSpace,
  multiplierCount,
  multiplierSpace,
  solveWithMultipliers,
} from '../../methods/singular-integral/multipliers';
import { type Parts, sumOf } from '../../methods/trefftz/basis';
import { describeObstacle } from '../../methods/trefftz/estimate';
import { apply, laplacianDerivative } from '../../methods/trefftz/functionals';
import { expand, type Reference, referenceFor } from '../../methods/trefftz/reference';
import { placeOn, type Side } from '../../methods/trefftz/region';
import { type Expansion, seriesAt } from '../../methods/trefftz/series';
import type { Chart } from '../view';
import { type TrefftzExtras, trefftzMethod } from './by-trefftz';
import {
  type MeshFreeTask,
  type ParticularSolution,
  particularSchema,
  type Setup,
  setUp,
  solutionOf,
} from './mesh-free-model';
import type { Method, Solution } from './method';
import { readJet } from './result';
import { type SingularPoint, singularPointOf } from './singular-point';

/** With `terms` and no tolerance the problem is solved once, as given. */
export interface SingularIntegralSettings {
  type: 'singular-integral';
  /** The singular point. Default: the most singular corner. */
  at?: Point;
  /** N: the series has 2N functions. */
  terms?: number;
  /** The longest element of the multipliers. Default: the finest that gives at most N multiplier functions. */
  meshSize?: number;
  /** Of the multipliers. Default 2. */
  degree?: number;
  particular?: ParticularSolution;
}

/** One solve of the search for N and M. */
export interface SingularTrial {
  terms: number;
  multipliers: number;
  /** The real parts of the first ten coefficients, by ascending exponent. */
  coefficients: number[];
  /** In the measure of the tolerance. */
  error: number;
  /** An estimate for the scaled matrix. */
  condition: number;
  /** The a for which N²aᴺ = h^(degree + 1). The series and the multipliers are in balance if its terms shrink as aᴺ. */
  balance: number;
  /** The multiplier's largest second difference over its peak. It grows when N is too small or too large for M. */
  roughness: number;
}

export interface SingularIntegralExtras {
  /** ∂Δu/∂n at a point of a distant side whose value is given. */
  multiplier?(x: number, y: number): number;
  trials?: SingularTrial[];
}

interface Found {
  solution: Parts;
  multipliers: { side: Side; at(t: number): number }[];
  expansion: Expansion;
  unknowns: number;
}

type Trial = Found & { record: SingularTrial };

/** The finest multipliers of which there are at most `count`, or else the coarsest. */
function balancedSpace(sides: Side[], count: number, degree: number): MultiplierSpace {
  const sizes = sides
    .flatMap(({ length }) => Array.from({ length: count }, (_, k) => length / (k + 1)))
    .sort((a, b) => b - a);
  const spaces = sizes.map((size) => multiplierSpace(sides, size, degree));
  return spaces.filter((space) => multiplierCount(space) <= count).at(-1) ?? spaces[0];
}

function roughnessOf({ multipliers }: MultiplierSolution): number {
  const bends = multipliers.map(({ nodal }) =>
    largest(nodal.slice(2).map((value, i) => value - 2 * nodal[i + 1] + nodal[i])),
  );
  return Math.max(0, ...bends) / Math.max(1e-300, ...multipliers.map(({ nodal }) => largest(nodal)));
}

function multiplierReader({ frame }: Setup, { multipliers }: Found): (x: number, y: number) => number {
  const read = (at: number[]): number[] => {
    const local = frame.toLocal(at);
    for (const multiplier of multipliers) {
      const { curve } = multiplier.side;
      const t = flatten(whole(curve), 0.3)
        .map((span) => nearestParameter(span, local))
        .find((each) => distance(curve.at(each), local) < 1e-6);
      if (t !== undefined) return [multiplier.at(t) / frame.extent ** 3];
    }
    throw new InputError(`The point ${formatPoint(at)} is not on a side whose value a multiplier holds.`);
  };
  return (x, y) => readJet([x, y], read)[0];
}

function chartsOf({ frame }: Setup, best: Found, history: SingularTrial[]): Chart[] {
  const ts = Array.from({ length: 101 }, (_, i) => i / 100);
  return [
    {
      name: 'multiplier',
      title: 'Multiplier',
      xAxis: { label: 'Distance along the side' },
      yAxis: { label: '∂Δu/∂n' },
      series: best.multipliers.map(({ side, at }) => ({
        label: side.name,
        x: ts.map((t) => t * side.length * frame.extent),
        y: ts.map((t) => at(t) / frame.extent ** 3),
      })),
    },
    {
      name: 'convergence',
      title: 'Convergence of the coefficients',
      xAxis: { label: 'Terms N' },
      yAxis: { label: 'Distance from the final value', isLog: true },
      series: best.expansion.terms.slice(0, 10).map(({ exponent, coefficient: [final] }, j) => ({
        label: `r^${formatNumber(exponent[0], 3)}`,
        x: history.map(({ terms }) => terms),
        y: history.map(({ coefficients }) => Math.abs(coefficients[j] - final)),
        hasDots: true,
      })),
    },
  ].filter(({ series }) => series[0]?.x.length > 0);
}

const defaultTolerance = 1e-4;

/** Solves with each N in turn, and returns every trial. */
function tryTerms(
  { task, frame }: Setup,
  settings: SingularIntegralSettings,
  { cut, model, far }: SingularPoint,
  reference: Reference,
): Trial[] {
  const { meshSize, degree = 2 } = settings;
  const trials: Trial[] = [];
  for (const terms of settings.terms === undefined ? [10, 15, 20, 25, 30, 35, 40, 45, 50, 60] : [settings.terms]) {
    const last = trials.at(-1);
    if (last && (task.monitor.isOutOfTime || last.record.error <= (task.options.tolerance ?? 1e-9))) break;
    const space =
      meshSize === undefined
        ? balancedSpace(far, terms, degree)
        : multiplierSpace(far, meshSize / frame.extent, degree);
    const multipliers = multiplierCount(space);
    if (2 * terms <= multipliers) {
      if (settings.terms === undefined && (terms < 60 || meshSize === undefined)) continue;
      throw new InputError(
        `2N = ${2 * terms} singular functions cannot meet M = ${multipliers} multipliers. Raise options.method.terms to about M, or choose a larger meshSize.`,
      );
    }
    task.monitor.report({ stage: 'integrating', unknowns: 2 * terms + multipliers });
    const { basis, expansion: expansionOf } = seriesAt(cut, terms);
    const solved = solveWithMultipliers(model, basis, space);
    const solution = sumOf(basis.combine(solved.coefficients), model.particular);
    const expansion = expansionOf(solved.coefficients, frame.extent);
    const size = frame.extent * Math.max(...far.map(({ length }, i) => length / space.elements[i]));
    const record = {
      terms,
      multipliers,
      coefficients: expansion.terms.slice(0, 10).map(({ coefficient }) => coefficient[0]),
      error: reference.errorOf(solution),
      condition: solved.condition,
      balance: (size ** (degree + 1) / terms ** 2) ** (1 / terms),
      roughness: roughnessOf(solved),
    };
    trials.push({ solution, expansion, record, multipliers: solved.multipliers, unknowns: basis.size + multipliers });
  }
  return trials;
}

/** The reference solution in the form of a trial. Its own ∂Δu/∂n stands for the multiplier. */
function referenceTrial(
  { frame }: Setup,
  { cut, model, far, clearance }: SingularPoint,
  { solution, basis }: Reference,
): Found {
  const series = expand(solution, model, cut, clearance / 2);
  const multipliers = far
    .filter(({ condition }) => condition.holdsValue)
    .map((side) => ({
      side,
      at(t: number): number {
        const { point: at, normal } = placeOn(side.curve, Math.max(1e-6, Math.min(1 - 1e-6, t)));
        return apply(laplacianDerivative(normal), solution(at));
      },
    }));
  return {
    solution,
    multipliers,
    unknowns: basis.size,
    expansion: series.expansion(series.coefficients, frame.extent),
  };
}

function solve(task: MeshFreeTask<SingularIntegralSettings>): Solution<TrefftzExtras & SingularIntegralExtras> {
  const { settings, monitor } = task;
  const setup = setUp(task);
  const singular = singularPointOf(setup, settings.at);
  const isFixed = [settings.terms, settings.meshSize, settings.degree].some((setting) => setting !== undefined);
  if (singular.refusal && isFixed) throw new InputError(singular.refusal);
  const tolerance = task.options.tolerance ?? (settings.terms === undefined ? defaultTolerance : Infinity);
  const reference = referenceFor(setup.model, Math.min(tolerance / 2, 1e-6), monitor);
  if (!reference) throw new ConvergenceError(describeObstacle('size', Math.min(tolerance, defaultTolerance)));
  const trials = singular.refusal ? [] : tryTerms(setup, settings, singular, reference);
  const [best] = [...trials].sort((a, b) => a.record.error - b.record.error) as (Trial | undefined)[];
  const checked = referenceTrial(setup, singular, reference);
  const leading = ({ expansion }: Found): Point => expansion.terms[0].coefficient;
  const isSound =
    best &&
    best.record.error <= tolerance &&
    distance(leading(best), leading(checked)) <= 0.1 * tolerance * norm(leading(checked));
  const kept = isFixed || isSound ? best : undefined;
  const found = kept ?? checked;
  const errorEstimate =
    (kept?.record.error ?? reference.errorEstimate) +
    (setup.loadError && Math.min(1e3, setup.loadError / reference.size));
  const history = trials.map(({ record }) => record);
  const { thirdDerivatives, ...parts } = solutionOf(setup, found.solution, () => chartsOf(setup, found, history));
  const fallback =
    'One series does not meet the tolerance in the whole domain. The field is that of the rational basis, and the coefficients are fitted to it near the singular point.';
  return {
    ...parts,
    unknowns: found.unknowns,
    errorEstimate,
    warnings: [...parts.warnings, ...singular.warnings, ...(kept ? [] : [fallback])],
    failure:
      errorEstimate <= tolerance
        ? undefined
        : describeObstacle(monitor.isOutOfTime ? 'time' : 'stagnation', tolerance, errorEstimate),
    extras: { thirdDerivatives, multiplier: multiplierReader(setup, found), trials: history },
    summary: { singular: singular.describe(found.expansion) },
  };
}

export const singularIntegralMethod: Method<SingularIntegralSettings, Domain> = {
  type: 'singular-integral',
  settings: {
    at: v.optional(point),
    terms: v.optional(integerFrom(1, 100)),
    meshSize: v.optional(positive),
    degree: v.optional(integerFrom(0, 6)),
    particular: particularSchema,
  },
  domain: domainSchema,
  conditions: trefftzMethod.conditions,
  features: ['pointLoads'],
  solve,
};
