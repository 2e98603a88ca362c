// Finite elements and splines.
import type { Method } from './method';

/** The union of their `options.method`. */
export type GalerkinSettings = never;
/** The members that they add to a result, all optional. */
export type GalerkinExtras = object;
/** The domains that they take beside shapes and meshes. */
export type GalerkinDomain = never;

export const galerkinMethods: Method[] = [];
