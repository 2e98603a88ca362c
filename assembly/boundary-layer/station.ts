// The equations are those of src/methods/boundary-layer/station.ts. `basis` holds the three operators, then η and the
// weights. `state` holds nine vectors of n + 1 numbers, in the order below, and the caller writes the first two.
import { at, get, set } from '../access';
import { gemv } from '../dense/gemv';
import { dot } from '../dense/vector';

const unknowns = 0;
const lags = 1;
const rates = 2;
/** w′, w″ and f, one after the other with no gaps. */
const products = 3;
const drifts = 6;
const inertias = 7;
const residuals = 8;

/** Writes the residual, and the terms that the Jacobian needs. */
export function layerResidual(n: i32, basis: usize, state: usize, m: f64, suction: f64, lead: f64, g: f64): void {
  const z = at(state, unknowns * (n + 1));
  const rate = at(state, rates * (n + 1));
  const slope = at(state, products * (n + 1));
  const drift = at(state, drifts * (n + 1));
  const residual = at(state, residuals * (n + 1));
  const eta = at(basis, 3 * n * n);
  for (let i = 0; i <= n; i++) {
    set(rate, i, lead * get(z, i) + get(state, lags * (n + 1) + i));
    set(residual, i, get(z, i) - 1);
  }
  gemv(0, 3 * n, n, 1, basis, 3 * n, residual, 0, slope);
  gemv(0, n, n, 1, at(basis, 2 * n), 3 * n, rate, 0, drift);
  set(residual, n, dot(n, at(eta, n), residual) + 1);
  for (let i = 0; i < n; i++) {
    const f = get(slope, 2 * n + i) + get(eta, i);
    const w = get(z, i);
    set(slope, 2 * n + i, f);
    set(drift, i, get(drift, i) + ((1 + m) / 2 + get(rate, n)) * f);
    const inertia = m * (1 - w * w) + get(drift, i) * get(slope, i) - w * get(rate, i);
    set(state, inertias * (n + 1) + i, inertia);
    if (i < n - 1) set(residual, i, i > 0 ? get(slope, n + i) + g * (g * inertia + suction * get(slope, i)) : w);
  }
}

/** The Jacobian at the state of the last residual, which it overwrites. Its entries are `down` and `across` apart. */
export function layerJacobian(
  n: i32,
  basis: usize,
  state: usize,
  m: f64,
  suction: f64,
  lead: f64,
  g: f64,
  down: i32,
  across: i32,
  matrix: usize,
): void {
  const rate = at(state, rates * (n + 1));
  const slope = at(state, products * (n + 1));
  const onSlope = at(state, residuals * (n + 1));
  const growth = g * g * ((1 + m) / 2 + get(rate, n) + lead);
  memory.fill(matrix, 0, at(0, (n + 1) * (n + 1)));
  for (let i = 0; i < n; i++) set(onSlope, i, g * (g * get(state, drifts * (n + 1) + i) + suction));
  for (let j = 0; j < n; j++) {
    const from = at(basis, 3 * n * j);
    const column = at(matrix, j * across);
    for (let i = 1; i < n - 1; i++) {
      set(
        column,
        i * down,
        get(onSlope, i) * get(from, i) + get(from, n + i) + growth * get(slope, i) * get(from, 2 * n + i),
      );
    }
    set(column, n * down, get(basis, (3 * n + 1) * n + j));
    if (j === 0 || j === n - 1) set(column, j * down, 1);
    else {
      const bracket = 2 * get(state, inertias * (n + 1) + j) + lead * get(slope, 2 * n + j) * get(slope, j);
      set(column, j * down, get(column, j * down) - g * g * ((2 * m + lead) * get(state, j) + get(rate, j)));
      set(matrix, j * down + n * across, g * (g * bracket + suction * get(slope, j)));
    }
  }
}
