// Jets: a function's Taylor coefficients at a point, ordered by degree. Entries 1 to d are its gradient.
// lower[3j + a] is the entry whose exponent along axis a is one less than that of entry j, or −1.
// `products` lists triples (i, j, k), by ascending k, for which entry i times entry j adds to entry k.
import { at, get, getInt, set } from '../access';
import { gemm } from '../dense/gemm';

/** An affine function ℓ = (c, cx, cy, cz) at a point. */
function affineAt(affine: usize, point: usize): f64 {
  return (
    get(affine, 0) + get(affine, 1) * get(point, 0) + get(affine, 2) * get(point, 1) + get(affine, 3) * get(point, 2)
  );
}

/** Adds to `to` what ℓ's gradient gives to the product ℓ·from, on `count` jets in a row. */
function addSlopes(jets: i32, lower: usize, affine: usize, count: i32, from: usize, to: usize): void {
  for (let a = 0; a < 3; a++) {
    const slope = get(affine, a + 1);
    for (let j = 1; slope !== 0 && j < jets; j++) {
      const i = getInt(lower, 3 * j + a);
      if (i < 0) continue;
      for (let k = 0; k < count * jets; k += jets) set(to, k + j, get(to, k + j) + slope * get(from, k + i));
    }
  }
}

/** to ← ℓ·first + β·second at each of `count` points. `to` may be `second`. */
function timesAffine(
  jets: i32,
  lower: usize,
  affine: usize,
  count: i32,
  points: usize,
  first: usize,
  beta: f64,
  second: usize,
  to: usize,
): void {
  for (let q = 0, k = 0; q < count; q++) {
    const value = inline.always(affineAt(affine, at(points, 3 * q)));
    for (const end = k + jets; k < end; k++) set(to, k, value * get(first, k) + beta * get(second, k));
  }
  addSlopes(jets, lower, affine, count, first, to);
}

/**
 * The jets of polynomials φ = ℓ₁φₐ − ℓ₂²φᵦ, a column for each. A step is a, b, ℓ₁ and ℓ₂, and the first holds only
 * the constant φ₀. Points have three coordinates, and `work` holds a column.
 */
export function tabulateRecurrence(
  jets: i32,
  lower: usize,
  size: i32,
  steps: usize,
  count: i32,
  points: usize,
  out: usize,
  work: usize,
): void {
  const rows = count * jets;
  memory.fill(out, 0, rows << 3);
  for (let q = 0; q < count; q++) set(out, q * jets, get(steps, 2));
  for (let f = 1; f < size; f++) {
    const step = at(steps, 10 * f);
    const to = at(out, f * rows);
    let second = at(out, <i32>get(step, 1) * rows);
    let beta = -get(step, 6) * get(step, 6);
    // ℓ₂ is a constant on a cube, and on the last axis of a simplex.
    if (get(step, 7) !== 0 || get(step, 8) !== 0 || get(step, 9) !== 0) {
      timesAffine(jets, lower, at(step, 6), count, points, second, 0, second, work);
      timesAffine(jets, lower, at(step, 6), count, points, work, 0, work, to);
      second = to;
      beta = -1;
    }
    timesAffine(jets, lower, at(step, 2), count, points, at(out, <i32>get(step, 0) * rows), beta, second, to);
  }
}

/** The 22 numbers of a frame: the position, the determinant, and the Jacobian and its inverse as 3 × 3 rows. */
function writeFrame(d: i32, map: usize, rows: i32, frame: usize): void {
  const jacobian = at(frame, 4);
  for (let i = 0; i < 3; i++) {
    set(frame, i, i < d ? get(map, i * rows) : 0);
    for (let a = 0; a < 3; a++) set(jacobian, 3 * i + a, i < d && a < d ? get(map, i * rows + 1 + a) : i === a ? 1 : 0);
  }
  for (let i = 0; i < 3; i++) {
    const next = at(jacobian, 3 * ((i + 1) % 3));
    const last = at(jacobian, 3 * ((i + 2) % 3));
    for (let a = 0; a < 3; a++) {
      const b = (a + 1) % 3;
      const c = (a + 2) % 3;
      set(frame, 13 + 3 * a + i, get(next, b) * get(last, c) - get(next, c) * get(last, b));
    }
  }
  let determinant = 0.0;
  for (let a = 0; a < 3; a++) determinant += get(jacobian, a) * get(frame, 13 + 3 * a);
  set(frame, 3, determinant);
  for (let k = 13; k < 22; k++) set(frame, k, get(frame, k) / determinant);
}

/**
 * From the jets of a rational map x(ξ), as d + 1 columns with the weight last, writes each point's frame and its chain
 * matrix, which turns a jet in ξ into the jet in x. Its column α is the jet of δξ^α. Each pass of the fixed point
 * δξ = J⁻¹(δx − the map's higher terms) gains an order. `maps` is destroyed, and `work` holds 3 jets.
 */
export function invertMaps(
  d: i32,
  jets: i32,
  lower: usize,
  productCount: i32,
  products: usize,
  passes: i32,
  count: i32,
  maps: usize,
  frames: usize,
  chains: usize,
  work: usize,
): void {
  const rows = count * jets;
  const end = products + 12 * <usize>productCount;
  memory.fill(chains, 0, (rows * jets) << 3);
  for (let q = 0; q < count; q++) {
    const map = at(maps, q * jets);
    const weight = at(map, d * rows);
    for (let i = 0; i < d; i++) {
      const x = at(map, i * rows);
      for (let k = 0; k < jets; k++) set(x, k, get(x, k) / get(weight, 0));
      for (let p = products; p < end; p += 12) {
        const k = getInt(p, 2);
        if (getInt(p, 1) > 0)
          set(x, k, get(x, k) - (get(x, getInt(p, 0)) * get(weight, getInt(p, 1))) / get(weight, 0));
      }
    }
    const frame = at(frames, 22 * q);
    writeFrame(d, map, rows, frame);
    const chain = at(chains, q * jets * jets);
    set(chain, 0, 1);
    for (let pass = 0; pass < passes; pass++) {
      gemm(0, 0, jets, d, jets - 1 - d, -1, at(chain, (1 + d) * jets), jets, at(map, 1 + d), rows, 0, work, jets);
      for (let i = 0; i < d; i++) set(work, i * jets + 1 + i, 1);
      gemm(0, 0, jets, d, d, 1, work, jets, at(frame, 13), 3, 0, at(chain, jets), jets);
      for (let j = 1 + d; j < jets; j++) {
        let a = 0;
        while (getInt(lower, 3 * j + a) < 0) a++;
        const left = at(chain, getInt(lower, 3 * j + a) * jets);
        const right = at(chain, (1 + a) * jets);
        const to = at(chain, j * jets);
        memory.fill(to, 0, jets << 3);
        for (let p = products; p < end; p += 12) {
          const k = getInt(p, 2);
          set(to, k, get(to, k) + get(left, getInt(p, 0)) * get(right, getInt(p, 1)));
        }
      }
    }
  }
}

/**
 * Applies `rows` operators at each point to each of a table's `size` columns. An operator is a weight for each entry of
 * the jet in x. The steps between points may be 0. `work` holds `rows` jets.
 */
export function applyOperators(
  jets: i32,
  rows: i32,
  count: i32,
  operators: usize,
  operatorStep: i32,
  chains: usize,
  chainStep: i32,
  size: i32,
  table: usize,
  out: usize,
  work: usize,
): void {
  for (let q = 0; q < count; q++) {
    if (q === 0 || operatorStep + chainStep > 0) {
      gemm(
        1,
        0,
        rows,
        jets,
        jets,
        1,
        at(operators, q * operatorStep),
        jets,
        at(chains, q * chainStep),
        jets,
        0,
        work,
        rows,
      );
    }
    gemm(0, 0, rows, size, jets, 1, work, rows, at(table, q * jets), count * jets, 0, at(out, q * rows), count * rows);
  }
}
