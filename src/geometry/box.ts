import * as v from 'valibot';
import { finite, object, positive } from '../core/schema';

/** Its sides are named left and right along x, bottom and top along y, and back and front along z. */
export interface Box {
  type: 'box';
  /** Along x, y and z. With fewer lengths it is a rectangle or an interval. */
  size: number[];
  /** The corner with the least coordinates. Default: the origin. */
  origin?: number[];
}

export const boxSideNames = ['left', 'right', 'bottom', 'top', 'back', 'front'];

export const boxSchema = v.pipe(
  object({
    type: v.literal('box'),
    size: v.pipe(v.array(positive), v.minLength(1, 'three lengths'), v.maxLength(3, 'three lengths')),
    origin: v.optional(v.array(finite)),
  }),
  v.check(
    ({ size, origin = size }) => origin.length === size.length,
    '!needs as many coordinates in origin as lengths in size.',
  ),
);
