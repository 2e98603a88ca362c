// Difference schemes on a rectangle.
import type { Method } from './method';

/** The union of their `options.method`. */
export type RectangleSettings = never;
/** The members that they add to a result, all optional. */
export type RectangleExtras = object;

export const rectangleMethods: Method[] = [];
