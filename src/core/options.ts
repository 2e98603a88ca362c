// What every solver takes as options and gives as a report.
import * as v from 'valibot';
import { callback, object, parse, positive } from './schema';

export interface Progress {
  /** What the solver is about to do, in a few words. */
  stage: string;
  unknowns?: number;
  /** The estimate so far, once there is one. */
  errorEstimate?: number;
}

export interface Options {
  /** The error to stay below. Each solver documents its measure and its default. */
  tolerance?: number;
  /** Called before each stage of the work. An error thrown here stops the solver. */
  onProgress?: (progress: Progress) => void;
  /** No new stage starts after this time; the solver raises ConvergenceError with its best attempt. */
  timeLimitMs?: number;
}

export interface Report {
  method: string;
  unknowns: number;
  /** In the measure of `tolerance`. Absent only when the options fixed the discretisation. */
  errorEstimate?: number;
  warnings: string[];
}

/** The entries that every solver's options schema starts from. */
export const commonOptions = {
  tolerance: v.optional(v.pipe(positive, v.ltValue(1, 'a number below 1'))),
  onProgress: v.optional(callback<(progress: Progress) => void>()),
  timeLimitMs: v.optional(positive),
};

/** The options of a solver that has a single method, with no settings. */
export interface PlainOptions<Type extends string> extends Options {
  method?: { type: Type };
}

export function parsePlainOptions(options: unknown, type: string): Options {
  const method = v.optional(v.variant('type', [object({ type: v.literal(type) })]));
  return parse(object({ ...commonOptions, method }), options, 'options');
}

/** Reports a solver's stages and keeps its clock. */
export class Monitor {
  private readonly start = performance.now();

  constructor(private readonly options: Options) {}

  report(progress: Progress): void {
    this.options.onProgress?.(progress);
  }

  get isOutOfTime(): boolean {
    return performance.now() - this.start > (this.options.timeLimitMs ?? Infinity);
  }
}
