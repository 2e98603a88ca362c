// The stream function K of a vortex and its image in the axis, or of a vortex ring. r₁ and r₂ are the distances to the
// vortex and to the image.
import { at, get, set } from '../access';
import { logarithms } from '../special/elementary';
import { ellipticExcess, ellipticK } from '../special/elliptic';

/**
 * Multiplies each of an even `count` of sources' strengths by K at each target. Target i reads its sources from entry
 * i · stride on. The products are added to column i of `out`, or with `isSummed` all to its entry i. The targets' x are
 * first taken to offset + sign · x.
 */
export function sheetKernel(
  isRing: i32,
  isSummed: i32,
  targets: i32,
  xs: usize,
  ys: usize,
  offset: f64,
  sign: f64,
  count: i32,
  stride: i32,
  sourceXs: usize,
  sourceYs: usize,
  strengths: usize,
  out: usize,
): void {
  const one = f64x2.splat(1);
  for (let i = 0; i < targets; i++) {
    const x = f64x2.splat(offset + sign * get(xs, i));
    const y = f64x2.splat(abs(get(ys, i)));
    let sum = f64x2.splat(0);
    for (let p = at(0, i * stride), end = at(p, count); p < end; p += 16) {
      const height = f64x2.abs(v128.load(sourceYs + p));
      const along = f64x2.sub(x, v128.load(sourceXs + p));
      const across = f64x2.sub(y, height);
      // r₁², kept from zero, and r₂² − r₁².
      const near = f64x2.add(f64x2.add(f64x2.mul(along, along), f64x2.mul(across, across)), f64x2.splat(1e-30));
      const gap = f64x2.mul(f64x2.mul(f64x2.splat(4), y), height);
      let value: v128;
      if (isRing) {
        const far = f64x2.add(near, gap);
        const inverse = f64x2.div(one, far);
        value = f64x2.mul(ellipticK(f64x2.mul(gap, inverse), f64x2.mul(near, inverse)), f64x2.sqrt(far));
        value = f64x2.mul(f64x2.mul(value, ellipticExcess()), f64x2.splat(0.5 / Math.PI));
      } else {
        // ln(1 + ratio), with what the sum rounds away put back where it matters: distant sources can be very strong.
        const ratio = f64x2.div(gap, near);
        const total = f64x2.add(one, ratio);
        const lost = v128.and(f64x2.sub(ratio, f64x2.sub(total, one)), f64x2.lt(ratio, one));
        value = f64x2.mul(f64x2.add(inline.always(logarithms(total)), lost), f64x2.splat(0.25 / Math.PI));
      }
      value = f64x2.mul(value, v128.load(strengths + p));
      sum = f64x2.add(sum, value);
      if (isSummed) continue;
      v128.store(out, f64x2.add(v128.load(out), value));
      out += 16;
    }
    if (isSummed) set(out, i, get(out, i) + f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1));
  }
}
