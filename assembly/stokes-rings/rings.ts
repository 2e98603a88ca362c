// Blake's Green's function for a point force above the wall z = 0, and its stress, integrated round a ring.
//
// With s = 1 − cos φ, the squared distance from the target to a point of the ring is linear in s, and so is every scalar
// product in the kernels. Each term is therefore a sum of the moments ∮ sⁿ/Rᵐ dφ, for n ≤ 3 and m = 1, 3, 5 or 7.
import { get, set } from '../access';
import { ellipticExcess, ellipticK } from '../special/elliptic';

/** Four moments for each m from −1 to 7: of the ring itself in lane 0, and of its image in lane 1. */
const moments = memory.data(320, 16);
/** s at the six midpoints of half a ring. */
const midpoints = memory.data<f64>([
  0.03407417371093171, 0.2928932188134525, 0.7411809548974793, 1.2588190451025207, 1.7071067811865475,
  1.9659258262890682,
]);

/** R² = near + slope · s, in each lane. */
function fillMoments(near: v128, slope: f64): void {
  const far = f64x2.add(near, f64x2.splat(2 * slope));
  const parameter = f64x2.div(f64x2.splat(2 * slope), far);
  const k = f64x2.mul(f64x2.splat(4), ellipticK(parameter, f64x2.div(near, far)));
  const share = f64x2.sub(f64x2.sub(f64x2.splat(1), f64x2.mul(f64x2.splat(0.5), parameter)), ellipticExcess());
  for (let lane: usize = 0; lane < 16; lane += 8) {
    const a = lane === 0 ? f64x2.extract_lane(near, 0) : f64x2.extract_lane(near, 1);
    const b = a + 2 * slope;
    const table = moments + lane;
    if (20 * slope < b) {
      // The recurrences would cancel. The midpoint rule is exact for the first nine terms of the series in k².
      for (let entry = 8; entry < 40; entry += 2) set(table, entry, 0);
      for (let point = 0; point < 6; point++) {
        const s = get(midpoints, point);
        const inverse = 1 / (a + slope * s);
        let term = (Math.PI / 3) * sqrt(inverse);
        for (let row = 8; row < 40; row += 8, term *= inverse) {
          for (let n = 0, power = term; n < 8; n += 2, power *= s) set(table, row + n, get(table, row + n) + power);
        }
      }
      continue;
    }
    const first = lane === 0 ? f64x2.extract_lane(k, 0) : f64x2.extract_lane(k, 1);
    set(table, 0, first * sqrt(b) * (lane === 0 ? f64x2.extract_lane(share, 0) : f64x2.extract_lane(share, 1)));
    set(table, 8, first / sqrt(b));
    for (let row = 8, p = 0.5; row < 40; row += 8, p++) {
      if (row < 32)
        set(table, row + 8, ((p - 0.5) * (a + b) * get(table, row) - (p - 1) * get(table, row - 8)) / (p * a * b));
      for (let n = 2; n < 8; n += 2) {
        // A moment with n above (m + 1)/2 is never needed.
        set(table, row + n, 4 * n > row ? 0 : (get(table, row + n - 10) - a * get(table, row + n - 2)) / slope);
      }
    }
  }
}

/** ∮ (a + a₁s)(b + b₁s)(c + c₁s)/Rᵐ dφ. `table` points at a lane. */
function integral(table: usize, m: i32, a: f64, a1: f64, b: f64, b1: f64, c: f64, c1: f64): f64 {
  let sum: f64 = 0;
  for (let n = 0; n < 2; n++) {
    const row = 4 * (m + 1) + 2 * n;
    sum +=
      (n === 0 ? c : c1) *
      (a * b * get(table, row) + (a * b1 + a1 * b) * get(table, row + 2) + a1 * b1 * get(table, row + 4));
  }
  return sum;
}

/**
 * Each source is its radius, its height and its normal. For each, writes the velocity kernel, then the stress kernel,
 * each as 2 × 2 by rows: a row is the radial or axial part at the target (r, h), and a column that of the density.
 */
export function wallRings(r: f64, h: f64, count: i32, sources: usize, out: usize): void {
  for (; count > 0; count--, sources += 32, out += 64) {
    const radius = get(sources, 0);
    const z = get(sources, 1);
    const nr = get(sources, 2);
    const nz = get(sources, 3);
    const gap = radius - r;
    fillMoments(f64x2(gap * gap + (z - h) * (z - h), gap * gap + (z + h) * (z + h)), 2 * r * radius);
    for (let entry = 0; entry < 4; entry++) {
      // j and i are 1 for an axial target and density. d is their scalar product; rj, ri and rn are those of R.
      const j = <f64>(entry >> 1);
      const i = <f64>(entry & 1);
      const d = <f64>(i === j);
      const d1 = (i - 1) * (1 - j);
      const rj1 = (j - 1) * radius;
      const ri1 = (1 - i) * r;
      const rn1 = nr * r;
      let velocity: f64 = 0;
      let stress: f64 = 0;
      for (let sign: f64 = 1, table = moments; sign >= -1; sign -= 2, table += 8) {
        const rise = z - sign * h;
        const rj = j === 0 ? gap : rise;
        const ri = i === 0 ? gap : rise;
        const rn = nr * gap + nz * rise;
        velocity += sign * (integral(table, 1, d, d1, 1, 0, 1, 0) + integral(table, 3, ri, ri1, rj, rj1, 1, 0));
        stress += sign * integral(table, 5, ri, ri1, rj, rj1, rn, rn1);
        if (sign > 0) continue;
        // The image's dipoles.
        const factor = 2 * h * (1 - 2 * j);
        const linear = integral(table, 3, i * rj - j * ri - z * d, i * rj1 - j * ri1 - z * d1, 1, 0, 1, 0);
        velocity += factor * (linear + 3 * z * integral(table, 5, ri, ri1, rj, rj1, 1, 0));
        stress +=
          factor *
          (integral(table, 5, rj, rj1, h * (i === 0 ? nr : nz), 0, 1, 0) -
            integral(table, 5, ri, ri1, j === 0 ? nr : nz, (j - 1) * nr, z, 0) -
            integral(table, 5, z * d + j * ri, z * d1 + j * ri1, rn, rn1, 1, 0) +
            5 * z * integral(table, 7, ri, ri1, rj, rj1, rn, rn1));
      }
      set(out, entry, velocity / (8 * Math.PI));
      set(out, entry + 4, (3 * stress) / (4 * Math.PI));
    }
  }
}
