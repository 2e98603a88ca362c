// Difference equations, written once as arithmetic on unknowns. The record gives their residuals and their exact
// Jacobian, both in Wasm, and for a Picard iteration the Jacobian with chosen coefficients held fixed.
import { checkLimit } from '../../core/limits';

/** As in assembly/vorticity/tape.ts. */
export const codes = { unknown: 0, sum: 1, product: 2, quotient: 3, root: 4, held: 5 };
/** Steps 0 and 1 hold these two numbers. */
const [one, zero] = [0, 1];
const mostSteps = 20_000_000;

export type Operand = Term | number;

/** A value within one equation. It must not be used in another. */
export class Term {
  constructor(
    private readonly tape: Tape,
    readonly step: number,
  ) {}

  /** this + factor · other. */
  plus(other: Operand, factor = 1): Term {
    if (typeof other !== 'number') return this.tape.record(codes.sum, this.step, other.step, factor);
    return other === 0 ? this : this.tape.record(codes.sum, this.step, one, factor * other);
  }

  minus(other: Operand): Term {
    return this.plus(other, -1);
  }

  times(other: Operand, factor = 1): Term {
    if (typeof other !== 'number') return this.tape.record(codes.product, this.step, other.step, factor);
    return this.tape.record(codes.product, this.step, one, factor * other);
  }

  over(other: Operand): Term {
    return typeof other === 'number'
      ? this.times(1 / other)
      : this.tape.record(codes.quotient, this.step, other.step, 0);
  }

  squared(): Term {
    return this.times(this);
  }

  root(): Term {
    return this.tape.record(codes.root, this.step, zero, 0);
  }

  /** The same value, which the Jacobian of a Picard iteration treats as a constant. */
  held(): Term {
    return this.tape.record(codes.held, this.step, zero, 0);
  }
}

/** A linear combination of unknowns. */
export type Stencil = [unknown: number, weight: number][];

/** The unknowns from `size` on are parameters, which have no equation. */
export class Tape {
  steps = new Int32Array(3 * 1024);
  constants = new Float64Array(1024);
  length = 2;
  /** In the order of recording: each equation's number, and the step after its last. */
  readonly equations: number[] = [];
  readonly ends: number[] = [];

  constructor(readonly size: number) {}

  record(code: number, a: number, b: number, constant: number): Term {
    const step = this.length++;
    if (step === this.constants.length) {
      checkLimit(step, mostSteps, 'operations in the difference equations', 'Use fewer nodes.');
      const [steps, constants] = [new Int32Array(6 * step), new Float64Array(2 * step)];
      steps.set(this.steps);
      constants.set(this.constants);
      [this.steps, this.constants] = [steps, constants];
    }
    this.steps[3 * step] = code;
    this.steps[3 * step + 1] = a;
    this.steps[3 * step + 2] = b;
    this.constants[step] = constant;
    return new Term(this, step);
  }

  constant(value: number): Term {
    return this.record(codes.sum, zero, one, value);
  }

  unknown(index: number): Term {
    return this.record(codes.unknown, index, zero, 1);
  }

  combine(stencil: Stencil): Term {
    let sum: Term | undefined;
    for (const [index, weight] of stencil)
      if (weight !== 0) sum = this.record(codes.unknown, index, sum?.step ?? zero, weight);
    return sum ?? this.constant(0);
  }

  /** Ends the equation of an unknown: term = 0. */
  equate(unknown: number, term: Term): void {
    if (term.step !== this.length - 1) term.times(1);
    this.equations.push(unknown);
    this.ends.push(this.length);
  }

  /** Ends the equation unknown = value. */
  assign(unknown: number, value: Operand): void {
    this.equate(unknown, this.unknown(unknown).minus(value));
  }
}
