// Data that may vary in space: a number, an expression, or a function.
import { InputError } from './errors';
import { compileExpression } from './expression';
import { formatPoint } from './text';

/** A number, an expression in x such as "1 - x^2", or a function. */
export type Fn1 = number | string | ((x: number) => number);
/** A number, an expression in x and y such as "sin(pi*x) * y", or a function. */
export type Fn2 = number | string | ((x: number, y: number) => number);

export type Sampler = (...coordinates: number[]) => number;

/** A function that returns the datum's value, and raises InputError naming `field` if that is not a finite number. */
export function toSampler(datum: number | string | Sampler, variables: readonly string[], field: string): Sampler {
  if (typeof datum === 'number') return () => datum;
  const evaluate =
    typeof datum === 'string' ? compileExpression(datum, variables, field) : (at: number[]) => datum(...at);
  return (...at) => {
    const value = evaluate(at);
    if (Number.isFinite(value)) return value;
    throw new InputError(`${field} gave ${String(value)} at ${formatPoint(at)}; expected a finite number.`);
  };
}
