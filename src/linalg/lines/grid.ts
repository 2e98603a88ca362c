// Grids of any dimension. Axis 0 varies fastest: node (i, j, k) of an nx × ny × nz grid is entry i + nx·(j + ny·k).
import { InputError } from '../../core/errors';
import { checkLimit } from '../../core/limits';
import { checkCount } from '../checks';

/** The lines of a grid along one axis. */
export interface GridLines {
  /** The nodes in a line. */
  length: number;
  /** The entries between two neighbors in a line. */
  step: number;
  /** The number of lines. */
  count: number;
}

/** One array of this many numbers takes half of the Wasm memory. */
const mostNodes = 2 ** 28;

export const product = (sizes: readonly number[]): number => sizes.reduce((a, b) => a * b, 1);

export function linesAlong(shape: readonly number[], axis: number): GridLines {
  const step = product(shape.slice(0, axis));
  return { length: shape[axis], step, count: step * product(shape.slice(axis + 1)) };
}

/** Returns the number of nodes. */
export function checkShape(shape: readonly number[]): number {
  if (!Array.isArray(shape) || shape.length === 0) {
    throw new InputError('shape must be a list of the numbers of nodes along each axis.');
  }
  for (const [axis, size] of shape.entries()) checkCount(`shape[${axis}]`, size);
  checkLimit(product(shape.map((size) => size || 1)), mostNodes, 'grid nodes');
  return product(shape);
}

export function checkAxis(axis: number, axes: number): void {
  if (!Number.isInteger(axis) || axis < 0 || axis >= axes) {
    throw new InputError(`axis must be a whole number from 0 to ${axes - 1}, but is ${String(axis)}.`);
  }
}
