// A biharmonic problem as users write it, less its domain, which each method describes for itself.
import * as v from 'valibot';
import { finite, fn2, isRecord, object, positive } from '../../core/schema';

/** A number, an expression in x, y and z, or a function. In the plane a function gets z = 0. */
export type Fn3 = number | string | ((x: number, y: number, z: number) => number);

/** Two of these, in one of the pairs that docs/biharmonic.md lists. n is the outward normal. */
export interface BoundaryData {
  value?: Fn3;
  /** ∂u/∂n. */
  normalDerivative?: Fn3;
  /** In place of normalDerivative: ∇u, of which only the normal part is used. */
  gradient?: Fn3[];
  laplacian?: Fn3;
  /** Mnn, where M = −(1 − ν)∇∇u − νΔu I. */
  moment?: Fn3;
  /** The force on the edge along u: Kirchhoff's n · div M + ∂Mnt/∂s. */
  shear?: Fn3;
  /** ∂²u/∂n². */
  secondNormalDerivative?: Fn3;
  /** ∂³u/∂n³. */
  thirdNormalDerivative?: Fn3;
  /** ∂Δu/∂n. */
  laplacianDerivative?: Fn3;
}

/** A name stands for that condition of a plate's edge, with zero data. */
export type BoundaryCondition = BoundaryData | 'clamped' | 'simple' | 'guided' | 'free';

export interface PointLoad {
  at: number[];
  force: number;
}

export interface BiharmonicData {
  /** f in Δ²u = f. Default 0. */
  load?: Fn3;
  /** One condition for the whole boundary, or conditions by edge name, where the most specific wins. */
  boundary: BoundaryCondition | Record<string, BoundaryCondition>;
  /** Each adds force · δ(x − at) to the load. */
  pointLoads?: PointLoad[];
  /** Poisson's ratio, which matters only where a moment or a shear is given. Default 0. */
  nu?: number;
  /** Asks for u at `time` of ∂u/∂t = f − Δ²u, and not for the steady state. */
  evolution?: { initial: Fn3; time: number };
}

export const fn3 = fn2 as v.GenericSchema<Fn3>;
const datum = v.optional(fn3);
const quantities = {
  value: datum,
  normalDerivative: datum,
  gradient: v.optional(v.array(fn3)),
  laplacian: datum,
  moment: datum,
  shear: datum,
  secondNormalDerivative: datum,
  thirdNormalDerivative: datum,
  laplacianDerivative: datum,
};
const names = ['clamped', 'simple', 'guided', 'free'] as const;
const condition = v.lazy(
  (input): v.GenericSchema<BoundaryCondition> => (isRecord(input) ? object(quantities) : v.picklist(names)),
);

/** Whether `boundary` holds conditions by edge name, given the keys of a single condition. */
export function isByEdge(boundary: unknown, keys = Object.keys(quantities)): boundary is Record<string, unknown> {
  if (!isRecord(boundary)) return false;
  const entries = Object.entries(boundary);
  if (entries.some(([, entry]) => isRecord(entry) || names.some((name) => name === entry))) return true;
  return entries.length > 0 && entries.every(([key, entry]) => typeof entry === 'string' && !keys.includes(key));
}

export const dataEntries = {
  load: datum,
  boundary: v.lazy(
    (input): v.GenericSchema<BiharmonicData['boundary']> =>
      isByEdge(input) ? v.record(v.string(), condition) : condition,
  ),
  pointLoads: v.optional(v.array(object({ at: v.array(finite), force: finite }))),
  nu: v.optional(v.pipe(finite, v.gtValue(-1, 'a number above −1'), v.maxValue(0.5, 'at most 0.5'))),
  evolution: v.optional(object({ initial: fn3, time: positive })),
};
