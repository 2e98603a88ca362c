// Checks a boundary value problem, and prepares its end conditions, its first guess and its first mesh.
import { InputError } from '../../core/errors';
import { type Fn1, toSampler } from '../../core/functions';
import { checkLimit } from '../../core/limits';
import { Monitor } from '../../core/options';
import { isRecord, parse } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { leastSquares } from '../../linalg/dense/decompositions';
import { denseMatrix } from '../../linalg/dense/matrix';
import type { Condition } from '../../methods/collocation/links';
import type { ChainProblem } from '../../methods/collocation/system';
import { type Curve, seriesPerComponent, subdivide } from '../../methods/curve';
import { gradedMesh } from '../../methods/off-step/meshes';
import { interpolateSpline } from '../../numerics/splines/interpolation';
import { defaultTolerance } from '../line';
import { copyList, Equation, stateNames } from './equation';
import type { BvpEnd, BvpOptions, BvpProblem, BvpSystem } from './problem';
import { bvpSchemas } from './schema';

/** The two conditions on each component at one end, in turn. */
export type Held = { order: number; value: number }[];

export interface Setup {
  problem: BvpProblem | BvpSystem;
  options: BvpOptions;
  isSystem: boolean;
  ends: [left: Held, right: Held];
  equation: Equation;
  chain: ChainProblem;
  guess: Curve;
  /** Undefined if the options fix the mesh. */
  tolerance: number | undefined;
  monitor: Monitor;
}

const mostComponents = 16;

/** The curve behind each result, so that a result can be the guess for another problem. */
export const curvesOfResults = /* @__PURE__ */ new WeakMap<object, Curve>();

const listsOf = (end: unknown): unknown[][] => (isRecord(end) ? Object.values(end).filter(Array.isArray) : []);

function heldAt(name: string, end: BvpEnd | BvpSystem['left'], m: number, isSystem: boolean): Held {
  for (const [key, list] of Object.entries(end)) {
    if (Array.isArray(list) && list.length !== m)
      throw new InputError(`${name}.${key} has ${list.length} entries; expected ${m}.`);
  }
  return Array.from({ length: m }, (_, a) => {
    const held = stateNames.flatMap((key, order) => {
      const value = [end[key]].flat()[a];
      return typeof value === 'number' ? [{ order, value }] : [];
    });
    if (held.length === 2) return held;
    const whose = isSystem ? ` on component ${a}` : '';
    throw new InputError(`${name} must give exactly two of u, du, d2u and d3u${whose}, but gives ${held.length}.`);
  }).flat();
}

/** The derivative of tᵖᵒʷᵉʳ. */
function monomial(power: number, order: number, t: number): number {
  let factor = 1;
  for (let i = 0; i < order; i++) factor *= power - i;
  return factor && factor * t ** (power - order);
}

/** The cubic that meets the end conditions, or the least of those that come nearest, plus a constant. */
export function cubicGuess([a, b]: [number, number], ends: [Held, Held], offset = 0): Curve {
  const m = ends[0].length / 2;
  const length = b - a;
  const cubics = Array.from({ length: m }, (_, component) => {
    const rows = ends.flatMap((held, t) => held.slice(2 * component, 2 * component + 2).map((one) => ({ ...one, t })));
    if (rows.every(({ value }) => value === 0)) return new Float64Array(4);
    const values = rows.flatMap(({ order, t }) => [0, 1, 2, 3].map((power) => monomial(power, order, t)));
    return leastSquares(
      denseMatrix({ rows: 4, columns: 4, values }),
      rows.map(({ order, value }) => value * length ** order),
    );
  });
  const sample = (points: ArrayLike<number>): Float64Array => {
    const series = new Float64Array(seriesPerComponent * m * points.length);
    cubics.forEach(([c0, c1, c2, c3], component) => {
      for (let i = 0; i < points.length; i++) {
        const [t, first] = [(points[i] - a) / length, seriesPerComponent * m * i + component];
        series[first] = offset + c0 + t * (c1 + t * (c2 + t * c3));
        series[first + m] = (c1 + t * (2 * c2 + 3 * t * c3)) / length;
        series[first + 2 * m] = (2 * c2 + 6 * t * c3) / length ** 2;
        series[first + 3 * m] = (6 * c3) / length ** 3;
      }
    });
    return series;
  };
  return { nodes: subdivide([a, b], 4), components: m, sample };
}

/** A guess gives values only, so a quintic spline through them gives its derivatives. */
function givenGuess(
  guess: NonNullable<Setup['problem']['guess']>,
  interval: [number, number],
  m: number,
  isSystem: boolean,
): Curve {
  const earlier = curvesOfResults.get(guess as object);
  if (earlier?.components === m && earlier.nodes[0] === interval[0] && earlier.nodes.at(-1) === interval[1]) {
    // A result's mesh has been halved to check it, and would double again with each reuse.
    const stride = Math.max(2, Math.ceil(earlier.nodes.length / 2000));
    const nodes = earlier.nodes.filter((_, i, all) => i % stride === 0 || i === all.length - 1);
    return { nodes, components: m, sample: (points) => earlier.sample(points) };
  }
  const x = subdivide(interval, 256);
  const source: unknown = isRecord(guess)
    ? (at: number): unknown => (guess.value as (x: number) => unknown)(at)
    : guess;
  const parts = isSystem && !Array.isArray(source) ? undefined : ([source].flat() as Fn1[]);
  const samplers = parts?.map((part, a) => toSampler(part, ['x'], isSystem ? `guess[${a}]` : 'guess'));
  const values = new Float64Array(m * x.length);
  x.forEach((at, i) => {
    copyList(
      'guess',
      samplers?.map((sampler) => sampler(at)) ?? (source as (x: number) => unknown)(at),
      m,
      at,
      values,
      m * i,
    );
  });
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0)
    throw new InputError(
      `guess gave ${values[bad]} at x = ${formatNumber(x[Math.floor(bad / m)])}; expected finite numbers.`,
    );
  const spline = interpolateSpline({ x, values, degree: 5, dimension: m });
  const sample = (points: ArrayLike<number>): Float64Array => {
    const orders = Array.from({ length: seriesPerComponent }, (_, order) => spline.evaluate(points, order));
    return new Float64Array(seriesPerComponent * m * points.length).map((_, i) => {
      const row = Math.floor(i / m);
      return orders[row % seriesPerComponent][m * Math.floor(row / seriesPerComponent) + (i % m)];
    });
  };
  return { nodes: subdivide(interval, 16), components: m, sample };
}

/** The mesh of options.method with this many intervals, which for given nodes is a multiple of theirs. */
export function meshOf({ problem: { interval }, options: { method } }: Setup, intervals: number): Float64Array {
  const { nodes: given, grading = { type: 'uniform' } } = method ?? {};
  const nodes = given ? subdivide(given, intervals / (given.length - 1)) : gradedMesh(interval, intervals, grading);
  const slack = 1e-12 * (interval[1] - interval[0]);
  const reachesEnds = Math.abs(nodes[0] - interval[0]) <= slack && Math.abs(nodes[intervals] - interval[1]) <= slack;
  [nodes[0], nodes[intervals]] = interval;
  if (reachesEnds && nodes.every((x, i) => i === 0 || x > nodes[i - 1])) return nodes;
  throw new InputError(
    given
      ? 'options.method.nodes must ascend from one end of the interval to the other.'
      : 'options.method.grading gives steps of no length. Its ratio is too extreme, or its point is not inside the interval.',
  );
}

export function setUp(given: BvpProblem | BvpSystem, givenOptions: BvpOptions): Setup {
  const schemas = bvpSchemas();
  const [list] = [...listsOf(given?.left), ...listsOf(given?.right)];
  const isSystem = list !== undefined;
  const problem = isSystem ? parse(schemas.system, given) : parse(schemas.single, given);
  const options = parse(schemas.options, givenOptions, 'options');
  const m = isSystem ? Math.max(1, list.length) : 1;
  checkLimit(m, mostComponents, 'equations');
  const { nodes, intervals, grading } = options.method ?? {};
  if (nodes && (nodes.length < 3 || intervals || grading)) {
    throw new InputError(
      'options.method.nodes must hold at least three nodes, and cannot go with intervals or grading.',
    );
  }
  const ends: Setup['ends'] = [heldAt('left', problem.left, m, isSystem), heldAt('right', problem.right, m, isSystem)];
  const conditions = ends.map((held, end): [number, Condition[]] => [
    problem.interval[end],
    held.map(({ order, value }, i) => ({ terms: [[end ? 'before' : 'after', order * m + (i >> 1), 1]], value })),
  ]);
  const equation = new Equation(problem, m, isSystem);
  return {
    problem,
    options,
    isSystem,
    ends,
    equation,
    chain: { components: m, conditions: new Map(conditions), forcingAt: (points) => equation.forcingAt(points) },
    guess:
      problem.guess === undefined
        ? cubicGuess(problem.interval, ends)
        : givenGuess(problem.guess, problem.interval, m, isSystem),
    tolerance: options.tolerance ?? (nodes || intervals ? undefined : defaultTolerance),
    monitor: new Monitor(options),
  };
}
