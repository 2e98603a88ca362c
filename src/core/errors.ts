/** The base of every error that nabla4 raises. */
export class Nabla4Error extends Error {
  override name = 'Nabla4Error';
}

/** The problem, an option or a file is wrong. The message names the field or the line. */
export class InputError extends Nabla4Error {
  override name = 'InputError';
}

/** The solver stopped short of the tolerance. The message says why, and which option to change. */
export class ConvergenceError<Best = unknown> extends Nabla4Error {
  override name = 'ConvergenceError';
  /** The best attempt, shaped like the solver's result. It is undefined if the solver got nowhere. */
  declare readonly best: Best | undefined;

  constructor(message: string, best?: Best) {
    super(message);
    // Not enumerable, so that logging the error does not print a whole solution.
    Object.defineProperty(this, 'best', { value: best });
  }
}

/** A factorisation met a zero pivot, or a Cholesky factorisation one that is not positive. */
export class SingularMatrixError extends Nabla4Error {
  override name = 'SingularMatrixError';
  /** The pivot's index, from 0, in the caller's numbering. */
  readonly index: number;

  constructor(message: string, index: number) {
    super(message);
    this.index = index;
  }
}

/** The work is past a documented size, or memory ran out. */
export class LimitError extends Nabla4Error {
  override name = 'LimitError';
}
