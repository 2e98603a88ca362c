// A biharmonic problem as users write it, less its domain, which each method describes for itself.
import * as v from 'valibot';
import { byName, finite, fn2, isRecord, object, positive } from '../../core/schema';
import { type Samples, samplesSchema } from './samples';

/** A number, an expression in x, y and z, or a function. In the plane a function gets z = 0. */
export type Fn3 = number | string | ((x: number, y: number, z: number) => number);

export type Datum = Fn3 | Samples;

/** Two of these, in one of the pairs that docs/biharmonic.md lists. n is the outward normal. */
export interface BoundaryData {
  value?: Datum;
  /** ∂u/∂n. */
  normalDerivative?: Datum;
  /** In place of normalDerivative: ∇u, of which only the normal part is used. */
  gradient?: Datum[];
  laplacian?: Datum;
  /** Mnn, where M = −(1 − ν)∇∇u − νΔu I. */
  moment?: Datum;
  /** The force on the edge along u: Kirchhoff's n · div M + ∂Mnt/∂s. */
  shear?: Datum;
  /** ∂²u/∂n². */
  secondNormalDerivative?: Datum;
  /** ∂³u/∂n³. */
  thirdNormalDerivative?: Datum;
  /** ∂Δu/∂n. */
  laplacianDerivative?: Datum;
}

/** A name stands for that condition of a plate's edge, with zero data. */
export type BoundaryCondition = BoundaryData | 'clamped' | 'simple' | 'guided' | 'free';

export interface PointLoad {
  at: number[];
  force: number;
}

export interface BiharmonicData {
  /** f in Δ²u = f. Default 0. */
  load?: Datum;
  /** One condition for the whole boundary, or conditions by edge name, where the most specific wins. */
  boundary: BoundaryCondition | Record<string, BoundaryCondition>;
  /** Each adds force · δ(x − at) to the load. */
  pointLoads?: PointLoad[];
  /** Poisson's ratio, which matters only where a moment or a shear is given. Default 0. */
  nu?: number;
  /** Asks for u at `time` of ∂u/∂t = f − Δ²u, and not for the steady state. */
  evolution?: { initial: Datum; time: number };
}

export const fn3 = fn2 as v.GenericSchema<Fn3>;
export const datum = v.lazy((input): v.GenericSchema<Datum> => (isRecord(input) ? samplesSchema : fn3));
const optional = v.optional(datum);
const quantities = {
  value: optional,
  normalDerivative: optional,
  gradient: v.optional(v.array(datum)),
  laplacian: optional,
  moment: optional,
  shear: optional,
  secondNormalDerivative: optional,
  thirdNormalDerivative: optional,
  laplacianDerivative: optional,
};
const names = ['clamped', 'simple', 'guided', 'free'] as const;
const condition = v.lazy(
  (input): v.GenericSchema<BoundaryCondition> => (isRecord(input) ? object(quantities) : v.picklist(names)),
);

/** Whether `boundary` holds conditions by edge name, given the keys of a single condition. */
export function isByEdge(
  boundary: unknown,
  keys: readonly string[] = Object.keys(quantities),
): boundary is Record<string, unknown> {
  if (!isRecord(boundary)) return false;
  const entries = Object.entries(boundary);
  if (entries.some(([, entry]) => (isRecord(entry) && !('values' in entry)) || names.some((name) => name === entry)))
    return true;
  return entries.length > 0 && entries.every(([key, entry]) => typeof entry === 'string' && !keys.includes(key));
}

export const dataEntries = {
  load: optional,
  boundary: v.lazy(
    (input): v.GenericSchema<BiharmonicData['boundary']> => (isByEdge(input) ? byName(condition) : condition),
  ),
  pointLoads: v.optional(v.array(object({ at: v.array(finite), force: finite }))),
  nu: v.optional(v.pipe(finite, v.gtValue(-1, 'a number above −1'), v.maxValue(0.5, 'at most 0.5'))),
  evolution: v.optional(object({ initial: datum, time: positive })),
};
