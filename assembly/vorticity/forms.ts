// The matrices of spectral elements, whose nodes are also their quadrature points.
import { at, get, getInt } from '../access';

function add(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

/**
 * Adds a bilinear form on n × n nodes to the matrix `a`. Each node has nine coefficients: for the trial function's
 * value, ∂/∂ξ and ∂/∂η in turn, those of the same three of the test function. Row q of `d` differentiates at node q.
 */
export function addTensorForm(n: i32, d: usize, coefficients: usize, a: usize, lda: i32): void {
  for (let q = 0; q < n * n; q++, coefficients += 72) {
    const i = q % n;
    const j = q / n;
    const alongXi = at(d, n * i);
    const alongEta = at(d, n * j);
    // The trial functions that reach the node: its own, and those of its two grid lines.
    for (let k = 0; k <= 2 * n; k++) {
      const kind = k === 2 * n ? 0 : k < n ? 1 : 2;
      const factor = kind === 0 ? 1 : kind === 1 ? get(alongXi, k) : get(alongEta, k - n);
      const column = at(a, lda * (kind === 0 ? q : kind === 1 ? k + n * j : i + n * (k - n)));
      const c = at(coefficients, 3 * kind);
      add(at(column, q), factor * get(c, 0));
      const byXi = factor * get(c, 1);
      const byEta = factor * get(c, 2);
      if (byXi !== 0) for (let m = 0; m < n; m++) add(at(column, m + n * j), byXi * get(alongXi, m));
      if (byEta !== 0) for (let m = 0; m < n; m++) add(at(column, i + n * m), byEta * get(alongEta, m));
    }
  }
}

/** Adds an m × m matrix, its rows times `scales`, to the rows and columns `places` of another. −1 skips one. */
export function addScattered(m: i32, a: usize, lda: i32, places: usize, scales: usize, b: usize, ldb: i32): void {
  for (let j = 0; j < m; j++, a = at(a, lda)) {
    if (getInt(places, j) < 0) continue;
    const column = at(b, ldb * getInt(places, j));
    for (let i = 0; i < m; i++) {
      const row = getInt(places, i);
      if (row >= 0) add(at(column, row), get(scales, i) * get(a, i));
    }
  }
}
