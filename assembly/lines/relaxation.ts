// Gauss-Seidel and SOR sweeps for Σₜ weightₜ·u[node + offsetₜ] = f[node].
//
// `terms` holds three integers per term: the offset in nodes, the address of the weights, and the bytes between the
// weights of two nodes, which is 0 for a constant. Term 0 is the center. With m unknowns per node, a weight is an m×m
// block, by rows. `runs` holds two integers per run: its first node and its number of nodes, which lie `step` apart.
import { at, get, getInt, set } from '../access';
import { axpy } from '../dense/vector';
import { solveBand } from './band';
import { subtractProducts } from './columns';

function weightAt(term: usize, node: i32): usize {
  return load<usize>(term, 4) + load<usize>(term, 8) * node;
}

/** Relaxes one node after another, for m = 1. */
export function relaxPoints(
  runCount: i32,
  runs: usize,
  step: i32,
  termCount: i32,
  terms: usize,
  omega: f64,
  f: usize,
  u: usize,
): void {
  const end = terms + 12 * termCount;
  for (; runCount > 0; runCount--, runs += 8) {
    for (let node = getInt(runs, 0), left = getInt(runs, 1); left > 0; left--, node += step) {
      const here = at(u, node);
      let rest = get(f, node);
      for (let term = terms + 12; term < end; term += 12) {
        rest -= load<f64>(inline.always(weightAt(term, node))) * get(here, load<i32>(term));
      }
      store<f64>(
        here,
        (1 - omega) * load<f64>(here) + (omega / load<f64>(inline.always(weightAt(terms, node)))) * rest,
      );
    }
  }
}

/** r = f − Au on `count` nodes from `first` on. */
function runResidual(
  first: i32,
  count: i32,
  step: i32,
  m: i32,
  termCount: i32,
  terms: usize,
  f: usize,
  u: usize,
  r: usize,
): void {
  const end = terms + 12 * termCount;
  if (m === 1 && step === 1) {
    memory.copy(r, at(f, first), 8 * count);
    for (let term = terms; term < end; term += 12) {
      const neighbors = at(u, first + load<i32>(term));
      if (load<i32>(term, 8)) subtractProducts(count, weightAt(term, first), neighbors, r);
      else axpy(count, -load<f64>(weightAt(term, first)), neighbors, r);
    }
    return;
  }
  for (let node = first; count > 0; count--, node += step) {
    for (let i = 0; i < m; i++, r += 8) {
      let rest = get(f, node * m + i);
      for (let term = terms; term < end; term += 12) {
        const weights = at(inline.always(weightAt(term, node)), i * m);
        const neighbor = at(u, (node + load<i32>(term)) * m);
        for (let j = 0; j < m; j++) rest -= get(weights, j) * get(neighbor, j);
      }
      store<f64>(r, rest);
    }
  }
}

/** The largest size of f − Au on the runs, or NaN. `scratch` holds the unknowns of one run. */
export function largestResidual(
  runCount: i32,
  runs: usize,
  step: i32,
  m: i32,
  termCount: i32,
  terms: usize,
  f: usize,
  u: usize,
  scratch: usize,
): f64 {
  let largest = 0.0;
  for (; runCount > 0; runCount--, runs += 8) {
    const count = getInt(runs, 1);
    runResidual(getInt(runs, 0), count, step, m, termCount, terms, f, u, scratch);
    for (let i = 0; i < count * m; i++)
      if (!(abs(get(scratch, i)) <= largest)) largest = max(largest, abs(get(scratch, i)));
  }
  return largest;
}

/**
 * Relaxes groups of `groupNodes` nodes together: u += ωT⁻¹(f − Au), where T couples the group's own unknowns. The
 * factors are those of a band matrix that holds one group after another, or the one shared group.
 */
export function relaxGroups(
  runCount: i32,
  runs: usize,
  step: i32,
  m: i32,
  termCount: i32,
  terms: usize,
  groupNodes: i32,
  width: i32,
  reach: i32,
  diagonal: usize,
  stride: i32,
  pivots: usize,
  isShared: bool,
  omega: f64,
  f: usize,
  u: usize,
  scratch: usize,
): void {
  const size = groupNodes * m;
  for (let row = 0; runCount > 0; runCount--, runs += 8) {
    for (let node = getInt(runs, 0), left = getInt(runs, 1); left > 0; left -= groupNodes, node += groupNodes * step) {
      runResidual(node, groupNodes, step, m, termCount, terms, f, u, scratch);
      solveBand(size, width, reach, at(diagonal, row * stride), stride, pivots + 4 * row, scratch);
      if (step === 1) axpy(size, omega, scratch, at(u, node * m));
      else {
        for (let k = 0, i = node * m; k < size; k += m, i += step * m) {
          for (let j = 0; j < m; j++) set(u, i + j, get(u, i + j) + omega * get(scratch, k + j));
        }
      }
      if (!isShared) row += size;
    }
  }
}

/**
 * Relaxes every node of a row from `first` on, or every second one, for a constant five-point stencil. `gains` holds
 * the new value's factors of the old one, f, and the neighbors to the west, east, south and north. Returns the sum
 * of the new values.
 */
function relaxRow(nx: i32, row: i32, first: i32, step: i32, gains: usize, f: usize, u: usize): f64 {
  let sums = f64x2.splat(0);
  const rowBytes = (<usize>nx) << 3;
  const end = at(u, (row + 1) * nx - 1);
  let p = at(u, row * nx + first);
  f -= u;
  if (step === 2) {
    const keep = v128.load64_splat(gains);
    const source = v128.load64_splat(gains, 8);
    const west = v128.load64_splat(gains, 16);
    const east = v128.load64_splat(gains, 24);
    const south = v128.load64_splat(gains, 32);
    const north = v128.load64_splat(gains, 40);
    for (let before = v128.load64_splat(p - 8); p + 16 < end; p += 32) {
      const a = v128.load(p);
      const b = v128.load(p, 16);
      const after = v128.shuffle<f64>(a, b, 1, 3);
      const own = f64x2.add(f64x2.mul(keep, v128.shuffle<f64>(a, b, 0, 2)), f64x2.mul(source, everySecond(p + f)));
      const beside = f64x2.add(f64x2.mul(west, v128.shuffle<f64>(before, after, 1, 2)), f64x2.mul(east, after));
      const across = f64x2.add(
        f64x2.mul(south, everySecond(p - rowBytes)),
        f64x2.mul(north, everySecond(p + rowBytes)),
      );
      const value = f64x2.add(f64x2.add(own, beside), across);
      store<f64>(p, f64x2.extract_lane(value, 0));
      store<f64>(p, f64x2.extract_lane(value, 1), 16);
      before = after;
      sums = f64x2.add(sums, value);
    }
  }
  let sum = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
  for (let before = get(p, -1); p < end; p = at(p, step)) {
    const own = get(gains, 0) * get(p, 0) + get(gains, 1) * load<f64>(p + f) + get(gains, 3) * get(p, 1);
    before = own + get(gains, 4) * get(p, -nx) + get(gains, 5) * get(p, nx) + get(gains, 2) * before;
    store<f64>(p, before);
    sum += before;
  }
  return sum;
}

function everySecond(p: usize): v128 {
  return v128.load64_lane(p, v128.load64_zero(p), 1, 16);
}

/**
 * The stages from `from` to before `to` of one sweep of a constant five-point stencil, which has stages 1 to ny − 1.
 * Stage j relaxes row j, or its red nodes and then the black ones of row j − 1, so the grid is read once. Returns
 * the sum of the new values, which shows at no cost whether all are finite.
 */
export function sweepFivePoint(
  nx: i32,
  ny: i32,
  from: i32,
  to: i32,
  isRedBlack: bool,
  gains: usize,
  f: usize,
  u: usize,
): f64 {
  let sum = 0.0;
  for (let row = from; row < to; row++) {
    const first = isRedBlack ? 2 - (row & 1) : 1;
    if (row < ny - 1) sum += relaxRow(nx, row, first, isRedBlack ? 2 : 1, gains, f, u);
    if (isRedBlack && row > 1) sum += relaxRow(nx, row - 1, first, 2, gains, f, u);
  }
  return sum;
}
