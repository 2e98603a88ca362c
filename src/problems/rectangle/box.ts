// What every solver on a rectangle's grid shares: its domain, and the option that fixes the grid.
import * as v from 'valibot';
import { InputError } from '../../core/errors';
import { integerFrom, type Point } from '../../core/schema';
import type { Domain } from '../../geometry/shape';
import type { Box, Grid } from '../../methods/rectangle/grid';
import { startingGrid } from '../../methods/rectangle/refine';

export const wallNames = ['left', 'right', 'bottom', 'top'];

/** Along both axes, or along x and y. */
export type Intervals = number | [nx: number, ny: number];

const count = integerFrom(5);
export const intervalsSchema = v.optional(
  v.lazy(
    (input): v.GenericSchema<Intervals> => (Array.isArray(input) ? v.strictTuple([count, count], '[nx, ny]') : count),
  ),
);

/** `user` names what needs the rectangle. */
export function boxOf(domain: Domain, user: string): Box {
  if (domain.type === 'rectangle' && !domain.holes?.length) {
    return { origin: domain.origin ?? [0, 0], size: [domain.width, domain.height] };
  }
  throw new InputError(`${user} needs a domain of type 'rectangle', without holes.`);
}

export function firstGrid(box: Box, intervals: Intervals | undefined, count = 32): Grid {
  if (intervals === undefined) return startingGrid(box, count);
  return { ...box, intervals: (typeof intervals === 'number' ? [intervals, intervals] : intervals) as Point };
}
