// Methods that fit exact solutions to the boundary data.
import {
  type SingularIntegralExtras,
  type SingularIntegralSettings,
  singularIntegralMethod,
} from './by-singular-integral';
import { type TrefftzExtras, type TrefftzSettings, trefftzMethod } from './by-trefftz';
import type { Method } from './method';

/** The union of their `options.method`. */
export type MeshFreeSettings = TrefftzSettings | SingularIntegralSettings;
/** The members that they add to a result, all optional. */
export type MeshFreeExtras = TrefftzExtras & SingularIntegralExtras;

export const meshFreeMethods: Method[] = [trefftzMethod, singularIntegralMethod];
