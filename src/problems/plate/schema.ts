// The schemas of the types in problem.ts.
import * as v from 'valibot';
import { commonOptions } from '../../core/options';
import { byName, finite, fn2, integerFrom, isRecord, nonNegative, object, point, positive } from '../../core/schema';
import { domainSchema, outlineSchema } from '../../geometry/shape';
import { mostDegree } from '../../methods/hhj/element';
import { intervalsSchema } from '../rectangle/box';
import type * as types from './problem';

const region = v.lazy(
  (input): v.GenericSchema<types.Region> => (typeof input === 'string' ? v.string() : outlineSchema),
);
const poisson = v.pipe(finite, v.gtValue(-1, 'a number above −1'), v.maxValue(0.5, 'at most 0.5'));
const thickness = v.lazy((input) => (typeof input === 'number' ? positive : fn2));
const section = {
  massPerArea: v.optional(positive),
  thickness: v.optional(positive),
  shearStiffness: v.optional(v.union([positive, v.strictTuple([positive, positive])], 'one or two positive numbers')),
};
const isotropic = object({
  E: positive,
  nu: poisson,
  thickness,
  regions: v.optional(v.array(object({ region, thickness }))),
  density: v.optional(positive),
  shearFactor: v.optional(positive),
});
const isotropicSection = object({ D: positive, nu: poisson, ...section });
const orthotropicSection = v.pipe(
  object({ D11: positive, D22: positive, D12: finite, D66: positive, ...section }),
  v.check(({ D11, D22, D12 }) => (D12 / D11) * (D12 / D22) < 1, '!must have D12² below D11 · D22, or it is unstable.'),
);
const material = v.lazy((input): v.GenericSchema<types.PlateMaterial> => {
  const keys = isRecord(input) ? Object.keys(input) : [];
  if (keys.some((key) => /^D\d/.test(key))) return orthotropicSection;
  return keys.includes('D') ? isotropicSection : isotropic;
});

const edgeType = v.picklist(['clamped', 'clamped-soft', 'simple', 'simple-soft', 'guided', 'free']);
const edgeData = object({
  type: edgeType,
  deflection: v.optional(fn2),
  slope: v.optional(fn2),
  moment: v.optional(fn2),
  shear: v.optional(fn2),
  stiffness: v.optional(nonNegative),
  rotationalStiffness: v.optional(nonNegative),
});
const edgeCondition = v.lazy((input): v.GenericSchema<types.EdgeCondition> => (isRecord(input) ? edgeData : edgeType));

export function isEdgeRecord(edges: unknown): edges is Record<string, types.EdgeCondition> {
  return isRecord(edges) && !('type' in edges);
}

const edges = v.lazy(
  (input): v.GenericSchema<types.Plate['edges']> => (isEdgeRecord(input) ? byName(edgeCondition) : edgeCondition),
);

const stiffness = v.optional(nonNegative);
const support = v.variant('type', [
  object({ type: v.literal('point'), at: point, settlement: v.optional(finite), stiffness }),
  object({ type: v.literal('line'), from: point, to: point, settlement: v.optional(fn2), stiffness }),
]);

const loads = v.array(
  v.variant('type', [
    object({ type: v.literal('pressure'), value: fn2, region: v.optional(region) }),
    object({ type: v.literal('point'), at: point, force: finite }),
    object({ type: v.literal('line'), from: point, to: point, force: fn2 }),
    object({ type: v.literal('edge'), name: v.string(), force: fn2 }),
    object({ type: v.literal('self-weight'), gravity: finite }),
  ]),
);

const plate = {
  shape: domainSchema,
  material,
  edges: v.optional(edges),
  supports: v.optional(v.array(support)),
  foundation: v.optional(v.lazy((input) => (typeof input === 'number' ? nonNegative : fn2))),
  theory: v.optional(v.picklist(['kirchhoff', 'mindlin'])),
};

export const plateSchema: v.GenericSchema<types.PlateProblem> = object({ ...plate, loads });
export const plateCasesSchema: v.GenericSchema<types.PlateCasesProblem> = object({
  ...plate,
  cases: v.pipe(byName(loads), v.minEntries(1, 'at least one case')),
  combinations: v.optional(byName(byName(finite))),
});
export const plateModesSchema: v.GenericSchema<types.PlateModesProblem> = object({
  ...plate,
  loads: v.optional(loads),
});
export const plateBucklingSchema: v.GenericSchema<types.PlateBucklingProblem> = object({
  ...plate,
  loads: v.optional(loads),
  membrane: object({ xx: v.optional(fn2), yy: v.optional(fn2), xy: v.optional(fn2) }),
});

export const hhjSettings = {
  degree: v.optional(integerFrom(1, mostDegree)),
  meshSize: v.optional(positive),
  layers: v.optional(integerFrom(0, 30)),
};

const hhj = object({ type: v.literal('hhj'), ...hhjSettings });
const berganWang = object({
  type: v.literal('bergan-wang'),
  scheme: v.optional(v.picklist(['compact', 'five-point'])),
  intervals: intervalsSchema,
});

const options = {
  ...commonOptions,
  fitCurves: v.optional(v.boolean()),
  method: v.optional(v.variant('type', [hhj])),
};

export const plateOptionsSchema: v.GenericSchema<types.PlateOptions> = object(options);
export const plateStaticOptionsSchema: v.GenericSchema<types.PlateStaticOptions> = object({
  ...options,
  method: v.optional(v.variant('type', [hhj, berganWang])),
});
export const plateEigenOptionsSchema: v.GenericSchema<types.PlateEigenOptions> = object({
  ...options,
  count: v.optional(integerFrom(1)),
});
