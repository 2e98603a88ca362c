// The logarithm and complex arithmetic by series, since the compiler's own functions bring kilobytes of tables.
// A complex number is a v128 of its real and imaginary parts.

const reciprocals = memory.data<f64>([1 / 19, 1 / 17, 1 / 15, 1 / 13, 1 / 11, 1 / 9, 1 / 7, 1 / 5, 1 / 3, 1]);

/** Σ t·sᵏ/(2k + 1) for |s| < 0.04: artanh t if s = t², and arctan t if s = −t². */
function oddSeries(t: v128, s: v128): v128 {
  // The even and the odd terms are summed side by side, which halves the wait for each product.
  const square = f64x2.mul(s, s);
  let even = f64x2.splat(0);
  let odd = even;
  for (let p = reciprocals, end = p + 80; p < end; p += 16) {
    odd = f64x2.add(f64x2.mul(odd, square), v128.load64_splat(p));
    even = f64x2.add(f64x2.mul(even, square), v128.load64_splat(p, 8));
  }
  return f64x2.mul(t, f64x2.add(even, f64x2.mul(s, odd)));
}

/** ln x in both lanes, for positive, normal x. */
function logarithms(x: v128): v128 {
  // x = 2ᵉ·y with y from 1/√2 to √2. The exponent becomes a float by being read as the last bits of 2⁵².
  const shifted = i64x2.add(x, i64x2.sub(f64x2.splat(1), f64x2.splat(Math.SQRT1_2)));
  const biased = i64x2.shr_u(shifted, 52);
  const y = i64x2.add(i64x2.sub(x, i64x2.shl(biased, 52)), f64x2.splat(1));
  const exponent = f64x2.sub(v128.or(biased, f64x2.splat(4503599627370496)), f64x2.splat(4503599627370496 + 1023));
  const t = f64x2.div(f64x2.sub(y, f64x2.splat(1)), f64x2.add(y, f64x2.splat(1)));
  return f64x2.add(f64x2.mul(exponent, f64x2.splat(Math.LN2)), oddSeries(f64x2.add(t, t), f64x2.mul(t, t)));
}

/** ln x, for positive, normal x. */
export function logarithm(x: f64): f64 {
  return f64x2.extract_lane(logarithms(f64x2.splat(x)), 0);
}

function times(a: v128, b: v128): v128 {
  const crossed = f64x2.mul(f64x2.shuffle(a, a, 1, 1), f64x2.shuffle(b, b, 1, 0));
  return f64x2.add(f64x2.mul(f64x2.shuffle(a, a, 0, 0), b), f64x2.mul(crossed, f64x2(-1, 1)));
}

function conjugate(z: v128): v128 {
  return f64x2.mul(z, f64x2(1, -1));
}

/** |z|² in both lanes. */
function squaredModulus(z: v128): v128 {
  z = f64x2.mul(z, z);
  return f64x2.add(z, f64x2.shuffle(z, z, 1, 0));
}

/** The principal logarithm of z ≠ 0. */
function complexLog(z: v128): v128 {
  const x = f64x2.extract_lane(z, 0);
  const y = f64x2.extract_lane(z, 1);
  // The tangent of an eighth of the angle of |x| + iy.
  let t = y / (abs(x) + sqrt(x * x + y * y));
  for (let i = 0; i < 2; i++) t /= 1 + sqrt(1 + t * t);
  const angle = f64x2.extract_lane(oddSeries(f64x2.splat(8 * t), f64x2.splat(-t * t)), 0);
  return f64x2(0.5 * logarithm(x * x + y * y), x < 0 ? copysign(Math.PI, y) - angle : angle);
}

function complexExp(z: v128): v128 {
  // z = e·ln 2 + h·πi + w, and exp w is the square of the series for w/2.
  const steps = f64x2.nearest(f64x2.mul(z, f64x2(Math.LOG2E, 1 / Math.PI)));
  const w = f64x2.sub(z, f64x2.mul(steps, f64x2(Math.LN2, Math.PI)));
  let sum = f64x2(1, 0);
  for (let k: f64 = 32; k > 0; k -= 2) sum = f64x2.add(f64x2(1, 0), times(f64x2.mul(w, f64x2.splat(1 / k)), sum));
  const exponent = <i64>min(2046, max(0, 1023 + f64x2.extract_lane(steps, 0)));
  const factor = (exponent << 52) | ((<i64>f64x2.extract_lane(steps, 1)) << 63);
  return f64x2.mul(times(sum, sum), i64x2.splat(factor));
}

// The compiler takes an `export` on the declaration for an export to JavaScript, which cannot pass v128.
export { complexExp, complexLog, conjugate, logarithms, squaredModulus, times };
