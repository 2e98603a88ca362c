// The schemes (2.7) and (2.21) of Mohanty, Sarwer and Setia (2016). At node k, h is the step before it and ηh the step
// after. A node's unknowns are u and v = ℓu′ for each of m components, where ℓ is the node's entry in `units`. Its two
// equations are scaled so that on a uniform mesh their left sides are those of (3.3), with whole coefficients.
import { at, get, set } from '../access';

/**
 * One component at one node, from (u, v) before, at and after it, `stride` apart. Writes 20 numbers: the two left
 * sides; u to u‴ at each point where f is taken, which are the node and then the two off-step points; and the
 * weights of f at those three points in each equation.
 */
function stencil(isOffStep: bool, nodes: usize, units: usize, y: usize, stride: i32, out: usize): void {
  const h = get(nodes, 1) - get(nodes, 0);
  const next = get(nodes, 2) - get(nodes, 1);
  const e = next / h;
  const e2 = e * e;
  const u = get(y, stride);
  const du = get(y, stride + 1) / get(units, 1);
  // Differences of neighbors are exact, which keeps rounding from growing like h⁻⁴.
  const chordBefore = du - (u - get(y, 0)) / h;
  const chordAfter = (get(y, 2 * stride) - u) / next - du;
  const turnBefore = du - get(y, 1) / get(units, 0);
  const turnAfter = get(y, 2 * stride + 1) / get(units, 2) - du;
  // (2.2a-d), with B and D times h. A and C approximate u″, and B and D approximate u‴.
  const unit = 1 / (e * (1 + e) * h);
  const A = 2 * e * (chordAfter + chordBefore) * unit;
  const B = 6 * (chordAfter - e * chordBefore) * unit;
  const C = (turnAfter + e2 * turnBefore) * unit;
  const D = 2 * (turnAfter - e * turnBefore) * unit;
  const s = e * (1 + e) * (1 + e);
  const q = 1 - e + e2;
  const h2 = h * h;
  set(out, 0, (-h2 * (12 * q * (C - A) + (e - 1) * ((4 + 5 * e + 4 * e2) * B - 9 * e * D))) / (3 * s));
  set(out, 1, h2 * (D - B));
  set(out, 2, u);
  set(out, 3, du);
  if (!isOffStep) {
    set(out, 4, C);
    set(out, 5, (4 * B - 3 * D) / h);
    set(out, 14, (-h2 * h2) / 12);
    set(out, 17, 0);
    return;
  }
  // (2.15), (2.17) and (2.19).
  const gap = 3 * (C - A);
  set(out, 4, 2 * A - C + (2 * (1 - e) * B) / 3);
  const quartic = 1 - 2 * e - 3 * e2 - 2 * e * e2 + e2 * e2;
  set(out, 5, (2 * (1 - e) * q * gap - 2 * quartic * B + 3 * e * (1 - 4 * e + e2) * D) / (s * h));
  set(out, 6, u - (h * du) / 2 + (h2 * C) / 8);
  set(out, 7, du - (h * C) / 2 + (h * D) / 8);
  set(out, 8, (A + C) / 2 - ((2 + e) * B) / 6);
  const cubic = 1 + e + 4 * e2 + 2 * e * e2;
  set(out, 9, ((1 + e - e2 - 4 * e * e2 - 2 * e2 * e2) * B - cubic * gap + 3 * e2 * (2 + e) * D) / (s * h));
  set(out, 10, u + (next * du) / 2 + (next * next * C) / 8);
  set(out, 11, du + (next * C) / 2 + (e * next * D) / 8);
  set(out, 12, (A + C) / 2 + ((1 + 2 * e) * B) / 6);
  const mirrored = 2 + 4 * e + e2 + e * e2;
  set(out, 13, ((e2 * e2 + e * e2 - e2 - 4 * e - 2) * B + mirrored * gap + 3 * e * (1 + 2 * e) * D) / (s * h));
  const weight = (h2 * h2) / (60 * e);
  const off = (4 * weight) / (1 + e);
  set(out, 14, (-weight * (4 - e + 4 * e2)) / 3);
  set(out, 15, (off * e * (1 - 4 * e + e2)) / 3);
  set(out, 16, (off * (1 - 4 * e + e2)) / 3);
  set(out, 17, weight * (e - 1) * (4 + e + 4 * e2));
  set(out, 18, -off * q * e2);
  set(out, 19, off * q);
}

/**
 * For each inner node of n intervals, writes the left sides, the 4m states at each of its `count` points (1 or 3), and
 * six weights. `y` covers all nodes. `work` holds 20 numbers.
 */
export function offStepTerms(
  n: i32,
  m: i32,
  count: i32,
  nodes: usize,
  units: usize,
  y: usize,
  sides: usize,
  states: usize,
  weights: usize,
  work: usize,
): void {
  for (let i = 0; i < (n - 1) * m; i++) {
    const node = i / m;
    stencil(count > 1, at(nodes, node), at(units, node), at(y, 2 * i), 2 * m, work);
    v128.store(at(sides, 2 * i), v128.load(work));
    for (let j = 0; j < 4 * count; j++) set(states, (4 * count * node + j) * m + (i % m), get(work, 2 + j));
    memory.copy(at(weights, 6 * node), at(work, 14), 48);
  }
}

/**
 * The values and slopes at three nodes when one of six lifted unknowns is 1: u″ and u‴ at the start of the cell before,
 * u and u′ at the node, and u″ and u‴ at the start of the cell after.
 */
function liftUnit(unit: i32, nodes: usize, units: usize, y: usize): void {
  const isOdd = unit & 1;
  for (let j = 0; j < 3; j++) {
    const t = get(nodes, j) - get(nodes, 1);
    let value = isOdd ? t : 1;
    let slope = <f64>isOdd;
    if (unit >> 1 !== 1) {
      const reach = j === unit >> 1 ? t : 0;
      value = reach * reach * (isOdd ? reach / (j ? 6 : -3) : 0.5);
      slope = isOdd ? (reach * abs(reach)) / 2 : reach;
    }
    set(y, 2 * j, value);
    set(y, 2 * j + 1, slope * get(units, j));
  }
}

/**
 * The Jacobian by the chain rule, as three runs of n − 1 blocks, row by row: before, on and after the diagonal.
 * `partials` holds, for each point and equation, ∂f by the 4m states. If `isLifted`, the columns are the unknowns of
 * `liftUnit`. `work` holds 26 numbers.
 */
export function offStepBlocks(
  n: i32,
  m: i32,
  count: i32,
  nodes: usize,
  units: usize,
  partials: usize,
  isLifted: bool,
  blocks: usize,
  work: usize,
): void {
  const y = at(work, 20);
  for (let i = 0; i < 6 * (n - 1); i++) {
    const node = i / 6;
    const unit = i % 6;
    if (isLifted) liftUnit(unit, at(nodes, node), at(units, node), y);
    else for (let j = 0; j < 6; j++) set(y, j, j === unit ? 1 : 0);
    stencil(count > 1, at(nodes, node), at(units, node), y, 2, work);
    const block = at(blocks, 4 * m * m * ((unit >> 1) * (n - 1) + node) + (unit & 1));
    for (let entry = 0; entry < 2 * m * m; entry++) {
      const row = entry / m;
      const b = entry % m;
      let sum = row >> 1 === b ? get(work, row & 1) : 0;
      for (let j = 0; j < 4 * count; j++) {
        const slope = get(partials, (4 * ((count * node + (j >> 2)) * m + (row >> 1)) + (j & 3)) * m + b);
        sum -= get(work, 14 + 3 * (row & 1) + (j >> 2)) * slope * get(work, 2 + j);
      }
      set(block, 2 * entry, sum);
    }
  }
}

/**
 * Sweeps of block SOR (3.4), or if ω = 0 of point Jacobi (3.5), on (3.3). `y` and `rhs` cover all n + 1 nodes.
 * `work` holds 4(n + 1) numbers and starts as zeros.
 */
export function relaxOffStep(n: i32, omega: f64, sweeps: i32, rhs: usize, y: usize, work: usize): void {
  const pivots = at(work, 2 * n + 2);
  const coupling: f64 = omega ? 1 : 0;
  for (let pass = 0; pass < 2 * sweeps; pass++) {
    // The values first and then the slopes, each by a tridiagonal solve for its correction.
    const part = pass & 1;
    for (let i = 2 + part; i < 2 * n; i += 2) {
      const other = get(y, (i ^ 1) - 2) - get(y, (i ^ 1) + 2);
      const diagonal: f64 = part ? 4 : -2;
      const residual = get(rhs, i) - get(y, i - 2) - diagonal * get(y, i) - get(y, i + 2) - (part ? 3 : 0.5) * other;
      set(pivots, i, 1 / (diagonal - coupling * get(pivots, i - 2)));
      set(work, i, (residual - coupling * get(work, i - 2)) * get(pivots, i));
    }
    if (omega) {
      for (let i = 2 * n - 2 + part; i > 1; i -= 2) {
        set(work, i, get(work, i) - get(pivots, i) * get(work, i + 2));
        set(y, i, get(y, i) + omega * get(work, i));
      }
    } else if (part) for (let i = 2; i < 2 * n; i++) set(y, i, get(y, i) + get(work, i));
  }
}
