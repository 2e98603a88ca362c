// Spline patches as plain data.
import * as v from 'valibot';
import { finite, integerFrom, object, positive } from '../../core/schema';

/** A B-spline or NURBS map from a square or a cube. It may have either orientation. */
export interface Patch {
  /** Along each of the two or three axes. */
  degrees: number[];
  knots: number[][];
  /** The control points, with axis 0 fastest. */
  points: number[][];
  /** Default 1. */
  weights?: number[];
  /** Names for the sides at the start and the end of each axis in turn. An empty one is none. */
  names?: (string | string[])[];
}

/** Patches are joined wherever their sides coincide. Side s of patch i is also named patch<i>.<s>, as in `sideNames`. */
export interface Patches {
  type: 'patches';
  patches: Patch[];
}

/** G+Smo's names. */
export const sideNames = ['west', 'east', 'south', 'north', 'front', 'back'];

const mostPatchDegree = 10;

function findFault(
  { degrees, knots, points, weights = points as never[], names = [] }: Patch,
  dimension: number,
): string | undefined {
  if (dimension < 2 || dimension > 3 || degrees.length !== dimension || knots.length !== dimension)
    return 'needs degrees and knots for two axes, or for three, as every other patch.';
  for (const [axis, list] of knots.entries()) {
    const degree = degrees[axis];
    const [start, end] = [list[degree], list[list.length - degree - 1]];
    if (list.some((knot, i) => knot < list[i - 1])) return `has knots that decrease on axis ${axis}.`;
    if (!(start < end)) return `has too few distinct knots for degree ${degree} on axis ${axis}.`;
    if (list.some((knot, i) => knot > start && knot < end && knot === list[i + degree]))
      return `is torn on axis ${axis}, where an inner knot comes more than ${degree} times.`;
  }
  const count = knots.reduce((product, list, axis) => product * (list.length - degrees[axis] - 1), 1);
  if (points.length !== count || weights.length !== count)
    return `needs ${count} points and weights for its knots, but has ${points.length} and ${weights.length}.`;
  if (points.some((point) => point.length !== dimension)) return `needs ${dimension} coordinates in each point.`;
  return names.length > 2 * dimension ? `has ${names.length} names for ${2 * dimension} sides.` : undefined;
}

function describeFault({ patches }: Patches): string | undefined {
  const faults = patches.map((patch) => findFault(patch, patches[0].degrees.length));
  const index = faults.findIndex(Boolean);
  return index < 0 ? undefined : `!has a patch, number ${index}, that ${faults[index]}`;
}

const patch = object({
  degrees: v.array(integerFrom(1, mostPatchDegree)),
  knots: v.array(v.array(finite)),
  points: v.array(v.array(finite)),
  weights: v.optional(v.array(positive)),
  names: v.optional(v.array(v.union([v.string(), v.array(v.string())], 'a name or a list of names'))),
});

export const patchesSchema = v.pipe(
  object({ type: v.literal('patches'), patches: v.pipe(v.array(patch), v.minLength(1, 'at least one patch')) }),
  v.check(
    (patches) => describeFault(patches) === undefined,
    ({ input }) => describeFault(input as Patches) as string,
  ),
);
