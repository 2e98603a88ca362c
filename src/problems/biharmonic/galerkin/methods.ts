// Finite elements and splines.
import { isRecord } from '../../../core/schema';
import { type AnyDomain, anyDomainSchema, dimensionOf } from '../../../geometry/domain';
import type { Method } from '../method';
import { type DivDivExtras, type DivDivSettings, divDivEntries, solveByDivDiv } from './by-div-div';
import {
  type ContinuousSettings,
  continuousEntries,
  type DgSettings,
  dgEntries,
  type PatchSettings,
  patchEntries,
  solveByContinuous,
  solveByDg,
  solveByPatches,
} from './by-penalty';
import { type PerturbedExtras, type PerturbedSettings, perturbedEntries, solveByPerturbation } from './by-perturbation';
import { type SplineSettings, solveBySplines, splineEntries } from './by-splines';
import { plateConditions } from './meshes';
import type { PenaltyExtras } from './penalty-form';

/** The union of their `options.method`. */
export type GalerkinSettings =
  DgSettings | ContinuousSettings | PatchSettings | SplineSettings | DivDivSettings | PerturbedSettings;

/** The members that they add to a result, all optional. */
export interface GalerkinExtras extends PenaltyExtras, DivDivExtras, PerturbedExtras {
  /** For 'patch-dg': a bound on how far a fit can exceed its data. */
  stability?(): number;
}

export type GalerkinDomain = AnyDomain;

/** The quickest method for each domain that the plate's elements do not take. It is not checked yet. */
function defaultFor({ type, dimension, blocks }: Record<string, unknown>): string | undefined {
  if (type === 'box' || type === 'patches') return type === 'box' ? 'dg' : 'isogeometric';
  if (dimension !== 3) return undefined;
  return Array.isArray(blocks) && blocks.some((block) => block?.kind === 'polyhedron') ? 'dg' : 'c0-dg';
}

const isDefault =
  (type: string): Method['isDefaultFor'] =>
  ({ domain }) =>
    isRecord(domain) && defaultFor(domain) === type;

const common = { domain: anyDomainSchema, dimensionOf, conditions: plateConditions, features: ['pointLoads'] as const };

export const galerkinMethods: Method[] = [
  {
    ...common,
    type: 'dg',
    settings: dgEntries,
    solve: solveByDg,
    isDefaultFor: isDefault('dg'),
  },
  { ...common, type: 'c0-dg', settings: continuousEntries, solve: solveByContinuous, isDefaultFor: isDefault('c0-dg') },
  { ...common, type: 'patch-dg', settings: patchEntries, solve: solveByPatches },
  {
    ...common,
    type: 'isogeometric',
    settings: splineEntries,
    solve: solveBySplines,
    isDefaultFor: isDefault('isogeometric'),
  },
  { ...common, type: 'div-div', settings: divDivEntries, solve: solveByDivDiv },
  {
    ...common,
    type: 'perturbed-mixed',
    settings: perturbedEntries,
    conditions: ['clamped', 'guided'],
    solve: solveByPerturbation,
  },
];
