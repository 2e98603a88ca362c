// Data that may vary in space: a number, an expression, or a function.
import { InputError } from './errors';
import { compileExpression } from './expression';
import { formatPoint } from './text';

/** A number, an expression in x such as "1 - x^2", or a function. */
export type Fn1 = number | string | ((x: number) => number);
/** A number, an expression in x and y such as "sin(pi*x) * y", or a function. */
export type Fn2 = number | string | ((x: number, y: number) => number);

export type Sampler = (...coordinates: number[]) => number;

function ofCoordinates(evaluate: (values: ArrayLike<number>) => number): Sampler {
  const values = new Float64Array(3);
  return (x, y = 0, z = 0) => {
    values[0] = x;
    values[1] = y;
    values[2] = z;
    return evaluate(values);
  };
}

/** A function of up to three `variables` that returns the datum's value, and raises InputError naming `field` if that is not a finite number. */
export function toSampler(datum: number | string | Sampler, variables: readonly string[], field: string): Sampler {
  if (typeof datum === 'number') return () => datum;
  const refuse = (value: unknown, ...at: number[]): never => {
    throw new InputError(`${field} gave ${String(value)} at ${formatPoint(at)}; expected a finite number.`);
  };
  const evaluate = typeof datum === 'string' ? ofCoordinates(compileExpression(datum, variables, field)) : datum;
  // Rest parameters would cost more than most functions do.
  if (variables.length === 1) {
    return (x) => {
      const value = evaluate(x);
      return Number.isFinite(value) ? value : refuse(value, x);
    };
  }
  if (variables.length === 2) {
    return (x, y) => {
      const value = evaluate(x, y);
      return Number.isFinite(value) ? value : refuse(value, x, y);
    };
  }
  return (x, y, z) => {
    const value = evaluate(x, y, z);
    return Number.isFinite(value) ? value : refuse(value, x, y, z);
  };
}
