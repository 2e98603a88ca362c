// Biharmonic functions Re(z̄f + g), where f and g are sums over a list of analytic functions φ. Each φ is a step from
// the one before it. src/methods/trefftz/basis.ts writes the list.
import { at, get, set } from '../access';
import { complexExp, complexLog, conjugate, squaredModulus, times } from '../special/elementary';

/** φ and its first three derivatives, and then those of the factor that a step multiplies it by. */
const jet = memory.data(128, 16);
const factor = jet + 64;
/** What one step adds to a column: g, g′, g″, g‴ with z̄f added to each, and f, f′, f″. */
const parts = 7 * 16;

function addTimes(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, inline.always(times(a, b)));
}

/** Writes the derivatives of a function whose first is `slope`, and which behaves as (z − p)^power from there on. */
function writeFactor(value: v128, slope: v128, power: v128, inverse: v128): void {
  v128.store(factor, value);
  for (let p = factor + 16; p < factor + 64; p += 16) {
    v128.store(p, slope);
    power = f64x2.sub(power, f64x2(1, 0));
    slope = times(slope, times(power, inverse));
  }
}

/** A step is its flags, its number of uses, and the complex numbers p, s, e. With w = s·(z − p) its factor is one of: */
const linear = 0; // w
const pole = 1; // e + 1/w
const logarithm = 2; // log w, and else w to the power e.
/** The factor multiplies the last φ, and not 1. */
const continues = 4;
/** 1 is added to w. Unlike another p, that leaves the side of the real axis on which w lies exactly as it was. */
const shifted = 8;

function advance(z: v128, step: usize): void {
  const flags = <i32>load<f64>(step);
  const kind = flags & 3;
  const s = v128.load(step, 32);
  const e = v128.load(step, 48);
  // The tiny number keeps a logarithm finite at its own source.
  const w = addTimes(f64x2(flags & shifted ? 1 : 1e-40, 0), s, f64x2.sub(z, v128.load(step, 16)));
  const reciprocal = f64x2.div(conjugate(w), squaredModulus(w));
  const inverse = times(s, reciprocal);
  if (kind === linear) writeFactor(w, s, f64x2(1, 0), inverse);
  else if (kind === pole) {
    writeFactor(f64x2.add(e, reciprocal), f64x2.neg(times(reciprocal, inverse)), f64x2(-1, 0), inverse);
  } else if (kind === logarithm) writeFactor(complexLog(w), inverse, f64x2.splat(0), inverse);
  else {
    const value = complexExp(times(e, complexLog(w)));
    writeFactor(value, times(e, times(value, inverse)), e, inverse);
  }
  // Leibniz's rule, from the highest derivative down.
  for (let k = 3; k >= 0; k--) {
    let sum = v128.load(factor + 16 * k);
    if (flags & continues) {
      sum = f64x2.splat(0);
      for (let j = 0; j <= k; j++) {
        const weighted = f64x2.mul(f64x2.splat(j > 0 && j < k ? <f64>k : 1), v128.load(factor + 16 * j));
        sum = addTimes(sum, weighted, v128.load(jet + 16 * (k - j)));
      }
    }
    v128.store(jet + 16 * k, sum);
  }
}

/**
 * A step is followed by its uses: a column, a spare number, and the complex a, b and c, which add
 * Re(aφ + b·conj(z − c)·φ) to that column. With `rowsPerPoint` rows of seven complex weights for each point, this adds
 * the real part of the weights times the parts to the matrix `out`. With none, it adds the parts of all columns to
 * `out`, point by point.
 */
export function goursatTerms(
  count: i32,
  points: usize,
  steps: usize,
  end: usize,
  rowsPerPoint: i32,
  weights: usize,
  out: usize,
  ldo: i32,
): void {
  for (; count > 0; count--, points += 16, weights += parts * rowsPerPoint) {
    const z = v128.load(points);
    for (let step = steps; step < end; ) {
      advance(z, step);
      const last = step + 64 + 64 * <usize>load<f64>(step, 8);
      for (step += 64; step < last; step += 64) {
        const b = v128.load(step, 32);
        const a = addTimes(v128.load(step, 16), b, conjugate(f64x2.sub(z, v128.load(step, 48))));
        for (let k = 0; k < 7 && rowsPerPoint === 0; k++) {
          const p = out + 16 * k;
          v128.store(p, addTimes(v128.load(p), k < 4 ? a : b, v128.load(jet + 16 * (k & 3))));
        }
        for (let row = 0, p = weights; row < rowsPerPoint; row++) {
          let sum = f64x2.splat(0);
          for (let k = 0; k < 7; k++, p += 16) {
            const weight = v128.load(p);
            if (v128.any_true(weight)) sum = addTimes(sum, times(weight, k < 4 ? a : b), v128.load(jet + 16 * (k & 3)));
          }
          const entry = row + ldo * <i32>load<f64>(step);
          set(out, entry, get(out, entry) + f64x2.extract_lane(sum, 0));
        }
      }
    }
    out = at(out, rowsPerPoint || 14);
  }
}
