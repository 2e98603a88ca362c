// B-splines. Span s is the interval from knot s to knot s + 1, where basis functions s − degree to s are not zero.
import { at, get, getInt, set, setInt } from '../access';

/** The last span in [first, last] whose left knot is at most x. */
function bisect(knots: usize, first: i32, last: i32, x: f64): i32 {
  while (first < last) {
    const middle = (first + last + 1) >> 1;
    if (get(knots, middle) <= x) first = middle;
    else last = middle - 1;
  }
  return first;
}

/** The bucket of x, which lies in the domain. The map is monotone, rounding included. */
function bucketOf(x: f64, start: f64, density: f64): i32 {
  // Adding 2⁵² rounds to a whole number and leaves it in the low bits, which is quicker than a conversion.
  return <i32>reinterpret<i64>((x - start) * density + 4503599627370496.0);
}

/** Cuts the spans from `first` to `last` into equal buckets. table[b], up to b = buckets + 1, is a bucket's first span. */
export function indexSpans(knots: usize, first: i32, last: i32, buckets: i32, table: usize): void {
  const start = get(knots, first);
  const density = <f64>buckets / (get(knots, last + 1) - start);
  for (let bucket = 0, span = first; bucket <= buckets + 1; bucket++) {
    while (span < last && bucketOf(get(knots, span + 1), start, density) < bucket) span++;
    setInt(table, bucket, span);
  }
}

/**
 * Finds the span of each x, which lie `stride` apart. An x within `slack` of the domain is moved into it. Returns −1, or
 * the index of one that is outside or NaN.
 */
export function locateSpans(
  count: i32,
  xs: usize,
  stride: i32,
  knots: usize,
  first: i32,
  last: i32,
  buckets: i32,
  table: usize,
  slack: f64,
  spans: usize,
): i32 {
  const start = get(knots, first);
  const end = get(knots, last + 1);
  const density = <f64>buckets / (end - start);
  for (let i = 0, span = first; i < count; i++, xs = at(xs, stride)) {
    const x = load<f64>(xs);
    // Sorted points mostly share a span. The test is one branch, so that random points predict it too.
    if (<i32>(x >= get(knots, span)) & <i32>(x < get(knots, span + 1))) setInt(spans, i, span);
    else if (x >= start && x < end) {
      const entry = table + 4 * bucketOf(x, start, density);
      // Most buckets hold at most one knot, which is passed without a branch.
      span = load<i32>(entry);
      span += <i32>(get(knots, span + 1) <= x);
      if (get(knots, span + 1) <= x) span = bisect(knots, span + 1, load<i32>(entry, 4), x);
      setInt(spans, i, span);
    } else {
      if (!(x >= start - slack && x <= end + slack)) return i;
      store<f64>(xs, x < start ? start : end);
      setInt(spans, i, x < start ? first : last);
    }
  }
  return -1;
}

/**
 * The given derivative of the degree + 1 basis functions of each x's span. The Cox-de Boor recurrence raises the degree
 * step by step, and its last steps differentiate instead.
 */
export function splineBasis(
  count: i32,
  xs: usize,
  stride: i32,
  spans: usize,
  degree: i32,
  derivative: i32,
  knots: usize,
  values: usize,
): void {
  for (let i = 0; i < count; i++, values = at(values, degree + 1)) {
    const x = get(xs, i * stride);
    const right = at(knots, getInt(spans, i) + 1);
    set(values, 0, derivative > degree ? 0 : 1);
    for (let d = 1; d <= degree; d++) {
      const isValue = d + derivative <= degree;
      let carried = 0.0;
      for (let j = 0; j < d; j++) {
        const low = get(right, j - d);
        const high = get(right, j);
        const value = get(values, j);
        const moved = value * ((isValue ? x - low : <f64>d) / (high - low));
        set(values, j, carried + (isValue ? value - moved : -moved));
        carried = moved;
      }
      set(values, d, carried);
    }
  }
}

/**
 * Sums coefficients, of `dimension` numbers each, against products of the basis values along each axis. `axes` holds
 * four integers for each: its degree, the bytes between its coefficients, and the addresses of its spans and its basis
 * values. `scratch` holds two numbers for each product.
 */
export function combineBasis(
  count: i32,
  axisCount: i32,
  axes: usize,
  dimension: i32,
  coefficients: usize,
  scratch: usize,
  out: usize,
): void {
  const degree = getInt(axes, 0);
  const next = load<usize>(axes, 4);
  for (let i = 0; i < count; i++) {
    // A list of rows along axis 0, each a weight and an address, grows by one of the other axes at a time.
    store<f64>(scratch, 1);
    store<usize>(scratch, coefficients + next * (getInt(load<usize>(axes, 8), i) - degree), 8);
    let bytes: usize = 16;
    for (let axis = axes + 16; axis < axes + 16 * axisCount; axis += 16) {
      const p = getInt(axis, 0);
      const first = getInt(load<usize>(axis, 8), i) - p;
      for (let j = p; j >= 0; j--) {
        const value = get(load<usize>(axis, 12), i * (p + 1) + j);
        const shift = load<usize>(axis, 4) * (first + j);
        for (let row = scratch, copy = scratch + bytes * j; row < scratch + bytes; row += 16, copy += 16) {
          store<f64>(copy, load<f64>(row) * value);
          store<usize>(copy, load<usize>(row, 8) + shift, 8);
        }
      }
      bytes *= p + 1;
    }
    const values = at(load<usize>(axes, 12), i * (degree + 1));
    for (let c = 0; c < dimension; c++, out += 8) {
      let total = 0.0;
      for (let row = scratch; row < scratch + bytes; row += 16) {
        let sum = 0.0;
        for (let j = 0, p = at(load<usize>(row, 8), c); j <= degree; j++, p += next)
          sum += get(values, j) * load<f64>(p);
        total += load<f64>(row) * sum;
      }
      store<f64>(out, total);
    }
  }
}

/**
 * Horner's rule on a polynomial for each span, in powers of the distance from its center. pieces[k] is the address of
 * the coefficients of power k, `dimension` of them for each span. Two points go together, so the arrays need room for an
 * even count.
 */
export function evaluatePieces(
  count: i32,
  xs: usize,
  spans: usize,
  degree: i32,
  dimension: i32,
  centers: usize,
  pieces: usize,
  out: usize,
): void {
  if (count & 1) setInt(spans, count, getInt(spans, 0));
  const size = (<usize>dimension) << 3;
  const highest = pieces + 4 * degree;
  for (const end = at(xs, count); xs < end; xs += 16, spans += 8, out += size) {
    const spanA = load<i32>(spans);
    const spanB = load<i32>(spans, 4);
    const t = f64x2.sub(v128.load(xs), v128.load64_lane(at(centers, spanB), v128.load64_zero(at(centers, spanA)), 1));
    for (let a = size * spanA, b = size * spanB, last = out + size; out < last; a += 8, b += 8, out += 8) {
      let sum = f64x2.splat(0);
      for (let power = highest; power >= pieces; power -= 4) {
        const row = load<usize>(power);
        sum = f64x2.add(f64x2.mul(sum, t), v128.load64_lane(row + b, v128.load64_zero(row + a), 1));
      }
      store<f64>(out, f64x2.extract_lane(sum, 0));
      store<f64>(out + size, f64x2.extract_lane(sum, 1));
    }
  }
}

/**
 * A step of Leibniz's rule for a quotient. Points hold `dimension` numbers and then a weight. With a factor,
 * target −= factor·(the weight of `weighted`)·known; with a factor of 0, target is divided by that weight.
 */
export function quotientStep(
  count: i32,
  dimension: i32,
  factor: f64,
  weighted: usize,
  known: usize,
  target: usize,
): void {
  for (let i = 0; count > 0; count--, i++) {
    const weight = get(weighted, i + dimension);
    for (const end = i + dimension; i < end; i++) {
      set(target, i, factor === 0 ? get(target, i) / weight : get(target, i) - factor * weight * get(known, i));
    }
  }
}
