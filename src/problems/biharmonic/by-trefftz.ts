// Trefftz methods: exact solutions fitted to the boundary data by least squares.
import * as v from 'valibot';
import { addUp } from '../../core/arrays';
import { ConvergenceError, InputError } from '../../core/errors';
import { checkLimit } from '../../core/limits';
import { integerFrom, type Point, point, positive } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { norm } from '../../geometry/plane/vector';
import { type Domain, domainSchema } from '../../geometry/shape';
import { adapt, mostColumns } from '../../methods/trefftz/adapt';
import { Basis } from '../../methods/trefftz/basis';
import { type Conditioning, conditioningOf, type Fitted } from '../../methods/trefftz/conditioning';
import { addMode, cutOf } from '../../methods/trefftz/corner-terms';
import { discNodes, solveCirculant } from '../../methods/trefftz/disc';
import { describeObstacle, judgeClosely, type Obstacle, type Verdict } from '../../methods/trefftz/estimate';
import { fit, type Model, type Node, rowsAt } from '../../methods/trefftz/fit';
import { selectColumns } from '../../methods/trefftz/greedy';
import { referenceFor } from '../../methods/trefftz/reference';
import type { Side } from '../../methods/trefftz/region';
import { seriesAt } from '../../methods/trefftz/series';
import * as sources from '../../methods/trefftz/sources';
import { isInteger } from '../../methods/trefftz/wedge';
import {
  type MeshFreeTask,
  type ParticularSolution,
  particularSchema,
  type Setup,
  setUp,
  solutionOf,
  type ThirdDerivatives,
} from './mesh-free-model';
import type { Method, Solution } from './method';
import { type SingularExpansion, singularPointOf } from './singular-point';

const bases = ['rational', 'fundamental', 'almansi', 'greedy', 'polynomial', 'singular-series'] as const;

/** docs/mesh-free.md describes these. With `terms` and no tolerance the problem is solved once, as given. */
export interface TrefftzSettings {
  type: 'trefftz';
  /** Default 'rational'. */
  basis?: (typeof bases)[number];
  /** N: the sources of each kernel, the degree, or the functions of each family. 'greedy' keeps 2N columns. */
  terms?: number;
  /** The nodes on the shortest edge. Longer edges get more. */
  nodes?: number;
  /** Of the circle of sources, about the middle of the domain's bounding box. */
  radius?: number;
  /** How many of each singular point's own functions to add to the basis. */
  singularTerms?: number;
  /** The point of 'singular-series'. Default: the most singular corner. */
  at?: Point;
  particular?: ParticularSolution;
}

/** The settings that each basis reads. */
const taken: Record<(typeof bases)[number], (keyof TrefftzSettings)[]> = {
  rational: [],
  fundamental: ['terms', 'nodes', 'radius', 'singularTerms'],
  almansi: ['terms', 'nodes', 'radius', 'singularTerms'],
  greedy: ['terms', 'nodes', 'singularTerms'],
  polynomial: ['terms', 'nodes', 'singularTerms'],
  'singular-series': ['terms', 'nodes', 'at'],
};

export interface KeptSource {
  at: Point;
  kernel: sources.Kernel['type'];
}

export interface TrefftzExtras {
  thirdDerivatives?(x: number, y: number): ThirdDerivatives;
  /** It takes a singular value decomposition. */
  conditioning?(): Conditioning;
  /** From the bases of fundamental solutions. */
  sources?: KeptSource[];
  /** From the basis 'singular-series', and from the method 'singular-integral'. */
  singular?: SingularExpansion;
}

interface Trial extends Fitted {
  model: Model;
  kernels?: sources.Kernel[];
  eigenvalueRatio?: number;
  singular?: SingularExpansion;
  warnings?: string[];
}

function nodesOn(sides: Side[], onShortest: number, isGraded: boolean, columns: number): Node[] {
  const shortest = Math.min(...sides.map(({ length }) => length));
  const counts = sides.map(({ length }) => Math.max(1, Math.round((onShortest * length) / shortest)));
  const total = addUp(counts);
  checkLimit(total, 3 * mostColumns, 'nodes', 'Choose fewer in options.method.nodes.');
  const nodes = sides.flatMap((side, i) => sources.midpoints(side, counts[i], isGraded));
  if (2 * nodes.length >= columns) return nodes;
  throw new InputError(`options.method.nodes gives ${2 * nodes.length} conditions for ${columns} unknowns. Raise it.`);
}

/** The nodes on the shortest side that give about `total` in all. */
const shareOf = (sides: Side[], total: number): number =>
  (total * Math.min(...sides.map(({ length }) => length))) / sides.reduce((sum, { length }) => sum + length, 0);

function seriesTrial(setup: Setup, settings: TrefftzSettings): (terms: number) => Trial {
  const { cut, model, far, warnings, refusal, describe } = singularPointOf(setup, settings.at);
  if (refusal) throw new InputError(refusal);
  return (terms) => {
    const { basis, expansion } = seriesAt(cut, terms);
    const nodes = nodesOn(far, settings.nodes ?? shareOf(far, 32 * terms), false, basis.size);
    const weight = sources.paperWeight(terms, []);
    const coefficients = fit(basis, rowsAt(model, nodes, weight));
    return {
      basis,
      coefficients,
      nodes,
      weight,
      model,
      warnings,
      singular: describe(expansion(coefficients, setup.frame.extent)),
    };
  };
}

function sourceTrial({ model, frame, task }: Setup, settings: TrefftzSettings): (terms: number) => Trial {
  const { region } = model;
  const { basis: type, singularTerms = 0 } = settings;
  const singular = region.corners.filter(({ isSingular }) => isSingular);
  const reach = Math.max(
    ...region.sides.map(({ curve }) => norm(curve.at(0))),
    ...region.placesOn(0, 256).map(({ point }) => norm(point)),
  );
  const radius = settings.radius === undefined ? Math.max(1.4 * reach, 1) : settings.radius / frame.extent;
  if (radius <= reach) {
    throw new InputError(
      `options.method.radius is ${settings.radius}; the sources must lie beyond ${formatNumber(reach * frame.extent)}, outside the domain.`,
    );
  }
  if (type === 'polynomial' && region.loops.length > 1)
    throw new InputError("The basis 'polynomial' cannot follow a hole.");
  const build = (kernels: sources.Kernel[], degree?: number): Basis => {
    const basis = new Basis();
    for (const kernel of kernels) sources.addKernel(basis, kernel);
    if (degree !== undefined) sources.addPolynomials(basis, degree);
    return basis;
  };
  const isDisc = task.domain.type === 'circle' && region.sides.length === 2 && settings.nodes === undefined;
  return (terms) => {
    const weight = sources.paperWeight(terms, singular);
    let kernels =
      type === 'fundamental' || type === 'almansi' ? sources.circleKernels(region, type, terms, radius) : [];
    if (isDisc && kernels.length > 0) {
      const nodes = discNodes(region, terms);
      return {
        basis: build(kernels),
        nodes,
        weight,
        model,
        kernels,
        ...solveCirculant(kernels, rowsAt(model, nodes, weight)),
      };
    }
    const columns = type === 'polynomial' ? 4 * terms + 2 : Math.max(2 * terms, kernels.length);
    checkLimit(columns, mostColumns, 'unknowns', 'Choose fewer terms.');
    const onShortest = settings.nodes ?? shareOf(region.sides, Math.max(type === 'greedy' ? 330 : 0, 2 * columns));
    const nodes = nodesOn(region.sides, onShortest, true, columns + 2 * singularTerms * singular.length);
    const rows = rowsAt(model, nodes, weight);
    if (type === 'greedy') {
      const candidates = sources.candidateKernels(region);
      checkLimit(candidates.length * nodes.length, 2e7, 'candidates times nodes', "Choose the basis 'rational'.");
      kernels = selectColumns(build(candidates), rows, 2 * terms).map((column) => candidates[column]);
    }
    const basis = build(kernels, type === 'polynomial' ? terms : undefined);
    for (const corner of singular) {
      const modes = corner.modes.filter(({ lambda }) => !isInteger(lambda)).slice(0, singularTerms);
      for (const mode of modes) addMode(basis, cutOf(region, corner, sources.paperUnit), mode, mode.lambda[0] + 2);
    }
    return { basis, coefficients: fit(basis, rows, model), nodes, weight, model, kernels };
  };
}

function search(
  { task, model: whole }: Setup,
  settings: TrefftzSettings,
  trial: (terms: number) => Trial,
  tolerance: number,
): { best?: Trial & Verdict; obstacle?: Obstacle } {
  let [best, previous]: ((Trial & Verdict) | undefined)[] = [];
  for (const terms of settings.terms === undefined ? [8, 14, 22, 32, 45, 60, 80] : [settings.terms]) {
    if (best && task.monitor.isOutOfTime) return { best, obstacle: 'time' };
    task.monitor.report({ stage: 'fitting', ...(best && { errorEstimate: best.errorEstimate }) });
    const fitted = trial(terms);
    const { model, basis, coefficients } = fitted;
    previous = { ...fitted, ...judgeClosely(model, basis.combine(coefficients), basis.size, previous) };
    if (!best || previous.errorEstimate < best.errorEstimate) best = previous;
    if (best.errorEstimate <= (task.options.tolerance ?? 1e-9)) break;
  }
  if (best && best.errorEstimate > Math.min(tolerance, 1e-4)) {
    const reference = referenceFor(whole, Math.min(tolerance / 10, 1e-6), task.monitor);
    best.errorEstimate = Math.min(best.errorEstimate, reference?.errorOf(best.solution) ?? Infinity);
  }
  return best && best.errorEstimate <= tolerance ? { best } : { best, obstacle: 'stagnation' };
}

function solve(task: MeshFreeTask<TrefftzSettings>): Solution<TrefftzExtras> {
  const { settings, monitor, options } = task;
  const { basis = 'rational' } = settings;
  const stray = Object.values(taken)
    .flat()
    .find((key) => settings[key] !== undefined && !taken[basis].includes(key));
  if (stray) throw new InputError(`options.method.${stray} has no meaning for the basis '${basis}'.`);
  const setup = setUp(task);
  const { model, frame } = setup;
  const tolerance = options.tolerance ?? (settings.terms === undefined ? 1e-6 : Infinity);
  const trial = basis === 'singular-series' ? seriesTrial : sourceTrial;
  const { best, obstacle }: { best?: Fitted & Verdict & Partial<Trial>; obstacle?: Obstacle } =
    basis === 'rational'
      ? adapt(model, { tolerance, aim: options.tolerance ?? 1e-10, monitor })
      : search(setup, settings, trial(setup, settings), tolerance);
  const advice = basis === 'rational' ? '' : " The default basis 'rational' follows corners and holes.";
  const failure = obstacle && describeObstacle(obstacle, tolerance, best?.errorEstimate) + advice;
  if (!best) throw new ConvergenceError(failure as string);
  const errorEstimate = best.errorEstimate + (setup.loadError && Math.min(1e3, setup.loadError / best.size));
  const rough = `No polynomial follows the load to the tolerance of ${formatNumber(tolerance)}. Give options.method.particular, or choose the method 'hhj'.`;
  const { thirdDerivatives, warnings, ...parts } = solutionOf(setup, best.solution);
  const { kernels, eigenvalueRatio, singular } = best;
  const conditioning = (): Conditioning => ({
    ...conditioningOf(best.model ?? model, best),
    ...(eigenvalueRatio && { eigenvalueRatio }),
  });
  const kept = kernels?.map(({ at, type }): KeptSource => ({ at: frame.toUser(at), kernel: type }));
  return {
    ...parts,
    unknowns: best.basis.size,
    errorEstimate,
    warnings: [...warnings, ...(best.warnings ?? [])],
    failure: failure ?? (errorEstimate > tolerance ? rough : undefined),
    extras: { thirdDerivatives, conditioning, ...(kept && { sources: kept }) },
    summary: singular && { singular },
  };
}

export const trefftzMethod: Method<TrefftzSettings, Domain> = {
  type: 'trefftz',
  settings: {
    basis: v.optional(v.picklist(bases)),
    terms: v.optional(integerFrom(1, 400)),
    nodes: v.optional(integerFrom(1)),
    radius: v.optional(positive),
    singularTerms: v.optional(integerFrom(0, 10)),
    at: v.optional(point),
    particular: particularSchema,
  },
  domain: domainSchema,
  conditions: ['clamped', 'navier', 'simple', 'free', 'guided', 'second-derivative', 'symmetry', 'neumann'],
  features: ['pointLoads'],
  solve,
};
