import * as v from 'valibot';
import { InputError } from '../../core/errors';
import { commonOptions, Monitor } from '../../core/options';
import { isRecord, object, parse } from '../../core/schema';
import { formatList } from '../../core/text';
import type { Domain } from '../../geometry/shape';
import { ValueJumpError } from '../../methods/hhj/corners';
import { type Boundary, describeKind, pointSampler, toBoundary } from './boundary';
import { type HhjSettings, hhjMethod } from './by-hhj';
import { type GalerkinDomain, type GalerkinExtras, type GalerkinSettings, galerkinMethods } from './galerkin/methods';
import { type MeshFreeExtras, type MeshFreeSettings, meshFreeMethods } from './mesh-free';
import type { CommonOptions, Method } from './method';
import { type BiharmonicData, dataEntries } from './problem';
import { type RectangleExtras, type RectangleSettings, rectangleMethods } from './rectangle';
import { type BiharmonicFields, buildResult } from './result';

export interface BiharmonicProblem extends BiharmonicData {
  domain: Domain | GalerkinDomain;
}

export interface BiharmonicOptions extends CommonOptions {
  method?: HhjSettings | RectangleSettings | MeshFreeSettings | GalerkinSettings;
}

export type BiharmonicResult = BiharmonicFields & RectangleExtras & MeshFreeExtras & GalerkinExtras;

const methods: Method[] = [hhjMethod, ...rectangleMethods, ...meshFreeMethods, ...galerkinMethods];

const optionsSchema = object({
  ...commonOptions,
  fitCurves: v.optional(v.boolean()),
  method: v.optional(
    v.variant(
      'type',
      methods.map(({ type, settings }) => object({ ...settings, type: v.literal(type) })),
    ),
  ),
});

/** Refuses what the method does not take, and names the methods that do. */
function checkSupport(method: Method, data: BiharmonicData, boundary: Boundary): void {
  const demand = (what: string, isTaken: (candidate: Method) => boolean | undefined): void => {
    if (isTaken(method)) return;
    const others = formatList(methods.filter(isTaken).map(({ type }) => `'${type}'`));
    throw new InputError(`The method '${method.type}' does not take ${what}.${others && ` Those that do: ${others}.`}`);
  };
  for (const { kind, field } of boundary.byName.values()) {
    demand(`${describeKind(kind)}, as in ${field}`, ({ conditions }) => conditions.includes(kind));
  }
  if (data.pointLoads?.length) demand('pointLoads', ({ features }) => features?.includes('pointLoads'));
  if (data.evolution) demand('an evolution', ({ features }) => features?.includes('evolution'));
}

function solve(problem: BiharmonicProblem, options: BiharmonicOptions): BiharmonicResult {
  const { method: named, ...common } = parse(optionsSchema, options, 'options');
  const isChosen = (method: Method): boolean | undefined =>
    named ? method.type === named.type : isRecord(problem) && method.isDefaultFor?.(problem);
  const method: Method = methods.find(isChosen) ?? hhjMethod;
  const { domain, ...data } = parse(object({ domain: method.domain, ...dataEntries }), problem);
  const { load = 0, pointLoads = [], nu = 0, evolution } = data;
  const dimension = method.dimensionOf?.(domain) ?? 2;
  const boundary = toBoundary(data.boundary, dimension);
  checkSupport(method, data, boundary);
  pointLoads.forEach(({ at }, i) => {
    if (at.length === dimension) return;
    throw new InputError(`pointLoads[${i}].at has ${at.length} coordinates; expected ${dimension}.`);
  });
  const solution = method.solve({
    domain,
    dimension,
    load: pointSampler(load, dimension, 'load'),
    boundary,
    pointLoads,
    nu,
    evolution: evolution && { ...evolution, initial: pointSampler(evolution.initial, dimension, 'evolution.initial') },
    settings: named ?? { type: method.type },
    options: common,
    monitor: new Monitor(common),
  });
  return buildResult(method.type, dimension, solution);
}

/**
 * Solves Δ²u = load. By default `options.tolerance` bounds the error of u over its peak, and is 1e-6, or 1e-4
 * where the data are too rough for that. Each method's own measure and default are in docs/biharmonic.md.
 */
export function solveBiharmonic(problem: BiharmonicProblem, options: BiharmonicOptions = {}): BiharmonicResult {
  try {
    return solve(problem, options);
  } catch (error) {
    if (!(error instanceof ValueJumpError) || options.method) throw error;
    // A grid bears a jump at a corner. Where no grid fits the problem, the jump is the fault to report.
    try {
      return solve(problem, { ...options, method: { type: 'transform' } });
    } catch (refusal) {
      throw refusal instanceof InputError ? error : refusal;
    }
  }
}
