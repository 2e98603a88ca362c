// Stockham's self-sorting FFT. A complex number is one SIMD vector. Data come as rows of `lanes` complex numbers, one
// row for each index, so several sequences are transformed side by side.

/** a·w, from `real` = (wᵣ, wᵣ) and `imaginary` = (−wᵢ, wᵢ). */
function rotate(a: v128, real: v128, imaginary: v128): v128 {
  return f64x2.add(f64x2.mul(a, real), f64x2.mul(v128.shuffle<f64>(a, a, 1, 0), imaginary));
}

function realOf(w: usize): v128 {
  return v128.load64_splat(w);
}

function imaginaryOf(w: usize): v128 {
  return v128.xor(v128.load64_splat(w, 8), f64x2(-0.0, 0));
}

/** a times the complex number at w. */
function times(a: v128, w: usize): v128 {
  return inline.always(rotate(a, realOf(w), imaginaryOf(w)));
}

/** −i·a. */
function turn(a: v128): v128 {
  return v128.xor(v128.shuffle<f64>(a, a, 1, 0), f64x2(0, -0.0));
}

function scaled(a: v128, factor: f64): v128 {
  return f64x2.mul(a, f64x2.splat(factor));
}

// A pass reads inputs `gap` bytes apart and writes outputs `run` bytes apart. Each run of neighboring butterflies
// shares its twiddle factors, the powers of the root that lies w bytes into `roots`.

function passOfFour(gap: usize, run: usize, rootStep: usize, roots: usize, x: usize, y: usize): void {
  for (let w: usize = 0, last = x + gap; x < last; w += rootStep, y += 3 * run) {
    const real1 = realOf(roots + w);
    const imaginary1 = imaginaryOf(roots + w);
    const real2 = realOf(roots + 2 * w);
    const imaginary2 = imaginaryOf(roots + 2 * w);
    const real3 = realOf(roots + 3 * w);
    const imaginary3 = imaginaryOf(roots + 3 * w);
    for (const end = x + run; x < end; x += 16, y += 16) {
      const a = v128.load(x);
      const c = v128.load(x + 2 * gap);
      const evenSum = f64x2.add(a, c);
      const evenGap = f64x2.sub(a, c);
      const b = v128.load(x + gap);
      const d = v128.load(x + 3 * gap);
      const oddSum = f64x2.add(b, d);
      const oddGap = inline.always(turn(f64x2.sub(b, d)));
      v128.store(y, f64x2.add(evenSum, oddSum));
      v128.store(y + run, inline.always(rotate(f64x2.add(evenGap, oddGap), real1, imaginary1)));
      v128.store(y + 2 * run, inline.always(rotate(f64x2.sub(evenSum, oddSum), real2, imaginary2)));
      v128.store(y + 3 * run, inline.always(rotate(f64x2.sub(evenGap, oddGap), real3, imaginary3)));
    }
  }
}

/** The last pass of all, so it has no twiddle factors. */
function passOfTwo(gap: usize, x: usize, y: usize): void {
  for (const end = x + gap; x < end; x += 16, y += 16) {
    const a = v128.load(x);
    const b = v128.load(x + gap);
    v128.store(y, f64x2.add(a, b));
    v128.store(y + gap, f64x2.sub(a, b));
  }
}

function passOfThree(gap: usize, run: usize, rootStep: usize, roots: usize, x: usize, y: usize): void {
  for (let w: usize = 0, last = x + gap; x < last; w += rootStep, y += 2 * run) {
    for (const end = x + run; x < end; x += 16, y += 16) {
      const a = v128.load(x);
      const sum = f64x2.add(v128.load(x + gap), v128.load(x + 2 * gap));
      const even = f64x2.sub(a, scaled(sum, 0.5));
      // The factor is sin 60°.
      const odd = inline.always(
        turn(scaled(f64x2.sub(v128.load(x + gap), v128.load(x + 2 * gap)), 0.8660254037844386)),
      );
      v128.store(y, f64x2.add(a, sum));
      v128.store(y + run, inline.always(times(f64x2.add(even, odd), roots + w)));
      v128.store(y + 2 * run, inline.always(times(f64x2.sub(even, odd), roots + 2 * w)));
    }
  }
}

function passOfFive(gap: usize, run: usize, rootStep: usize, roots: usize, x: usize, y: usize): void {
  const cos72 = 0.30901699437494745;
  const sin72 = 0.9510565162951535;
  const cos144 = -0.8090169943749475;
  const sin144 = 0.5877852522924731;
  for (let w: usize = 0, last = x + gap; x < last; w += rootStep, y += 4 * run) {
    for (const end = x + run; x < end; x += 16, y += 16) {
      const a = v128.load(x);
      const sum1 = f64x2.add(v128.load(x + gap), v128.load(x + 4 * gap));
      const gap1 = f64x2.sub(v128.load(x + gap), v128.load(x + 4 * gap));
      const sum2 = f64x2.add(v128.load(x + 2 * gap), v128.load(x + 3 * gap));
      const gap2 = f64x2.sub(v128.load(x + 2 * gap), v128.load(x + 3 * gap));
      const even1 = f64x2.add(a, f64x2.add(scaled(sum1, cos72), scaled(sum2, cos144)));
      const even2 = f64x2.add(a, f64x2.add(scaled(sum1, cos144), scaled(sum2, cos72)));
      const odd1 = inline.always(turn(f64x2.add(scaled(gap1, sin72), scaled(gap2, sin144))));
      const odd2 = inline.always(turn(f64x2.sub(scaled(gap1, sin144), scaled(gap2, sin72))));
      v128.store(y, f64x2.add(a, f64x2.add(sum1, sum2)));
      v128.store(y + run, inline.always(times(f64x2.add(even1, odd1), roots + w)));
      v128.store(y + 2 * run, inline.always(times(f64x2.add(even2, odd2), roots + 2 * w)));
      v128.store(y + 3 * run, inline.always(times(f64x2.sub(even2, odd2), roots + 3 * w)));
      v128.store(y + 4 * run, inline.always(times(f64x2.sub(even1, odd1), roots + 4 * w)));
    }
  }
}

/** Any odd radix. Outputs k and radix − k share their cosine and sine sums. `circle` is the size of `roots`. */
function passOfOdd(
  radix: usize,
  circle: usize,
  gap: usize,
  run: usize,
  rootStep: usize,
  roots: usize,
  x: usize,
  y: usize,
): void {
  for (let w: usize = 0, last = x + gap, unit = circle / radix; x < last; w += rootStep, y += (radix - 1) * run) {
    for (const end = x + run; x < end; x += 16, y += 16) {
      const a = v128.load(x);
      let total = a;
      for (let p = x + gap, q = x + (radix - 1) * gap; p < q; p += gap, q -= gap) {
        const sum = f64x2.add(v128.load(p), v128.load(q));
        v128.store(q, f64x2.sub(v128.load(q), v128.load(p)));
        v128.store(p, sum);
        total = f64x2.add(total, sum);
      }
      v128.store(y, total);
      for (let k: usize = 1; k + k < radix; k++) {
        let even = a;
        let odd = f64x2.splat(0);
        for (let p = x + gap, q = x + (radix - 1) * gap, angle: usize = 0; p < q; p += gap, q -= gap) {
          angle += k * unit;
          if (angle >= circle) angle -= circle;
          even = f64x2.add(even, f64x2.mul(v128.load(p), v128.load64_splat(roots + angle)));
          odd = f64x2.add(odd, f64x2.mul(v128.load(q), v128.load64_splat(roots + angle, 8)));
        }
        odd = inline.always(turn(odd));
        v128.store(y + k * run, inline.always(times(f64x2.add(even, odd), roots + k * w)));
        v128.store(y + (radix - k) * run, inline.always(times(f64x2.sub(even, odd), roots + (radix - k) * w)));
      }
    }
  }
}

/**
 * Xₖ = Σ xⱼ·exp(−2πijk/n), where roots[j] = exp(−2πij/n). The passes alternate between x and y, and the address of the
 * result is returned. The work grows with the sum of n's prime factors.
 */
export function fourierRows(n: i32, lanes: i32, roots: usize, x: usize, y: usize): usize {
  const circle = (<usize>n) << 4;
  for (let rootStep: usize = 16, odd = 3; n > 1; ) {
    while (n & 3 && n !== 2 && n % odd) odd += 2;
    const radix = n & 3 ? (n === 2 ? 2 : odd) : 4;
    const gap = (circle / radix) * lanes;
    const run = rootStep * lanes;
    if (radix === 4) passOfFour(gap, run, rootStep, roots, x, y);
    else if (radix === 2) passOfTwo(gap, x, y);
    else if (radix === 3) passOfThree(gap, run, rootStep, roots, x, y);
    else if (radix === 5) passOfFive(gap, run, rootStep, roots, x, y);
    else passOfOdd(radix, circle, gap, run, rootStep, roots, x, y);
    n /= radix;
    rootStep *= radix;
    const written = y;
    y = x;
    x = written;
  }
  return x;
}

/**
 * Row j·targetStep of the target ← row j of the source times the complex number (re + i·im)·factors[j·factorStep].
 * Steps may be negative or zero.
 */
export function multiplyRows(
  count: i32,
  lanes: i32,
  re: f64,
  im: f64,
  factors: usize,
  factorStep: i32,
  source: usize,
  target: usize,
  targetStep: i32,
): void {
  const common = f64x2(re, im);
  for (
    const run = (<usize>lanes) << 4;
    count > 0;
    count--, factors += 16 * factorStep, target += run * (targetStep - 1)
  ) {
    const factor = inline.always(times(common, factors));
    const real = v128.shuffle<f64>(factor, factor, 0, 0);
    const imaginary = v128.shuffle<f64>(f64x2.neg(factor), factor, 1, 3);
    for (const end = source + run; source < end; source += 16, target += 16) {
      v128.store(target, inline.always(rotate(v128.load(source), real, imaginary)));
    }
  }
}
