// A cavity problem as users write it, and what its methods give back.
import * as v from 'valibot';
import { InputError } from '../../core/errors';
import { commonOptions, type Monitor, type Options } from '../../core/options';
import { finite, integerFrom, object, type Point, positive } from '../../core/schema';
import { formatNumber } from '../../core/text';
import type { BodyOutline } from '../body';
import { type Cavitator, cavitatorSchema, type Detachment, detachmentSchema } from './cavitator';
import type { Flow } from './flow';
import { type StreamData, type StreamlineGridSettings, streamEntries, streamlineGridSchema } from './stream';

export type Closure = 'mirror' | 'infinite' | 'cusp' | 'tail';

export interface CavityProblem extends StreamData {
  body: Cavitator;
  /** The cavitation number (p∞ − p_cavity)/(½ρU²). Give this or `halfLength`. */
  sigma?: number;
  /** Half the length of the free boundary along the axis. */
  halfLength?: number;
  /** Default: 'mirror', or 'infinite' if sigma is 0, or 'cusp' if it is negative. */
  closure?: Closure;
  /** Default: 'edge' for a wedge or a nose, and 'smooth' for a whole body, unless a corner comes first. */
  detachment?: Detachment;
  /** In place of the mirror image: a body, given as if it faced the stream, on which the cavity closes. */
  rearBody?: Cavitator;
  /** The length of the closure 'tail'. Default: that of the wetted nose, or its half-width if that is more. */
  tailLength?: number;
}

/** The difference scheme on a mapped polar grid. With `angles` or `rings` and no tolerance, its error is not estimated. */
export interface PolarGridSettings {
  type: 'polar-grid';
  angles?: number;
  rings?: number;
  /** The outer boundary's size over the inner one's. */
  outerRatio?: number;
  spacing?: 'uniform' | 'logarithmic';
  /** The share of each change of shape that is taken. Default 0.3. */
  relaxation?: number;
}

export interface CavityOptions extends Options {
  method?: { type: 'vortex-sheet' } | PolarGridSettings | StreamlineGridSettings;
}

export const cavitySchema: v.GenericSchema<CavityProblem> = object({
  body: cavitatorSchema,
  ...streamEntries,
  sigma: v.optional(finite),
  halfLength: v.optional(positive),
  closure: v.optional(v.picklist(['mirror', 'infinite', 'cusp', 'tail'])),
  detachment: v.optional(detachmentSchema),
  rearBody: v.optional(cavitatorSchema),
  tailLength: v.optional(positive),
});

export const cavityOptionsSchema: v.GenericSchema<CavityOptions> = object({
  ...commonOptions,
  method: v.optional(
    v.variant('type', [
      object({ type: v.literal('vortex-sheet') }),
      object({
        type: v.literal('polar-grid'),
        angles: v.optional(integerFrom(9, 400)),
        rings: v.optional(integerFrom(8, 400)),
        outerRatio: v.optional(v.pipe(finite, v.minValue(2, 'at least 2'))),
        spacing: v.optional(v.picklist(['uniform', 'logarithmic'])),
        relaxation: v.optional(v.pipe(positive, v.maxValue(1, 'at most 1'))),
      }),
      streamlineGridSchema,
    ]),
  ),
});

/** The closure that a problem means. Raises InputError if its data do not go together. */
export function closureOf(problem: CavityProblem, { halfWidth, isClosed }: BodyOutline): Closure | 'none' {
  const { sigma, halfLength, detachment, channelHalfWidth, rearBody } = problem;
  const refuse = (isWrong: unknown, message: string): void => {
    if (isWrong) throw new InputError(message);
  };
  refuse(
    channelHalfWidth !== undefined && channelHalfWidth <= halfWidth,
    `The channel is choked: channelHalfWidth is ${channelHalfWidth}, and the body's half-width is ${formatNumber(halfWidth)}.`,
  );
  if (detachment === 'none') {
    refuse(!isClosed, "detachment is 'none', but the body is open at the back.");
    refuse(
      sigma || halfLength || problem.closure || rearBody,
      "detachment is 'none', so there is no cavity to have a sigma, a length or a closure.",
    );
    return 'none';
  }
  const closure = problem.closure ?? (sigma === 0 ? 'infinite' : (sigma ?? 1) < 0 ? 'cusp' : 'mirror');
  refuse(
    sigma !== undefined && halfLength !== undefined,
    'Give sigma or halfLength, and not both: each sets the other.',
  );
  refuse(rearBody && closure !== 'mirror', "rearBody is for the closure 'mirror'.");
  refuse(problem.tailLength && closure !== 'tail', "tailLength is for the closure 'tail'.");
  refuse(
    problem.surfaceTension && (closure !== 'mirror' || rearBody),
    "surfaceTension is for the closure 'mirror', without a rearBody.",
  );
  refuse(
    sigma !== undefined && sigma <= -1,
    `sigma is ${sigma}. It must be above −1, where the cavity has the stagnation pressure.`,
  );
  if (closure === 'infinite') {
    refuse(
      sigma || halfLength,
      "The closure 'infinite' has sigma 0 and no length. For other cavities choose the closure 'mirror'.",
    );
    refuse(channelHalfWidth, 'The channel is choked before sigma falls to 0. Give a positive sigma, or a halfLength.');
    refuse(problem.gravity, 'Under gravity a cavity has a finite length. Give a positive sigma, or a halfLength.');
  } else if (closure === 'cusp') {
    const isFixed = detachment !== undefined || !isClosed;
    refuse(
      detachment === 'smooth',
      "The closure 'cusp' needs a fixed detachment, or a sigma or a halfLength to find it from.",
    );
    refuse(
      (sigma ?? -1) >= 0 && !problem.gravity && !channelHalfWidth,
      `sigma is ${sigma}, but a cusped cavity has a negative one.`,
    );
    refuse(
      isFixed && (sigma !== undefined || halfLength),
      'The detachment of a cusped cavity sets its sigma and its length. Give only one of the three.',
    );
  } else {
    refuse(sigma === undefined && halfLength === undefined, 'Give sigma, the cavitation number, or halfLength.');
    refuse(
      (sigma ?? 1) <= 0,
      `sigma is ${sigma}, but the closure '${closure}' needs a positive one. At 0 the closure is 'infinite', and below it 'cusp'.`,
    );
  }
  return closure;
}

export interface CavityTask {
  problem: CavityProblem;
  outline: BodyOutline;
  closure: Closure | 'none';
  tolerance?: number;
  monitor: Monitor;
}

/** In the user's units. */
export interface CavityAnswer {
  dragCoefficient: number;
  sigma: number;
  detachment: Point;
  reattachment?: Point;
  halfLength: number;
  maxHalfWidth: number;
  residual: number;
  flow: Flow;
  unknowns: number;
  errorEstimate?: number;
  warnings: string[];
  /** If this is only the best attempt: the ConvergenceError's message. */
  failure?: string;
}

/** The largest relative difference between two answers. The drag counts against 0.1 or more, as it may vanish. */
export function differenceOf(a: Omit<CavityAnswer, 'flow'>, b: Omit<CavityAnswer, 'flow'>, halfWidth: number): number {
  const gap = (x: number, y: number, least: number): number =>
    Number.isFinite(x + y) ? Math.abs(x - y) / Math.max(least, Math.abs(y)) : 0;
  return Math.max(
    gap(a.dragCoefficient, b.dragCoefficient, 0.1),
    gap(a.sigma, b.sigma, 0.1),
    gap(a.halfLength, b.halfLength, halfWidth),
    gap(a.maxHalfWidth, b.maxHalfWidth, halfWidth),
    // The drag hardly depends on a smooth detachment, which is found about ten times less closely.
    (0.1 * Math.hypot(a.detachment[0] - b.detachment[0], a.detachment[1] - b.detachment[1])) / halfWidth,
  );
}
