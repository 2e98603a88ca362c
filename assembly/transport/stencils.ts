// Rows of Λ = v ∂/∂x − ν ∂²/∂x² along a line, as the coefficients of the nodes from two before to two after. They are
// in terms of c = v/h and d = ν/h², whose ratio is the mesh Reynolds number.
import { at, get, set } from '../access';

// The schemes, in the order of src/methods/transport/operators.ts. Those from `central` on are tridiagonal.
const fourthOrder = 0;
const quick = 2;
const central = 3;
const upwind = 4;

/** Adds five coefficients, given from upstream to downstream. */
function add(row: usize, c: f64, weight: f64, far: f64, near: f64, own: f64, next: f64, last: f64): void {
  const step = c < 0 ? -1 : 1;
  set(row, -2 * step, get(row, -2 * step) + weight * far);
  set(row, -step, get(row, -step) + weight * near);
  set(row, 0, get(row, 0) + weight * own);
  set(row, step, get(row, step) + weight * next);
  set(row, 2 * step, get(row, 2 * step) + weight * last);
}

/** A row away from the ends, which are `upstream` and `downstream` nodes off. */
function writeInnerRow(row: usize, scheme: i32, c: f64, d: f64, upstream: i32, downstream: i32): void {
  const speed = abs(c);
  // Beside an outflow face POLE takes over, since a central row would spread a thin layer's error upstream.
  const isCentered = scheme === fourthOrder && !(downstream <= 2 && speed > 2 * d);
  if (isCentered && min(upstream, downstream) > 1) {
    set(row, -2, (d + c) / 12);
    set(row, -1, -(4 * d + 2 * c) / 3);
    set(row, 0, 2.5 * d);
    set(row, 1, -(4 * d - 2 * c) / 3);
    set(row, 2, (d - c) / 12);
    return;
  }
  const viscous = scheme === upwind ? d + speed / 2 : d;
  add(row, c, 1, 0, -viscous - speed / 2, 2 * viscous, speed / 2 - viscous, 0);
  if (c === 0 || scheme === upwind || isCentered) return;
  // Past a mesh Reynolds number of 8/3, POLE's weight cancels the downstream coefficient. At ν = 0 it is ½.
  const weight = scheme === quick ? speed / 8 : max(speed / 8, speed / 2 - d);
  // A third difference. Beside the inflow face its ghost value comes from linear extrapolation.
  if (upstream > 1) add(row, c, -weight, -1, 3, -3, 1, 0);
  else add(row, c, -weight, 0, 1, -2, 1, 0);
}

/** The row of a node on a face whose value is not fixed. Returns the factor on h times the given outward slope. */
function writeEndRow(row: usize, scheme: i32, c: f64, d: f64, outward: f64): f64 {
  const leaving = outward * c;
  // A mirrored ghost node would leave the whole solution of second order. A cubic that has the slope leaves it of third.
  if (scheme === fourthOrder) add(row, outward, d, 0.5, -4, 3.5, 0, 0);
  else add(row, outward, d, 0, -2, 2, 0, 0);
  // Where the flow leaves fast, the slope's layer is thinner than a cell, and the node must follow those upstream.
  const followed = max(0, leaving - 2 * d);
  if (scheme < central) add(row, outward, followed, 0.5, -2, 1.5, 0, 0);
  else add(row, outward, followed, 0, -1, 1, 0, 0);
  return (scheme === fourthOrder ? 3 : 2) * d - leaving + followed;
}

/**
 * Writes 1 + weight·Λ for the line whose nodes are `gap` apart from node `start`. `diagonals` lists their addresses,
 * and a node with a byte in `fixed` gets the identity's row. `central` has a speed half a cell before each node, and one
 * more; it adds ∂v/∂x to `divergence`, an f32 array, unless that is 0. `work` holds 7 numbers, and returns the two
 * ends' factors on their slopes.
 */
export function writeTransportLine(
  scheme: i32,
  n: i32,
  isPeriodic: bool,
  isSkew: bool,
  d: f64,
  weight: f64,
  speeds: usize,
  start: i32,
  gap: i32,
  fixed: usize,
  diagonals: usize,
  divergence: usize,
  work: usize,
): void {
  const row = at(work, 4);
  const half = scheme < central ? 2 : 1;
  for (let i = 0, node = start; i < n; i++, node += gap) {
    for (let k = -2; k <= 2; k++) set(row, k, 0);
    if (!load<u8>(fixed + node)) {
      const outward = isPeriodic ? 0 : i === 0 ? -1 : i32(i === n - 1);
      const c = get(speeds, i);
      const ahead = scheme === central ? get(speeds, i + 1) : c;
      const stretch = (ahead - c) * (outward ? 2 : 1);
      if (divergence) store<f32>(divergence + 4 * node, load<f32>(divergence + 4 * node) + <f32>stretch);
      if (outward) {
        set(work, i32(outward > 0), writeEndRow(row, scheme, outward > 0 ? ahead : c, d, outward));
        if (isSkew) set(row, 0, get(row, 0) + stretch / 2);
      } else if (scheme === central) {
        // v ∂/∂x + ½ ∂v/∂x is skew-symmetric.
        add(row, 1, 1, 0, -c / 2 - d, 2 * d - (isSkew ? 0 : stretch / 2), ahead / 2 - d, 0);
      } else {
        const upstream = c < 0 ? n - 1 - i : i;
        writeInnerRow(row, scheme, c, d, isPeriodic ? n : upstream, isPeriodic ? n : n - 1 - upstream);
      }
    }
    for (let k = -half; k <= half; k++) {
      set(load<usize>(diagonals + 4 * (half + k)), node, weight * get(row, k) + (k === 0 ? 1 : 0));
    }
  }
}
