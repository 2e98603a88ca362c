import { at } from '../access';
import { addProduct } from '../dense/gemv';

function sumAround(p: usize, gap: usize): v128 {
  return f64x2.add(v128.load(p - gap), v128.load(p + gap));
}

/**
 * out ← βf + Su at the inner nodes of a grid of nx × ny intervals. The symmetric stencil S has the four `weights`: of
 * the center, its neighbors along x, those along y, and the diagonal ones. `out` may be f.
 */
export function applyStencil(nx: i32, ny: i32, weights: usize, u: usize, beta: f64, f: usize, out: usize): void {
  const row = at(0, nx + 1);
  const center = v128.load64_splat(weights);
  const alongX = v128.load64_splat(weights, 8);
  const alongY = v128.load64_splat(weights, 16);
  const diagonal = v128.load64_splat(weights, 24);
  const hasDiagonal = load<f64>(weights, 24) !== 0;
  const factor = f64x2.splat(beta);
  for (let start = row; ny > 1; ny--, start += row) {
    for (let i = start + 8, end = at(start, nx); i < end; i += 16) {
      const p = u + i;
      let sum = addProduct(f64x2.mul(center, v128.load(p)), alongX, sumAround(p, 8));
      sum = addProduct(sum, alongY, sumAround(p, row));
      if (hasDiagonal) sum = addProduct(sum, diagonal, f64x2.add(sumAround(p - row, 8), sumAround(p + row, 8)));
      sum = addProduct(sum, factor, v128.load(f + i));
      if (i + 8 < end) v128.store(out + i, sum);
      else v128.store64_lane(out + i, sum, 0);
    }
  }
}
