// Copies between column layouts.
import { at } from '../access';

/**
 * Copies `count` columns of `rows` entries. Each lands `offset` entries down its target column, whose other entries
 * become zero. The arrays may overlap if no target entry lies past its source.
 */
export function copyColumns(
  count: i32,
  rows: i32,
  source: usize,
  sourceStride: i32,
  target: usize,
  targetStride: i32,
  offset: i32,
): void {
  for (; count > 0; count--, source = at(source, sourceStride)) {
    const end = at(target, targetStride);
    for (const first = at(target, offset); target < first; target += 8) store<f64>(target, 0);
    let from = source;
    for (const last = at(target, rows & ~1); target < last; target += 16, from += 16)
      v128.store(target, v128.load(from));
    if (rows & 1) {
      store<f64>(target, load<f64>(from));
      target += 8;
    }
    for (; target < end; target += 8) store<f64>(target, 0);
  }
}

/** rᵢ −= aᵢbᵢ. */
export function subtractProducts(n: i32, a: usize, b: usize, r: usize): void {
  for (const end = at(r, n & ~1); r < end; a += 16, b += 16, r += 16) {
    v128.store(r, f64x2.sub(v128.load(r), f64x2.mul(v128.load(a), v128.load(b))));
  }
  if (n & 1) store<f64>(r, load<f64>(r) - load<f64>(a) * load<f64>(b));
}
