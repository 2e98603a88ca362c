import { InputError, LimitError } from './errors';

/** The sizes past which work is refused. docs/limits.md lists them. */
export const limits = {
  fileBytes: 512 * 2 ** 20,
  expressionLength: 10_000,
  expressionDepth: 100,
  cells: 500_000,
  unknowns: 3_000_000,
  modes: 200,
};

/** Refuses a size past its limit. `what` is a plural noun, and `remedy` a sentence. */
export function checkLimit(size: number, limit: number, what: string, remedy = ''): void {
  if (size > limit) {
    throw new LimitError(`${Math.ceil(size)} ${what} are more than the limit of ${limit}. ${remedy}`.trim());
  }
}

/** Refuses numbers that have overflowed. `subject` opens a sentence that goes on "beyond floating point". */
export function checkRange(subject: string, ...values: number[]): void {
  if (!values.every(Number.isFinite)) throw new InputError(`${subject} beyond floating point. Choose other units.`);
}
