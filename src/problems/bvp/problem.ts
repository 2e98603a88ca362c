// A boundary value problem u⁗ = f(x, u, u′, u″, u‴) as users write it.
import type { Fn1 } from '../../core/functions';
import type { Options } from '../../core/options';
import type { Grading } from '../../methods/off-step/meshes';

/** Any two of the value and its first three derivatives. */
export interface BvpEnd<Value = number> {
  u?: Value;
  du?: Value;
  d2u?: Value;
  d3u?: Value;
}

/** The last argument is the continuation's parameter, or 0. */
export type BvpFunction<Value, Returned> = (
  x: number,
  u: Value,
  du: Value,
  d2u: Value,
  d3u: Value,
  p: number,
) => Returned;

export interface BvpContinuation {
  /** The parameter at which the solver can find a solution, from the guess if there is one. */
  from: number;
  /** The parameter of the result. */
  to: number;
  /** The folds to pass before `to` counts as the end. Default 0. */
  afterFolds?: number;
}

/** A result of `solveBvp` is one. */
export interface BvpGuess<Value> {
  value(x: number): Value;
}

export interface BvpProblem {
  interval: [number, number];
  /** An expression may use x, u, du, d2u, d3u and p. f is never taken at an end, so it may be singular there. */
  f: number | string | BvpFunction<number, number>;
  left: BvpEnd;
  right: BvpEnd;
  /** The derivatives of f by u, du, d2u and d3u. The default is differences. */
  jacobian?: BvpFunction<number, ArrayLike<number>>;
  /** Chooses among several solutions. The default is the cubic that meets the end conditions. */
  guess?: Fn1 | BvpGuess<number>;
  continuation?: BvpContinuation;
}

/** m coupled equations. The functions' array arguments are reused between calls. */
export interface BvpSystem {
  interval: [number, number];
  /** Expressions name the components u0, du0, d2u0, d3u0, u1 and so on. */
  f: (number | string)[] | BvpFunction<number[], ArrayLike<number>>;
  /** Each component takes two conditions at each end, and null in the lists that do not apply to it. */
  left: BvpEnd<(number | null)[]>;
  right: BvpEnd<(number | null)[]>;
  /** A row for each equation, with its 4m derivatives: by each u, then each du, each d2u and each d3u. */
  jacobian?: BvpFunction<number[], ArrayLike<number>[]>;
  guess?: Fn1[] | ((x: number) => ArrayLike<number>) | BvpGuess<number[]>;
  continuation?: BvpContinuation;
}

/** With `intervals` or `nodes` and no tolerance, the problem is solved on that mesh. Otherwise refinement starts there. */
interface BvpMesh {
  intervals?: number;
  /** Of the intervals. Default uniform. */
  grading?: Grading;
  /** Any ascending mesh from one end to the other, in place of `intervals` and `grading`. */
  nodes?: ArrayLike<number>;
}

export interface CollocationMethod extends BvpMesh {
  type: 'collocation';
  /** The Gauss points in each interval: 4 to 24, by default 12. */
  degree?: number;
}

/** The schemes of Mohanty, Sarwer and Setia. They need u and du at both ends. */
export interface OffStepMethod extends BvpMesh {
  type: 'off-step';
  /** 2 is their (2.7), and 4, the default, is their (2.21). */
  order?: 2 | 4;
  /** Default 'direct'. The other two are for u⁗ = f(x) on small uniform meshes. */
  solver?: 'direct' | 'block-sor' | 'jacobi';
}

export interface BvpOptions extends Options {
  method?: CollocationMethod | OffStepMethod;
  /** The longest step of a continuation, with the parameter counted against its range. Default 0.1. */
  maxStep?: number;
  /** The most steps of a continuation on one mesh. Default 1000. */
  maxSteps?: number;
}
