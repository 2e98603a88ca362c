// Methods that fit exact solutions to the boundary data.
import type { Method } from './method';

/** The union of their `options.method`. */
export type MeshFreeSettings = never;
/** The members that they add to a result, all optional. */
export type MeshFreeExtras = object;

export const meshFreeMethods: Method[] = [];
