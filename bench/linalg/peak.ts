// AssemblyScript, compiled by the dense suite: the most f64x2 arithmetic that the processor can do, with no memory.

function advance(x: v128, factor: v128): v128 {
  return f64x2.add(f64x2.mul(x, factor), factor);
}

/** Runs as many independent chains of products and sums as V8 keeps in registers: 52 flops a step. */
export function spin(steps: i32, seed: f64): f64 {
  const factor = f64x2.splat(seed);
  let x0 = f64x2.splat(seed + 1);
  let x1 = f64x2.splat(seed + 2);
  let x2 = f64x2.splat(seed + 3);
  let x3 = f64x2.splat(seed + 4);
  let x4 = f64x2.splat(seed + 5);
  let x5 = f64x2.splat(seed + 6);
  let x6 = f64x2.splat(seed + 7);
  let x7 = f64x2.splat(seed + 8);
  let x8 = f64x2.splat(seed + 9);
  let x9 = f64x2.splat(seed + 10);
  let x10 = f64x2.splat(seed + 11);
  let x11 = f64x2.splat(seed + 12);
  let x12 = f64x2.splat(seed + 13);
  for (; steps > 0; steps--) {
    x0 = advance(x0, factor);
    x1 = advance(x1, factor);
    x2 = advance(x2, factor);
    x3 = advance(x3, factor);
    x4 = advance(x4, factor);
    x5 = advance(x5, factor);
    x6 = advance(x6, factor);
    x7 = advance(x7, factor);
    x8 = advance(x8, factor);
    x9 = advance(x9, factor);
    x10 = advance(x10, factor);
    x11 = advance(x11, factor);
    x12 = advance(x12, factor);
  }
  const first = advance(advance(advance(advance(advance(advance(x0, x1), x2), x3), x4), x5), x6);
  const second = advance(advance(advance(advance(advance(x7, x8), x9), x10), x11), x12);
  return f64x2.extract_lane(advance(first, second), 0);
}
