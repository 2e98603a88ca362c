// Calls of the user's f and Jacobian, checked, over many points at once.

import { largest } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { compileExpression } from '../../core/expression';
import { formatNumber } from '../../core/text';
import { type Curve, columnPeaks, type Forcing } from '../../methods/curve';
import { differenceStep } from '../../numerics/nonlinear/residual';
import type { BvpFunction, BvpProblem, BvpSystem } from './problem';

export const stateNames = ['u', 'du', 'd2u', 'd3u'] as const;

/** Takes the 4m states that start at `first`. */
type Call<Returned> = (x: number, states: Float64Array, first: number, p: number) => Returned;

const lengthOf = (value: unknown): number | undefined =>
  Array.isArray(value) || ArrayBuffer.isView(value) ? (value as ArrayLike<unknown>).length : undefined;

function refuse(name: string, value: unknown, x: number, expected: string): never {
  const length = lengthOf(value);
  const given = length === undefined ? (typeof value === 'string' ? 'text' : String(value)) : `a list of ${length}`;
  throw new InputError(`${name} gave ${given} at x = ${formatNumber(x)}; expected ${expected}.`);
}

/** Copies a list that a callback gave. */
export function copyList(
  name: string,
  list: unknown,
  length: number,
  x: number,
  out: Float64Array,
  first: number,
): void {
  if (lengthOf(list) !== length) refuse(name, list, x, `a list of ${length} numbers`);
  for (let i = 0; i < length; i++) {
    const value = (list as unknown[])[i];
    out[first + i] = typeof value === 'number' ? value : refuse(`${name}[${i}]`, value, x, 'a number');
  }
}

function callOf(callback: BvpFunction<never, unknown>, m: number, isSystem: boolean): Call<unknown> {
  const call = callback as BvpFunction<number | number[], unknown>;
  if (!isSystem) return (x, y, i, p) => call(x, y[i], y[i + 1], y[i + 2], y[i + 3], p);
  const lists = stateNames.map(() => new Array<number>(m).fill(0));
  return (x, y, first, p) => {
    for (let k = 0; k < 4; k++) for (let a = 0; a < m; a++) lists[k][a] = y[first + k * m + a];
    return call(x, lists[0], lists[1], lists[2], lists[3], p);
  };
}

function callOfExpressions(f: number | string | (number | string)[], m: number): Call<unknown> {
  const isList = Array.isArray(f);
  if (isList && f.length !== m) throw new InputError(`f has ${f.length} entries, but the end conditions have ${m}.`);
  const names = stateNames.flatMap((name) => Array.from({ length: m }, (_, a) => (isList ? `${name}${a}` : name)));
  const parts = [f]
    .flat()
    .map((part, a) =>
      typeof part === 'number'
        ? (): number => part
        : compileExpression(part, ['x', 'p', ...names], isList ? `f[${a}]` : 'f'),
    );
  const values = new Float64Array(2 + 4 * m);
  return (x, y, first, p) => {
    values[0] = x;
    values[1] = p;
    for (let s = 0; s < 4 * m; s++) values[2 + s] = y[first + s];
    return isList ? parts.map((part) => part(values)) : parts[0](values);
  };
}

export class Equation {
  private readonly f: Call<unknown>;
  private readonly jacobian: Call<unknown> | undefined;
  private readonly length: number;
  /** The first and the latest point at which f was not finite. */
  private readonly suspects: number[] = [];

  constructor(
    { f, jacobian, interval }: BvpProblem | BvpSystem,
    private readonly m: number,
    private readonly isSystem: boolean,
  ) {
    this.f = typeof f === 'function' ? callOf(f, m, isSystem) : callOfExpressions(f, m);
    this.jacobian = jacobian && callOf(jacobian, m, isSystem);
    this.length = interval[1] - interval[0];
  }

  forcingAt(points: Float64Array): Forcing {
    return {
      values: (states, p) => this.values(points, states, p),
      partials: (states, p) =>
        this.jacobian ? this.given(this.jacobian, points, states, p) : this.differences(points, states, p),
    };
  }

  /**
   * Newton's method steps back from states at which f is not finite. If f fails for the guess too, the fault lies with
   * f or with the guess. Searches for jumps can land on a pole, so an infinity counts only once the solver has failed.
   */
  blame(guess: Curve, p: number, hasFailed: boolean): void {
    for (const x of this.suspects.splice(0)) {
      const states = guess.sample([x]);
      const bad = this.values(Float64Array.of(x), states, p).find((value) =>
        hasFailed ? !Number.isFinite(value) : Number.isNaN(value),
      );
      if (bad === undefined) continue;
      const u = Array.from(states.subarray(0, this.m), (value) => formatNumber(value)).join(', ');
      throw new InputError(
        `f gave ${bad} at x = ${formatNumber(x)}, where the first guess is u = ${u}; expected a finite number. If f is undefined for that u, give a guess.`,
      );
    }
  }

  private evaluate(x: number, states: Float64Array, first: number, p: number, out: Float64Array, at: number): void {
    const value = this.f(x, states, first, p);
    if (this.isSystem) copyList('f', value, this.m, x, out, at);
    else out[at] = typeof value === 'number' ? value : refuse('f', value, x, 'a number');
  }

  private values(points: Float64Array, states: Float64Array, p: number): Float64Array {
    const { m, suspects } = this;
    const values = new Float64Array(m * points.length);
    for (let i = 0; i < points.length; i++) this.evaluate(points[i], states, 4 * m * i, p, values, m * i);
    if (!Number.isFinite(largest(values))) {
      suspects[Math.min(1, suspects.length)] =
        points[Math.floor(values.findIndex((value) => !Number.isFinite(value)) / m)];
    }
    return values;
  }

  private given(jacobian: Call<unknown>, points: Float64Array, states: Float64Array, p: number): Float64Array {
    const { m } = this;
    const partials = new Float64Array(4 * m * m * points.length);
    points.forEach((x, i) => {
      const rows = jacobian(x, states, 4 * m * i, p);
      if (!this.isSystem) {
        copyList('jacobian', rows, 4, x, partials, 4 * i);
        return;
      }
      if (lengthOf(rows) !== m) refuse('jacobian', rows, x, `a list of ${m} rows`);
      for (let a = 0; a < m; a++)
        copyList(`jacobian[${a}]`, (rows as unknown[])[a], 4 * m, x, partials, 4 * m * (m * i + a));
    });
    if (!Number.isNaN(largest(partials))) return partials;
    return refuse(
      'jacobian',
      Number.NaN,
      points[Math.floor(partials.findIndex(Number.isNaN) / (4 * m * m))],
      'finite numbers',
    );
  }

  /** Differences of f itself, which keep more digits than those of a scheme's residual. */
  private differences(points: Float64Array, states: Float64Array, p: number): Float64Array {
    const { m, length } = this;
    const base = this.values(points, states, p);
    const [peaks, loads] = [columnPeaks(states, 4 * m), columnPeaks(base, m)];
    const typical = peaks.map(
      (_, s) => (peaks[s % m] || Math.min(1, loads[s % m] * length ** 4) || 1) / length ** Math.floor(s / m),
    );
    const partials = new Float64Array(4 * m * m * points.length);
    const moved = new Float64Array(m);
    for (let i = 0; i < points.length; i++) {
      for (let s = 0, entry = 4 * m * i; s < 4 * m; s++, entry++) {
        const state = states[entry];
        // The step turns back at the edge of f's domain, and grows while its effect is lost beside f's other terms.
        for (let step = differenceStep * Math.max(Math.abs(state), typical[s]), tries = 3; tries > 0; tries--) {
          states[entry] = state + step;
          this.evaluate(points[i], states, 4 * m * i, p, moved, 0);
          let factor = 1;
          for (let a = 0; a < m; a++) {
            const change = moved[a] - base[m * i + a];
            partials[4 * m * (m * i + a) + s] = change / (states[entry] - state);
            if (!Number.isFinite(change)) factor = -1;
            else if (factor > 0 && change !== 0 && Math.abs(change) < 1e-12 * Math.abs(moved[a])) factor = 1e3;
          }
          if (factor === 1) break;
          step *= factor;
        }
        states[entry] = state;
      }
    }
    return partials;
  }
}
