// Runs recorded arithmetic forwards for its values, and backwards for its derivatives. Step k has a code and two
// operands a and b, as three integers, and a constant c. The codes are those of src/numerics/nonlinear/tape.ts.
import { get, getInt, set } from '../access';

const unknown = 0;
const sum = 1;
const product = 2;
const quotient = 3;
const root = 4;

/** Fills `values` for the steps from `first` up to `end`. Step 0 must hold 1. */
export function evaluateTape(first: i32, end: i32, steps: usize, constants: usize, x: usize, values: usize): void {
  for (let k = first; k < end; k++) {
    const code = getInt(steps, 3 * k);
    const a = get(code === unknown ? x : values, getInt(steps, 3 * k + 1));
    const b = get(values, getInt(steps, 3 * k + 2));
    const c = get(constants, k);
    let value = a;
    if (code <= sum) value = code === sum ? a + c * b : c * a + b;
    else if (code <= quotient) value = code === product ? c * a * b : a / b;
    else if (code === root) value = sqrt(a);
    set(values, k, value);
  }
}

/**
 * Passes the `adjoints` of the steps back to their operands, from `end` down to `first`. A step with the code past
 * `root` holds its operand: it passes back `heldShare` of its adjoint.
 */
export function differentiateTape(
  first: i32,
  end: i32,
  steps: usize,
  constants: usize,
  values: usize,
  adjoints: usize,
  heldShare: f64,
): void {
  for (let k = end - 1; k >= first; k--) {
    const code = getInt(steps, 3 * k);
    const a = getInt(steps, 3 * k + 1);
    const b = getInt(steps, 3 * k + 2);
    const c = get(constants, k);
    let byA = heldShare;
    let byB: f64 = 0;
    if (code <= sum) {
      byA = 1;
      byB = code === sum ? c : 1;
    } else if (code === product) {
      byA = c * get(values, b);
      byB = c * get(values, a);
    } else if (code === quotient) {
      byA = 1 / get(values, b);
      byB = -byA * get(values, k);
    } else if (code === root) byA = 0.5 / get(values, k);
    const adjoint = get(adjoints, k);
    if (code !== unknown) set(adjoints, a, get(adjoints, a) + byA * adjoint);
    set(adjoints, b, get(adjoints, b) + byB * adjoint);
  }
}
