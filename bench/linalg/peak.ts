// AssemblyScript, compiled by the dense suite: the most f64x2 arithmetic that the processor can do, with no memory.

/** Runs six chains of products beside six chains of sums: 24 flops a step. */
export function spin(steps: i32, one: f64): f64 {
  const unit = f64x2.splat(one);
  let p0 = f64x2.splat(one + 1);
  let p1 = f64x2.splat(one + 2);
  let p2 = f64x2.splat(one + 3);
  let p3 = f64x2.splat(one + 4);
  let p4 = f64x2.splat(one + 5);
  let p5 = f64x2.splat(one + 6);
  let s0 = p0;
  let s1 = p1;
  let s2 = p2;
  let s3 = p3;
  let s4 = p4;
  let s5 = p5;
  for (; steps > 0; steps--) {
    p0 = f64x2.mul(p0, unit);
    s0 = f64x2.add(s0, unit);
    p1 = f64x2.mul(p1, unit);
    s1 = f64x2.add(s1, unit);
    p2 = f64x2.mul(p2, unit);
    s2 = f64x2.add(s2, unit);
    p3 = f64x2.mul(p3, unit);
    s3 = f64x2.add(s3, unit);
    p4 = f64x2.mul(p4, unit);
    s4 = f64x2.add(s4, unit);
    p5 = f64x2.mul(p5, unit);
    s5 = f64x2.add(s5, unit);
  }
  const products = f64x2.add(f64x2.add(f64x2.add(p0, p1), f64x2.add(p2, p3)), f64x2.add(p4, p5));
  const sums = f64x2.add(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)), f64x2.add(s4, s5));
  return f64x2.extract_lane(f64x2.add(products, sums), 0);
}
