// Complete elliptic integrals, two at a time, by the arithmetic-geometric mean.

const excessSlot = memory.data(16, 16);

/**
 * K(m) in both lanes, for the parameter m = k² and its complement 1 − m > 0. Giving both keeps the digits at each end.
 * `ellipticExcess` then holds the rest.
 */
function ellipticK(m: v128, complement: v128): v128 {
  const half = f64x2.splat(0.5);
  const root = f64x2.sqrt(complement);
  let a = f64x2.mul(half, f64x2.add(f64x2.splat(1), root));
  let product = root;
  let c = f64x2.div(m, f64x2.mul(f64x2.splat(4), a));
  let weight = f64x2.splat(1);
  let sum = f64x2.mul(c, c);
  do {
    const b = f64x2.sqrt(product);
    product = f64x2.mul(a, b);
    // The next c is c²/4a. That bound keeps the rounding of the difference from swamping a tiny m.
    c = f64x2.pmin(f64x2.abs(f64x2.mul(half, f64x2.sub(a, b))), f64x2.mul(f64x2.mul(c, c), f64x2.splat(64)));
    a = f64x2.sub(a, c);
    weight = f64x2.add(weight, weight);
    sum = f64x2.add(sum, f64x2.mul(weight, f64x2.mul(c, c)));
  } while (v128.any_true(f64x2.gt(c, f64x2.splat(1e-8))));
  v128.store(excessSlot, sum);
  return f64x2.div(f64x2.splat(Math.PI / 2), a);
}

/** S of the last `ellipticK`, where E = K·(1 − m/2 − S). It is about m²/16, and free of cancellation. */
function ellipticExcess(): v128 {
  return v128.load(excessSlot);
}

// The compiler takes an `export` on the declaration for an export to JavaScript, which cannot pass v128.
export { ellipticExcess, ellipticK };
