// Dubiner's polynomials, orthonormal on the triangle (0,0), (1,0), (0,1):
//   ψᵢⱼ = √(2(2i+1)(i+j+1)) · yⁱPᵢ(x/y) · Pⱼ^(2i+1,0)(2η−1),  x = 2ξ+η−1,  y = 1−η.
// They are ordered by degree n = i+j: ψᵢⱼ is number n(n+1)/2 + j.
import { at, get, getInt, set } from '../access';
import { dot } from '../dense/vector';

const MOST_DEGREE = 20;
const MOST_SIZE = ((MOST_DEGREE + 1) * (MOST_DEGREE + 2)) / 2;
/** Per polynomial: its norm, and a, b, c of Pⱼ = (az + b)Pⱼ₋₁ − cPⱼ₋₂. */
const recurrence = memory.data(32 * MOST_SIZE, 16);
const values = memory.data(8 * MOST_SIZE, 16);
const byXi = memory.data(8 * MOST_SIZE, 16);
const byEta = memory.data(8 * MOST_SIZE, 16);

function numberOf(i: i32, j: i32): i32 {
  return (((i + j) * (i + j + 1)) >> 1) + j;
}

function prepareRecurrence(): void {
  if (get(recurrence, 0) !== 0) return;
  for (let i = 0; i <= MOST_DEGREE; i++) {
    for (let j = 0; i + j <= MOST_DEGREE; j++) {
      // The recurrence that leads on from ψᵢⱼ.
      const alpha = <f64>(2 * i + 1);
      const n = <f64>(j + 1);
      const sum = 2 * n + alpha;
      const lead = 2 * n * (n + alpha) * (sum - 2);
      const entry = at(recurrence, 4 * numberOf(i, j));
      set(entry, 0, sqrt<f64>(2 * alpha * <f64>(i + j + 1)));
      set(entry, 1, ((sum - 1) * sum * (sum - 2)) / lead);
      set(entry, 2, ((sum - 1) * alpha * alpha) / lead);
      set(entry, 3, (2 * (n + alpha - 1) * (n - 1) * sum) / lead);
    }
  }
}

/** Fills `values`, `byXi` and `byEta` at one point. A pair of lanes holds the two derivatives. */
function dubinerAt(degree: i32, xi: f64, eta: f64): void {
  const x = 2 * xi + eta - 1;
  const y = 1 - eta;
  const z = 2 * eta - 1;
  let legendre: f64 = 1;
  let earlier: f64 = 0;
  let gradient = f64x2.splat(0);
  let earlierGradient = gradient;
  for (let i = 0; i <= degree; i++) {
    let value = legendre;
    let before: f64 = 0;
    let slope = gradient;
    let slopeBefore = f64x2.splat(0);
    for (let j = 0, k = numberOf(i, 0); i + j <= degree; j++, k += i + j + 1) {
      const entry = at(recurrence, 4 * k);
      const norm = get(entry, 0);
      set(values, k, norm * value);
      set(byXi, k, norm * f64x2.extract_lane(slope, 0));
      set(byEta, k, norm * f64x2.extract_lane(slope, 1));
      const factor = get(entry, 1) * z + get(entry, 2);
      const fall = get(entry, 3);
      const carried = f64x2.sub(f64x2.mul(f64x2.splat(factor), slope), f64x2.mul(f64x2.splat(fall), slopeBefore));
      slopeBefore = slope;
      slope = f64x2.add(carried, f64x2(0, 2 * get(entry, 1) * value));
      const next = factor * value - fall * before;
      before = value;
      value = next;
    }
    const fall = <f64>i / <f64>(i + 1);
    const rise = 1 + fall;
    const carried = f64x2.sub(
      f64x2.mul(f64x2.splat(rise * x), gradient),
      f64x2.mul(f64x2.splat(fall * y * y), earlierGradient),
    );
    earlierGradient = gradient;
    gradient = f64x2.add(carried, f64x2(2 * rise * legendre, rise * legendre + 2 * fall * y * earlier));
    const next = rise * x * legendre - fall * y * y * earlier;
    earlier = legendre;
    legendre = next;
  }
}

/** Writes three matrices of a row per point and a column per polynomial: the values, ∂/∂ξ and ∂/∂η. */
export function tabulateDubiner(degree: i32, count: i32, points: usize, out: usize): void {
  prepareRecurrence();
  const size = numberOf(degree + 1, 0);
  for (let point = 0; point < count; point++) {
    dubinerAt(degree, get(points, 2 * point), get(points, 2 * point + 1));
    for (let k = 0; k < size; k++) {
      set(out, k * count + point, get(values, k));
      set(out, (size + k) * count + point, get(byXi, k));
      set(out, (2 * size + k) * count + point, get(byEta, k));
    }
  }
}

/**
 * Evaluates piecewise polynomials. `coefficients` holds a column per component, cell after cell. For each point, and
 * each component in turn, `out` gets the value, ∂/∂ξ and ∂/∂η.
 */
export function evaluateCells(
  degree: i32,
  components: i32,
  coefficients: usize,
  count: i32,
  cells: usize,
  points: usize,
  out: usize,
): void {
  prepareRecurrence();
  const size = numberOf(degree + 1, 0);
  for (let point = 0; point < count; point++) {
    dubinerAt(degree, get(points, 2 * point), get(points, 2 * point + 1));
    let column = at(coefficients, getInt(cells, point) * components * size);
    for (let component = 0; component < components; component++, column = at(column, size), out += 24) {
      set(out, 0, dot(size, values, column));
      set(out, 1, dot(size, byXi, column));
      set(out, 2, dot(size, byEta, column));
    }
  }
}
