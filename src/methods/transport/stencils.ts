// One row of Λ = v ∂/∂x − ν ∂²/∂x² along an axis, as the coefficients of the nodes from two before to two after.
// They are in terms of c = v/h and d = ν/h², whose ratio is the mesh Reynolds number.
import type { Scheme } from './model';

const advection = {
  central: [0, -1 / 2, 0, 1 / 2, 0],
  fourth: [1 / 12, -2 / 3, 0, 2 / 3, -1 / 12],
  // These are for v > 0.
  upwind: [0, -1, 1, 0, 0],
  secondUpwind: [1 / 2, -2, 3 / 2, 0, 0],
  thirdDifference: [-1, 3, -3, 1, 0],
  /** The same with a ghost value from linear extrapolation. */
  shortThirdDifference: [0, 1, -2, 1, 0],
};
const diffusion = { second: [0, -1, 2, -1, 0], fourth: [1 / 12, -4 / 3, 5 / 2, -4 / 3, 1 / 12] };

export const halfWidthOf = (scheme: Scheme): number => (['central', 'upwind', 'bounded'].includes(scheme) ? 1 : 2);

/** A stencil is mirrored for a negative weight, which keeps it on the upwind side. */
function add(row: Float64Array, weight: number, stencil: number[]): void {
  for (let k = 0; k < 5; k++) row[weight < 0 ? 4 - k : k] += Math.abs(weight) * stencil[k];
}

/** A row away from the ends, which are `before` and `after` nodes off. 'central' takes `writeSkewRow`. */
export function writeInnerRow(
  row: Float64Array,
  scheme: Scheme,
  c: number,
  d: number,
  before: number,
  after: number,
): void {
  const upstream = c < 0 ? after : before;
  // Beside an outflow face POLE takes over, since a central row would spread a thin layer's error upstream.
  const meetsLayer = (c < 0 ? before : after) <= 2 && Math.abs(c) > 2 * d;
  const isWide = scheme === 'fourth-order' && !meetsLayer && Math.min(before, after) > 1;
  add(row, d, isWide ? diffusion.fourth : diffusion.second);
  if (c === 0) return;
  add(row, c, isWide ? advection.fourth : scheme === 'upwind' ? advection.upwind : advection.central);
  if (scheme === 'upwind' || (scheme === 'fourth-order' && !meetsLayer)) return;
  // Past a mesh Reynolds number of 8/3, POLE's weight cancels the downstream coefficient. At ν = 0 it is ½.
  const weight = scheme === 'quick' ? 1 / 8 : Math.max(1 / 8, 1 / 2 - d / Math.abs(c));
  const stencil = upstream > 1 ? advection.thirdDifference : advection.shortThirdDifference;
  for (let k = 0; k < 5; k++) row[c < 0 ? 4 - k : k] -= weight * Math.abs(c) * stencil[k];
}

/** v ∂/∂x + ½ ∂v/∂x in skew-symmetric form, from c half a cell before and after the node. */
export function writeSkewRow(row: Float64Array, cBefore: number, cAfter: number, d: number): void {
  row[1] = -cBefore / 2 - d;
  row[2] = 2 * d;
  row[3] = cAfter / 2 - d;
}

/**
 * The row of a node on a face whose value is not fixed. `outward` is −1 or 1. Returns the factor on h times the given
 * outward slope in the node's rate of change.
 */
export function writeEndRow(row: Float64Array, scheme: Scheme, c: number, d: number, outward: number): number {
  const leaving = outward * c;
  // A mirrored ghost node would leave the whole solution of second order. A cubic that has the slope leaves it of third.
  const [gain, ...weights] = scheme === 'fourth-order' ? [3, 3.5, -4, 0.5] : [2, 2, -2, 0];
  for (const [depth, weight] of weights.entries()) row[2 - outward * depth] += weight * d;
  // Where the flow leaves fast, the slope's layer is thinner than a cell, and the node must follow those upstream.
  const share = leaving > 2 * d ? 1 - (2 * d) / leaving : 0;
  add(row, share * c, halfWidthOf(scheme) > 1 ? advection.secondUpwind : advection.upwind);
  return gain * d - (1 - share) * leaving;
}
