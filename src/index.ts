export { ConvergenceError, InputError, LimitError, Nabla4Error, SingularMatrixError } from './core/errors';
export type { Fn1, Fn2 } from './core/functions';
export type { Options, Progress, Report } from './core/options';
export type { Point } from './core/schema';
export type { Mesh } from './geometry/mesh';
export type { Domain, Outline, Shape } from './geometry/shape';
