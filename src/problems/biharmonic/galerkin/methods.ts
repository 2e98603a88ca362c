// Finite elements and splines.
import { isRecord } from '../../../core/schema';
import { type AnyDomain, anyDomainSchema, dimensionOf } from '../../../geometry/domain';
import type { Method } from '../method';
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
import { type SplineSettings, solveBySplines, splineEntries } from './by-splines';
import { plateConditions } from './meshes';
import type { PenaltyExtras } from './penalty-form';

/** The union of their `options.method`. */
export type GalerkinSettings = DgSettings | ContinuousSettings | PatchSettings | SplineSettings;

/** The members that they add to a result, all optional. */
export interface GalerkinExtras extends PenaltyExtras {
  /** For 'patch-dg': a bound on how far a fit can exceed its data. */
  stability?(): number;
}

export type GalerkinDomain = AnyDomain;

const common = { domain: anyDomainSchema, dimensionOf, conditions: plateConditions, features: ['pointLoads'] as const };

export const galerkinMethods: Method[] = [
  {
    ...common,
    type: 'dg',
    settings: dgEntries,
    solve: solveByDg,
    isDefaultFor: ({ domain }) => isRecord(domain) && (domain.type === 'box' || domain.dimension === 3),
  },
  { ...common, type: 'c0-dg', settings: continuousEntries, solve: solveByContinuous },
  { ...common, type: 'patch-dg', settings: patchEntries, solve: solveByPatches },
  {
    ...common,
    type: 'isogeometric',
    settings: splineEntries,
    solve: solveBySplines,
    isDefaultFor: ({ domain }) => isRecord(domain) && domain.type === 'patches',
  },
];
